//! What a reader tells the user about its assumptions.

use super::options::ReadOptions;
use crate::{
    error::{Error, Result},
    text::quoted,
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
                format!("{} (refused under ⟨strict⟩)", message.as_ref()),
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
                format!("{}; pass ⟨ignore_counts⟩ to go on anyway", message.as_ref()),
            ));
        }
        self.assume(line, message);
        Ok(())
    }

    pub fn into_list(self) -> Vec<String> {
        self.list
    }
}
