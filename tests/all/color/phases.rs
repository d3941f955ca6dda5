//! Counts in few phases.

use std::collections::BTreeSet;

use vizing::{ColoringFormat, Context, GraphBuilder, Input, OrderedGraph, ReadOptions, Solution};

use crate::helpers::{graphs::*, support::*};

fn with_counts(pairs: &[(u32, u32)], counts: &[u32]) -> OrderedGraph {
    let context = Context::default();
    let mut builder = GraphBuilder::new();
    builder.add_edges(pairs.iter().copied()).unwrap();
    let graph = builder.build(&context).unwrap();
    graph.repeated(counts, &context).unwrap()
}

fn solve(graph: &OrderedGraph, group: bool) -> Solution {
    let options = color_options(|options| options.group = group);
    vizing::solve(graph.clone(), &options, &Context::default()).unwrap()
}

/// The length of each run of equal classes, which must be matchings.
fn lengths_of(solution: &Solution) -> Vec<u32> {
    let mut classes = Vec::new();
    for class in solution.classes() {
        let ends = class.iter().map(|&edge| solution.graph().ends(edge));
        let edges: BTreeSet<_> = ends.map(|(u, v)| (u.min(v), u.max(v))).collect();
        let vertices: BTreeSet<_> = edges.iter().flat_map(|&(u, v)| [u, v]).collect();
        let loops = edges.iter().filter(|(u, v)| u == v).count();
        assert_eq!(vertices.len() + loops, 2 * class.len());
        classes.push(edges);
    }
    let runs = classes.chunk_by(|a, b| a == b);
    runs.map(|run| run.len() as u32).collect()
}

/// The phases must be the runs of equal classes, with each edge's ends in the order given.
fn check_phases(solution: &Solution) {
    let arcs = |edges: &Vec<usize>| -> BTreeSet<_> {
        edges
            .iter()
            .map(|&edge| solution.graph().ends(edge))
            .collect()
    };
    let classes: Vec<_> = solution.classes().iter().map(arcs).collect();
    let runs = classes.chunk_by(|a, b| a == b);
    let expected: Vec<_> = runs.map(|run| (run.len() as u32, run[0].clone())).collect();
    let phases = solution.phases(&Context::default()).unwrap();
    let found: Vec<_> = phases
        .iter()
        .map(|phase| (phase.length, arcs(&phase.edges)))
        .collect();
    assert_eq!(found, expected);
}

#[test]
fn random_counts_cost_no_color_and_come_back_from_their_phases() {
    let context = Context::default();
    let mut dice = Dice::new(1);
    for case in 0..200 {
        let is_bipartite = case % 2 == 0;
        let [rows, columns] = [(); 2].map(|()| 2 + dice.below(6));
        let mut pairs = Vec::new();
        for _ in 0..1 + dice.below(20) {
            let u = dice.below(rows);
            let v = if is_bipartite {
                rows + dice.below(columns)
            } else {
                (u + 1 + dice.below(rows - 1)) % rows
            };
            pairs.push((u as u32, v as u32));
        }
        let largest = 1 + dice.below(60);
        let counts: Vec<u32> = pairs
            .iter()
            .map(|_| 1 + dice.below(largest) as u32)
            .collect();
        let graph = with_counts(&pairs, &counts);
        let [plain, grouped] = [false, true].map(|group| solve(&graph, group));
        assert!(grouped.color_count() <= plain.color_count());
        let phase_count = lengths_of(&grouped).len();
        if is_bipartite {
            assert!(phase_count <= pairs.len() + rows + columns);
        } else {
            assert!(phase_count <= lengths_of(&plain).len());
        }

        for solution in [plain, grouped] {
            check_phases(&solution);
            let audited = solution.audited().unwrap();
            let mut text = Vec::new();
            vizing::write_coloring(&audited, ColoringFormat::Phases, &mut text, &context).unwrap();
            let lines = text.iter().filter(|&&byte| byte == b'\n').count();
            assert_eq!(lines, 2 + lengths_of(&solution).len());
            let input = Input::reader("phases", text.as_slice());
            let options = ReadOptions::default();
            let found = vizing::verify(input, Some(graph.csr()), &options, &context).unwrap();
            assert!(
                found.is_valid() && found.has_checksum,
                "{:?}",
                found.problems
            );
            assert_eq!(found.checksum, audited.checksum());
        }
    }
}

#[test]
fn larger_counts_take_no_more_phases() {
    let pairs: Edges = (0..16).map(|cell| (cell / 4, 4 + cell % 4)).collect();
    let lengths = |scale: u32| {
        let counts: Vec<u32> = (0..16).map(|cell| scale * (1 + cell * cell % 7)).collect();
        lengths_of(&solve(&with_counts(&pairs, &counts), true))
    };
    let scaled: Vec<u32> = lengths(1).iter().map(|length| 100 * length).collect();
    assert_eq!(lengths(100), scaled);
}

#[test]
fn loops_are_grouped_too() {
    let graph = with_counts(&[(0, 0), (0, 1), (1, 1)], &[50, 20, 50]);
    assert_eq!(lengths_of(&solve(&graph, true)), [50, 20]);
}

#[test]
fn phases_keep_empty_colors_and_serve_as_pins() {
    let folder = Folder::new().with("g.csv", "from,to,n\na b,c,3\nc,d,2\n");
    let folder = folder.with("closed", "* 1-2\n");
    let flags = "g.csv --count n --first-color 1";
    folder
        .run(&format!("color {flags} --forbid closed --to phases -o p"))
        .ok();
    let text = folder.text("p");
    assert_mentions(&text, &["empty_colors=2", "\n1\t2\n3\t", "a\\x20b c"]);
    assert_eq!(
        folder
            .run(&format!("color {flags} --pin p --to phases"))
            .text(),
        text
    );
    assert_eq!(
        folder.run("export p --first-color 1 --to phases").text(),
        text
    );
}

#[test]
fn damaged_phases_fail() {
    let text = pipe("color --count 3 --group --to phases", "1 2 70\n2 3 30\n").text();
    assert_mentions(&text, &["\n0\t70\t1 2\n70\t30\t2 3\n"]);
    for (damage, cause) in [
        ("70\t29", "checksum"),
        ("69\t30", "color 69"),
        ("70\t0", "expected a color, a length"),
        ("70\t2000000000", "far more"),
    ] {
        pipe("verify", text.replace("70\t30", damage)).fails(1, &[cause]);
    }
    let bare = pipe("verify --multigraph --json", "0\t70\t1 2\n70\t30\t2 3\n");
    assert_eq!(bare.json()["edges"], 100);
}

#[test]
fn what_grouping_would_break_is_refused() {
    let folder = Folder::new().with("g", "1 2\n").with("rows", "1 2 0\n");
    for flag in [
        "--spread",
        "--balance",
        "--max-class-size 1",
        "--pin rows",
        "--forbid rows",
    ] {
        let name = flag.split(' ').next().unwrap();
        folder
            .run(&format!("color g --group {flag}"))
            .fails(2, &["--group cannot", name]);
    }
}

#[test]
fn a_forgotten_count_and_phases_as_a_graph_are_named() {
    let folder = Folder::new().with("graph", "1 2 5\n1 3 4\n");
    let run = folder.run("color graph --group --to phases -o out").ok();
    assert_mentions(&run.stderr, &["no parallel edges", "--count"]);
    folder.run("info out").fails(2, &["phases, not a graph"]);
}
