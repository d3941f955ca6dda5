//! Turns the failures of other crates' parsers into errors, their panics included.

use std::{
    cell::Cell,
    fmt::Display,
    panic::{self, AssertUnwindSafe},
    sync::Once,
};

use crate::{
    error::{Error, Result},
    text::printable,
};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs a step of parsing a file of this `kind`. After an error, the parser must not be used again.
pub fn guarded<T, E: Display>(
    kind: &str,
    parse: impl FnOnce() -> std::result::Result<T, E>,
) -> Result<T> {
    silence_guarded_panics();
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(parse));
    IS_GUARDED.set(was_guarded);
    match outcome {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(error)) => Err(damaged(kind, error)),
        Err(_) => Err(damaged(kind, "its data contradicts itself")),
    }
}

pub fn damaged(kind: &str, cause: impl Display) -> Error {
    let cause = printable(&cause.to_string());
    Error::input(format!(
        "the {kind} is damaged or cut off ({cause}); download or copy it again"
    ))
}

/// Every other panic still goes to the hook that the program had.
fn silence_guarded_panics() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let earlier_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                earlier_hook(info);
            }
        }));
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let outcome = guarded("test file", || -> Result<()> { panic!("out of bounds") });
        assert!(
            outcome
                .unwrap_err()
                .to_string()
                .contains("test file is damaged")
        );
        assert!(!IS_GUARDED.get());
    }
}
