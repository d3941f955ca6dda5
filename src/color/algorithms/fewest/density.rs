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
