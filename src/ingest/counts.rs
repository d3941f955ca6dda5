//! Holding a file to the counts in its header.

use super::ReadOptions;
use crate::{
    error::{Error, Result},
    support::text::quoted,
};

/// What the reader tells the user, or refuses, depending on the options.
pub struct Notes<'r> {
    options: &'r ReadOptions,
    list: Vec<String>,
}

impl<'r> Notes<'r> {
    pub fn new(options: &'r ReadOptions) -> Self {
        Self {
            options,
            list: Vec::new(),
        }
    }

    /// Records an assumption that is most likely right.
    pub fn assume(&mut self, line: u64, message: impl AsRef<str>) {
        self.list.push(format!("line {line}: {}", message.as_ref()));
    }

    pub fn skipped_title(&mut self, line: u64, title: &[u8]) {
        self.assume(line, format!("skipped {} as a title", quoted(title)));
    }

    /// Records something odd, which strict mode refuses.
    pub fn doubt(&mut self, line: u64, message: impl AsRef<str>) -> Result<()> {
        if self.options.strict {
            return Err(Error::at_line(
                line,
                format!("{} (refused under --strict)", message.as_ref()),
            ));
        }
        self.assume(line, message);
        Ok(())
    }

    /// Refuses a file that contradicts its header, unless the user wants to go on.
    pub fn contradict(&mut self, line: u64, message: impl AsRef<str>) -> Result<()> {
        if !self.options.ignore_counts {
            return Err(Error::at_line(
                line,
                format!("{}; pass --ignore-counts to go on anyway", message.as_ref()),
            ));
        }
        self.assume(line, message);
        Ok(())
    }

    pub fn into_list(self) -> Vec<String> {
        self.list
    }
}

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
