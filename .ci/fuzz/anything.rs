//! Feeds bytes to the readers, the CSR opener or `verify`, as `FUZZ_SUBJECT` says.
#![no_main]

#[path = "../../tests/all/exercise.rs"]
mod exercise;

use std::sync::LazyLock;

static SUBJECT: LazyLock<fn(&[u8])> =
    LazyLock::new(|| match std::env::var("FUZZ_SUBJECT").as_deref() {
        Ok("csr") => exercise::open_anything,
        Ok("verify") => exercise::verify_anything,
        _ => read_if_quick,
    });

/// Headers that declare millions of isolated vertices are legal, and would take all the time.
fn read_if_quick(bytes: &[u8]) {
    if !bytes
        .split(|byte| !byte.is_ascii_digit())
        .any(|digits| (6..=10).contains(&digits.len()))
    {
        exercise::read_anything(bytes);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| SUBJECT(bytes));
