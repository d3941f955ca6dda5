use std::sync::{Arc, atomic::AtomicBool};

use super::{UNCOLORED, chain::UNLIMITED, components, path::Path, table::Table, testing::Scene};
use crate::{
    context::Context,
    error::{Error, Result},
};

#[track_caller]
fn assert_cancelled<T>(outcome: Result<T>) {
    assert!(matches!(outcome, Err(Error::Cancelled)));
}

/// These loops report no progress, so a test from outside cannot cancel within them.
#[test]
fn work_that_spans_the_graph_notices_cancellation() {
    const LENGTH: u32 = 40_000;
    let context = Context::default();
    let cancelled = Context::default().with_cancel_flag(Arc::new(AtomicBool::new(true)));
    let edges: Vec<_> = (0..LENGTH).map(|v| (v, v + 1, v % 2)).collect();
    let scene = Scene::new(&edges, 2, &context);
    let graph = &scene.graph;
    let mut table = scene.chains.table;

    let mut colors = vec![UNCOLORED; edges.len()];
    assert_cancelled(Table::filled(graph, &colors, 2, &cancelled));
    assert_cancelled(table.read_colors(graph, &mut colors, &cancelled));
    assert_cancelled(components::around(
        graph.adjacency(),
        vec![(0, 1)],
        &cancelled,
    ));

    let mut path = Path::default();
    assert_cancelled(path.walk(&table, 0, [0, 1], UNLIMITED, &cancelled));
    assert!(path.end() < LENGTH);
    path.walk(&table, 0, [0, 1], UNLIMITED, &context).unwrap();
    assert_eq!(path.end(), LENGTH);
    assert_cancelled(path.flip(&mut table, &cancelled));
}
