//! A graph or a coloring in DIMACS's `p edge` format.

use super::{
    lines::{Pattern, write_edges},
    one_based::{IdSpaces, OneBasedIds},
    sink::Sink,
};
use crate::{
    audit::Audited,
    csr::{Graph, Paged},
    error::Result,
    stored::heading::DIMACS_GAPS_PREFIX,
};

const EDGE_LINE: Pattern = Pattern {
    start: Some(*b"e "),
    ..Pattern::separated_by(b' ')
};

pub fn write_coloring(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    if coloring.empty_colors > 0 {
        sink.line(format_args!(
            "{DIMACS_GAPS_PREFIX}{}",
            coloring.empty_colors
        ))?;
    }
    write(
        coloring.graph,
        coloring.vertices,
        Some(coloring.paged_colors()),
        sink,
    )
}

pub fn write(
    graph: &Graph,
    vertices: u64,
    colors: Option<Paged<'_, u32>>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let ids = OneBasedIds::new(&graph.labels, vertices, IdSpaces::One, sink)?;
    ids.write_key(&graph.labels, 'c', sink)?;
    sink.line(format_args!("p edge {} {}", ids.sizes[0], graph.info.edges))?;
    write_edges(graph, colors, &ids.text, &EDGE_LINE, sink)
}
