//! Matches the rows that a graph was made from with its edges, where some are parallel.

use std::ops::Range;

use super::graph::Graph;
use crate::{error::Result, support::memory};

/// Hands out parallel edges one after another, so that each row gets a copy of its own.
pub struct Copies {
    /// At the first edge of each run of parallel ones, how many are taken. Empty in a simple graph.
    taken: Vec<u32>,
}

impl Copies {
    pub fn new(graph: &Graph) -> Result<Self> {
        let has_parallel_edges = graph.info.max_multiplicity > 1;
        let len = if has_parallel_edges {
            graph.info.edges
        } else {
            0
        };
        Ok(Self {
            taken: memory::zeroed(len as usize)?,
        })
    }

    /// The next of a run of parallel `edges`, which must not be empty.
    #[inline]
    pub fn next(&mut self, edges: Range<usize>) -> usize {
        let Some(taken) = self.taken.get_mut(edges.start) else {
            return edges.start;
        };
        let copy = *taken as usize % edges.len();
        *taken += 1;
        edges.start + copy
    }
}
