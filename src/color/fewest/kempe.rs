//! Moves along two-color paths that need no fan, and so no missing colors at other vertices.
//!
//! Throughout, `uv` is a hole with α missing at `u` and β missing at `v`. The hole lies on a *line*:
//! the αβ-path from `v` on one side, and the βα-path from `u` on the other.

use super::super::{Hole, chain::Chains, path::Path, table::Table};
use crate::support::random::Random;

/// Colors the hole by flipping the shorter side of its line. False if the line is a cycle, which
/// is then odd; the chains' path is left holding the half of it that starts at `v`.
///
/// Both sides are walked in step, so their cache misses overlap.
pub fn flip_shorter_side(
    chains: &mut Chains,
    (u, v): Hole,
    [alpha, beta]: [u32; 2],
    other: &mut Path,
) -> bool {
    let Chains {
        table, path, steps, ..
    } = chains;
    path.start(v, [alpha, beta]);
    other.start(u, [beta, alpha]);
    let (side, color) = loop {
        *steps += 2;
        if !path.step(table) {
            break (path, alpha);
        }
        if !other.step(table) {
            break (other, beta);
        }
        if path.end() == other.end() {
            return false;
        }
    };
    side.flip(table);
    table.color(u, v, color);
    true
}

/// Moves the hole along `path`, which starts at `v`, to the edge with this number from 1.
pub fn slide(table: &mut Table, path: &mut Path, (u, v): Hole, edge: usize) -> Hole {
    let hole = path.cut(table, edge);
    path.flip(table);
    table.color(u, v, path.colors()[0]);
    hole
}

/// König's theorem: a bipartite graph has no odd cycle, so no line is one.
pub fn fill_bipartite(chains: &mut Chains, holes: &mut Vec<Hole>, random: &mut Random) {
    let mut other = Path::default();
    random.shuffle(holes);
    chains.fill_each(holes, |chains, _, (u, v)| {
        let colors = [u, v].map(|end| random_missing(chains, end, random));
        flip_shorter_side(chains, (u, v), colors, &mut other)
    });
}

/// A color missing at an end of a hole.
pub fn random_missing(chains: &Chains, end: u32, random: &mut Random) -> u32 {
    let table = &chains.table;
    let missing = table
        .missing(end, random.color(table.palette))
        .or_else(|| table.missing(end, 0));
    missing.expect("a vertex with a hole misses a color, as the palette is at least its degree")
}
