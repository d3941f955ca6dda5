//! What the tests share. `fuzz_target.rs` is the root of the fuzzing binary, and no module.

pub mod exercise;
pub mod graphs;
pub mod support;
