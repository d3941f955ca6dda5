//! The rows of a limit file that limit nothing, and what the user hears about them.

use super::entry::Kind;
use crate::{ingest::notes::Notes, interpretation::Doubt, text::counted};

const MOST_NAMED: usize = 10;

#[derive(Default)]
pub struct Strays {
    /// The first few labels that the graph lacks, each with its first line.
    unknown: Vec<(Box<str>, u64)>,
    has_more_unknown: bool,
    unknown_rows: u64,
    /// The first edge that the graph lacks, and its line.
    first_gone: Option<(String, u64)>,
    gone_rows: u64,
    first_colorless: Option<u64>,
    colorless_rows: u64,
}

impl Strays {
    pub fn add_unknown(&mut self, label: Box<str>, line: u64) {
        self.unknown_rows += 1;
        if self.unknown.iter().any(|(known, _)| *known == label) {
            return;
        }
        if self.unknown.len() < MOST_NAMED {
            self.unknown.push((label, line));
        } else {
            self.has_more_unknown = true;
        }
    }

    pub fn add_gone(&mut self, line: u64, shown_edge: impl FnOnce() -> String) {
        self.gone_rows += 1;
        if self.first_gone.is_none() {
            self.first_gone = Some((shown_edge(), line));
        }
    }

    pub fn add_colorless(&mut self, line: u64) {
        self.colorless_rows += 1;
        self.first_colorless.get_or_insert(line);
    }

    pub fn tell(&self, kind: Kind, notes: &mut Notes<'_>) {
        if let Some(doubt) = self.doubt() {
            notes.doubt(doubt);
        }
        if let Some((edge, line)) = &self.first_gone {
            let lack = match kind {
                Kind::Pins => "left to pin",
                Kind::Forbidden => "to keep from a color",
            };
            let rows = counted(self.gone_rows, "such row");
            notes.assume(
                *line,
                format!("the graph has no edge {edge} {lack}; left out {rows}"),
            );
        }
        if let Some(line) = self.first_colorless {
            let rows = counted(self.colorless_rows, "such row");
            notes.assume(
                line,
                format!("a row without a color pins nothing; left out {rows}"),
            );
        }
    }

    fn doubt(&self) -> Option<Doubt> {
        let ((first, line), others) = self.unknown.split_first()?;
        let mut message = format!("the graph has no vertex {first}");
        for (label, line) in others {
            message += &format!(", nor {label} (line {line})");
        }
        if self.has_more_unknown {
            message += ", nor some more";
        }
        let rows = counted(self.unknown_rows, "row");
        message += &format!("; left out {rows}, so check the spelling");
        Some(Doubt {
            line: Some(*line),
            message,
            summary: "a limit names an unknown vertex",
            cure: None,
            confirmation: None,
        })
    }
}
