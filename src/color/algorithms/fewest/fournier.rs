//! Fournier's theorem: a simple graph whose vertices of degree Δ, its *core*, induce a forest needs
//! only Δ colors.
//!
//! A chain fails only if its fan meets a vertex that misses no color. So one edge at each core
//! vertex is *held back* uncolored; then every vertex misses a color, and all other holes can be
//! filled. Last come those edges, from the roots of the forest down, each with the child as the
//! pivot: that pivot's other edges into the core are still uncolored, so its fan stays outside.

use crate::{
    color::engine::{Hole, chain::Chains, components::Members},
    context::Context,
    csr::Adjacency,
    error::Result,
    support::memory,
};

/// Fills the `holes` of a component, and returns whether the theorem applies to it.
pub fn fill_if_core_is_a_forest(
    chains: &mut Chains<'_>,
    graph: Adjacency<'_>,
    members: Members<'_>,
    holes: &mut Vec<Hole>,
) -> Result<bool> {
    let context = chains.context;
    let table = &mut chains.table;
    let Some(held_back) = edges_to_hold_back(graph, members, table.palette, context)? else {
        return Ok(false);
    };
    // For each member that is the pivot of such an edge, the other end.
    let mut partners = memory::filled(None, members.vertices.len())?;
    for &(pivot, other) in &held_back {
        context.check()?;
        partners[members.place_of(pivot)] = Some(other);
        let color = (0..table.palette).find(|&color| table.neighbor(pivot, color) == Some(other));
        if let Some(color) = color {
            table.uncolor(pivot, other, color);
        }
    }
    let holds_back = |pivot, other| partners[members.place_of(pivot)] == Some(other);
    holes.retain(|&(u, v)| !holds_back(u, v) && !holds_back(v, u));
    memory::append(holes, &held_back)?;
    chains.fill_each(holes, Chains::fill)?;
    Ok(true)
}

/// The forest's edges as (child, parent), parents first, and any one edge of each lone core vertex.
/// `None` if the core has a cycle.
fn edges_to_hold_back(
    graph: Adjacency<'_>,
    members: Members<'_>,
    core_degree: u32,
    context: &Context,
) -> Result<Option<Vec<Hole>>> {
    let is_in_core = |v: u32| graph.degree(v) == core_degree;
    let mut is_seen = memory::zeroed::<bool>(members.vertices.len())?;
    let mut edges = Vec::new();
    for (place, &root) in members.vertices.iter().enumerate() {
        context.check_at(place)?;
        if !is_in_core(root) || is_seen[place] {
            continue;
        }
        is_seen[place] = true;
        let tree_start = edges.len();
        // The tree's edges are also the queue of a breadth-first search.
        let mut next_in_queue = tree_start;
        let mut current = Some((root, root));
        while let Some((v, parent)) = current {
            context.check()?;
            for &child in graph.neighbors(v) {
                if child == parent || !is_in_core(child) {
                    continue;
                }
                let closes_cycle = is_seen[members.place_of(child)];
                if closes_cycle {
                    return Ok(None);
                }
                is_seen[members.place_of(child)] = true;
                memory::push(&mut edges, (child, v))?;
            }
            current = edges.get(next_in_queue).copied();
            next_in_queue += 1;
        }
        let is_lone = edges.len() == tree_start;
        if is_lone {
            memory::push(&mut edges, (root, graph.neighbors(root)[0]))?;
        }
    }
    Ok(Some(edges))
}
