//! The number that each edge of an ordered graph has in CSR order.

use super::graph::OrderedGraph;
use crate::{
    context::Context,
    csr::{Copies, Graph, unpack},
    error::Result,
    support::{memory, parallel},
};

/// This many edges are one piece of work for a thread.
const PIECE: usize = 1 << 16;
/// This many searches have their cache misses at the same time.
const SEARCHES_AT_A_TIME: usize = 32;

impl OrderedGraph {
    /// Like edges keep their order. The edges must have been given, and have no loops.
    pub(super) fn csr_numbers(&self, context: &Context) -> Result<Vec<u32>> {
        let graph = self.csr();
        graph.try_adjacency(context)?;
        let ends = self.given_ends().unwrap_or_default();
        let mut numbers = memory::zeroed::<u32>(ends.len())?;
        let pieces = ends.chunks(PIECE).zip(numbers.chunks_mut(PIECE));
        let threads = context.threads_for(ends.len());
        let parallel_edges = parallel::try_map(threads, pieces, |(ends, numbers)| {
            context.check()?;
            Ok(find_first_copies(graph, ends, numbers))
        })?;

        let mut copies = Copies::new(graph)?;
        for (numbers, parallel_edges) in numbers.chunks_mut(PIECE).zip(parallel_edges) {
            context.check()?;
            for (place, count) in parallel_edges {
                let number = &mut numbers[place as usize];
                let first = *number as usize;
                *number = copies.next(first..first + count as usize) as u32;
            }
        }
        Ok(numbers)
    }
}

/// Gives each edge the number of the first between its `ends`. Returns the places of those that
/// are one of several, each with how many there are.
fn find_first_copies(graph: &Graph, ends: &[u64], numbers: &mut [u32]) -> Vec<(u32, u32)> {
    let adjacency = graph.adjacency();
    let mut parallel_edges = Vec::new();
    for batch in parallel::chunks(ends.len(), SEARCHES_AT_A_TIME) {
        let pairs = ends[batch.clone()].iter().map(|&pair| unpack(pair));
        adjacency.prefetch_edges(pairs.clone().map(|(u, v)| u.min(v)));
        for (place, (u, v)) in batch.zip(pairs) {
            let edges = graph.edges_named(u, v);
            numbers[place] = edges.start as u32;
            if edges.len() > 1 {
                parallel_edges.push((place as u32, edges.len() as u32));
            }
        }
    }
    parallel_edges
}
