//! What a caller can say about an input.

use std::path::PathBuf;

use super::{multiplicity::VALUE_COLUMN, spelling::Spelling};
use crate::{
    csr::Budget,
    format::Format,
    setting::{LAST_CELL, Setting},
    support::available::available_memory,
};

/// Assumed where the system does not say how much memory is left.
const FALLBACK_MEMORY: u64 = 8 << 30;

/// How to read a graph, and the colored rows that go with it. The defaults read any ordinary file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, where content cannot tell.
    pub format: Option<Format>,
    /// The two columns that hold an edge's ends.
    pub columns: Option<[Column; 2]>,
    /// The byte between columns; a space stands for any run of blanks.
    pub delimiter: Option<u8>,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// A legacy text encoding, such as `shift_jis`, by its name in the WHATWG standard.
    pub encoding: Option<String>,
    /// Which graph, sheet or zipped file to take from an input that holds many, counted from 1.
    pub pick: Option<u64>,
    /// The same for a sheet or a zipped file, by its name.
    pub pick_name: Option<String>,
    /// Keep parallel edges instead of merging them.
    pub multigraph: bool,
    /// Keep the order of each edge's ends, so that `a b` and `b a` are two edges, and a pin or a
    /// forbidden color holds only for the one that it names. It implies `multigraph`.
    pub directed: bool,
    /// The column that says how many parallel edges a row stands for; `value` in a matrix and in
    /// KONECT. It implies `multigraph`.
    pub count: Option<Column>,
    /// The column that holds the color, in a coloring or a table of pins or forbidden colors. The
    /// name `last` stands for each row's last cell, unless a column has that name.
    pub color_column: Option<Column>,
    /// The number that those tables give to color 0. Our colored-edge and JSON files state their
    /// own.
    pub first_color: u32,
    /// Treat the two ends of each edge as separate id spaces.
    pub bipartite: bool,
    /// Treat the two ends as one id space, even if a table looks as if it had two.
    pub no_bipartite: bool,
    /// Refuse an ambiguous input, instead of reading it with a warning.
    pub no_guess: bool,
    /// Refuse loops, repeats and doubtful counts.
    pub strict: bool,
    /// Go on when a file holds less than its header declares.
    pub ignore_counts: bool,
    /// Bytes to stay within, beside the labels, by going to disk; by default half of what is
    /// available.
    pub memory: Option<u64>,
    /// Where to spill; by default the system's temporary folder.
    pub temp_dir: Option<PathBuf>,
    /// Set on opening an input, if that is a container.
    pub(crate) container: Option<Format>,
    /// Set on opening a file of colored rows.
    pub(crate) expects_colors: bool,
}

/// A column of a table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// By position, counted from 1.
    Number(usize),
    /// By its name in the header, in any letter case.
    Name(String),
}

impl Column {
    /// Where an entry's value stands, after its row and its column.
    pub(super) const VALUE: Self = Self::Number(VALUE_COLUMN + 1);
}

impl ReadOptions {
    /// Applies an option that an error or a warning suggests.
    pub fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Format(format) => self.format = Some(format),
            Setting::Columns(numbers) => self.columns = Some(numbers.map(Column::Number)),
            Setting::ColorColumn(number) => self.color_column = Some(Column::Number(number)),
            Setting::ColorInLastCell => {
                self.color_column = Some(Column::Name(LAST_CELL.to_owned()))
            }
            Setting::Delimiter(byte) => self.delimiter = Some(byte),
            Setting::Header(is_there) => self.header = Some(is_there),
            Setting::Bipartite(two_spaces) => {
                self.bipartite = two_spaces;
                self.no_bipartite = !two_spaces;
            }
            Setting::Pick(number) => self.pick = Some(number),
            Setting::IgnoreCounts => self.ignore_counts = true,
        }
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget {
            bytes: self
                .memory
                .unwrap_or_else(|| available_memory().unwrap_or(FALLBACK_MEMORY) / 2),
            temp_dir: self.temp_dir.clone().unwrap_or_else(std::env::temp_dir),
        }
    }

    pub(crate) fn keeps_parallel_edges(&self) -> bool {
        self.multigraph || self.directed || self.count.is_some()
    }

    pub(super) fn counts_by_value(&self) -> bool {
        matches!(&self.count, Some(Column::Name(name)) if name.eq_ignore_ascii_case("value"))
    }

    #[cfg(feature = "archives")]
    pub(super) fn picks(&self) -> bool {
        self.pick.is_some() || self.pick_name.is_some()
    }

    /// How the text that is read spells its labels, unless it says so itself.
    pub(super) fn spelling(&self) -> Spelling {
        match self.container {
            Some(_) => Spelling::Guarded,
            None => Spelling::Literal,
        }
    }

    /// The columns that are given by name.
    pub(super) fn column_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for column in self.columns.iter().flatten().chain(&self.count) {
            if let Column::Name(name) = column {
                names.push(name.as_str());
            }
        }
        names
    }

    /// Whether the caller has said that the input is a table of edges.
    pub(super) fn describes_a_table(&self) -> bool {
        self.columns.is_some() || self.delimiter.is_some() || self.header.is_some()
    }
}
