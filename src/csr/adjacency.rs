//! The bare structure of a graph, as the algorithms see it.

use std::ops::Range;

use crate::support::{hints::prefetch, parallel};

/// The most edges that [`Adjacency::for_each_batch`] hands over at a time.
pub const BATCH: usize = 1024;
/// A list up to this long is copied as a block of this size, so buffers have that much to spare.
const BLOCK: usize = 8;

/// Sorted neighbor lists, with the edges numbered in CSR order: by lower end, then by upper end.
#[derive(Clone, Copy)]
pub struct Adjacency<'a> {
    pub(super) offsets: &'a [u64],
    pub(super) neighbors: &'a [u32],
    /// For each vertex, the number of edges whose lower end comes before it.
    pub(super) edge_starts: &'a [u32],
}

impl<'a> Adjacency<'a> {
    pub fn vertex_count(self) -> usize {
        self.offsets.len() - 1
    }

    pub fn edge_count(self) -> usize {
        self.neighbors.len() / 2
    }

    pub fn vertices(self) -> Range<u32> {
        0..self.vertex_count() as u32
    }

    #[inline]
    pub fn degree(self, v: u32) -> u32 {
        (self.offsets[v as usize + 1] - self.offsets[v as usize]) as u32
    }

    #[inline]
    pub fn neighbors(self, v: u32) -> &'a [u32] {
        let start = self.offsets[v as usize] as usize;
        let end = self.offsets[v as usize + 1] as usize;
        &self.neighbors[start..end]
    }

    /// The numbers of the edges whose lower end is `v`.
    #[inline]
    pub fn upper_edges(self, v: u32) -> Range<usize> {
        self.edge_starts[v as usize] as usize..self.edge_starts[v as usize + 1] as usize
    }

    /// The numbers of the edges whose lower ends are these `vertices`.
    pub fn edges_from(self, vertices: Range<u32>) -> Range<usize> {
        let first_edge = |v: u32| self.edge_starts[v as usize] as usize;
        first_edge(vertices.start)..first_edge(vertices.end)
    }

    /// The other ends of [`Self::upper_edges`].
    #[inline]
    pub fn upper_neighbors(self, v: u32) -> &'a [u32] {
        let end = self.offsets[v as usize + 1] as usize;
        &self.neighbors[end - self.upper_edges(v).len()..end]
    }

    /// The numbers of the edges that join `u` and `v`: none, one, or a run of parallel ones.
    #[inline]
    pub fn edges_between(self, u: u32, v: u32) -> Range<usize> {
        let low = u.min(v);
        let high = u.max(v);
        let first = self.upper_edges(low).start;
        let upper = self.upper_neighbors(low);
        let start = upper.partition_point(|&w| w < high);
        // Only parallel edges need a second search.
        let count = match upper[start..] {
            [_, next, ..] if next == high => upper[start..].partition_point(|&w| w == high),
            [only, ..] => usize::from(only == high),
            [] => 0,
        };
        first + start..first + start + count
    }

    /// The lower and upper end of one edge.
    pub fn ends(self, edge: usize) -> (u32, u32) {
        let low = self.lower_end(edge);
        let place = edge - self.upper_edges(low).start;
        (low, self.upper_neighbors(low)[place])
    }

    /// Every edge as (lower end, upper end), in CSR order.
    pub fn edges(self) -> impl Iterator<Item = (u32, u32)> + 'a {
        self.vertices()
            .flat_map(move |u| self.upper_neighbors(u).iter().map(move |&v| (u, v)))
    }

    /// Calls `visit(edge numbers, lower ends, upper ends)` for the given edges, a batch at a time.
    ///
    /// A loop over a flat batch can prefetch, and avoids a mispredicted branch at every vertex.
    pub fn for_each_batch(
        self,
        edges: Range<usize>,
        mut visit: impl FnMut(Range<usize>, &[u32], &[u32]),
    ) {
        let mut lower = [0; BATCH + BLOCK];
        let mut upper = [0; BATCH + BLOCK];
        let mut u = self.lower_end(edges.start) as usize;
        for start in edges.clone().step_by(BATCH) {
            let batch = start..edges.end.min(start + BATCH);
            u = self.expand(u, batch.clone(), &mut lower, &mut upper);
            visit(batch.clone(), &lower[..batch.len()], &upper[..batch.len()]);
        }
    }

    /// Writes out the ends of `edges`, the first of which is at `first_vertex` or later.
    /// Returns the last lower end.
    #[inline(never)]
    fn expand(
        self,
        first_vertex: usize,
        edges: Range<usize>,
        lower: &mut [u32; BATCH + BLOCK],
        upper: &mut [u32; BATCH + BLOCK],
    ) -> usize {
        let mut edge = edges.start;
        let edge_ends = &self.edge_starts[first_vertex + 1..];
        let row_ends = &self.offsets[first_vertex + 1..];
        for (u, (&edges_end, &row_end)) in (first_vertex..).zip(edge_ends.iter().zip(row_ends)) {
            // The remainder changes nothing, but lets the compiler drop its bounds checks.
            let place = (edge - edges.start) % BATCH;
            let left = edges_end as usize - edge;
            let ends = &self.neighbors[row_end as usize - left..];
            match ends.first_chunk::<BLOCK>() {
                // Copying too much costs less than a branch on how much.
                Some(ends) if left <= BLOCK => {
                    lower[place..place + BLOCK].fill(u as u32);
                    upper[place..place + BLOCK].copy_from_slice(ends);
                }
                _ => {
                    let count = left.min(edges.end - edge);
                    lower[place..place + count].fill(u as u32);
                    upper[place..place + count].copy_from_slice(&ends[..count]);
                }
            }
            edge = edges_end as usize;
            if edge >= edges.end {
                return u;
            }
        }
        first_vertex
    }

    /// Splits one item per edge into about `parts` pieces, without separating the edges of one
    /// lower end.
    pub fn split_by_vertex<T>(
        self,
        items: &mut [T],
        parts: usize,
    ) -> Vec<(Range<usize>, &mut [T])> {
        let even = parallel::chunks(self.edge_count(), self.edge_count().div_ceil(parts));
        let mut cuts: Vec<usize> = even
            .map(|edges| self.upper_edges(self.lower_end(edges.start)).start)
            .collect();
        cuts.push(self.edge_count());
        let ranges = || cuts.windows(2).map(|cut| cut[0]..cut[1]);
        ranges()
            .zip(parallel::split(items, ranges().map(|edges| edges.len())))
            .collect()
    }

    /// The first of two steps that bring the neighbors of `v` into the cache.
    #[inline]
    pub fn prefetch_offsets(self, v: u32) {
        prefetch(self.offsets, v as usize);
    }

    #[inline]
    pub fn prefetch_neighbors(self, v: u32) {
        prefetch(self.neighbors, self.offsets[v as usize] as usize);
    }

    /// Brings what [`Self::edges_between`] searches into the cache, for some edges.
    #[inline]
    pub fn prefetch_edges(self, lower_ends: impl Iterator<Item = u32> + Clone) {
        for v in lower_ends.clone() {
            prefetch(self.offsets, v as usize + 1);
            prefetch(self.edge_starts, v as usize);
        }
        for v in lower_ends {
            let end = self.offsets[v as usize + 1] as usize;
            let len = self.upper_edges(v).len();
            for back in [len, len / 2, 1] {
                prefetch(self.neighbors, end.saturating_sub(back));
            }
        }
    }

    fn lower_end(self, edge: usize) -> u32 {
        let is_not_past = |&first: &u32| first as usize <= edge;
        self.edge_starts.partition_point(is_not_past) as u32 - 1
    }
}
