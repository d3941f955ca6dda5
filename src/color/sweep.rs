//! The first pass: gives each edge in turn a color that is free at both ends.
//!
//! It needs only bitsets, and colors most real graphs completely. An edge can be left over only if
//! one of its ends is a *hub*, with more edges than half the palette; so hubs go first, by falling degree.

use std::cmp::Reverse;

use super::{
    Hole, UNCOLORED,
    used_colors::{Folded, OneWord, UsedColors},
};
use crate::{
    context::{Context, Stage},
    csr::{Adjacency, BATCH, Graph, pack},
    error::Result,
    support::{
        hints::CACHED_BYTES,
        memory,
        random::{Random, mix},
    },
};

pub const SMALL_PALETTE: u32 = u8::BITS;
/// How many of a vertex's latest edges are asked to give up their color.
const SWAP_CANDIDATES: usize = 64;
/// The same at a hub, and for the last few holes.
const THOROUGH_SWAP_CANDIDATES: usize = 4096;
const LOOKAHEAD: usize = 16;

pub struct Swept {
    /// One per edge in CSR order; [`UNCOLORED`] for the holes.
    pub colors: Vec<u32>,
    pub holes: Vec<Hole>,
}

/// `palette` is at least the largest degree.
///
/// In a small palette an edge takes the lowest free color. In a larger one that would leave all
/// vertices wanting the same few colors in the end, so the search for edge uv starts at u + v
/// modulo the palette: a Latin square, in which the edges at a vertex tend to start apart.
pub fn sweep(graph: &Graph, palette: u32, random: &mut Random, context: &Context) -> Result<Swept> {
    let vertices = graph.adjacency().vertex_count();
    // The remainder by multiplication: `step` is one color as a fraction of 2^64.
    let (step, offset) = (
        u64::MAX / u64::from(palette.max(2)) + 1,
        u64::from(random.color(palette)),
    );
    let color_at = move |fraction: u64| ((u128::from(fraction) * u128::from(palette)) >> 64) as u32;
    let latin = move |u: u32, v: u32, _| {
        color_at((u64::from(u) + u64::from(v) + offset).wrapping_mul(step))
    };
    match palette {
        0..=SMALL_PALETTE => Sweep::run(
            graph,
            OneWord::<u8>::new(vertices, palette)?,
            palette,
            |_, _, _| 0,
            context,
        ),
        9..=32 => Sweep::run(
            graph,
            OneWord::<u32>::new(vertices, palette)?,
            palette,
            latin,
            context,
        ),
        33..=64 => Sweep::run(
            graph,
            OneWord::<u64>::new(vertices, palette)?,
            palette,
            latin,
            context,
        ),
        65..=128 => Sweep::run(
            graph,
            OneWord::<u128>::new(vertices, palette)?,
            palette,
            latin,
            context,
        ),
        _ => match Folded::new(graph.adjacency(), palette)? {
            // In so wide a palette, runs of consecutive neighbors or parallel edges could pile up on the
            // same colors. Those go on from the previous color, and other edges are scattered.
            used if used.is_folded() || graph.info.max_multiplicity > 1 => {
                let start = |u, v, previous: Option<u32>| {
                    previous.unwrap_or_else(|| color_at(mix(pack(u, v) + offset)))
                };
                Sweep::run(graph, used, palette, start, context)
            }
            used => Sweep::run(graph, used, palette, latin, context),
        },
    }
}

struct Sweep<'a, Used, Start> {
    graph: Adjacency<'a>,
    used: Used,
    /// Where the search for an edge's color starts, given its ends and, at a hub or in a multigraph, the previous color.
    start: Start,
    previous: Option<u32>,
}

impl<'a, Used: UsedColors, Start: Fn(u32, u32, Option<u32>) -> u32> Sweep<'a, Used, Start> {
    fn run(
        graph: &'a Graph,
        used: Used,
        palette: u32,
        start: Start,
        context: &Context,
    ) -> Result<Swept> {
        let has_parallel_edges = graph.info.max_multiplicity > 1;
        let (hubs, graph) = (hubs(graph, palette), graph.adjacency());
        let mut sweep = Self {
            graph,
            used,
            start,
            previous: Some(0),
        };
        let (mut colors, mut holes) = (memory::filled(UNCOLORED, graph.edge_count())?, Vec::new());
        for hub in hubs {
            sweep.color_all_at(hub, &mut colors)?;
        }
        sweep.previous = sweep.previous.filter(|_| has_parallel_edges);
        graph.for_each_batch(0..colors.len(), |batch, lower, upper| {
            context.tick(Stage::Color, batch.start, colors.len());
            let mut done = 0;
            while let Some(stuck) =
                sweep.color_until_stuck([lower, upper], &mut colors[batch.clone()], done)
            {
                let (u, v) = (lower[stuck], upper[stuck]);
                let own = &mut colors[graph.upper_edges(u).start..=batch.start + stuck];
                done = stuck + 1;
                if !sweep.swap(u, graph.upper_neighbors(u), own, SWAP_CANDIDATES) {
                    done = end_of_copies([lower, upper], stuck);
                    let open = colors[batch.clone()][stuck..done]
                        .iter()
                        .filter(|&&color| color == UNCOLORED);
                    holes.extend(open.map(|_| (u, v)));
                }
            }
        });
        let holes = sweep.close_last_few(holes, &mut colors)?;
        Ok(Swept { colors, holes })
    }

    /// A last few holes are not worth a table, if swaps with any edge at their ends can close them.
    fn close_last_few(&mut self, holes: Vec<Hole>, colors: &mut [u32]) -> Result<Vec<Hole>> {
        let (graph, affordable) = (self.graph, colors.len() / 64);
        let mut ends = holes.iter().flat_map(|&(u, v)| [u, v]);
        if ends
            .clone()
            .take(affordable)
            .map(|end| graph.degree(end) as usize)
            .sum::<usize>()
            >= affordable
        {
            return Ok(holes);
        }
        ends.try_for_each(|end| self.color_all_at(end, colors))?;
        // Holes come in CSR order, so parallel ones are side by side.
        let still_open = |copies: &[Hole]| {
            let (u, v) = copies[0];
            let open = colors[graph.edges_between(u, v)]
                .iter()
                .filter(|&&color| color == UNCOLORED);
            std::iter::repeat_n((u, v), open.count())
        };
        Ok(holes.chunk_by(|a, b| a == b).flat_map(still_open).collect())
    }

    /// Colors what it can of the edges at a vertex, those that are numbered with a lower neighbor too.
    fn color_all_at(&mut self, hub: u32, colors: &mut [u32]) -> Result<()> {
        let (graph, neighbors) = (self.graph, self.graph.neighbors(hub));
        let lower = &neighbors[..neighbors.len() - graph.upper_edges(hub).len()];
        let runs = lower
            .chunk_by(|a, b| a == b)
            .map(|copies| graph.edges_between(copies[0], hub));
        let edges = runs.chain([graph.upper_edges(hub)]).flatten();
        let mut own = memory::with_capacity(neighbors.len())?;
        edges.clone().for_each(|edge| own.push(colors[edge]));
        let hub_again = vec![hub; neighbors.len().min(BATCH)];
        for (first, ends) in (0..)
            .step_by(hub_again.len())
            .zip(neighbors.chunks(hub_again.len()))
        {
            let mut done = 0;
            while let Some(stuck) = self.color_until_stuck(
                [&hub_again, ends],
                &mut own[first..first + ends.len()],
                done,
            ) {
                let swapped = self.swap(
                    hub,
                    neighbors,
                    &mut own[..=first + stuck],
                    THOROUGH_SWAP_CANDIDATES,
                );
                done = if swapped {
                    stuck + 1
                } else {
                    end_of_copies([&hub_again, ends], stuck)
                };
            }
        }
        edges
            .zip(own)
            .for_each(|(edge, color)| colors[edge] = color);
        Ok(())
    }

    /// Colors the uncolored edges of a batch, from number `from` on. Stops at one that has no free color.
    #[inline(never)]
    fn color_until_stuck(
        &mut self,
        [lower, upper]: [&[u32]; 2],
        colors: &mut [u32],
        from: usize,
    ) -> Option<usize> {
        let prefetching = self.used.bytes() > CACHED_BYTES;
        let (lower, upper) = (&lower[..colors.len()], &upper[..colors.len()]);
        for index in from..colors.len() {
            if prefetching
                && let Some(&[soon, .., later]) =
                    upper.get(index + LOOKAHEAD..index + 2 * LOOKAHEAD)
            {
                self.used.prefetch_early(later);
                self.used.prefetch(
                    soon,
                    (self.start)(lower[index + LOOKAHEAD], soon, self.previous),
                );
            }
            if colors[index] == UNCOLORED {
                let (u, v) = (lower[index], upper[index]);
                let Some(color) = self.used.take(u, v, (self.start)(u, v, self.previous)) else {
                    return Some(index);
                };
                (colors[index], self.previous) = (color, self.previous.map(|_| color));
            }
        }
        None
    }

    /// Gives the last of some edges from `u` the color of an earlier one that can have another.
    /// That is a fan of two edges, and needs no table.
    fn swap(&mut self, u: u32, ends: &[u32], colors: &mut [u32], candidates: usize) -> bool {
        let Some((last, earlier)) = colors.split_last_mut() else {
            return false;
        };
        let v = ends[earlier.len()];
        for (&w, color) in ends.iter().zip(earlier).rev().take(candidates) {
            if *color != UNCOLORED
                && self.used.is_free(v, *color)
                && let Some(other) = self.used.take(u, w, *color)
            {
                self.used.toggle(w, *color);
                self.used.toggle(v, *color);
                *last = std::mem::replace(color, other);
                return true;
            }
        }
        false
    }
}

/// Where the edges of a batch that are parallel to this one end. If it is stuck, so are they.
fn end_of_copies([lower, upper]: [&[u32]; 2], edge: usize) -> usize {
    (edge..upper.len())
        .find(|&next| (lower[next], upper[next]) != (lower[edge], upper[edge]))
        .unwrap_or(upper.len())
}

/// By falling degree. Where most vertices are hubs, no order is better than the cheapest.
fn hubs(graph: &Graph, palette: u32) -> Vec<u32> {
    let adjacency = graph.adjacency();
    let is_hub = |v: &u32| adjacency.degree(*v) > palette / 2;
    let most = adjacency.vertex_count() / 2;
    let surely_hubs = graph
        .info
        .degree_histogram()
        .filter(|(degrees, _)| *degrees.start() > palette / 2);
    if surely_hubs.map(|(_, count)| count).sum::<u64>() > most as u64 {
        return Vec::new();
    }
    let mut hubs: Vec<u32> = adjacency.vertices().filter(is_hub).take(most + 1).collect();
    if hubs.len() > most {
        return Vec::new();
    }
    hubs.sort_by_cached_key(|&hub| Reverse(adjacency.degree(hub)));
    hubs
}
