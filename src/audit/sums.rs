//! The fingerprint and checksum of colored edges. `formats/coloring.md` specifies them.

use std::ops::Range;

use crate::{
    context::Context,
    csr::{Graph, Paged, fingerprint::VertexHashes},
    error::Result,
    support::random::mix,
};

#[derive(Default, Clone, Copy)]
pub struct Sums {
    pub fingerprint: u64,
    pub checksum: u64,
}

impl Sums {
    /// The sums of the edges from these `vertices` upwards. `colors` has a color for every edge.
    pub fn of(
        graph: &Graph,
        hashes: &VertexHashes,
        colors: Paged<'_, u32>,
        vertices: Range<u32>,
        context: &Context,
    ) -> Result<Self> {
        let mut sums = Self::default();
        graph.for_each_batch(vertices, colors, context, |batch, lower, upper| {
            hashes.prefetch(upper.iter().copied());
            sums.add_batch(hashes, lower, upper, &colors[batch]);
        })?;
        Ok(sums)
    }

    #[inline]
    pub fn add_batch(
        &mut self,
        hashes: &VertexHashes,
        lower: &[u32],
        upper: &[u32],
        colors: &[u32],
    ) {
        let mut sums = *self;
        for ((&u, &v), &color) in lower.iter().zip(upper).zip(colors) {
            sums.add(hashes.of_edge(u, v), color.into());
        }
        *self = sums;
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
