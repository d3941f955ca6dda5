//! The graph, the labels of its vertices and its file; [`build`] makes one from edges.

mod adjacency;
mod budget;
mod build;
mod copies;
pub mod file;
pub mod fingerprint;
mod graph;
pub mod header;
mod labels;
mod limits;
mod pair;
mod section;
pub mod share;
mod tally;
mod validate;

pub use adjacency::{Adjacency, BATCH};
pub use budget::Budget;
pub use build::builder::Builder;
pub use build::id_space::Name;
pub use build::ids::{EndCounts, IdBatch, Ids, SMALL_IDS};
pub use build::intern::Entry;
pub use build::numbering::Numbering;
pub use copies::Copies;
pub use graph::{Graph, GraphInfo};
pub use labels::{Label, Labels};
pub use limits::{MAX_COUNT, MAX_LABEL_BYTES};
pub use pair::{pack, unpack};
