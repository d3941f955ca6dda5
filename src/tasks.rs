//! The calls that span several stages.

use crate::{
    audit::{Verification, audit, verify_binary, verify_text},
    color::{ColorOptions, color},
    context::Context,
    csr::{Budget, Builder, Copies, Graph, IdBatch, Ids},
    error::{Error, Result},
    ingest::{Input, ReadOptions, Spelling, StoredColoring, read_coloring},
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
/// only `multigraph`, `bipartite` and `columns` matter, and only for a file that has no header of ours.
/// A coloring that fails is no error: see [`Verification::is_valid`].
pub fn verify<'g>(
    input: Input<'_>,
    graph: Option<&'g Graph>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Verification<'g>> {
    let two_spaces = graph.map_or(options.bipartite, |graph| graph.info.rows.is_some());
    match (read_coloring(input, two_spaces, options, context)?, graph) {
        (StoredColoring::Text(text), _) => verify_text(*text, graph, options.multigraph, context),
        (StoredColoring::Binary(binary), Some(graph)) => verify_binary(binary, graph, context),
        (StoredColoring::Binary(_), None) => Err(Error::Options(
            "a binary coloring holds no edges; name its graph with ⟨graph⟩".to_owned(),
        )),
    }
}
