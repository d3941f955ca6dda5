//! One writer per format, for graphs and for audited colorings.

mod classes;
mod csv;
pub(crate) mod decimal;
mod dimacs;
mod dot;
mod edge_list;
mod json;
mod lines;
mod matrix_market;
mod metis;
mod one_based;
#[cfg(feature = "parquet")]
mod parquet;
mod picture;
mod placement;
mod sink;
mod svg;
mod vertex_text;

use std::io::Write;

use crate::{
    audit::Audited,
    context::Context,
    csr::{Graph, GraphInfo, file},
    error::{Error, Result},
    format::Format,
    stored::binary::{self, BinaryHeader},
};
#[cfg(feature = "parquet")]
use parquet::write as write_parquet;
use sink::Sink;

/// A form in which a coloring can be written. `formats/coloring.md` describes each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum ColoringFormat {
    /// `u<TAB>v<TAB>color` lines between a header and a checksum.
    #[default]
    Edges,
    /// CSV with a header row.
    Csv,
    /// One JSON object.
    Json,
    /// DIMACS, with lines `e u v color`.
    Dimacs,
    /// Matrix Market, with the color plus one as each entry's value.
    MatrixMarket,
    /// One line per color, with its edges.
    Classes,
    /// One 32-bit color per edge in CSR order.
    Binary,
    /// A Graphviz description of a small graph.
    Dot,
    /// A picture of a small graph.
    Svg,
    /// Parquet, with the columns `source`, `target` and `color`. It needs the feature `parquet`.
    Parquet,
    /// One line per [phase](crate::Phase), with its edges, between a header and a checksum.
    Phases,
}

impl ColoringFormat {
    /// Fails if no coloring of this graph can be written in this form, so that nobody has to color
    /// it to find out.
    ///
    /// ```
    /// use vizing::{ColoringFormat, Context, Family, generate};
    ///
    /// let graph = generate(Family::Complete { vertices: 100 }, 0, &Context::default())?;
    /// assert!(ColoringFormat::Csv.check(graph.info()).is_ok());
    /// assert!(ColoringFormat::Svg.check(graph.info()).is_err());
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn check(self, graph: &GraphInfo) -> Result<()> {
        match self {
            Self::Dot | Self::Svg => picture::require_small(graph, graph.max_degree),
            _ => Ok(()),
        }
    }
}

/// Writes a graph as CSR, an edge list, DIMACS, METIS, Matrix Market or Parquet.
///
/// Returns notes for the user, such as that the format made it renumber the vertices.
pub fn write_graph(
    graph: &Graph,
    format: Format,
    mut out: impl Write + Send,
    context: &Context,
) -> Result<Vec<String>> {
    if graph.info.directed && !format.has_directions() {
        return Err(Error::Options(format!(
            "{format} cannot keep directions; choose edges, dimacs, mtx or parquet, or leave out ⟨directed⟩"
        )));
    }
    let mut sink = Sink::new(&mut out, context)?;
    let vertices = graph.info.vertices;
    match format {
        Format::Csr => file::write(graph, sink.out, context),
        Format::EdgeList => edge_list::write_graph(graph, &mut sink),
        Format::Dimacs => dimacs::write_graph(graph, &mut sink),
        Format::MatrixMarket => matrix_market::write(graph, vertices, None, &mut sink),
        Format::Metis => metis::write(graph, &mut sink),
        Format::Parquet => write_parquet(graph, None, &mut sink),
        _ => Err(Error::Options(format!(
            "graphs cannot be written as {format}; choose csr, edges, dimacs, metis, mtx or parquet"
        ))),
    }?;
    sink.finish()
}

/// Writes an audited coloring. Returns notes for the user, as [`write_graph`] does.
///
/// ```
/// use vizing::{ColoringFormat, Context, Graph, audit, write_coloring};
///
/// let context = Context::default();
/// let path = Graph::from_edges(&[(1, 2), (2, 3)])?;
/// let mut csv = Vec::new();
/// write_coloring(&audit(&path, &[0, 1], None, &context)?, ColoringFormat::Csv, &mut csv, &context)?;
/// assert_eq!(csv, b"source,target,color\n1,2,0\n2,3,1\n");
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn write_coloring(
    coloring: &Audited<'_>,
    format: ColoringFormat,
    mut out: impl Write + Send,
    context: &Context,
) -> Result<Vec<String>> {
    let mut sink = Sink::new(&mut out, context)?;
    let Audited {
        graph, vertices, ..
    } = *coloring;
    let colors = coloring.paged_colors();
    match format {
        ColoringFormat::Edges => edge_list::write_coloring(coloring, &mut sink),
        ColoringFormat::Csv => csv::write(coloring, &mut sink),
        ColoringFormat::Json => json::write(coloring, &mut sink),
        ColoringFormat::Dimacs => dimacs::write_coloring(coloring, &mut sink),
        ColoringFormat::MatrixMarket => {
            matrix_market::write(graph, vertices, Some(colors), &mut sink)
        }
        ColoringFormat::Classes => classes::write(coloring, &mut sink),
        ColoringFormat::Phases => classes::write_phases(coloring, &mut sink),
        ColoringFormat::Binary => write_binary(coloring, &mut sink),
        ColoringFormat::Dot => dot::write(coloring, &mut sink),
        ColoringFormat::Svg => svg::write(coloring, &mut sink),
        ColoringFormat::Parquet => write_parquet(graph, Some(coloring), &mut sink),
    }?;
    sink.finish()
}

#[cfg(not(feature = "parquet"))]
fn write_parquet(_: &Graph, _: Option<&Audited<'_>>, _: &mut Sink<'_>) -> Result<()> {
    let message = "this build of vizing lacks the feature `parquet`";
    Err(Error::Options(message.to_owned()))
}

fn write_binary(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let info = &coloring.graph.info;
    let mut header = BinaryHeader::new(
        coloring.color_count,
        info.edges,
        info.fingerprint,
        coloring.checksum,
    );
    header.empty_colors = coloring.empty_colors.into();
    header.directions = coloring.graph.directions_hash();
    binary::write(&header, coloring.paged_colors(), sink.out, sink.context)
}
