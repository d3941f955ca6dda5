//! Numbers and users' text, as messages show them.

use std::fmt;

pub use crate::counted::counted;

const LONGEST_QUOTE: usize = 60;
const DIGITS_THAT_ALWAYS_FIT: usize = 19;

/// The text with control and direction-changing characters spelled out, safe for a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        // That is how messages name options.
        let opens_an_option = c == '⟨' && characters.peek().is_some_and(char::is_ascii_lowercase);
        if c.is_control() || changes_direction(c) || opens_an_option {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

fn changes_direction(c: char) -> bool {
    matches!(c, '\u{200e}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The start of some input, in backticks, safe for a terminal.
pub fn quoted(bytes: &[u8]) -> String {
    // A character has up to four bytes, and one byte more shows that the text goes on.
    let start = &bytes[..bytes.len().min(4 * LONGEST_QUOTE + 1)];
    let text = String::from_utf8_lossy(start);
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(&text)),
    }
}

/// A run of decimal digits that fits in 64 bits.
#[inline]
pub fn parse_number(digits: &[u8]) -> Option<u64> {
    if digits.is_empty() {
        return None;
    }
    let (safe, rest) = digits.split_at(digits.len().min(DIGITS_THAT_ALWAYS_FIT));
    let mut value = 0_u64;
    for &byte in safe {
        value = value * 10 + digit(byte)?;
    }
    for &byte in rest {
        value = value.checked_mul(10)?.checked_add(digit(byte)?)?;
    }
    Some(value)
}

#[inline]
fn digit(byte: u8) -> Option<u64> {
    byte.is_ascii_digit().then(|| u64::from(byte - b'0'))
}

/// A number that prints back as the same text, which rules out leading zeros.
#[inline]
pub fn parse_plain_number(digits: &[u8]) -> Option<u64> {
    if let [b'0', _, ..] = digits {
        None
    } else {
        parse_number(digits)
    }
}

/// A size, shown in binary units.
pub struct Bytes(pub u64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut size = self.0 as f64 / 1024.0;
        for unit in ["KiB", "MiB", "GiB"] {
            if size < 1024.0 {
                return write!(f, "{size:.1} {unit}");
            }
            size /= 1024.0;
        }
        write!(f, "{size:.1} TiB")
    }
}
