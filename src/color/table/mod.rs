//! The partial coloring φ: for each vertex and color, the neighbor reached by that color.
//!
//! All rows lie in one flat `Vec<u32>`. A *direct* row has a slot for every color, as in the paper.
//! With hubs that would take n × Δ slots, so there a vertex of low degree gets a short [`row`]
//! instead, and memory is O(n + m) on every graph. Beside the slots lies one bit for each, set
//! where a direct row's color is used, so that finding a missing color reads 64 slots at a time.

mod row;
mod transfer;

use std::ops::Range;

use crate::{
    csr::{Graph, GraphInfo},
    error::Result,
    support::{hints::prefetch, memory},
};
use row::Pair;

pub struct Table {
    /// Neighbors are stored plus one, so that untouched memory is an empty table.
    slots: Vec<u32>,
    used: Vec<u64>,
    /// Where each row starts; empty if all rows are direct.
    starts: Vec<usize>,
    /// The length of a direct row.
    width: usize,
    /// The colors in play are `0..palette`. It may grow up to the width.
    pub palette: u32,
}

/// How much memory to spend for the speed of having only direct rows.
#[derive(Clone, Copy)]
pub enum Room {
    Tight,
    Ample,
}

/// The bits of one direct row.
#[derive(Clone, Copy)]
pub struct UsedBits<'a> {
    words: &'a [u64],
    start: usize,
}

impl UsedBits<'_> {
    #[inline(always)]
    pub fn contains(self, color: u32) -> bool {
        let bit = self.start + color as usize;
        self.words[bit / 64] >> (bit % 64) & 1 == 1
    }

    /// The bits of 64 colors from this one on. Those past the row's end mean nothing.
    #[inline(always)]
    pub fn word_from(self, color: u32) -> u64 {
        let bit = self.start + color as usize;
        ((u128::from(self.words[bit / 64 + 1]) << 64 | u128::from(self.words[bit / 64]))
            >> (bit % 64)) as u64
    }
}

impl Table {
    /// An empty table with room for `width` colors.
    pub fn new(graph: &Graph, width: u32, room: Room) -> Result<Self> {
        let (adjacency, mut starts) = (graph.adjacency(), Vec::new());
        let mut len = adjacency.vertex_count() * width as usize;
        if !Self::all_direct(&graph.info, width, room) {
            starts = memory::with_capacity(adjacency.vertex_count() + 1)?;
            len = 0;
            for v in adjacency.vertices() {
                starts.push(len);
                len += (2 * row::places(adjacency.degree(v))).min(width as usize);
            }
            starts.push(len);
        }
        Ok(Self {
            slots: memory::zeroed(len)?,
            used: memory::zeroed(len / 64 + 2)?,
            starts,
            width: width as usize,
            palette: width,
        })
    }

    /// Gets the pages of a table that is still empty from the system.
    pub fn touch(&mut self) {
        memory::touch(&mut self.slots);
    }

    /// An upper bound on a table's size.
    pub fn bytes(graph: &GraphInfo, width: u32, room: Room) -> u64 {
        if Self::all_direct(graph, width, room) {
            graph.vertices * u64::from(width) * 33 / 8
        } else {
            Self::mixed_bytes(graph)
        }
    }

    fn mixed_bytes(graph: &GraphInfo) -> u64 {
        16 * graph.vertices + 22 * graph.edges
    }

    fn all_direct(graph: &GraphInfo, width: u32, room: Room) -> bool {
        let extra = match room {
            Room::Tight => 0,
            Room::Ample => 12 * graph.edges,
        };
        graph.vertices * u64::from(width) <= (Self::mixed_bytes(graph) + extra) / 4
    }

    /// The vertex joined to `v` by an edge of this color.
    #[inline(always)]
    pub fn neighbor(&self, v: u32, color: u32) -> Option<u32> {
        let row = self.row(v);
        let stored = if row.len() == self.width {
            self.slots[row.start + color as usize]
        } else {
            let pairs = self.pairs(row);
            pairs[row::find(pairs, color)][1]
        };
        stored.checked_sub(1)
    }

    #[inline(always)]
    pub fn is_missing(&self, v: u32, color: u32) -> bool {
        self.used_bits(v).map_or_else(
            || self.neighbor(v, color).is_none(),
            |used| !used.contains(color),
        )
    }

    /// The lowest color from `from` on that is missing at `v`.
    #[inline(always)]
    pub fn missing(&self, v: u32, from: u32) -> Option<u32> {
        match self.used_bits(v) {
            Some(used) => self.first_clear(from, |color| used.word_from(color)),
            None => (from..self.palette).find(|&color| self.is_missing(v, color)),
        }
    }

    /// The lowest color that is missing at both `u` and `v`.
    #[inline(always)]
    pub fn common_missing(&self, u: u32, v: u32) -> Option<u32> {
        let (longer, shorter) = match (self.used_bits(u), self.used_bits(v)) {
            (Some(one), Some(other)) => {
                return self.first_clear(0, |color| one.word_from(color) | other.word_from(color));
            }
            (Some(_), None) => (u, v),
            (None, _) => (v, u),
        };
        let mut candidates = std::iter::successors(self.missing(longer, 0), |color| {
            self.missing(longer, color + 1)
        });
        candidates.find(|&color| self.is_missing(shorter, color))
    }

    /// The colors used at `v`, if it has a direct row.
    #[inline(always)]
    pub fn used_bits(&self, v: u32) -> Option<UsedBits<'_>> {
        let row = self.row(v);
        (row.len() == self.width).then_some(UsedBits {
            words: &self.used,
            start: row.start,
        })
    }

    /// Gives the edge `uv` a color that is missing at both ends.
    #[inline(always)]
    pub fn color(&mut self, u: u32, v: u32, color: u32) {
        debug_assert!(
            color < self.palette && self.is_missing(u, color) && self.is_missing(v, color)
        );
        self.insert(u, color, v);
        self.insert(v, color, u);
    }

    #[inline(always)]
    pub fn uncolor(&mut self, u: u32, v: u32, color: u32) {
        debug_assert_eq!(self.neighbor(u, color), Some(v));
        self.remove(u, color);
        self.remove(v, color);
    }

    pub fn uncolor_all_at(&mut self, vertices: &[u32]) {
        let mut edges = Vec::new();
        for &u in vertices {
            self.for_each_edge(u, |color, v| edges.push((color, v)));
            edges
                .drain(..)
                .for_each(|(color, v)| self.uncolor(u, v, color));
        }
    }

    /// Exchanges two colors in the row of `v` alone: one step of flipping a path.
    #[inline(always)]
    pub fn exchange(&mut self, v: u32, [a, b]: [u32; 2]) {
        match (self.neighbor(v, a), self.neighbor(v, b)) {
            (Some(_), Some(_)) if self.row(v).len() == self.width => {
                let start = self.row(v).start;
                self.slots.swap(start + a as usize, start + b as usize);
            }
            (by_a, by_b) => {
                by_a.inspect(|_| self.remove(v, a));
                by_b.inspect(|_| self.remove(v, b));
                by_a.inspect(|&neighbor| self.insert(v, b, neighbor));
                by_b.inspect(|&neighbor| self.insert(v, a, neighbor));
            }
        }
    }

    /// Calls `visit(color, neighbor)` for each colored edge at `v`.
    #[inline]
    pub fn for_each_edge(&self, v: u32, mut visit: impl FnMut(u32, u32)) {
        let row = self.row(v);
        if row.len() == self.width {
            (0..)
                .zip(&self.slots[row])
                .filter(|&(_, &stored)| stored != 0)
                .for_each(|(color, stored)| visit(color, stored - 1));
        } else {
            self.pairs(row)
                .iter()
                .filter(|pair| pair[1] != 0)
                .for_each(|&[color, stored]| visit(color, stored - 1));
        }
    }

    pub fn has_short_rows(&self) -> bool {
        !self.starts.is_empty()
    }

    /// Prefetches the first thing that a look at `v` needs: where its row is, or else its bits.
    #[inline(always)]
    pub fn prefetch_vertex(&self, v: u32) {
        if self.has_short_rows() {
            return prefetch(&self.starts, v as usize);
        }
        let word = v as usize * self.width / 64;
        prefetch(&self.used, word);
        if self.width > 64 {
            (1..=self.width.div_ceil(512).min(4))
                .for_each(|line| prefetch(&self.used, word + 8 * line));
        }
    }

    #[inline(always)]
    pub fn prefetch_slot(&self, v: u32, color: u32) {
        let row = self.row(v);
        let place = if row.len() == self.width {
            color as usize
        } else {
            2 * row::home(self.pairs(row.clone()), color)
        };
        prefetch(&self.slots, row.start + place);
    }

    /// Prefetches the row of `v`, if that takes few cache lines.
    #[inline(always)]
    pub fn prefetch_row(&self, v: u32) {
        let row = self.row(v);
        if row.len() <= 80 {
            row.clone()
                .step_by(16)
                .for_each(|slot| prefetch(&self.slots, slot));
            prefetch(&self.slots, row.end - 1);
        }
    }

    #[inline(always)]
    fn row(&self, v: u32) -> Range<usize> {
        let v = v as usize;
        if self.starts.is_empty() {
            v * self.width..v * self.width + self.width
        } else {
            self.starts[v]..self.starts[v + 1]
        }
    }

    #[inline(always)]
    fn pairs(&self, row: Range<usize>) -> &[Pair] {
        self.slots[row].as_chunks().0
    }

    #[inline(always)]
    fn insert(&mut self, v: u32, color: u32, neighbor: u32) {
        let row = self.row(v);
        if row.len() == self.width {
            let slot = row.start + color as usize;
            self.slots[slot] = neighbor + 1;
            self.used[slot / 64] |= 1 << (slot % 64);
        } else {
            let pairs = self.slots[row].as_chunks_mut().0;
            pairs[row::find(pairs, color)] = [color, neighbor + 1];
        }
    }

    #[inline(always)]
    fn remove(&mut self, v: u32, color: u32) {
        let row = self.row(v);
        if row.len() == self.width {
            let slot = row.start + color as usize;
            self.slots[slot] = 0;
            self.used[slot / 64] &= !(1 << (slot % 64));
        } else {
            let pairs = self.slots[row].as_chunks_mut().0;
            row::remove(pairs, row::find(pairs, color));
        }
    }

    /// The lowest color of the palette, from `from` on, whose bit is clear in `used_from(color)`.
    #[inline(always)]
    fn first_clear(&self, from: u32, used_from: impl Fn(u32) -> u64) -> Option<u32> {
        let mut color = from;
        while color < self.palette {
            let run = used_from(color).trailing_ones();
            color += run;
            if run < 64 {
                break;
            }
        }
        (color < self.palette).then_some(color)
    }
}
