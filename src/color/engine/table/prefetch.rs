//! Bringing parts of the table into the cache before they are needed.

use std::ops::Range;

use super::{Table, short_row};
use crate::support::hints::prefetch;

/// What one cache line of 64 bytes holds.
const SLOTS_PER_CACHE_LINE: usize = 16;
const WORDS_PER_CACHE_LINE: usize = 8;
const BITS_PER_CACHE_LINE: usize = 512;
/// Prefetch at most this much of a row, or of its bits.
const MAX_CACHE_LINES: usize = 5;

impl Table {
    /// Prefetches the first thing that a look at `v` needs: where its row is, or else its bits.
    #[inline(always)]
    pub fn prefetch_vertex(&self, v: u32) {
        if self.has_short_rows() {
            prefetch(&self.starts, v as usize);
            return;
        }
        let first_word = v as usize * self.width / 64;
        prefetch(&self.used, first_word);
        if self.width > 64 {
            let cache_lines = 1 + self.width.div_ceil(BITS_PER_CACHE_LINE);
            for index in 1..cache_lines.min(MAX_CACHE_LINES) {
                prefetch(&self.used, first_word + index * WORDS_PER_CACHE_LINE);
            }
        }
    }

    #[inline(always)]
    pub fn prefetch_slot(&self, v: u32, color: u32) {
        let row = self.row(v);
        let offset = if self.is_direct(&row) {
            color as usize
        } else {
            short_row::SLOTS_PER_PAIR * short_row::home(self.pairs(row.clone()), color)
        };
        prefetch(&self.slots, row.start + offset);
    }

    /// Prefetches the row of `v`, if that takes few cache lines.
    #[inline(always)]
    pub fn prefetch_row(&self, v: u32) {
        cache_lines(&self.slots, self.row(v));
    }
}

/// Prefetches a `row` of the `slots`, unless it is long.
#[inline(always)]
pub(super) fn cache_lines<Slot>(slots: &[Slot], row: Range<usize>) {
    if row.len() <= MAX_CACHE_LINES * SLOTS_PER_CACHE_LINE {
        for slot in row.clone().step_by(SLOTS_PER_CACHE_LINE) {
            prefetch(slots, slot);
        }
        prefetch(slots, row.end - 1);
    }
}
