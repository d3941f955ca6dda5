//! Searches for proofs of a lower bound on the number of colors.
//!
//! Each search offers what it finds to one [`bound::LowerBound`]. The audit shares no code with
//! them.

pub mod bound;
pub mod bridge;
pub mod exhaustive;
pub mod odd_cut;
pub mod overfull;
#[cfg(test)]
mod testing;
