//! A second start for a component that the search could not finish.
//!
//! In a long, thin graph with scattered ids, the sweep colors distant segments in ways that do not
//! fit together, and a random walk takes the square of their distance to bring two holes together.
//! This colors outwards from one place instead, and *steers* each hole towards the uncolored part,
//! where it is easy to fill. Those that remain gather at the far end.

use super::random_walk::{either_way, flip_from_an_end, steps_per_move, third_color};
use crate::{
    color::engine::{
        Hole,
        chain::Chains,
        components::Members,
        kempe::{flip_and_fill, random_chain_colors, slide},
    },
    context::Context,
    csr::Adjacency,
    error::Result,
    support::{memory, random::Random},
};

/// Paths towards the uncolored part end soon, so most moves follow none that is longer than this.
const SHORT_PATH: usize = 32;
/// A hole is left behind once it has taken 1/16 of the steps that were left.
const PARTS: u64 = 16;
/// A slide that is not steered goes at most this far.
const RANDOM_SLIDE: usize = 8;

/// Whether a component is far longer than wide. Its width is how far apart neighbors lie in its
/// order.
pub fn is_thin(graph: Adjacency<'_>, members: Members<'_>, context: &Context) -> Result<bool> {
    let widest = members.vertices.len().isqrt();
    for (place, &u) in members.vertices.iter().enumerate() {
        context.check()?;
        let is_far = |&v: &u32| members.place_of(v) > place + widest;
        if graph.neighbors(u).iter().any(is_far) {
            return Ok(false);
        }
    }
    Ok(true)
}

pub struct Restart<'a, 'b> {
    pub chains: &'b mut Chains<'a>,
    pub members: Members<'b>,
    pub random: &'b mut Random,
    /// The count of the chains' steps at which the steering stops.
    pub step_limit: u64,
}

impl Restart<'_, '_> {
    /// Colors the component afresh, and returns its new holes.
    pub fn run(mut self, graph: Adjacency<'_>) -> Result<Vec<Hole>> {
        let context = self.chains.context;
        let members = self.members;
        self.chains
            .table
            .uncolor_all_at(members.vertices, context)?;
        let mut holes = Vec::new();
        for (place, &u) in members.vertices.iter().enumerate() {
            for &v in graph.neighbors(u) {
                if members.place_of(v) < place {
                    continue;
                }
                context.check()?;
                if let Some(hole) = self.add((u, v))? {
                    memory::push(&mut holes, hole)?;
                }
            }
        }
        self.gather(&mut holes)?;
        Ok(holes)
    }

    /// Colors one more edge, or returns the hole that is left instead.
    fn add(&mut self, mut hole: Hole) -> Result<Option<Hole>> {
        if self.chains.fill_quickly(hole, SHORT_PATH)? {
            return Ok(None);
        }
        let steps_left = self.step_limit.saturating_sub(self.chains.steps);
        let step_limit = self.chains.steps + steps_left / PARTS;
        let mut number = 0;
        while self.chains.steps < step_limit {
            self.chains.context.check()?;
            number += 1;
            match self.fill_or_steer(hole, longest_path(number))? {
                Some(moved) => hole = moved,
                None => return Ok(None),
            }
        }
        Ok(Some(hole))
    }

    fn gather(&mut self, holes: &mut Vec<Hole>) -> Result<()> {
        let mut number = 0;
        while !holes.is_empty() && self.chains.steps < self.step_limit {
            self.chains.context.check()?;
            number += 1;
            let hole = holes.swap_remove(self.random.index(holes.len()));
            holes.extend(self.fill_or_steer(hole, longest_path(number))?);
        }
        Ok(())
    }

    /// One move, by paths shorter than `limit`. Returns where the hole is now, unless it is
    /// colored.
    fn fill_or_steer(&mut self, hole: Hole, limit: usize) -> Result<Option<Hole>> {
        self.chains.steps += steps_per_move(self.chains.table.palette);
        let (u, v) = either_way(hole, self.random);
        if self.chains.fill_quickly((u, v), limit)? {
            return Ok(None);
        }
        let context = self.chains.context;
        let colors = random_chain_colors(&self.chains.table, (u, v), self.random);
        let has_ended = self.chains.walk(v, colors, limit)?;
        self.chains.steps += self.chains.path.length() as u64;
        if has_ended && self.chains.path.end() != u {
            flip_and_fill(&mut self.chains.table, &self.chains.path, (u, v), context)?;
            return Ok(None);
        }

        let edge = self.where_to_slide();
        let Chains { table, path, .. } = self.chains;
        let moved = slide(table, path, (u, v), edge, context)?;
        let third = third_color(colors, self.chains.table.palette, self.random);
        flip_from_an_end(self.chains, moved, third, limit, self.random)?;
        Ok(Some(moved))
    }

    /// The number of an edge of the path: as often one that is near as the one that is furthest
    /// out.
    fn where_to_slide(&mut self) -> usize {
        let path = &self.chains.path;
        if self.random.coin() {
            return 1 + self.random.index(path.length().min(RANDOM_SLIDE));
        }
        let place = |&edge: &usize| self.members.place_of(path.vertices()[edge]);
        (1..=path.length()).max_by_key(place).unwrap_or(1)
    }
}

/// The limit on the paths of the move with this number, from 1. Paths of twice the length are
/// allowed half as often, so that every scale gets the same share of the work.
fn longest_path(number: usize) -> usize {
    SHORT_PATH << number.trailing_zeros()
}
