//! Colors holes while there are many, by sliding each along its Kempe chain to the chain's end.
//!
//! A step gives the hole the color of the next edge, which becomes the hole:
//!
//! ```text
//! u ··· v ─α─ w ─β─ …      becomes      u ─α─ v ··· w ─β─ …
//! ```
//!
//! The coloring is proper after every step, so holes need no record of their way. That makes a step
//! several times cheaper than one of the [meeting](super::meet). But chains get longer as holes get
//! rare, and then the meeting needs far fewer steps.
//!
//! Each [`pass`] has half of the holes and a random half of the colors, so two can run at once. The
//! halves do not depend on the number of threads, and so neither does the coloring.

mod pass;
#[cfg(test)]
mod tests;

use crate::{
    color::engine::{Hole, chain::Chains, table::SharedSlots},
    context::{Context, Stage},
    error::Result,
    support::{parallel, random::Random},
};
use pass::{Effort, Pass};

/// The meeting is as quick for fewer holes than this.
const MIN_HOLES: usize = 1 << 10;
/// Shared slots have no bits, and in a wider row it takes too long to find a missing color.
const MAX_PALETTE: u32 = 128;
/// About what a hole takes in one pass, while there are many.
const TYPICAL_STEPS: usize = 16;
/// Each half needs the two colors of a Kempe chain.
const MIN_HALVED_PALETTE: usize = 4;

/// Colors what it quickly can of the `holes`, and may move the others.
pub fn slide_holes(
    chains: &mut Chains<'_>,
    holes: &mut Vec<Hole>,
    random: &mut Random,
) -> Result<()> {
    let context = chains.context;
    let table = &mut chains.table;
    let total = holes.len();
    if total < MIN_HOLES || table.palette > MAX_PALETTE || table.has_short_rows() {
        return Ok(());
    }
    let mut colors: Vec<u32> = (0..table.palette).collect();
    let is_halved = colors.len() >= MIN_HALVED_PALETTE;
    let mut efforts = vec![Effort::new(); if is_halved { 2 } else { 1 }];
    table.share(context, |slots| {
        while holes.len() >= MIN_HOLES && efforts.iter().all(Effort::pays_off) {
            context.advance(Stage::Repair, total - holes.len(), total);
            mix_halves(&mut colors, random, context)?;
            run_passes(slots, &colors, holes, &mut efforts, context)?;
        }
        Ok(())
    })?;
    for effort in efforts {
        chains.steps += effort.steps;
    }
    Ok(())
}

/// Has half of each half change sides. After a plain shuffle a small palette would often have the
/// same halves again, whose holes are gone.
fn mix_halves(colors: &mut [u32], random: &mut Random, context: &Context) -> Result<()> {
    let half_size = colors.len().div_ceil(2);
    for half in colors.chunks_mut(half_size) {
        random.shuffle(half, context)?;
    }
    colors.rotate_left(half_size / 2);
    Ok(())
}

/// Runs one pass for each of the `efforts`, with equal parts of the `colors` and the `holes`.
fn run_passes(
    slots: SharedSlots<'_>,
    colors: &[u32],
    holes: &mut Vec<Hole>,
    efforts: &mut [Effort],
    context: &Context,
) -> Result<()> {
    let count = efforts.len();
    let threads = count.min(context.threads_for(TYPICAL_STEPS * holes.len()));
    let holes_per_pass = holes.len().div_ceil(count);
    let colors = colors.chunks(colors.len().div_ceil(count));
    let tasks = colors.zip(holes.chunks_mut(holes_per_pass)).zip(efforts);
    let holes_left = parallel::try_map(threads, tasks, |((colors, holes), effort)| {
        Pass::run(slots, colors, holes, effort, context)
    })?;

    let mut kept = 0;
    for (index, left) in holes_left.into_iter().enumerate() {
        let first = index * holes_per_pass;
        holes.copy_within(first..first + left, kept);
        kept += left;
    }
    holes.truncate(kept);
    Ok(())
}
