//! A random walk through partial colorings, for the last holes.
//!
//! A hole that no chain can color closes an odd two-color cycle. It slides to a random place on that
//! cycle, and a path with a random third color is flipped from one of its ends, which breaks the cycle.

use crate::{
    color::engine::{
        Hole,
        chain::{Chains, UNLIMITED},
        kempe::{flip_shorter_side, random_line, random_missing, slide},
        path::Path,
    },
    context::Stage,
    error::Result,
    support::random::Random,
};

/// What one move costs beside its paths and its look for missing colors.
const STEPS_PER_MOVE: u64 = 16;
const STEPS_BETWEEN_REPORTS: u64 = 1 << 20;
/// A palette may have no third color, so only this many are drawn.
const MOST_DRAWS: usize = 8;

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
        let index = random.index(holes.len());
        match fill_or_move(chains, holes[index], &mut scratch, random)? {
            Some(moved) => holes[index] = moved,
            None => {
                holes.swap_remove(index);
            }
        }
    }
    Ok(())
}

/// One move. Returns where the hole is now, or `None` if it is colored.
fn fill_or_move(
    chains: &mut Chains<'_>,
    hole: Hole,
    scratch: &mut Path,
    random: &mut Random,
) -> Result<Option<Hole>> {
    let palette = chains.table.palette;
    let words_per_row = u64::from(palette / 64);
    chains.steps += STEPS_PER_MOVE + words_per_row;
    let hole = either_way(hole, random);
    if chains.fill_quickly(hole, UNLIMITED)? {
        return Ok(None);
    }
    let colors = random_line(&chains.table, hole, random);
    if flip_shorter_side(chains, hole, colors, scratch)? {
        return Ok(None);
    }

    let edge = 1 + random.index(chains.path.length());
    let moved = slide(
        &mut chains.table,
        &mut chains.path,
        hole,
        edge,
        chains.context,
    )?;

    let (end, _) = either_way(moved, random);
    let missing = random_missing(&chains.table, end, random);
    let third = third_color(colors, palette, random);
    chains.walk(end, [third, missing], UNLIMITED)?;
    chains.flip()?;
    chains.steps += chains.path.length() as u64;
    Ok(Some(moved))
}

fn either_way((u, v): Hole, random: &mut Random) -> Hole {
    if random.coin() { (u, v) } else { (v, u) }
}

/// Mostly a color other than `two`.
fn third_color(two: [u32; 2], palette: u32, random: &mut Random) -> u32 {
    for _ in 0..MOST_DRAWS {
        let color = random.color(palette);
        if !two.contains(&color) {
            return color;
        }
    }
    two[0]
}
