//! Numbers and users' text, as messages show them.

use std::fmt;

pub use crate::counted::counted;

const LONGEST_QUOTE: usize = 60;

/// The text with control and direction-changing characters spelled out, safe for a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        let changes_direction = matches!(c, '\u{200e}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        // That is how messages name options.
        let opens_an_option = c == '⟨' && characters.peek().is_some_and(char::is_ascii_lowercase);
        if c.is_control() || changes_direction || opens_an_option {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// The start of some input, in backticks, safe for a terminal.
pub fn quoted(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * LONGEST_QUOTE + 1)]);
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(&text)),
    }
}

/// A run of decimal digits that fits in 64 bits.
#[inline]
pub fn parse_number(digits: &[u8]) -> Option<u64> {
    // Nineteen digits cannot overflow.
    let (safe, rest) = digits.split_at(digits.len().min(19));
    let digit = |byte: &u8| byte.is_ascii_digit().then(|| u64::from(byte - b'0'));
    let value = safe
        .iter()
        .try_fold(0, |value, byte| Some(value * 10 + digit(byte)?))
        .filter(|_| !safe.is_empty())?;
    rest.iter().try_fold(value, |value: u64, byte| {
        value.checked_mul(10)?.checked_add(digit(byte)?)
    })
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
        let power = (self.0.max(1).ilog2() / 10).clamp(1, 4);
        let unit = ["KiB", "MiB", "GiB", "TiB"][power as usize - 1];
        write!(
            f,
            "{:.1} {unit}",
            self.0 as f64 / (1_u64 << (10 * power)) as f64
        )
    }
}
