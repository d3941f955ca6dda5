//! Which edge has a color at a vertex: a [`short_row`] for each vertex, whatever the palette.

use std::ops::Range;

use crate::{
    color::engine::short_row::{self, Pair},
    error::Result,
    support::memory,
};

pub struct EdgeByColor {
    starts: Vec<usize>,
    pairs: Vec<Pair>,
}

impl EdgeByColor {
    /// With room for this many edges at each vertex. A row is never more than half full.
    pub fn new(degrees: &[u32]) -> Result<Self> {
        let mut starts = memory::with_capacity(degrees.len() + 1)?;
        let mut total = 0;
        for &degree in degrees {
            starts.push(total);
            total += 2 * degree as usize;
        }
        starts.push(total);
        let pairs = memory::zeroed(total)?;
        Ok(Self { starts, pairs })
    }

    /// The vertex must have room for an edge.
    #[inline]
    pub fn get(&self, vertex: u32, color: u32) -> Option<u32> {
        short_row::get(&self.pairs[self.range(vertex)], color).checked_sub(1)
    }

    #[inline]
    pub fn insert(&mut self, vertex: u32, color: u32, edge: u32) {
        let range = self.range(vertex);
        short_row::insert(&mut self.pairs[range], color, edge + 1);
    }

    pub fn remove(&mut self, vertex: u32, color: u32) {
        let range = self.range(vertex);
        short_row::remove(&mut self.pairs[range], color);
    }

    pub fn slot_count(&self, vertex: u32) -> usize {
        self.range(vertex).len()
    }

    pub fn edge_in_slot(&self, vertex: u32, place: usize) -> Option<u32> {
        short_row::stored_at(&self.pairs[self.range(vertex)], place).checked_sub(1)
    }

    #[inline]
    fn range(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize]..self.starts[vertex as usize + 1]
    }
}
