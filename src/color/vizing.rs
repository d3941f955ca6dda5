//! Δ + 1 colors, as Vizing's theorem promises: the sweep, then a chain for each hole.

use super::{
    Hole,
    chain::Chains,
    sweep::{Swept, sweep},
    table::Table,
};
use crate::{
    context::{Context, Stage},
    csr::{Graph, GraphInfo},
    error::Result,
    support::random::Random,
};

/// The bounds of Vizing and Shannon: with so many colors, every fan ends happy or in a repeat.
pub fn guaranteed_colors(graph: &GraphInfo) -> u32 {
    graph.max_degree + graph.max_multiplicity.min(graph.max_degree / 2)
}

pub fn color(graph: &Graph, random: &mut Random, context: &Context) -> Result<Vec<u32>> {
    let palette = guaranteed_colors(&graph.info);
    let Swept { mut colors, holes } = sweep(graph.adjacency(), palette, random, context)?;
    if !holes.is_empty() {
        let mut chains = Chains::new(Table::filled(graph, &colors, palette)?);
        fill_all(&mut chains, holes, context);
        chains.table.read_colors(graph.adjacency(), &mut colors, context);
    }
    Ok(colors)
}

/// Colors every hole, widening the palette whenever a chain fails. The table must have room for
/// [`guaranteed_colors`], where none does.
pub fn fill_all(chains: &mut Chains, mut holes: Vec<Hole>, context: &Context) {
    let total = holes.len();
    chains.fill_each(&mut holes, |chains, index, hole| {
        context.tick(Stage::Repair, index, total);
        while !chains.fill_quickly(hole, 0) && !chains.fill(hole) {
            chains.table.palette += 1;
        }
        true
    });
}
