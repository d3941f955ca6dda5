//! The rarer branches of the paper's algorithm. Its guarantees are tested in `tests/`.

use super::{NearVizingReport, sample_set::SetSampler};
use crate::{
    audit::audit,
    color::{Algorithm, ColorOptions, color},
    context::Context,
    csr::Graph,
    generate::{Family, generate},
};

fn dense_graph(seed: u64) -> Graph {
    generate(
        Family::Random {
            vertices: 130,
            edges: 8000,
        },
        seed,
        &Context::default(),
    )
    .unwrap()
}

fn run_the_paper(
    graph: &Graph,
    epsilon: f64,
    kappa: Option<u64>,
    ell: u64,
) -> (u32, NearVizingReport) {
    let options = ColorOptions {
        algorithm: Algorithm::NearVizing,
        epsilon,
        kappa,
        ell: Some(ell),
        ..ColorOptions::default()
    };
    let coloring = color(graph, &options, &Context::default()).unwrap();
    let budget = ((1.0 + epsilon) * f64::from(graph.info.max_degree)) as u32;
    audit(
        graph,
        &coloring.colors,
        Some(budget.max(graph.info.max_degree + 1)),
        &Context::default(),
    )
    .unwrap();
    (coloring.color_count, coloring.near_vizing.unwrap())
}

#[test]
fn short_paths_reach_flagging_both_shifts_and_stage_2() {
    let mut first_edge_cuts = 0;
    let mut partial_shifts = 0;
    let mut whole_shifts = 0;
    for seed in 0..8 {
        let graph = dense_graph(seed);
        let (colors, report) = run_the_paper(&graph, 0.3, None, 8);
        assert!(
            report.cutting && report.flagged > 0 && !report.fallback,
            "{report:?}"
        );
        assert_eq!(report.longest_path, 8);
        let stage_1_colors = (1.15 * f64::from(graph.info.max_degree)) as u32;
        assert!(colors > stage_1_colors, "Stage 2 uses fresh colors");
        assert!(colors <= stage_1_colors + 3 * report.flagged_max_degree);
        first_edge_cuts += report.cases.cut_at_first_edge;
        partial_shifts += report.cases.shifted_up_to_repeat;
        whole_shifts += report.cases.shifted_whole;
    }
    assert!(first_edge_cuts > 0 && partial_shifts > 0 && whole_shifts > 0);
}

#[test]
fn too_many_flagged_edges_fall_back_to_uncut_chains() {
    let (_, report) = run_the_paper(&dense_graph(0), 0.06, None, 1);
    assert!(
        report.fallback && report.flagged_max_degree > 1,
        "{report:?}"
    );
    assert_eq!(
        report.cases.cut_at_first_edge, report.flagged,
        "with ℓ = 1, ℓ′ is always 1"
    );
}

#[test]
fn an_exhausted_sample_is_redrawn() {
    for kappa in 1..4 {
        let (_, report) = run_the_paper(&dense_graph(0), 0.3, Some(kappa), 8);
        assert!(report.attempts > 1, "{report:?}");
    }
    assert_eq!(run_the_paper(&dense_graph(0), 0.3, None, 8).1.attempts, 1);
}

#[test]
fn no_path_is_cut_where_stage_2_has_no_room() {
    let (_, report) = run_the_paper(&dense_graph(0), 0.04, None, 1);
    assert!(
        !report.cutting && report.flagged == 0 && report.longest_path > 1,
        "{report:?}"
    );
}

#[test]
fn a_warm_start_gives_both_stages_only_the_holes() {
    let context = Context::default();
    let family = Family::Regular {
        vertices: 2000,
        degree: 200,
    };
    let graph = generate(family, 0, &context).unwrap();
    let run = |warm_start| {
        let options = ColorOptions {
            algorithm: Algorithm::NearVizing,
            ell: Some(60),
            warm_start,
            ..ColorOptions::default()
        };
        let coloring = color(&graph, &options, &context).unwrap();
        audit(&graph, &coloring.colors, Some(220), &context).unwrap();
        coloring.near_vizing.unwrap()
    };
    let cold = run(false);
    assert!(!cold.warm_start);
    assert_eq!(cold.stage_1_edges, graph.info.edges);

    let warm = run(true);
    assert!(warm.warm_start);
    let a_few = 1..graph.info.edges / 10;
    assert!(a_few.contains(&warm.stage_1_edges), "{warm:?}");
    assert!(warm.flagged > 0 && !warm.fallback, "{warm:?}");
}

#[test]
fn samples_that_are_sets_reach_every_branch_too() {
    let family = Family::Regular {
        vertices: 2000,
        degree: 100,
    };
    let graph = generate(family, 0, &Context::default()).unwrap();
    // Stage 1 has 106 colors, and κ is just large enough for sets, so that some are exhausted.
    let kappa = 212;
    assert!(SetSampler::new(106, kappa).is_some());
    let (colors, report) = run_the_paper(&graph, 0.12, Some(kappa), 1);
    assert!(report.flagged > 0 && colors <= 112, "{report:?}");
    assert!(report.cases.cut_at_first_edge > 0, "{report:?}");
    let (_, report) = run_the_paper(&graph, 0.02, Some(kappa), 2);
    assert!(report.attempts > 1, "{report:?}");
    assert!(report.cases.shifted_up_to_repeat > 0 && report.cases.shifted_whole > 0);
}
