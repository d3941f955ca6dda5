//! A graph or a coloring in DIMACS's `p edge` format.

use super::{
    lines::{Pattern, write_edges},
    one_based::{IdSpaces, OneBasedIds},
    sink::Sink,
};
use crate::{audit::Audited, csr::Graph, error::Result, stored::heading::DIMACS_GAPS_PREFIX};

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
    let graph = coloring.graph;
    let ids = write_preamble(graph, coloring.vertices, sink)?;
    let line = EDGE_LINE.with_first_color(coloring.first_color);
    write_edges(graph, Some(coloring.paged_colors()), &ids.text, &line, sink)
}

pub fn write_graph(graph: &Graph, sink: &mut Sink<'_>) -> Result<()> {
    let ids = write_preamble(graph, graph.info.vertices, sink)?;
    write_edges(graph, None, &ids.text, &EDGE_LINE, sink)
}

fn write_preamble<'g>(
    graph: &'g Graph,
    vertices: u64,
    sink: &mut Sink<'_>,
) -> Result<OneBasedIds<'g>> {
    let ids = OneBasedIds::new(&graph.labels, vertices, IdSpaces::One, sink)?;
    ids.write_key(&graph.labels, 'c', sink)?;
    sink.line(format_args!("p edge {} {}", ids.sizes[0], graph.info.edges))?;
    Ok(ids)
}
