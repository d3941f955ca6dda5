//! Reads a stored coloring and audits it.

use crate::{
    audit::{Verification, verify_binary, verify_text},
    context::Context,
    csr::Graph,
    error::{Error, Result},
    ingest::{Input, ReadOptions, StoredColoring, read_coloring},
};

/// Audits a stored coloring: one of our text, CSV or binary files, or any tool's lines of `u v color`.
///
/// With a `graph`, the edges are compared with it exactly; the binary form needs one. Of `options`,
/// `multigraph` and `bipartite` matter for a file that has no header of ours, and with `columns`
/// the table options describe an [annotated](crate::annotate()) copy of the graph's file.
/// What does not fit in `memory`, beside the graph if that is in memory, goes to files in `temp_dir`.
/// A coloring that fails is no error: see [`Verification::is_valid`].
pub fn verify<'g>(
    input: Input<'_>,
    graph: Option<&'g Graph>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Verification<'g>> {
    let two_spaces = graph.map_or(options.bipartite, |graph| graph.info.rows.is_some());
    let budget = options.budget();
    let beside_graph = budget.beside(graph.map_or(0, Graph::held_bytes));
    let stored = read_coloring(input, two_spaces, options, &beside_graph, context)?;
    match (stored, graph) {
        (StoredColoring::Text(text), _) => verify_text(
            *text,
            graph,
            options.keeps_parallel_edges(),
            &budget,
            context,
        ),
        (StoredColoring::Binary(binary), Some(graph)) => {
            verify_binary(binary, graph, &budget, context)
        }
        (StoredColoring::Binary(_), None) => Err(Error::Options(
            "a binary coloring holds no edges; name its graph with ⟨graph⟩".to_owned(),
        )),
    }
}
