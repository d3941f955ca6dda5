//! Runs a long call on a thread of its own, without the GIL.
//!
//! Python handles signals on its main thread alone. So the calling thread only waits, and wakes
//! now and then to let Ctrl-C raise its exception, and to draw the progress bar.

use std::{
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use pyo3::{exceptions::PyRuntimeError, prelude::*};
use vizing::{Context, Progress};

use crate::errors::raise;

const WAKE_EVERY: Duration = Duration::from_millis(50);
/// A cancelled call that waits for a silent pipe is left behind after this long.
const GRACE: Duration = Duration::from_millis(500);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// What Python's `_progress.Run` holds.
#[derive(FromPyObject, Default)]
pub struct Run {
    threads: Option<usize>,
    /// Takes the stage, the units done and the units in all.
    show: Option<Py<PyAny>>,
}

impl Run {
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
        let mut context = Context::default().with_cancel_flag(Arc::clone(cancel_flag));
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
            let stage = format!("{:?}", progress.stage).to_lowercase();
            show.call1(py, (stage, progress.done, progress.total))?;
        }
        Ok(())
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
