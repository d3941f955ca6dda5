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
pub fn examine_all(
    graph: &Graph,
    holes: Vec<Hole>,
    budget: &mut Budget,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<()> {
    let graph = graph.adjacency();
    let (order, components) = components::around(graph, holes, context)?;
    for component in &components {
        let members = order.members(component);
        examine(graph, component, members, budget, bound, random, context)?;
    }
    Ok(())
}

pub fn examine(
    graph: Adjacency<'_>,
    component: &Component,
    members: Members<'_>,
    budget: &mut Budget,
    bound: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<()> {
    if component.is_bipartite {
        return Ok(());
    }
    overfull::peel(graph, members, bound, context)?;
    let own_steps = budget.own(component.edges);
    let allowed = own_steps + budget.extra();
    let steps = odd_cut::raise_bound(graph, members, allowed, bound, random, context)?;
    budget.spend(steps.saturating_sub(own_steps));
    Ok(())
}
