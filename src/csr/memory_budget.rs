//! How much memory a stage may take, and where it puts what does not fit.

use std::path::PathBuf;

use super::graph::GraphInfo;

/// What the program, its buffers and the mapped pages in use take on two threads.
const OVERHEAD_BYTES: u64 = 24 << 20;
/// 1/16 of a budget is set aside for further threads,
const THREAD_PARTS: u64 = 16;
/// each of which may have this much of mapped files in use.
const BYTES_PER_THREAD: u64 = 12 << 20;
/// A graph's file may stay in memory if it takes at most 1/4 of the budget.
const RESIDENT_PARTS: u64 = 4;

/// The memory that a stage may use, and where to put what does not fit.
#[derive(Clone)]
pub struct Budget {
    pub bytes: u64,
    pub temp_dir: PathBuf,
}

impl Budget {
    /// Every stage keeps to a budget of this many bytes for each edge and each vertex,
    pub const MIN_BYTES_PER_EDGE: u64 = 2;
    pub const MIN_BYTES_PER_VERTEX: u64 = 24;
    /// and this many more.
    pub const MIN_FIXED_BYTES: u64 = 32 << 20;

    pub fn unlimited() -> Self {
        Self {
            bytes: u64::MAX,
            temp_dir: PathBuf::new(),
        }
    }

    /// The part of the least budget that grows with the graph.
    pub fn min_for(graph: &GraphInfo) -> u64 {
        Self::MIN_BYTES_PER_EDGE * graph.edges + Self::MIN_BYTES_PER_VERTEX * graph.vertices
    }

    /// The bytes that are left for large arrays.
    pub fn room(&self) -> u64 {
        let overhead = OVERHEAD_BYTES + self.bytes / THREAD_PARTS;
        self.bytes - overhead.min(self.bytes / 2)
    }

    /// A budget whose [room](Self::room) is at least this many bytes.
    pub fn with_room_for(bytes: u64) -> u64 {
        let with_overhead = (bytes + OVERHEAD_BYTES).div_ceil(THREAD_PARTS - 1) * THREAD_PARTS;
        with_overhead.min(2 * bytes)
    }

    /// What is left while this many bytes are `held`.
    pub fn beside(&self, held: u64) -> Self {
        Self {
            bytes: self.bytes.saturating_sub(held),
            temp_dir: self.temp_dir.clone(),
        }
    }

    /// Whether a graph's file of this many bytes may stay in memory.
    pub(super) fn can_keep(&self, file_bytes: u64) -> bool {
        file_bytes <= self.bytes / RESIDENT_PARTS
    }

    /// How many threads may read mapped files at a time.
    pub(super) fn max_readers(&self) -> usize {
        let further = self.bytes / THREAD_PARTS / BYTES_PER_THREAD;
        2 + further.min(u16::MAX.into()) as usize
    }
}
