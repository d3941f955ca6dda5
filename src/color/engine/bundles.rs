//! A vertex's edges as *bundles*: all those that lead to one neighbor.

use super::Hole;
use crate::csr::{Adjacency, Graph};

const MAX_LIGHT_MULTIPLICITY: u32 = 3;

/// Whether any of the `holes` lies in a *heavy* bundle, one of more than three edges. Heavy bundles
/// that the sweep has colored whole do not count, as they need no special method.
pub fn any_is_heavy(graph: &Graph, holes: &[Hole]) -> bool {
    let is_heavy = |&(u, v): &Hole| {
        graph.adjacency().edges_between(u, v).len() > MAX_LIGHT_MULTIPLICITY as usize
    };
    graph.info.max_multiplicity > MAX_LIGHT_MULTIPLICITY && holes.iter().any(is_heavy)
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
