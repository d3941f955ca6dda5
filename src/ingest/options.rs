//! What a caller can say about an input.

use std::path::PathBuf;

use crate::{csr::Budget, format::Format, support::available::available_memory};

/// Assumed where the system does not say how much memory is left.
const FALLBACK_MEMORY: u64 = 8 << 30;

/// How to read a graph. The defaults read any ordinary file.
///
/// Error messages name these options by their command-line flags.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, where content cannot tell (`--from`).
    pub format: Option<Format>,
    /// The two columns that hold an edge's ends (`--columns`).
    pub columns: Option<[Column; 2]>,
    /// The byte between columns; a space stands for any run of blanks (`--delimiter`).
    pub delimiter: Option<u8>,
    /// Whether the first row names the columns (`--header`, `--no-header`).
    pub header: Option<bool>,
    /// A legacy text encoding, such as `shift_jis`, by its name in the WHATWG standard (`--encoding`).
    pub encoding: Option<String>,
    /// Which graph to take from a graph6 or sparse6 file, counted from 1 (`--pick`).
    pub pick: Option<u64>,
    /// Keep parallel edges instead of merging them (`--multigraph`).
    pub multigraph: bool,
    /// Treat the two ends of each edge as separate id spaces (`--bipartite`).
    pub bipartite: bool,
    /// Refuse loops, repeats and doubtful counts (`--strict`).
    pub strict: bool,
    /// Go on when a file holds less than its header declares (`--ignore-counts`).
    pub ignore_counts: bool,
    /// Bytes to use for edges before spilling to disk; by default half of what is available (`--memory`).
    pub memory: Option<u64>,
    /// Where to spill; by default the system's temporary folder (`--temp-dir`).
    pub temp_dir: Option<PathBuf>,
}

/// A column of an edge list or CSV file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// By position, counted from 1.
    Number(usize),
    /// By its name in the header, in any letter case.
    Name(String),
}

impl ReadOptions {
    pub(super) fn budget(&self) -> Budget {
        Budget {
            bytes: self
                .memory
                .unwrap_or_else(|| available_memory().unwrap_or(FALLBACK_MEMORY) / 2),
            temp_dir: self.temp_dir.clone().unwrap_or_else(std::env::temp_dir),
        }
    }

    /// Whether the caller has said that the input is a table of edges.
    pub(super) fn describes_a_table(&self) -> bool {
        self.columns.is_some() || self.delimiter.is_some() || self.header.is_some()
    }
}
