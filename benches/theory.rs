//! The paper's algorithm, measured against its theory.

use vizing::{Algorithm, ColorOptions, Context, Family, Graph, NearVizingReport};

use crate::{Result, contenders::timed, print_table_head};

pub fn measure() -> Result<()> {
    let graph = vizing::generate(
        Family::Regular {
            vertices: 4000,
            degree: 1000,
        },
        1,
        &Context::default(),
    )?;
    print_table_head(&[
        "ε",
        "ℓ",
        "Seconds",
        "Colors",
        "Longest path",
        "Flagged",
        "Δ(G*)",
        "εΔ/6",
        "Fallback",
    ]);
    for epsilon in [0.01, 0.03, 0.1, 0.3] {
        for ell in [Some(4), Some(16), Some(64), Some(256), None] {
            let (seconds, colors, report) = run(&graph, epsilon, ell)?;
            let NearVizingReport {
                longest_path,
                flagged,
                flagged_max_degree,
                ..
            } = report;
            let ell = format!(
                "{}{}",
                report.ell,
                if ell.is_none() { " (default)" } else { "" }
            );
            let (allowed, fallback) = (
                epsilon * 1000.0 / 6.0,
                if report.fallback { "yes" } else { "no" },
            );
            println!(
                "| {epsilon} | {ell} | {seconds:.2} | {colors} | {longest_path} | {flagged} | {flagged_max_degree} | {allowed:.1} | {fallback} |"
            );
        }
    }

    print_table_head(&[
        "Edges",
        "Seconds",
        "Nanoseconds an edge",
        "Longest path",
        "Most palettes for an edge",
    ]);
    for vertices in [4000, 16_000, 64_000, 256_000] {
        let graph = vizing::generate(
            Family::Regular {
                vertices,
                degree: 128,
            },
            1,
            &Context::default(),
        )?;
        let (edges, (seconds, _, report)) = (graph.info().edges as f64, run(&graph, 0.1, None)?);
        println!(
            "| {:.2} M | {seconds:.2} | {:.0} | {} | {} |",
            edges / 1e6,
            seconds * 1e9 / edges,
            report.longest_path,
            report.attempts
        );
    }
    Ok(())
}

/// The seconds taken, the colors used and the report.
fn run(graph: &Graph, epsilon: f64, ell: Option<u64>) -> Result<(f64, u32, NearVizingReport)> {
    let mut options = ColorOptions::default();
    (options.algorithm, options.epsilon, options.ell) = (Algorithm::NearVizing, epsilon, ell);
    let (seconds, coloring) = timed(|| vizing::color(graph, &options, &Context::default()));
    let coloring = coloring?;
    vizing::audit(
        graph,
        &coloring.colors,
        Some(coloring.upper_bound),
        &Context::default(),
    )?;
    Ok((
        seconds,
        coloring.color_count,
        coloring.near_vizing.ok_or("near-vizing gave no report")?,
    ))
}
