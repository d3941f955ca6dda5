//! The *bounded path*: coloring a graph whose table does not fit in memory.
//!
//! The sweep needs only its bitsets, and writes the colors to a [file](color_file). The holes are
//! then [repaired](repair) a few colors at a time, a [`mod@slice`], with the engine's table and
//! chains. Each slice is [chosen](slice_choice) by the colors that are [`missing`] at the ends of
//! some holes. A hole that [no slice can fill](slice_solver) gets a [Vizing chain on the
//! file](whole_chain), which cannot fail. Files are read and written in order.

mod color_file;
mod missing;
mod repair;
mod slice;
mod slice_choice;
mod slice_solver;
#[cfg(test)]
mod tests;
mod whole_chain;

use super::{
    algorithms::sweep::{SMALL_PALETTE, sweep_by_windows},
    engine::{Hole, chain::guaranteed_colors},
    options::{Algorithm, ColorOptions},
    proofs::{bound::LowerBound, overfull},
    trace::{Technique, Trace},
};
use crate::{
    context::Context,
    csr::{Budget, Graph, Section},
    error::Result,
    support::{hints::return_freed_memory, random::Random},
};
use color_file::ColorFile;
use repair::Repair;

/// Returns one color per edge, from 0 without gaps, and how many colors there are.
/// It raises `bound` where the holes of a multigraph show an overfull set.
pub fn color(
    graph: &Graph,
    options: &ColorOptions,
    bound: &mut LowerBound,
    budget: &Budget,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<(Section<u32>, u32)> {
    let random = &mut Random::new(options.seed);
    let guaranteed = guaranteed_colors(&graph.info);
    let wants_fewest = options.algorithm == Algorithm::Auto || graph.info.max_multiplicity > 1;
    // A color kept for the holes shortens their paths, but a small palette cannot spare it.
    let sweeps_with_all = !wants_fewest && guaranteed <= SMALL_PALETTE;
    let edges = graph.info.edges;
    trace.start(edges);
    let (mut file, holes, mut palette) = loop {
        let palette = if sweeps_with_all {
            guaranteed
        } else {
            bound.colors
        };
        let (file, holes) = sweep_to_file(graph, palette, budget, random, context)?;
        if graph.info.max_multiplicity > 1 {
            overfull::look_around(graph, &holes.sample, palette, bound, random, context)?;
        }
        trace.record(Technique::Sweep, palette, holes.count as usize, edges);
        // Sweeping again is much cheaper than widening the palette slice by slice.
        if bound.colors <= palette {
            break (file, holes, palette);
        }
    };
    let lower_bound = bound.colors;
    if holes.count > 0 {
        let room = budget.room().saturating_sub(graph.held_bytes());
        let mut repair = Repair::new(&mut file, holes, room, random)?;
        palette = if wants_fewest {
            let effort = if options.algorithm == Algorithm::Auto {
                options.effort
            } else {
                0
            };
            repair.close_with_few_colors(lower_bound, effort)?
        } else {
            repair.close_all()?
        };
        trace.record(Technique::Slices, palette, 0, repair.steps);
    }
    if palette > lower_bound {
        palette = file.close_gaps(palette)?;
    }
    return_freed_memory();
    Ok((file.finish()?, palette))
}

/// How many holes there are, and some of them.
#[derive(Default)]
struct Holes {
    count: u64,
    sample: Vec<Hole>,
}

impl Holes {
    const MAX_SAMPLE_SIZE: usize = 1 << 12;

    fn add_to_sample(&mut self, holes: &[Hole]) {
        let room = Self::MAX_SAMPLE_SIZE - self.sample.len();
        self.sample.extend(holes.iter().take(room));
    }
}

fn sweep_to_file<'a>(
    graph: &'a Graph,
    palette: u32,
    budget: &Budget,
    random: &mut Random,
    context: &'a Context,
) -> Result<(ColorFile<'a>, Holes)> {
    let mut file = ColorFile::new(graph, &budget.temp_dir, context)?;
    let mut holes = Holes::default();
    return_freed_memory();
    sweep_by_windows(graph, palette, random, context, |colors, new_holes| {
        holes.count += new_holes.len() as u64;
        holes.add_to_sample(new_holes);
        file.append(colors)
    })?;
    Ok((file, holes))
}
