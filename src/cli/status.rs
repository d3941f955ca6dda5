//! The exit statuses. `docs/commands.md` promises them.

use vizing::Error;

pub const SUCCESS: u8 = 0;
/// A coloring failed its audit, or `--max-colors` was not met.
pub const NO: u8 = 1;
pub const TROUBLE: u8 = 2;

pub fn of(error: &Error) -> u8 {
    match error {
        Error::Audit(_) | Error::TooManyColors { .. } => NO,
        _ => TROUBLE,
    }
}
