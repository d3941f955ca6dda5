//! Partial colorings for unit tests.

use super::{Hole, UNCOLORED, chain::Chains, table::Table};
use crate::{
    color::algorithms::sweep::sweep,
    context::Context,
    csr::Graph,
    generate::{Family, generate},
    support::random::Random,
};

/// A graph with a partial coloring.
pub struct Scene<'a> {
    pub graph: Graph,
    pub chains: Chains<'a>,
    pub holes: Vec<Hole>,
}

impl<'a> Scene<'a> {
    /// From edges as (end, end, color), where [`UNCOLORED`] makes a hole.
    pub fn new(edges: &[(u32, u32, u32)], palette: u32, context: &'a Context) -> Self {
        let ends: Vec<_> = edges.iter().map(|&(u, v, _)| (u, v)).collect();
        let graph = Graph::from_edges(&ends).unwrap();
        let no_colors = vec![UNCOLORED; edges.len()];
        let mut table = Table::filled(&graph, &no_colors, palette, context).unwrap();
        let mut holes = Vec::new();
        for &(u, v, color) in edges {
            if color == UNCOLORED {
                holes.push((u, v));
            } else {
                table.color(u, v, color);
            }
        }
        Self {
            graph,
            chains: Chains::new(table, context).unwrap(),
            holes,
        }
    }

    /// What the sweep leaves of a random regular graph.
    pub fn swept_regular(vertices: u32, degree: u32, seed: u64, context: &'a Context) -> Self {
        let graph = generate(Family::Regular { vertices, degree }, seed, context).unwrap();
        let swept = sweep(&graph, degree, &mut Random::new(seed), context).unwrap();
        let edges = graph.edges().zip(swept.colors);
        let edges: Vec<_> = edges.map(|((u, v), color)| (u, v, color)).collect();
        Self::new(&edges, degree, context)
    }

    /// Every edge must be either a hole or in the table, with the same color at both ends.
    #[track_caller]
    pub fn assert_consistent(&self) {
        let table = &self.chains.table;
        table.debug_assert_valid(self.graph.adjacency(), &self.holes);
    }
}

/// Edges of two alternating colors through these vertices.
pub fn alternating_path(
    vertices: impl IntoIterator<Item = u32>,
    colors: [u32; 2],
) -> Vec<(u32, u32, u32)> {
    let vertices: Vec<u32> = vertices.into_iter().collect();
    let edges = vertices.windows(2).enumerate();
    edges
        .map(|(index, ends)| (ends[0], ends[1], colors[index % 2]))
        .collect()
}
