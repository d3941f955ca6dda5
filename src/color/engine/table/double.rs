//! What it takes to build a coloring by doubling a smaller one.

use super::Table;
use crate::{context::Context, error::Result, support::memory};

impl Table {
    /// Doubles the palette, and gives each colored edge a parallel one in the new half.
    /// No colored edge may have an end outside `vertices`.
    pub fn double(&mut self, vertices: &[u32], context: &Context) -> Result<()> {
        let half = self.palette;
        self.palette *= 2;
        let mut edges = Vec::new();
        for &v in vertices {
            context.check()?;
            let row = self.row(v);
            if self.is_direct(&row) {
                for color in 0..half {
                    if let Some(neighbor) = self.neighbor(v, color) {
                        self.insert(v, half + color, neighbor);
                    }
                }
                continue;
            }
            edges.clear();
            memory::reserve(&mut edges, row.len())?;
            self.visit_edges(v, |color, neighbor| edges.push((color, neighbor)));
            for &(color, neighbor) in &edges {
                self.insert(v, half + color, neighbor);
            }
        }
        Ok(())
    }
}
