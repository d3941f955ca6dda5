//! Ends with a message and status 2 when memory runs out where no error can be returned.
//!
//! The library asks for its large arrays in a way that may fail, and reports that itself. Any other
//! allocation, and the start of a thread, can only panic or abort; both are caught here.
#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    ffi::c_int,
    hint::black_box,
    panic,
    sync::{
        Once,
        atomic::{AtomicBool, Ordering},
    },
};

use super::{signals, status};
use crate::support::memory::UNHANDLED_REFUSALS;

/// If an allocation this small fails, even formatting an error would fail.
const SMALL_BYTES: usize = 64 << 10;
/// More than the deepest calls on the main thread take.
const STACK_BYTES: usize = 512 << 10;
/// With less address space than this, memory counts as used up.
const SPARE_BYTES: usize = 2 * STACK_BYTES;
const MESSAGE: &str = "error: out of memory; free some, or raise the limit (see `ulimit -v`)\n";

/// Until the command runs, a program that embeds it is never ended from here.
static IS_WATCHING: AtomicBool = AtomicBool::new(false);

/// The system's allocator, watched for refusals. The program makes it its `#[global_allocator]`.
pub struct Allocator;

// SAFETY: every call goes to `System` as it came, and its result is returned as it is.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        watched(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        watched(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        watched(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn watched(block: *mut u8, size: usize) -> *mut u8 {
    if !block.is_null() {
        return block;
    }
    if size > SMALL_BYTES {
        UNHANDLED_REFUSALS.fetch_add(1, Ordering::Relaxed);
    } else if IS_WATCHING.load(Ordering::Relaxed) {
        give_up();
    }
    block
}

/// From now on, a lack of memory ends the process cleanly.
pub fn watch() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        IS_WATCHING.store(true, Ordering::Relaxed);
        signals::catch(libc::SIGABRT, on_abort);
        let usual_hook = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            give_up_if_out_of_memory();
            usual_hook(panic);
        }));
        if is_address_space_limited() {
            share_one_heap();
            give_up_if_out_of_memory();
            reserve_stack();
        }
    });
}

extern "C" fn on_abort(signal: c_int) {
    give_up_if_out_of_memory();
    signals::clean_up_and_end(signal);
}

fn give_up_if_out_of_memory() {
    // Stacks and the C library's own needs do not pass through the allocator.
    if UNHANDLED_REFUSALS.load(Ordering::Relaxed) > 0 || !has_spare_address_space() {
        give_up();
    }
}

#[cold]
fn give_up() -> ! {
    static IS_TOLD: AtomicBool = AtomicBool::new(false);
    signals::remove_unfinished_files();
    let is_first = !IS_TOLD.swap(true, Ordering::Relaxed);
    // SAFETY: the message is valid for its length, and none of these calls allocates or locks.
    unsafe {
        if is_first {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        } else {
            // Another thread is about to print the message, and then ends the process.
            libc::sleep(1);
        }
        libc::_exit(status::TROUBLE.into())
    }
}

fn has_spare_address_space() -> bool {
    memmap2::MmapMut::map_anon(SPARE_BYTES).is_ok()
}

fn is_address_space_limited() -> bool {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: the call only fills in `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    limit.rlim_cur != libc::RLIM_INFINITY
}

/// glibc would set aside 64 MiB of address space for each thread's own heap.
fn share_one_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only tunes the allocator, before any of our threads start.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// The main stack grows on demand, and a failure to grow it is a crash. So it grows now.
#[inline(never)]
fn reserve_stack() {
    black_box(&mut [0_u8; STACK_BYTES]);
}

#[cfg(test)]
mod tests {
    use std::ptr;

    use super::*;
    use crate::support::memory;

    #[test]
    fn a_refusal_counts_until_it_becomes_an_error() {
        watched(ptr::null_mut(), 2 * SMALL_BYTES);
        // Another thread may be luckier in the meantime.
        watched(ptr::dangling_mut(), 2 * SMALL_BYTES);
        assert_eq!(UNHANDLED_REFUSALS.load(Ordering::Relaxed), 1);
        memory::refused::<u8>(2 * SMALL_BYTES);
        assert_eq!(UNHANDLED_REFUSALS.load(Ordering::Relaxed), 0);
    }
}
