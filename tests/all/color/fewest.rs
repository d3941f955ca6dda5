//! `auto` finds Δ colors where they exist, and claims only what it has shown.

use vizing::{Coloring, Family};

use crate::helpers::{graphs::*, support::*};

fn auto(edges: &[(u32, u32)]) -> Coloring {
    checked_coloring(edges, &color_options(|_| {})).0
}

#[track_caller]
fn assert_proven(edges: &[(u32, u32)], effort: u32, colors: u32, reason: &str) {
    let coloring = checked_coloring(edges, &color_options(|options| options.effort = effort)).0;
    assert_eq!(
        (coloring.color_count, coloring.lower_bound),
        (colors, colors)
    );
    assert_mentions(&coloring.reason, &["optimal, ", reason]);
}

#[test]
fn agrees_with_brute_force_on_every_graph_of_six_vertices() {
    let pairs = clique(6);
    for chosen in 0..1_u32 << pairs.len() {
        let edges: Edges = (0..pairs.len())
            .filter(|bit| chosen >> bit & 1 == 1)
            .map(|bit| pairs[bit])
            .collect();
        let (coloring, best) = (auto(&edges), chromatic_index(&edges));
        assert_eq!(
            (coloring.color_count, coloring.lower_bound),
            (best, best),
            "{edges:?}"
        );
    }
}

#[test]
fn agrees_with_brute_force_on_random_graphs_of_up_to_nine_vertices() {
    let mut dice = Dice::new(9);
    for round in 0..1500 {
        let density = 2 + dice.below(8);
        let edges: Edges = clique(7 + round % 3)
            .into_iter()
            .filter(|_| dice.below(10) < density)
            .collect();
        let (coloring, best) = (auto(&edges), chromatic_index(&edges));
        assert_eq!(coloring.color_count, best, "{edges:?}");
        assert!(coloring.lower_bound <= best);
    }
}

#[test]
fn each_kind_of_proof_is_found() {
    assert_proven(&clique(56), 1, 55, "has 55 edges");
    assert_proven(&clique(55), 1, 55, "overfull");
    assert_proven(&cycle(3).repeat(5), 1, 15, "overfull");
    assert_proven(
        &side_by_side(&[cycle(1001), cycle(8), star(1)]),
        0,
        3,
        "1001 vertices",
    );
    assert_proven(&flower_snark(5), 1, 4, "exhaustive");

    // K5 less an edge, hung on a grid by the two vertices that lost it.
    let mut hidden = side_by_side(&[
        clique(5)[1..].to_vec(),
        generated(
            Family::Grid {
                rows: 20,
                columns: 20,
            },
            0,
        ),
    ]);
    hidden.extend([(0, 5), (1, 24)]);
    assert_proven(&hidden, 0, 5, "5 vertices");

    // Two cubic graphs, each with one edge split by a new vertex, and a bridge between those.
    let split = |seed| {
        let mut edges = regular(400, 3, seed);
        let (u, v) = edges.pop().unwrap();
        edges.extend([(u, 400), (v, 400)]);
        edges
    };
    let mut bridged = side_by_side(&[split(1), split(2)]);
    bridged.push((400, 801));
    assert_proven(&bridged, 0, 4, "400–801 is a bridge");
}

#[test]
fn theorems_need_no_search() {
    let mut dice = Dice::new(10);
    assert_proven(
        &dice.scramble(&generated(
            Family::Grid {
                rows: 99,
                columns: 99,
            },
            0,
        )),
        0,
        4,
        "has 4 edges",
    );
    assert_proven(&dice.scramble(&cycle(50_000)), 0, 2, "has 2 edges");
    for seed in 0..30 {
        // Fournier: a regular graph, plus a matching on as many vertices as keep the core a forest.
        let degree = 2 + seed % 5;
        let mut edges = regular(300, degree, seed.into());
        let mut tree: Vec<u32> = (0..300).collect();
        let mut in_core = [false; 300];
        for v in 0..300 {
            let neighbors = edges.iter().filter_map(|&(a, b)| {
                [(a, b), (b, a)]
                    .into_iter()
                    .find(|ends| ends.0 == v && ends.1 < 300)
            });
            let mut trees: Vec<u32> = neighbors
                .filter(|ends| in_core[ends.1 as usize])
                .map(|ends| tree[ends.1 as usize])
                .collect();
            trees.sort_unstable();
            if trees.windows(2).all(|pair| pair[0] != pair[1]) {
                in_core[v as usize] = true;
                tree.iter_mut()
                    .filter(|tree| trees.contains(tree))
                    .for_each(|tree| *tree = v);
                edges.push((v, 300 + v / 2));
            }
        }
        assert_proven(&dice.scramble(&edges), 0, degree + 1, "edges");
    }
}

#[test]
fn regular_graphs_reach_their_degree() {
    for (seed, (vertices, degree)) in [
        (30_000, 3),
        (9000, 4),
        (3000, 9),
        (800, 32),
        (200, 130),
        (20_000, 3),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(
            auto(&regular(vertices, degree, seed as u64)).color_count,
            degree
        );
    }
    let cell = |row: u32, column: u32| row % 61 * 60 + column % 60;
    let odd_torus: Edges = (0..61 * 60)
        .flat_map(|v| [(v, cell(v / 60 + 1, v)), (v, cell(v / 60, v + 1))])
        .collect();
    assert_eq!(auto(&Dice::new(1).scramble(&odd_torus)).color_count, 4);
}

#[test]
fn long_thin_graphs_reach_their_degree_under_any_ids() {
    let ring: Edges = (0..30_000)
        .flat_map(|v| [1, 2].map(|step| (v, (v + step) % 30_000)))
        .collect();
    assert_eq!(auto(&Dice::new(3).scramble(&ring)).color_count, 4);
}

#[test]
fn a_heavy_triangle_is_found_inside_a_larger_multigraph() {
    let tail = (2..500).map(|v| (v, v + 1));
    assert_proven(
        &cycle(3)
            .repeat(5000)
            .into_iter()
            .chain(tail)
            .collect::<Edges>(),
        1,
        15_000,
        "3 vertices",
    );
}

#[test]
fn what_is_not_shown_is_not_claimed() {
    let coloring = auto(&wide_snark());
    assert_eq!(
        (
            coloring.color_count,
            coloring.lower_bound,
            coloring.is_optimal()
        ),
        (4, 3, false)
    );
    assert_eq!(coloring.reason, "at most one more than optimal");
}

#[test]
fn a_hard_component_does_not_starve_the_others() {
    // The snark cannot be settled, yet another component still gets its proof.
    let unsettled = wide_snark();
    assert!(!auto(&unsettled).is_optimal());
    // The Petersen graph less an edge still needs four colors; a tail makes it large.
    let mut tailed: Edges = read(fixture("petersen.txt")).edges().skip(1).collect();
    tailed.extend([(0, 10)].into_iter().chain((10..280).map(|v| (v, v + 1))));
    assert_proven(
        &side_by_side(&[unsettled, tailed, regular(2000, 3, 1)]),
        1,
        4,
        "281 vertices",
    );

    let prism = vec![
        (0, 1),
        (1, 2),
        (0, 2),
        (3, 4),
        (4, 5),
        (3, 5),
        (0, 3),
        (1, 4),
        (2, 5),
    ];
    assert_eq!(
        auto(&Dice::new(2).scramble(&side_by_side(&vec![prism; 1000]))).color_count,
        3
    );
}

#[test]
fn max_colors_says_whether_the_limit_is_impossible() {
    let petersen = fixture("petersen.txt");
    assert_mentions(
        &pipe("color --max-colors 4", &petersen).ok().stderr,
        &["4 colors: optimal"],
    );
    assert!(
        pipe("color --max-colors 2", &petersen)
            .fails(1, &["impossible", "has 3 edges"])
            .stdout
            .is_empty()
    );
    pipe("color --max-colors 3", &petersen).fails(1, &["impossible", "exhaustive"]);
    pipe("color --max-colors 3 --effort 0", &petersen).fails(1, &["not reached", "--effort"]);
}
