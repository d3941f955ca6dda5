//! Our algorithms beside the peers.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use vizing::{Context, Input, ReadOptions};

use crate::{
    chart,
    contenders::{BOOST, OURS, RUSTWORKX, TEXTBOOK},
    graphs::GRAPHS,
    measure::{Failure, Figures, Outcome, Result, Row, TIME_LIMIT},
    tables,
};

/// A process shorter than this is run three times, and the median is shown.
const SHORT_SECONDS: f64 = 1.0;
/// The libraries need minutes for the denser graphs, so they are stopped sooner.
const LIBRARY_TIME_LIMIT: Duration = Duration::from_secs(5);
/// How often a process is looked at, which is the precision of its time.
const POLL: Duration = Duration::from_millis(1);

/// Runs the contenders on the graphs whose names contain `filter`.
pub fn compare(filter: &str) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let text = folder.path().join("graph.txt");
    let boost = folder.path().join("boost");

    let mut contenders = OURS.to_vec();
    contenders.extend([TEXTBOOK, RUSTWORKX]);
    if compile_boost(&boost) {
        contenders.push(BOOST);
    } else {
        eprintln!("leaving out Boost: it needs a C++ compiler and the Boost Graph headers");
    }

    let mut rows = Vec::new();
    for (name, recipe) in GRAPHS {
        if !name.contains(filter) {
            continue;
        }
        eprintln!("measuring {name}");
        recipe.write(&text)?;
        let options = ReadOptions::default();
        let graph = vizing::read_graph(Input::path(&text), &options, &Context::default())?;
        let mut row = Row {
            graph: name,
            edges: graph.info().edges,
            max_degree: graph.info().max_degree,
            outcomes: Vec::new(),
        };
        drop(graph);
        for &contender in &contenders {
            row.outcomes.push(measure(contender, &text, &boost)?);
        }
        rows.push(row);
    }
    if rows.is_empty() {
        return Err(format!("no graph's name contains `{filter}`").into());
    }
    tables::print_whole_process(&contenders, &rows);
    tables::print_coloring_alone(&contenders, &rows);
    let picture = Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmarks.svg");
    fs::write(&picture, chart::draw(&contenders, &rows))?;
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

fn measure(contender: &str, graph: &Path, boost: &Path) -> Result<Outcome> {
    let mut command;
    if contender == BOOST {
        command = Command::new(boost);
    } else {
        command = Command::new(std::env::current_exe()?);
        command.args(["run", contender]);
    }
    command.arg(graph);
    let limit = match contender {
        BOOST | RUSTWORKX => LIBRARY_TIME_LIMIT,
        _ => TIME_LIMIT,
    };
    median(&mut command, limit)
}

fn median(command: &mut Command, limit: Duration) -> Result<Outcome> {
    let mut runs = Vec::new();
    while runs.len() < 3 {
        match run_once(command, limit)? {
            Ok(figures) => runs.push(figures),
            failure => return Ok(failure),
        }
        if runs[0].whole_seconds >= SHORT_SECONDS {
            break;
        }
    }
    let middle = |figure: fn(&Figures) -> f64| {
        let mut values: Vec<f64> = runs.iter().map(figure).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    Ok(Ok(Figures {
        seconds: middle(|run| run.seconds),
        whole_seconds: middle(|run| run.whole_seconds),
        ..runs[0]
    }))
}

fn run_once(command: &mut Command, limit: Duration) -> Result<Outcome> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let mut child = command.spawn()?;
    while child.try_wait()?.is_none() {
        if start.elapsed() > limit {
            child.kill()?;
            child.wait()?;
            return Ok(Err(Failure {
                reason: format!("over {} s", limit.as_secs()),
                stopped_after: Some(limit),
            }));
        }
        thread::sleep(POLL);
    }
    let whole_seconds = start.elapsed().as_secs_f64();
    let output = child.wait_with_output()?;
    let stdout = String::from_utf8(output.stdout)?;
    let words: Vec<&str> = stdout.split_whitespace().collect();
    let [seconds, colors, peak_kib] = words[..] else {
        let stderr = String::from_utf8(output.stderr)?;
        let reason = stderr.trim().trim_start_matches("Error: ");
        return Ok(Err(Failure {
            reason: reason.trim_matches('"').to_owned(),
            stopped_after: None,
        }));
    };
    Ok(Ok(Figures {
        seconds: seconds.parse()?,
        whole_seconds,
        colors: colors.parse()?,
        peak_kib: peak_kib.parse()?,
    }))
}
