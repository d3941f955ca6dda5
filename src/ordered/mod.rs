//! Graphs that a caller holds in memory, whose edges keep the caller's order.
//!
//! A [`Graph`](crate::Graph) sorts its edges and has no loops. These types stand in front of it, so
//! that every edge given gets a color, in the place where it was given.

mod csr_numbers;
mod graph;
mod graph_builder;
mod matched_rows;
#[cfg(feature = "petgraph")]
mod petgraph;
mod renumber;
mod solution;

pub use graph::OrderedGraph;
pub use graph_builder::GraphBuilder;
pub use matched_rows::MatchedRows;
#[cfg(feature = "petgraph")]
pub use petgraph::solve_petgraph;
pub use solution::{Solution, color_edges, solve};
