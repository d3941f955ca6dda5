//! The paper's sample C: κ colors drawn with replacement, each only when it is needed.
//!
//! The paper's "min M ∩ C" works under any order on C. Here the *favorites* come first: those of
//! the first few colors drawn that are missing at the pivot. The rest follow in the order of
//! drawing. A leaf that misses a favorite makes its fan happy, which saves most paths.

use crate::{
    color::engine::{fan::ColorSource, table::Table},
    support::random::Random,
};

/// How many of the colors drawn first can be favorites,
const HEAD: usize = 16;
/// and the same where the palette fits in one word, which makes testing a color nearly free.
const ONE_WORD_HEAD: usize = 64;
/// Colors are drawn this many at a time.
const GROUP: usize = 4;

/// The colors drawn so far for one edge.
#[derive(Default)]
pub struct Sample {
    drawn: Vec<u32>,
    kappa: usize,
}

/// A sample, with the means to draw more of it.
pub struct Sampler<'a> {
    sample: &'a mut Sample,
    random: &'a mut Random,
}

impl<'a> Sampler<'a> {
    #[inline(always)]
    pub fn new(sample: &'a mut Sample, random: &'a mut Random) -> Self {
        Self { sample, random }
    }

    /// Starts a new sample of `kappa` colors.
    #[inline(always)]
    pub fn redraw(&mut self, kappa: u64) {
        self.sample.drawn.clear();
        self.sample.kappa = usize::try_from(kappa).unwrap_or(usize::MAX);
    }

    #[inline(always)]
    pub fn first_drawn(&mut self, table: &Table) -> u32 {
        self.group(table.palette, 0)[0]
    }

    /// The first favorite that is missing at `leaf`.
    #[inline(always)]
    pub fn favorite(&mut self, table: &Table, pivot: u32, leaf: u32) -> Option<u32> {
        let palette = table.palette;
        let is_one_word = palette <= u64::BITS;
        let head = if is_one_word { ONE_WORD_HEAD } else { HEAD };
        let head = head.min(self.sample.kappa);
        let (Some(at_pivot), Some(at_leaf)) = (table.used_bits(pivot), table.used_bits(leaf))
        else {
            return self.find_one_by_one(palette, head, |color| {
                table.is_missing(leaf, color) && table.is_missing(pivot, color)
            });
        };
        if !is_one_word {
            return self.find_by_groups(palette, head, |color| {
                !(at_pivot.contains(color) | at_leaf.contains(color))
            });
        }
        let palette_mask = u64::MAX >> (u64::BITS - palette);
        let missing = !(at_pivot.word_from(0) | at_leaf.word_from(0)) & palette_mask;
        if missing == 0 {
            return None;
        }
        self.find_by_groups(palette, head, |color| (missing >> (color % 64)) & 1 == 1)
    }

    /// The first color of the sample that is missing at `v`.
    #[inline(always)]
    pub fn first_missing(&mut self, table: &Table, v: u32) -> Option<u32> {
        let kappa = self.sample.kappa;
        match table.used_bits(v) {
            Some(used) => self.find_by_groups(table.palette, kappa, |color| !used.contains(color)),
            None => self.find_one_by_one(table.palette, kappa, |color| table.is_missing(v, color)),
        }
    }

    /// The first among the first `limit` colors of the sample that `fits`. That must be a cheap
    /// test: it runs on a whole group, for the sake of one branch in place of several.
    #[inline(always)]
    fn find_by_groups(
        &mut self,
        palette: u32,
        limit: usize,
        fits: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        let mut start = 0;
        while start < limit {
            let group = self.group(palette, start);
            let mut fitting_bits = 0_u32;
            for (place, &color) in group.iter().enumerate() {
                fitting_bits |= u32::from(fits(color)) << place;
            }
            if fitting_bits != 0 {
                // The remainder changes nothing, but saves a bounds check.
                let place = fitting_bits.trailing_zeros() as usize % GROUP;
                return (start + place < limit).then_some(group[place]);
            }
            start += GROUP;
        }
        None
    }

    /// The same for a costly test.
    #[inline(always)]
    fn find_one_by_one(
        &mut self,
        palette: u32,
        limit: usize,
        fits: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        for index in 0..limit {
            let place = index % GROUP;
            let color = self.group(palette, index - place)[place];
            if fits(color) {
                return Some(color);
            }
        }
        None
    }

    /// The colors of the sample from number `start` on, drawn now if they are the next.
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

impl ColorSource for Sampler<'_> {
    /// As in the paper, a leaf offers one color only.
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
        match self.favorite(table, pivot, leaf) {
            Some(favorite) => Some(favorite),
            None => self.first_missing(table, leaf),
        }
    }

    #[inline(always)]
    fn missing_at_pivot(&mut self, table: &Table, pivot: u32) -> Option<u32> {
        self.first_missing(table, pivot)
    }
}
