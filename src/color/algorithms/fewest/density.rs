//! Raises the lower bound to the *density*: the most colors that any set of vertices needs by
//! count.

use super::search_budget::Budget;
use crate::{
    color::{
        engine::{
            Hole,
            components::{self, Component, Members},
        },
        proofs::{bound::LowerBound, odd_cut, overfull},
    },
    context::Context,
    csr::{Adjacency, Graph},
    error::Result,
    support::random::Random,
};

/// The search costs about as much for a bundle as coloring this many edges does.
const EDGES_PER_BUNDLE: usize = 16;
/// With fewer bundles than this it takes no time to speak of.
const FEW_BUNDLES: usize = 1 << 14;

/// Whether the search is cheaper than an attempt to color the graph, which mostly makes it needless.
pub fn is_cheap(graph: Adjacency<'_>, context: &Context) -> Result<bool> {
    let mut bundle_count = 0;
    for u in graph.vertices() {
        context.check_at(u as usize)?;
        bundle_count += graph.upper_neighbors(u).chunk_by(|a, b| a == b).count();
    }
    Ok(bundle_count <= FEW_BUNDLES.max(graph.edge_count() / EDGES_PER_BUNDLE))
}

/// Examines each component that has some of the `holes`. The others fit the palette.
/// Returns the steps taken.
pub fn examine_all(
    graph: &Graph,
    holes: Vec<Hole>,
    budget: &mut Budget,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<u64> {
    let graph = graph.adjacency();
    let (order, components) = components::around(graph, holes, context)?;
    let mut steps = 0;
    for component in &components {
        let members = order.members(component);
        steps += examine(graph, component, members, budget, bound, random, context)?;
    }
    Ok(steps)
}

pub fn examine(
    graph: Adjacency<'_>,
    component: &Component,
    members: Members<'_>,
    budget: &mut Budget,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<u64> {
    if component.is_bipartite {
        return Ok(0);
    }
    overfull::peel(graph, members, bound, context)?;
    let own_steps = budget.own(component.edges);
    let allowed = own_steps + budget.extra();
    let steps = odd_cut::raise_bound(graph, members, allowed, bound, random, context)?;
    budget.spend(steps.saturating_sub(own_steps));
    Ok(steps)
}
