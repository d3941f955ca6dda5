//! Sets of colors as words of bits.

use crate::{error::Result, support::memory};

pub const WORD: u32 = u64::BITS;

/// A set of colors for each vertex. Each set has a width of its own, and knows nothing of the
/// colors beyond, so that a hub's many colors cost nothing at its neighbors.
pub struct ColorSets {
    /// Where each vertex's words start, and last their number.
    starts: Vec<usize>,
    words: Vec<u64>,
}

impl ColorSets {
    /// Empty sets, each for at least as many colors as `widths` says.
    pub fn new(widths: impl ExactSizeIterator<Item = u64>) -> Result<Self> {
        let mut starts = memory::with_capacity(widths.len() + 1)?;
        let mut total = 0;
        for width in widths {
            starts.push(total);
            total += width.div_ceil(WORD.into()) as usize;
        }
        starts.push(total);
        let words = memory::zeroed(total)?;
        Ok(Self { starts, words })
    }

    pub fn empty_copy(&self) -> Result<Self> {
        let mut starts = Vec::new();
        memory::append(&mut starts, &self.starts)?;
        let words = memory::zeroed(self.words.len())?;
        Ok(Self { starts, words })
    }

    /// The colors from `WORD * index` on. Those beyond the set's width read as absent.
    #[inline]
    pub fn word(&self, vertex: u32, index: usize) -> u64 {
        self.place(vertex, index).map_or(0, |at| self.words[at])
    }

    /// `None` for a color beyond the set's width.
    #[inline]
    pub fn contains(&self, vertex: u32, color: u32) -> Option<bool> {
        let at = self.place(vertex, word_of(color))?;
        Some(self.words[at] & bit_of(color) != 0)
    }

    /// Adds a color that is absent, or removes one that is there.
    #[inline]
    pub fn toggle(&mut self, vertex: u32, color: u32) {
        if let Some(at) = self.place(vertex, word_of(color)) {
            self.words[at] ^= bit_of(color);
        }
    }

    #[inline]
    fn place(&self, vertex: u32, index: usize) -> Option<usize> {
        let at = self.starts[vertex as usize] + index;
        (at < self.starts[vertex as usize + 1]).then_some(at)
    }
}

#[inline]
pub fn word_of(color: u32) -> usize {
    (color / WORD) as usize
}

#[inline]
pub fn bit_of(color: u32) -> u64 {
    1 << (color % WORD)
}

/// The colors whose `bits` are set in the word with this `index`, ascending.
#[inline]
pub fn colors_in(index: usize, mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        if bits == 0 {
            return None;
        }
        let color = index as u32 * WORD + bits.trailing_zeros();
        bits &= bits - 1;
        Some(color)
    })
}

/// The colors from `start` up to `end`, as each word's index and its bits among them.
#[inline]
pub fn words_between(start: u32, end: u32) -> impl Iterator<Item = (usize, u64)> {
    (word_of(start)..end.div_ceil(WORD) as usize).map(move |index| {
        let mut bits = u64::MAX;
        if index == word_of(start) {
            bits &= !(bit_of(start) - 1);
        }
        if index == word_of(end) {
            bits &= bit_of(end) - 1;
        }
        (index, bits)
    })
}

/// A whole palette in that form, from `start` to its end and round again.
#[inline]
pub fn words_around(start: u32, palette: u32) -> impl Iterator<Item = (usize, u64)> {
    words_between(start, palette).chain(words_between(0, start))
}
