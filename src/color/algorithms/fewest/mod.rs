//! `auto`: as few colors as can be had, with a proof where one is found.
//!
//! It sweeps with the fewest colors not yet ruled out, and the [`solver`] closes the holes in ever
//! costlier ways. Only if holes remain does the palette grow.

mod fournier;
mod konig;
mod meet;
mod outward;
mod restart;
pub mod search;
mod solver;
mod survey;

use super::{
    sweep::{Swept, sweep},
    vizing,
};
use crate::{
    color::{
        engine::{
            chain::{Chains, guaranteed_colors},
            table::{Room, Table},
        },
        proofs::{bound::LowerBound, overfull},
    },
    context::Context,
    csr::Graph,
    error::Result,
    support::random::Random,
};
use solver::Solver;

/// The palettes that a multigraph may try in earnest. A simple graph has only Δ to try.
const MOST_PALETTES: usize = 4;
/// The sweep starts over if its palette proves too small by more than one color in so many.
const RESWEEP_RATIO: u32 = 64;

/// Returns one color per edge, and raises `bound` where it can.
pub fn color(
    graph: &Graph,
    effort: u32,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<u32>> {
    let Swept {
        mut colors,
        mut holes,
    } = sweep_within_reach(graph, bound, random, context)?;
    if holes.is_empty() {
        return Ok(colors);
    }
    let guaranteed = guaranteed_colors(&graph.info);
    let starts_over = outward::suits(graph, &holes, context)?;
    let table = if starts_over {
        Table::new(graph, guaranteed, Room::Tight, context)?
    } else {
        Table::filled(graph, &colors, guaranteed, context)?
    };
    let mut chains = Chains::new(table, context)?;
    chains.table.palette = bound.colors;
    if starts_over {
        holes = outward::color(&mut chains, graph.adjacency())?;
    }

    let mut solver = Solver::new(graph, chains, effort, bound, random)?;
    for _ in 0..MOST_PALETTES {
        if solver.palette() >= guaranteed {
            break;
        }
        holes = solver.close_holes(holes)?;
        if holes.is_empty() {
            break;
        }
        solver.widen_palette();
    }

    let mut chains = solver.into_chains();
    vizing::fill_all(&mut chains, holes)?;
    chains.table.read_colors(graph, &mut colors, context)?;
    Ok(colors)
}

/// Sweeps with the fewest colors not ruled out. A multigraph may need far more than Δ, which the
/// first holes can show; sweeping again is then much cheaper than widening the palette hole by hole.
fn sweep_within_reach(
    graph: &Graph,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<Swept> {
    loop {
        let palette = bound.colors;
        let swept = sweep(graph, palette, random, context)?;
        if graph.info.max_multiplicity > 1 {
            overfull::look_around(graph, &swept.holes, palette, bound, random, context)?;
        }
        let shortage = bound.colors - palette;
        if shortage <= palette / RESWEEP_RATIO {
            return Ok(swept);
        }
    }
}
