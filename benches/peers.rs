//! Our algorithms beside the peers.

use std::{
    fs::{self, File},
    path::Path,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use vizing::{Context, Family, Format};

use crate::{Result, chart, contenders::OURS, print_table_head};

pub const TIME_LIMIT: Duration = Duration::from_secs(20);
/// A run shorter than this is repeated, and the median of three is shown.
const SHORT_SECONDS: f64 = 2.0;
const GRAPHS: [(&str, Family); 7] = [
    (
        "grid",
        Family::Grid {
            rows: 1000,
            columns: 1000,
        },
    ),
    (
        "3-regular",
        Family::Regular {
            vertices: 1_000_000,
            degree: 3,
        },
    ),
    (
        "32-regular",
        Family::Regular {
            vertices: 250_000,
            degree: 32,
        },
    ),
    (
        "bipartite",
        Family::Bipartite {
            left: 50_000,
            right: 50_000,
            edges: 3_200_000,
        },
    ),
    (
        "dense",
        Family::Random {
            vertices: 4000,
            edges: 4_000_000,
        },
    ),
    ("complete", Family::Complete { vertices: 2000 }),
    (
        "R-MAT",
        Family::Rmat {
            scale: 20,
            edges: 8_000_000,
        },
    ),
];

pub struct Figures {
    pub seconds: f64,
    colors: u32,
    peak_kib: u64,
}

/// The figures, or why there are none.
pub type Outcome = std::result::Result<Figures, String>;

pub fn compare() -> Result<()> {
    let (folder, context) = (tempfile::tempdir()?, Context::default());
    let [csr, text, boost] =
        ["graph.csr", "graph.txt", "boost"].map(|name| folder.path().join(name));
    let mut names: Vec<String> = OURS
        .iter()
        .map(ToString::to_string)
        .chain(["textbook", "rustworkx"].map(String::from))
        .collect();
    let compiler = Command::new("c++")
        .args(["-O3", "-DNDEBUG", "boost.cpp", "-o"])
        .arg(&boost)
        .output();
    if compiler.is_ok_and(|output| output.status.success()) {
        names.push("Boost".to_owned());
    } else {
        eprintln!("leaving out Boost: it needs a C++ compiler and the Boost Graph headers");
    }

    print_table_head(
        &["Graph", "Edges", "Δ"]
            .into_iter()
            .chain(names.iter().map(String::as_str))
            .collect::<Vec<&str>>(),
    );
    let mut rows = Vec::new();
    for (graph_name, family) in GRAPHS {
        let graph = vizing::generate(family, 1, &context)?;
        vizing::write_graph(&graph, Format::Csr, File::create(&csr)?, &context)?;
        vizing::write_graph(&graph, Format::EdgeList, File::create(&text)?, &context)?;
        let this_program = std::env::current_exe()?;
        let measure = |name: &String| match name.as_str() {
            "Boost" => median(Command::new(&boost).arg(&text)),
            _ => median(Command::new(&this_program).args(["run", name]).arg(&csr)),
        };
        let outcomes = names
            .iter()
            .map(measure)
            .collect::<Result<Vec<Outcome>>>()?;
        let cells: Vec<String> = outcomes.iter().map(cell).collect();
        println!(
            "| {graph_name} | {:.1} M | {} | {} |",
            graph.info().edges as f64 / 1e6,
            graph.info().max_degree,
            cells.join(" | ")
        );
        rows.push((graph_name, outcomes));
    }
    let picture = Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmarks.svg");
    fs::write(&picture, chart::draw(&names, &rows))?;
    eprintln!("the chart is in {}", picture.display());
    Ok(())
}

fn cell(outcome: &Outcome) -> String {
    match outcome {
        Ok(Figures {
            seconds,
            colors,
            peak_kib,
        }) => {
            let decimals = (1 - seconds.log10().floor() as i32).max(0) as usize;
            format!("{seconds:.decimals$} s, {colors}, {} MiB", peak_kib / 1024)
        }
        Err(reason) => reason.clone(),
    }
}

fn median(command: &mut Command) -> Result<Outcome> {
    let mut runs = Vec::new();
    while runs.len() < 3
        && runs
            .first()
            .is_none_or(|first: &Figures| first.seconds < SHORT_SECONDS)
    {
        match run_once(command)? {
            Ok(figures) => runs.push(figures),
            failure => return Ok(failure),
        }
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(Ok(runs.swap_remove(runs.len() / 2)))
}

fn run_once(command: &mut Command) -> Result<Outcome> {
    let (mut child, start) = (
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?,
        Instant::now(),
    );
    while child.try_wait()?.is_none() {
        if start.elapsed() > TIME_LIMIT {
            child.kill()?;
            child.wait()?;
            return Ok(Err(format!("over {} s", TIME_LIMIT.as_secs())));
        }
        thread::sleep(Duration::from_millis(20));
    }
    let output = child.wait_with_output()?;
    Ok(
        match String::from_utf8(output.stdout)?
            .split_whitespace()
            .collect::<Vec<&str>>()[..]
        {
            [seconds, colors, peak] => Ok(Figures {
                seconds: seconds.parse()?,
                colors: colors.parse()?,
                peak_kib: peak.parse()?,
            }),
            _ => Err(String::from_utf8(output.stderr)?
                .trim()
                .trim_start_matches("Error: ")
                .trim_matches('"')
                .to_owned()),
        },
    )
}
