//! What all benchmarks share: a stopwatch, the outcome of a run, and tables in Markdown.

use std::time::{Duration, Instant};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A contender is stopped after this long.
pub const TIME_LIMIT: Duration = Duration::from_secs(20);

pub struct Figures {
    pub seconds: f64,
    pub colors: u32,
    pub peak_kib: u64,
}

/// The figures of a run, or why there are none.
pub type Outcome = std::result::Result<Figures, String>;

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
