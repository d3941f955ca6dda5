//! The bare structure of a graph, as the algorithms see it.

use std::ops::Range;

use crate::support::{hints::prefetch, parallel};

/// Sorted neighbor lists, with the edges numbered in CSR order: by lower end, then by upper end.
#[derive(Clone, Copy)]
pub struct Adjacency<'a> {
    pub(super) offsets: &'a [u64],
    pub(super) neighbors: &'a [u32],
    /// For each vertex, the number of edges whose lower end comes before it.
    pub(super) first_edges: &'a [u32],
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
        &self.neighbors[self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize]
    }

    /// The numbers of the edges whose lower end is `v`.
    #[inline]
    pub fn upper_edges(self, v: u32) -> Range<usize> {
        self.first_edges[v as usize] as usize..self.first_edges[v as usize + 1] as usize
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
        let (low, high) = (u.min(v), u.max(v));
        let (first, upper) = (self.upper_edges(low).start, self.upper_neighbors(low));
        let start = upper.partition_point(|&w| w < high);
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
        (low, self.upper_neighbors(low)[edge - self.upper_edges(low).start])
    }

    /// Every edge as (lower end, upper end), in CSR order.
    pub fn edges(self) -> impl Iterator<Item = (u32, u32)> + 'a {
        self.vertices().flat_map(move |u| self.upper_neighbors(u).iter().map(move |&v| (u, v)))
    }

    /// Calls `visit(lower end, upper ends, edge numbers)` for the given edges, vertex by vertex.
    #[inline]
    pub fn for_each_run(self, edges: Range<usize>, mut visit: impl FnMut(u32, &'a [u32], Range<usize>)) {
        let (mut u, mut start) = (self.lower_end(edges.start), edges.start);
        while start < edges.end {
            let own = self.upper_edges(u);
            let end = own.end.min(edges.end);
            visit(u, &self.upper_neighbors(u)[start - own.start..end - own.start], start..end);
            (u, start) = (u + 1, end);
        }
    }

    /// Splits one item per edge into at most `parts` pieces, each for a range of lower ends.
    pub fn split_by_vertex<T>(self, items: &mut [T], parts: usize) -> Vec<(Range<u32>, &mut [T])> {
        let size = self.edge_count().div_ceil(parts);
        let mut cuts: Vec<u32> =
            parallel::chunks(self.edge_count(), size).map(|edges| self.lower_end(edges.start)).collect();
        cuts.push(self.vertices().end);
        let first_edge = |v: u32| self.first_edges[v as usize] as usize;
        let pieces = parallel::split(items, cuts.windows(2).map(|cut| first_edge(cut[1]) - first_edge(cut[0])));
        cuts.windows(2).map(|cut| cut[0]..cut[1]).zip(pieces).collect()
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

    fn lower_end(self, edge: usize) -> u32 {
        self.first_edges.partition_point(|&first| first as usize <= edge) as u32 - 1
    }
}
