//! Reads a stored coloring and audits it.

use crate::{
    audit::{Keeps, Verification, verify_binary, verify_text},
    context::Context,
    csr::Graph,
    error::{Error, Result},
    ingest::{Input, ReadOptions, StoredColoring, read_coloring, refuse_doubts},
};

/// Audits a stored coloring: any form of ours but a picture, or any table of edges and colors.
///
/// With a `graph`, the edges are compared with it exactly; the binary form needs one. Of `options`,
/// `multigraph`, `directed` and `bipartite` matter for a file that has no header of ours, and `columns` and
/// `count` describe an [annotated](crate::annotate()) copy of the graph's file. A table is refused
/// if it is not certain which column holds the color, and `color_column` does not say. What does
/// not fit in `memory`, beside the graph if that is in memory, goes to files in `temp_dir`. A
/// coloring that fails is no error: see [`Verification::is_valid`].
pub fn verify<'g>(
    input: Input<'_>,
    graph: Option<&'g Graph>,
    options: &ReadOptions,
    context: &Context,
) -> Result<Verification<'g>> {
    let name = input.name().to_owned();
    let budget = options.budget();
    let beside_graph = budget.beside(graph.map_or(0, Graph::held_bytes));
    let stored = read_coloring(input, graph, options, &beside_graph, context)?;
    match (stored, graph) {
        (StoredColoring::Text(rows), _) => {
            if options.no_guess {
                refuse_doubts(&rows.told.doubts).map_err(|error| error.in_file(&name))?;
            }
            let keeps = Keeps {
                parallel_edges: options.keeps_parallel_edges(),
                directions: options.directed,
            };
            let mut found = verify_text(*rows, graph, keeps, &budget, context)?;
            found.interpretation.name_file(&name);
            Ok(found)
        }
        (StoredColoring::Binary(binary), Some(graph)) => {
            verify_binary(binary, graph, &budget, context)
        }
        (StoredColoring::Binary(_), None) => Err(Error::Options(
            "a binary coloring holds no edges; name its graph with ⟨graph⟩".to_owned(),
        )),
    }
}
