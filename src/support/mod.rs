//! Small tools that know nothing of graphs.

pub mod available;
pub mod hints;
pub mod memory;
pub mod parallel;
pub mod random;
pub mod scratch;
pub mod sort;
