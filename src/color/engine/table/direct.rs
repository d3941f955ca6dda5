//! Shortcuts for the hottest loops, for a table whose rows are all direct.

use super::{Table, UsedBits};
use crate::support::hints::{prefetch, prefetch_early};

impl Table {
    /// Like [`Self::used_bits`].
    #[inline(always)]
    pub fn direct_bits(&self, v: u32) -> UsedBits<'_> {
        UsedBits {
            words: &self.used,
            start: self.direct_slot(v, 0),
        }
    }

    /// Like [`Self::color`].
    #[inline(always)]
    pub fn color_direct(&mut self, u: u32, v: u32, color: u32) {
        debug_assert!(self.is_missing(u, color) && self.is_missing(v, color));
        self.occupy(self.direct_slot(u, color), v);
        self.occupy(self.direct_slot(v, color), u);
    }

    /// Like [`Self::prefetch_slot`], for a slot that is needed much later.
    #[inline(always)]
    pub fn prefetch_direct_slot(&self, v: u32, color: u32) {
        prefetch_early(&self.slots, self.direct_slot(v, color));
    }

    #[inline(always)]
    fn direct_slot(&self, v: u32, color: u32) -> usize {
        debug_assert!(!self.has_short_rows());
        v as usize * self.width + color as usize
    }
}

impl UsedBits<'_> {
    /// Prefetches the bits of the lowest colors.
    #[inline(always)]
    pub fn prefetch(self) {
        prefetch(self.words, self.start / 64);
    }
}
