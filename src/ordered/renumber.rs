//! Constraints and proofs on their way between a caller's graph and the sorted one without loops.

use foldhash::{HashMap, HashMapExt};

use super::graph::OrderedGraph;
use crate::{constraints::Constraints, context::Context, csr::Graph, error::Result, proof::Proof};

/// The constraints on `graph`, as constraints on the sorted form of `loopless`, which is `graph` with stubs.
pub fn in_sorted_terms(
    constraints: &Constraints,
    graph: &OrderedGraph,
    loopless: &OrderedGraph,
    context: &Context,
) -> Result<Constraints> {
    constraints.check(graph.graph().info.vertices, graph.edge_count() as u64)?;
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
    let stubs = graph.graph().labels.count()..loopless.graph().labels.count();
    for stub in stubs {
        context.check()?;
        let vertex = loopless.graph().neighbors(stub)[0];
        for &color in bans_on_loops.get(&vertex).into_iter().flatten() {
            sorted.forbid_between(vertex, stub, color);
        }
    }
    Ok(sorted)
}

/// Takes the stubs, which are the vertices from `first_stub` on, out of a proof about `sorted`.
pub fn hide_stubs(proof: &mut Proof, sorted: &Graph, first_stub: u32) {
    let hide = |vertex: &mut u32| {
        if *vertex >= first_stub {
            *vertex = sorted.neighbors(*vertex)[0];
        }
    };
    // A stub has one edge, so it can be part of no other kind of proof.
    match proof {
        Proof::Exhaustive { vertices, .. } => vertices.retain(|&vertex| vertex < first_stub),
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
