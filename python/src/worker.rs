//! Runs a call without the GIL, in a way that Ctrl-C can stop.
//!
//! Python handles signals on its main thread alone. So large work goes to a thread of its own,
//! while the caller wakes now and then to look for signals and to draw the progress bar. Small work
//! takes less time than starting a thread, so it stays, and looks for signals itself.

use std::{
    sync::{
        Arc, LazyLock, Mutex, OnceLock, PoisonError,
        atomic::{AtomicBool, AtomicU32, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

use pyo3::{exceptions::PyRuntimeError, prelude::*};
use vizing::{Context, Error, Progress};

use crate::errors::raise;

const WAKE_EVERY: Duration = Duration::from_millis(50);
/// A cancelled call that waits for a silent pipe is left behind after this long.
const GRACE: Duration = Duration::from_millis(500);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;
/// Up to this size the library would use one thread anyway.
const FEW_EDGES: usize = 1 << 14;
/// The library asks whether to stop so often that reading the clock each time would show.
const CALLS_BETWEEN_CLOCKS: u32 = 32;

const STEPS_BETWEEN_CHECKS: usize = 1 << 12;

/// Counting the cores reads several files.
static DEFAULT_CONTEXT: LazyLock<Context> = LazyLock::new(Context::default);

/// What Python's `_progress.Run` holds.
#[derive(FromPyObject, Default)]
pub struct Run {
    threads: Option<usize>,
    /// Takes the stage, the units done and the units in all.
    show: Option<Py<PyAny>>,
}

impl Run {
    /// For work on so many `edges` in memory, which never waits for a file.
    pub fn call_on<T: Send + 'static>(
        &self,
        py: Python<'_>,
        edges: usize,
        work: impl FnOnce(&Context) -> vizing::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        if edges > FEW_EDGES || self.show.is_some() {
            return self.call(py, work);
        }
        let watch = Arc::new(SignalWatch {
            calls: AtomicU32::new(0),
            latest_look: Mutex::new(Instant::now()),
            interruption: OnceLock::new(),
        });
        let watcher = Arc::clone(&watch);
        let context = DEFAULT_CONTEXT
            .clone()
            .with_threads(1)
            .with_cancel_check(move || watcher.is_interrupted());
        let outcome = py.detach(|| work(&context));
        match watch.interruption.get() {
            Some(interruption) => Err(interruption.clone_ref(py)),
            None => outcome.map_err(|error| raise(py, error)),
        }
    }

    pub fn call<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Context) -> vizing::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let cancel_flag = Arc::new(AtomicBool::new(false));
        let latest = Arc::new(Mutex::new(None));
        let context = self.context(&cancel_flag, &latest);
        let (sender, receiver) = mpsc::channel();
        thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || {
                // Nobody listens after a cancellation.
                let _ = sender.send(work(&context));
            })?;

        let receiver = Mutex::new(receiver);
        loop {
            let outcome = wait(py, &receiver, WAKE_EVERY);
            if let Err(interruption) = py.check_signals().and_then(|()| self.show(py, &latest)) {
                cancel_flag.store(true, Ordering::Relaxed);
                let _ = wait(py, &receiver, GRACE);
                return Err(interruption);
            }
            match outcome {
                Ok(result) => return result.map_err(|error| raise(py, error)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err(
                        "pyvizing failed inside; please report this",
                    ));
                }
            }
        }
    }

    fn context(
        &self,
        cancel_flag: &Arc<AtomicBool>,
        latest: &Arc<Mutex<Option<Progress>>>,
    ) -> Context {
        let mut context = DEFAULT_CONTEXT
            .clone()
            .with_cancel_flag(Arc::clone(cancel_flag));
        if let Some(threads) = self.threads {
            context = context.with_threads(threads);
        }
        if self.show.is_some() {
            let latest = Arc::clone(latest);
            context = context.with_progress(move |progress| {
                *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
            });
        }
        context
    }

    fn show(&self, py: Python<'_>, latest: &Mutex<Option<Progress>>) -> PyResult<()> {
        let progress = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let (Some(show), Some(progress)) = (&self.show, progress) {
            let stage = match (progress.best_colors, progress.lower_bound) {
                (Some(best), Some(bound)) => format!("best {best} colors, lower bound {bound} "),
                _ => format!("{:?}", progress.stage).to_lowercase(),
            };
            show.call1(py, (stage, progress.done, progress.total))?;
        }
        Ok(())
    }
}

/// Fails now and then if the work is cancelled, for a loop whose steps take nanoseconds.
pub fn check_at(step: usize, context: &Context) -> vizing::Result<()> {
    if step.is_multiple_of(STEPS_BETWEEN_CHECKS) && context.is_cancelled() {
        return Err(Error::Cancelled);
    }
    Ok(())
}

struct SignalWatch {
    calls: AtomicU32,
    latest_look: Mutex<Instant>,
    /// What a signal's handler raised.
    interruption: OnceLock<PyErr>,
}

impl SignalWatch {
    fn is_interrupted(&self) -> bool {
        // One thread counts, so this need not be one atomic step, which is slower.
        let calls = self.calls.load(Ordering::Relaxed).wrapping_add(1);
        self.calls.store(calls, Ordering::Relaxed);
        if calls.is_multiple_of(CALLS_BETWEEN_CLOCKS) {
            self.look_if_due();
        }
        self.interruption.get().is_some()
    }

    fn look_if_due(&self) {
        let mut latest_look = self
            .latest_look
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if latest_look.elapsed() > WAKE_EVERY {
            if let Some(Err(interruption)) = Python::try_attach(|py| py.check_signals()) {
                self.interruption.get_or_init(|| interruption);
            }
            *latest_look = Instant::now();
        }
    }
}

/// The mutex only lets the receiver be lent to the code that runs without the GIL.
fn wait<T: Send>(
    py: Python<'_>,
    receiver: &Mutex<Receiver<T>>,
    time: Duration,
) -> Result<T, RecvTimeoutError> {
    py.detach(|| {
        receiver
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .recv_timeout(time)
    })
}
