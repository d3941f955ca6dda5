//! Removes unfinished files when the process ends without running its destructors.
//!
//! A signal handler may neither allocate nor lock, so the names wait in a list that only grows.
#![allow(unsafe_code)]

use std::{
    ffi::{CString, c_int},
    io,
    os::unix::ffi::OsStrExt,
    path::Path,
    sync::{Once, OnceLock},
};

/// The signals that end a process by default, can be caught, and are no fault of the program.
const ENDING_SIGNALS: [c_int; 11] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGABRT,
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGALRM,
    libc::SIGTERM,
    libc::SIGXCPU,
    libc::SIGVTALRM,
    libc::SIGPROF,
];

struct Unfinished {
    path: CString,
    next: OnceLock<Box<Unfinished>>,
}

static UNFINISHED: OnceLock<Box<Unfinished>> = OnceLock::new();

/// Has any signal that ends the process first remove `path`, if it is still there.
pub fn remove_on_signal(path: &Path) -> io::Result<()> {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        for signal in ending_signals() {
            catch(signal, clean_up_and_end);
        }
    });
    let mut entry = Box::new(Unfinished {
        path: CString::new(path.as_os_str().as_bytes())?,
        next: OnceLock::new(),
    });
    let mut link = &UNFINISHED;
    while let Err(returned) = link.set(entry) {
        entry = returned;
        link = &link.wait().next;
    }
    Ok(())
}

fn ending_signals() -> Vec<c_int> {
    let signals = ENDING_SIGNALS.into_iter();
    #[cfg(target_os = "linux")]
    let signals = signals
        .chain([libc::SIGIO, libc::SIGPWR])
        .chain(libc::SIGRTMIN()..=libc::SIGRTMAX());
    signals.collect()
}

/// May be called from a signal handler or an allocator.
pub fn remove_unfinished_files() {
    let mut link = &UNFINISHED;
    while let Some(entry) = link.get() {
        // SAFETY: the path is a C string that is never freed.
        unsafe { libc::unlink(entry.path.as_ptr()) };
        link = &entry.next;
    }
}

/// A handler after which the process ends as if there had been none.
pub extern "C" fn clean_up_and_end(signal: c_int) {
    remove_unfinished_files();
    // SAFETY: both calls are allowed in a handler, and take no pointers.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// Installs `handler`, which must neither allocate nor lock. It leaves alone a signal that is
/// ignored, as under `nohup`, or has a handler already.
pub fn catch(signal: c_int, handler: extern "C" fn(c_int)) {
    // SAFETY: zeros are a valid `sigaction`, which the first call only fills in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        let is_known = libc::sigaction(signal, std::ptr::null(), &mut current) == 0;
        if is_known && current.sa_sigaction == libc::SIG_DFL {
            libc::signal(signal, handler as libc::sighandler_t);
        }
    }
}

/// Makes a write past `ulimit -f` an ordinary error, like a full disk, instead of a core dump.
pub fn survive_file_size_limit() {
    extern "C" fn do_nothing(_signal: c_int) {}
    catch(libc::SIGXFSZ, do_nothing);
}

/// For tests, which inherit whatever their runner ignores.
#[cfg(test)]
pub fn restore_default(signal: c_int) {
    // SAFETY: the default action runs none of our code.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}
