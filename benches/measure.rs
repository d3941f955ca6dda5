//! What all benchmarks share: a stopwatch, the outcome of a run, and tables in Markdown.

use std::time::{Duration, Instant};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A contender is stopped after this long.
pub const TIME_LIMIT: Duration = Duration::from_secs(20);

#[derive(Clone, Copy)]
pub struct Figures {
    /// Of coloring alone.
    pub seconds: f64,
    pub whole_seconds: f64,
    pub colors: u32,
    pub peak_kib: u64,
}

/// Why a run has no figures.
pub struct Failure {
    pub reason: String,
    /// Its time limit, if that is the reason.
    pub stopped_after: Option<Duration>,
}

pub type Outcome = std::result::Result<Figures, Failure>;

/// The comparison on one graph.
pub struct Row {
    pub graph: &'static str,
    pub edges: u64,
    pub max_degree: u32,
    /// One for each contender.
    pub outcomes: Vec<Outcome>,
}

/// The seconds that `work` takes, and its result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

pub fn print_row(cells: &[impl AsRef<str>]) {
    let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}

pub fn print_table_head(columns: &[&str]) {
    println!();
    print_row(columns);
    print_row(&vec!["---"; columns.len()]);
}
