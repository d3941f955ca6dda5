//! All that goes to stderr: progress bars, notes, summaries and errors.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    num::NonZero,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use vizing::{Context, Error, Graph, Interpretation, Progress, Stage, Step};

use super::{flags::with_flags, formats::misleading_name, output::Output, report::summarize};

/// Show no bar for a run shorter than this.
const QUIET_START: Duration = Duration::from_millis(250);

pub struct Terminal {
    pub context: Context,
    quiet: bool,
    bars: Arc<Mutex<Bars>>,
}

#[derive(Default)]
struct Bars {
    current: Option<(Stage, ProgressBar)>,
    /// Set while data goes to the terminal, which a bar would garble.
    suspended: bool,
}

impl Terminal {
    pub fn new(quiet: bool, threads: Option<NonZero<usize>>) -> Self {
        let mut context = Context::default();
        let bars = Arc::<Mutex<Bars>>::default();
        if let Some(threads) = threads {
            context = context.with_threads(threads.get());
        }
        if !quiet && io::stderr().is_terminal() {
            let bars = Arc::clone(&bars);
            let start = Instant::now();
            context = context.with_progress(move |progress| {
                if start.elapsed() > QUIET_START {
                    lock(&bars).show(progress);
                }
            });
        }
        Self {
            context,
            quiet,
            bars,
        }
    }

    /// Call this before writing data to `output`.
    pub fn make_way_for(&self, output: &Output) {
        self.clear();
        lock(&self.bars).suspended = output.is_terminal();
    }

    pub fn clear(&self) {
        lock(&self.bars).clear();
    }

    pub fn is_quiet(&self) -> bool {
        self.quiet
    }

    pub fn notes(&self, notes: &[String]) {
        for note in notes {
            self.say(format_args!("note: {}", with_flags(note)));
        }
    }

    pub fn warn_of_name(&self, output: Option<&Path>, is_parquet: bool) {
        if let Some(warning) = misleading_name(output, is_parquet) {
            self.say(format_args!("warning: {}", with_flags(&warning)));
        }
    }

    /// Prints the reader's notes and warnings.
    pub fn reader_notes(&self, read: &Interpretation) {
        for note in &read.notes {
            let is_a_doubt = read.doubts.iter().any(|doubt| doubt.to_string() == *note);
            let kind = if is_a_doubt { "warning" } else { "note" };
            self.say(format_args!("{kind}: {}", with_flags(note)));
        }
    }

    /// The first lines of a summary: how a table was read, and the graph's figures.
    pub fn describe(&self, graph: &Graph) {
        if let Some(layout) = graph.interpretation().summary() {
            self.say(format_args!("read as {layout}"));
        }
        self.say(summarize(graph.info()));
    }

    /// For `--verbose`, which `--quiet` does not silence.
    pub fn step_printer(&self) -> impl Fn(&Step) + use<> {
        let bars = Arc::clone(&self.bars);
        move |step| print(&bars, step)
    }

    pub fn say(&self, line: impl Display) {
        if !self.quiet {
            print(&self.bars, line);
        }
    }

    pub fn fail(&self, error: &Error) {
        print(
            &self.bars,
            format_args!("error: {}", with_flags(&error.to_string())),
        );
    }
}

fn print(bars: &Mutex<Bars>, line: impl Display) {
    lock(bars).clear();
    // With stderr closed the error cannot be reported.
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

impl Bars {
    fn show(&mut self, progress: Progress) {
        let is_current = |(stage, bar): &(Stage, ProgressBar)| {
            *stage == progress.stage && bar.length() == progress.total
        };
        if !self.suspended && !self.current.as_ref().is_some_and(is_current) {
            self.clear();
            self.current = Some((progress.stage, new_bar(progress)));
        }
        if let Some((_, bar)) = &self.current {
            bar.set_position(progress.done);
            if let (Some(best), Some(bound)) = (progress.best_colors, progress.lower_bound) {
                bar.set_message(format!("best {best} colors, lower bound {bound}"));
            }
        }
    }

    fn clear(&mut self) {
        if let Some((_, bar)) = self.current.take() {
            bar.finish_and_clear();
        }
    }
}

fn new_bar(progress: Progress) -> ProgressBar {
    let (name, rate) = match progress.stage {
        Stage::Read => ("reading", "{binary_bytes_per_sec}"),
        Stage::Build => ("building", "{millions} edges/s"),
        Stage::Repair => ("repairing", "{millions} edges/s"),
        Stage::Search => ("searching", "{millions} steps/s"),
        Stage::TimedSearch => ("searching", "{msg}"),
        Stage::Balance => ("balancing", "{millions} edges/s"),
        Stage::Audit => ("auditing", "{millions} edges/s"),
        Stage::Write => ("writing", "{millions} edges/s"),
        _ => ("coloring", "{millions} edges/s"),
    };
    let (bar, template) = match progress.total {
        Some(total) => (
            ProgressBar::new(total),
            format!("{name:9} {{wide_bar}} {{percent:>3}}%  {rate}  ETA {{eta}}"),
        ),
        None => (
            ProgressBar::no_length(),
            format!("{name:9} {{spinner}} {{binary_bytes}}  {rate}"),
        ),
    };
    let millions = |state: &ProgressState, out: &mut dyn std::fmt::Write| {
        let _ = write!(out, "{:.1}M", state.per_sec() / 1e6);
    };
    let style = ProgressStyle::with_template(&template)
        .expect("the templates are well-formed")
        .with_key("millions", millions);
    let bar = bar.with_style(style).with_position(progress.done);
    // What was done before the bar appeared must not count towards the rate.
    bar.tick();
    bar.reset_eta();
    bar
}

fn lock(bars: &Mutex<Bars>) -> MutexGuard<'_, Bars> {
    bars.lock().unwrap_or_else(PoisonError::into_inner)
}
