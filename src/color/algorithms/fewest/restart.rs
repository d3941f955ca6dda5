//! A second start for a component that the search could not finish.
//!
//! In a long, thin graph with scattered ids, the sweep colors distant stretches in ways that do not
//! fit together, and the holes between them never meet. Coloring outwards from one place avoids that.

use crate::{
    color::engine::{Hole, chain::Chains, components::Members},
    csr::Adjacency,
    error::Result,
    support::memory,
};

/// Paths towards the uncolored part end soon, and others are not worth following.
const SHORT_PATH: usize = 32;

/// Colors a component afresh, and returns its new holes.
pub fn in_breadth_first_order(
    chains: &mut Chains<'_>,
    graph: Adjacency<'_>,
    members: Members<'_>,
) -> Result<Vec<Hole>> {
    chains
        .table
        .uncolor_all_at(members.vertices, chains.context)?;
    let mut holes = Vec::new();
    for (place, &u) in members.vertices.iter().enumerate() {
        for &v in graph.neighbors(u) {
            if members.place_of(v) < place {
                continue;
            }
            chains.context.check()?;
            if !chains.fill_quickly((u, v), SHORT_PATH)? {
                memory::push(&mut holes, (u, v))?;
            }
        }
    }
    Ok(holes)
}
