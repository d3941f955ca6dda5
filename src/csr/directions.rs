//! The order of each edge's ends, in a graph that was read as directed.
//!
//! An *arc* is an edge with its ends in that order. Of parallel edges, those that start at the lower
//! vertex come first. In an undirected graph all do.

use std::ops::Range;

use super::{
    adjacency::BATCH,
    graph::Graph,
    pair::{pack, unpack},
    parallel_edges::Copies,
};
use crate::{
    context::Context,
    error::Result,
    support::{memory, random::mix},
};

/// How many pairs are looked at for one that comes in both orders.
const SAMPLED_PAIRS: usize = 1 << 13;
/// Counts repeat a pair, so that many more may have to be passed over.
const MAX_SKIMMED_PAIRS: usize = 1 << 16;

impl Graph {
    /// Like [`edges`](Self::edges), but in a [directed](crate::GraphInfo::directed) graph each has
    /// its ends in the order of its row.
    ///
    /// ```
    /// use vizing::{Context, Input, ReadOptions, read_graph};
    ///
    /// let mut options = ReadOptions::default();
    /// options.directed = true;
    /// let input = Input::reader("games", "1 0\n0 1\n2 1\n".as_bytes());
    /// let games = read_graph(input, &options, &Context::default())?;
    /// assert_eq!(games.arcs().collect::<Vec<_>>(), [(0, 1), (1, 0), (2, 1)]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn arcs(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        let numbered = self.edges().enumerate();
        numbered.map(|(edge, ends)| self.oriented(edge, ends))
    }

    pub(crate) fn arc(&self, edge: usize) -> (u32, u32) {
        self.oriented(edge, self.adjacency().ends(edge))
    }

    #[inline]
    pub(crate) fn oriented(&self, edge: usize, (lower, upper): (u32, u32)) -> (u32, u32) {
        match self.are_reversed.get(edge) {
            Some(true) => (upper, lower),
            _ => (lower, upper),
        }
    }

    /// Odd, or 0 if the graph is not directed. `formats/coloring.md` defines it.
    pub(crate) fn directions_hash(&self) -> u64 {
        if !self.info.directed {
            return 0;
        }
        let mut hash = 0_u64;
        for (number, &is_reversed) in (1..).zip(&self.are_reversed) {
            if is_reversed {
                hash = hash.wrapping_add(mix(number));
            }
        }
        hash | 1
    }

    /// The numbers of the edges that the row `u v` may stand for.
    #[inline]
    pub(crate) fn edges_named(&self, u: u32, v: u32) -> Range<usize> {
        let edges = self.adjacency().edges_between(u, v);
        if !self.info.directed {
            return edges;
        }
        let directions = &self.are_reversed[edges.clone()];
        let middle = edges.start + directions.partition_point(|&is_reversed| !is_reversed);
        if u < v {
            edges.start..middle
        } else {
            middle..edges.end
        }
    }

    /// Calls `visit(edge numbers, first ends, second ends)` for some edges, a batch at a time.
    pub(crate) fn for_each_batch_of_arcs(
        &self,
        edges: Range<usize>,
        mut visit: impl FnMut(Range<usize>, &[u32], &[u32]),
    ) {
        let mut firsts = [0; BATCH];
        let mut seconds = [0; BATCH];
        self.adjacency()
            .for_each_batch(edges, |batch, lower, upper| {
                if !self.info.directed {
                    return visit(batch, lower, upper);
                }
                for (place, edge) in batch.clone().enumerate() {
                    (firsts[place], seconds[place]) =
                        self.oriented(edge, (lower[place], upper[place]));
                }
                visit(batch, &firsts[..lower.len()], &seconds[..lower.len()]);
            });
    }

    /// Makes the graph directed. `arcs` are its edges in any order, and may include loops.
    /// With two id spaces every edge leads from a row to a column as it is.
    pub(crate) fn set_directions(&mut self, arcs: &[u64], context: &Context) -> Result<()> {
        if self.info.rows.is_some() {
            return Ok(());
        }
        let adjacency = self.try_adjacency(context)?;
        let mut are_reversed = memory::zeroed(adjacency.edge_count())?;
        let mut copies = Copies::new(self)?;
        for (step, &arc) in arcs.iter().enumerate() {
            context.check_at(step)?;
            let (u, v) = unpack(arc);
            if u > v {
                let edges = adjacency.edges_between(u, v);
                let taken = copies.next(edges.clone()) - edges.start;
                are_reversed[edges.end - 1 - taken] = true;
            }
        }
        self.are_reversed = are_reversed;
        self.info.directed = true;
        Ok(())
    }
}

/// The first of some pairs, for [`has_both_orders`].
pub fn sample_pairs(pairs: &[u64]) -> Vec<u64> {
    let skimmed = &pairs[..pairs.len().min(MAX_SKIMMED_PAIRS)];
    let runs = skimmed.chunk_by(|a, b| a == b);
    runs.map(|run| run[0]).take(SAMPLED_PAIRS).collect()
}

pub fn has_both_orders(mut pairs: Vec<u64>) -> bool {
    pairs.sort_unstable();
    let mut ends = pairs.iter().map(|&pair| unpack(pair));
    ends.any(|(u, v)| u < v && pairs.binary_search(&pack(v, u)).is_ok())
}
