//! Graphs built in memory, and colors in the caller's own order.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, atomic::AtomicBool},
};

use vizing::{
    Algorithm, ColorOptions, ColoringFormat, Context, Error, GraphBuilder, Input, InputFault,
    Label, OrderedGraph, Proof, ReadOptions, Solution, solve,
};

use crate::helpers::{graphs::Dice, support::*};

fn built(edges: &[(u32, u32)]) -> OrderedGraph {
    let mut builder = GraphBuilder::new();
    builder.add_edges(edges.iter().copied()).unwrap();
    builder.build(&Context::default()).unwrap()
}

fn solved(graph: impl Into<OrderedGraph>) -> Solution {
    solve(graph, &ColorOptions::default(), &Context::default()).unwrap()
}

/// The pairs of a vertex and a color that occur more than once.
fn naive_clashes(edges: &[(u32, u32)], colors: &[u32]) -> HashSet<(u32, u32)> {
    let mut seen = HashSet::new();
    let mut clashes = HashSet::new();
    for (&(u, v), &color) in edges.iter().zip(colors) {
        for end in HashSet::from([u, v]) {
            if !seen.insert((end, color)) {
                clashes.insert((end, color));
            }
        }
    }
    clashes
}

fn can_color(edges: &[(u32, u32)], colors: &mut Vec<u32>, count: u32) -> bool {
    if !naive_clashes(edges, colors).is_empty() {
        return false;
    }
    let fresh = colors.iter().max().map_or(0, |highest| highest + 1);
    colors.len() == edges.len()
        || (0..count.min(fresh + 1)).any(|color| {
            colors.push(color);
            let works = can_color(edges, colors, count);
            colors.pop();
            works
        })
}

fn random_edges(dice: &mut Dice) -> Vec<(u32, u32)> {
    let vertices = 1 + dice.below(6);
    let count = dice.below(10);
    let mut end = || 3 * dice.below(vertices) as u32;
    (0..count).map(|_| (end(), end())).collect()
}

#[test]
fn loops_and_parallel_edges_get_the_fewest_colors_in_the_given_order() {
    let mut dice = Dice::new(4);
    for _ in 0..1500 {
        let edges = random_edges(&mut dice);
        let solution = solved(built(&edges));
        assert_eq!(solution.colors().len(), edges.len());
        assert!(
            naive_clashes(&edges, solution.colors()).is_empty(),
            "{edges:?}"
        );
        let count = solution.color_count();
        assert!(solution.is_optimal(), "{edges:?}");
        assert!(
            count == 0 || !can_color(&edges, &mut Vec::new(), count - 1),
            "{edges:?}"
        );

        let graph = solution.graph();
        let label = |vertex| graph.csr().label(vertex);
        let labeled = graph.edges().map(|(u, v)| (label(u), label(v)));
        assert!(labeled.eq(edges.iter().map(|&(u, v)| (u.into(), v.into()))));
        if let Proof::Degree { vertex, degree } = *solution.proof() {
            let at_vertex = graph.edges().filter(|&(u, v)| u == vertex || v == vertex);
            assert_eq!(at_vertex.count(), degree as usize);
        }
    }
}

#[test]
fn every_clash_is_named() {
    let mut dice = Dice::new(5);
    for round in 0..900 {
        let edges = random_edges(&mut dice);
        let highest = [3, 65, u32::MAX][round % 3];
        let colors: Vec<u32> = edges
            .iter()
            .map(|_| highest - dice.below(4) as u32)
            .collect();
        let graph = built(&edges);
        let mut found = HashSet::new();
        for clash in graph.clashes(&colors, &Context::default()).unwrap() {
            assert!(clash.edges.iter().all(|&edge| colors[edge] == clash.color));
            let label = graph.csr().label(clash.vertex).to_string();
            found.insert((label.parse().unwrap(), clash.color));
        }
        assert_eq!(found, naive_clashes(&edges, &colors));
    }
    assert!(built(&[(0, 1)]).clashes(&[], &Context::default()).is_err());
}

#[test]
fn a_loop_does_not_make_a_multigraph() {
    let mut options = ColorOptions::default();
    options.algorithm = Algorithm::NearVizing;
    let solution = solve(
        built(&[(0, 0), (0, 0), (0, 1)]),
        &options,
        &Context::default(),
    )
    .unwrap();
    assert_eq!(solution.colors().iter().collect::<HashSet<_>>().len(), 3);
    assert_mentions(&solution.audited().unwrap_err().to_string(), &["loops"]);
}

#[test]
fn a_built_graph_is_the_one_that_a_file_gives() {
    let from = ["al", "7", "bo", "1.0"].map(String::from);
    let mut builder = GraphBuilder::new();
    builder.add_columns(&from, &[7, u64::MAX, 0, 1]).unwrap();
    builder.add_edge("bo", "bo").unwrap();
    builder.add_vertex("alone").unwrap();
    let graph = builder.build(&Context::default()).unwrap();
    let from_file = read(format!("al,7\n7,{}\nbo,0\n1.0,1\n", u64::MAX));
    assert_eq!(graph.csr().info().fingerprint, from_file.info().fingerprint);
    assert_eq!(
        graph
            .csr()
            .degree(graph.csr().find("alone".into()).unwrap()),
        0
    );
    assert_eq!(solved(graph).reason(), "optimal, vertex 7 has 2 edges");
}

#[test]
fn a_solution_outlives_everything_and_can_be_stored() {
    let solution = std::thread::spawn(|| solved(read("a b\nb c\nc d\n")))
        .join()
        .unwrap();
    let shared = Arc::new(solution);
    let solution = Arc::clone(&shared);
    let file = std::thread::spawn(move || {
        let mut file = Vec::new();
        vizing::write_coloring(
            &solution.audited().unwrap(),
            ColoringFormat::Edges,
            &mut file,
            &Context::default(),
        )
        .unwrap();
        file
    });
    let file = file.join().unwrap();
    let input = Input::reader("file", file.as_slice());
    let graph = Some(shared.graph().csr());
    assert!(
        vizing::verify(input, graph, &ReadOptions::default(), &Context::default())
            .unwrap()
            .is_valid()
    );
    let by_size: HashMap<usize, Vec<usize>> = shared
        .classes()
        .into_iter()
        .map(|class| (class.len(), class))
        .collect();
    assert_eq!((&by_size[&2], &by_size[&1]), (&vec![0, 2], &vec![1]));
}

#[test]
fn a_bad_label_is_refused_and_changes_nothing() {
    let mut builder = GraphBuilder::new();
    let long = "x".repeat(2 << 20);
    for (label, fault) in [
        ("", InputFault::Damaged),
        ("a\0", InputFault::Damaged),
        (&long, InputFault::Limit),
    ] {
        assert_eq!(
            builder.add_edge("a", label).unwrap_err().input_fault(),
            Some(fault)
        );
        assert_eq!(
            builder
                .add_vertex(Label::Text(label))
                .unwrap_err()
                .input_fault(),
            Some(fault)
        );
    }
    assert!(builder.add_columns(&[1_u32], &[2_u32, 3]).is_err());
    assert_eq!(
        builder
            .build(&Context::default())
            .unwrap()
            .csr()
            .info()
            .vertices,
        0
    );
}

#[test]
fn building_and_solving_can_be_cancelled() {
    let cancelled = Context::default().with_cancel_flag(Arc::new(AtomicBool::new(true)));
    let mut builder = GraphBuilder::new();
    builder.add_edge("a", "b").unwrap();
    assert!(matches!(builder.build(&cancelled), Err(Error::Cancelled)));
    let outcome = solve(
        built(&[(0, 0), (0, 1)]),
        &ColorOptions::default(),
        &cancelled,
    );
    assert!(matches!(outcome, Err(Error::Cancelled)));
}

#[cfg(feature = "petgraph")]
#[test]
fn a_petgraph_with_gaps_gets_a_color_for_each_edge_id() {
    let mut graph =
        petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 5), (5, 0), (5, 5), (1, 2)]);
    graph.remove_edge(3.into());
    let (colors, solution) =
        vizing::solve_petgraph(&graph, &ColorOptions::default(), &Context::default()).unwrap();
    assert_eq!(
        graph
            .edge_indices()
            .map(|id| colors[&id])
            .collect::<HashSet<_>>()
            .len(),
        3
    );
    assert_eq!(solution.reason(), "optimal, vertex 5 has 3 edges");
}
