//! LGL's format, which is not read but must not pass for an edge list with comments:
//! a line `# vertex`, then a line `neighbor [weight]` for each of its edges.

use std::collections::HashSet;

use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::cursor::{Cursor, is_numeric, trim, words},
        notes::Notes,
    },
    setting::Setting,
    text::parse_number,
};

/// What a sample holds, if it keeps LGL's rules.
#[derive(Default)]
struct Groups<'a> {
    vertices: HashSet<&'a [u8]>,
    neighbors: HashSet<&'a [u8]>,
    weights: HashSet<&'a [u8]>,
    has_bare_neighbor: bool,
}

/// Refuses what is surely LGL.
pub fn refuse(sample: &[u8], is_named_lgl: bool) -> Result<()> {
    if !Groups::gather(sample).is_some_and(|groups| is_named_lgl || groups.are_evident()) {
        return Ok(());
    }
    let cure = Setting::Format(Format::EdgeList);
    let message = format!(
        "this is LGL, which vizing does not read; write it as an edge list (igraph: Read_Lgl, then write_ncol), \
         or if the `#` lines are comments, pass {cure}"
    );
    Err(Error::refusal(InputFault::Unsupported, message).cured_by([cure]))
}

/// Notes what could be LGL with whole weights as well as an edge list in sections.
pub fn note_likeness(sample: &[u8], notes: &mut Notes<'_>) {
    if Groups::gather(sample).is_some_and(|groups| groups.are_linked()) {
        let message = "took the `#` lines for comments; if this is LGL, where they name vertices, write it as an edge list";
        notes.assume(1, message);
    }
}

impl<'a> Groups<'a> {
    /// Whether the vertex of one group is a neighbor in another.
    fn are_linked(&self) -> bool {
        !self.vertices.is_disjoint(&self.neighbors)
    }

    fn are_evident(&self) -> bool {
        let is_whole = |word: &&[u8]| parse_number(word).is_some();
        let cannot_be_edges = self.has_bare_neighbor || !self.weights.iter().all(is_whole);
        let weights_are_no_vertices =
            self.weights.len() == 1 || !self.neighbors.iter().any(is_whole);
        (self.vertices.len() > 1 && cannot_be_edges)
            || (self.are_linked() && weights_are_no_vertices)
    }

    /// `None` at the first line that LGL does not allow.
    fn gather(sample: &'a [u8]) -> Option<Self> {
        let mut groups = Self::default();
        // The latest vertex and its neighbors: LGL has neither loops nor repeats.
        let mut group = HashSet::new();
        for line in Cursor::new(sample).map(trim) {
            let mut words = words(line);
            match [words.next(), words.next(), words.next()] {
                [None, ..] => {}
                [Some(b"#"), Some(vertex), None] => {
                    if !groups.vertices.insert(vertex) {
                        return None;
                    }
                    group = HashSet::from([vertex]);
                }
                [Some(neighbor), weight, None] if weight.is_none_or(is_numeric) => {
                    // `1,2` is a row of CSV, not one word.
                    let is_delimited = neighbor.iter().any(|byte| b",;|".contains(byte));
                    if is_delimited || group.is_empty() || !group.insert(neighbor) {
                        return None;
                    }
                    groups.neighbors.insert(neighbor);
                    groups.weights.extend(weight);
                    groups.has_bare_neighbor |= weight.is_none();
                }
                _ => return None,
            }
        }
        (!groups.neighbors.is_empty()).then_some(groups)
    }
}
