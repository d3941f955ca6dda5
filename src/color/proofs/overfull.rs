//! Quick guesses at an overfull set: an odd set of vertices with more edges than the palette can
//! cover. Such a set always holds a hole. [`odd_cut`](super::odd_cut) finds those that are missed
//! here.

use std::{cmp::Reverse, collections::BinaryHeap};

use foldhash::{HashMap, HashMapExt};

use super::bound::{LowerBound, colors_for_set};
use crate::{
    color::engine::{
        Hole,
        bundles::bundles,
        components::Members,
        small_component::{self, SmallComponent},
    },
    context::Context,
    csr::{Adjacency, Graph},
    error::Result,
    support::{memory, random::Random, sort},
};

const ATTEMPTS: usize = 4;
/// A small set has at most 2 × palette + 64 vertices,
const EXTRA_VERTICES: usize = 64;
/// and this many arcs, with parallel ones counted once.
const MAX_ARCS: u64 = 1 << 17;
/// Two vertices never need more colors than their degree.
const MIN_SET_SIZE: usize = 3;
/// A sampled component is followed for this many edges, or for 1/1024 of the graph's if that is
/// more.
const SAMPLED_EDGES: usize = 256;
const EDGES_PER_SAMPLED_EDGE: usize = 1024;

/// Offers the components of a few of the holes, as far as those are small.
pub fn sample_components(
    graph: Adjacency<'_>,
    holes: &[Hole],
    bound: &mut LowerBound,
    context: &Context,
) -> Result<()> {
    let max_edges = SAMPLED_EDGES.max(graph.edge_count() / EDGES_PER_SAMPLED_EDGE);
    let mut latest: Option<SmallComponent> = None;
    for root in small_component::roots(holes) {
        if latest
            .as_ref()
            .is_some_and(|seen| seen.vertices.contains(&root))
        {
            continue;
        }
        latest = small_component::of(graph, root, max_edges, context)?;
        if let Some(SmallComponent { vertices, edges }) = &latest {
            bound.offer_set(vertices.iter().copied(), vertices.len(), *edges, context)?;
        }
    }
    Ok(())
}

/// Offers the sets that remain of a component as its vertices go, those of the lowest degree first.
pub fn peel(
    graph: Adjacency<'_>,
    members: Members<'_>,
    bound: &mut LowerBound,
    context: &Context,
) -> Result<()> {
    let rank = |v: u32| (Reverse(graph.degree(v)), v);
    let mut vertices = Vec::new();
    memory::append(&mut vertices, members.vertices)?;
    sort::by_key(&mut vertices, |&v| rank(v), context)?;
    let mut sets = NestedSets::default();
    let mut edges = 0;
    for (place, &u) in vertices.iter().enumerate() {
        context.check()?;
        for (v, copies) in bundles(graph, u) {
            if rank(v) < rank(u) {
                edges += u64::from(copies);
            }
        }
        sets.consider(place + 1, edges);
    }
    sets.vertices = vertices;
    sets.offer_best(bound, context)
}

/// Raises `bound` if a small set around one of the holes needs more than `palette` colors.
///
/// From a hole this grows a set, always adding the vertex with the most edges into it, and then
/// shrinks it, always dropping the vertex with the fewest. Every set on the way is a candidate.
pub fn look_around(
    graph: &Graph,
    holes: &[Hole],
    palette: u32,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<()> {
    if holes.is_empty() {
        return Ok(());
    }
    // Most members of an overfull set have about this many neighbors in it, or more.
    let min_neighbors = u64::from(palette / graph.info.max_multiplicity);
    if min_neighbors * min_neighbors > MAX_ARCS {
        return Ok(());
    }
    let max_vertices = 2 * palette as usize + EXTRA_VERTICES;
    for _ in 0..ATTEMPTS {
        if bound.colors > palette {
            break;
        }
        context.check()?;
        let hole = holes[random.index(holes.len())];
        let mut set = Set::new(graph);
        let grown = set.grow(hole, max_vertices, random);
        grown.offer_best(bound, context)?;
        let shrunk = set.shrink(&grown.vertices);
        shrunk.offer_best(bound, context)?;
    }
    Ok(())
}

/// Sets that each lie in the next: the first vertex, the first two, and so on.
#[derive(Default)]
struct NestedSets {
    vertices: Vec<u32>,
    /// The set that needs the most colors; among equals, the first that was considered.
    best: Option<Candidate>,
}

#[derive(Clone, Copy)]
struct Candidate {
    size: usize,
    edges: u64,
    colors: u32,
}

impl NestedSets {
    fn consider(&mut self, size: usize, edges: u64) {
        if size < MIN_SET_SIZE {
            return;
        }
        let colors = colors_for_set(size, edges);
        if self.best.is_none_or(|best| colors > best.colors) {
            self.best = Some(Candidate {
                size,
                edges,
                colors,
            });
        }
    }

    fn offer_best(&self, bound: &mut LowerBound, context: &Context) -> Result<()> {
        let Some(best) = self.best else {
            return Ok(());
        };
        let members = self.vertices[..best.size].iter().copied();
        bound.offer_set(members, best.size, best.edges, context)
    }
}

struct Set<'a> {
    /// It may be larger than memory, so each row is released after use.
    graph: &'a Graph,
    /// The members and their neighbors.
    standings: HashMap<u32, Standing>,
    /// The number of edges between members.
    edges: u64,
}

#[derive(Default, Clone, Copy)]
struct Standing {
    edges_to_set: u32,
    is_member: bool,
}

impl<'a> Set<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            standings: HashMap::new(),
            edges: 0,
        }
    }

    fn grow(&mut self, (u, v): Hole, max_vertices: usize, random: &mut Random) -> NestedSets {
        let mut sets = NestedSets::default();
        // Each entry is (edges to the set, a random tie-breaker, vertex). The hole's ends go first.
        let mut strongest = BinaryHeap::from([(u32::MAX, 0, u), (u32::MAX, 0, v)]);
        let mut arcs = 0;
        while let Some((_, _, joining)) = strongest.pop() {
            let standing = self.standings.entry(joining).or_default();
            if standing.is_member {
                continue;
            }
            standing.is_member = true;
            self.edges += u64::from(standing.edges_to_set);
            sets.vertices.push(joining);
            sets.consider(sets.vertices.len(), self.edges);

            for (neighbor, copies) in bundles(self.graph.adjacency(), joining) {
                let standing = self.standings.entry(neighbor).or_default();
                standing.edges_to_set += copies;
                if !standing.is_member {
                    strongest.push((standing.edges_to_set, random.bits(), neighbor));
                }
                arcs += 1;
            }
            self.graph.release(joining..joining + 1);
            if sets.vertices.len() >= max_vertices || arcs > MAX_ARCS {
                break;
            }
        }
        sets
    }

    fn shrink(&mut self, members: &[u32]) -> NestedSets {
        let mut sets = NestedSets::default();
        let mut weakest: BinaryHeap<_> = members
            .iter()
            .map(|&v| Reverse((self.standings[&v].edges_to_set, v)))
            .collect();
        while let Some(Reverse((edges_to_set, leaving))) = weakest.pop() {
            let standing = self.standings.entry(leaving).or_default();
            let is_outdated = !standing.is_member || standing.edges_to_set != edges_to_set;
            if is_outdated {
                continue;
            }
            sets.consider(members.len() - sets.vertices.len(), self.edges);
            sets.vertices.push(leaving);
            standing.is_member = false;
            self.edges -= u64::from(edges_to_set);

            for (neighbor, copies) in bundles(self.graph.adjacency(), leaving) {
                let standing = self.standings.entry(neighbor).or_default();
                if standing.is_member {
                    standing.edges_to_set -= copies;
                    weakest.push(Reverse((standing.edges_to_set, neighbor)));
                }
            }
            self.graph.release(leaving..leaving + 1);
        }
        // The last to leave were in every set.
        sets.vertices.reverse();
        sets
    }
}
