//! Tab-separated edges, with or without colors.

use super::{Sink, lines::Pattern, names::Names};
use crate::{
    audit::Audited,
    csr::Graph,
    error::Result,
    stored::heading::{Heading, checksum_line},
    text::counted,
};

const TABS: Pattern = Pattern::separated_by(b'\t');

pub fn write_graph(graph: &Graph, sink: &mut Sink<'_>) -> Result<()> {
    let info = &graph.info;
    // A list of plain numbers stays bare, for readers that know no comments.
    if graph.labels.is_text() || info.rows.is_some() || info.max_multiplicity != 1 {
        sink.line(format_args!("# {}", Heading::new(info, None)))?;
    }
    if let isolated @ 1.. = info.degree_buckets[0] {
        sink.notes.push(format!(
            "an edge list cannot hold a vertex without edges: {} lost",
            counted(isolated, "such label")
        ));
    }
    sink.write_edges(graph, None, &Names::escaped(&graph.labels, false)?, &TABS)
}

pub fn write_coloring(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let graph = coloring.graph;
    let mut heading = Heading::new(&graph.info, Some(coloring.color_count));
    heading.vertices = Some(coloring.vertices);
    sink.line(format_args!("# {heading}"))?;
    sink.write_edges(
        graph,
        Some(coloring.colors),
        &Names::escaped(&graph.labels, false)?,
        &TABS,
    )?;
    sink.line(checksum_line(coloring.checksum))
}
