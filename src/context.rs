//! What every stage may use: threads, callbacks for progress, and a way to be cancelled.

use std::{
    fmt,
    num::NonZero,
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

use crate::{
    deadline::Deadline,
    error::{Error, Result},
    step::Step,
};

/// More threads than this only wait for each other and for memory.
const MAX_THREADS: usize = 64;
const MAX_DEFAULT_THREADS: usize = 8;
/// The steps of a tight loop between two looks at the context.
const TICK: usize = 1 << 14;

/// The threads a call may use, where it reports progress, and what cancels it. None of them
/// changes the result of a call that succeeds.
///
/// ```
/// let context = vizing::Context::default()
///     .with_threads(2)
///     .with_progress(|progress| eprintln!("{:?}: {}", progress.stage, progress.done));
/// # let _ = context;
/// ```
#[derive(Clone)]
pub struct Context {
    threads: usize,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    on_step: Option<Arc<StepCallback>>,
    is_cancelled: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    /// Set within a coloring that has a time limit.
    pub(crate) deadline: Option<Arc<Deadline>>,
}

type StepCallback = dyn Fn(&Step) + Send + Sync;

/// How far one stage has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The stage, which also fixes the unit.
    pub stage: Stage,
    /// Units done so far.
    pub done: u64,
    /// Units in all; unknown for a pipe.
    pub total: Option<u64>,
    /// In a [timed search](Stage::TimedSearch), the fewest colors found so far.
    pub best_colors: Option<u32>,
    /// In a timed search, the most colors that are proven to be needed.
    pub lower_bound: Option<u32>,
}

/// A part of the work that can take long.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Reading input, in bytes.
    Read,
    /// Sorting edges into a graph, in edges.
    Build,
    /// Coloring, in edges.
    Color,
    /// Fitting in the edges that the first pass left over, in edges.
    Repair,
    /// Searching for a coloring with fewer colors, in steps; it ends early on success.
    Search,
    /// Evening out the color classes, in edges.
    Balance,
    /// Auditing, in edges.
    Audit,
    /// Writing output, in edges.
    Write,
    /// Searching until a proof or the [time limit](crate::ColorOptions::time_limit), in
    /// milliseconds.
    TimedSearch,
}

impl Default for Context {
    /// One thread per core, up to eight, and no progress reports.
    fn default() -> Self {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        Self {
            threads: cores.min(MAX_DEFAULT_THREADS),
            progress: None,
            on_step: None,
            is_cancelled: None,
            deadline: None,
        }
    }
}

impl Context {
    /// Uses at most this many threads, and at least one.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads.clamp(1, MAX_THREADS);
        self
    }

    /// Calls `callback` now and then during long stages, from any thread.
    #[must_use]
    pub fn with_progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(callback));
        self
    }

    /// Calls `callback` as each [`Step`] of a coloring ends.
    #[must_use]
    pub fn with_step_callback(mut self, callback: impl Fn(&Step) + Send + Sync + 'static) -> Self {
        self.on_step = Some(Arc::new(callback));
        self
    }

    /// Makes calls stop with [`Error::Cancelled`] within a fraction of a second once `flag` is set.
    /// A call that waits for a reader or a writer notices when that returns.
    ///
    /// ```
    /// use std::sync::{Arc, atomic::{AtomicBool, Ordering}};
    /// use vizing::{Context, Error, Family, generate};
    ///
    /// let flag = Arc::new(AtomicBool::new(false));
    /// let context = Context::default().with_cancel_flag(Arc::clone(&flag));
    /// // Another thread or a signal handler would do this.
    /// flag.store(true, Ordering::Relaxed);
    /// let outcome = generate(Family::Complete { vertices: 1000 }, 0, &context);
    /// assert!(matches!(outcome, Err(Error::Cancelled)));
    /// ```
    #[must_use]
    pub fn with_cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        self.with_cancel_check(move || flag.load(Ordering::Relaxed))
    }

    /// The same once `is_cancelled` returns true, which it must go on doing. It is called often,
    /// and from any thread.
    ///
    /// ```
    /// use std::time::{Duration, Instant};
    ///
    /// let deadline = Instant::now() + Duration::from_secs(60);
    /// let context = vizing::Context::default().with_cancel_check(move || Instant::now() > deadline);
    /// assert!(!context.is_cancelled());
    /// ```
    #[must_use]
    pub fn with_cancel_check(
        mut self,
        is_cancelled: impl Fn() -> bool + Send + Sync + 'static,
    ) -> Self {
        self.is_cancelled = Some(Arc::new(is_cancelled));
        self
    }

    /// Whether the work is cancelled, for long loops of your own between two calls.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.check().is_err()
    }

    /// Fails if the caller has cancelled the work.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        match &self.is_cancelled {
            Some(is_cancelled) if is_cancelled() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// Like [`Self::check`], for a loop whose steps take nanoseconds.
    #[inline]
    pub(crate) fn check_at(&self, step: usize) -> Result<()> {
        if step.is_multiple_of(TICK) {
            self.check()
        } else {
            Ok(())
        }
    }

    /// `range` in short pieces, with a [check](Self::check) before each, for the tightest loops.
    pub(crate) fn steps(&self, range: Range<usize>) -> impl Iterator<Item = Result<Range<usize>>> {
        let end = range.end;
        range.step_by(TICK).map(move |start| {
            self.check()?;
            Ok(start..end.min(start + TICK))
        })
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// The threads worth starting for `items` pieces of work of a few nanoseconds each.
    pub(crate) fn threads_for(&self, items: usize) -> usize {
        self.threads.min(1 + (items >> 16))
    }

    pub(crate) fn report(&self, stage: Stage, done: u64, total: Option<u64>) {
        let Some(callback) = &self.progress else {
            return;
        };
        let timed = self
            .deadline
            .as_ref()
            .and_then(|deadline| deadline.progress());
        callback(timed.unwrap_or(Progress {
            stage,
            done,
            total,
            best_colors: None,
            lower_bound: None,
        }));
    }

    pub(crate) fn report_step(&self, step: &Step) {
        if let Some(callback) = &self.on_step {
            callback(step);
        }
    }

    pub(crate) fn advance(&self, stage: Stage, done: usize, total: usize) {
        self.report(stage, done as u64, Some(total as u64));
    }

    /// Like [`Self::advance`], but cheap enough to call for every item.
    #[inline]
    pub(crate) fn tick(&self, stage: Stage, done: usize, total: usize) {
        if done.is_multiple_of(TICK) {
            self.advance(stage, done, total);
        }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
