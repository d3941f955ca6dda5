//! The fingerprint and checksum of colored edges. `formats/coloring.md` specifies them.

use std::ops::Range;

use crate::{
    csr::{Adjacency, fingerprint::VertexHashes},
    support::random::mix,
};

#[derive(Default, Clone, Copy)]
pub struct Sums {
    pub fingerprint: u64,
    pub checksum: u64,
}

impl Sums {
    /// The sums of some of a graph's `edges`. `colors` has a color for every edge.
    pub fn of(
        adjacency: Adjacency<'_>,
        hashes: &VertexHashes,
        colors: &[u32],
        edges: Range<usize>,
    ) -> Self {
        let mut sums = Self::default();
        adjacency.for_each_batch(edges, |batch, lower, upper| {
            hashes.prefetch(upper.iter().copied());
            for ((&u, &v), &color) in lower.iter().zip(upper).zip(&colors[batch]) {
                sums.add(hashes.of_edge(u, v), color.into());
            }
        });
        sums
    }

    #[inline]
    pub fn add(&mut self, edge_hash: u64, color: u64) {
        let colored_hash = mix(edge_hash.wrapping_add(color));
        self.fingerprint = self.fingerprint.wrapping_add(edge_hash);
        self.checksum = self.checksum.wrapping_add(colored_hash);
    }

    pub fn merge(&mut self, other: Self) {
        self.fingerprint = self.fingerprint.wrapping_add(other.fingerprint);
        self.checksum = self.checksum.wrapping_add(other.checksum);
    }
}
