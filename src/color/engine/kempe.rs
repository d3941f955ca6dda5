//! Moves along Kempe chains. Unlike a fan, they need no missing color at any other vertex.
//!
//! Throughout, `uv` is a hole (an uncolored edge) with α missing at `u` and β missing at `v`. Its
//! *Kempe chain* has two sides: the path that leaves `v` by α, and the one that leaves `u` by β. To
//! *flip* a side is to swap α and β on it, after which one color is missing at both ends of the
//! hole. That fails only if the sides join, and so close an odd cycle with the hole.
//!
//! ```text
//! … ─α─ • ─β─ u ··· v ─α─ • ─β─ • ─α─ …
//! ```

use super::{Hole, chain::Chains, path::Path, table::Table};
use crate::{context::Context, error::Result, support::random::Random};

/// Colors the hole by flipping the shorter side of its Kempe chain. False if the chain is a cycle,
/// which is then odd; the chains' path is left holding the half of it that starts at `v`.
///
/// Both sides are walked in step, so their cache misses overlap. `from_u` is scratch space.
pub fn flip_shorter_side(
    chains: &mut Chains<'_>,
    (u, v): Hole,
    [alpha, beta]: [u32; 2],
    from_u: &mut Path,
) -> Result<bool> {
    let context = chains.context;
    let table = &mut chains.table;
    let from_v = &mut chains.path;
    debug_assert!(table.is_missing(u, alpha) && table.is_missing(v, beta));
    from_v.start(v, [alpha, beta]);
    from_u.start(u, [beta, alpha]);
    let shorter = loop {
        chains.steps += 2;
        if !from_v.step(table, context)? {
            break from_v;
        }
        if !from_u.step(table, context)? {
            break from_u;
        }
        if from_v.end() == from_u.end() {
            return Ok(false);
        }
    };
    flip_and_fill(table, shorter, (u, v), context)?;
    Ok(true)
}

/// Moves the hole along `path`, which starts at `v`: uncolors the edge with this number from 1,
/// flips the part before it, and colors `uv`. Returns the new hole.
pub fn slide(
    table: &mut Table,
    path: &mut Path,
    hole: Hole,
    edge: usize,
    context: &Context,
) -> Result<Hole> {
    let new_hole = path.cut(table, edge);
    flip_and_fill(table, path, hole, context)?;
    Ok(new_hole)
}

/// Flips one whole side of a hole's Kempe chain. That frees the side's first color, which the hole
/// takes.
#[inline]
pub fn flip_and_fill(
    table: &mut Table,
    side: &Path,
    (u, v): Hole,
    context: &Context,
) -> Result<()> {
    side.flip(table, context)?;
    table.color(u, v, side.colors()[0]);
    Ok(())
}

/// A color missing at an end of a hole.
pub fn random_missing(table: &Table, end: u32, random: &mut Random) -> u32 {
    let from = random.color(table.palette);
    let missing = table.missing(end, from).or_else(|| table.missing(end, 0));
    missing.expect("a vertex with a hole misses a color, as the palette is at least its degree")
}

/// A random α and β for a hole.
pub fn random_chain_colors(table: &Table, (u, v): Hole, random: &mut Random) -> [u32; 2] {
    let alpha = random_missing(table, u, random);
    let beta = random_missing(table, v, random);
    [alpha, beta]
}
