//! One reader for each format that has rules of its own.

pub mod adjacency_list;
pub mod dimacs;
pub mod dimacs_binary;
pub mod edge_index;
pub mod graph6;
pub mod konect;
mod lists;
pub mod matrix_market;
pub mod metis;
pub mod metis_shape;
pub mod numbered;
pub mod sif;
