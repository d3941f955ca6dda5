//! A random walk through partial colorings, for the last holes.
//!
//! A hole that no chain can color closes an odd two-color cycle. It slides to a random place on
//! that cycle, and a path with a random third color is flipped from one of its ends, which breaks
//! the cycle. If the hole keeps to a small [`VisitedSet`], the third color is one that leads out of
//! it.

use super::escape::VisitedSet;
use crate::{
    color::engine::{
        Hole,
        chain::{Chains, UNLIMITED},
        kempe::{flip_shorter_side, random_chain_colors, random_missing, slide},
        path::Path,
    },
    context::Stage,
    error::Result,
    support::random::Random,
};

/// What one move costs beside its paths and its look for missing colors.
const STEPS_PER_MOVE: u64 = 16;
/// That look reads some 20 rows, which costs this much for each word of 64 colors.
const STEPS_PER_WORD: u64 = 4;
const STEPS_BETWEEN_REPORTS: u64 = 1 << 20;
/// Give up looking for a third color after this many tries; there may be none.
const MAX_DRAWS: usize = 8;
/// One hole gets up to 2^5 moves in a row.
const MAX_TURN_LOG2: u32 = 5;

/// Colors holes until none is left or about `budget` steps are spent.
pub fn search(
    chains: &mut Chains<'_>,
    holes: &mut Vec<Hole>,
    budget: u64,
    random: &mut Random,
) -> Result<()> {
    let steps_before = chains.steps;
    let mut next_report = STEPS_BETWEEN_REPORTS;
    let mut scratch = Path::default();
    let mut visited = VisitedSet::default();
    let mut index = 0;
    let mut moves_left = 0;
    while !holes.is_empty() {
        let spent = chains.steps - steps_before;
        if spent >= budget {
            break;
        }
        if spent >= next_report {
            chains.context.report(Stage::Search, spent, Some(budget));
            next_report = spent + STEPS_BETWEEN_REPORTS;
        }
        chains.context.check()?;
        if moves_left == 0 {
            index = random.index(holes.len());
            // Finding a large set takes more moves. A turn twice as long is half as likely.
            moves_left = 1 << random.bits().trailing_zeros().min(MAX_TURN_LOG2);
            visited.clear();
        }
        moves_left -= 1;
        match fill_or_move(chains, holes[index], &mut visited, &mut scratch, random)? {
            Some(moved) => holes[index] = moved,
            None => {
                holes.swap_remove(index);
                moves_left = 0;
                visited.forget_colors();
            }
        }
    }
    Ok(())
}

/// One move. Returns where the hole is now, or `None` if it is colored.
fn fill_or_move(
    chains: &mut Chains<'_>,
    hole: Hole,
    visited: &mut VisitedSet,
    scratch: &mut Path,
    random: &mut Random,
) -> Result<Option<Hole>> {
    chains.steps += steps_per_move(chains.table.palette);
    let hole = either_way(hole, random);
    if chains.fill_quickly(hole, UNLIMITED)? {
        return Ok(None);
    }
    let colors = random_chain_colors(&chains.table, hole, random);
    if flip_shorter_side(chains, hole, colors, scratch)? {
        return Ok(None);
    }
    visited.add(scratch.vertices());
    visited.add(chains.path.vertices());

    let edge = 1 + random.index(chains.path.length());
    let Chains {
        table,
        path,
        context,
        ..
    } = chains;
    let moved = slide(table, path, hole, edge, context)?;
    visited.note_changed(colors);
    let third = match visited.escape_color(chains, random)? {
        Some(color) => color,
        None => third_color(colors, chains.table.palette, random),
    };
    flip_from_an_end(chains, moved, third, UNLIMITED, random)?;
    visited.note_changed(chains.path.colors());
    Ok(Some(moved))
}

/// What one move costs beside its paths.
pub fn steps_per_move(palette: u32) -> u64 {
    let words_per_row = u64::from(palette / 64);
    STEPS_PER_MOVE + STEPS_PER_WORD * words_per_row
}

/// Makes the `third` color missing at one end of a hole, if that takes a path shorter than `limit`.
pub fn flip_from_an_end(
    chains: &mut Chains<'_>,
    hole: Hole,
    third: u32,
    limit: usize,
    random: &mut Random,
) -> Result<()> {
    let (end, _) = either_way(hole, random);
    let missing = random_missing(&chains.table, end, random);
    if chains.walk(end, [third, missing], limit)? {
        chains.flip()?;
    }
    chains.steps += chains.path.length() as u64;
    Ok(())
}

pub fn either_way((u, v): Hole, random: &mut Random) -> Hole {
    if random.coin() { (u, v) } else { (v, u) }
}

/// A random color other than these `two`, if a few tries find one.
pub fn third_color(two: [u32; 2], palette: u32, random: &mut Random) -> u32 {
    for _ in 0..MAX_DRAWS {
        let color = random.color(palette);
        if !two.contains(&color) {
            return color;
        }
    }
    two[0]
}
