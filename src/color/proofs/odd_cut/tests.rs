use super::*;
use crate::{
    color::{
        engine::components,
        proofs::{bound::colors_for_set, testing::connected_multigraph},
    },
    csr::Graph,
};

/// The most colors that a vertex or a set of vertices needs, by a look at every set.
fn by_brute_force(graph: &Graph) -> u32 {
    let bundles: Vec<_> = graph.edges().collect();
    let mut most = graph.info.max_degree;
    for set in 0..1_u32 << graph.info.vertices {
        if set.count_ones() < 2 {
            continue;
        }
        let mut edges = 0;
        for bundle in bundles.chunk_by(|a, b| a == b) {
            let (u, v) = bundle[0];
            edges += u64::from(set >> u & set >> v & 1) * bundle.len() as u64;
        }
        most = most.max(colors_for_set(set.count_ones() as usize, edges));
    }
    most
}

/// Starts from the largest degree, so that no other count finds the set.
fn by_cuts(graph: &Graph, random: &mut Random) -> u32 {
    let context = Context::default();
    let adjacency = graph.adjacency();
    let (order, components) = components::around(adjacency, vec![(0, 1)], &context).unwrap();
    let members = order.members(&components[0]);
    let mut bound = LowerBound::by_counting(graph, &context).unwrap();
    bound.colors = graph.info.max_degree;
    raise_bound(adjacency, members, u64::MAX, &mut bound, random, &context).unwrap();
    crate::audit::audit_proof(graph, &bound.proof, bound.colors, &context).unwrap();
    bound.colors
}

#[test]
fn the_densest_set_is_that_of_brute_force() {
    let random = &mut Random::new(1);
    let mut overfull = 0;
    for round in 0..6000 {
        let degree = [2, 3, 4, 7, 20][round % 5];
        let max_copies = [1, 2, 9][round % 3];
        let graph = connected_multigraph(3 + random.index(8), degree, max_copies, random);
        let most = by_brute_force(&graph);
        let edges: Vec<_> = graph.edges().collect();
        assert_eq!(by_cuts(&graph, random), most, "{edges:?}");
        overfull += usize::from(most > graph.info.max_degree);
    }
    assert!(overfull > 1000, "only {overfull} graphs were overfull");
}
