//! The algorithms, their bounds and their proofs.

mod algorithms;
mod bounded;
mod fewest;
mod hard_graphs;
mod phases;
mod proofs;
mod steps;
