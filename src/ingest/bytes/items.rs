//! Splitting a line into any number of items, such as `a "b c" (0, 1)`.

use memchr::memchr;

use super::cursor::{blank_len, trim, trim_start, word_len};

/// Stands for any run of blanks.
pub const BLANKS: u8 = b' ';

/// The items of a line, without their quotes. Empty items are passed over, and a `#` on its own
/// starts a comment.
pub fn items(mut line: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        loop {
            let (item, rest) = first_item(line, separator)?;
            line = rest;
            if !item.is_empty() {
                return Some(item);
            }
        }
    })
}

/// The first item, which may be empty, and what follows its separator.
pub fn first_item(line: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    let line = trim_start(line);
    let opens_a_comment = line.starts_with(b"#") && word_len(line) == 1;
    if line.is_empty() || opens_a_comment {
        return None;
    }
    let group = group_len(line).unwrap_or(0);
    let tail = match separator {
        BLANKS => word_len(&line[group..]),
        _ => memchr(separator, &line[group..]).unwrap_or(line.len() - group),
    };
    let (item, rest) = line.split_at(group + tail);
    let rest = rest.strip_prefix(&[separator]).unwrap_or(rest);
    match trim(item) {
        [b'"', inside @ .., b'"'] if inside.len() + 2 == group => Some((inside, rest)),
        item => Some((item, rest)),
    }
}

/// Whether `separator` stands between two items of the line, outside quotes and parentheses.
pub fn is_split_by(line: &[u8], separator: u8) -> bool {
    let mut rest = trim(line);
    while let Some(&byte) = rest.first() {
        if byte == separator || (separator == BLANKS && blank_len(rest) > 0) {
            return true;
        }
        rest = &rest[group_len(rest).unwrap_or(1)..];
    }
    false
}

/// The length of the quoted text or the tuple that `text` starts with, if it closes.
fn group_len(text: &[u8]) -> Option<usize> {
    match text {
        [b'"', inside @ ..] => memchr(b'"', inside).map(|len| len + 2),
        _ => tuple_len(text),
    }
}

/// The length of the tuple that `text` starts with, if it closes.
pub fn tuple_len(text: &[u8]) -> Option<usize> {
    /// Keeps the search short on a line of parentheses that never close.
    const MAX_TUPLE_LEN: usize = 256;
    let mut depth = 1;
    for (at, byte) in text
        .strip_prefix(b"(")?
        .iter()
        .enumerate()
        .take(MAX_TUPLE_LEN)
    {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(at + 2),
            b')' => depth -= 1,
            b'\t' => break,
            _ => {}
        }
    }
    None
}
