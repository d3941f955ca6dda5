//! The colors that a file gives to a graph's edges. They may be any numbers.

use super::clashes::ABSENT;
use crate::{
    context::Context,
    csr::{Paged, Section, Spool},
    error::Result,
    stored::row_store::{Rows, SMALL_COLORS},
    support::{memory, sort},
};

/// A color's *rank* is the number of lower colors that are used.
pub struct Palette {
    /// A bit for each small color.
    small: Vec<u64>,
    /// The rank of the first color in each word of `small`.
    word_ranks: Vec<u32>,
    /// The rank of each large color, in the order of their codes.
    large_ranks: Vec<u32>,
    pub len: u32,
    /// The highest color plus one, if all are small.
    pub span: Option<u32>,
    /// Whether some color differs from its rank.
    pub has_gaps: bool,
}

impl Palette {
    /// `codes` has one of the codes of `rows` for each edge, or [`ABSENT`].
    pub fn of(codes: Paged<'_, u32>, rows: &Rows, context: &Context) -> Result<Self> {
        let mut small: Vec<u64> = Vec::new();
        let mut is_large_used = memory::zeroed::<bool>(rows.large_colors.len())?;
        codes.for_each_piece(context, |_, piece| {
            for &code in piece {
                let word = code as usize / 64;
                let bit = 1 << (code % 64);
                match small.get_mut(word) {
                    // Looking first avoids a chain of writes to one word.
                    Some(bits) if *bits & bit != 0 => {}
                    Some(bits) => *bits |= bit,
                    None if code == ABSENT => {}
                    None if code >= SMALL_COLORS => {
                        is_large_used[(code - SMALL_COLORS) as usize] = true
                    }
                    None => {
                        memory::resize(&mut small, word + 1, 0)?;
                        small[word] = bit;
                    }
                }
            }
            Ok(())
        })?;

        let mut len = 0;
        let mut word_ranks = memory::with_capacity(small.len())?;
        for word in &small {
            word_ranks.push(len);
            len += word.count_ones();
        }
        let unused_on_top = small.last().map_or(0, |word| word.leading_zeros());
        let small_span = 64 * small.len() as u32 - unused_on_top;
        let small_have_gaps = len < small_span;

        let mut large = memory::with_capacity(is_large_used.len())?;
        large.extend((0..is_large_used.len()).filter(|&index| is_large_used[index]));
        sort::by_key(&mut large, |&index| rows.large_colors[index], context)?;
        let mut large_ranks = memory::zeroed(is_large_used.len())?;
        for &index in &large {
            large_ranks[index] = len;
            len += 1;
        }
        Ok(Self {
            small,
            word_ranks,
            large_ranks,
            len,
            span: large.is_empty().then_some(small_span),
            has_gaps: small_have_gaps || !large.is_empty(),
        })
    }

    /// Each edge's color as its rank, or [`ABSENT`].
    pub fn ranks(
        &self,
        codes: Paged<'_, u32>,
        mut ranks: Spool<u32>,
        context: &Context,
    ) -> Result<Section<u32>> {
        let mut buffer = Vec::new();
        codes.for_each_piece(context, |_, piece| {
            buffer.clear();
            buffer.extend(piece.iter().map(|&code| self.rank(code)));
            ranks.append(&buffer)
        })?;
        ranks.finish()
    }

    #[inline]
    fn rank(&self, code: u32) -> u32 {
        if code == ABSENT {
            return ABSENT;
        }
        if code >= SMALL_COLORS {
            return self.large_ranks[(code - SMALL_COLORS) as usize];
        }
        let word = code as usize / 64;
        let lower_bits = !(u64::MAX << (code % 64));
        self.word_ranks[word] + (self.small[word] & lower_bits).count_ones()
    }
}
