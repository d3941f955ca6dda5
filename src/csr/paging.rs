//! Going through a graph in order, with only a *window* of its file in memory.

use std::ops::Range;

use super::{graph::Graph, memory_budget::Budget, spool::Paged};
use crate::{context::Context, error::Result, support::memory};

/// The most arcs in a window, unless it is a single row, and the most vertices.
const WINDOW_ARCS: u64 = 1 << 19;
const WINDOW_VERTICES: u32 = 1 << 16;

/// Consecutive vertices, and the edges whose lower ends they are.
#[derive(Clone, Default)]
pub struct Window {
    pub vertices: Range<u32>,
    pub edges: Range<usize>,
}

impl Graph {
    /// The bytes that the graph keeps in memory, beside its labels.
    pub(crate) fn held_bytes(&self) -> u64 {
        self.offsets.held_bytes() + self.neighbors.held_bytes() + self.info.numbering_bytes()
    }

    /// The bytes of a budget that are left beside the graph, a hash of each label, and this many
    /// more that are `held`.
    pub(crate) fn room_in(&self, budget: &Budget, held: u64) -> u64 {
        let hashes = size_of::<u64>() as u64 * self.info.vertices;
        budget
            .room()
            .saturating_sub(self.held_bytes() + hashes + held)
    }

    /// The threads worth starting for a pass over all edges.
    pub(crate) fn readers(&self, context: &Context) -> usize {
        let threads = context.threads_for(self.info.edges as usize);
        threads.min(self.max_readers)
    }

    /// Gives back the pages of these rows, if the graph is too large to stay in memory.
    pub(crate) fn release(&self, vertices: Range<u32>) {
        let start = vertices.start as usize;
        let end = vertices.end as usize;
        let arcs = self.offsets[start] as usize..self.offsets[end] as usize;
        self.neighbors.release(arcs);
        self.offsets.release(start..end + 1);
    }

    pub(crate) fn release_all(&self) {
        self.release(self.all_vertices());
    }

    pub(crate) fn all_vertices(&self) -> Range<u32> {
        0..self.labels.count()
    }

    /// The vertices of each window.
    pub(super) fn window_rows(&self, vertices: Range<u32>) -> impl Iterator<Item = Range<u32>> {
        let window_from = move |start: u32| {
            let most = WINDOW_VERTICES.min(vertices.end - start);
            let last_arc = self.offsets[start as usize] + WINDOW_ARCS;
            let row_ends = &self.offsets[start as usize + 1..][..most as usize];
            let fitting = row_ends.partition_point(|&end| end <= last_arc) as u32;
            (most > 0).then(|| start..start + fitting.max(1))
        };
        std::iter::successors(window_from(vertices.start), move |rows| {
            window_from(rows.end)
        })
    }

    /// Cuts `vertices` into windows. The caller releases each after use.
    pub(crate) fn windows(&self, vertices: Range<u32>) -> impl Iterator<Item = Window> {
        let adjacency = self.adjacency();
        self.window_rows(vertices).map(move |vertices| Window {
            edges: adjacency.edges_from(vertices.clone()),
            vertices,
        })
    }

    /// Shows the windows of `vertices` to `visit`, and releases each, with its part of `colors`.
    pub(crate) fn for_each_window(
        &self,
        vertices: Range<u32>,
        colors: Paged<'_, u32>,
        context: &Context,
        mut visit: impl FnMut(&Window) -> Result<()>,
    ) -> Result<()> {
        for window in self.windows(vertices) {
            context.check()?;
            visit(&window)?;
            self.release(window.vertices);
            colors.release(window.edges);
        }
        Ok(())
    }

    /// Calls `visit(edge numbers, lower ends, upper ends)` for the edges from `vertices` upwards, a
    /// batch at a time, and releases them, with their `colors`.
    pub(crate) fn for_each_batch(
        &self,
        vertices: Range<u32>,
        colors: Paged<'_, u32>,
        context: &Context,
        mut visit: impl FnMut(Range<usize>, &[u32], &[u32]),
    ) -> Result<()> {
        let adjacency = self.try_adjacency(context)?;
        self.for_each_window(vertices, colors, context, |window| {
            for edges in context.steps(window.edges.clone()) {
                adjacency.for_each_batch(edges?, &mut visit);
            }
            Ok(())
        })
    }

    /// Cuts the vertices into ranges that each fit in `room`, or are one vertex.
    pub(crate) fn ranges_within(
        &self,
        room: u64,
        bytes_of: impl Fn(u32) -> u64,
        context: &Context,
    ) -> Result<Vec<Range<u32>>> {
        let mut ranges = Vec::new();
        let mut start = 0;
        let mut taken = 0;
        for rows in self.window_rows(self.all_vertices()) {
            context.check()?;
            for v in rows.clone() {
                let bytes = bytes_of(v);
                if taken + bytes > room && v > start {
                    memory::push(&mut ranges, start..v)?;
                    start = v;
                    taken = 0;
                }
                taken += bytes;
            }
            self.release(rows);
        }
        ranges.push(start..self.labels.count());
        Ok(ranges)
    }
}

/// Releases the rows and their colors behind a loop that visits some vertices, mostly in ascending
/// order.
pub struct Wake<'a> {
    graph: &'a Graph,
    colors: Paged<'a, u32>,
    /// The rows before this one have been released.
    first_held: u32,
}

impl<'a> Wake<'a> {
    pub fn behind(graph: &'a Graph, colors: Paged<'a, u32>) -> Self {
        Self {
            graph,
            colors,
            first_held: 0,
        }
    }

    #[inline]
    pub fn reach(&mut self, v: u32) {
        let offsets = self.graph.offsets();
        let arcs = offsets[v as usize].saturating_sub(offsets[self.first_held as usize]);
        if arcs > WINDOW_ARCS || v.saturating_sub(self.first_held) > WINDOW_VERTICES {
            self.graph.release(self.first_held..v);
            let edges = self.graph.adjacency().edges_from(self.first_held..v);
            self.colors.release(edges);
            self.first_held = v;
        }
    }
}
