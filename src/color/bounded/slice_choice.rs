//! Chooses the colors of the next slice.
//!
//! A hole can be closed only in a slice that *serves* both its ends, with a color that is missing
//! there. The colors are chosen greedily, to serve many of a sample of the holes.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::missing::{Bits, UsedAt};
use crate::{
    color::engine::Hole,
    context::Context,
    error::Result,
    support::random::{Random, mix},
};

/// An end votes for this many of its missing colors at most.
const MAX_CANDIDATES: usize = 4;
/// The vote of an end whose partner is served counts for this many others.
const DECISIVE_VOTES: u32 = 16;
/// The votes are counted again this often while a slice is filled.
const ROUNDS: usize = 32;

pub struct Choice {
    palette: u32,
    width: usize,
    /// The most wanted first.
    colors: Vec<u32>,
    is_chosen: Bits,
}

/// An end of a hole of the sample.
struct End<'a> {
    used: &'a Bits,
    /// Some of the colors that it misses.
    candidates: Vec<u32>,
}

impl Choice {
    /// For `width` colors of a `palette`.
    pub fn new(palette: u32, width: u32) -> Result<Self> {
        Ok(Self {
            palette,
            width: width as usize,
            colors: Vec::new(),
            is_chosen: Bits::new(palette)?,
        })
    }

    /// Takes a color, unless the slice has it or is full.
    pub fn add(&mut self, color: u32) {
        if self.colors.len() < self.width && !self.is_chosen.contains(color) {
            self.is_chosen.insert(color);
            self.colors.push(color);
        }
    }

    /// Fills the slice, so that at least the first hole of the sample is served.
    pub fn complete(
        mut self,
        sample: &[Hole],
        used: &UsedAt,
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<u32>> {
        let mut holes = Vec::new();
        for &(u, v) in sample {
            holes.push([u, v].map(|end| self.end(used.at(end), random)));
        }
        for end in holes.first().into_iter().flatten() {
            if !self.serves(end) {
                self.add(end.candidates[0]);
            }
        }
        let salt = random.bits();
        while self.colors.len() < self.width {
            context.check()?;
            let mut ranking: Vec<_> = self.votes(&holes).into_iter().collect();
            if ranking.is_empty() {
                break;
            }
            ranking.sort_unstable_by_key(|&(color, votes)| {
                (Reverse(votes), mix(salt ^ u64::from(color)))
            });
            for &(color, _) in ranking.iter().take(self.width.div_ceil(ROUNDS)) {
                self.add(color);
            }
        }

        // An end may have more holes than one, and any further color helps a fan.
        for rank in 0..MAX_CANDIDATES {
            for &color in holes
                .iter()
                .flatten()
                .filter_map(|end| end.candidates.get(rank))
            {
                self.add(color);
            }
        }
        self.add_for_parallel_holes(sample, used, random);
        // Consecutive colors of a heavy graph have the same edges, and would break no odd cycle.
        for _ in self.colors.len()..self.width {
            self.add(random.color(self.palette));
        }
        let from = random.color(self.palette);
        for color in (from..self.palette).chain(0..from).take(self.width) {
            self.add(color);
        }
        Ok(self.colors)
    }

    /// Each hole needs a missing color of its own, and one in the sample may stand for thousands. So
    /// half of the slice is shared out among the ends.
    fn add_for_parallel_holes(&mut self, sample: &[Hole], used: &UsedAt, random: &mut Random) {
        let mut ends: Vec<u32> = sample.iter().flat_map(|&(u, v)| [u, v]).collect();
        ends.sort_unstable();
        for copies in ends.chunk_by(|a, b| a == b) {
            let share = self.width / 2 * copies.len() / ends.len();
            let missing = missing_around(used.at(copies[0]), self.palette, random);
            for color in missing.take(share) {
                self.add(color);
            }
        }
    }

    fn end<'a>(&self, used: &'a Bits, random: &mut Random) -> End<'a> {
        let missing = missing_around(used, self.palette, random);
        let candidates = missing.take(MAX_CANDIDATES).collect();
        End { used, candidates }
    }

    fn serves(&self, end: &End<'_>) -> bool {
        self.is_chosen.exceeds(end.used)
    }

    /// For each color, how much the ends that are not served want it.
    fn votes(&self, holes: &[[End<'_>; 2]]) -> HashMap<u32, u32> {
        let mut votes = HashMap::default();
        for ends in holes {
            let is_served = ends.each_ref().map(|end| self.serves(end));
            for side in 0..2 {
                if is_served[side] {
                    continue;
                }
                let weight = if is_served[1 - side] {
                    DECISIVE_VOTES
                } else {
                    1
                };
                for &color in &ends[side].candidates {
                    *votes.entry(color).or_default() += weight;
                }
            }
        }
        votes
    }
}

/// Sorts `colors` by the number of `ends` that miss them. A slice gathers the missing colors in its
/// last few, and so one slice after another gathers them in the same.
pub fn most_missing_last(
    colors: &[u32],
    ends: impl Iterator<Item = u32>,
    used: &UsedAt,
) -> Vec<u32> {
    let ends: Vec<&Bits> = ends.map(|end| used.at(end)).collect();
    let mut colors = colors.to_vec();
    colors.sort_by_cached_key(|&color| ends.iter().filter(|used| !used.contains(color)).count());
    colors
}

/// The colors that are not `used`, from a random one to the palette's end and round again.
fn missing_around<'a>(
    used: &'a Bits,
    palette: u32,
    random: &mut Random,
) -> impl Iterator<Item = u32> + use<'a> {
    let from = random.color(palette);
    used.absent(from..palette).chain(used.absent(0..from))
}
