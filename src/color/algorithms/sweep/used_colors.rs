//! The sweep's bitsets of the colors used at each vertex, in two layouts.

use std::{hint::select_unpredictable, ops::Range};

use crate::{
    context::Context,
    csr::Adjacency,
    error::Result,
    support::{hints::prefetch, memory},
};

pub trait UsedColors {
    /// A color that is missing at both vertices: the first from `start` on, going round if need be.
    /// It is then used at both.
    fn take(&mut self, u: u32, v: u32, start: u32) -> Option<u32>;

    fn is_missing(&self, v: u32, color: u32) -> bool;

    fn toggle(&mut self, v: u32, color: u32);

    /// Prefetches the record of where the bits of `v` are, if there is one.
    fn prefetch_place(&self, _v: u32) {}

    fn prefetch_bits(&self, v: u32, color: u32);

    /// The size of all bitsets.
    fn bytes(&self) -> usize;
}

/// One word per vertex, as narrow as the palette allows, so that more vertices fit the cache.
pub struct OneWord<Word> {
    words: Vec<Word>,
    /// A bit for each color of the palette.
    palette_mask: Word,
}

// The integer types share no trait with these operations, so a macro stands in for generics.
macro_rules! one_word {
    ($word:ty) => {
        impl OneWord<$word> {
            pub fn new(vertices: usize, palette: u32) -> Result<Self> {
                Ok(Self {
                    words: memory::zeroed(vertices)?,
                    palette_mask: !<$word>::MAX.unbounded_shl(palette),
                })
            }
        }

        impl UsedColors for OneWord<$word> {
            #[inline(always)]
            fn take(&mut self, u: u32, v: u32, start: u32) -> Option<u32> {
                let at_u = self.words[u as usize];
                let at_v = self.words[v as usize];
                let missing = !(at_u | at_v) & self.palette_mask;
                let from_start = missing & (<$word>::MAX << start);
                let choices = select_unpredictable(from_start != 0, from_start, missing);
                let lowest_bit = choices & choices.wrapping_neg();
                if lowest_bit == 0 {
                    return None;
                }
                self.words[u as usize] = at_u | lowest_bit;
                self.words[v as usize] = at_v | lowest_bit;
                Some(lowest_bit.trailing_zeros())
            }

            #[inline(always)]
            fn is_missing(&self, v: u32, color: u32) -> bool {
                (self.words[v as usize] >> color) & 1 == 0
            }

            #[inline(always)]
            fn toggle(&mut self, v: u32, color: u32) {
                self.words[v as usize] ^= 1 << color;
            }

            #[inline(always)]
            fn prefetch_bits(&self, v: u32, _color: u32) {
                prefetch(&self.words, v as usize);
            }

            fn bytes(&self) -> usize {
                size_of_val(self.words.as_slice())
            }
        }
    };
}

one_word!(u8);
one_word!(u32);
one_word!(u64);
one_word!(u128);

/// Bitsets for a wide palette. With hubs, the bitset of a vertex of low degree is *folded*: it has
/// only a power-of-two number of words, and color c uses bit c modulo their width. A color may then
/// seem used when it is not, which merely skips it.
pub struct ManyWords {
    words: Vec<u64>,
    /// Where each vertex's words start; empty if none is folded.
    starts: Vec<usize>,
    /// The number of words in a bitset that is not folded.
    full_len: usize,
    palette: u32,
}

impl ManyWords {
    /// A folded bitset is at most a quarter full, so two of them always miss a color in common.
    const BITS_PER_EDGE: usize = 4;

    pub fn new(graph: Adjacency<'_>, palette: u32, context: &Context) -> Result<Self> {
        let full_len = palette.div_ceil(64) as usize;
        let unfolded_words = graph.vertex_count() * full_len;
        // At worst, folding takes a start and a word for each vertex, and 8 bits for each arc.
        let folded_words = 2 * graph.vertex_count() + graph.edge_count() / 4;
        let mut starts = Vec::new();
        let mut word_count = 0;
        if unfolded_words <= folded_words {
            word_count = unfolded_words;
        } else {
            memory::reserve(&mut starts, graph.vertex_count() + 1)?;
            for v in graph.vertices() {
                context.check_at(v as usize)?;
                starts.push(word_count);
                let bits = graph.degree(v) as usize * Self::BITS_PER_EDGE;
                word_count += bits.div_ceil(64).next_power_of_two().min(full_len);
            }
            starts.push(word_count);
        }
        Ok(Self {
            words: memory::zeroed(word_count)?,
            starts,
            full_len,
            palette,
        })
    }

    /// Whether some vertices have fewer bits than the palette has colors.
    pub fn is_folded(&self) -> bool {
        !self.starts.is_empty()
    }

    /// The words of `v`.
    #[inline(always)]
    fn span(&self, v: u32) -> Range<usize> {
        let v = v as usize;
        if self.is_folded() {
            self.starts[v]..self.starts[v + 1]
        } else {
            let start = v * self.full_len;
            start..start + self.full_len
        }
    }

    /// Where the palette's word number `word` falls in a vertex's span.
    #[inline(always)]
    fn place(&self, span: &Range<usize>, word: usize) -> usize {
        let offset = if span.len() == self.full_len {
            word
        } else {
            word & (span.len() - 1)
        };
        span.start + offset
    }

    /// The place of the word that has the bit for this color at `v`.
    #[inline(always)]
    fn place_of_color(&self, v: u32, color: u32) -> usize {
        self.place(&self.span(v), color as usize / 64)
    }
}

impl UsedColors for ManyWords {
    #[inline(always)]
    fn take(&mut self, u: u32, v: u32, start: u32) -> Option<u32> {
        let span_u = self.span(u);
        let span_v = self.span(v);
        // After this many words both bitsets repeat.
        let period = span_u.len().max(span_v.len());
        let mut word = start as usize / 64;
        if word >= period {
            // Both are folded, so the period is a power of two.
            word &= period - 1;
        }
        let mut allowed = u64::MAX << (start % 64);
        // The first word comes up again at the end, for its colors below `start`.
        for _ in 0..=period {
            let place_u = self.place(&span_u, word);
            let place_v = self.place(&span_v, word);
            let missing = !(self.words[place_u] | self.words[place_v]) & allowed;
            let color = word as u32 * 64 + missing.trailing_zeros();
            if missing != 0 && color < self.palette {
                let lowest_bit = missing & missing.wrapping_neg();
                self.words[place_u] |= lowest_bit;
                self.words[place_v] |= lowest_bit;
                return Some(color);
            }
            word = if word + 1 == period { 0 } else { word + 1 };
            allowed = u64::MAX;
        }
        None
    }

    #[inline(always)]
    fn is_missing(&self, v: u32, color: u32) -> bool {
        let word = self.words[self.place_of_color(v, color)];
        (word >> (color % 64)) & 1 == 0
    }

    #[inline(always)]
    fn toggle(&mut self, v: u32, color: u32) {
        let place = self.place_of_color(v, color);
        self.words[place] ^= 1 << (color % 64);
    }

    #[inline(always)]
    fn prefetch_place(&self, v: u32) {
        if self.is_folded() {
            prefetch(&self.starts, v as usize);
        }
    }

    #[inline(always)]
    fn prefetch_bits(&self, v: u32, color: u32) {
        prefetch(&self.words, self.place_of_color(v, color));
    }

    fn bytes(&self) -> usize {
        size_of_val(self.words.as_slice())
    }
}
