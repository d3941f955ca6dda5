//! Tables for a part of a graph, of which only the degrees are known.

use super::{Table, short_row};
use crate::{context::Context, error::Result, support::memory};

impl Table {
    /// An empty table with a direct row for each vertex.
    pub fn direct(vertices: usize, width: u32) -> Result<Self> {
        Self::of_rows(Vec::new(), vertices * width as usize, width)
    }

    /// An empty table with short rows, unless that takes more than `room` bytes.
    /// `degrees` has one item more than there are vertices.
    pub fn for_degrees(
        degrees: Vec<usize>,
        width: u32,
        room: u64,
        context: &Context,
    ) -> Result<Option<Self>> {
        let mut starts = degrees;
        let mut slot_count = 0;
        for (v, entry) in starts.iter_mut().enumerate() {
            context.check_at(v)?;
            let slots = short_row::slots(*entry as u32).min(width as usize);
            *entry = slot_count;
            slot_count += slots;
        }
        let bytes = size_of_val(starts.as_slice()) as u64 + Self::bytes_of_slots(slot_count as u64);
        if bytes > room {
            return Ok(None);
        }
        Self::of_rows(starts, slot_count, width).map(Some)
    }

    /// The size of this many slots, with their bits.
    pub fn bytes_of_slots(slots: u64) -> u64 {
        slots * size_of::<u32>() as u64 + slots / 8
    }

    pub(super) fn of_rows(starts: Vec<usize>, slot_count: usize, width: u32) -> Result<Self> {
        // `word_from` always reads two words.
        let word_count = slot_count / 64 + 2;
        Ok(Self {
            slots: memory::zeroed(slot_count)?,
            used: memory::zeroed(word_count)?,
            starts,
            width: width as usize,
            palette: width,
        })
    }
}
