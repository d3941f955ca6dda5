//! How much memory a whole run takes.

use super::options::{Algorithm, ColorOptions};
use crate::csr::{Budget, GraphInfo};

/// About what the program itself takes.
const PROGRAM_BYTES: u64 = 8 << 20;
/// Long paths and fresh starts take this beyond [`ColorOptions::memory_needed`].
const SEARCH_BYTES_PER_VERTEX: u64 = 32;
/// Balancing takes this to link two classes, unless a search has left it the room.
const LINK_BYTES_PER_VERTEX: u64 = 20;
/// The sweep is expected to leave holes where the mean degree is this many percent of the largest.
const CROWDED_PERCENT: u64 = 75;

/// The bytes that [`color_within`](crate::color_within) and its audit take, with the graph but
/// without its labels. [`ColorOptions::memory_estimate`] gives it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryEstimate {
    /// The least budget that it is sure to keep to.
    pub least: u64,
    /// What it is likely to take without a budget. Most graphs never need the table.
    pub likely: u64,
    /// The budget that lets it use the whole table.
    pub most: u64,
}

impl ColorOptions {
    /// What coloring such a graph takes, the graph included.
    ///
    /// ```
    /// use vizing::{ColorOptions, Context, Family, generate};
    ///
    /// let family = Family::Random { vertices: 1000, edges: 20_000 };
    /// let graph = generate(family, 0, &Context::default())?;
    /// let estimate = ColorOptions::default().memory_estimate(graph.info());
    /// assert!(estimate.least <= estimate.most && estimate.likely <= estimate.most);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn memory_estimate(&self, graph: &GraphInfo) -> MemoryEstimate {
        let with_table = graph.bytes() + self.memory_needed(graph);
        let most = Budget::with_room_for(self.max_bytes(graph)).max(PROGRAM_BYTES + with_table);
        let sweeps = matches!(self.algorithm, Algorithm::Auto | Algorithm::Vizing);
        let likely = if sweeps && !self.balance && !is_crowded(graph) {
            with_table.min(graph.bytes() + bytes_without_table(graph))
        } else {
            with_table
        };
        let least = match self.need_of_whole_table() {
            Some(_) => most,
            None => most.min(Budget::min_for(graph) + Budget::MIN_FIXED_BYTES),
        };
        MemoryEstimate {
            least,
            likely: PROGRAM_BYTES + likely,
            most,
        }
    }

    /// The graph, the whole table, and all that the search may add.
    pub(super) fn max_bytes(&self, graph: &GraphInfo) -> u64 {
        let searches = self.algorithm == Algorithm::Auto;
        let search = u64::from(searches) * SEARCH_BYTES_PER_VERTEX * graph.vertices;
        let links = u64::from(self.balance && !searches) * LINK_BYTES_PER_VERTEX * graph.vertices;
        graph.bytes() + self.memory_needed(graph) + search + links
    }
}

fn is_crowded(graph: &GraphInfo) -> bool {
    let with_edges = graph.vertices - u64::from(graph.degree_buckets[0]);
    let mean_degree_percent = 100 * 2 * graph.edges / with_edges.max(1);
    mean_degree_percent >= CROWDED_PERCENT * u64::from(graph.max_degree)
}

/// The colors, and the audit's bit for each vertex and color, or else its lists of them.
fn bytes_without_table(graph: &GraphInfo) -> u64 {
    let colors = size_of::<u32>() as u64 * graph.edges;
    let bits = graph.vertices * u64::from(graph.max_degree) / 8;
    let lists = colors + size_of::<u64>() as u64 * graph.vertices;
    let audit = if bits <= 2 * colors { bits } else { lists };
    colors + audit
}
