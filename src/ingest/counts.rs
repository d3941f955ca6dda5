//! Holding a file to the counts in its header.

use super::notes::Notes;
use crate::error::Result;

/// The number of edges that a header declares.
pub struct Declared {
    pub edges: u64,
    pub line: u64,
    pub meaning: Meaning,
}

#[derive(PartialEq)]
pub enum Meaning {
    /// The format says that it counts the entries.
    Entries,
    /// In practice it counts lines, distinct edges, or both directions of each.
    Loose,
    /// As loose, but the file cannot be cut off unnoticed, or the count is a mere comment.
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
        let Self {
            edges: declared,
            line,
            ..
        } = *self;
        let distinct = listed - loops - repeats.min(listed - loops);
        // Loops may or may not have been counted, and may themselves be listed twice.
        let counts_distinct = |times: u64| {
            declared
                .checked_sub(times * distinct)
                .is_some_and(|rest| [0, loops / 2, loops, times * loops].contains(&rest))
        };
        let loose = self.meaning != Meaning::Entries;
        if declared == listed || (loose && counts_distinct(1)) {
            return Ok(());
        }
        let message = format!("the header declares {declared} edges, but the file lists {listed}");
        if loose && counts_distinct(2) {
            notes.doubt(
                line,
                format!(
                    "{message}; taken to count both directions, unless half the file is missing"
                ),
            )
        } else if listed > declared || self.meaning == Meaning::Advisory {
            notes.doubt(line, message)
        } else {
            notes.contradict(line, format!("{message}, so it seems cut off (truncated)"))
        }
    }
}
