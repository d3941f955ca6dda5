//! Backtracking along a fixed order of edges, which remembers its dead ends.
//!
//! Its *state* has, for each color, the open vertices at which that is used. Colors with the same
//! vertices are alike, and so are states that differ only in the order of their colors.

use foldhash::{HashSet, HashSetExt};

use super::{
    Verdict,
    edge_order::{Edge, VertexBits},
};
use crate::{context::Context, error::Result, support::memory};

/// Dead ends are no longer remembered once they take this much memory.
const MAX_REMEMBERED_BYTES: usize = 32 << 20;
/// What the set and the allocator spend on each.
const OVERHEAD_BYTES: usize = 48;
/// Going through this many colors costs about one step.
const COLORS_PER_STEP: usize = 2;

pub struct Backtracking<'a> {
    edges: &'a [Edge],
    palette: usize,
    /// The colors of the first edges.
    pub colors: Vec<u32>,
    /// The state before each edge up to the next one to color, one after another.
    states: Vec<VertexBits>,
    /// The [keys](Self::make_key) from which no coloring goes on to the end.
    dead_ends: HashSet<Box<[u32]>>,
    key: Vec<u32>,
    pub steps: u64,
}

impl<'a> Backtracking<'a> {
    pub fn new(edges: &'a [Edge], palette: u32) -> Result<Self> {
        let palette = palette as usize;
        Ok(Self {
            edges,
            palette,
            colors: Vec::new(),
            states: memory::zeroed((edges.len() + 1) * palette)?,
            dead_ends: HashSet::new(),
            key: Vec::new(),
            steps: 0,
        })
    }

    /// Whether the edges can be colored, if about `budget` steps can tell.
    pub fn run(&mut self, budget: u64, context: &Context) -> Result<Verdict> {
        let mut from = 0;
        while self.colors.len() < self.edges.len() {
            context.check()?;
            if self.steps >= budget {
                return Ok(Verdict::Undecided);
            }
            self.steps += (1 + self.palette / COLORS_PER_STEP) as u64;
            match self.next_color(from) {
                Some(color) => {
                    self.push(color);
                    if !self.is_dead_end() {
                        // Parallel edges are alike, so their colors may as well ascend.
                        from = if self.is_within_bundle() {
                            color + 1
                        } else {
                            0
                        };
                        continue;
                    }
                }
                None => self.remember_dead_end(),
            }
            let Some(color) = self.colors.pop() else {
                return Ok(Verdict::Impossible);
            };
            from = color as usize + 1;
        }
        Ok(Verdict::Colored)
    }

    fn state(&self) -> &[VertexBits] {
        &self.states[self.colors.len() * self.palette..][..self.palette]
    }

    /// The lowest color from `from` on that the next edge can have, and that is like no lower one.
    fn next_color(&self, from: usize) -> Option<usize> {
        let bits = self.edges[self.colors.len()].bits;
        let state = self.state();
        (from..self.palette)
            .find(|&color| state[color] & bits == 0 && !state[..color].contains(&state[color]))
    }

    fn push(&mut self, color: usize) {
        let edge = &self.edges[self.colors.len()];
        let start = self.colors.len() * self.palette;
        let end = start + self.palette;
        self.states.copy_within(start..end, end);
        let state = &mut self.states[end..][..self.palette];
        state[color] |= edge.bits;
        for bits in state {
            *bits &= !edge.closes;
        }
        self.colors.push(color as u32);
    }

    fn is_within_bundle(&self) -> bool {
        let next = self.edges.get(self.colors.len());
        next.is_some_and(|edge| edge.is_repeat)
    }

    /// States are compared only when a vertex has just been closed, which is when they can
    /// coincide. That is never within a bundle, where the state does not tell which colors may
    /// follow.
    fn is_comparable(&self) -> bool {
        let last = self.edges[..self.colors.len()].last();
        last.is_some_and(|edge| edge.closes != 0)
    }

    fn is_dead_end(&mut self) -> bool {
        if !self.is_comparable() {
            return false;
        }
        self.make_key();
        self.dead_ends.contains(self.key.as_slice())
    }

    fn remember_dead_end(&mut self) {
        let bytes_each = OVERHEAD_BYTES + size_of::<VertexBits>() * self.palette;
        if self.is_comparable() && self.dead_ends.len() * bytes_each < MAX_REMEMBERED_BYTES {
            self.make_key();
            self.dead_ends.insert(self.key.as_slice().into());
        }
    }

    /// The sorted state, and then the number of colored edges.
    fn make_key(&mut self) {
        let start = self.colors.len() * self.palette;
        self.key.clear();
        self.key.extend(&self.states[start..][..self.palette]);
        self.key.sort_unstable();
        self.key.push(self.colors.len() as u32);
    }
}
