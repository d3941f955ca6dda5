//! Finds the component of a hole if that is small, without allocating for the whole graph.

use foldhash::{HashSet, HashSetExt};

use super::Hole;
use crate::{context::Context, csr::Adjacency, error::Result};

const SAMPLED_HOLES: usize = 8;
/// The initial capacity, which saves a small component from rehashing.
const USUAL_VERTICES: usize = 256;

/// One whole component.
pub struct SmallComponent {
    pub vertices: HashSet<u32>,
    pub edges: u64,
}

/// One end each of a few evenly spaced holes.
pub fn roots(holes: &[Hole]) -> impl Iterator<Item = u32> {
    let spacing = holes.len().div_ceil(SAMPLED_HOLES).max(1);
    holes.iter().step_by(spacing).map(|&(u, _)| u)
}

/// The component of `root`, unless it has more than `max_edges`.
pub fn of(
    graph: Adjacency<'_>,
    root: u32,
    max_edges: usize,
    context: &Context,
) -> Result<Option<SmallComponent>> {
    let mut vertices = HashSet::with_capacity(graph.vertex_count().min(USUAL_VERTICES));
    vertices.insert(root);
    let mut stack = vec![root];
    let mut arcs = 0;
    while let Some(u) = stack.pop() {
        context.check()?;
        arcs += graph.neighbors(u).len();
        if arcs > 2 * max_edges {
            return Ok(None);
        }
        for &v in graph.neighbors(u) {
            if vertices.insert(v) {
                stack.push(v);
            }
        }
    }
    let edges = arcs as u64 / 2;
    Ok(Some(SmallComponent { vertices, edges }))
}
