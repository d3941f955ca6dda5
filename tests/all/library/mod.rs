//! The Rust API, and what holds for every stage.

mod cancel;
mod cancel_coloring;
mod in_memory;
mod layers;
mod mutation;
mod old_names;
mod threads_and_disk;
