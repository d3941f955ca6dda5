//! The slots of a table, lent to threads that each keep to colors of their own.
//!
//! No two threads then touch the same slot, so their timing changes nothing. They would share the
//! words of the bits, which therefore wait until the threads are done.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::Table;
use crate::{context::Context, error::Result, support::hints::prefetch};

#[derive(Clone, Copy)]
pub struct SharedSlots<'a> {
    slots: &'a [AtomicU32],
    width: usize,
}

impl Table {
    /// Lends the slots to `work`. All rows must be direct.
    pub fn share(
        &mut self,
        context: &Context,
        work: impl FnOnce(SharedSlots<'_>) -> Result<()>,
    ) -> Result<()> {
        debug_assert!(!self.has_short_rows());
        // Both conversions keep the allocation, and copy nothing.
        let slots = std::mem::take(&mut self.slots);
        let slots: Vec<_> = slots.into_iter().map(AtomicU32::new).collect();
        let outcome = work(SharedSlots {
            slots: &slots,
            width: self.width,
        });
        self.slots = slots.into_iter().map(AtomicU32::into_inner).collect();
        outcome?;
        self.set_bits_from_slots(context)
    }
}

impl SharedSlots<'_> {
    /// Like [`Table::neighbor`].
    #[inline(always)]
    pub fn neighbor(self, v: u32, color: u32) -> Option<u32> {
        let stored = self.slots[self.index(v, color)].load(Relaxed);
        stored.checked_sub(1)
    }

    #[inline(always)]
    pub fn is_missing(self, v: u32, color: u32) -> bool {
        self.neighbor(v, color).is_none()
    }

    /// Like [`Table::color`].
    #[inline(always)]
    pub fn color(self, u: u32, v: u32, color: u32) {
        debug_assert!(self.is_missing(u, color) && self.is_missing(v, color));
        self.slots[self.index(u, color)].store(v + 1, Relaxed);
        self.slots[self.index(v, color)].store(u + 1, Relaxed);
    }

    /// Like [`Table::uncolor`].
    #[inline(always)]
    pub fn uncolor(self, u: u32, v: u32, color: u32) {
        debug_assert_eq!(self.neighbor(u, color), Some(v));
        self.slots[self.index(u, color)].store(0, Relaxed);
        self.slots[self.index(v, color)].store(0, Relaxed);
    }

    #[inline(always)]
    pub fn prefetch_slot(self, v: u32, color: u32) {
        prefetch(self.slots, self.index(v, color));
    }

    #[inline(always)]
    pub fn prefetch_row(self, v: u32) {
        super::prefetch::cache_lines(self.slots, self.index(v, 0)..self.index(v + 1, 0));
    }

    #[inline(always)]
    fn index(self, v: u32, color: u32) -> usize {
        v as usize * self.width + color as usize
    }
}
