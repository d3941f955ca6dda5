//! The first pass: vertex by vertex, gives each edge a color that is free at both ends.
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
    csr::Adjacency,
    error::Result,
    support::{memory, random::Random},
};

/// The color of an edge that the sweep has not come to.
const PENDING: u32 = UNCOLORED - 1;
/// Up to this degree, taking the lowest free color leaves fewer holes than a random start.
const LOW_DEGREE: usize = 8;
/// How many of a vertex's latest edges are asked to give up their color.
const SWAP_CANDIDATES: usize = 64;
/// Bitsets smaller than this stay in the cache without prefetching.
const CACHED_BYTES: usize = 1 << 20;
const LOOKAHEAD: usize = 8;

pub struct Swept {
    /// One per edge in CSR order; [`UNCOLORED`] for the holes.
    pub colors: Vec<u32>,
    pub holes: Vec<Hole>,
}

/// `palette` is at least the largest degree.
pub fn sweep(graph: Adjacency<'_>, palette: u32, random: &mut Random, context: &Context) -> Result<Swept> {
    let vertices = graph.vertex_count();
    match palette {
        0..=8 => Sweep::run(graph, OneWord::<u8>::new(vertices, palette)?, palette, random, context),
        9..=32 => Sweep::run(graph, OneWord::<u32>::new(vertices, palette)?, palette, random, context),
        33..=64 => Sweep::run(graph, OneWord::<u64>::new(vertices, palette)?, palette, random, context),
        _ => Sweep::run(graph, Folded::new(graph, palette)?, palette, random, context),
    }
}

struct Sweep<'a, Used> {
    graph: Adjacency<'a>,
    used: Used,
    palette: u32,
    prefetching: bool,
    random: &'a mut Random,
    holes: Vec<Hole>,
}

impl<'a, Used: UsedColors> Sweep<'a, Used> {
    fn run(graph: Adjacency<'a>, used: Used, palette: u32, random: &'a mut Random, context: &Context) -> Result<Swept> {
        let prefetching = used.bytes() > CACHED_BYTES;
        let mut sweep = Self { graph, used, palette, prefetching, random, holes: Vec::new() };
        let mut colors = memory::with_capacity(graph.edge_count())?;
        colors.resize(graph.edge_count(), PENDING);
        for hub in sweep.hubs() {
            sweep.color_hub(hub, &mut colors)?;
        }
        let mut next_report = 0;
        for u in graph.vertices() {
            let edges = graph.upper_edges(u);
            if edges.start >= next_report {
                context.advance(Stage::Color, edges.start, colors.len());
                next_report = edges.start + (1 << 18);
            }
            if prefetching {
                sweep.prefetch_after(u);
            }
            sweep.color_star(u, graph.upper_neighbors(u), &mut colors[edges]);
        }
        Ok(Swept { colors, holes: sweep.holes })
    }

    /// By falling degree. Where most vertices are hubs, no order is better than the cheapest.
    fn hubs(&self) -> Vec<u32> {
        let is_hub = |v: &u32| 2 * self.graph.degree(*v) > self.palette;
        if self.graph.vertices().filter(is_hub).count() > self.graph.vertex_count() / 2 {
            return Vec::new();
        }
        let mut hubs: Vec<u32> = self.graph.vertices().filter(is_hub).collect();
        hubs.sort_by_cached_key(|&hub| Reverse(self.graph.degree(hub)));
        hubs
    }

    /// Colors all edges at a vertex, those that are numbered with a lower neighbor too.
    fn color_hub(&mut self, hub: u32, colors: &mut [u32]) -> Result<()> {
        let (graph, neighbors) = (self.graph, self.graph.neighbors(hub));
        let lower = &neighbors[..neighbors.len() - graph.upper_edges(hub).len()];
        let mut edges = memory::with_capacity::<u32>(neighbors.len())?;
        let runs = lower.chunk_by(|a, b| a == b).map(|copies| graph.edges_between(copies[0], hub));
        edges.extend(runs.chain([graph.upper_edges(hub)]).flatten().map(|edge| edge as u32));
        let mut own = memory::with_capacity(edges.len())?;
        own.extend(edges.iter().map(|&edge| colors[edge as usize]));
        self.color_star(hub, neighbors, &mut own);
        edges.iter().zip(own).for_each(|(&edge, color)| colors[edge as usize] = color);
        Ok(())
    }

    /// Colors the pending ones among the edges from `u` to `ends`.
    #[inline(always)]
    fn color_star(&mut self, u: u32, ends: &[u32], colors: &mut [u32]) {
        // Vertices that all start at color 0 all end up needing the same few colors.
        let rotating = self.graph.degree(u) as usize > LOW_DEGREE;
        let mut start = if rotating { self.random.color(self.palette) } else { 0 };
        for (index, &v) in ends.iter().enumerate() {
            if self.prefetching
                && let Some(&[soon, .., later]) = ends.get(index + LOOKAHEAD..index + 2 * LOOKAHEAD)
            {
                self.used.prefetch_early(later);
                self.used.prefetch(soon);
            }
            if colors[index] != PENDING {
                continue;
            }
            colors[index] = match self.used.pick(u, v, start) {
                Some(color) => {
                    self.used.toggle(u, color);
                    self.used.toggle(v, color);
                    start = if rotating { color } else { 0 };
                    color
                }
                None => self.swap_or_leave(u, v, &ends[..index], &mut colors[..index]),
            };
        }
    }

    /// Takes for `uv` the color of an earlier edge at `u` that can have another: a fan of two edges, without a table.
    #[inline(never)]
    fn swap_or_leave(&mut self, u: u32, v: u32, ends: &[u32], colors: &mut [u32]) -> u32 {
        for (&w, color) in ends.iter().zip(colors).rev().take(SWAP_CANDIDATES) {
            if *color != UNCOLORED
                && self.used.is_free(v, *color)
                && let Some(other) = self.used.pick(u, w, *color)
            {
                for (vertex, color) in [(w, *color), (w, other), (u, other), (v, *color)] {
                    self.used.toggle(vertex, color);
                }
                return std::mem::replace(color, other);
            }
        }
        self.holes.push((u, v));
        UNCOLORED
    }

    /// Prefetches for the first edges of the vertices that come soon after `u`.
    #[inline(always)]
    fn prefetch_after(&self, u: u32) {
        if (u as usize) + LOOKAHEAD < self.graph.vertex_count() {
            let first_ends = |ahead: usize| self.graph.upper_neighbors(u + ahead as u32).iter();
            first_ends(LOOKAHEAD).take(2 * LOOKAHEAD).for_each(|&v| self.used.prefetch_early(v));
            first_ends(LOOKAHEAD / 2).take(2 * LOOKAHEAD).for_each(|&v| self.used.prefetch(v));
        }
    }
}
