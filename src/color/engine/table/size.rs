//! Whether a table has short rows, and how large it is.

use crate::csr::GraphInfo;

const BYTES_PER_SLOT: u64 = 4;
/// With short rows, a vertex has its start and one spare pair,
const MIXED_BYTES_PER_VERTEX: u64 = 16;
/// and an edge has 4/3 of a pair at each end, and their bits.
const MIXED_BYTES_PER_EDGE: u64 = 22;
/// What [`Room::Ample`] may spend beyond that.
const AMPLE_BYTES_PER_EDGE: u64 = 12;

/// How much memory to spend for the speed of having only direct rows.
#[derive(Clone, Copy)]
pub enum Room {
    /// No more than short rows could take.
    Tight,
    /// Somewhat more, for an algorithm that spends all its time in the table.
    Ample,
}

impl Room {
    /// An upper bound on the size of a table for `width` colors.
    pub fn table_bytes(self, graph: &GraphInfo, width: u32) -> u64 {
        if all_direct(graph, width, self) {
            let slots = graph.vertices * u64::from(width);
            slots * BYTES_PER_SLOT + slots / 8
        } else {
            mixed_bytes(graph)
        }
    }
}

/// Whether every vertex can have a direct row.
pub fn all_direct(graph: &GraphInfo, width: u32, room: Room) -> bool {
    let affordable_bytes = match room {
        Room::Tight => mixed_bytes(graph),
        Room::Ample => mixed_bytes(graph) + AMPLE_BYTES_PER_EDGE * graph.edges,
    };
    graph.vertices * u64::from(width) <= affordable_bytes / BYTES_PER_SLOT
}

fn mixed_bytes(graph: &GraphInfo) -> u64 {
    MIXED_BYTES_PER_VERTEX * graph.vertices + MIXED_BYTES_PER_EDGE * graph.edges
}
