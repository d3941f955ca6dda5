//! The paper's sampled palette C: κ colors drawn with replacement, each only when it is needed.
//!
//! The paper's "min M ∩ C" works under any order on C. Here the *favorites* come first: those of the
//! first few colors drawn that are missing at the pivot. The rest follow in the order of drawing.
//! A leaf that misses a favorite makes its fan happy, which saves most paths.

use super::{fan::Palette, table::Table};
use crate::support::random::Random;

/// How many of the colors drawn first can be favorites.
const HEAD: usize = 16;
/// The same where the palette fits in one word, which makes testing a color nearly free.
const ONE_WORD_HEAD: usize = 64;
/// Colors are drawn and tested this many at a time, with one branch for all.
const GROUP: usize = 4;

/// The colors drawn so far for one edge.
#[derive(Default)]
pub struct Sample {
    drawn: Vec<u32>,
    kappa: usize,
}

/// A sample, with the means to draw more of it.
pub struct SampledPalette<'a> {
    pub sample: &'a mut Sample,
    pub random: &'a mut Random,
}

impl SampledPalette<'_> {
    /// Starts a new sample of `kappa` colors.
    #[inline(always)]
    pub fn redraw(&mut self, kappa: u64) {
        self.sample.drawn.clear();
        self.sample.kappa = usize::try_from(kappa).unwrap_or(usize::MAX);
    }

    /// The first color drawn.
    #[inline(always)]
    pub fn peek(&mut self, table: &Table) -> u32 {
        self.group(table.palette, 0)[0]
    }

    /// The first favorite that is missing at `leaf`.
    #[inline(always)]
    pub fn favorite(&mut self, table: &Table, pivot: u32, leaf: u32) -> Option<u32> {
        let palette = table.palette;
        let head = self
            .sample
            .kappa
            .min(if palette <= 64 { ONE_WORD_HEAD } else { HEAD });
        match (table.used_bits(pivot), table.used_bits(leaf)) {
            (Some(one), Some(other)) if palette <= 64 => {
                let missing = !(one.word_from(0) | other.word_from(0)) & u64::MAX >> (64 - palette);
                self.first(palette, if missing == 0 { 0 } else { head }, |color| {
                    missing >> (color % 64) & 1 == 1
                })
            }
            (Some(one), Some(other)) => self.first(palette, head, |color| {
                !(one.contains(color) | other.contains(color))
            }),
            _ => self.first_in_turn(palette, head, |color| {
                table.is_missing(leaf, color) && table.is_missing(pivot, color)
            }),
        }
    }

    /// The first color of the sample that is missing at `v`.
    #[inline(always)]
    pub fn first_missing(&mut self, table: &Table, v: u32) -> Option<u32> {
        match table.used_bits(v) {
            Some(used) => self.first(table.palette, self.sample.kappa, |color| {
                !used.contains(color)
            }),
            None => self.first_in_turn(table.palette, self.sample.kappa, |color| {
                table.is_missing(v, color)
            }),
        }
    }

    /// The first among the first `limit` colors of the sample that `fits`, which is a cheap test.
    #[inline(always)]
    fn first(&mut self, palette: u32, limit: usize, fits: impl Fn(u32) -> bool) -> Option<u32> {
        let mut start = 0;
        while start < limit {
            let group = self.group(palette, start);
            let fitting = (0..GROUP).fold(0_u32, |bits, place| {
                bits | u32::from(fits(group[place])) << place
            });
            if fitting != 0 {
                let place = fitting.trailing_zeros() as usize % GROUP;
                return (start + place < limit).then(|| group[place]);
            }
            start += GROUP;
        }
        None
    }

    /// The same for a costly test.
    #[inline(always)]
    fn first_in_turn(
        &mut self,
        palette: u32,
        limit: usize,
        fits: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        (0..limit)
            .map(|index| self.group(palette, index - index % GROUP)[index % GROUP])
            .find(|&color| fits(color))
    }

    #[inline(always)]
    fn group(&mut self, palette: u32, start: usize) -> [u32; GROUP] {
        if let Some(&group) = self.sample.drawn[start..].first_chunk() {
            return group;
        }
        let group = self.random.colors(palette);
        self.sample.drawn.extend_from_slice(&group);
        group
    }
}

impl Palette for SampledPalette<'_> {
    #[inline(always)]
    fn offer(
        &mut self,
        table: &Table,
        pivot: u32,
        leaf: u32,
        previous: Option<u32>,
    ) -> Option<u32> {
        if previous.is_some() {
            return None;
        }
        self.favorite(table, pivot, leaf)
            .or_else(|| self.first_missing(table, leaf))
    }

    #[inline(always)]
    fn missing_at_pivot(&mut self, table: &Table, pivot: u32) -> Option<u32> {
        self.first_missing(table, pivot)
    }
}
