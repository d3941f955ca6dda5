//! Tab-separated edges, with or without colors.

use super::{
    lines::{Pattern, write_edges},
    sink::Sink,
    vertex_text::VertexText,
};
use crate::{
    audit::Audited,
    csr::{Graph, Paged},
    error::Result,
    stored::{
        escape::Spaces,
        heading::{Heading, checksum_line},
    },
    text::counted,
};

const TABS: Pattern = Pattern::separated_by(b'\t');

pub fn write_graph(graph: &Graph, sink: &mut Sink<'_>) -> Result<()> {
    let info = &graph.info;
    // A list of plain numbers stays bare, for readers that know no comments.
    let is_plain = !graph.labels.is_text() && info.rows.is_none() && info.max_multiplicity == 1;
    if !is_plain || info.directed {
        sink.line(format_args!("# {}", Heading::new(info, None)))?;
    }
    let isolated = info.degree_buckets[0];
    if isolated > 0 {
        sink.note(format!(
            "an edge list cannot hold a vertex without edges: {} lost",
            counted(isolated, "such label")
        ));
    }
    write_lines(graph, None, &TABS, sink)
}

pub fn write_coloring(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let graph = coloring.graph;
    sink.line(format_args!("# {}", heading_of(coloring)))?;
    let line = TABS.with_first_color(coloring.first_color);
    write_lines(graph, Some(coloring.paged_colors()), &line, sink)?;
    sink.line(checksum_line(coloring.checksum))
}

pub fn heading_of(coloring: &Audited<'_>) -> Heading {
    let mut heading = Heading::new(&coloring.graph.info, Some(coloring.color_count));
    heading.vertices = Some(coloring.vertices);
    heading.empty_colors = coloring.empty_colors.into();
    heading.first_color = coloring.first_color;
    heading
}

fn write_lines(
    graph: &Graph,
    colors: Option<Paged<'_, u32>>,
    line: &Pattern,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let labels = VertexText::escaped(&graph.labels, Spaces::AtEnds, sink.context)?;
    write_edges(graph, colors, &labels, line, sink)
}
