//! The paper's algorithm, measured against its theory.

use vizing::{Algorithm, ColorOptions, Context, Family, Graph, NearVizingReport};

use crate::measure::{Result, print_row, print_table_head, timed};

struct Run {
    seconds: f64,
    colors: u32,
    report: NearVizingReport,
}

pub fn measure() -> Result<()> {
    vary_epsilon_and_ell()?;
    vary_size()
}

fn vary_epsilon_and_ell() -> Result<()> {
    const DEGREE: u32 = 1000;
    let graph = regular(4000, DEGREE)?;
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
    let default_ells = [0.01, 0.03, 0.1, 0.3].map(|epsilon| (epsilon, None));
    let short_ells = [64, 16].map(|ell| (0.1, Some(ell)));
    for (epsilon, ell) in default_ells.into_iter().chain(short_ells) {
        let Run {
            seconds,
            colors,
            report,
        } = run(&graph, epsilon, ell)?;
        let remark = if ell.is_none() { " (default)" } else { "" };
        print_row(&[
            epsilon.to_string(),
            format!("{}{remark}", report.ell),
            format!("{seconds:.2}"),
            colors.to_string(),
            report.longest_path.to_string(),
            report.flagged.to_string(),
            report.flagged_max_degree.to_string(),
            format!("{:.1}", epsilon * f64::from(DEGREE) / 6.0),
            if report.fallback { "yes" } else { "no" }.to_owned(),
        ]);
    }
    Ok(())
}

fn vary_size() -> Result<()> {
    print_table_head(&[
        "Edges",
        "Seconds",
        "Nanoseconds an edge",
        "Longest path",
        "Most palettes for an edge",
    ]);
    for vertices in [4000, 16_000, 64_000, 256_000] {
        let graph = regular(vertices, 128)?;
        let edges = graph.info().edges as f64;
        let Run {
            seconds, report, ..
        } = run(&graph, 0.1, None)?;
        print_row(&[
            format!("{:.2} M", edges / 1e6),
            format!("{seconds:.2}"),
            format!("{:.0}", seconds * 1e9 / edges),
            report.longest_path.to_string(),
            report.attempts.to_string(),
        ]);
    }
    Ok(())
}

fn regular(vertices: u32, degree: u32) -> Result<Graph> {
    let family = Family::Regular { vertices, degree };
    Ok(vizing::generate(family, 1, &Context::default())?)
}

fn run(graph: &Graph, epsilon: f64, ell: Option<u64>) -> Result<Run> {
    let context = Context::default();
    let mut options = ColorOptions::default();
    options.algorithm = Algorithm::NearVizing;
    options.epsilon = epsilon;
    options.ell = ell;
    let (seconds, coloring) = timed(|| vizing::color(graph, &options, &context));
    let coloring = coloring?;
    let bound = Some(coloring.upper_bound);
    vizing::audit(graph, &coloring.colors, bound, &context)?;
    Ok(Run {
        seconds,
        colors: coloring.color_count,
        report: coloring.near_vizing.ok_or("near-vizing gave no report")?,
    })
}
