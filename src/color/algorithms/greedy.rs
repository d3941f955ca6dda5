//! The paper's folklore (2 + ε)Δ algorithm, which is also its Stage 2: draw colors for an edge
//! until one fits.

use std::ops::Range;

use crate::{
    color::engine::{
        Hole,
        table::{Room, Table},
    },
    context::{Context, Stage},
    csr::Graph,
    error::Result,
    support::{memory, random::Random},
};

pub fn color(
    graph: &Graph,
    palette: u32,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<u32>> {
    let mut table = Table::new(graph, palette, Room::Ample, context)?;
    let total = graph.adjacency().edge_count();
    let mut colors = memory::with_capacity(total)?;
    for (index, edge) in graph.edges().enumerate() {
        context.tick(Stage::Color, index, total);
        context.check_at(index)?;
        colors.push(color_edge(&mut table, edge, 0..palette, random));
    }
    Ok(colors)
}

/// Colors a hole at random from `colors`, which must outnumber the edges beside it that have one
/// of them.
#[inline]
pub fn color_edge(table: &mut Table, (x, y): Hole, colors: Range<u32>, random: &mut Random) -> u32 {
    loop {
        let alpha = colors.start + random.color(colors.end - colors.start);
        if table.is_missing(x, alpha) && table.is_missing(y, alpha) {
            table.color(x, y, alpha);
            return alpha;
        }
    }
}
