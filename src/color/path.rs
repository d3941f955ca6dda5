//! An αβ-path: edges that alternate between two colors.

use super::{Hole, table::Table};

const LOOKAHEAD: usize = 12;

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
    pub fn step(&mut self, table: &Table) -> bool {
        table
            .neighbor(self.end(), self.colors[self.length() % 2])
            .map(|next| self.vertices.push(next))
            .is_some()
    }

    /// Walks from `from` to the path's end, but at most `limit` edges. True if it stopped short of the limit.
    #[inline]
    pub fn walk(&mut self, table: &Table, from: u32, colors: [u32; 2], limit: usize) -> bool {
        self.start(from, colors);
        let (mut at, [mut color, mut other]) = (from, colors);
        while self.length() < limit {
            let Some(next) = table.neighbor(at, color) else {
                return true;
            };
            self.vertices.push(next);
            (at, color, other) = (next, other, color);
        }
        false
    }

    /// The number of edges.
    #[inline]
    pub fn length(&self) -> usize {
        self.vertices.len() - 1
    }

    #[inline]
    pub fn end(&self) -> u32 {
        self.vertices[self.length()]
    }

    pub fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    /// Whether this is still a path of `table` whose start misses the second color.
    pub fn is_intact(&self, table: &Table) -> bool {
        let mut edges = self.vertices.windows(2).enumerate();
        self.vertices
            .iter()
            .take(LOOKAHEAD)
            .for_each(|&v| table.prefetch_slot(v, self.colors[0]));
        table.is_missing(self.vertices[0], self.colors[1])
            && edges.all(|(index, ends)| {
                self.prefetch(table, index + LOOKAHEAD);
                table.neighbor(ends[0], self.colors[index % 2]) == Some(ends[1])
            })
    }

    pub fn colors(&self) -> [u32; 2] {
        self.colors
    }

    /// Keeps only the first `edges`.
    pub fn truncate(&mut self, edges: usize) {
        self.vertices.truncate(edges + 1);
    }

    #[inline(always)]
    fn prefetch(&self, table: &Table, index: usize) {
        if let Some(&v) = self.vertices.get(index) {
            self.colors
                .into_iter()
                .for_each(|color| table.prefetch_slot(v, color));
        }
    }

    /// Uncolors the edge with this number, counted from 1, and keeps the part before it, which is then maximal.
    pub fn cut(&mut self, table: &mut Table, edge: usize) -> Hole {
        let hole = (self.vertices[edge - 1], self.vertices[edge]);
        table.uncolor(hole.0, hole.1, self.colors[(edge - 1) % 2]);
        self.vertices.truncate(edge);
        hole
    }

    /// Interchanges the two colors along a maximal path.
    #[inline]
    pub fn flip(&self, table: &mut Table) {
        for (index, &v) in self.vertices.iter().enumerate() {
            self.prefetch(table, index + LOOKAHEAD);
            table.exchange(v, self.colors);
        }
    }
}
