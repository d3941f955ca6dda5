//! Our algorithms beside the peers.

use std::{
    fs::{self, File},
    path::Path,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use vizing::{Context, Family, Format};

use crate::{
    chart,
    contenders::OURS,
    measure::{Figures, Outcome, Result, TIME_LIMIT, print_row, print_table_head},
};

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

pub fn compare() -> Result<()> {
    let context = Context::default();
    let folder = tempfile::tempdir()?;
    let csr = folder.path().join("graph.csr");
    let text = folder.path().join("graph.txt");
    let boost = folder.path().join("boost");
    let this_program = std::env::current_exe()?;

    let mut names: Vec<String> = OURS.iter().map(ToString::to_string).collect();
    names.extend(["textbook", "rustworkx"].map(String::from));
    if compile_boost(&boost) {
        names.push("Boost".to_owned());
    } else {
        eprintln!("leaving out Boost: it needs a C++ compiler and the Boost Graph headers");
    }
    let mut columns = vec!["Graph", "Edges", "Δ"];
    columns.extend(names.iter().map(String::as_str));
    print_table_head(&columns);

    let mut rows = Vec::new();
    for (graph_name, family) in GRAPHS {
        let graph = vizing::generate(family, 1, &context)?;
        vizing::write_graph(&graph, Format::Csr, File::create(&csr)?, &context)?;
        vizing::write_graph(&graph, Format::EdgeList, File::create(&text)?, &context)?;
        let mut outcomes = Vec::new();
        for name in &names {
            outcomes.push(match name.as_str() {
                "Boost" => median(Command::new(&boost).arg(&text))?,
                _ => median(Command::new(&this_program).args(["run", name]).arg(&csr))?,
            });
        }
        let mut cells = vec![
            graph_name.to_owned(),
            format!("{:.1} M", graph.info().edges as f64 / 1e6),
            graph.info().max_degree.to_string(),
        ];
        cells.extend(outcomes.iter().map(cell));
        print_row(&cells);
        rows.push((graph_name, outcomes));
    }
    let picture = Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmarks.svg");
    fs::write(&picture, chart::draw(&names, &rows))?;
    eprintln!("the chart is in {}", picture.display());
    Ok(())
}

/// Returns whether it worked.
fn compile_boost(program: &Path) -> bool {
    let mut compiler = Command::new("c++");
    compiler.args(["-O3", "-DNDEBUG", "boost.cpp", "-o"]);
    let output = compiler.arg(program).output();
    output.is_ok_and(|output| output.status.success())
}

fn cell(outcome: &Outcome) -> String {
    let figures = match outcome {
        Ok(figures) => figures,
        Err(reason) => return reason.clone(),
    };
    let seconds = figures.seconds;
    // Two significant digits.
    let decimals = (1 - seconds.log10().floor() as i32).max(0) as usize;
    let peak_mib = figures.peak_kib / 1024;
    format!("{seconds:.decimals$} s, {}, {peak_mib} MiB", figures.colors)
}

fn median(command: &mut Command) -> Result<Outcome> {
    let mut runs = Vec::new();
    while runs.len() < 3 {
        match run_once(command)? {
            Ok(figures) => runs.push(figures),
            failure => return Ok(failure),
        }
        if runs[0].seconds >= SHORT_SECONDS {
            break;
        }
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(Ok(runs.swap_remove(runs.len() / 2)))
}

fn run_once(command: &mut Command) -> Result<Outcome> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn()?;
    let start = Instant::now();
    while child.try_wait()?.is_none() {
        if start.elapsed() > TIME_LIMIT {
            child.kill()?;
            child.wait()?;
            return Ok(Err(format!("over {} s", TIME_LIMIT.as_secs())));
        }
        thread::sleep(Duration::from_millis(20));
    }
    let output = child.wait_with_output()?;
    let stdout = String::from_utf8(output.stdout)?;
    let words: Vec<&str> = stdout.split_whitespace().collect();
    let [seconds, colors, peak_kib] = words[..] else {
        let stderr = String::from_utf8(output.stderr)?;
        let reason = stderr.trim().trim_start_matches("Error: ");
        return Ok(Err(reason.trim_matches('"').to_owned()));
    };
    Ok(Ok(Figures {
        seconds: seconds.parse()?,
        colors: colors.parse()?,
        peak_kib: peak_kib.parse()?,
    }))
}
