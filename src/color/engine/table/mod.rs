//! The partial coloring φ: for each vertex and color, the neighbor reached by that color.
//!
//! All rows lie in one flat array of *slots*. A *direct* row has a slot for every color, as in the
//! paper. With hubs that would take n × Δ slots, so there a vertex of low degree gets a
//! [`short_row`] instead, and memory is O(n + m) on every graph. Beside the slots lies one bit for
//! each, set where a direct row's color is used, so that finding a missing color reads 64 slots at
//! a time.

mod direct;
mod double;
mod fill;
mod invariants;
mod part;
mod prefetch;
mod read;
mod shared;
mod size;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use shared::SharedSlots;
pub use size::Room;

use super::short_row::{self, Pair};
use crate::{
    context::Context,
    csr::Graph,
    error::Result,
    support::{memory, parallel},
};

/// One thread takes this many slots at a time: a few huge pages.
const SLOTS_PER_TASK: usize = 1 << 20;

pub struct Table {
    /// Neighbors are stored plus one, so that untouched memory is an empty table.
    slots: Vec<u32>,
    /// One bit for each slot.
    used: Vec<u64>,
    /// Where each row starts; empty if all rows are direct.
    starts: Vec<usize>,
    /// The length of a direct row.
    width: usize,
    /// The colors in play are `0..palette`. It may grow up to the width.
    pub palette: u32,
}

/// The bits of one direct row.
#[derive(Clone, Copy)]
pub struct UsedBits<'a> {
    words: &'a [u64],
    /// The number of the bit for color 0.
    start: usize,
}

impl UsedBits<'_> {
    #[inline(always)]
    pub fn contains(self, color: u32) -> bool {
        let bit = self.start + color as usize;
        (self.words[bit / 64] >> (bit % 64)) & 1 == 1
    }

    /// The bits of 64 colors from this one on. Those past the row's end mean nothing.
    #[inline(always)]
    pub fn word_from(self, color: u32) -> u64 {
        let bit = self.start + color as usize;
        let high = u128::from(self.words[bit / 64 + 1]);
        let low = u128::from(self.words[bit / 64]);
        (((high << 64) | low) >> (bit % 64)) as u64
    }
}

impl Table {
    /// An empty table with room for `width` colors.
    pub fn new(graph: &Graph, width: u32, room: Room, context: &Context) -> Result<Self> {
        let adjacency = graph.adjacency();
        let mut starts = Vec::new();
        let mut slot_count = 0;
        if size::all_direct(&graph.info, width, room) {
            slot_count = adjacency.vertex_count() * width as usize;
        } else {
            memory::reserve(&mut starts, adjacency.vertex_count() + 1)?;
            for v in adjacency.vertices() {
                context.check_at(v as usize)?;
                starts.push(slot_count);
                slot_count += short_row::slots(adjacency.degree(v)).min(width as usize);
            }
            starts.push(slot_count);
        }
        Self::of_rows(starts, slot_count, width)
    }

    /// Gets the pages of a table that is still empty from the system, on all threads.
    pub fn touch(&mut self, context: &Context) -> Result<()> {
        let threads = context.threads_for(self.slots.len());
        parallel::try_map(threads, self.slots.chunks_mut(SLOTS_PER_TASK), |slots| {
            memory::touch(slots);
            context.check()
        })?;
        Ok(())
    }

    pub fn has_short_rows(&self) -> bool {
        !self.starts.is_empty()
    }

    /// The vertex joined to `v` by an edge of this color.
    #[inline(always)]
    pub fn neighbor(&self, v: u32, color: u32) -> Option<u32> {
        let row = self.row(v);
        let stored = if self.is_direct(&row) {
            self.slots[row.start + color as usize]
        } else {
            short_row::get(self.pairs(row), color)
        };
        stored.checked_sub(1)
    }

    #[inline(always)]
    pub fn is_missing(&self, v: u32, color: u32) -> bool {
        match self.used_bits(v) {
            Some(used) => !used.contains(color),
            None => self.neighbor(v, color).is_none(),
        }
    }

    /// The lowest color from `from` on that is missing at `v`.
    #[inline(always)]
    pub fn missing(&self, v: u32, from: u32) -> Option<u32> {
        self.missing_among(v, from..self.palette)
    }

    /// The lowest of these `colors` that is missing at `v`.
    #[inline(always)]
    pub fn missing_among(&self, v: u32, mut colors: Range<u32>) -> Option<u32> {
        match self.used_bits(v) {
            Some(used) => first_clear(colors, |color| used.word_from(color)),
            None => colors.find(|&color| self.is_missing(v, color)),
        }
    }

    /// The lowest color that is missing at both `u` and `v`.
    #[inline(always)]
    pub fn common_missing(&self, u: u32, v: u32) -> Option<u32> {
        self.common_missing_from(u, v, 0)
    }

    /// The lowest color from `from` on that is missing at both `u` and `v`.
    #[inline(always)]
    pub fn common_missing_from(&self, u: u32, v: u32, mut from: u32) -> Option<u32> {
        // A direct row lists its missing colors quickly, so it proposes and the other is asked.
        let (proposer, asked) = match (self.used_bits(u), self.used_bits(v)) {
            (Some(one), Some(other)) => {
                let word_from = |color| one.word_from(color) | other.word_from(color);
                return first_clear(from..self.palette, word_from);
            }
            (Some(_), None) => (u, v),
            (None, _) => (v, u),
        };
        loop {
            let color = self.missing(proposer, from)?;
            if self.is_missing(asked, color) {
                return Some(color);
            }
            from = color + 1;
        }
    }

    /// The colors used at `v`, if it has a direct row.
    #[inline(always)]
    pub fn used_bits(&self, v: u32) -> Option<UsedBits<'_>> {
        let row = self.row(v);
        self.is_direct(&row).then_some(UsedBits {
            words: &self.used,
            start: row.start,
        })
    }

    /// Gives the edge `uv` a color that is missing at both ends.
    #[inline(always)]
    pub fn color(&mut self, u: u32, v: u32, color: u32) {
        debug_assert!(color < self.palette);
        debug_assert!(self.is_missing(u, color) && self.is_missing(v, color));
        self.insert(u, color, v);
        self.insert(v, color, u);
    }

    #[inline(always)]
    pub fn uncolor(&mut self, u: u32, v: u32, color: u32) {
        debug_assert_eq!(self.neighbor(u, color), Some(v));
        self.remove(u, color);
        self.remove(v, color);
    }

    pub fn uncolor_all_at(&mut self, vertices: &[u32], context: &Context) -> Result<()> {
        let mut edges = Vec::new();
        for &u in vertices {
            context.check()?;
            edges.clear();
            memory::reserve(&mut edges, self.row(u).len())?;
            self.visit_edges(u, |color, v| edges.push((color, v)));
            for &(color, v) in &edges {
                self.uncolor(u, v, color);
            }
        }
        Ok(())
    }

    /// Exchanges two colors in the row of `v` alone: one step of flipping a path.
    #[inline(always)]
    pub fn exchange(&mut self, v: u32, [a, b]: [u32; 2]) {
        let by_a = self.neighbor(v, a);
        let by_b = self.neighbor(v, b);
        let row = self.row(v);
        if by_a.is_some() && by_b.is_some() && self.is_direct(&row) {
            // Both colors stay used, so the bits are right as they are.
            self.slots
                .swap(row.start + a as usize, row.start + b as usize);
            return;
        }
        if by_a.is_some() {
            self.remove(v, a);
        }
        if by_b.is_some() {
            self.remove(v, b);
        }
        if let Some(neighbor) = by_a {
            self.insert(v, b, neighbor);
        }
        if let Some(neighbor) = by_b {
            self.insert(v, a, neighbor);
        }
    }

    /// Calls `visit(color, neighbor)` for each colored edge at `v`.
    #[inline]
    pub fn visit_edges(&self, v: u32, mut visit: impl FnMut(u32, u32)) {
        let row = self.row(v);
        if self.is_direct(&row) {
            for (color, &stored) in self.slots[row].iter().enumerate() {
                if stored != 0 {
                    visit(color as u32, stored - 1);
                }
            }
        } else {
            for &[color, stored] in self.pairs(row) {
                if stored != 0 {
                    visit(color, stored - 1);
                }
            }
        }
    }

    /// The slots of `v`.
    #[inline(always)]
    fn row(&self, v: u32) -> Range<usize> {
        let v = v as usize;
        if self.starts.is_empty() {
            let start = v * self.width;
            start..start + self.width
        } else {
            self.starts[v]..self.starts[v + 1]
        }
    }

    #[inline(always)]
    fn is_direct(&self, row: &Range<usize>) -> bool {
        row.len() == self.width
    }

    #[inline(always)]
    fn pairs(&self, row: Range<usize>) -> &[Pair] {
        self.slots[row].as_chunks().0
    }

    #[inline(always)]
    fn pairs_mut(&mut self, row: Range<usize>) -> &mut [Pair] {
        self.slots[row].as_chunks_mut().0
    }

    #[inline(always)]
    fn insert(&mut self, v: u32, color: u32, neighbor: u32) {
        let row = self.row(v);
        if self.is_direct(&row) {
            self.occupy(row.start + color as usize, neighbor);
        } else {
            short_row::insert(self.pairs_mut(row), color, neighbor + 1);
        }
    }

    /// Fills a slot of a direct row.
    #[inline(always)]
    fn occupy(&mut self, slot: usize, neighbor: u32) {
        self.slots[slot] = neighbor + 1;
        self.used[slot / 64] |= 1 << (slot % 64);
    }

    #[inline(always)]
    fn remove(&mut self, v: u32, color: u32) {
        let row = self.row(v);
        if self.is_direct(&row) {
            let slot = row.start + color as usize;
            self.slots[slot] = 0;
            self.used[slot / 64] &= !(1 << (slot % 64));
        } else {
            short_row::remove(self.pairs_mut(row), color);
        }
    }
}

/// The lowest of these `colors` whose bit is clear. `word_from` gives the bits of 64 colors at a
/// time.
#[inline(always)]
fn first_clear(colors: Range<u32>, word_from: impl Fn(u32) -> u64) -> Option<u32> {
    let mut color = colors.start;
    while color < colors.end {
        let word = word_from(color);
        if word != u64::MAX {
            color += word.trailing_ones();
            break;
        }
        color += 64;
    }
    (color < colors.end).then_some(color)
}
