//! Graphs that a caller holds in memory, whose edges keep the caller's order.
//!
//! A [`Graph`](crate::Graph) sorts its edges and has no loops. These types stand in front of it, so
//! that every edge given gets a color, in the place where it was given.

mod builder;
mod constraints;
mod graph;
mod numbers;
#[cfg(feature = "petgraph")]
mod petgraph;
mod rows;
mod solution;

pub use builder::GraphBuilder;
pub use graph::OrderedGraph;
#[cfg(feature = "petgraph")]
pub use petgraph::solve_petgraph;
pub use rows::MatchedRows;
pub use solution::{Solution, color_edges, solve};
