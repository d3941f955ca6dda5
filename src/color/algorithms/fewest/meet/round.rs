//! The round for one color α: every hole that misses α follows its Kempe chain.
//!
//! A walk changes no color. The walker only records its trail, and marks each vertex that it enters
//! by an α-edge. Normally it ends in one of three ways:
//!
//! - The chain ends. It is flipped, and the hole gets α.
//! - It is about to leave a marked vertex by α. The walker that made the mark slides its hole onto
//!   that α-edge, so this chain ends there after all.
//! - It comes back to its own hole, round an odd cycle. The hole stays.
//!
//! A flip or a slide may change colors on another walker's trail, which is then *stale*. That
//! walker starts again, and so does one whose hole has been slid. The round stops early if the work
//! limit is reached, or if all walkers have the same two colors and so can never cross.
//!
//! Holes are colored two at a time where they cross, so one walker may be left alone. It goes on
//! from hole to hole, and waits for every cache miss. Its *partner* is a new hole, made at a vertex
//! that misses α, which it can cross.
//!
//! Walkers take turns of a few steps (edges, each one unit of work), so that all trails grow at the
//! same rate. Up to [`LANES`] turns are interleaved on one thread, a step of each at a time, so
//! that their cache misses overlap.

use super::{
    Partners,
    freed::Freed,
    gathering::Gathering,
    waiting::Waiting,
    walkers::{State, Walkers},
};
use crate::{
    color::engine::{
        chain::Chains,
        kempe::{flip_and_fill, slide},
        table::Table,
    },
    context::Context,
    error::Result,
    support::{memory, random::mix},
};

/// How many walkers are interleaved.
const LANES: usize = 24;
/// The steps in a walker's first turn. Each later one is twice as long, up to `MAX_TURN_LEN`.
const FIRST_TURN: usize = 8;
const MAX_TURN_LEN: usize = 64;
/// A trail longer than this is also checked for being stale while it grows, and not only at its
/// end.
const SHORT_TRAIL: usize = 2 * MAX_TURN_LEN;
/// A walker on a shorter odd cycle is removed at once: few would cross it, and there may be
/// millions.
const SHORT_CYCLE: usize = 64;
/// After this many stale trails in a row, assume that walkers keep undoing each other's work.
const MAX_STALE_IN_A_ROW: u32 = 8;
/// Handing over to [`last_two_colors`](super::super::last_two_colors) pays once the walkers have
/// taken a step for every 16 vertices.
const VERTICES_PER_STEP_BEFORE_MAPPING: usize = 16;
/// A walker that is alone waits for every cache miss, so that its step costs as much as this many.
const LONE_STEP_COST: usize = LANES / 2;
/// How many walkers ahead the end of a trail is prefetched.
const LOOKAHEAD: usize = 4;
/// Asking this many vertices in a row whether they miss α costs about one step.
const VERTICES_PER_STEP: u32 = 16;
/// The work after which a round stops gathering. The rest is cheaper once there are fewer holes.
const GATHERING_STEPS_PER_VERTEX: u64 = 2;

pub struct Round<'a> {
    alpha: u32,
    table: &'a mut Table,
    /// The work done so far, and the amount at which the round stops early.
    steps: &'a mut u64,
    step_limit: u64,
    waiting: &'a mut Waiting,
    walkers: &'a mut Walkers,
    gathering: &'a Gathering,
    /// The holes that are made for the gathering may never cross, so that has a limit of its own.
    gathering_limit: u64,
    /// The indexes of the walkers that are still walking.
    running: Vec<usize>,
    freed: Freed,
    /// How many trails have turned out stale at their end since a hole was last colored.
    stale_in_a_row: u32,
    context: &'a Context,
}

/// A walker in the middle of its turn.
#[derive(Clone, Copy)]
struct Lane {
    walker: usize,
    /// The length of the trail at which the turn is over.
    goal: usize,
}

impl<'a> Round<'a> {
    pub fn new(
        chains: &'a mut Chains<'_>,
        waiting: &'a mut Waiting,
        walkers: &'a mut Walkers,
        gathering: &'a Gathering,
        alpha: u32,
        step_limit: u64,
    ) -> Result<Self> {
        let vertices = gathering.vertices(alpha).iter().copied();
        let candidates = waiting.ends().chain(vertices);
        let freed = Freed::find(candidates, &chains.table, alpha, chains.context)?;
        Ok(Self {
            alpha,
            table: &mut chains.table,
            steps: &mut chains.steps,
            step_limit,
            waiting,
            walkers,
            gathering,
            gathering_limit: 0,
            running: Vec::new(),
            freed,
            stale_in_a_row: 0,
            context: chains.context,
        })
    }

    /// Runs the round in a graph of this many `vertices`; then all holes that remain are waiting
    /// again. If it stopped early because all walkers follow long αβ-chains, which cannot cross, it
    /// returns that β.
    pub fn run(mut self, vertices: usize, partners: Partners) -> Result<Option<u32>> {
        self.gathering_limit = *self.steps + GATHERING_STEPS_PER_VERTEX * vertices as u64;
        let mut may_add_partner = partners == Partners::Allowed;
        let mut turn = FIRST_TURN;
        let mut shared_beta = None;
        while self.has_steps_left() && shared_beta.is_none() {
            if self.running.is_empty() && self.freed.is_empty() {
                break;
            }
            self.take_turns(turn)?;
            let walkers = &*self.walkers;
            self.running
                .retain(|&index| walkers.state(index) == State::Walking);
            if let [lone] = self.running[..]
                && may_add_partner
                && turn == MAX_TURN_LEN
            {
                self.add_partner(lone, vertices)?;
                may_add_partner = false;
            }
            turn = MAX_TURN_LEN.min(2 * turn);
            if self.has_walked_far(vertices) {
                shared_beta = self.shared_beta();
            }
        }
        for index in 0..self.walkers.len() {
            self.context.check_at(index)?;
            self.dismiss(index)?;
        }
        self.walkers.clear();
        Ok(shared_beta)
    }

    fn has_steps_left(&self) -> bool {
        *self.steps < self.step_limit
    }

    /// Whether the walkers have cost so much that `last_two_colors` would be quicker. One full turn
    /// in every lane is always allowed.
    fn has_walked_far(&self, vertices: usize) -> bool {
        let mut total = 0;
        let mut longest = 0;
        for &index in &self.running {
            let length = self.walkers[index].trail.length();
            total += length;
            longest = longest.max(length);
        }
        let cost = total.max(LONE_STEP_COST * longest);
        cost > LANES * MAX_TURN_LEN + vertices / VERTICES_PER_STEP_BEFORE_MAPPING
    }

    /// The second color, if all running walkers have the same. Their Kempe chains can then never
    /// cross.
    fn shared_beta(&self) -> Option<u32> {
        let beta_of = |index: usize| self.walkers[index].trail.colors()[1];
        let beta = beta_of(*self.running.first()?);
        let is_shared = self.running.iter().all(|&index| beta_of(index) == beta);
        is_shared.then_some(beta)
    }

    /// Uncolors an edge at some vertex that misses α. Its color is one whose round is still to come,
    /// and is not the β of the `lone` walker, or the two could not cross.
    fn add_partner(&mut self, lone: usize, vertices: usize) -> Result<()> {
        let walker = &self.walkers[lone];
        let [alpha, beta] = walker.trail.colors();
        let Some(color) = (alpha + 1..self.table.palette).find(|&color| color != beta) else {
            return Ok(());
        };
        for u in 0..vertices as u32 {
            self.context.check_at(u as usize)?;
            *self.steps += u64::from(u.is_multiple_of(VERTICES_PER_STEP));
            if self.table.is_missing(u, alpha)
                && u != walker.hole.0
                && let Some(v) = self.table.neighbor(u, color)
            {
                self.table.uncolor(u, v, color);
                self.waiting.add((u, v))?;
                return self.freed.push(u);
            }
        }
        Ok(())
    }

    /// Gives a turn to each running walker, and to the holes at freed vertices, which join them.
    fn take_turns(&mut self, turn: usize) -> Result<()> {
        let mut lanes = Vec::with_capacity(LANES);
        let mut turns_given = 0;
        while self.has_steps_left() {
            self.context.check()?;
            while lanes.len() < LANES {
                if turns_given == self.running.len() && !self.start_a_walker()? {
                    break;
                }
                let walker = self.running[turns_given];
                turns_given += 1;
                if let Some(&soon) = self.running.get(turns_given + LOOKAHEAD) {
                    self.walkers[soon].trail.prefetch_end();
                }
                self.restart_if_stale(walker, turn)?;
                if self.walkers.state(walker) == State::Walking {
                    self.walkers.prefetch(self.table, walker);
                    let goal = self.walkers[walker].trail.length() + turn;
                    lanes.push(Lane { walker, goal });
                }
            }
            if lanes.is_empty() {
                break;
            }
            self.step_lanes(&mut lanes)?;
        }
        Ok(())
    }

    /// Takes one step in each lane, and frees the lanes whose turn is over.
    #[inline(always)]
    fn step_lanes(&mut self, lanes: &mut Vec<Lane>) -> Result<()> {
        *self.steps += lanes.len() as u64;
        let mut kept = 0;
        for place in 0..lanes.len() {
            let lane = lanes[place];
            // The step in another lane may have ended this walker.
            if self.walkers.state(lane.walker) != State::Walking {
                continue;
            }
            let goes_on = self.step(lane.walker)?;
            if goes_on && self.walkers[lane.walker].trail.length() < lane.goal {
                lanes[kept] = lane;
                kept += 1;
            }
        }
        lanes.truncate(kept);
        Ok(())
    }

    /// Starts one hole walking from a freed vertex. False if there is none.
    fn start_a_walker(&mut self) -> Result<bool> {
        let alpha = self.alpha;
        while let Some(u) = self.freed.pop(self.waiting, self.table) {
            self.context.check()?;
            if !self.table.is_missing(u, alpha) {
                continue;
            }
            let Some(v) = self.waiting.take_at(u).or_else(|| self.gather_at(u)) else {
                continue;
            };
            // Prefer a β whose round is still to come. If v misses only α, the chain is empty.
            let later = self.table.missing(v, alpha + 1);
            let beta = later.or_else(|| self.table.missing(v, 0)).unwrap_or(alpha);
            let index = self.walkers.start((u, v), [alpha, beta])?;
            memory::push(&mut self.running, index)?;
            return Ok(true);
        }
        Ok(false)
    }

    /// Makes a hole at a vertex that has none, if that is wanted, and returns its other end.
    fn gather_at(&mut self, u: u32) -> Option<u32> {
        // With no other hole to cross, it could only pass α on from vertex to vertex.
        let is_alone = self.running.is_empty() && self.freed.is_empty();
        let is_full = self.walkers.len() + self.waiting.len() >= self.gathering.max_holes;
        if is_alone || is_full || *self.steps >= self.gathering_limit {
            return None;
        }
        let seed = self.walkers.len() as u64;
        self.gathering.make_hole(self.table, u, self.alpha, seed)
    }

    /// A walker with a stale trail may circle for ever, so check the trail each time its length
    /// doubles, which costs little.
    fn restart_if_stale(&mut self, index: usize, turn: usize) -> Result<()> {
        if self.walkers.state(index) != State::Walking {
            return Ok(());
        }
        let walker = &self.walkers[index];
        let length = walker.trail.length();
        let is_check_due = length > SHORT_TRAIL && (length + turn).ilog2() > length.ilog2();
        if is_check_due && walker.is_stale(self.table) {
            self.restart(index)?;
        }
        Ok(())
    }

    /// Takes a walker one edge further. False if its Kempe chain has ended.
    #[inline(always)]
    fn step(&mut self, index: usize) -> Result<bool> {
        let walker = &self.walkers[index];
        let at = walker.trail.end();
        let came_by_alpha = walker.trail.is_odd();
        let is_back_at_start = at == walker.hole.0;
        if came_by_alpha {
            self.walkers.mark(at, index);
        } else if !is_back_at_start
            && let Some(other) = self.walkers.marker_of(at)
            && other != index
            && !self.ignores_crossing(index, at)
        {
            // That takes away the α-edge by which this walker would go on.
            self.slide_to(other, at)?;
        }
        let goes_on = self.walkers[index].trail.step(self.table, self.context)?;
        if goes_on {
            self.walkers.prefetch(self.table, index);
        } else {
            self.finish(index)?;
        }
        Ok(goes_on)
    }

    /// A slide can make the trail of the other walker stale, and two walkers could do that to each
    /// other for ever. Once that seems to happen, they ignore half of the crossings, then three
    /// quarters, and so on.
    #[inline(always)]
    fn ignores_crossing(&self, index: usize, at: u32) -> bool {
        let halvings = self.stale_in_a_row / MAX_STALE_IN_A_ROW;
        mix(index as u64 + u64::from(at)).trailing_zeros() < halvings
    }

    /// Slides a walker's hole until α is missing at `vertex`, if its trail comes there by α. It may
    /// not, since a mark stays when its trail is cut short.
    #[inline(never)]
    fn slide_to(&mut self, index: usize, vertex: u32) -> Result<()> {
        let walker = &mut self.walkers[index];
        // Edge number i, counted from 1, leads to vertex number i of the trail.
        let Some(edge) = walker.trail.vertices().iter().position(|&v| v == vertex) else {
            return Ok(());
        };
        let has_alpha = edge % 2 == 1;
        if !has_alpha {
            return Ok(());
        }
        walker.trail.truncate(edge);
        if !walker.is_stale(self.table) {
            walker.hole = slide(
                self.table,
                &mut walker.trail,
                walker.hole,
                edge,
                self.context,
            )?;
        }
        self.restart(index)
    }

    /// Deals with a walker whose Kempe chain has ended.
    #[inline(never)]
    fn finish(&mut self, index: usize) -> Result<()> {
        let walker = &self.walkers[index];
        if walker.is_stale(self.table) {
            self.stale_in_a_row += 1;
            return self.restart(index);
        }
        let end = walker.trail.end();
        let is_odd_cycle = end == walker.hole.0;
        if is_odd_cycle {
            if walker.trail.length() < SHORT_CYCLE {
                return self.dismiss(index);
            }
            self.walkers.set_stuck(index);
            return Ok(());
        }
        flip_and_fill(self.table, &walker.trail, walker.hole, self.context)?;
        let has_freed_alpha_at_end = walker.trail.is_odd();
        if has_freed_alpha_at_end {
            self.freed.push(end)?;
        }
        self.stale_in_a_row = 0;
        self.walkers.set_gone(index)
    }

    /// Sends a hole back to wait, and to walk again if it still misses α.
    fn restart(&mut self, index: usize) -> Result<()> {
        let (u, v) = self.walkers[index].hole;
        self.freed.push(v)?;
        self.freed.push(u)?;
        self.dismiss(index)
    }

    /// Sends a hole back to wait, unless its walker is gone already.
    fn dismiss(&mut self, index: usize) -> Result<()> {
        if self.walkers.state(index) == State::Gone {
            return Ok(());
        }
        self.waiting.add(self.walkers[index].hole)?;
        self.walkers.set_gone(index)
    }
}
