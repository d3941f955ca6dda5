//! Finds a bridge: an edge whose removal splits its component.
//!
//! A Δ-regular component with Δ colors has every color at every vertex. The sides of a bridge have
//! odd sizes, so every color would have to cross it.

use super::components::{Component, Components};
use crate::{
    csr::{Adjacency, pack},
    error::Result,
    support::{memory, random::mix},
};

/// Each edge adds a hash to its lower end and takes it from its upper end, so the sum over a subtree
/// of the breadth-first tree leaves only the edges out of it. Unlike a depth-first search, that has
/// no chain of cache misses. A subtree with just its own tree edge left is then checked exactly.
pub fn find(
    graph: Adjacency<'_>,
    components: &Components,
    component: &Component,
) -> Result<Option<(u32, u32)>> {
    let vertices = components.vertices(component);
    let flow = |from: u32, to: u32| {
        if from < to {
            mix(pack(from, to))
        } else {
            mix(pack(to, from)).wrapping_neg()
        }
    };
    let mut sums = memory::zeroed::<u64>(vertices.len())?;
    for (place, &v) in vertices.iter().enumerate().skip(1).rev() {
        if let Some(&[later, .., soon]) = place
            .checked_sub(16)
            .map(|ahead| &vertices[ahead..ahead + 8])
        {
            graph.prefetch_offsets(later);
            graph.prefetch_neighbors(soon);
        }
        let neighbors = graph.neighbors(v);
        let sum = neighbors
            .iter()
            .fold(sums[place], |sum, &w| sum.wrapping_add(flow(v, w)));
        let parent = neighbors
            .iter()
            .map(|&w| components.place_in(component, w))
            .min()
            .unwrap_or(0);
        if sum == flow(v, vertices[parent])
            && is_bridge(graph, components, component, v, vertices[parent])
        {
            return Ok(Some((v.min(vertices[parent]), v.max(vertices[parent]))));
        }
        sums[parent] = sums[parent].wrapping_add(sum);
    }
    Ok(None)
}

/// Whether just one edge leads from the vertices that `inside` reaches without passing `outside`, to `outside`.
fn is_bridge(
    graph: Adjacency<'_>,
    components: &Components,
    component: &Component,
    inside: u32,
    outside: u32,
) -> bool {
    let mut reached = vec![false; component.size() as usize];
    reached[components.place_in(component, inside)] = true;
    let (mut stack, mut crossings) = (vec![inside], 0);
    while let Some(v) = stack.pop() {
        for &w in graph.neighbors(v) {
            if w == outside {
                crossings += 1;
            } else if !std::mem::replace(&mut reached[components.place_in(component, w)], true) {
                stack.push(w);
            }
        }
    }
    crossings == 1
}
