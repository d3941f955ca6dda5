//! Fournier's theorem: a simple graph whose vertices of degree Δ, its *core*, induce a forest needs only Δ colors.
//!
//! A chain fails only if its fan meets a vertex that misses no color. So one edge at each core vertex
//! is uncolored; then no vertex is full, and all other holes can be filled. Last come those edges,
//! from the roots of the forest down, each with its lower vertex as the pivot: that pivot's other
//! edges into the core are still uncolored, so its fan stays outside.

use std::collections::HashSet;

use super::super::{Hole, chain::Chains};
use crate::csr::Adjacency;

/// Fills the `holes` of the component with these `vertices`, if the theorem applies to it.
pub fn fill_if_core_is_a_forest(
    chains: &mut Chains,
    graph: Adjacency<'_>,
    vertices: &[u32],
    holes: &mut Vec<Hole>,
) {
    let Some(last) = core_edges(graph, vertices, chains.table.palette) else {
        return;
    };
    let held_back: HashSet<Hole> = last.iter().flat_map(|&(u, v)| [(u, v), (v, u)]).collect();
    holes.retain(|hole| !held_back.contains(hole));
    for &(pivot, other) in &last {
        if let Some(color) = (0..chains.table.palette)
            .find(|&color| chains.table.neighbor(pivot, color) == Some(other))
        {
            chains.table.uncolor(pivot, other, color);
        }
    }
    holes.extend(last);
    chains.fill_each(holes, |chains, _, hole| chains.fill(hole));
}

/// The forest's edges as (child, parent), parents first, and any one edge of each lone core vertex.
/// `None` if the core has a cycle.
fn core_edges(graph: Adjacency<'_>, vertices: &[u32], full: u32) -> Option<Vec<Hole>> {
    let in_core = |v: &&u32| graph.degree(**v) == full;
    let (mut edges, mut seen) = (Vec::new(), HashSet::new());
    for &root in vertices.iter().filter(in_core) {
        if !seen.insert(root) {
            continue;
        }
        let first = edges.len();
        let (mut next, mut current) = (first, Some((root, root)));
        while let Some((v, parent)) = current {
            for &child in graph
                .neighbors(v)
                .iter()
                .filter(in_core)
                .filter(|&&w| w != parent)
            {
                seen.insert(child).then(|| edges.push((child, v)))?;
            }
            (current, next) = (edges.get(next).copied(), next + 1);
        }
        if edges.len() == first {
            edges.push((root, graph.neighbors(root)[0]));
        }
    }
    Some(edges)
}
