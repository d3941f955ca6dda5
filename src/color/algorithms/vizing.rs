//! Δ + 1 colors, as Vizing's theorem promises: the sweep, then a chain for each hole.

use super::sweep::{SMALL_PALETTE, Swept, sweep};
use crate::{
    color::{
        engine::{
            Hole,
            chain::{Chains, guaranteed_colors},
            table::Table,
        },
        trace::{Technique, Trace},
    },
    context::Context,
    csr::Graph,
    error::Result,
    support::random::Random,
};

/// Before a longer path is followed, the other end of the hole is tried.
const SHORT_PATH: usize = 16;

pub fn color(
    graph: &Graph,
    random: &mut Random,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Vec<u32>> {
    let palette = guaranteed_colors(&graph.info);
    // A color kept for the holes stays missing at most vertices, so their paths end soon. A small
    // palette cannot spare it, but there paths are short anyway.
    let sweep_palette = if palette > SMALL_PALETTE {
        graph.info.max_degree
    } else {
        palette
    };
    let Swept { mut colors, holes } = sweep(graph, sweep_palette, random, context)?;
    trace.record(
        Technique::Sweep,
        sweep_palette,
        holes.len(),
        graph.info.edges,
    );
    if !holes.is_empty() {
        let table = Table::filled(graph, &colors, palette, context)?;
        let mut chains = Chains::new(table, context)?;
        fill_all(&mut chains, holes)?;
        chains.table.debug_assert_valid(graph.adjacency(), []);
        chains.table.read_colors(graph, &mut colors, context)?;
        trace.record(Technique::VizingChains, palette, 0, chains.steps);
    }
    Ok(colors)
}

/// Colors every hole, widening the palette whenever a chain fails. The table must have room for
/// [`guaranteed_colors`], where none does.
pub fn fill_all(chains: &mut Chains<'_>, mut holes: Vec<Hole>) -> Result<()> {
    chains.repair(&mut holes, |chains, hole| {
        loop {
            if chains.fill_quickly(hole, SHORT_PATH)? || chains.fill(hole)? {
                return Ok(true);
            }
            chains.table.palette += 1;
        }
    })
}
