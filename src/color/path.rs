//! An αβ-path: edges that alternate between two colors.

use super::{Hole, table::Table};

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
        table.neighbor(self.end(), self.colors[self.length() % 2]).map(|next| self.vertices.push(next)).is_some()
    }

    /// Walks from `from` to the path's end, but at most `limit` edges. True if it stopped short of the limit.
    #[inline]
    pub fn walk(&mut self, table: &Table, from: u32, colors: [u32; 2], limit: usize) -> bool {
        self.start(from, colors);
        let (mut at, [mut color, mut other]) = (from, colors);
        while self.length() < limit {
            let Some(next) = table.neighbor(at, color) else { return true };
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
        self.vertices.iter().for_each(|&v| table.exchange(v, self.colors));
    }
}
