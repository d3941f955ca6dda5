//! Checks a file against the counts in its header.

use super::notes::Notes;
use crate::error::Result;

/// The number of edges that a header declares.
pub struct Declared {
    pub edges: u64,
    pub line: u64,
    pub meaning: Meaning,
}

/// How far such a count can be trusted.
#[derive(PartialEq)]
pub enum Meaning {
    /// The format says that it counts the entries.
    Entries,
    /// In practice it counts lines, distinct edges, or both directions of each.
    Loose,
    /// Like `Loose`, but the file cannot be cut off unnoticed, or the count is a mere comment.
    Advisory,
}

impl Declared {
    /// Compares the count with the `listed` entries, some of which were loops and repeats.
    pub fn judge(
        &self,
        listed: u64,
        loops: u64,
        repeats: u64,
        notes: &mut Notes<'_>,
    ) -> Result<()> {
        let declared = self.edges;
        let distinct = (listed - loops).saturating_sub(repeats);
        // Loops may or may not have been counted, and may themselves be listed twice.
        let counts_each_edge = |times: u64| {
            let for_loops = declared.checked_sub(times * distinct);
            for_loops.is_some_and(|count| [0, loops / 2, loops, times * loops].contains(&count))
        };
        let is_loose = self.meaning != Meaning::Entries;
        if declared == listed || (is_loose && counts_each_edge(1)) {
            return Ok(());
        }
        let mut message =
            format!("the header declares {declared} edges, but the file lists {listed}");
        if is_loose && counts_each_edge(2) {
            message += "; taken to count both directions, unless half the file is missing";
            notes.oddity(self.line, message)
        } else if listed > declared || self.meaning == Meaning::Advisory {
            notes.oddity(self.line, message)
        } else {
            message += ", so it seems cut off (truncated)";
            notes.contradict(self.line, message)
        }
    }
}
