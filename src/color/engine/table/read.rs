//! From a table back to the list of one color for each edge.

use std::ops::Range;

use super::Table;
use crate::{
    color::engine::UNCOLORED,
    context::Context,
    csr::{Graph, pack, unpack},
    error::Result,
    support::{memory, parallel},
};

/// Up to this width, scanning a whole row for a neighbor is quicker than any bookkeeping.
const NARROW_WIDTH: usize = 80;
/// Up to this width, a scan is even quicker than checking an edge's old color.
const WINDOW: usize = 8;
/// More parts than threads, so that none waits long for the slowest.
const PARTS_PER_THREAD: usize = 4;

impl Table {
    /// One color per edge in CSR order. No hole may be left.
    pub fn colors(&self, graph: &Graph, context: &Context) -> Result<Vec<u32>> {
        let mut colors = memory::zeroed(graph.adjacency().edge_count())?;
        self.read_colors(graph, &mut colors, context)?;
        Ok(colors)
    }

    /// Brings `colors`, one per edge in CSR order, up to date. No hole may be left.
    pub fn read_colors(&self, graph: &Graph, colors: &mut [u32], context: &Context) -> Result<()> {
        let threads = context.threads_for(colors.len());
        let parts = graph
            .adjacency()
            .split_by_vertex(colors, PARTS_PER_THREAD * threads);
        parallel::try_map(threads, parts, |(edges, colors)| {
            self.read_part(graph, edges, colors, context)
        })?;
        Ok(())
    }

    /// Brings the `colors` of these `edges` up to date.
    fn read_part(
        &self,
        graph: &Graph,
        edges: Range<usize>,
        colors: &mut [u32],
        context: &Context,
    ) -> Result<()> {
        let adjacency = graph.adjacency();
        let in_part = |range: Range<usize>| range.start - edges.start..range.end - edges.start;
        // Only in a simple graph do two ends name one edge. Parallel edges are read row by row.
        let is_simple = graph.info.max_multiplicity == 1;
        let can_scan = is_simple && self.width <= NARROW_WIDTH && !self.has_short_rows();
        let mut scratch = memory::with_capacity(edges.len().min(graph.info.max_degree as usize))?;
        let mut last_row_read = None;
        for piece in context.steps(edges.clone()) {
            adjacency.for_each_batch(piece?, |batch, lower, upper| {
                if can_scan && self.width <= WINDOW {
                    self.scan_windows(lower, upper, &mut colors[in_part(batch)]);
                    return;
                }
                for ((&u, &v), place) in lower.iter().zip(upper).zip(in_part(batch)) {
                    if last_row_read == Some(u) {
                        continue;
                    }
                    // Most edges keep the color that they had.
                    let old = colors[place];
                    if is_simple && old != UNCOLORED && self.neighbor(u, old) == Some(v) {
                        continue;
                    }
                    if can_scan {
                        colors[place] = self.scan_for_color(u, v);
                    } else {
                        let own = in_part(adjacency.upper_edges(u));
                        self.read_row(u, &mut colors[own], &mut scratch);
                        last_row_read = Some(u);
                    }
                }
            });
        }
        Ok(())
    }

    /// Reads the colors of some edges, where a row is no longer than a window.
    fn scan_windows(&self, lower: &[u32], upper: &[u32], colors: &mut [u32]) {
        for ((&u, &v), color) in lower.iter().zip(upper).zip(colors) {
            let from_row = &self.slots[u as usize * self.width..];
            let Some(window) = from_row.first_chunk::<WINDOW>() else {
                *color = self.scan_for_color(u, v);
                continue;
            };
            // The window may reach into the next rows, but the first match is in that of `u`.
            let mut matches = 0_u32;
            for (place, &stored) in window.iter().enumerate() {
                matches |= u32::from(stored == v + 1) << place;
            }
            *color = matches.trailing_zeros();
        }
    }

    /// The color of the one edge `uv`, where `u` has a direct row.
    #[inline]
    fn scan_for_color(&self, u: u32, v: u32) -> u32 {
        // A sum, unlike a search that stops early, runs on vector instructions.
        let row = self.slots[self.row(u)].iter().zip(0..);
        row.map(|(&stored, color)| if stored == v + 1 { color } else { 0 })
            .sum()
    }

    /// Reads the colors of all edges from `u` to higher vertices.
    fn read_row(&self, u: u32, colors: &mut [u32], by_neighbor: &mut Vec<u64>) {
        by_neighbor.clear();
        self.visit_edges(u, |color, v| {
            if v > u {
                by_neighbor.push(pack(v, color));
            }
        });
        by_neighbor.sort_unstable();
        debug_assert_eq!(by_neighbor.len(), colors.len());
        for (color, &entry) in colors.iter_mut().zip(by_neighbor.iter()) {
            *color = unpack(entry).1;
        }
    }
}
