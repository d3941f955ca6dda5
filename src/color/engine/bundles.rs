//! A vertex's edges as *bundles*: all those that lead to one neighbor.

use super::Hole;
use crate::{
    context::Context,
    csr::{Adjacency, Graph},
    error::Result,
};

/// A bundle of more edges than this is *heavy*.
const MAX_LIGHT_MULTIPLICITY: usize = 3;
/// Heavy bundles with less than 1/64 of the edges do not decide how all others are colored.
const HEAVY_SHARE: usize = 64;

/// Whether heavy bundles hold one of the `holes`, or a fair share of the edges.
pub fn is_heavy(graph: &Graph, holes: &[Hole], context: &Context) -> Result<bool> {
    if graph.info.max_multiplicity as usize <= MAX_LIGHT_MULTIPLICITY {
        return Ok(false);
    }
    let graph = graph.adjacency();
    let mut heavy_edges = 0;
    for u in graph.vertices() {
        context.check_at(u as usize)?;
        for bundle in graph.upper_neighbors(u).chunk_by(|a, b| a == b) {
            if bundle.len() > MAX_LIGHT_MULTIPLICITY {
                heavy_edges += bundle.len();
            }
        }
    }
    let is_in_one = |&(u, v): &Hole| graph.edges_between(u, v).len() > MAX_LIGHT_MULTIPLICITY;
    Ok(heavy_edges >= graph.edge_count() / HEAVY_SHARE || holes.iter().any(is_in_one))
}

/// Each neighbor of `v` once, with the number of edges that lead to it.
/// A bundle takes time in the logarithm of its size.
pub fn bundles(graph: Adjacency<'_>, v: u32) -> impl Iterator<Item = (u32, u32)> {
    let mut rest = graph.neighbors(v);
    std::iter::from_fn(move || {
        let &neighbor = rest.first()?;
        let mut beyond = 1;
        while rest.get(beyond) == Some(&neighbor) {
            beyond *= 2;
        }
        let copies = rest[..beyond.min(rest.len())].partition_point(|&w| w == neighbor);
        rest = &rest[copies..];
        Some((neighbor, copies as u32))
    })
}
