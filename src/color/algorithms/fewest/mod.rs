//! `auto`: as few colors as can be had, with a proof where one is found.
//!
//! It sweeps with the fewest colors not yet ruled out, and the [`solver`] closes the holes in ever
//! costlier ways. Only if holes remain does the palette grow.

mod breadth_first;
mod density;
mod escape;
mod fournier;
mod halving;
mod konig;
mod last_two_colors;
pub mod meet;
pub mod random_walk;
mod search_budget;
mod solver;

use super::{
    sweep::{Swept, sweep},
    vizing,
};
use crate::{
    color::{
        engine::{
            bundles::is_heavy,
            chain::guaranteed_colors,
            table::{Room, Table},
        },
        proofs::{bound::LowerBound, overfull},
    },
    context::Context,
    csr::Graph,
    error::Result,
    support::random::Random,
};
use search_budget::Budget;
use solver::Solver;

/// Sweep again if the palette proves too small by more than 1/64.
const RESWEEP_RATIO: u32 = 64;

/// Returns one color per edge, and raises `bound` where it can.
pub fn color(
    graph: &Graph,
    effort: u32,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<u32>> {
    let mut budget = Budget::new(effort);
    let Swept {
        mut colors,
        mut holes,
    } = sweep_within_reach(graph, bound, random, context)?;
    if holes.is_empty() {
        return Ok(colors);
    }
    let guaranteed = guaranteed_colors(&graph.info);
    let mut solver;
    if is_heavy(graph) {
        density::examine_all(graph, holes, &mut budget, bound, random, context)?;
        let table = Table::new(graph, guaranteed, Room::Tight, context)?;
        solver = Solver::new(graph, table, budget, bound, random, context)?;
        holes = halving::color(graph, &mut solver, context)?;
    } else if breadth_first::is_scrambled_mesh(graph, &holes, context)? {
        let table = Table::new(graph, guaranteed, Room::Tight, context)?;
        solver = Solver::new(graph, table, budget, bound, random, context)?;
        holes = breadth_first::color_graph(solver.chains(), graph.adjacency())?;
    } else {
        let table = Table::filled(graph, &colors, guaranteed, context)?;
        solver = Solver::new(graph, table, budget, bound, random, context)?;
    }

    while !holes.is_empty() && solver.palette() < guaranteed {
        holes = solver.close_holes(holes)?;
        if !holes.is_empty() {
            solver.widen_palette(guaranteed);
        }
    }

    let mut chains = solver.into_chains();
    vizing::fill_all(&mut chains, holes)?;
    chains.table.read_colors(graph, &mut colors, context)?;
    Ok(colors)
}

/// Sweeps with the fewest colors not ruled out. The first holes can show that a graph needs more;
/// sweeping again is then much cheaper than widening the palette hole by hole.
fn sweep_within_reach(
    graph: &Graph,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<Swept> {
    loop {
        let palette = bound.colors;
        let swept = sweep(graph, palette, random, context)?;
        overfull::sample_components(graph.adjacency(), &swept.holes, bound, context)?;
        if graph.info.max_multiplicity > 1 {
            overfull::look_around(graph, &swept.holes, palette, bound, random, context)?;
        }
        let shortage = bound.colors - palette;
        if shortage <= palette / RESWEEP_RATIO {
            return Ok(swept);
        }
    }
}
