//! Edges to CSR: building a graph, naming its vertices, and its file.

mod adjacency;
mod builder;
pub mod file;
pub mod fingerprint;
mod graph;
pub mod header;
mod id_space;
mod ids;
mod intern;
mod labels;
mod numbering;
mod rows;
mod section;
pub mod share;
mod sort;
mod spill;
mod tally;
mod validate;

pub use adjacency::{Adjacency, BATCH};
pub use builder::{Budget, Builder};
pub use graph::{Graph, GraphInfo};
pub use id_space::Name;
pub use ids::{EndCounts, IdBatch, Ids, SMALL_IDS};
pub use intern::Entry;
pub use labels::{Label, Labels};
pub use numbering::Numbering;

/// The most vertices, and the most edges, in a graph: both are numbered in 32 bits.
pub const MAX_COUNT: u64 = 4_000_000_000;
/// The largest degree. Three times as many colors still fit in 32 bits.
pub const MAX_DEGREE: u64 = 1_000_000_000;
/// The longest label, in bytes.
pub const MAX_LABEL_BYTES: usize = 1 << 20;

/// Two ends in one word, which sorts by the first and then by the second.
#[inline]
pub fn pack(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

#[inline]
pub fn unpack(pair: u64) -> (u32, u32) {
    ((pair >> 32) as u32, pair as u32)
}
