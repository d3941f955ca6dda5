//! Δ + 1 colors, as Vizing's theorem promises: the sweep, then a chain for each hole.

use super::{
    Hole,
    chain::Chains,
    sweep::{SMALL_PALETTE, Swept, sweep},
    table::Table,
};
use crate::{
    context::{Context, Stage},
    csr::{Graph, GraphInfo},
    error::Result,
    support::random::Random,
};

/// Before a longer path is followed, the other end of the hole is tried.
const SHORT_PATH: usize = 16;

/// The bounds of Vizing and Shannon: with so many colors, every fan ends happy or in a repeat.
pub fn guaranteed_colors(graph: &GraphInfo) -> u32 {
    graph.max_degree + graph.max_multiplicity.min(graph.max_degree / 2)
}

pub fn color(graph: &Graph, random: &mut Random, context: &Context) -> Result<Vec<u32>> {
    let palette = guaranteed_colors(&graph.info);
    // A color kept for the holes stays missing at most vertices, so their paths end soon. A small
    // palette cannot spare it, but there paths are short anyway.
    let swept_colors = if palette > SMALL_PALETTE {
        graph.info.max_degree
    } else {
        palette
    };
    let Swept { mut colors, holes } = sweep(graph, swept_colors, random, context)?;
    if !holes.is_empty() {
        let mut chains = Chains::new(Table::filled(graph, &colors, palette, context)?);
        fill_all(&mut chains, holes, context);
        chains.table.read_colors(graph, &mut colors, context);
    }
    Ok(colors)
}

/// Colors every hole, widening the palette whenever a chain fails. The table must have room for
/// [`guaranteed_colors`], where none does.
pub fn fill_all(chains: &mut Chains, mut holes: Vec<Hole>, context: &Context) {
    let total = holes.len();
    chains.fill_each(&mut holes, |chains, index, hole| {
        context.tick(Stage::Repair, index, total);
        while !chains.fill_quickly(hole, SHORT_PATH) && !chains.fill(hole) {
            chains.table.palette += 1;
        }
        true
    });
}
