//! The problems of one audit: the first few in words, and how many in all.

use crate::error::{Error, Problem, Result};

const MAX_SHOWN: usize = 10;

#[derive(Default)]
pub struct Findings {
    pub problems: Vec<Problem>,
    pub count: u64,
}

impl Findings {
    pub fn of(mut problems: Vec<Problem>) -> Self {
        let count = problems.len() as u64;
        problems.truncate(MAX_SHOWN);
        Self { problems, count }
    }

    /// One problem with the coloring as a whole.
    pub fn one(message: impl Into<String>) -> Self {
        Self::of(vec![Problem {
            line: None,
            message: message.into(),
        }])
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn add(&mut self, line: u64, message: impl Into<String>) {
        self.add_with(|| Problem {
            line: Some(line),
            message: message.into(),
        });
    }

    /// Calls `describe` only if the problem is among the first few.
    pub fn add_with(&mut self, describe: impl FnOnce() -> Problem) {
        self.count += 1;
        if self.problems.len() < MAX_SHOWN {
            self.problems.push(describe());
        }
    }

    /// Like [`Self::add_with`], for a description that can fail.
    pub fn try_add_with(&mut self, describe: impl FnOnce() -> Result<Problem>) -> Result<()> {
        self.count += 1;
        if self.problems.len() < MAX_SHOWN {
            self.problems.push(describe()?);
        }
        Ok(())
    }

    /// Like [`Self::append`], and keeps the problems on the earliest lines.
    pub fn merge_by_line(&mut self, other: Self) {
        self.count += other.count;
        self.problems.extend(other.problems);
        self.problems.sort_by_key(|problem| problem.line);
        self.problems.truncate(MAX_SHOWN);
    }

    pub fn append(&mut self, other: Self) {
        self.count += other.count;
        self.problems.extend(other.problems);
        self.problems.truncate(MAX_SHOWN);
    }

    pub fn into_error(self) -> Error {
        Error::Audit(self.problems)
    }

    pub fn into_result(self) -> Result<()> {
        if self.is_empty() {
            Ok(())
        } else {
            Err(self.into_error())
        }
    }
}
