//! The binary as a whole.

mod contract;
#[cfg(unix)]
mod faults;
mod readme;
