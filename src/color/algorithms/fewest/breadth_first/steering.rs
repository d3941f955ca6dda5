//! Moves a hole towards the part of its component that is not yet colored, where it is easy to
//! fill.
//!
//! In a long, thin graph, a random walk needs the square of their distance to bring two holes
//! together. With a direction, each hole is soon colored, or ends up with the others at the far
//! end. Without one, a hole still finds the uncolored part if that is near, as it is in a mesh.

use super::{
    super::random_walk::{either_way, flip_from_an_end, steps_per_move, third_color},
    SHORT_PATH,
};
use crate::{
    color::engine::{
        Hole,
        chain::Chains,
        components::Members,
        kempe::{flip_and_fill, random_chain_colors, slide},
        path::Path,
    },
    error::Result,
    support::random::Random,
};

/// Give up on a hole after it has used 1/16 of the remaining steps.
const HOLE_SHARE: u64 = 16;
/// A slide in no particular direction goes at most this far.
const RANDOM_SLIDE: usize = 8;

pub struct Steering<'a> {
    /// Later members are nearer to the uncolored part. With `None`, holes wander at random.
    pub direction: Option<Members<'a>>,
    pub random: &'a mut Random,
    /// Stop when [`Chains::steps`] reaches this.
    pub step_limit: u64,
}

impl Steering<'_> {
    /// Moves a hole until it is colored, or else returns where it ends up.
    pub fn steer(&mut self, chains: &mut Chains<'_>, mut hole: Hole) -> Result<Option<Hole>> {
        let steps_left = self.step_limit.saturating_sub(chains.steps);
        let step_limit = chains.steps + steps_left / HOLE_SHARE;
        let mut number = 0;
        while chains.steps < step_limit {
            number += 1;
            match self.fill_or_move(chains, hole, max_path(number))? {
                Some(moved) => hole = moved,
                None => return Ok(None),
            }
        }
        Ok(Some(hole))
    }

    /// Spends the remaining steps on the last holes, which are colored where they meet.
    pub fn finish(&mut self, chains: &mut Chains<'_>, holes: &mut Vec<Hole>) -> Result<()> {
        let mut number = 0;
        while !holes.is_empty() && chains.steps < self.step_limit {
            number += 1;
            let hole = holes.swap_remove(self.random.index(holes.len()));
            holes.extend(self.fill_or_move(chains, hole, max_path(number))?);
        }
        Ok(())
    }

    /// One move, by paths shorter than `limit`. Returns where the hole is now, unless it is
    /// colored.
    fn fill_or_move(
        &mut self,
        chains: &mut Chains<'_>,
        hole: Hole,
        limit: usize,
    ) -> Result<Option<Hole>> {
        let context = chains.context;
        context.check()?;
        chains.steps += steps_per_move(chains.table.palette);
        let (u, v) = either_way(hole, self.random);
        if chains.fill_quickly((u, v), limit)? {
            return Ok(None);
        }
        let colors = random_chain_colors(&chains.table, (u, v), self.random);
        let has_ended = chains.walk(v, colors, limit)?;
        chains.steps += chains.path.length() as u64;
        if has_ended && chains.path.end() != u {
            flip_and_fill(&mut chains.table, &chains.path, (u, v), context)?;
            return Ok(None);
        }
        let edge = self.where_to_slide(&chains.path);
        let moved = slide(&mut chains.table, &mut chains.path, (u, v), edge, context)?;
        let third = third_color(colors, chains.table.palette, self.random);
        flip_from_an_end(chains, moved, third, limit, self.random)?;
        Ok(Some(moved))
    }

    /// The number of an edge of `path`: half the time a near one, and else the one furthest ahead,
    /// or any if there is no direction.
    fn where_to_slide(&mut self, path: &Path) -> usize {
        if self.random.coin() {
            return 1 + self.random.index(path.length().min(RANDOM_SLIDE));
        }
        let Some(members) = self.direction else {
            return 1 + self.random.index(path.length());
        };
        let place = |&edge: &usize| members.place_of(path.vertices()[edge]);
        (1..=path.length()).max_by_key(place).unwrap_or(1)
    }
}

/// The longest path for the move with this number, from 1. Paths of twice the length are allowed
/// half as often, so that every scale gets the same share of the work.
fn max_path(number: usize) -> usize {
    SHORT_PATH << number.trailing_zeros()
}
