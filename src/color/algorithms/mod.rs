//! One module for each [`Algorithm`](super::Algorithm), with [`fewest`] for `Auto`.
//!
//! The quick ones begin with a [`sweep`], and build a table only if that leaves holes.

pub mod fewest;
pub mod greedy;
pub mod near_vizing;
pub mod sweep;
pub mod vizing;
