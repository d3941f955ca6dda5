//! Extending a pinned coloring by 1%, beside coloring the whole graph anew. Each run is a whole
//! process, so reading the pins counts.

use std::{
    fs::File,
    io::{BufWriter, Write},
    path::{Path, PathBuf},
    process::Command,
};

use vizing::{Context, Family, Graph};

use crate::measure::{Result, print_row, print_table_head, timed};

/// One edge in so many is new.
const NEW_ONE_IN: usize = 100;
const RUNS: usize = 5;
/// Extending may take so many times as long as a plain run.
const TARGET_RATIO: f64 = 5.0;
const RANDOM: Family = Family::Random {
    vertices: 100_000,
    edges: 1_000_000,
};
/// Each with its name, and what its labels start with.
const GRAPHS: [(&str, Family, &str); 5] = [
    ("random", RANDOM, ""),
    ("random, text labels", RANDOM, "team-"),
    (
        "20-regular",
        Family::Regular {
            vertices: 100_000,
            degree: 20,
        },
        "",
    ),
    (
        "dense",
        Family::Random {
            vertices: 2000,
            edges: 1_000_000,
        },
        "",
    ),
    (
        "R-MAT",
        Family::Rmat {
            scale: 17,
            edges: 1_100_000,
        },
        "",
    ),
];

/// Without a `binary`, it builds one.
pub fn measure(binary: Option<&str>) -> Result<()> {
    let binary = match binary {
        Some(path) => std::path::absolute(path)?,
        None => build()?,
    };
    let folder = tempfile::tempdir()?;
    let color = |arguments: &str| run(&binary, folder.path(), arguments);
    print_table_head(&[
        "Graph",
        "Edges",
        "Plain, seconds",
        "Extending, seconds",
        "Ratio",
    ]);
    let mut worst = 0.0_f64;
    for (name, family, prefix) in GRAPHS {
        let graph = vizing::generate(family, 1, &Context::default())?;
        write_edges(&graph, prefix, |_| true, &folder.path().join("new.txt"))?;
        let is_old = |edge: usize| !edge.is_multiple_of(NEW_ONE_IN);
        write_edges(&graph, prefix, is_old, &folder.path().join("old.txt"))?;
        color("old.txt -o old.colors")?;

        let mut plain = Vec::new();
        let mut extending = Vec::new();
        for _ in 0..RUNS {
            plain.push(color("new.txt -o new.colors")?);
            extending.push(color("new.txt --pin old.colors -o new.colors")?);
        }
        let [plain, extending] = [plain, extending].map(median);
        worst = worst.max(extending / plain);
        print_row(&[
            name.to_owned(),
            format!("{:.2} M", graph.info().edges as f64 / 1e6),
            format!("{plain:.3}"),
            format!("{extending:.3}"),
            format!("{:.1}", extending / plain),
        ]);
    }
    if worst > TARGET_RATIO {
        return Err(format!("extending took more than {TARGET_RATIO} times a plain run").into());
    }
    Ok(())
}

fn build() -> Result<PathBuf> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let status = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--release", "--target-dir", "target"])
        .current_dir(&project)
        .status()?;
    if !status.success() {
        return Err("the command did not build".into());
    }
    Ok(project.join("target/release/vizing"))
}

/// The seconds that `vizing color` takes.
fn run(binary: &Path, folder: &Path, arguments: &str) -> Result<f64> {
    let mut command = Command::new(binary);
    command
        .args(["color", "--quiet"])
        .args(arguments.split(' '));
    let (seconds, status) = timed(|| command.current_dir(folder).status());
    if !status?.success() {
        return Err(format!("`vizing color {arguments}` failed").into());
    }
    Ok(seconds)
}

fn write_edges(
    graph: &Graph,
    prefix: &str,
    is_wanted: impl Fn(usize) -> bool,
    path: &Path,
) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    for (edge, (u, v)) in graph.edges().enumerate() {
        if is_wanted(edge) {
            writeln!(out, "{prefix}{u} {prefix}{v}")?;
        }
    }
    Ok(out.flush()?)
}

fn median(mut seconds: Vec<f64>) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[seconds.len() / 2]
}
