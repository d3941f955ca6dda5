//! Every algorithm keeps its bound on every family of graphs.

use std::sync::{Arc, Mutex};

use vizing::{Algorithm, Context, Error, Family, Graph, Stage};

use crate::helpers::{graphs::*, support::pipe};

const ALGORITHMS: [Algorithm; 4] = [
    Algorithm::Auto,
    Algorithm::Vizing,
    Algorithm::NearVizing,
    Algorithm::Greedy,
];

#[test]
fn every_algorithm_is_proper_and_within_its_bound() {
    for (seed, percent) in [1, 10, 29, 50, 100, 10, 10, 30].into_iter().enumerate() {
        for edges in zoo(seed as u64) {
            for algorithm in ALGORITHMS {
                let options = color_options(|options| {
                    (options.algorithm, options.seed, options.epsilon) =
                        (algorithm, seed as u64, f64::from(percent) / 100.0);
                });
                let (coloring, degree) = checked_coloring(&edges, &options);
                let bound = match algorithm {
                    Algorithm::NearVizing => (degree + 1).max(degree * (100 + percent) / 100),
                    Algorithm::Greedy => degree * (200 + percent) / 100,
                    _ => degree + 1,
                };
                assert!(
                    coloring.color_count <= coloring.upper_bound && coloring.upper_bound <= bound,
                    "{options:?}"
                );
            }
        }
    }
}

#[test]
fn the_paper_survives_any_constants() {
    for (seed, (kappa, ell)) in [
        (1, 1),
        (2, 2),
        (3, 1),
        (5, 3),
        (64, 2),
        (u64::MAX, u64::MAX),
    ]
    .into_iter()
    .enumerate()
    {
        for edges in zoo(seed as u64) {
            let options = color_options(|options| {
                (options.algorithm, options.epsilon) = (Algorithm::NearVizing, 0.2);
                (options.kappa, options.ell) = (Some(kappa), Some(ell));
            });
            let (coloring, degree) = checked_coloring(&edges, &options);
            assert!(coloring.color_count <= (degree + 1).max(degree * 12 / 10));
        }
    }
}

#[test]
fn a_warm_start_keeps_the_papers_bound() {
    for (seed, percent) in [1, 10, 30, 100].into_iter().enumerate() {
        for edges in zoo(seed as u64) {
            let options = color_options(|options| {
                options.algorithm = Algorithm::NearVizing;
                options.epsilon = f64::from(percent) / 100.0;
                options.ell = Some(4);
                options.warm_start = true;
            });
            let (coloring, degree) = checked_coloring(&edges, &options);
            let bound = (degree + 1).max(degree * (100 + percent) / 100);
            assert!(coloring.color_count <= bound, "{edges:?}");
        }
    }
}

#[test]
fn the_warm_start_flag_implies_the_paper_and_fits_no_other_algorithm() {
    let path = "1 2\n2 3\n3 4\n";
    let report = pipe("color --warm-start -o out --report -", path)
        .ok()
        .json();
    assert_eq!(report["algorithm"], "near-vizing");
    assert_eq!(report["near_vizing"]["warm_start"], true);
    assert_eq!(report["near_vizing"]["stage_1_edges"], 0);

    let refused = pipe("color --warm-start --algorithm vizing", path);
    assert!(refused.stderr.contains("--warm-start does not apply"));
}

#[test]
fn paper_constants_follow_the_theorem() {
    let options = color_options(|options| {
        (options.algorithm, options.epsilon, options.paper_constants) =
            (Algorithm::NearVizing, 0.5, true)
    });
    let report = checked_coloring(&clique(100), &options)
        .0
        .near_vizing
        .unwrap();
    // 50 ln 100 / 0.5 is 460.517…
    assert_eq!(
        (
            report.kappa,
            report.ell,
            report.flagged,
            report.theorem_applies
        ),
        (461, 97_869_538, 0, false)
    );
}

#[test]
fn the_theorem_needs_every_one_of_its_conditions() {
    // At ε = 0.9 and n = 6001 it asks for Δ ≥ 4834, κ ≥ 484 and then ℓ ≥ 113,220,000 or so.
    let cases = [
        (6000, "--epsilon 0.9 --paper-constants", true, true),
        (
            6000,
            "--epsilon 0.9 --kappa 484 --ell 114000000",
            true,
            true,
        ),
        (
            6000,
            "--epsilon 0.9 --kappa 483 --ell 114000000",
            true,
            false,
        ),
        (
            6000,
            "--epsilon 0.9 --kappa 484 --ell 113000000",
            true,
            false,
        ),
        (6000, "--epsilon 0.9 --kappa 1 --ell 1", true, false),
        (6000, "--epsilon 0.9", true, false),
        (6000, "--epsilon 1 --paper-constants", true, false),
        (4000, "--epsilon 0.9 --paper-constants", false, false),
    ];
    for (leaves, flags, degree_suffices, all_met) in cases {
        let star: String = (1..=leaves).map(|leaf| format!("0 {leaf}\n")).collect();
        let run = pipe(&format!("color {flags} -o out --report -"), star).ok();
        let report = &run.json()["near_vizing"];
        assert_eq!(report["theorem_applies"], degree_suffices, "{flags}");
        assert_eq!(report["theorem_conditions_met"], all_met, "{flags}");
        assert_eq!(run.stderr.contains("conditions hold"), all_met, "{flags}");
    }
}

fn random_multigraph(dice: &mut Dice, vertices: usize, pairs: usize, max_copies: usize) -> Edges {
    let mut edges = Edges::new();
    for _ in 0..pairs {
        let u = dice.below(vertices);
        let edge = (
            u as u32,
            ((u + 1 + dice.below(vertices - 1)) % vertices) as u32,
        );
        edges.extend(std::iter::repeat_n(edge, 1 + dice.below(max_copies)));
    }
    edges
}

#[test]
fn multigraphs_keep_the_bounds_of_vizing_and_shannon() {
    let mut dice = Dice::new(5);
    for round in 0..400 {
        let (vertices, pairs) = (
            2 + dice.below(if round % 4 == 0 { 60 } else { 6 }),
            1 + dice.below(50),
        );
        let edges = random_multigraph(&mut dice, vertices, pairs, [1, 3, 20][round % 3]);
        let copies = |&(u, v): &(u32, u32)| {
            edges
                .iter()
                .filter(|&&other| other == (u, v) || other == (v, u))
                .count() as u32
        };
        let multiplicity = edges.iter().map(copies).max().unwrap();
        for algorithm in [Algorithm::Auto, Algorithm::Vizing, Algorithm::Greedy] {
            let (coloring, degree) = checked_coloring(
                &edges,
                &color_options(|options| options.algorithm = algorithm),
            );
            let bound = if algorithm == Algorithm::Greedy {
                degree * 21 / 10
            } else {
                (degree + multiplicity).min(3 * degree / 2)
            };
            assert!(coloring.color_count <= bound, "{algorithm} on {edges:?}");
        }
    }
}

#[test]
fn bipartite_multigraphs_get_exactly_their_degree() {
    let mut dice = Dice::new(6);
    for round in 0..60 {
        // A union of perfect matchings is regular, which leaves no slack.
        let (side, degree) = (2 + dice.below(40) as u32, 1 + dice.below(90));
        let mut partners: Vec<u32> = (side..2 * side).collect();
        let mut edges = Edges::new();
        for _ in 0..degree {
            dice.shuffle(&mut partners);
            edges.extend((0..side).zip(partners.iter().copied()));
        }
        let options = color_options(|options| options.effort = round % 2);
        assert_eq!(
            checked_coloring(&dice.scramble(&edges), &options)
                .0
                .color_count,
            degree as u32
        );
    }
}

#[test]
fn small_multigraphs_are_never_wrongly_called_optimal() {
    let mut dice = Dice::new(7);
    for _ in 0..300 {
        let edges = random_multigraph(&mut dice, 5, 6, 2);
        let (coloring, best) = (
            checked_coloring(&edges, &color_options(|_| {})).0,
            chromatic_index(&edges),
        );
        assert_eq!(
            (coloring.lower_bound, coloring.color_count),
            (best, best),
            "{edges:?}"
        );
    }
}

#[test]
fn balance_evens_out_the_classes_with_no_more_colors() {
    let mut dice = Dice::new(8);
    let multigraphs: Vec<Edges> = (0..20)
        .map(|_| random_multigraph(&mut dice, 12, 30, 6))
        .collect();
    for (index, edges) in zoo(1)
        .into_iter()
        .chain(zoo(2))
        .chain(multigraphs)
        .enumerate()
    {
        let algorithm = [Algorithm::Auto, Algorithm::Vizing, Algorithm::Greedy][index % 3];
        let [plain, balanced] = [false, true].map(|balance| {
            checked_coloring(
                &edges,
                &color_options(|options| {
                    (options.algorithm, options.balance) = (algorithm, balance)
                }),
            )
            .0
        });
        let mut sizes = vec![0; balanced.color_count as usize];
        balanced
            .colors
            .iter()
            .for_each(|&color| sizes[color as usize] += 1);
        assert_eq!(balanced.color_count, plain.color_count);
        assert!(
            sizes.iter().max().unwrap_or(&0) - sizes.iter().min().unwrap_or(&0) <= 1,
            "{sizes:?}"
        );
    }
}

#[test]
fn color_edges_answers_in_the_order_asked() {
    let edges = [
        (4_000_000_000, 7),
        (7, 9),
        (9, 7),
        (9, 4_000_000_000),
        (1, 2),
    ];
    let colors = vizing::color_edges(&edges).unwrap();
    let mut clashing = colors[..4].to_vec();
    clashing.sort_unstable();
    assert_eq!((clashing, colors.len()), (vec![0, 1, 2, 3], 5));
    assert!(vizing::color_edges(&[]).unwrap().is_empty());
    assert!(matches!(
        vizing::color_edges(&[(1, 2), (3, 3)]),
        Err(Error::Input { .. })
    ));
}

#[test]
fn coloring_refuses_what_cannot_fit_and_reports_progress() {
    let graph = Graph::from_edges(&clique(200)).unwrap();
    let outcome = vizing::color(
        &graph,
        &color_options(|options| options.memory = Some(1000)),
        &Context::default(),
    );
    assert!(matches!(
        outcome,
        Err(Error::Memory {
            available: Some(1000),
            ..
        })
    ));

    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let context = Context::default().with_progress(move |progress| {
        log.lock()
            .unwrap()
            .push((progress.stage, progress.done, progress.total))
    });
    vizing::color(&graph, &color_options(|_| {}), &context).unwrap();
    assert_eq!(
        seen.lock().unwrap()[..2],
        [
            (Stage::Color, 0, Some(19_900)),
            (Stage::Color, 16_384, Some(19_900))
        ]
    );
}

#[test]
fn generated_graphs_have_the_shape_asked_for() {
    let figures = |family| {
        let graph = vizing::generate(family, 1, &Context::default()).unwrap();
        (
            graph.info().vertices,
            graph.info().edges,
            graph.info().max_degree,
        )
    };
    assert_eq!(figures(Family::Complete { vertices: 9 }), (9, 36, 8));
    assert_eq!(
        figures(Family::Grid {
            rows: 3,
            columns: 4
        }),
        (12, 17, 4)
    );
    assert_eq!(
        figures(Family::Bipartite {
            left: 3,
            right: 5,
            edges: 15
        }),
        (8, 15, 5)
    );
    assert_eq!(
        figures(Family::Random {
            vertices: 1000,
            edges: 777
        })
        .1,
        777
    );
    for (vertices, degree) in (0..14)
        .flat_map(|n| (0..n).map(move |d| (n, d)))
        .filter(|(n, d)| n * d % 2 == 0)
    {
        assert_eq!(
            figures(Family::Regular { vertices, degree }),
            (vertices.into(), u64::from(vertices * degree / 2), degree)
        );
    }
    for family in [
        Family::Regular {
            vertices: 5,
            degree: 3,
        },
        Family::Regular {
            vertices: 4,
            degree: 4,
        },
        Family::Rmat {
            scale: 99,
            edges: 1,
        },
    ] {
        assert!(matches!(
            vizing::generate(family, 1, &Context::default()),
            Err(Error::Options(_))
        ));
    }
}
