//! One reader for each format that has rules of its own.

pub mod dimacs;
pub mod dimacs_binary;
pub mod graph6;
pub mod konect;
pub mod matrix_market;
pub mod metis;
pub mod metis_shape;
pub mod numbered;
