//! Taking one graph from a file that may hold many.

use crate::{
    error::{Error, InputFault, Result},
    setting::Setting,
};

/// Counts a file's graphs as they come, and says which one to read.
pub struct Picker {
    pick: Option<u64>,
    seen: u64,
}

impl Picker {
    pub fn new(pick: Option<u64>) -> Self {
        Self { pick, seen: 0 }
    }

    /// Counts the graph that starts on `line`, and says whether it is the one to read.
    pub fn wants_next(&mut self, line: u64) -> Result<bool> {
        self.seen += 1;
        if self.pick.is_none() && self.seen > 1 {
            let cure = Setting::Pick(1);
            let message = format!("this file holds many graphs; choose one, as with {cure}");
            return Err(Error::ambiguous(message, [cure]).on_line(line));
        }
        Ok(self.seen == self.pick.unwrap_or(1))
    }

    /// What was read of the wanted graph, or else the refusal, once the file has ended.
    pub fn require<T>(&self, picked: Option<T>) -> Result<T> {
        picked.ok_or_else(|| match self.pick {
            Some(pick) if self.seen > 0 => {
                let seen = self.seen;
                let message = format!("there is no graph {pick} to ⟨pick⟩: the file holds {seen}");
                Error::refusal(InputFault::Unsupported, message)
            }
            _ => Error::input("the file ends before any graph; is it cut off?"),
        })
    }
}
