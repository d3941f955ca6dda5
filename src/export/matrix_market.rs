//! A graph or a coloring as a Matrix Market file.

use super::{
    lines::{Pattern, write_edges},
    one_based::{IdSpaces, OneBasedIds},
    sink::Sink,
};
use crate::{
    csr::{Graph, Paged},
    error::Result,
    stored::heading::Heading,
};

pub fn write(
    graph: &Graph,
    vertices: u64,
    colors: Option<Paged<'_, u32>>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let ids = OneBasedIds::new(&graph.labels, vertices, IdSpaces::UpToTwo, sink)?;
    let has_one_space = graph.info.rows.is_none();
    let is_symmetric = has_one_space && !graph.info.directed;
    let symmetry = if is_symmetric { "symmetric" } else { "general" };
    let field = match colors {
        Some(_) => "integer",
        None => "pattern",
    };
    sink.line(format!(
        "%%MatrixMarket matrix coordinate {field} {symmetry}"
    ))?;

    let rows = ids.sizes[0];
    let columns = if has_one_space { rows } else { ids.sizes[1] };
    if !has_one_space && rows == columns {
        // Nothing else would tell a square matrix's rows from its columns.
        sink.line(format_args!("% {}", Heading::new(&graph.info, None)))?;
    }
    ids.write_key(&graph.labels, '%', sink)?;
    sink.line(format_args!("{rows} {columns} {}", graph.info.edges))?;
    let entry = Pattern {
        // A symmetric matrix stores its lower triangle.
        reversed: is_symmetric,
        // A zero would be no entry.
        first_color: 1,
        ..Pattern::separated_by(b' ')
    };
    write_edges(graph, colors, &ids.text, &entry, sink)
}
