//! Feeds bytes to the readers, the CSR opener or `verify`, as `FUZZ_SUBJECT` says.
#![no_main]

mod exercise;

use std::sync::LazyLock;

static SUBJECT: LazyLock<String> =
    LazyLock::new(|| std::env::var("FUZZ_SUBJECT").unwrap_or_default());

/// Returns whether the bytes were accepted.
fn feed(bytes: &[u8]) -> bool {
    match SUBJECT.as_str() {
        "csr" => exercise::open_anything(bytes),
        "verify" => exercise::verify_anything(bytes),
        _ if may_be_slow(bytes) => false,
        name => {
            let mut formats = exercise::FORMATS.into_iter();
            let format = formats.find(|format| format.name() == name);
            match bytes.split_last() {
                Some((&choice, text)) if format.is_some() => {
                    exercise::read_anything_as(format, choice, text)
                }
                _ => exercise::read_anything(bytes),
            }
        }
    }
}

/// Headers that declare millions of isolated vertices are legal, and would take all the time.
fn may_be_slow(bytes: &[u8]) -> bool {
    let mut numbers = bytes.split(|byte| !byte.is_ascii_digit());
    numbers.any(|digits| (6..=10).contains(&digits.len()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    feed(bytes);
});
