//! One try on each of some holes. A hole slides if both its ends miss one of the pass's colors.
//!
//! Up to [`LANES`] holes are interleaved, a step of each at a time, so that their cache misses
//! overlap.

use crate::{
    color::engine::{Hole, table::SharedSlots},
    context::Context,
    error::Result,
};

/// How many holes are interleaved.
const LANES: usize = 24;
/// How many holes ahead the rows of their ends are prefetched.
const LOOKAHEAD: usize = 8;
/// The meeting is quicker once it takes more steps than this to color a hole,
const MAX_STEPS_PER_HOLE: usize = 256;
/// in the mean over a few hundred holes.
const MAX_CREDIT: usize = 256 * MAX_STEPS_PER_HOLE;

/// The work of a series of passes, and whether to go on.
#[derive(Clone, Copy)]
pub struct Effort {
    pub steps: u64,
    /// The steps that may still be taken. Each colored hole adds to it.
    credit: usize,
}

impl Effort {
    pub fn new() -> Self {
        Self {
            steps: 0,
            credit: MAX_CREDIT,
        }
    }

    pub fn pays_off(&self) -> bool {
        self.credit > 0
    }

    fn count_steps(&mut self, steps: usize) {
        self.steps += steps as u64;
        self.credit = self.credit.saturating_sub(steps);
    }

    fn count_colored_hole(&mut self) {
        self.credit = MAX_CREDIT.min(self.credit + MAX_STEPS_PER_HOLE);
    }
}

/// A hole on its way.
struct Lane {
    hole: Hole,
    /// Missing at the hole's first end, and at its second.
    colors: [u32; 2],
    steps: u32,
    /// A vertex that it has passed. As in Brent's method, this moves up each time the steps double,
    /// so a hole on a cycle comes back to it.
    landmark: u32,
}

pub struct Pass<'a> {
    slots: SharedSlots<'a>,
    colors: &'a [u32],
    /// The first `kept` remain holes, and those from `tried` on are still to come.
    holes: &'a mut [Hole],
    kept: usize,
    tried: usize,
    effort: Effort,
}

impl<'a> Pass<'a> {
    /// Moves the `holes` that remain to the front, and returns their number.
    pub fn run(
        slots: SharedSlots<'a>,
        colors: &'a [u32],
        holes: &'a mut [Hole],
        effort: &mut Effort,
        context: &Context,
    ) -> Result<usize> {
        let mut pass = Self {
            slots,
            colors,
            holes,
            kept: 0,
            tried: 0,
            // A copy, since the original shares its cache line with another thread's.
            effort: *effort,
        };
        pass.slide_all(context)?;
        *effort = pass.effort;
        pass.holes.copy_within(pass.tried.., pass.kept);
        Ok(pass.kept + pass.holes.len() - pass.tried)
    }

    fn slide_all(&mut self, context: &Context) -> Result<()> {
        let mut lanes = Vec::with_capacity(LANES);
        while self.effort.pays_off() {
            context.check()?;
            while lanes.len() < LANES
                && let Some(lane) = self.start_a_hole()
            {
                lanes.push(lane);
            }
            if lanes.is_empty() {
                break;
            }
            self.effort.count_steps(lanes.len());
            lanes.retain_mut(|lane| self.step(lane));
        }
        for lane in lanes {
            self.keep(lane.hole);
        }
        Ok(())
    }

    /// The next hole that can slide.
    fn start_a_hole(&mut self) -> Option<Lane> {
        while let Some(&(u, v)) = self.holes.get(self.tried) {
            if let Some(&(later_u, later_v)) = self.holes.get(self.tried + LOOKAHEAD) {
                self.slots.prefetch_row(later_u);
                self.slots.prefetch_row(later_v);
            }
            self.tried += 1;
            self.effort.count_steps(1);
            if let Some(alpha) = self.missing(u)
                && let Some(beta) = self.missing(v)
            {
                let lane = Lane {
                    hole: (u, v),
                    colors: [alpha, beta],
                    steps: 0,
                    landmark: u,
                };
                self.prefetch(&lane);
                return Some(lane);
            }
            self.keep((u, v));
        }
        None
    }

    fn missing(&self, v: u32) -> Option<u32> {
        let mut colors = self.colors.iter().copied();
        colors.find(|&color| self.slots.is_missing(v, color))
    }

    /// Slides a hole by one edge. False if it is colored, or goes no further.
    #[inline(always)]
    fn step(&mut self, lane: &mut Lane) -> bool {
        let (u, v) = lane.hole;
        let [alpha, beta] = lane.colors;
        let is_taken_by_another_hole = !self.slots.is_missing(u, alpha);
        if is_taken_by_another_hole {
            self.keep(lane.hole);
            return false;
        }
        let Some(w) = self.slots.neighbor(v, alpha) else {
            self.slots.color(u, v, alpha);
            self.effort.count_colored_hole();
            return false;
        };
        self.slots.uncolor(v, w, alpha);
        self.slots.color(u, v, alpha);
        lane.hole = (v, w);
        lane.colors = [beta, alpha];

        let is_on_odd_cycle = w == lane.landmark;
        if is_on_odd_cycle {
            self.keep(lane.hole);
            return false;
        }
        lane.steps = lane.steps.wrapping_add(1);
        if lane.steps.is_power_of_two() {
            lane.landmark = w;
        }
        self.prefetch(lane);
        true
    }

    /// Prefetches the vertex that the next step comes to.
    #[inline(always)]
    fn prefetch(&self, lane: &Lane) {
        let [alpha, beta] = lane.colors;
        if let Some(w) = self.slots.neighbor(lane.hole.1, alpha) {
            self.slots.prefetch_slot(w, alpha);
            self.slots.prefetch_slot(w, beta);
        }
    }

    fn keep(&mut self, hole: Hole) {
        self.holes[self.kept] = hole;
        self.kept += 1;
    }
}
