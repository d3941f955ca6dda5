//! A second start for a component that the search could not finish.
//!
//! In a long, thin graph with scattered ids, the sweep colors distant stretches in ways that do not
//! fit together, and the holes between them never meet. Coloring outwards from one place avoids that.

use super::{
    super::chain::Chains,
    components::{Component, Components},
};
use crate::csr::Adjacency;

/// Paths towards the uncolored part end soon, and others are not worth following.
const SHORT_PATH: usize = 32;

pub fn in_breadth_first_order(
    chains: &mut Chains,
    graph: Adjacency<'_>,
    components: &Components,
    component: &mut Component,
) {
    let vertices = components.vertices(component);
    chains.table.uncolor_all_at(vertices);
    let mut holes = Vec::new();
    for (place, &v) in vertices.iter().enumerate() {
        let later = graph
            .neighbors(v)
            .iter()
            .filter(|&&w| components.place_in(component, w) > place);
        holes.extend(
            later
                .map(|&w| (v, w))
                .filter(|&hole| !chains.fill_quickly(hole, SHORT_PATH)),
        );
    }
    component.holes = holes;
}
