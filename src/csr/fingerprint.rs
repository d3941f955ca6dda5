//! The hash of an edge, by its labels. `formats/coloring.md` specifies it.

use xxhash_rust::xxh64::xxh64;

use super::labels::{Label, Labels};
use crate::{
    context::Context,
    error::Result,
    support::{hints::prefetch, memory, random::mix},
};

/// Added to a label before mixing, by id space, so that row 1 differs from column 1.
const SPACE_SALTS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0x3c6e_f372_fe94_f82a];

pub fn label_hash(label: Label<'_>, space: usize) -> u64 {
    let value = match label {
        Label::Number(number) => number,
        Label::Text(text) => xxh64(text.as_bytes(), 0),
    };
    mix(value.wrapping_add(SPACE_SALTS[space]))
}

/// The hash of an edge from those of its ends, in either order. A fingerprint is the sum of these.
#[inline]
pub fn edge_hash(one: u64, other: u64) -> u64 {
    mix(one.wrapping_add(other))
}

/// The label hash of each vertex.
pub enum VertexHashes {
    /// Computing beats a cache miss where labels count up from a first one.
    Range(u64),
    Table(Vec<u64>),
}

impl VertexHashes {
    pub fn new(labels: &Labels, context: &Context) -> Result<Self> {
        if let Some(first) = labels.plain_range() {
            return Ok(Self::Range(first));
        }
        let mut hashes = memory::with_capacity(labels.count() as usize)?;
        for v in 0..labels.count() {
            context.check_at(v as usize)?;
            hashes.push(label_hash(labels.get(v), labels.space_of(v)));
        }
        Ok(Self::Table(hashes))
    }

    #[inline]
    pub fn of(&self, v: u32) -> u64 {
        match self {
            Self::Range(first) => label_hash(Label::Number(first + u64::from(v)), 0),
            Self::Table(hashes) => hashes[v as usize],
        }
    }

    #[inline]
    pub fn prefetch(&self, vertices: impl Iterator<Item = u32>) {
        if let Self::Table(hashes) = self {
            for v in vertices {
                prefetch(hashes, v as usize);
            }
        }
    }

    #[inline]
    pub fn of_edge(&self, u: u32, v: u32) -> u64 {
        edge_hash(self.of(u), self.of(v))
    }
}
