//! A few ways to use threads, none of which lets their number or timing change a result.

use std::{
    ops::Range,
    sync::{
        Condvar, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    thread,
};

use crate::error::Result;

/// Applies `work` to every item and returns the results in the items' order.
pub fn map<T: Send, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T, IntoIter: Send>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if threads == 1 {
        return items.into_iter().map(work).collect();
    }
    let items = Mutex::new(items.into_iter().enumerate());
    let next = || lock(&items).next();
    let results = Mutex::new(Vec::new());
    on_threads(threads, || {
        while let Some((index, item)) = next() {
            let result = work(item);
            lock(&results).push((index, result));
        }
    });
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Like [`map`], for work that can fail. After a failure no more items are begun, and the result
/// is the earliest item's error.
pub fn try_map<T: Send, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T, IntoIter: Send>,
    work: impl Fn(T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let has_failed = AtomicBool::new(false);
    let items = items.into_iter();
    let until_failure = items.take_while(|_| !has_failed.load(Ordering::Relaxed));
    let results = map(threads, until_failure, |item| {
        let result = work(item);
        if result.is_err() {
            has_failed.store(true, Ordering::Relaxed);
        }
        result
    });
    results.into_iter().collect()
}

/// Streams jobs through three steps. `fill` and `drain` see one job at a time, in order, while
/// `work` runs on many, so reading or writing overlaps computing. Each thread reuses one job.
///
/// It ends when `fill` returns false, or with the earliest job's error.
pub fn pipeline<Job: Default>(
    threads: usize,
    fill: impl FnMut(&mut Job) -> Result<bool> + Send,
    work: impl Fn(&mut Job) + Sync,
    drain: impl FnMut(&mut Job) -> Result<()> + Send,
) -> Result<()> {
    let source = Mutex::new(Source {
        fill,
        next_ticket: 0,
        has_ended: false,
    });
    let drain = Mutex::new(drain);
    let outcome = Mutex::new(Ok(()));
    let turns = Turns::default();
    on_threads(threads, || {
        let _stop_others_on_panic = StopOnPanic(&turns);
        let mut job = Job::default();
        loop {
            let Some((ticket, filled)) = lock(&source).take(&mut job) else {
                return;
            };
            if filled.is_ok() {
                work(&mut job);
            }
            // Even an error waits for its turn, since an earlier job may have one too.
            if !turns.wait_for(ticket) {
                return;
            }
            let drained = match filled {
                Ok(()) => lock(&drain)(&mut job),
                Err(error) => Err(error),
            };
            if drained.is_err() {
                *lock(&outcome) = drained;
                turns.pass_to(Turns::STOPPED);
                return;
            }
            turns.pass_to(ticket + 1);
        }
    });
    outcome.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// The first step of a pipeline. Each job gets a *ticket*: its place in the order.
struct Source<Fill> {
    fill: Fill,
    next_ticket: u64,
    has_ended: bool,
}

impl<Fill> Source<Fill> {
    /// Fills `job`, and returns its ticket and any error. `None` after the last job.
    fn take<Job>(&mut self, job: &mut Job) -> Option<(u64, Result<()>)>
    where
        Fill: FnMut(&mut Job) -> Result<bool>,
    {
        if self.has_ended {
            return None;
        }
        let ticket = self.next_ticket;
        self.next_ticket += 1;
        let filled = (self.fill)(job);
        self.has_ended = !matches!(filled, Ok(true));
        match filled {
            Ok(true) => Some((ticket, Ok(()))),
            Ok(false) => None,
            Err(error) => Some((ticket, Err(error))),
        }
    }
}

/// `0..len` in consecutive ranges of `size`.
pub fn chunks(len: usize, size: usize) -> impl Iterator<Item = Range<usize>> {
    let size = size.max(1);
    let starts = (0..len).step_by(size);
    starts.map(move |start| start..len.min(start + size))
}

/// Cuts consecutive pieces of the given lengths off the front of `slice`.
pub fn split<T>(mut slice: &mut [T], lengths: impl IntoIterator<Item = usize>) -> Vec<&mut [T]> {
    let mut pieces = Vec::new();
    for len in lengths {
        let (piece, rest) = slice.split_at_mut(len);
        pieces.push(piece);
        slice = rest;
    }
    pieces
}

fn on_threads(threads: usize, body: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system has no thread to give, the others do its work.
            let _ = thread::Builder::new().spawn_scoped(scope, &body);
        }
        body();
    });
}

pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whose turn it is to be drained, by ticket.
#[derive(Default)]
struct Turns {
    current: Mutex<u64>,
    changed: Condvar,
}

impl Turns {
    const STOPPED: u64 = u64::MAX;
    const YIELDS_BEFORE_SLEEP: usize = 400;

    /// False if the pipeline stopped before this ticket's turn.
    fn wait_for(&self, ticket: u64) -> bool {
        // The turn mostly comes sooner than a sleeping thread could be woken.
        for _ in 0..Self::YIELDS_BEFORE_SLEEP {
            if *lock(&self.current) >= ticket {
                break;
            }
            thread::yield_now();
        }
        let current = self
            .changed
            .wait_while(lock(&self.current), |current| *current < ticket);
        current.is_ok_and(|current| *current == ticket)
    }

    fn pass_to(&self, ticket: u64) {
        let mut current = lock(&self.current);
        *current = ticket.max(*current);
        self.changed.notify_all();
    }
}

struct StopOnPanic<'a>(&'a Turns);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.pass_to(Turns::STOPPED);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn a_pipeline_keeps_order_and_gives_the_earliest_error() {
        for threads in [1, 2, 7] {
            let mut next = 0;
            let mut seen = Vec::new();
            let outcome = pipeline(
                threads,
                |job: &mut u32| {
                    *job = next;
                    next += 1;
                    if next > 501 {
                        Err(Error::input("late"))
                    } else {
                        Ok(true)
                    }
                },
                |job| *job *= 2,
                |job| {
                    seen.push(*job);
                    if *job == 1000 {
                        Err(Error::input("early"))
                    } else {
                        Ok(())
                    }
                },
            );
            assert_eq!(outcome.unwrap_err().to_string(), "early");
            assert_eq!(seen, (0..=500).map(|n| n * 2).collect::<Vec<_>>());
        }
    }
}
