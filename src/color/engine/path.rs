//! An αβ-path: edges that alternate between two colors.

use super::{Hole, table::Table};
use crate::{
    context::Context,
    error::Result,
    support::{hints, memory},
};

/// How many vertices ahead a pass along a known path prefetches.
const LOOKAHEAD: usize = 12;
/// A path can run through the whole graph, so it stops for a checkpoint after this many vertices.
const CHECKPOINT_SPACING: usize = 1 << 14;

#[derive(Default)]
pub struct Path {
    /// x₀, x₁, … in the paper.
    vertices: Vec<u32>,
    /// The color of the first edge, and of the second.
    colors: [u32; 2],
}

impl Path {
    /// Starts over at a vertex that misses the second color.
    #[inline]
    pub fn start(&mut self, from: u32, colors: [u32; 2]) {
        self.vertices.clear();
        self.vertices.push(from);
        self.colors = colors;
    }

    /// Follows one more edge. False if the path is maximal.
    #[inline(always)]
    pub fn step(&mut self, table: &Table, context: &Context) -> Result<bool> {
        let Some(next) = table.neighbor(self.end(), self.next_color()) else {
            return Ok(false);
        };
        self.push(next, context)?;
        Ok(true)
    }

    /// Starts over, and walks to the path's end, but at most `limit` edges.
    /// True if it ended short of the limit.
    #[inline]
    pub fn walk(
        &mut self,
        table: &Table,
        from: u32,
        colors: [u32; 2],
        limit: usize,
        context: &Context,
    ) -> Result<bool> {
        self.start(from, colors);
        // This is `step` in a loop, with the end and its color kept in registers.
        let mut end = from;
        let [mut color, mut other] = colors;
        while self.length() < limit {
            let Some(next) = table.neighbor(end, color) else {
                return Ok(true);
            };
            self.push(next, context)?;
            end = next;
            std::mem::swap(&mut color, &mut other);
        }
        Ok(false)
    }

    /// The number of edges.
    #[inline]
    pub fn length(&self) -> usize {
        self.vertices.len() - 1
    }

    /// Whether the last edge has the first color.
    #[inline]
    pub fn is_odd(&self) -> bool {
        self.length() % 2 == 1
    }

    #[inline]
    pub fn end(&self) -> u32 {
        self.vertices[self.length()]
    }

    /// The color of the edge that would come next.
    #[inline]
    pub fn next_color(&self) -> u32 {
        self.colors[self.length() % 2]
    }

    pub fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    pub fn colors(&self) -> [u32; 2] {
        self.colors
    }

    /// Whether this is still a path of `table` whose start misses the second color.
    pub fn is_intact(&self, table: &Table) -> bool {
        for &v in self.vertices.iter().take(LOOKAHEAD) {
            table.prefetch_slot(v, self.colors[0]);
        }
        if !table.is_missing(self.vertices[0], self.colors[1]) {
            return false;
        }
        for (index, ends) in self.vertices.windows(2).enumerate() {
            self.prefetch(table, index + LOOKAHEAD);
            if table.neighbor(ends[0], self.colors[index % 2]) != Some(ends[1]) {
                return false;
            }
        }
        true
    }

    /// Keeps only the first `edges`.
    pub fn truncate(&mut self, edges: usize) {
        self.vertices.truncate(edges + 1);
    }

    /// Uncolors the edge with this number, counted from 1, and keeps the part before it, which is
    /// then maximal.
    pub fn cut(&mut self, table: &mut Table, edge: usize) -> Hole {
        let u = self.vertices[edge - 1];
        let v = self.vertices[edge];
        self.truncate(edge - 1);
        table.uncolor(u, v, self.next_color());
        (u, v)
    }

    /// Interchanges the two colors along a maximal path.
    #[inline]
    pub fn flip(&self, table: &mut Table, context: &Context) -> Result<()> {
        debug_assert!(self.is_intact(table), "the path is stale");
        debug_assert!(
            table.is_missing(self.end(), self.next_color()),
            "the path goes on"
        );
        for (index, &v) in self.vertices.iter().enumerate() {
            self.prefetch(table, index + LOOKAHEAD);
            table.exchange(v, self.colors);
            context.check_at(index + 1)?;
        }
        Ok(())
    }

    /// Prefetches what [`Self::end`] reads.
    #[inline]
    pub fn prefetch_end(&self) {
        hints::prefetch(&self.vertices, self.vertices.len().wrapping_sub(1));
    }

    #[inline(always)]
    fn push(&mut self, v: u32, context: &Context) -> Result<()> {
        self.vertices.push(v);
        if self.vertices.len().is_multiple_of(CHECKPOINT_SPACING) {
            self.checkpoint(context)?;
        }
        Ok(())
    }

    /// Notices cancellation, and makes room for the vertices up to the next checkpoint.
    #[cold]
    fn checkpoint(&mut self, context: &Context) -> Result<()> {
        context.check()?;
        memory::reserve(&mut self.vertices, CHECKPOINT_SPACING)
    }

    #[inline(always)]
    fn prefetch(&self, table: &Table, index: usize) {
        if let Some(&v) = self.vertices.get(index) {
            table.prefetch_slot(v, self.colors[0]);
            table.prefetch_slot(v, self.colors[1]);
        }
    }
}
