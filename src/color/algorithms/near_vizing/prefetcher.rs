//! Looks at coming edges, and follows their chains, only to bring their rows into the cache.
//!
//! Each step of a path waits for the one before, but the steps of different paths can overlap. The
//! prefetcher changes nothing, so it does no harm if the table changes before the chain is made.

use super::sample_set::SampleSet;
use crate::{
    color::engine::{
        Hole,
        chain::UNLIMITED,
        fan::{ColorSource, Fan},
        table::Table,
    },
    error::Result,
};

/// The prefetcher is this many edges ahead.
pub const LEAD: usize = 32;
/// The rows of a longer path would push those of the others out of the cache.
const MAX_STEPS: usize = 256;

pub struct Prefetcher {
    /// Edges whose ends miss no color in common.
    stuck: Vec<Hole>,
    fan: Fan,
    lanes: Vec<Lane>,
}

/// One path that is being followed.
#[derive(Clone, Copy)]
struct Lane {
    at: u32,
    /// The color by which it leaves, and the other.
    colors: [u32; 2],
}

impl Prefetcher {
    pub fn new(palette: u32) -> Result<Self> {
        Ok(Self {
            stuck: Vec::new(),
            fan: Fan::new(palette)?,
            lanes: Vec::new(),
        })
    }

    /// Prefetches what the first [`LEAD`] of the `coming` edges need, if their samples have all
    /// `colors`, and what the next call will read.
    pub fn look_ahead(&mut self, table: &Table, coming: &[Hole], colors: SampleSet) {
        let (next, later) = coming.split_at(LEAD.min(coming.len()));
        // The stuck edges of the last call have their pivots' rows by now.
        self.prefetch_chains(table, colors);
        self.prefetch_easy_edges(table, next, colors);
        for &(x, y) in later.iter().take(LEAD) {
            table.direct_bits(x).prefetch();
            table.direct_bits(y).prefetch();
        }
    }

    /// Prefetches the slots that `edges` with a common missing color will write, and keeps the
    /// others.
    #[inline(never)]
    fn prefetch_easy_edges(&mut self, table: &Table, edges: &[Hole], colors: SampleSet) {
        for &(x, y) in edges {
            if let Some(alpha) = colors.common_missing(table, x, y) {
                table.prefetch_direct_slot(x, alpha);
                table.prefetch_direct_slot(y, alpha);
            } else {
                table.prefetch_row(x);
                self.stuck.push((x, y));
            }
        }
    }

    /// Prefetches the fans and paths of the edges that were kept.
    #[inline(never)]
    fn prefetch_chains(&mut self, table: &Table, mut colors: SampleSet) {
        self.lanes.clear();
        for (x, y) in self.stuck.drain(..) {
            let Some(end) = self.fan.make(table, (x, y), &mut colors, UNLIMITED) else {
                continue;
            };
            for leaf in &self.fan.leaves[1..] {
                table.prefetch_direct_slot(leaf.vertex, leaf.color);
                table.prefetch_direct_slot(self.fan.leaves[leaf.parent].vertex, leaf.color);
            }
            table.prefetch_direct_slot(self.fan.leaves[end.last].vertex, end.alpha);
            if end.repeated.is_some()
                && let Some(beta) = colors.missing_at_pivot(table, x)
            {
                let colors = [end.alpha, beta];
                self.lanes.push(Lane { at: x, colors });
            }
        }
        for _ in 0..MAX_STEPS {
            // One path alone has nothing to overlap with.
            if self.lanes.len() < 2 {
                break;
            }
            self.step_all(table);
        }
    }

    fn step_all(&mut self, table: &Table) {
        let mut kept = 0;
        for index in 0..self.lanes.len() {
            let Lane { at, colors } = self.lanes[index];
            let [leaving, other] = colors;
            let Some(next) = table.neighbor(at, leaving) else {
                continue;
            };
            table.prefetch_direct_slot(next, other);
            table.prefetch_direct_slot(next, leaving);
            self.lanes[kept] = Lane {
                at: next,
                colors: [other, leaving],
            };
            kept += 1;
        }
        self.lanes.truncate(kept);
    }
}
