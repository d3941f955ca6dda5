//! The calls that span several stages.

use std::io::{BufWriter, Write};

use crate::{
    Audited, ColorOptions, Context, Error, Graph, Input, ReadOptions, Result, Verification, audit,
    audit::{verify_binary, verify_text},
    color,
    csr::{Budget, Builder, IdBatch, Ids},
    ingest::{
        Spelling, StoredColoring, read_coloring,
        table::{Piece, Shape, revisit},
    },
    support::memory,
};

impl Graph {
    /// The graph with these edges, whose ends become its labels. A pair that occurs twice is two
    /// parallel edges, and makes it a multigraph; loops are dropped and counted.
    pub fn from_edges(edges: &[(u32, u32)]) -> Result<Self> {
        let (mut ids, mut batch) = (Ids::default(), IdBatch::default());
        memory::reserve(&mut batch.pairs, edges.len())?;
        edges
            .iter()
            .for_each(|&(u, v)| batch.push_numbers(u.into(), v.into()));
        ids.absorb(&mut batch)?;
        let numbering = Spelling::Literal.number(ids, false, &Context::default())?;
        let (mut graph, repeats) = Builder::holding(batch.pairs, Budget::unlimited()).finish(
            numbering,
            true,
            &Context::default(),
        )?;
        graph.info.multigraph = repeats > 0;
        Ok(graph)
    }
}

/// Colors `edges` with as few colors as it can, audits the result, and returns the colors in the same order.
///
/// A pair that occurs twice is two parallel edges, which get different colors. A loop is an error.
pub fn color_edges(edges: &[(u32, u32)]) -> Result<Vec<u32>> {
    if let Some(index) = edges.iter().position(|(u, v)| u == v) {
        return Err(Error::input(format!(
            "the edge at index {index} is a loop, which cannot be colored"
        )));
    }
    let (graph, context) = (Graph::from_edges(edges)?, Context::default());
    let coloring = color(&graph, &ColorOptions::default(), &context)?;
    audit(
        &graph,
        &coloring.colors,
        Some(coloring.upper_bound),
        &context,
    )?;

    let vertex = |label: u32| {
        graph
            .labels
            .find(crate::Label::Number(label.into()), 0)
            .expect("every end is a label")
    };
    let mut copies = Copies::new(&graph)?;
    Ok(edges
        .iter()
        .map(|&(u, v)| {
            coloring.colors[copies.next(graph.adjacency().edges_between(vertex(u), vertex(v)))]
        })
        .collect())
}

/// Audits a stored coloring: one of our text, CSV or binary files, or any tool's lines of `u v color`.
///
/// With a `graph`, the edges are compared with it exactly; the binary form needs one. Of `options`,
/// only `multigraph` and `bipartite` matter, and only for a file that has no header of ours.
/// A coloring that fails is no error: see [`Verification::is_valid`].
pub fn verify<'g>(
    input: Input<'_>,
    graph: Option<&'g Graph>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Verification<'g>> {
    let two_spaces = graph.map_or(options.bipartite, |graph| graph.info.rows.is_some());
    match (read_coloring(input, two_spaces, context)?, graph) {
        (StoredColoring::Text(text), _) => verify_text(*text, graph, options.multigraph, context),
        (StoredColoring::Binary(binary), Some(graph)) => verify_binary(binary, graph, context),
        (StoredColoring::Binary(_), None) => Err(Error::Options(
            "a binary coloring holds no edges; name its graph with ⟨graph⟩".to_owned(),
        )),
    }
}

/// Copies the edge list or CSV file that a colored graph was read from, adding a color to each row.
///
/// `input` must give the same bytes, and `options` be the same, as when the graph was read.
/// Merged repeats share a color, and a loop gets an empty one.
pub fn annotate(
    input: Input<'_>,
    options: &ReadOptions,
    coloring: &Audited<'_>,
    out: impl Write + Send,
    context: &Context,
) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let mut copies = Copies::new(coloring.graph)?;
    let mut write = |Piece {
                         fields,
                         gap,
                         rest,
                         shape,
                     }: Piece<'_>| {
        out.write_all(fields)?;
        out.write_all(gap)?;
        match shape {
            Shape::Header(has_color) => {
                out.write_all(if has_color { b"edge_color" } else { b"color" })?
            }
            Shape::Edge(edges) if !edges.is_empty() => {
                write!(out, "{}", coloring.colors[copies.next(edges)])?
            }
            Shape::Edge(_) | Shape::Other => {}
        }
        out.write_all(rest)
    };
    // Unless it is named here, a failed write would be blamed on the input.
    revisit(input, options, coloring.graph, context, |piece| {
        write(piece).map_err(|error| Error::from(error).in_file("the output"))
    })?;
    let info = &coloring.graph.info;
    if copies.handed_out != info.edges + info.duplicates {
        return Err(Error::input(
            "the rows no longer match the colored graph; did the file change?",
        ));
    }
    Ok(out.flush()?)
}

/// Hands out parallel edges one after another, so that each row gets a copy of its own.
struct Copies {
    /// At the first edge of each run of parallel ones, how many are taken. Empty in a simple graph.
    taken: Vec<u32>,
    handed_out: u64,
}

impl Copies {
    fn new(graph: &Graph) -> Result<Self> {
        let len = if graph.info.max_multiplicity > 1 {
            graph.adjacency().edge_count()
        } else {
            0
        };
        Ok(Self {
            taken: memory::zeroed(len)?,
            handed_out: 0,
        })
    }

    fn next(&mut self, edges: std::ops::Range<usize>) -> usize {
        self.handed_out += 1;
        let Some(taken) = self.taken.get_mut(edges.start) else {
            return edges.start;
        };
        *taken += 1;
        edges.start + (*taken as usize - 1) % edges.len()
    }
}
