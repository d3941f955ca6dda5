//! Binary files of other programs that hold a table, a matrix or further files.
//!
//! Every table is given a [`transcript`] as CSV, so the readers of text serve them all, with one set
//! of rules. Only the graph's reader bypasses that for its bulk, and takes just the [`columns`]
//! that it needs.

#[cfg(feature = "archives")]
pub mod archive;
pub mod array_table;
pub mod columns;
#[cfg(any(feature = "archives", feature = "parquet"))]
mod guard;
pub mod labels_first;
pub mod npy;
#[cfg(feature = "parquet")]
pub mod parquet;
pub mod transcript;
#[cfg(feature = "archives")]
mod workbook;

use std::{path::Path, sync::Arc};

use super::{
    bytes::{seekable::Seekable, stream::Stream},
    options::ReadOptions,
};
use crate::{context::Context, error::Result, format::Format};
use columns::Columns;

/// How much of a file's start [`opener`] wants to see.
pub const LOOKAHEAD: usize = 8;

/// Data that is no stream of text.
#[derive(Clone)]
pub enum Typed {
    Table(Arc<dyn Columns>),
    Dense(npy::Array),
    #[cfg(feature = "archives")]
    Sparse(archive::Archive),
}

/// What a container holds.
#[cfg_attr(not(feature = "archives"), allow(dead_code))]
pub enum Content {
    /// A file, which may be anything.
    Member {
        name: String,
        stream: Stream<'static>,
    },
    /// The transcript of a sheet.
    Sheet(Format, Vec<u8>),
    Typed(Format, Typed),
}

/// What opening a container takes, and tells.
pub struct Opening<'o> {
    /// Without `pick`, once that has been used.
    pub options: ReadOptions,
    pub notes: Vec<String>,
    pub context: &'o Context,
}

type Opener = fn(Seekable, &mut Opening<'_>) -> Result<Content>;

/// The function that opens a container with this start, if it is one that this build reads.
pub fn opener(start: &[u8]) -> Option<Opener> {
    match start {
        _ if start.starts_with(npy::MAGIC) => Some(array_table::open),
        #[cfg(feature = "parquet")]
        _ if start.starts_with(parquet::MAGIC) => Some(parquet::open),
        #[cfg(feature = "archives")]
        _ if start.starts_with(archive::MAGIC) => Some(archive::open),
        _ => None,
    }
}

/// The table in a folder, if there is a folder and it has one.
#[cfg_attr(not(feature = "parquet"), allow(unused_variables))]
pub fn in_folder(folder: Option<&Path>, opening: &mut Opening<'_>) -> Result<Option<Content>> {
    match folder {
        #[cfg(feature = "parquet")]
        Some(folder) => parquet::folder::open(folder, opening),
        _ => Ok(None),
    }
}
