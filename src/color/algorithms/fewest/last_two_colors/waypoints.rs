//! The vertices at which a segment ends, and their numbers.

use crate::{context::Context, error::Result, support::memory};

/// One vertex in this many is a waypoint.
const SPACING: usize = 64;

pub struct Waypoints {
    /// Ascending. A waypoint's number is its place here.
    vertices: Vec<u32>,
    blocks: Vec<Block>,
}

/// For 64 consecutive vertices.
#[derive(Clone, Copy, Default)]
struct Block {
    /// A bit for each that is a waypoint.
    bits: u64,
    waypoints_before: usize,
}

impl Waypoints {
    /// Evenly spaced waypoints among this many vertices, and the `extra` ones.
    pub fn new(vertex_count: usize, extra: &[u32], context: &Context) -> Result<Self> {
        let mut blocks = memory::filled(Block::default(), vertex_count.div_ceil(64))?;
        let spaced = (0..vertex_count as u32).step_by(SPACING);
        let mut vertices = memory::with_capacity(spaced.len() + extra.len())?;
        for v in spaced.chain(extra.iter().copied()) {
            blocks[v as usize / 64].bits |= 1 << (v % 64);
        }
        for (index, block) in blocks.iter_mut().enumerate() {
            context.check_at(index)?;
            block.waypoints_before = vertices.len();
            let mut bits = block.bits;
            while bits != 0 {
                let bit = bits.trailing_zeros();
                vertices.push(64 * index as u32 + bit);
                bits ^= 1 << bit;
            }
        }
        Ok(Self { vertices, blocks })
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    #[inline]
    pub fn vertex(&self, waypoint: usize) -> u32 {
        self.vertices[waypoint]
    }

    #[inline]
    pub fn contains(&self, v: u32) -> bool {
        (self.blocks[v as usize / 64].bits >> (v % 64)) & 1 == 1
    }

    /// The number of the waypoint at `v`, which must be one.
    #[inline]
    pub fn number(&self, v: u32) -> usize {
        let block = self.blocks[v as usize / 64];
        let lower_bits = block.bits & !(u64::MAX << (v % 64));
        block.waypoints_before + lower_bits.count_ones() as usize
    }
}
