//! Decides whether a component fits the palette, by finding a coloring or ruling out all. There are
//! two ways.
//!
//! [`backtrack`] takes the edges in an [`edge_order`] that keeps few vertices *open*, with some
//! edges colored and some not. The rest of the graph sees only the colors at those, so it never
//! tries the same ones twice. An order starts at a hole, as every part that needs more colors has
//! one. It can thus rule the palette out even if it covers only a corner of a large component.
//!
//! Small components in which no such order is found go to a [`sat`] solver. So does what the search
//! under constraints leaves, once it has passed [`hall`].

mod backtrack;
mod edge_order;
pub mod hall;
pub mod problem;
pub mod sat;
#[cfg(test)]
mod tests;

use crate::{
    color::engine::{
        Hole,
        chain::Chains,
        components::{Component, Members},
    },
    csr::Adjacency,
    error::Result,
    support::random::Random,
};
use backtrack::Backtracking;
use edge_order::{Order, Ties};
use problem::{Bundle, Problem};
use sat::Formula;

pub const MAX_COLORS: u32 = 64;
const MAX_SAT_EDGES: u64 = 2000;
const MAX_SAT_COLORS: u32 = 16;
/// This many orders are made for each way to break ties.
const STARTS: usize = 8;

#[derive(Debug, PartialEq)]
pub enum Verdict {
    Colored,
    Impossible,
    /// The steps ran out, or only a part was colored.
    Undecided,
}

/// Takes about `steps` at most. If it finds a coloring, that replaces the component's in the table.
/// The component must have a hole.
pub fn by_backtracking(
    chains: &mut Chains<'_>,
    graph: Adjacency<'_>,
    component: &Component,
    members: Members<'_>,
    steps: u64,
    random: &mut Random,
) -> Result<Verdict> {
    if chains.table.palette > MAX_COLORS {
        return Ok(Verdict::Undecided);
    }
    let step_limit = chains.steps + steps;
    let orders = narrowest_first(chains, graph, &component.holes, steps / 4, random)?;
    // Each order has a short try, in case it starts in the right corner. Then the best has the
    // rest.
    let short_try = steps / 4 / orders.len() as u64;
    let short_tries = orders.iter().map(|order| (order, short_try));
    for (order, max_steps) in short_tries.chain([(&orders[0], steps)]) {
        let allowed = max_steps.min(step_limit.saturating_sub(chains.steps));
        let mut search = Backtracking::new(&order.edges, chains.table.palette)?;
        let verdict = search.run(allowed, chains.context)?;
        chains.steps += search.steps;
        let is_whole = order.edges.len() as u64 == component.edges;
        if verdict == Verdict::Colored && is_whole {
            let table = &mut chains.table;
            table.uncolor_all_at(members.vertices, chains.context)?;
            for (edge, &color) in order.edges.iter().zip(&search.colors) {
                table.color(edge.ends.0, edge.ends.1, color);
            }
            return Ok(verdict);
        }
        if verdict == Verdict::Impossible {
            return Ok(verdict);
        }
    }
    Ok(Verdict::Undecided)
}

/// Like [`by_backtracking`].
pub fn by_sat(
    chains: &mut Chains<'_>,
    graph: Adjacency<'_>,
    component: &Component,
    members: Members<'_>,
    steps: u64,
) -> Result<Verdict> {
    let palette = chains.table.palette;
    let is_too_large = component.edges > MAX_SAT_EDGES || palette > MAX_SAT_COLORS;
    if is_too_large || steps < component.edges {
        return Ok(Verdict::Undecided);
    }
    let mut bundles = Vec::new();
    for &u in members.vertices {
        for copies in graph.upper_neighbors(u).chunk_by(|a, b| a == b) {
            bundles.push(Bundle {
                ends: [u, copies[0]],
                copies: copies.len(),
                open_colors: (0..palette).collect(),
            });
        }
    }
    let quotas = vec![u32::MAX; palette as usize];
    let problem = Problem { bundles, quotas };
    let Some(mut formula) = Formula::new(&problem, u64::MAX, chains.context) else {
        return Ok(Verdict::Undecided);
    };
    formula.break_symmetry();
    let verdict = formula.run(steps)?;
    chains.steps += formula.steps();
    if verdict == Verdict::Colored {
        let table = &mut chains.table;
        table.uncolor_all_at(members.vertices, chains.context)?;
        for (number, &Bundle { ends: [u, v], .. }) in problem.bundles.iter().enumerate() {
            for color in formula.colors_of(number) {
                table.color(u, v, color);
            }
        }
    }
    Ok(verdict)
}

/// One order at least, and more while the `steps` last.
fn narrowest_first(
    chains: &mut Chains<'_>,
    graph: Adjacency<'_>,
    holes: &[Hole],
    steps: u64,
    random: &mut Random,
) -> Result<Vec<Order>> {
    let step_limit = chains.steps + steps;
    let mut orders = Vec::new();
    for ties in [Ties::Oldest, Ties::Newest, Ties::Random].repeat(STARTS) {
        let (u, v) = holes[random.index(holes.len())];
        let start = if random.coin() { u } else { v };
        let order = Order::new(graph, start, ties, random, chains.context)?;
        chains.steps += order.steps;
        orders.push(order);
        if chains.steps >= step_limit {
            break;
        }
    }
    orders.sort_by_key(|order| order.breadth);
    Ok(orders)
}
