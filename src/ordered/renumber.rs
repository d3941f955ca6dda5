//! Constraints and proofs on their way between a caller's graph and the sorted one without loops.

use foldhash::{HashMap, HashMapExt};

use super::graph::OrderedGraph;
use crate::{constraints::Constraints, context::Context, csr::Graph, error::Result, proof::Proof};

/// The constraints on `graph`, as constraints on the sorted form of `loopless`, which is `graph`
/// with dummy vertices.
pub fn in_sorted_terms(
    constraints: &Constraints,
    graph: &OrderedGraph,
    loopless: &OrderedGraph,
    context: &Context,
) -> Result<Constraints> {
    constraints.check(graph.csr().info.vertices, graph.edge_count() as u64)?;
    let mut sorted = constraints.clone();
    if !constraints.pins.is_empty() {
        let numbers = loopless.csr_numbers(context)?;
        for pin in &mut sorted.pins {
            let (u, v) = graph.ends(pin.edge as usize);
            pin.is_reversed = u > v;
            pin.edge = numbers[pin.edge as usize];
        }
    }

    let mut bans_on_loops: HashMap<u32, Vec<u32>> = HashMap::new();
    for ban in constraints
        .bans
        .iter()
        .filter(|ban| ban.ends.0 == ban.ends.1)
    {
        bans_on_loops.entry(ban.ends.0).or_default().push(ban.color);
    }
    let dummies = graph.csr().labels.count()..loopless.csr().labels.count();
    for dummy in dummies {
        context.check()?;
        let vertex = loopless.csr().neighbors(dummy)[0];
        for &color in bans_on_loops.get(&vertex).into_iter().flatten() {
            sorted.forbid_between(vertex, dummy, color);
        }
    }
    Ok(sorted)
}

/// Takes the dummy vertices, which are the vertices from `first_dummy` on, out of a proof about
/// `sorted`.
pub fn hide_dummy_vertices(proof: &mut Proof, sorted: &Graph, first_dummy: u32) {
    let hide = |vertex: &mut u32| {
        if *vertex >= first_dummy {
            *vertex = sorted.neighbors(*vertex)[0];
        }
    };
    // A dummy has one neighbor, so it can be part of no other kind of proof.
    match proof {
        Proof::Exhaustive { vertices, .. } | Proof::Overfull { vertices, .. } => {
            vertices.retain(|&vertex| vertex < first_dummy)
        }
        Proof::Pinned { ends, .. } => hide(&mut ends.1),
        Proof::Blocked {
            vertex, neighbors, ..
        } => {
            hide(vertex);
            for neighbor in neighbors.iter_mut() {
                hide(neighbor);
            }
            neighbors.sort_unstable();
            neighbors.dedup();
        }
        _ => {}
    }
}
