//! The paper's sample C as a set of bits, for a small palette of which κ draws leave out little.
//!
//! It draws how many colors are left out, and then which. By symmetry that gives each set the same
//! chance as κ draws do, and it usually takes one random number.
//!
//! The order on C has the colors that are missing at the pivot first, and otherwise ascends. Taking
//! the lowest color keeps the high ones missing at most vertices, so few edges need a chain.

use crate::{
    color::engine::{fan::ColorSource, table::Table},
    support::random::Random,
};

const WORDS: usize = 2;
const MAX_PALETTE: u32 = WORDS as u32 * u64::BITS;
/// With fewer draws for each color, it is quicker to draw C than what it leaves out.
const MIN_DRAWS_PER_COLOR: u64 = 2;
/// After this many draws for each color, the chance that any is left out is below 2^-64.
const SATURATING_DRAWS_PER_COLOR: u64 = 50;
/// The number of values of one random draw.
const TWO_TO_THE_64: f64 = u64::MAX as f64;

/// A set of colors, for use with a table whose rows are all direct.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct SampleSet([u64; WORDS]);

impl SampleSet {
    fn from_bits(bits: u128) -> Self {
        Self([bits as u64, (bits >> u64::BITS) as u64])
    }

    /// The lowest color of the set that is missing at both vertices.
    #[inline(always)]
    pub fn common_missing(self, table: &Table, u: u32, v: u32) -> Option<u32> {
        let at_u = table.direct_bits(u);
        let at_v = table.direct_bits(v);
        self.lowest_outside(|from| at_u.word_from(from) | at_v.word_from(from))
    }

    #[inline(always)]
    fn missing(self, table: &Table, v: u32) -> Option<u32> {
        let used = table.direct_bits(v);
        self.lowest_outside(|from| used.word_from(from))
    }

    /// The lowest color of the set whose bit is clear. `word_from` gives those of 64 colors.
    #[inline(always)]
    fn lowest_outside(self, word_from: impl Fn(u32) -> u64) -> Option<u32> {
        let [low, high] = self.0;
        let free = low & !word_from(0);
        if free != 0 {
            return Some(free.trailing_zeros());
        }
        if high == 0 {
            return None;
        }
        let free = high & !word_from(u64::BITS);
        (free != 0).then(|| u64::BITS + free.trailing_zeros())
    }
}

impl ColorSource for SampleSet {
    /// As in the paper, a leaf offers one color only.
    #[inline(always)]
    fn offer(
        &mut self,
        table: &Table,
        pivot: u32,
        leaf: u32,
        previous: Option<u32>,
    ) -> Option<u32> {
        if previous.is_some() {
            return None;
        }
        self.common_missing(table, pivot, leaf)
            .or_else(|| self.missing(table, leaf))
    }

    #[inline(always)]
    fn missing_at_pivot(&mut self, table: &Table, pivot: u32) -> Option<u32> {
        self.missing(table, pivot)
    }
}

/// Draws samples for one palette and one κ.
pub struct SetSampler {
    palette: u32,
    /// The whole palette.
    pub all: SampleSet,
    /// At number i, the chance that more than i colors are left out, in units of 2^-64.
    tail: [u64; MAX_PALETTE as usize],
}

impl SetSampler {
    /// `None` where a [list](super::sample_list) suits better.
    pub fn new(palette: u32, kappa: u64) -> Option<Self> {
        let is_nearly_whole = kappa >= MIN_DRAWS_PER_COLOR * u64::from(palette);
        if palette > MAX_PALETTE || !is_nearly_whole {
            return None;
        }
        let draws = kappa.min(SATURATING_DRAWS_PER_COLOR * u64::from(palette));
        let chances = chances_to_leave_out(palette as usize, draws);
        let mut tail = [0; MAX_PALETTE as usize];
        let mut sum = 0.0;
        // A draw never leaves out all colors.
        for count in (1..palette as usize).rev() {
            sum += chances[count];
            tail[count - 1] = (sum * TWO_TO_THE_64) as u64;
        }
        Some(Self {
            palette,
            all: SampleSet::from_bits(lowest_bits(palette)),
            tail,
        })
    }

    #[inline(always)]
    pub fn draw(&self, random: &mut Random) -> SampleSet {
        let draw = random.bits();
        if draw >= self.tail[0] {
            return self.all;
        }
        self.draw_with_gaps(draw, random)
    }

    /// Robert Floyd's way to a uniform subset, with one draw for each member.
    fn draw_with_gaps(&self, draw: u64, random: &mut Random) -> SampleSet {
        let left_out = self.tail.iter().take_while(|&&tail| draw < tail).count() as u32;
        let mut bits = lowest_bits(self.palette);
        for highest in self.palette - left_out..self.palette {
            let mut color = random.color(highest + 1);
            if (bits >> color) & 1 == 0 {
                color = highest;
            }
            bits ^= 1 << color;
        }
        SampleSet::from_bits(bits)
    }
}

fn lowest_bits(count: u32) -> u128 {
    !u128::MAX.unbounded_shl(count)
}

/// At number i, the chance that this many `draws` leave out exactly i colors.
fn chances_to_leave_out(palette: usize, draws: u64) -> Vec<f64> {
    let share = |count: usize| count as f64 / palette as f64;
    let mut chances = vec![0.0; palette + 2];
    chances[palette] = 1.0;
    for _ in 0..draws {
        for count in 0..=palette {
            let by_a_repeat = chances[count] * share(palette - count);
            let by_a_new_color = chances[count + 1] * share(count + 1);
            let chance = by_a_repeat + by_a_new_color;
            // Arithmetic on the tiniest numbers is very slow.
            let is_negligible = chance < f64::EPSILON / TWO_TO_THE_64;
            chances[count] = if is_negligible { 0.0 } else { chance };
        }
    }
    chances
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROUNDS: usize = 200_000;

    #[test]
    fn each_set_is_as_likely_as_with_kappa_draws() {
        let palette = 4;
        let kappa = 8;
        let mut sequences_by_set = [0_u32; 16];
        let sequences = u32::pow(palette, kappa);
        for sequence in 0..sequences {
            let colors = (0..kappa).map(|draw| sequence / palette.pow(draw) % palette);
            sequences_by_set[colors.fold(0, |set, color| set | 1 << color)] += 1;
        }

        let sampler = SetSampler::new(palette, kappa.into()).unwrap();
        let mut random = Random::new(1);
        let mut seen = [0_u32; 16];
        for _ in 0..ROUNDS {
            seen[sampler.draw(&mut random).0[0] as usize] += 1;
        }
        for (seen, count) in seen.into_iter().zip(sequences_by_set) {
            let expected = ROUNDS as f64 * f64::from(count) / f64::from(sequences);
            let deviation = (f64::from(seen) - expected).abs();
            assert!(deviation <= 4.0 * expected.sqrt(), "{seen} for {expected}");
        }
    }

    #[test]
    fn both_words_lose_colors_at_the_rate_of_kappa_draws() {
        let sampler = SetSampler::new(100, 300).unwrap();
        let mut random = Random::new(2);
        let mut kept = [0; WORDS];
        for _ in 0..ROUNDS {
            for (kept, word) in kept.iter_mut().zip(sampler.draw(&mut random).0) {
                *kept += word.count_ones();
            }
        }
        let chance_to_be_drawn = 1.0 - 0.99_f64.powi(300);
        for (kept, colors) in kept.into_iter().zip([64.0, 36.0]) {
            let rate = f64::from(kept) / colors / ROUNDS as f64;
            assert!((rate - chance_to_be_drawn).abs() < 0.001, "{rate}");
        }
    }
}
