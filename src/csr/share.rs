//! How threads divide the arcs between them.
//!
//! Each thread owns a range of vertices, its [`Share`]. It reads all edges, a batch at a time, and
//! [picks](Picked) the arcs that start in its share, so no two threads write to one place.

use super::adjacency::BATCH;
use crate::support::{
    hints::{CACHED_BYTES, prefetch},
    parallel,
};

const SAMPLED_EDGES: usize = 500;
/// How many writes ahead a place is prefetched.
const LOOKAHEAD: usize = 16;

/// The vertices that one thread owns.
#[derive(Clone, Copy)]
pub struct Share {
    pub start: u32,
    pub end: u32,
}

impl Share {
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    /// The place of `v` in this share. It is past [`Self::len`] if `v` is in another.
    #[inline]
    pub fn place(self, v: u32) -> usize {
        v.wrapping_sub(self.start) as usize
    }

    #[inline]
    pub fn contains(self, v: u32) -> bool {
        self.place(v) < self.len()
    }
}

/// Cuts the vertices into one share for each thread, with about equal work in each.
/// `ends` gives the lower and upper end of an edge by its number.
pub fn share_out(
    vertex_count: u32,
    edge_count: usize,
    ends: impl Fn(usize) -> (u32, u32),
    threads: usize,
) -> Vec<Share> {
    let mut sample = Vec::new();
    let sampled = if threads > 1 { 0..edge_count } else { 0..0 };
    for edge in sampled.step_by(1 + edge_count / SAMPLED_EDGES) {
        let (lower, upper) = ends(edge);
        // Upper ends count double, as their writes are scattered.
        sample.extend([lower, upper, upper]);
    }
    sample.sort_unstable();

    let mut shares = Vec::new();
    let mut start = 0;
    for thread in 1..threads {
        let end = *sample.get(thread * sample.len() / threads).unwrap_or(&0);
        shares.push(Share { start, end });
        start = end;
    }
    let end = vertex_count;
    shares.push(Share { start, end });
    shares
}

/// Cuts `items`, which has `per_vertex` of them for each vertex, into a piece for each share.
pub fn split_among<'a, T>(
    shares: &[Share],
    items: &'a mut [T],
    per_vertex: usize,
) -> Vec<&'a mut [T]> {
    parallel::split(items, shares.iter().map(|share| share.len() * per_vertex))
}

/// Room for the items that a thread keeps of one batch.
pub struct Picked<T>([T; BATCH]);

impl<T: Copy + Default> Picked<T> {
    pub fn new() -> Self {
        Self([T::default(); BATCH])
    }

    /// Of at most [`BATCH`] candidates, the items that come with `true`, in order.
    #[inline]
    pub fn pick(&mut self, candidates: impl Iterator<Item = (T, bool)>) -> &[T] {
        let mut len = 0;
        for (item, is_kept) in candidates {
            // No branch here: it would be mispredicted half the time.
            self.0[len % BATCH] = item;
            len += usize::from(is_kept);
        }
        &self.0[..len]
    }
}

/// Carries out writes of (place, value) that lie all over `target`, overlapping their cache misses.
#[inline]
pub fn scatter(target: &mut [u32], writes: &[(usize, u32)]) {
    for (index, &(place, value)) in writes.iter().enumerate() {
        if let Some(&(coming, _)) = writes.get(index + LOOKAHEAD) {
            prefetch(target, coming);
        }
        target[place] = value;
    }
}

/// Appends values to lists that lie end to end in one array.
pub struct Appender<'a> {
    /// For each list, the place in `values` of its next value.
    cursors: &'a mut [u64],
    values: &'a mut [u32],
    writes: [(usize, u32); BATCH],
}

impl<'a> Appender<'a> {
    pub fn new(cursors: &'a mut [u64], values: &'a mut [u32]) -> Self {
        Self {
            cursors,
            values,
            writes: [(0, 0); BATCH],
        }
    }

    /// Appends at most [`BATCH`] entries of (list, value).
    #[inline]
    pub fn append(&mut self, entries: impl ExactSizeIterator<Item = (usize, u32)> + Clone) {
        let len = entries.len();
        prefetch_counters(self.cursors, entries.clone().map(|(list, _)| list));
        for (write, (list, value)) in self.writes.iter_mut().zip(entries) {
            *write = (self.cursors[list] as usize, value);
            self.cursors[list] += 1;
        }
        scatter(self.values, &self.writes[..len]);
    }
}

/// Prefetches the counters at `places`, unless all of them stay in the cache anyway.
#[inline]
pub fn prefetch_counters(counters: &[u64], places: impl Iterator<Item = usize>) {
    if size_of_val(counters) > 4 * CACHED_BYTES {
        for place in places {
            prefetch(counters, place);
        }
    }
}
