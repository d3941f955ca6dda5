//! The first pass: gives each edge in turn a color that is missing at both ends.
//!
//! It needs only bitsets, and colors most real graphs completely. An edge can be left over only if
//! one of its ends is a *hub*, with more edges than half the palette; so the fullest hubs go first.
//! An edge that finds no color tries a *swap* with an earlier one before it becomes a hole.

mod hubs;
mod start;
#[cfg(test)]
mod tests;
mod used_colors;
mod windows;

use std::ops::Range;

pub use windows::sweep_by_windows;

use crate::{
    color::engine::{Hole, UNCOLORED, all_uncolored},
    context::{Context, Stage},
    csr::{Adjacency, BATCH, Graph},
    error::Result,
    support::{hints::CACHED_BYTES, memory, parallel, random::Random},
};
use start::{Latin, Lowest, Scattered, Start};
use used_colors::{ManyWords, OneWord, UsedColors};

/// Up to this many colors, those at a vertex fit one byte, and an edge takes the lowest it can.
pub const SMALL_PALETTE: u32 = u8::BITS;
/// How many of a vertex's latest edges are asked to give up their color,
const SWAP_CANDIDATES: usize = 64;
/// and the same at a hub, and for the last few holes.
const THOROUGH_SWAP_CANDIDATES: usize = 4096;
/// Retry the holes if their ends have less than 1/64 of the graph's edges.
const FEW_HOLES_RATIO: usize = 64;
/// How many edges ahead the place of a bitset is prefetched, and then the bitset.
const PLACE_LOOKAHEAD: usize = 31;
const BITS_LOOKAHEAD: usize = 16;

pub struct Swept {
    /// One per edge in CSR order; [`UNCOLORED`] for the holes.
    pub colors: Vec<u32>,
    /// In CSR order.
    pub holes: Vec<Hole>,
}

/// Sweeps with the bitsets and the [`start`] that suit `palette`, which is at least the largest
/// degree.
pub fn sweep(graph: &Graph, palette: u32, random: &mut Random, context: &Context) -> Result<Swept> {
    with_bitsets(graph, palette, InMemory, random, context)
}

/// An order in which to sweep the edges, and a place for their colors.
trait Traversal {
    type Outcome;

    fn run<U: UsedColors, S: Start>(
        self,
        sweep: Sweep<'_, U, S>,
        graph: &Graph,
        palette: u32,
    ) -> Result<Self::Outcome>;
}

struct InMemory;

impl Traversal for InMemory {
    type Outcome = Swept;

    fn run<U: UsedColors, S: Start>(
        self,
        mut sweep: Sweep<'_, U, S>,
        graph: &Graph,
        palette: u32,
    ) -> Result<Swept> {
        let context = sweep.context;
        let mut colors = all_uncolored(sweep.graph.edge_count(), context)?;
        for hub in hubs::by_falling_degree(graph, palette, context)? {
            sweep.color_at_vertex(hub, &mut colors)?;
        }
        if graph.info.max_multiplicity <= 1 {
            sweep.previous = None;
        }
        let mut holes = sweep.color_in_csr_order(&mut colors)?;
        if sweep.are_few(&holes) {
            holes = sweep.retry(&holes, &mut colors)?;
        }
        Ok(Swept { colors, holes })
    }
}

fn with_bitsets<C: Traversal>(
    graph: &Graph,
    palette: u32,
    traversal: C,
    random: &mut Random,
    context: &Context,
) -> Result<C::Outcome> {
    let vertices = graph.adjacency().vertex_count();
    let latin = Latin::new(palette, random);
    if palette <= SMALL_PALETTE {
        let used = OneWord::<u8>::new(vertices, palette)?;
        traversal.run(Sweep::new(graph, used, Lowest, context), graph, palette)
    } else if palette <= u32::BITS {
        let used = OneWord::<u32>::new(vertices, palette)?;
        traversal.run(Sweep::new(graph, used, latin, context), graph, palette)
    } else if palette <= u64::BITS {
        let used = OneWord::<u64>::new(vertices, palette)?;
        traversal.run(Sweep::new(graph, used, latin, context), graph, palette)
    } else if palette <= u128::BITS {
        let used = OneWord::<u128>::new(vertices, palette)?;
        traversal.run(Sweep::new(graph, used, latin, context), graph, palette)
    } else {
        let used = ManyWords::new(graph.adjacency(), palette, context)?;
        if used.is_folded() || graph.info.max_multiplicity > 1 {
            traversal.run(
                Sweep::new(graph, used, Scattered(latin), context),
                graph,
                palette,
            )
        } else {
            traversal.run(Sweep::new(graph, used, latin, context), graph, palette)
        }
    }
}

/// Which edges a list of colors is for.
#[derive(Clone, Copy)]
enum Scope {
    /// All edges, in CSR order.
    Graph,
    /// The edges at one vertex, in the order of its neighbors.
    Vertex,
}

/// Consecutive edges of a [`Scope`].
#[derive(Clone, Copy)]
struct EdgeBatch<'a> {
    scope: Scope,
    /// The place of the first edge in the scope's list of colors.
    first: usize,
    /// For each edge, the end at which it may swap: its lower end, or the scope's vertex.
    near: &'a [u32],
    far: &'a [u32],
}

impl EdgeBatch<'_> {
    fn ends(self, index: usize) -> Hole {
        (self.near[index], self.far[index])
    }
}

struct Sweep<'a, U, S> {
    graph: Adjacency<'a>,
    used: U,
    start: S,
    /// The color given last. It is kept only at hubs and in multigraphs, for [`Scattered`].
    previous: Option<u32>,
    /// The number of the first edge in the list of colors for [`Scope::Graph`].
    first_edge: usize,
    context: &'a Context,
}

impl<'a, U: UsedColors, S: Start> Sweep<'a, U, S> {
    fn new(graph: &'a Graph, used: U, start: S, context: &'a Context) -> Self {
        Self {
            graph: graph.adjacency(),
            used,
            start,
            previous: Some(0),
            first_edge: 0,
            context,
        }
    }

    /// Colors what it can of all edges, and returns the rest.
    fn color_in_csr_order(&mut self, colors: &mut [u32]) -> Result<Vec<Hole>> {
        let graph = self.graph;
        let mut holes = Vec::new();
        for piece in self
            .context
            .steps(self.first_edge..self.first_edge + colors.len())
        {
            let piece = piece?;
            self.context
                .advance(Stage::Color, piece.start, graph.edge_count());
            memory::reserve(&mut holes, piece.len())?;
            graph.for_each_batch(piece, |edges, near, far| {
                let batch = EdgeBatch {
                    scope: Scope::Graph,
                    first: edges.start - self.first_edge,
                    near,
                    far,
                };
                self.color_batch(batch, colors, &mut holes);
            });
        }
        Ok(holes)
    }

    /// Colors what it can of the edges at `v`. They lie all over `colors`, so it works on a copy.
    fn color_at_vertex(&mut self, v: u32, colors: &mut [u32]) -> Result<()> {
        let neighbors = self.graph.neighbors(v);
        let mut copy = memory::with_capacity(neighbors.len())?;
        for edges in edges_at(self.graph, v) {
            self.context.check()?;
            copy.extend(colors[edges].iter().copied());
        }

        let near = vec![v; neighbors.len().min(BATCH)];
        // The caller has other ways to learn of these.
        let mut ignored_holes = Vec::new();
        for places in parallel::chunks(neighbors.len(), BATCH) {
            self.context.check()?;
            let batch = EdgeBatch {
                scope: Scope::Vertex,
                first: places.start,
                near: &near[..places.len()],
                far: &neighbors[places],
            };
            self.color_batch(batch, &mut copy, &mut ignored_holes);
            ignored_holes.clear();
        }

        let mut copy = copy.into_iter();
        for edges in edges_at(self.graph, v) {
            self.context.check()?;
            for (color, new) in colors[edges].iter_mut().zip(&mut copy) {
                *color = new;
            }
        }
        Ok(())
    }

    /// Whether retrying these holes is cheap enough to be worth the chance of needing no table.
    fn are_few(&self, holes: &[Hole]) -> bool {
        let affordable = self.graph.edge_count() / FEW_HOLES_RATIO;
        let mut edges_at_ends = 0;
        for &(u, v) in holes {
            edges_at_ends += self.graph.degree(u) as usize + self.graph.degree(v) as usize;
            if edges_at_ends >= affordable {
                return false;
            }
        }
        true
    }

    /// Lets each hole swap with the edges at both its ends, and returns the holes that remain.
    fn retry(&mut self, holes: &[Hole], colors: &mut [u32]) -> Result<Vec<Hole>> {
        for &(u, v) in holes {
            self.color_at_vertex(u, colors)?;
            self.color_at_vertex(v, colors)?;
        }
        let mut remaining = memory::with_capacity(holes.len())?;
        for parallel_holes in holes.chunk_by(|a, b| a == b) {
            let (u, v) = parallel_holes[0];
            for edge in self.graph.edges_between(u, v) {
                if colors[edge] == UNCOLORED {
                    remaining.push((u, v));
                }
            }
        }
        Ok(remaining)
    }

    /// Colors the uncolored edges of a batch, and adds those that it cannot to `holes`.
    /// `colors` is the list for the batch's whole scope.
    #[inline(always)]
    fn color_batch(&mut self, batch: EdgeBatch<'_>, colors: &mut [u32], holes: &mut Vec<Hole>) {
        let len = batch.far.len();
        let places = batch.first..batch.first + len;
        let mut next = 0;
        while let Some(stuck) =
            self.color_until_stuck(batch.near, batch.far, &mut colors[places.clone()], next)
        {
            let hole = batch.ends(stuck);
            next = stuck + 1;
            if self.swap(batch.scope, hole, &mut colors[..=batch.first + stuck]) {
                continue;
            }
            holes.push(hole);
            // The edges that are parallel to it would fail in the same way.
            while next < len && batch.ends(next) == hole {
                if colors[batch.first + next] == UNCOLORED {
                    holes.push(hole);
                }
                next += 1;
            }
        }
    }

    /// Colors the uncolored edges of a batch, from number `from` on, and returns the number of the
    /// first that finds no color. This is the hot loop, which runs faster as a function of its own.
    #[inline(never)]
    fn color_until_stuck(
        &mut self,
        near: &[u32],
        far: &[u32],
        colors: &mut [u32],
        from: usize,
    ) -> Option<usize> {
        let is_worth_prefetching = self.used.bytes() > CACHED_BYTES;
        // Equal lengths save the loop its bounds checks.
        let near = &near[..colors.len()];
        let far = &far[..colors.len()];
        for index in from..colors.len() {
            if is_worth_prefetching && let Some(&later) = far.get(index + PLACE_LOOKAHEAD) {
                self.used.prefetch_place(later);
                let soon = index + BITS_LOOKAHEAD;
                let start = self.start.color(near[soon], far[soon], self.previous);
                self.used.prefetch_bits(far[soon], start);
            }
            if colors[index] != UNCOLORED {
                continue;
            }
            let u = near[index];
            let v = far[index];
            let start = self.start.color(u, v, self.previous);
            let Some(color) = self.used.take(u, v, start) else {
                return Some(index);
            };
            colors[index] = color;
            if self.previous.is_some() {
                self.previous = Some(color);
            }
        }
        None
    }

    /// Gives `uv`, whose color is the last of `colors`, that of an earlier edge `uw` which can have
    /// another. That is a fan of two edges, and needs no table.
    fn swap(&mut self, scope: Scope, (u, v): Hole, colors: &mut [u32]) -> bool {
        let (neighbors, colors_at_u, candidates) = match scope {
            Scope::Graph => {
                let first = self.graph.upper_edges(u).start - self.first_edge;
                (
                    self.graph.upper_neighbors(u),
                    &mut colors[first..],
                    SWAP_CANDIDATES,
                )
            }
            Scope::Vertex => (self.graph.neighbors(u), colors, THOROUGH_SWAP_CANDIDATES),
        };
        let Some((hole_color, earlier)) = colors_at_u.split_last_mut() else {
            return false;
        };
        // Edges that are parallel to one that can have no other color cannot either.
        let mut refused = None;
        for (&w, color) in neighbors.iter().zip(earlier).rev().take(candidates) {
            let wanted = *color;
            if wanted == UNCOLORED || !self.used.is_missing(v, wanted) || refused == Some(w) {
                continue;
            }
            if let Some(replacement) = self.used.take(u, w, wanted) {
                self.used.toggle(w, wanted);
                self.used.toggle(v, wanted);
                *color = replacement;
                *hole_color = wanted;
                return true;
            }
            refused = Some(w);
        }
        false
    }
}

/// The numbers of all edges at `v`, in the order of its neighbors.
fn edges_at(graph: Adjacency<'_>, v: u32) -> impl Iterator<Item = Range<usize>> {
    let neighbors = graph.neighbors(v);
    let to_upper = graph.upper_edges(v);
    let lower = &neighbors[..neighbors.len() - to_upper.len()];
    let runs = lower.chunk_by(|a, b| a == b);
    let to_lower = runs.map(move |run| graph.edges_between(run[0], v));
    to_lower.chain([to_upper])
}
