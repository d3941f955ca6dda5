//! What a reader tells the user about its assumptions.

use super::{open::Opened, options::ReadOptions};
use crate::{
    error::{Error, Result},
    interpretation::{Doubt, Interpretation},
    setting::Setting,
    text::quoted,
};

/// What the reader tells the user, or refuses, depending on the options.
pub struct Notes<'r> {
    options: &'r ReadOptions,
    told: Interpretation,
}

impl<'r> Notes<'r> {
    pub fn new(options: &'r ReadOptions) -> Self {
        Self {
            options,
            told: Interpretation::default(),
        }
    }

    /// They start with what opening the input had to say.
    pub fn of_opened(opened: &Opened<'_>, options: &'r ReadOptions) -> Self {
        Self {
            options,
            told: Interpretation::from_notes(opened.notes.clone()),
        }
    }

    /// Records something about the whole input.
    pub fn remark(&mut self, message: String) {
        self.told.notes.push(message);
    }

    /// Records an assumption that is most likely right.
    pub fn assume(&mut self, line: u64, message: impl AsRef<str>) {
        self.remark(format!("line {line}: {}", message.as_ref()));
    }

    pub fn skipped_title(&mut self, line: u64, title: &[u8]) {
        self.assume(line, format!("skipped {} as a title", quoted(title)));
    }

    /// Records a guess that may give the wrong graph.
    pub fn doubt(&mut self, doubt: Doubt) {
        self.told.add_doubt(doubt);
    }

    /// Records something odd, which strict mode refuses.
    pub fn oddity(&mut self, line: u64, message: impl AsRef<str>) -> Result<()> {
        self.refuse_if_strict(line, message.as_ref())?;
        self.assume(line, message);
        Ok(())
    }

    pub fn refuse_if_strict(&self, line: u64, message: &str) -> Result<()> {
        if self.options.strict {
            return Err(Error::at_line(
                line,
                format!("{message} (refused under ⟨strict⟩)"),
            ));
        }
        Ok(())
    }

    /// Refuses a file that contradicts its header, unless the user wants to go on.
    pub fn contradict(&mut self, line: u64, message: impl AsRef<str>) -> Result<()> {
        if !self.options.ignore_counts {
            let cure = Setting::IgnoreCounts;
            let message = format!("{}; pass {cure} to go on anyway", message.as_ref());
            return Err(Error::at_line(line, message).cured_by([cure]));
        }
        self.assume(line, message);
        Ok(())
    }

    pub fn into_interpretation(self) -> Interpretation {
        self.told
    }
}

/// Refuses an input that left `doubts`, with the options that settle each one either way.
pub fn refuse_doubts(doubts: &[Doubt]) -> Result<()> {
    if doubts.is_empty() {
        return Ok(());
    }
    let described = doubts.iter().map(|doubt| match doubt.confirmation {
        Some(confirmation) => format!("{doubt} (or {confirmation} if the guess is right)"),
        None => doubt.to_string(),
    });
    let message = format!(
        "⟨no_guess⟩ refuses this: {}",
        described.collect::<Vec<_>>().join("; also, ")
    );
    let cures = doubts.iter().filter_map(|doubt| doubt.cure);
    let confirmations = doubts.iter().filter_map(|doubt| doubt.confirmation);
    Err(Error::ambiguous(
        message,
        cures.chain(confirmations).collect::<Vec<_>>(),
    ))
}
