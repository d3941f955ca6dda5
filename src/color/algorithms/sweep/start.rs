//! Where the sweep starts to look for an edge's color.

use crate::{
    csr::pack,
    support::random::{Random, mix},
};

pub trait Start {
    /// The first color to try for the edge `uv`. `previous` is the color that was given last, at a
    /// hub or in a multigraph.
    fn color(&self, u: u32, v: u32, previous: Option<u32>) -> u32;
}

/// For a small palette. In a larger one it would leave all vertices wanting the same few colors in
/// the end.
pub struct Lowest;

impl Start for Lowest {
    #[inline(always)]
    fn color(&self, _: u32, _: u32, _: Option<u32>) -> u32 {
        0
    }
}

/// u + v modulo the palette: a Latin square, in which the edges at a vertex tend to start apart.
#[derive(Clone, Copy)]
pub struct Latin {
    palette: u32,
    /// A random shift of all colors.
    offset: u64,
    /// 1/palette in units of 2^-64, rounded up. It gives the remainder without a division.
    reciprocal: u64,
}

impl Latin {
    pub fn new(palette: u32, random: &mut Random) -> Self {
        Self {
            palette,
            offset: random.color(palette).into(),
            reciprocal: u64::MAX / u64::from(palette.max(2)) + 1,
        }
    }

    /// The color that lies so far through the palette, in units of 2^-64.
    #[inline(always)]
    fn color_at(&self, fraction: u64) -> u32 {
        ((u128::from(fraction) * u128::from(self.palette)) >> 64) as u32
    }
}

impl Start for Latin {
    #[inline(always)]
    fn color(&self, u: u32, v: u32, _: Option<u32>) -> u32 {
        let sum = u64::from(u) + u64::from(v) + self.offset;
        // Wrapping drops the whole part of sum / palette.
        self.color_at(sum.wrapping_mul(self.reciprocal))
    }
}

/// For a wide palette, in which runs of consecutive neighbors or parallel edges could pile up on
/// the same colors. Those go on from the previous color, and other edges start at a hash.
pub struct Scattered(pub Latin);

impl Start for Scattered {
    #[inline(always)]
    fn color(&self, u: u32, v: u32, previous: Option<u32>) -> u32 {
        match previous {
            Some(previous) => previous,
            None => self.0.color_at(mix(pack(u, v) + self.0.offset)),
        }
    }
}
