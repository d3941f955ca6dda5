//! Seeded randomness that is the same on every platform.
//!
//! `rand` may change its ranges and shuffles in a minor release, so only its raw output is used.

use std::ops::Range;

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::hints::prefetch;
use crate::{context::Context, error::Result};

const DRAWN_AHEAD: usize = 32;
/// Up to this size, the bias of taking two colors from one draw is negligible.
const MAX_SHARED_PALETTE: u32 = 1 << 20;

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`, with a bias below `bound / 2^64`.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.bits()) * u128::from(bound)) >> 64) as u64
    }

    #[inline]
    pub fn color(&mut self, palette: u32) -> u32 {
        self.below(palette.into()) as u32
    }

    /// Four colors. Two come from each draw, with a bias below `palette² / 2^64`, if that is
    /// negligible.
    #[inline(always)]
    pub fn colors(&mut self, palette: u32) -> [u32; 4] {
        if palette > MAX_SHARED_PALETTE {
            return [(); 4].map(|()| self.color(palette));
        }
        let two = |bits: u64| {
            let first = u128::from(bits) * u128::from(palette);
            let second = u128::from(first as u64) * u128::from(palette);
            [(first >> 64) as u32, (second >> 64) as u32]
        };
        let [a, b] = two(self.bits());
        let [c, d] = two(self.bits());
        [a, b, c, d]
    }

    #[inline]
    pub fn index(&mut self, len: usize) -> usize {
        self.below(len as u64) as usize
    }

    pub fn coin(&mut self) -> bool {
        self.bits() >> 63 == 1
    }

    pub fn shuffle<T>(&mut self, items: &mut [T], context: &Context) -> Result<()> {
        for places in context.steps(0..items.len()) {
            self.shuffle_in(items, places?);
        }
        Ok(())
    }

    /// Shuffles the items at `new` in among those before them, which are shuffled already.
    ///
    /// It is Fisher–Yates, drawing some places ahead so that their cache misses overlap.
    fn shuffle_in<T>(&mut self, items: &mut [T], new: Range<usize>) {
        let mut places = [0; DRAWN_AHEAD];
        for start in new.clone().step_by(DRAWN_AHEAD) {
            let indexes = start..new.end.min(start + DRAWN_AHEAD);
            for (place, index) in places.iter_mut().zip(indexes.clone()) {
                *place = self.index(index + 1);
                prefetch(items, *place);
            }
            for (&place, index) in places.iter().zip(indexes) {
                items.swap(place, index);
            }
        }
    }
}

/// The finalizer of SplitMix64: a bijection in which each input bit affects every output bit.
#[inline]
pub fn mix(mut x: u64) -> u64 {
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// A hash key that no input file can know. It must never influence an output.
pub fn secret() -> u64 {
    use std::hash::{BuildHasher, RandomState};
    RandomState::new().hash_one(0)
}
