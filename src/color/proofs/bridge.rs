//! Finds a bridge: an edge whose removal splits its component.
//!
//! Every edge carries a *flow*, a hash that leaves one end and enters the other. Summed over a set
//! of vertices, the flows of the edges inside it cancel. So if the sum over a subtree of the
//! breadth-first tree is the flow of the edge to its parent, no other edge is likely to leave it,
//! and that is then checked exactly. Unlike a depth-first search, this has no chain of cache
//! misses.

use crate::{
    color::engine::components::Members,
    context::Context,
    csr::{Adjacency, pack},
    error::Result,
    support::{memory, random::mix},
};

/// How many vertices ahead the offsets are prefetched, and then the neighbors.
const OFFSETS_LOOKAHEAD: usize = 16;
const NEIGHBORS_LOOKAHEAD: usize = 9;

/// The ends of a bridge of this component, the lower first.
pub fn find(
    graph: Adjacency<'_>,
    members: Members<'_>,
    context: &Context,
) -> Result<Option<(u32, u32)>> {
    let vertices = members.vertices;
    // For each vertex, the flow out of the subtrees of its children. They come before it.
    let mut from_below = memory::zeroed::<u64>(vertices.len())?;
    for place in (1..vertices.len()).rev() {
        context.check()?;
        if place >= OFFSETS_LOOKAHEAD {
            graph.prefetch_offsets(vertices[place - OFFSETS_LOOKAHEAD]);
            graph.prefetch_neighbors(vertices[place - NEIGHBORS_LOOKAHEAD]);
        }
        let v = vertices[place];
        let mut outflow = from_below[place];
        let mut parent_place = place;
        for &w in graph.neighbors(v) {
            outflow = outflow.wrapping_add(flow(v, w));
            parent_place = parent_place.min(members.place_of(w));
        }
        let parent = vertices[parent_place];
        if outflow == flow(v, parent) && is_bridge(graph, members, v, parent, context)? {
            return Ok(Some((v.min(parent), v.max(parent))));
        }
        from_below[parent_place] = from_below[parent_place].wrapping_add(outflow);
    }
    Ok(None)
}

#[inline]
fn flow(from: u32, to: u32) -> u64 {
    if from < to {
        mix(pack(from, to))
    } else {
        mix(pack(to, from)).wrapping_neg()
    }
}

/// Whether just one edge leads to `outside` from all that `inside` reaches without passing it.
fn is_bridge(
    graph: Adjacency<'_>,
    members: Members<'_>,
    inside: u32,
    outside: u32,
    context: &Context,
) -> Result<bool> {
    let mut is_reached = memory::zeroed::<bool>(members.vertices.len())?;
    let mut stack = memory::with_capacity(members.vertices.len())?;
    is_reached[members.place_of(inside)] = true;
    stack.push(inside);
    let mut edges_to_outside = 0;
    while let Some(v) = stack.pop() {
        context.check()?;
        for &w in graph.neighbors(v) {
            let place = members.place_of(w);
            if w == outside {
                edges_to_outside += 1;
            } else if !is_reached[place] {
                is_reached[place] = true;
                stack.push(w);
            }
        }
    }
    Ok(edges_to_outside == 1)
}
