//! From labels as they stream in to a graph.
//!
//! 1. [`ids`] gives each end of an edge a token, with [`intern`] for all but small numbers.
//! 2. [`numbering`] sorts the labels of each [`id_space`], which makes tokens into vertices.
//! 3. [`builder`] has the edges sorted by [`sort`] and laid out by [`neighbor_lists`], or, past its budget,
//!    leaves both to [`spill`].

pub mod builder;
pub mod id_space;
pub mod ids;
pub mod intern;
mod neighbor_lists;
pub mod numbering;
mod sort;
mod spill;
