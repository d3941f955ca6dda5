//! The Rust API, and what holds for every stage.

mod cancel;
mod cancel_coloring;
mod in_memory;
mod mutation;
mod threads_and_disk;
