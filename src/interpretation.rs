//! How an input was understood: the reader's decisions, notes and warnings.

use std::fmt;

use crate::{
    first_rows::FirstRows,
    format::Format,
    setting::Setting,
    text::{printable, quoted},
};

/// How an input was understood. Show it to whoever must trust that the right graph was read.
///
/// ```
/// use vizing::{Context, Input, ReadOptions, Setting, read_graph};
///
/// let text = "day,caller,callee\n1,al,bo\n1,bo,cy\n2,cy,al\n2,al,di\n";
/// let input = Input::reader("calls", text.as_bytes());
/// let graph = read_graph(input, &ReadOptions::default(), &Context::default())?;
///
/// let read = graph.interpretation();
/// assert_eq!(read.first_edges[0], ["1", "al"]);
/// assert_eq!(read.doubts[0].cure, Some(Setting::Columns([2, 3])));
/// let layout = read.layout.as_ref().unwrap();
/// assert_eq!((layout.header_line, layout.columns), (Some(1), [1, 2]));
/// assert!(layout.header.is_sure && !layout.ends.is_sure);
/// # Ok::<(), vizing::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Interpretation {
    /// All notes and warnings, in words for the user.
    pub notes: Vec<String>,
    /// The warnings among the notes: reasons why this may not be the graph that the user means.
    pub doubts: Vec<Doubt>,
    /// The notes about pins or forbidden colors for edges that the graph lacks.
    pub omissions: Vec<String>,
    /// How the input is laid out, if it is a table.
    pub layout: Option<TableLayout>,
    /// The labels of the first few edges, in the input's order. A CSR file has none.
    pub first_edges: Vec<[String; 2]>,
    pub(crate) first_rows: FirstRows,
}

/// A warning: the reader made a guess that may have given the wrong graph.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// The line that raised it, if one did.
    pub line: Option<u64>,
    /// What was guessed, why it may be wrong, and what to pass if so.
    pub message: String,
    /// What may be wrong, in a few words.
    pub summary: &'static str,
    /// The suggested option, which gives the other reading; `None` if the file itself must change.
    pub cure: Option<Setting>,
    /// The option that confirms this reading.
    pub confirmation: Option<Setting>,
}

/// The layout of a table of edges.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableLayout {
    /// The format that the table was read as.
    pub format: Format,
    /// The byte between columns; a space stands for any run of blanks.
    pub delimiter: u8,
    /// The line that names the columns, which may be a comment.
    pub header_line: Option<u64>,
    /// The columns of an edge's ends, counted from 1.
    pub columns: [usize; 2],
    /// Their names, if the header has them.
    pub names: Option<[String; 2]>,
    /// The names of all columns; none without a header.
    pub all_names: Vec<String>,
    /// Why there is a header, or none.
    pub header: Grounds,
    /// Why those columns are the ends.
    pub ends: Grounds,
    /// Why the ends are one id space, or two.
    pub id_spaces: Grounds,
}

/// Why the reader decided as it did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grounds {
    /// The evidence, in a few words.
    pub reason: &'static str,
    /// If not, one of the [warnings](Interpretation::doubts) has the other reading.
    pub is_sure: bool,
}

impl Interpretation {
    pub(crate) fn from_notes(notes: Vec<String>) -> Self {
        Self {
            notes,
            ..Self::default()
        }
    }

    /// Says which file all this is about, where that is not the graph's.
    pub(crate) fn name_file(&mut self, file: &str) {
        let file = printable(file);
        for note in self.notes.iter_mut().chain(&mut self.omissions) {
            *note = format!("{file}: {note}");
        }
        for doubt in &mut self.doubts {
            doubt.message = format!("{file}: {doubt}");
            doubt.line = None;
        }
    }

    pub(crate) fn add_doubt(&mut self, doubt: Doubt) {
        self.notes.push(doubt.to_string());
        self.doubts.push(doubt);
    }

    /// For a table, one line with its format, its header, the two columns and the first edge.
    pub fn summary(&self) -> Option<String> {
        let layout = self.layout.as_ref()?;
        Some(match self.shown_edges().next() {
            Some(edge) => format!("{layout}; first edge {edge}"),
            None => layout.to_string(),
        })
    }

    /// The first few edges as a message shows them: short, and safe for a terminal.
    pub fn shown_edges(&self) -> impl Iterator<Item = String> + '_ {
        self.first_edges
            .iter()
            .map(|[u, v]| format!("{}–{}", quoted(u.as_bytes()), quoted(v.as_bytes())))
    }
}

impl Doubt {
    /// No option says what a comment is, so only quotes in the file can settle it.
    pub(crate) fn about_a_comment(line: u64, message: String) -> Self {
        Self {
            line: Some(line),
            message,
            summary: "a comment may be an edge",
            cure: None,
            confirmation: None,
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl fmt::Display for TableLayout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, ", self.format)?;
        match self.header_line {
            _ if matches!(self.format, Format::Parquet | Format::Npy) => {}
            Some(line) => write!(f, "header on line {line}, ")?,
            None => f.write_str("no header, ")?,
        }
        let [first, second] = self.columns;
        write!(f, "columns {first},{second}")?;
        if let Some([first, second]) = &self.names {
            write!(
                f,
                " ({}, {})",
                quoted(first.as_bytes()),
                quoted(second.as_bytes())
            )?;
        }
        Ok(())
    }
}
