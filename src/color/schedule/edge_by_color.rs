//! Which edge has a color at a vertex: a small hash table for each vertex, whatever the palette.

use std::ops::Range;

use crate::{error::Result, support::memory};

/// Spreads a run of colors evenly over a row. It is 2^32 over the golden ratio.
const SCATTER: u32 = 0x9e37_79b9;

#[derive(Clone, Copy, PartialEq)]
struct Slot {
    color: u32,
    edge: u32,
}

const VACANT: Slot = Slot {
    color: u32::MAX,
    edge: u32::MAX,
};

pub struct Rows {
    starts: Vec<usize>,
    slots: Vec<Slot>,
}

impl Rows {
    /// Rows for this many edges at each vertex. They are never more than half full.
    pub fn new(degrees: &[u32]) -> Result<Self> {
        let mut starts = memory::with_capacity(degrees.len() + 1)?;
        let mut total = 0;
        for &degree in degrees {
            starts.push(total);
            total += 2 * degree as usize;
        }
        starts.push(total);
        let slots = memory::filled(VACANT, total)?;
        Ok(Self { starts, slots })
    }

    /// The vertex must have room for an edge.
    #[inline]
    pub fn get(&self, vertex: u32, color: u32) -> Option<u32> {
        let row = &self.slots[self.range(vertex)];
        let slot = row[place_of(row, color)];
        (slot != VACANT).then_some(slot.edge)
    }

    #[inline]
    pub fn insert(&mut self, vertex: u32, color: u32, edge: u32) {
        let range = self.range(vertex);
        let row = &mut self.slots[range];
        row[place_of(row, color)] = Slot { color, edge };
    }

    pub fn remove(&mut self, vertex: u32, color: u32) {
        let range = self.range(vertex);
        let row = &mut self.slots[range];
        let mut place = place_of(row, color);
        row[place] = VACANT;
        // The entries behind it may have passed over its slot, so each is placed anew.
        loop {
            place = after(place, row.len());
            let slot = std::mem::replace(&mut row[place], VACANT);
            if slot == VACANT {
                return;
            }
            row[place_of(row, slot.color)] = slot;
        }
    }

    pub fn slot_count(&self, vertex: u32) -> usize {
        self.range(vertex).len()
    }

    pub fn edge_in_slot(&self, vertex: u32, place: usize) -> Option<u32> {
        let slot = self.slots[self.range(vertex)][place];
        (slot != VACANT).then_some(slot.edge)
    }

    #[inline]
    fn range(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize]..self.starts[vertex as usize + 1]
    }
}

/// Where a color is in a row, or else the vacant slot where it belongs.
#[inline]
fn place_of(row: &[Slot], color: u32) -> usize {
    let hash = u64::from(color.wrapping_mul(SCATTER));
    let mut place = ((hash * row.len() as u64) >> u32::BITS) as usize;
    while row[place].color != color && row[place] != VACANT {
        place = after(place, row.len());
    }
    place
}

#[inline]
fn after(place: usize, len: usize) -> usize {
    if place + 1 == len { 0 } else { place + 1 }
}
