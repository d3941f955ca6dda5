//! What every stage may use: threads, and somebody to tell about progress.

use std::{fmt, num::NonZero, sync::Arc, thread};

/// More threads than this only wait for each other and for memory.
const MOST_THREADS: usize = 64;
const MOST_DEFAULT_THREADS: usize = 8;

/// The threads a call may use and where it reports progress. Neither changes any result.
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
}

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
}

impl Default for Context {
    /// One thread per core, up to eight, and no progress reports.
    fn default() -> Self {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        Self {
            threads: cores.min(MOST_DEFAULT_THREADS),
            progress: None,
        }
    }
}

impl Context {
    /// Uses at most this many threads, and at least one.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads.clamp(1, MOST_THREADS);
        self
    }

    /// Calls `callback` now and then during long stages, from any thread.
    #[must_use]
    pub fn with_progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(callback));
        self
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// The threads worth starting for `items` pieces of work of a few nanoseconds each.
    pub(crate) fn threads_for(&self, items: usize) -> usize {
        self.threads.min(1 + (items >> 16))
    }

    pub(crate) fn report(&self, stage: Stage, done: u64, total: Option<u64>) {
        if let Some(callback) = &self.progress {
            callback(Progress { stage, done, total });
        }
    }

    pub(crate) fn advance(&self, stage: Stage, done: usize, total: usize) {
        self.report(stage, done as u64, Some(total as u64));
    }

    /// Like [`Self::advance`], but cheap enough to call for every item.
    #[inline]
    pub(crate) fn tick(&self, stage: Stage, done: usize, total: usize) {
        if done.is_multiple_of(1 << 14) {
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
