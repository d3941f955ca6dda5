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
pub mod sliding;
mod solver;

use super::{
    sweep::{Swept, sweep},
    vizing,
};
use crate::{
    color::{
        engine::{
            bundles,
            chain::guaranteed_colors,
            table::{Room, Table},
        },
        proofs::{bound::LowerBound, overfull},
        trace::{Technique, Trace},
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
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Vec<u32>> {
    let mut budget = Budget::new(effort);
    let Swept {
        mut colors,
        mut holes,
    } = sweep_within_reach(graph, bound, random, trace, context)?;
    if holes.is_empty() {
        return Ok(colors);
    }

    let is_heavy = bundles::is_heavy(graph, &holes, context)?;
    let starts_with_odd_cuts = is_heavy && density::is_cheap(graph.adjacency(), context)?;
    if starts_with_odd_cuts {
        let hole_count = holes.len();
        let swept = std::mem::take(&mut holes);
        let work = density::examine_all(graph, swept, &mut budget, bound, random, context)?;
        trace.record(Technique::OddCuts, bound.colors, hole_count, work);
    }
    let starts_over = is_heavy || breadth_first::is_scrambled_mesh(graph, &holes, context)?;
    let guaranteed = guaranteed_colors(&graph.info);
    let table = if starts_over {
        Table::new(graph, guaranteed, Room::Tight, context)?
    } else {
        Table::filled(graph, &colors, guaranteed, context)?
    };
    let mut solver = Solver::new(graph, table, budget, bound, random, trace, context)?;
    solver.is_halved = is_heavy;
    solver.has_tried_odd_cuts = starts_with_odd_cuts;
    let first_step = if is_heavy {
        holes = halving::color(graph, &mut solver, context)?;
        Technique::Halving
    } else if starts_over {
        holes = solver.color_mesh()?;
        Technique::BreadthFirst
    } else {
        solver.chains().steps += graph.info.edges;
        Technique::Table
    };
    solver.record(first_step, &holes);

    while !holes.is_empty() && solver.palette() < guaranteed {
        holes = solver.close_holes(holes)?;
        if !holes.is_empty() {
            solver.widen_palette(guaranteed);
        }
    }
    if !holes.is_empty() {
        vizing::fill_all(solver.chains(), holes)?;
        solver.record(Technique::VizingChains, &[]);
    }
    let table = solver.into_table();
    table.read_colors(graph, &mut colors, context)?;
    Ok(colors)
}

/// Sweeps with the fewest colors not ruled out. The first holes can show that a graph needs more;
/// sweeping again is then much cheaper than widening the palette hole by hole.
fn sweep_within_reach(
    graph: &Graph,
    bound: &mut LowerBound,
    random: &mut Random,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Swept> {
    loop {
        let palette = bound.colors;
        let swept = sweep(graph, palette, random, context)?;
        overfull::sample_components(graph.adjacency(), &swept.holes, bound, context)?;
        if graph.info.max_multiplicity > 1 {
            overfull::look_around(graph, &swept.holes, palette, bound, random, context)?;
        }
        trace.record(
            Technique::Sweep,
            palette,
            swept.holes.len(),
            graph.info.edges,
        );
        let shortage = bound.colors - palette;
        if shortage <= palette / RESWEEP_RATIO {
            return Ok(swept);
        }
    }
}
