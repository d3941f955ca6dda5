//! Colors the graphs of the petgraph crate.

use std::{collections::HashMap, hash::Hash};

use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};

use super::{
    graph_builder::GraphBuilder,
    solution::{Solution, solve},
};
use crate::{color::ColorOptions, context::Context, error::Result};

/// Colors a petgraph graph, and returns the color of each edge id with the whole [`Solution`].
///
/// Directions are ignored, and parallel edges and loops get colors of their own. In the solution,
/// labels are node indices, and edges are in the order of `edge_references`.
///
/// ```
/// use petgraph::graph::UnGraph;
/// use vizing::{ColorOptions, Context, solve_petgraph};
///
/// let mut path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2)]);
/// let last = path.add_edge(2.into(), 0.into(), ());
/// let (colors, solution) = solve_petgraph(&path, &ColorOptions::default(), &Context::default())?;
/// assert_eq!(colors[&last], solution.colors()[2]);
/// assert_eq!(solution.color_count(), 3);
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn solve_petgraph<G>(
    graph: G,
    options: &ColorOptions,
    context: &Context,
) -> Result<(HashMap<G::EdgeId, u32>, Solution)>
where
    G: IntoEdgeReferences + NodeIndexable,
    G::EdgeId: Eq + Hash,
{
    let label = |node| graph.to_index(node) as u64;
    let mut builder = GraphBuilder::new();
    for (number, edge) in graph.edge_references().enumerate() {
        context.check_at(number)?;
        builder.add_edge(label(edge.source()), label(edge.target()))?;
    }
    let solution = solve(builder.build(context)?, options, context)?;
    let ids = graph.edge_references().map(|edge| edge.id());
    Ok((
        ids.zip(solution.colors().iter().copied()).collect(),
        solution,
    ))
}
