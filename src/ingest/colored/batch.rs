//! The rows in one block of input. Any thread can fill it.

use super::color_list;
use crate::{
    csr::IdBatch,
    ingest::bytes::cursor::{Cursor, trim},
    stored::{
        colored_rows::{Scope, Target},
        heading::{Heading, parse_checksum},
    },
    text::quoted,
};

/// Past this many faults in a block, more add nothing.
const MAX_FAULTS: usize = 32;

/// What is wrong with a line, if anything.
pub type Outcome = Result<(), String>;

/// A line that is no row, but says something about the file.
pub enum Remark {
    Heading(Heading),
    Checksum(u64),
    /// The header of our CSV form, and whether it stands for two id spaces.
    CsvHeader(bool),
    /// From a DIMACS `p` line.
    EdgeCount(u64),
    /// The mark of empty colors in DIMACS.
    Gaps,
    Malformed(String),
}

impl Remark {
    pub fn of_comment(text: &[u8]) -> Option<Self> {
        let heading = Heading::parse(text).map(Self::Heading);
        heading.or_else(|| parse_checksum(text).map(Self::Checksum))
    }
}

#[derive(Default)]
pub struct Batch {
    pub ids: IdBatch,
    pub colors: Vec<u64>,
    pub lines: Vec<u64>,
    /// Rows past its end have [`Scope::ONE_EDGE`].
    pub scopes: Vec<Scope>,
    /// In phases, for how many colors each row stands.
    pub lengths: Vec<u32>,
    pub remarks: Vec<(u64, Remark)>,
    /// The lines of the pins whose color is left empty.
    pub colorless: Vec<u64>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.ids.clear();
        self.colors.clear();
        self.lines.clear();
        self.scopes.clear();
        self.lengths.clear();
        self.remarks.clear();
        self.colorless.clear();
    }

    #[inline]
    pub fn push_edge(&mut self, ends: [&[u8]; 2], color: u64, line: u64) -> Outcome {
        self.ids.push(ends)?;
        self.colors.push(color);
        self.lines.push(line);
        Ok(())
    }

    /// Adds a row for each color or range of colors in the `cell`.
    pub fn push_forbidden(&mut self, target: Target<&[u8]>, cell: &[u8], line: u64) -> Outcome {
        let Some(ranges) = color_list::parse(cell) else {
            return Err(format!(
                "a color must be a whole number or a range such as `3-5`, not {}",
                quoted(cell)
            ));
        };
        for range in ranges {
            self.scopes.resize(self.colors.len(), Scope::ONE_EDGE);
            self.push_edge(target.ends(), *range.start(), line)?;
            // A longer range is refused later, for its last color.
            let later_colors = u32::try_from(range.end() - range.start()).unwrap_or(u32::MAX);
            self.scopes.push(Scope {
                target: target.with_ends([(), ()]),
                later_colors,
            });
        }
        Ok(())
    }

    /// Keeps what is wrong with a line, since damage in a coloring is for the audit to report.
    pub fn record(&mut self, line: u64, outcome: Outcome) {
        if let Err(message) = outcome
            && self.remarks.len() < MAX_FAULTS
        {
            self.remarks.push((line, Remark::Malformed(message)));
        }
    }

    /// Hands each line that is not empty to `read_line`, trimmed and with its number.
    pub fn read_lines(
        &mut self,
        cursor: &mut Cursor<'_>,
        read_line: impl Fn(&mut Self, &[u8], u64) -> Outcome,
    ) {
        while let Some(text) = cursor.next().map(trim) {
            if !text.is_empty() {
                let outcome = read_line(self, text, cursor.line);
                self.record(cursor.line, outcome);
            }
        }
    }
}

pub fn expected(what: &str, found: &[u8]) -> String {
    format!("expected {what}, but found {}", quoted(found))
}
