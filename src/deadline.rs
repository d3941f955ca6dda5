//! The time limit of a search, which travels with its [`Context`].

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use crate::context::{Context, Progress, Stage};

pub struct Deadline {
    start: Instant,
    limit: Duration,
    /// The fewest colors found so far, and the lower bound.
    bounds: Mutex<Option<(u32, u32)>>,
}

impl Deadline {
    /// Once there is a coloring to fall back on, this stands for the progress of any stage.
    pub fn progress(&self) -> Option<Progress> {
        let (best, lower_bound) = (*self.bounds.lock().unwrap_or_else(PoisonError::into_inner))?;
        let milliseconds = |time: Duration| time.as_millis().try_into().unwrap_or(u64::MAX);
        Some(Progress {
            stage: Stage::TimedSearch,
            done: milliseconds(self.start.elapsed().min(self.limit)),
            total: Some(milliseconds(self.limit)),
            best_colors: Some(best),
            lower_bound: Some(lower_bound),
        })
    }
}

impl Context {
    /// The same context, which is [late](Self::is_late) once `limit` has passed, or never.
    pub(crate) fn with_time_limit(&self, limit: Option<Duration>) -> Self {
        let mut context = self.clone();
        context.deadline = limit.map(|limit| {
            Arc::new(Deadline {
                start: Instant::now(),
                limit,
                bounds: Mutex::new(None),
            })
        });
        context
    }

    pub(crate) fn has_time_limit(&self) -> bool {
        self.deadline.is_some()
    }

    /// A search that can stop with a result asks this.
    #[inline]
    pub(crate) fn is_late(&self) -> bool {
        let deadline = self.deadline.as_ref();
        deadline.is_some_and(|deadline| deadline.start.elapsed() >= deadline.limit)
    }

    /// For a search that cannot.
    pub(crate) fn cancelled_when_late(&self) -> Self {
        let context = self.clone();
        self.clone()
            .with_cancel_check(move || context.is_cancelled() || context.is_late())
    }

    pub(crate) fn report_bounds(&self, best_colors: u32, lower_bound: u32) {
        if let Some(deadline) = &self.deadline {
            let bounds = Some((best_colors, lower_bound));
            *deadline
                .bounds
                .lock()
                .unwrap_or_else(PoisonError::into_inner) = bounds;
        }
        self.report_time();
    }

    /// Keeps a timed search's progress moving, where no stage reports its own.
    pub(crate) fn report_time(&self) {
        if self.has_time_limit() {
            self.report(Stage::Search, 0, None);
        }
    }
}
