//! The sweep's bitsets of the colors used at each vertex, in two layouts.

use std::{hint::select_unpredictable, ops::Range};

use crate::{
    csr::Adjacency,
    error::Result,
    support::{hints::prefetch, memory},
};

pub trait UsedColors {
    /// A color that is free at both vertices: the first from `start` on, going round if need be.
    /// It is then used at both.
    fn take(&mut self, u: u32, v: u32, start: u32) -> Option<u32>;
    fn is_free(&self, v: u32, color: u32) -> bool;
    fn toggle(&mut self, v: u32, color: u32);
    /// Called well before `v` is needed, and [`Self::prefetch`] shortly before.
    fn prefetch_early(&self, _v: u32) {}
    fn prefetch(&self, v: u32, color: u32);
    fn bytes(&self) -> usize;
}

/// One word per vertex, as narrow as the palette allows, so that more vertices fit the cache.
pub struct OneWord<Word> {
    words: Vec<Word>,
    palette_mask: Word,
}

macro_rules! one_word {
    ($($word:ty),*) => {$(
        impl OneWord<$word> {
            pub fn new(vertices: usize, palette: u32) -> Result<Self> {
                Ok(Self { words: memory::zeroed(vertices)?, palette_mask: !<$word>::MAX.unbounded_shl(palette) })
            }
        }

        impl UsedColors for OneWord<$word> {
            #[inline(always)]
            fn take(&mut self, u: u32, v: u32, start: u32) -> Option<u32> {
                let (one, other) = (self.words[u as usize], self.words[v as usize]);
                let free = !(one | other) & self.palette_mask;
                let later = free & <$word>::MAX << start;
                let choices = select_unpredictable(later != 0, later, free);
                let bit = Some(choices & choices.wrapping_neg()).filter(|&bit| bit != 0)?;
                (self.words[u as usize], self.words[v as usize]) = (one | bit, other | bit);
                Some(bit.trailing_zeros())
            }

            #[inline(always)]
            fn is_free(&self, v: u32, color: u32) -> bool {
                self.words[v as usize] >> color & 1 == 0
            }

            #[inline(always)]
            fn toggle(&mut self, v: u32, color: u32) {
                self.words[v as usize] ^= 1 << color;
            }

            #[inline(always)]
            fn prefetch(&self, v: u32, _color: u32) {
                prefetch(&self.words, v as usize);
            }

            fn bytes(&self) -> usize {
                size_of_val(self.words.as_slice())
            }
        }
    )*};
}

one_word!(u8, u32, u64, u128);

/// Bitsets for a wide palette. With hubs, a vertex of low degree gets only a power-of-two number of
/// words, and color c uses bit c modulo their width. A false "used" merely skips a color.
pub struct Folded {
    words: Vec<u64>,
    /// Where each vertex's words start; empty if none is folded.
    starts: Vec<usize>,
    /// The words of a vertex that is not folded.
    full: usize,
    palette: u32,
}

impl Folded {
    /// A folded vertex uses at most a quarter of its bits, so two of them always have a free color in common.
    const BITS_PER_EDGE: usize = 4;

    pub fn new(graph: Adjacency<'_>, palette: u32) -> Result<Self> {
        let full = palette.div_ceil(64) as usize;
        let (mut len, mut starts) = (graph.vertex_count() * full, Vec::new());
        if len > 2 * graph.vertex_count() + graph.edge_count() / 4 {
            starts = memory::with_capacity(graph.vertex_count() + 1)?;
            len = 0;
            for v in graph.vertices() {
                starts.push(len);
                len += (graph.degree(v) as usize * Self::BITS_PER_EDGE)
                    .div_ceil(64)
                    .next_power_of_two()
                    .min(full);
            }
            starts.push(len);
        }
        Ok(Self {
            words: memory::zeroed(len)?,
            starts,
            full,
            palette,
        })
    }

    /// Whether some vertices have fewer bits than the palette has colors.
    pub fn is_folded(&self) -> bool {
        !self.starts.is_empty()
    }

    #[inline(always)]
    fn span(&self, v: u32) -> Range<usize> {
        let v = v as usize;
        if self.starts.is_empty() {
            v * self.full..v * self.full + self.full
        } else {
            self.starts[v]..self.starts[v + 1]
        }
    }

    /// Where the palette's word number `word` falls in a vertex's span.
    #[inline(always)]
    fn place(&self, span: &Range<usize>, word: usize) -> usize {
        span.start
            + if span.len() == self.full {
                word
            } else {
                word & (span.len() - 1)
            }
    }
}

impl UsedColors for Folded {
    #[inline(always)]
    fn take(&mut self, u: u32, v: u32, start: u32) -> Option<u32> {
        let (one, other) = (self.span(u), self.span(v));
        let period = one.len().max(other.len());
        let mut word = start as usize / 64;
        if word >= period {
            word &= period - 1;
        }
        let mut allowed = u64::MAX << (start % 64);
        for _ in 0..=period {
            let places = [self.place(&one, word), self.place(&other, word)];
            let free = !(self.words[places[0]] | self.words[places[1]]) & allowed;
            let color = word as u32 * 64 + free.trailing_zeros();
            if free != 0 && color < self.palette {
                places
                    .into_iter()
                    .for_each(|place| self.words[place] |= free & free.wrapping_neg());
                return Some(color);
            }
            (word, allowed) = (if word + 1 == period { 0 } else { word + 1 }, u64::MAX);
        }
        None
    }

    #[inline(always)]
    fn is_free(&self, v: u32, color: u32) -> bool {
        self.words[self.place(&self.span(v), color as usize / 64)] >> (color % 64) & 1 == 0
    }

    #[inline(always)]
    fn toggle(&mut self, v: u32, color: u32) {
        let place = self.place(&self.span(v), color as usize / 64);
        self.words[place] ^= 1 << (color % 64);
    }

    #[inline(always)]
    fn prefetch_early(&self, v: u32) {
        prefetch(
            &self.starts,
            if self.starts.is_empty() {
                0
            } else {
                v as usize
            },
        );
    }

    #[inline(always)]
    fn prefetch(&self, v: u32, color: u32) {
        prefetch(&self.words, self.place(&self.span(v), color as usize / 64));
    }

    fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice())
    }
}
