//! The holes that are walking their Kempe chains, and the marks that they leave.
//!
//! A *walker* is a hole with its *trail*: the part of its Kempe chain that it has followed so far.
//! Walking changes no color, so a trail goes *stale* when another hole's flip or slide runs over
//! it.

use std::ops::{Index, IndexMut};

use crate::{
    color::engine::{Hole, path::Path, table::Table},
    error::Result,
    support::{hints::prefetch, memory},
};

pub struct Walker {
    /// α is missing at the first end, and the trail starts at the second.
    pub hole: Hole,
    pub trail: Path,
}

impl Walker {
    pub fn is_stale(&self, table: &Table) -> bool {
        let [alpha, _] = self.trail.colors();
        !table.is_missing(self.hole.0, alpha) || !self.trail.is_intact(table)
    }
}

#[derive(PartialEq, Clone, Copy)]
pub enum State {
    Walking,
    /// Its Kempe chain is an odd cycle. Others can still cross it.
    Stuck,
    /// Its hole is colored, or waiting again.
    Gone,
}

/// The walkers of one round, by their indexes. The memory is kept from one round to the next.
pub struct Walkers {
    list: Vec<Walker>,
    /// Kept apart from `list`, so that looking up the owner of a mark stays in the cache.
    states: Vec<State>,
    /// For each vertex, the mark of the last walker that entered it by α. That one could take α off
    /// the vertex by sliding there.
    marks: Vec<u32>,
    /// A walker's mark is this plus its index. It grows from round to round, so marks need no
    /// clearing.
    first_mark: u32,
    /// The trails of finished walkers, kept to reuse their allocations.
    spare_trails: Vec<Path>,
}

impl Walkers {
    pub fn new(vertices: usize) -> Result<Self> {
        Ok(Self {
            list: Vec::new(),
            states: Vec::new(),
            marks: memory::zeroed(vertices)?,
            first_mark: 1,
            spare_trails: Vec::new(),
        })
    }

    /// How many have started in this round.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Starts a hole on its Kempe chain of these colors, and returns its index.
    pub fn start(&mut self, hole: Hole, colors: [u32; 2]) -> Result<usize> {
        let mut trail = self.spare_trails.pop().unwrap_or_default();
        trail.start(hole.1, colors);
        memory::push(&mut self.list, Walker { hole, trail })?;
        memory::push(&mut self.states, State::Walking)?;
        Ok(self.list.len() - 1)
    }

    #[inline(always)]
    pub fn state(&self, index: usize) -> State {
        self.states[index]
    }

    pub fn set_stuck(&mut self, index: usize) {
        self.states[index] = State::Stuck;
    }

    pub fn set_gone(&mut self, index: usize) -> Result<()> {
        self.states[index] = State::Gone;
        let trail = std::mem::take(&mut self.list[index].trail);
        memory::push(&mut self.spare_trails, trail)
    }

    /// Prepares for the next round, once all walkers are gone.
    pub fn clear(&mut self) {
        debug_assert!(self.states.iter().all(|&state| state == State::Gone));
        self.first_mark = self.first_mark.wrapping_add(self.list.len() as u32);
        self.list.clear();
        self.states.clear();
    }

    #[inline(always)]
    pub fn mark(&mut self, v: u32, index: usize) {
        self.marks[v as usize] = self.first_mark.wrapping_add(index as u32);
    }

    /// The walker whose mark is on `v`, unless it is gone.
    #[inline(always)]
    pub fn marker_of(&self, v: u32) -> Option<usize> {
        // A mark from an earlier round wraps round to an index past the end.
        let index = self.marks[v as usize].wrapping_sub(self.first_mark) as usize;
        let state = *self.states.get(index)?;
        (state != State::Gone).then_some(index)
    }

    /// Prefetches what a walker's next step will read.
    #[inline(always)]
    pub fn prefetch(&self, table: &Table, index: usize) {
        let trail = &self.list[index].trail;
        table.prefetch_slot(trail.end(), trail.next_color());
        prefetch(&self.marks, trail.end() as usize);
    }
}

impl Index<usize> for Walkers {
    type Output = Walker;

    #[inline(always)]
    fn index(&self, index: usize) -> &Walker {
        &self.list[index]
    }
}

impl IndexMut<usize> for Walkers {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Walker {
        &mut self.list[index]
    }
}
