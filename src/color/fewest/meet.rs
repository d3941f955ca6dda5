//! Closes holes two at a time, by sliding them to where their lines cross.
//!
//! In a regular graph a hole's line (see [`kempe`](super::kempe)) ends only at another hole, so as
//! holes get rare, flipping whole lines costs about m ln m steps in all. But two lines that share the
//! color α *cross* much sooner, as birthdays do. Sliding one hole to the crossing takes α off a vertex
//! there, which ends the other's line and lets it be colored.
//!
//! So, one α at a time, all holes that miss it walk their lines together and leave marks. Their
//! cache misses overlap, too. Marks may be stale: every move walks its line again before it acts.

use std::collections::BTreeMap;

use super::{
    super::{Hole, chain::Chains},
    kempe,
};
use crate::{
    context::{Context, Stage},
    error::Result,
    support::{hints::prefetch, memory},
};

/// Lines that never cross must not be walked for ever.
const STEPS_PER_EDGE: u64 = 32;
const LOOKAHEAD: usize = 12;

#[derive(Default)]
pub struct Meeting {
    /// For each vertex, the number of the last walker that could take α off it by sliding there.
    marks: Vec<u32>,
    /// Walkers are numbered across all colors, so marks never need clearing.
    first_number: u32,
    walkers: Vec<Walker>,
    /// The holes that wait, by the next color they miss.
    waiting: BTreeMap<u32, Vec<Hole>>,
    left: Vec<Hole>,
}

struct Walker {
    /// α is missing at the first end, and the walk starts at the second.
    hole: Hole,
    beta: u32,
    at: u32,
    steps: u32,
    /// Where it was when its steps were last a power of two, to notice going in circles.
    checkpoint: u32,
    is_open: bool,
}

impl Walker {
    fn new(hole: Hole, beta: u32) -> Self {
        Self { hole, beta, at: hole.1, steps: 0, checkpoint: hole.0, is_open: true }
    }
}

impl Meeting {
    /// Returns the holes that are left.
    pub fn run(
        &mut self,
        chains: &mut Chains,
        holes: Vec<Hole>,
        edges: u64,
        vertices: usize,
        context: &Context,
    ) -> Result<Vec<Hole>> {
        if holes.len() < 2 {
            return Ok(holes);
        }
        if self.marks.is_empty() {
            (self.marks, self.first_number) = (memory::zeroed(vertices)?, 1);
        }
        let (total, deadline) = (chains.table.palette as usize, chains.steps + STEPS_PER_EDGE * edges);
        holes.into_iter().for_each(|hole| self.file(chains, hole, 0));
        while let Some((alpha, holes)) = self.waiting.pop_first() {
            context.advance(Stage::Repair, edges as usize / total * alpha as usize, edges as usize);
            self.walk_together(chains, holes, alpha, deadline);
        }
        Ok(std::mem::take(&mut self.left))
    }

    /// Colors a hole if its ends miss a common color; else files it under the first that either misses, from `from` on.
    fn file(&mut self, chains: &mut Chains, (u, v): Hole, from: u32) {
        let table = &mut chains.table;
        if let Some(color) = table.common_missing(u, v) {
            table.color(u, v, color);
        } else if let Some(color) = [u, v].into_iter().filter_map(|end| table.missing(end, from)).min() {
            self.waiting.entry(color).or_default().push((u, v));
        } else {
            self.left.push((u, v));
        }
    }

    fn walk_together(&mut self, chains: &mut Chains, holes: Vec<Hole>, alpha: u32, deadline: u64) {
        let table = &chains.table;
        let mut walking = Vec::with_capacity(holes.len());
        for (u, v) in holes {
            let hole = if table.is_missing(u, alpha) { (u, v) } else { (v, u) };
            let beta = table.missing(hole.1, 0).unwrap_or(alpha);
            walking.push(self.walkers.len());
            self.walkers.push(Walker::new(hole, beta));
        }
        while !walking.is_empty() && chains.steps < deadline {
            chains.steps += walking.len() as u64;
            let mut kept = 0;
            for index in 0..walking.len() {
                if let Some(&later) = walking.get(index + LOOKAHEAD) {
                    self.prefetch(chains, later, alpha);
                }
                let walker = walking[index];
                if self.walkers[walker].is_open && self.step(chains, walker, alpha) {
                    if kept < LOOKAHEAD {
                        self.prefetch(chains, walker, alpha);
                    }
                    walking[kept] = walker;
                    kept += 1;
                }
            }
            walking.truncate(kept);
        }
        self.first_number = self.first_number.wrapping_add(self.walkers.len() as u32);
        for walker in std::mem::take(&mut self.walkers).into_iter().filter(|walker| walker.is_open) {
            self.file(chains, walker.hole, alpha + 1);
        }
    }

    #[inline(always)]
    fn prefetch(&self, chains: &Chains, walker: usize, alpha: u32) {
        let Walker { at, beta, steps, .. } = self.walkers[walker];
        chains.table.prefetch_slot(at, if steps % 2 == 0 { alpha } else { beta });
        prefetch(&self.marks, at as usize);
    }

    /// Takes one step. False if the walker is done, or has come round to its own hole.
    #[inline(always)]
    fn step(&mut self, chains: &mut Chains, index: usize, alpha: u32) -> bool {
        let Walker { hole, beta, at, steps, checkpoint, .. } = self.walkers[index];
        if steps % 2 == 1 {
            self.marks[at as usize] = self.first_number.wrapping_add(index as u32);
        } else if steps > 0 && at == hole.0 {
            return false;
        } else {
            let other = self.marks[at as usize].wrapping_sub(self.first_number) as usize;
            if other != index && self.walkers.get(other).is_some_and(|other| other.is_open) {
                self.slide_to(chains, other, at, alpha);
            }
        }
        match chains.table.neighbor(at, if steps % 2 == 0 { alpha } else { beta }) {
            Some(next)
                if (next != checkpoint || next == hole.0) && (steps > 0 || chains.table.is_missing(hole.0, alpha)) =>
            {
                let walker = &mut self.walkers[index];
                (walker.at, walker.steps) = (next, steps + 1);
                if walker.steps.is_power_of_two() {
                    walker.checkpoint = next;
                }
                true
            }
            _ => self.finish(chains, index, alpha),
        }
    }

    /// Walks a walker's line anew, a little farther than it has come. `None` if its hole no longer
    /// misses its colors, and otherwise whether the line ends there.
    fn retrace(&self, chains: &mut Chains, index: usize, alpha: u32) -> Option<bool> {
        let Walker { hole: (u, v), beta, steps, .. } = self.walkers[index];
        (chains.table.is_missing(u, alpha) && chains.table.is_missing(v, beta)).then(|| {
            let ends = chains.path.walk(&chains.table, v, [alpha, beta], steps as usize + 2);
            chains.steps += chains.path.length() as u64;
            ends
        })
    }

    /// Slides a walker's hole until α is missing at `vertex`, if that is still on its line.
    #[inline(never)]
    fn slide_to(&mut self, chains: &mut Chains, index: usize, vertex: u32, alpha: u32) {
        if self.retrace(chains, index, alpha).is_some()
            && let Some(edge) = chains.path.vertices().iter().position(|&v| v == vertex).filter(|edge| edge % 2 == 1)
        {
            let walker = &mut self.walkers[index];
            let (behind, ahead) = kempe::slide(chains, walker.hole, alpha, edge);
            // If the one who asked does not take α from the new end after all, this walks back the way it came.
            *walker = Walker::new((ahead, behind), walker.beta);
        }
    }

    /// Colors the hole of a walker whose line seems to end. True if it goes on after all.
    #[inline(never)]
    fn finish(&mut self, chains: &mut Chains, index: usize, alpha: u32) -> bool {
        let outcome = self.retrace(chains, index, alpha);
        let walker = &mut self.walkers[index];
        let (u, v) = walker.hole;
        match outcome {
            Some(true) if chains.path.end() != u => {
                chains.path.flip(&mut chains.table);
                chains.table.color(u, v, alpha);
                walker.is_open = false;
                false
            }
            Some(false) => {
                *walker = Walker::new((u, v), walker.beta);
                true
            }
            _ => false,
        }
    }
}
