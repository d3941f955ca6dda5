//! One reader for each format that has rules of its own.

pub mod adjacency_list;
pub mod dimacs;
pub mod dimacs_binary;
pub mod edge_index;
pub mod gml;
pub mod graph6;
pub mod graphml;
pub mod konect;
pub mod lgl;
pub mod lists;
pub mod matrix;
pub mod matrix_market;
pub mod metis;
mod node_names;
mod nodes;
pub mod numbered;
pub mod pajek;
pub mod pick;
pub mod sif;
