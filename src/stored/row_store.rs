//! The rows of a text coloring, in memory or in scratch files.
//!
//! Each *row* has a pair of tokens, a line, and a *code* for its color, which may be any number: a
//! small color is its own code, and a larger one gets the next code from [`SMALL_COLORS`] on.

use foldhash::HashMap;

use crate::{
    context::Context,
    csr::{Budget, MAX_COUNT, Section, Spool},
    error::{Error, InputFault, Result},
    support::memory,
};

/// A bit for each of these takes at most 8 MiB.
pub const SMALL_COLORS: u32 = 1 << 26;
/// Each list stays in memory while it takes at most 1/4 of the budget.
const PAIR_PARTS: u64 = 4;
const CODE_PARTS: u64 = 8;
const JUMP_PARTS: u64 = 32;

/// A row's number and its line. The rows up to the next jump are on the lines that follow.
type Jump = [u64; 2];

pub struct Rows {
    /// In the file's order.
    pub pairs: Section<u64>,
    pub codes: Section<u32>,
    /// The color of each code from [`SMALL_COLORS`] on.
    pub large_colors: Vec<u64>,
    /// The number that color 0 was written as.
    pub first_color: u32,
    jumps: Section<Jump>,
}

impl Rows {
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    pub fn held_bytes(&self) -> u64 {
        self.pairs.held_bytes() + self.codes.held_bytes() + self.jumps.held_bytes()
    }

    #[inline]
    pub fn color_of(&self, code: u32) -> u64 {
        match code.checked_sub(SMALL_COLORS) {
            Some(index) => self.large_colors[index as usize],
            None => code.into(),
        }
    }

    /// The line of a row. This is slow.
    pub fn line(&self, row: usize) -> u64 {
        let later = self
            .jumps
            .partition_point(|&[first, _]| first <= row as u64);
        let [first, line] = self.jumps[later - 1];
        self.jumps.release(0..self.jumps.len());
        line + (row as u64 - first)
    }

    /// The line of each row in turn.
    pub fn lines(&self) -> impl Iterator<Item = u64> {
        let ends = self.jumps.iter().skip(1).map(|&[first, _]| first);
        let runs = self.jumps.iter().zip(ends.chain([self.len() as u64]));
        runs.flat_map(|(&[first, line], end)| line..line + (end - first))
    }

    /// Makes `first_color` color 0. Returns the first row whose color is below it, if any is.
    pub fn count_from(
        &mut self,
        first_color: u32,
        budget: &Budget,
        context: &Context,
    ) -> Result<Option<usize>> {
        self.first_color = first_color;
        if first_color == 0 {
            return Ok(None);
        }
        for color in &mut self.large_colors {
            *color -= u64::from(first_color);
        }
        let mut too_low = None;
        let mut codes = Spool::new(budget, CODE_PARTS);
        let mut shifted = Vec::new();
        self.codes
            .paged()
            .for_each_piece(context, |first_row, piece| {
                shifted.clear();
                for (row, &code) in (first_row..).zip(piece) {
                    if code < first_color {
                        too_low.get_or_insert(row);
                    }
                    let shift = if code < SMALL_COLORS { first_color } else { 0 };
                    shifted.push(code.saturating_sub(shift));
                }
                codes.append(&shifted)
            })?;
        self.codes = codes.finish()?;
        Ok(too_low)
    }

    pub fn last_line(&self) -> Option<u64> {
        self.len().checked_sub(1).map(|row| self.line(row))
    }
}

/// Collects [`Rows`], a block at a time.
pub struct RowSpool {
    pairs: Spool<u64>,
    codes: Spool<u32>,
    jumps: Spool<Jump>,
    count: u64,
    /// The line after the latest row's; 0 at first.
    next_line: u64,
    large_colors: Vec<u64>,
    large_codes: HashMap<u64, u32>,
    block_codes: Vec<u32>,
}

impl RowSpool {
    pub fn new(budget: &Budget) -> Self {
        Self {
            pairs: Spool::new(budget, PAIR_PARTS),
            codes: Spool::new(budget, CODE_PARTS),
            jumps: Spool::new(budget, JUMP_PARTS),
            count: 0,
            next_line: 0,
            large_colors: Vec::new(),
            large_codes: HashMap::default(),
            block_codes: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.count as usize
    }

    /// Takes the ascending lines of the rows that are appended next, counted after `lines_before`.
    pub fn note_lines(&mut self, lines: &[u64], lines_before: u64) -> Result<()> {
        let Some(&last) = lines.last() else {
            return Ok(());
        };
        let has_no_jump = self.next_line + lines.len() as u64 == lines_before + last + 1;
        // Several rows may share a line.
        if has_no_jump && lines.is_sorted_by(|a, b| a < b) {
            self.next_line += lines.len() as u64;
            return Ok(());
        }
        let mut jumps = Vec::new();
        for (row, line) in (self.count..).zip(lines) {
            let line = lines_before + line;
            if line != self.next_line {
                jumps.push([row, line]);
            }
            self.next_line = line + 1;
        }
        self.jumps.append(&jumps)
    }

    pub fn append(&mut self, pairs: &[u64], colors: &[u64]) -> Result<()> {
        self.count += pairs.len() as u64;
        if self.count > MAX_COUNT {
            let message =
                format!("the coloring has more than {MAX_COUNT} edges, which is the limit");
            return Err(Error::refusal(InputFault::Limit, message));
        }
        self.block_codes.clear();
        self.block_codes
            .extend(colors.iter().map(|&color| color as u32));
        let all_bits = colors.iter().fold(0, |bits, color| bits | color);
        if all_bits >= SMALL_COLORS.into() {
            for (place, &color) in colors.iter().enumerate() {
                self.block_codes[place] = self.code_of(color)?;
            }
        }
        self.pairs.append(pairs)?;
        self.codes.append(&self.block_codes)
    }

    pub fn finish(self) -> Result<Rows> {
        Ok(Rows {
            pairs: self.pairs.finish()?,
            codes: self.codes.finish()?,
            jumps: self.jumps.finish()?,
            large_colors: self.large_colors,
            first_color: 0,
        })
    }

    fn code_of(&mut self, color: u64) -> Result<u32> {
        if color < SMALL_COLORS.into() {
            return Ok(color as u32);
        }
        let new_code = SMALL_COLORS + self.large_colors.len() as u32;
        let code = *self.large_codes.entry(color).or_insert(new_code);
        if code == new_code {
            memory::push(&mut self.large_colors, color)?;
        }
        Ok(code)
    }
}
