//! Each stage of coloring stops when it is cancelled.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicBool, Ordering},
};

use vizing::{Algorithm, ColorOptions, Coloring, Context, Error, Graph, Proof, Stage};

use crate::helpers::graphs::*;

/// Colors a graph, and returns the outcome with the stage of each report.
/// The report with the number `cancel_at`, counted from 0, cancels the work.
fn watch(
    graph: &Graph,
    options: &ColorOptions,
    cancel_at: Option<usize>,
) -> (vizing::Result<Coloring>, Vec<Stage>) {
    let flag = Arc::new(AtomicBool::new(false));
    let stages = Arc::new(Mutex::new(Vec::new()));
    let recorded = Arc::clone(&stages);
    let context = Context::default()
        .with_cancel_flag(Arc::clone(&flag))
        .with_progress(move |progress| {
            let mut recorded = recorded.lock().unwrap();
            if cancel_at == Some(recorded.len()) {
                flag.store(true, Ordering::Relaxed);
            }
            recorded.push(progress.stage);
        });
    let outcome = vizing::color(graph, options, &context);
    let stages = stages.lock().unwrap().clone();
    (outcome, stages)
}

/// Cancels at the first, the middle and the last report of a stage. No report may follow, so it is
/// the stage itself that stops, and not a later one.
#[track_caller]
fn assert_stops(edges: &[(u32, u32)], options: &ColorOptions, stage: Stage) {
    let graph = Graph::from_edges(edges).unwrap();
    let (outcome, stages) = watch(&graph, options, None);
    outcome.unwrap();
    let reports: Vec<usize> = (0..stages.len())
        .filter(|&at| stages[at] == stage)
        .collect();
    assert!(reports.len() >= 3, "too few of {stage:?} in {stages:?}");
    for at in [0, reports.len() / 2, reports.len() - 1].map(|index| reports[index]) {
        let (outcome, seen) = watch(&graph, options, Some(at));
        assert!(matches!(outcome, Err(Error::Cancelled)), "{options:?}");
        assert_eq!(seen, stages[..=at], "{options:?}");
    }
}

#[test]
fn every_algorithm_stops_while_coloring() {
    let edges = regular(10_000, 10, 1);
    for algorithm in [
        Algorithm::Auto,
        Algorithm::Vizing,
        Algorithm::NearVizing,
        Algorithm::Greedy,
    ] {
        let options = color_options(|options| options.algorithm = algorithm);
        assert_stops(&edges, &options, Stage::Color);
    }
}

#[test]
fn repair_stops() {
    assert_stops(
        &regular(20_000, 6, 1),
        &ColorOptions::default(),
        Stage::Repair,
    );

    // Each copy has a hole, so the first pass over the holes is long by itself.
    let snark = flower_snark(3);
    let copy = |index: u32| {
        snark
            .iter()
            .map(move |(u, v)| (12 * index + u, 12 * index + v))
    };
    let snarks: Edges = (0..40_000).flat_map(copy).collect();
    assert_stops(&snarks, &ColorOptions::default(), Stage::Repair);
}

#[test]
fn the_search_stops() {
    assert_stops(&wide_snark(), &ColorOptions::default(), Stage::Search);
}

#[test]
fn balancing_stops() {
    let options = color_options(|options| options.balance = true);
    let star_and_path = side_by_side(&[star(8), (0..500).map(|v| (v, v + 1)).collect()]);
    assert_stops(&star_and_path, &options, Stage::Balance);
}

#[test]
fn the_searches_for_a_schedule_stop() {
    let absent = color_options(|options| {
        options.constraints_mut().forbid_at(0, 0);
    });
    assert_stops(&star(50_000), &absent, Stage::Repair);

    let spread = color_options(|options| options.constraints_mut().spread = true);
    assert_stops(&[clique(8), clique(4)].concat(), &spread, Stage::Search);
}

#[test]
fn the_audit_of_a_proof_stops() {
    let graph = Graph::from_edges(&cycle(3)).unwrap();
    let proof = Proof::Overfull {
        vertices: vec![0, 1, 2],
        edges: 3,
    };
    let context = Context::default().with_cancel_flag(Arc::new(AtomicBool::new(true)));
    let outcome = vizing::audit_proof(&graph, &proof, 3, &context);
    assert!(matches!(outcome, Err(Error::Cancelled)));
}
