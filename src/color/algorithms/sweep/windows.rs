//! The sweep for a graph whose colors do not fit in memory.
//!
//! Hubs cannot go first here, as their edges lie all over the list.

use super::{Sweep, Traversal, start::Start, used_colors::UsedColors, with_bitsets};
use crate::{
    color::engine::{Hole, UNCOLORED},
    context::Context,
    csr::Graph,
    error::Result,
    support::{memory, random::Random},
};

/// Sweeps in CSR order, and hands the colors and the holes of each window to `take`.
pub fn sweep_by_windows(
    graph: &Graph,
    palette: u32,
    random: &mut Random,
    context: &Context,
    take: impl FnMut(&[u32], &[Hole]) -> Result<()>,
) -> Result<()> {
    with_bitsets(graph, palette, ByWindows(take), random, context)
}

struct ByWindows<Take>(Take);

impl<Take: FnMut(&[u32], &[Hole]) -> Result<()>> Traversal for ByWindows<Take> {
    type Outcome = ();

    fn run<U: UsedColors, S: Start>(
        mut self,
        mut sweep: Sweep<'_, U, S>,
        graph: &Graph,
        _palette: u32,
    ) -> Result<()> {
        if graph.info.max_multiplicity <= 1 {
            sweep.previous = None;
        }
        // Making the bitsets may have read every degree.
        graph.release_all();
        let mut colors = Vec::new();
        for window in graph.windows(graph.all_vertices()) {
            colors.clear();
            memory::resize(&mut colors, window.edges.len(), UNCOLORED)?;
            sweep.first_edge = window.edges.start;
            let holes = sweep.color_in_csr_order(&mut colors)?;
            self.0(&colors, &holes)?;
            graph.release(window.vertices);
        }
        Ok(())
    }
}
