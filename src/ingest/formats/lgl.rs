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

/// Refuses what is surely LGL, and notes what could as well be an edge list in sections.
pub fn refuse_or_note(sample: &[u8], is_named_lgl: bool, notes: &mut Notes<'_>) -> Result<()> {
    let Some(groups) = Groups::gather(sample) else {
        return Ok(());
    };
    let is_whole = |word: &&[u8]| parse_number(word).is_some();
    let vertices_are_neighbors = !groups.vertices.is_disjoint(&groups.neighbors);
    let cannot_be_edges = groups.has_bare_neighbor || !groups.weights.iter().all(is_whole);
    let weights_are_no_vertices =
        groups.weights.len() == 1 || !groups.neighbors.iter().any(is_whole);
    let is_evident = cannot_be_edges || (vertices_are_neighbors && weights_are_no_vertices);
    let has_several_groups = groups.vertices.len() > 1;
    if is_named_lgl || (has_several_groups && is_evident) {
        let cure = Setting::Format(Format::EdgeList);
        let message = format!(
            "this is LGL, which vizing does not read; write it as an edge list (igraph: Read_Lgl, then write_ncol), \
             or if the `#` lines are comments, pass {cure}"
        );
        return Err(Error::refusal(InputFault::Unsupported, message).cured_by([cure]));
    }
    if has_several_groups && vertices_are_neighbors {
        let message = "took the `#` lines for comments; if this is LGL, where they name vertices, write it as an edge list";
        notes.assume(1, message);
    }
    Ok(())
}

impl<'a> Groups<'a> {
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
                    if group.is_empty() || !group.insert(neighbor) {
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
