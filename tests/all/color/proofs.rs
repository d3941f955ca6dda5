//! Proofs are data: the audit recounts them, and the report shows them by label.

use serde_json::{Value, json};
use vizing::{Context, Error, Graph, Proof, audit_proof};

use crate::helpers::{graphs::*, support::*};

fn recount(edges: &[(u32, u32)], proof: &Proof, lower_bound: u32) -> vizing::Result<()> {
    let graph = Graph::from_edges(edges).unwrap();
    audit_proof(&graph, proof, lower_bound, &Context::default())
}

#[track_caller]
fn assert_refuted(edges: &[(u32, u32)], proof: Proof, lower_bound: u32, fault: &str) {
    match recount(edges, &proof, lower_bound) {
        Err(error @ Error::Audit(_)) => assert_mentions(&error.to_string(), &[fault]),
        outcome => panic!("{proof:?} gave {outcome:?}"),
    }
}

/// Two copies of K4, each with one edge split by a new vertex, and the bridge 4–9 between those.
fn bridged_cubic() -> Edges {
    let mut half = clique(4);
    let (u, v) = half.pop().unwrap();
    half.extend([(u, 4), (v, 4)]);
    let mut edges = side_by_side(&[half.clone(), half]);
    edges.push((4, 9));
    edges
}

fn reported(flags: &str, input: impl AsRef<[u8]>) -> Value {
    let run = pipe(format!("color -o out --report - {flags}").trim(), input);
    run.ok().json()["proof"].clone()
}

fn as_text(edges: &[(u32, u32)]) -> String {
    let lines: Vec<_> = edges.iter().map(|(u, v)| format!("{u} {v}\n")).collect();
    lines.concat()
}

#[test]
fn false_degrees_are_caught() {
    let degree = |vertex, degree| Proof::Degree { vertex, degree };
    let path = [(0, 1), (1, 2)];
    recount(&path, &degree(1, 2), 2).unwrap();
    assert_refuted(&path, degree(0, 2), 2, "has degree 1, not 2");
    assert_refuted(&path, degree(1, 2), 3, "shows 2, not 3");
    assert_refuted(&path, degree(3, 2), 2, "no vertex number 3");

    recount(&[], &Proof::NoEdges, 0).unwrap();
    assert_refuted(&[], Proof::NoEdges, 1, "shows 0, not 1");
    assert_refuted(&path, Proof::NoEdges, 0, "has edges");
}

#[test]
fn false_overfull_sets_are_caught() {
    let set = |vertices: &[u32], edges| Proof::Overfull {
        vertices: vertices.to_vec(),
        edges,
    };
    let kite = [(0, 1), (0, 1), (1, 2), (0, 2), (2, 3)];
    recount(&kite, &set(&[2, 0, 1], 4), 4).unwrap();
    assert_refuted(&kite, set(&[0, 1, 2], 5), 5, "are 4, not 5");
    assert_refuted(&kite, set(&[0, 1, 2], 4), 5, "shows 4, not 5");
    assert_refuted(&kite, set(&[0, 1, 2, 3], 5), 4, "shows 3, not 4");
    assert_refuted(&kite, set(&[0, 0, 1], 4), 4, "listed twice");
    assert_refuted(&kite, set(&[0, 1, 9], 4), 4, "no vertex number 9");
    assert_refuted(&kite, set(&[0], 0), 1, "fewer than two");
}

#[test]
fn false_bridges_are_caught() {
    let bridge = |ends, degree| Proof::Bridge { ends, degree };
    let cubic = bridged_cubic();
    recount(&cubic, &bridge((4, 9), 3), 4).unwrap();
    assert_refuted(&cubic, bridge((4, 9), 3), 5, "shows 4, not 5");
    assert_refuted(&cubic, bridge((4, 9), 4), 5, "has degree 3, not 4");
    assert_refuted(&cubic, bridge((0, 1), 3), 4, "lies on a cycle");
    assert_refuted(&cubic, bridge((0, 9), 3), 4, "not a single edge");
    assert_refuted(&cubic, bridge((4, 4), 3), 4, "not a single edge");
    assert_refuted(&cubic, bridge((4, 10), 3), 4, "no vertex number 10");
    assert_refuted(&[(0, 1); 3], bridge((0, 1), 3), 4, "not a single edge");
    assert_refuted(&[(0, 1)], bridge((0, 1), 1), 2, "shows nothing");
    for lost in [0, cubic.len() - 2] {
        let mut irregular = cubic.clone();
        irregular.remove(lost);
        assert_refuted(&irregular, bridge((4, 9), 3), 4, "has degree 2, not 3");
    }
}

#[test]
fn a_search_is_trusted_but_must_fit_the_graph_and_the_bound() {
    let search = |vertices: &[u32]| Proof::Exhaustive {
        vertices: vertices.to_vec(),
        colors: 2,
    };
    recount(&cycle(3), &search(&[0, 1, 2]), 3).unwrap();
    assert_refuted(&cycle(3), search(&[0, 1, 2]), 4, "shows 3, not 4");
    assert_refuted(&cycle(3), search(&[0, 1, 3]), 3, "no vertex number 3");
}

#[test]
fn the_report_has_each_kind_by_label() {
    assert_eq!(
        reported("", "p edge 2 0\n"),
        json!({"kind": "no_edges", "recounted": true})
    );
    assert_eq!(
        reported("", "10 20\n20 30\n"),
        json!({"kind": "degree", "vertex": 20, "side": null, "degree": 2, "recounted": true})
    );
    assert_eq!(
        reported("--no-header", "x y\nb c\nc d\nd b\n"),
        json!({
            "kind": "overfull", "vertices": ["b", "c", "d"], "size": 3, "edges": 3,
            "recounted": true,
        })
    );
    assert_eq!(
        reported("--effort 0", as_text(&bridged_cubic())),
        json!({"kind": "bridge", "vertices": [4, 9], "degree": 3, "recounted": true})
    );
    let search = reported("", fixture("petersen.txt"));
    assert_eq!(search["kind"], "exhaustive");
    assert_eq!(search["size"], 10);
    assert_eq!(search["colors"], 3);
    assert_eq!(search["recounted"], false);
}

#[test]
fn reported_labels_are_exact_and_keep_their_id_space() {
    let huge = reported("", "1 9007199254740993\n2 9007199254740993\n");
    assert_eq!(huge["vertex"], "9007199254740993");
    for (input, side) in [("1 1\n1 2\n", "row"), ("1 1\n2 1\n", "column")] {
        let proof = reported("--bipartite --no-header", input);
        assert_eq!(proof["vertex"], 1);
        assert_eq!(proof["side"], side);
    }
}

#[test]
fn a_very_large_set_is_reported_by_its_size() {
    let proof = reported("", as_text(&cycle(100_001)));
    assert_eq!(proof["size"], 100_001);
    assert_eq!(proof["vertices"], Value::Null);
}
