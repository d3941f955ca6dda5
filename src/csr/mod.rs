//! The graph, the labels of its vertices and its file; [`build`] makes one from edges.

mod adjacency;
mod build;
mod directions;
pub mod file;
pub mod fingerprint;
mod graph;
pub mod header;
mod index;
mod labels;
mod limits;
mod memory_budget;
mod paging;
mod pair;
mod parallel_edges;
mod section;
pub mod share;
mod spool;
mod tally;
mod validate;

pub use adjacency::{Adjacency, BATCH};
pub use build::builder::{Builder, Ends};
pub use build::id_space::Name;
pub use build::ids::{EndCounts, IdBatch, Ids, SMALL_IDS};
pub use build::intern::Entry;
pub use build::numbering::Numbering;
pub use graph::{Graph, GraphInfo};
pub use index::LabelIndex;
pub use labels::{Label, Labels};
pub use limits::{
    DegreesByCounts, MAX_COPIES, MAX_COUNT, MAX_LABEL_BYTES, check_limit, total_of_counts,
};
pub use memory_budget::Budget;
pub use paging::{Wake, Window};
pub use pair::{pack, unpack};
pub use parallel_edges::Copies;
pub use section::Section;
pub use spool::{Paged, Spool};
