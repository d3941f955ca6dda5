//! Finds the overfull set that needs the most colors, whatever its size or place (Padberg and Rao).
//!
//! With a palette of k colors, join each vertex to one more, the *outside*, by as many edges as it
//! lacks to have k. Then k·s − 2e edges leave a set of s vertices that share e edges. So an odd set
//! is overfull if and only if fewer than k edges leave it, and if there is such a cut, the [`tree`]
//! of smallest cuts has one.

mod flow;
mod network;
#[cfg(test)]
mod tests;
mod tree;

use super::bound::LowerBound;
use crate::{
    color::engine::{bundles::bundles, components::Members},
    context::Context,
    csr::Adjacency,
    error::Result,
    support::{memory, random::Random},
};
use network::Network;
use tree::CutTree;

/// Of a larger component, only the part that is nearest to its first hole is examined.
const MAX_VERTICES: usize = 1 << 17;
const MAX_ARCS: usize = 1 << 24;

/// Raises `bound` until no set of these `members` is overfull, or about `budget` steps are spent.
/// Returns the steps taken.
pub fn raise_bound(
    graph: Adjacency<'_>,
    members: Members<'_>,
    budget: u64,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<u64> {
    let mut steps = 0;
    while steps < budget {
        let palette = bound.colors;
        let vertices = candidates(graph, members, palette, context)?;
        let network = Network::new(graph, members, &vertices, palette, context)?;
        let tree = CutTree::new(network, palette, budget - steps, random, context)?;
        steps += tree.steps;
        if let Some(nodes) = tree.fullest_odd_set(context)? {
            let mut set = memory::with_capacity(nodes.len())?;
            set.extend(nodes.iter().map(|&node| vertices[node as usize]));
            let edges = edges_within(graph, members, &set, context)?;
            bound.offer_set(set, nodes.len(), edges, context)?;
        }
        if bound.colors == palette {
            break;
        }
    }
    Ok(steps)
}

/// The members that may lie in a smallest overfull set. Any two vertices of that have more edges
/// than the palette has colors, or else the set would be overfull without them.
fn candidates(
    graph: Adjacency<'_>,
    members: Members<'_>,
    palette: u32,
    context: &Context,
) -> Result<Vec<u32>> {
    let mut candidates = Vec::new();
    let mut arcs = 0;
    for &u in members.vertices {
        context.check()?;
        let is_crowded = |(v, copies)| graph.degree(u) - copies + graph.degree(v) > palette;
        if !bundles(graph, u).any(is_crowded) {
            continue;
        }
        arcs += bundles(graph, u).count();
        if candidates.len() == MAX_VERTICES || arcs > MAX_ARCS {
            break;
        }
        memory::push(&mut candidates, u)?;
    }
    Ok(candidates)
}

/// Counted in the graph itself, so that no bound rests on the flows.
fn edges_within(
    graph: Adjacency<'_>,
    members: Members<'_>,
    set: &[u32],
    context: &Context,
) -> Result<u64> {
    let mut is_in_set = memory::zeroed::<bool>(members.vertices.len())?;
    let mut edges = 0;
    for &u in set {
        context.check()?;
        is_in_set[members.place_of(u)] = true;
        for (v, copies) in bundles(graph, u) {
            if is_in_set[members.place_of(v)] {
                edges += u64::from(copies);
            }
        }
    }
    Ok(edges)
}
