//! Partial colorings for unit tests.

use super::{Hole, UNCOLORED, chain::Chains, table::Table};
use crate::{context::Context, csr::Graph};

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

    /// Every edge must be either a hole or in the table, with the same color at both ends.
    #[track_caller]
    pub fn assert_consistent(&self) {
        let table = &self.chains.table;
        table.debug_assert_valid(self.graph.adjacency(), &self.holes);
    }
}
