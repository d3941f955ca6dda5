//! How many steps the search under constraints may take.

use super::rules::{NO_COLOR, Rules};

/// A small graph may be a hard puzzle, and gets up to this many steps beyond its share.
const RESERVE: u64 = 200_000_000;
const RESERVE_PER_MOVABLE_EDGE: u64 = 500_000;
/// Beyond this many edges the reserve shrinks by the square: there each step is a cache miss, and
/// the time should suit the size.
const SMALL_GRAPH: u64 = 50_000;
const STEPS_PER_MOVABLE_EDGE: u64 = 64;

pub fn steps(rules: &Rules, effort: u32) -> u64 {
    let size = SMALL_GRAPH.max(rules.pinned.len() as u64);
    let movable = rules.pinned.iter().filter(|&&color| color == NO_COLOR);
    let movable = movable.count() as u64;
    let reserve = RESERVE.min(RESERVE_PER_MOVABLE_EDGE * movable);
    let reserve = reserve * SMALL_GRAPH / size * SMALL_GRAPH / size;
    let steps = reserve + STEPS_PER_MOVABLE_EDGE * movable;
    // Half the range leaves room to add the steps taken so far.
    steps.saturating_mul(effort.into()).min(u64::MAX / 2)
}
