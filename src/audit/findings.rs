//! The problems of one audit: the first few in words, and how many in all.

use crate::error::{Error, Problem, Result};

const MOST_SHOWN: usize = 10;

#[derive(Default, Clone)]
pub struct Findings {
    pub problems: Vec<Problem>,
    pub count: u64,
}

impl Findings {
    /// `describe` is called only while there is room to show more.
    pub fn add(&mut self, line: Option<u64>, describe: impl FnOnce() -> String) {
        self.add_with(|| Problem {
            line,
            message: describe(),
        });
    }

    pub fn note(&mut self, line: u64, message: impl Into<String>) {
        self.add(Some(line), || message.into());
    }

    pub fn add_with(&mut self, describe: impl FnOnce() -> Problem) {
        self.count += 1;
        if self.problems.len() < MOST_SHOWN {
            self.problems.push(describe());
        }
    }

    pub fn append(&mut self, other: Self) {
        self.count += other.count;
        self.problems.extend(other.problems);
        self.problems.truncate(MOST_SHOWN);
    }

    pub fn into_result(self) -> Result<()> {
        if self.count == 0 {
            Ok(())
        } else {
            Err(Error::Audit(self.problems))
        }
    }
}
