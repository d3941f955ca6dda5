//! A random walk through partial colorings, for the last holes.
//!
//! A hole that no chain can color closes an odd two-color cycle. It slides to a random place on that
//! cycle, and a path with a random third color is flipped from one of its ends, which breaks the cycle.

use super::{
    super::{
        Hole,
        chain::{Chains, UNLIMITED},
        path::Path,
    },
    kempe::{flip_shorter_side, random_missing, slide},
};
use crate::{
    context::{Context, Stage},
    support::random::Random,
};

/// What one move costs beside its paths, in path steps.
const STEPS_PER_MOVE: u64 = 16;

/// Colors holes until none is left or about `steps` are spent.
pub fn search(
    chains: &mut Chains,
    holes: &mut Vec<Hole>,
    steps: u64,
    random: &mut Random,
    context: &Context,
) {
    let (start, mut next_report, mut other) = (chains.steps, 1 << 20, Path::default());
    while !holes.is_empty() && chains.steps - start < steps {
        if chains.steps - start >= next_report {
            context.report(Stage::Search, chains.steps - start, Some(steps));
            next_report = chains.steps - start + (1 << 20);
        }
        chains.steps += STEPS_PER_MOVE + u64::from(chains.table.palette / 64);
        let index = random.index(holes.len());
        let hole = either_way(holes[index], random);
        if chains.fill_quickly(hole, UNLIMITED) {
            holes.swap_remove(index);
            continue;
        }
        let colors = [hole.0, hole.1].map(|end| random_missing(chains, end, random));
        if flip_shorter_side(chains, hole, colors, &mut other) {
            holes.swap_remove(index);
            continue;
        }
        let edge = 1 + random.index(chains.path.length());
        holes[index] = slide(&mut chains.table, &mut chains.path, hole, edge);

        let (end, _) = either_way(holes[index], random);
        let (missing, third) = (
            random_missing(chains, end, random),
            third_color(colors, chains.table.palette, random),
        );
        chains
            .path
            .walk(&chains.table, end, [third, missing], UNLIMITED);
        chains.path.flip(&mut chains.table);
        chains.steps += chains.path.length() as u64;
    }
}

fn either_way((u, v): Hole, random: &mut Random) -> Hole {
    if random.coin() { (u, v) } else { (v, u) }
}

/// Mostly a color other than `two`.
fn third_color(two: [u32; 2], palette: u32, random: &mut Random) -> u32 {
    let mut draws = std::iter::repeat_with(|| random.color(palette)).take(8);
    draws.find(|color| !two.contains(color)).unwrap_or(two[0])
}
