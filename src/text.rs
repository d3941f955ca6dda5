//! Numbers and users' text, as messages show them.

use std::fmt;

pub use crate::counted::counted;

const MAX_QUOTE_LEN: usize = 60;
/// Times a byte, this gives that byte eight times over, to work on eight bytes as one word.
pub const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
pub const ASCII_ZEROS: u64 = EACH_BYTE * b'0' as u64;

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
    let start = &bytes[..bytes.len().min(4 * MAX_QUOTE_LEN + 1)];
    let text = String::from_utf8_lossy(start);
    match text.char_indices().nth(MAX_QUOTE_LEN) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(&text)),
    }
}

/// A run of decimal digits that fits in 64 bits.
#[inline(always)]
pub fn parse_number(digits: &[u8]) -> Option<u64> {
    let Some(&first_eight) = digits.first_chunk() else {
        return parse_few_digits(digits);
    };
    // The odd digits come first, padded with zeros, and the rest eight at a time.
    let odd = (digits.len() - 1) % 8 + 1;
    let mut value =
        eight_digits((u64::from_le_bytes(first_eight) ^ ASCII_ZEROS) << (8 * (8 - odd)))?;
    for &eight in digits[odd..].as_chunks().0 {
        let low = eight_digits(u64::from_le_bytes(eight) ^ ASCII_ZEROS)?;
        value = value.checked_mul(100_000_000)?.checked_add(low)?;
    }
    Some(value)
}

#[inline]
fn parse_few_digits(digits: &[u8]) -> Option<u64> {
    let digit = |byte: u8| byte.is_ascii_digit().then(|| u64::from(byte - b'0'));
    let mut value = digit(*digits.first()?)?;
    for &byte in &digits[1..] {
        value = value * 10 + digit(byte)?;
    }
    Some(value)
}

/// The number whose digits are the bytes of `word`, the first in the lowest, if all are below 10.
#[inline]
fn eight_digits(word: u64) -> Option<u64> {
    (non_digits(word) == 0).then(|| join_digits(word))
}

/// The high bit of each byte that is 10 or more, at least up to the first such byte.
#[inline(always)]
pub fn non_digits(word: u64) -> u64 {
    (word.wrapping_add(EACH_BYTE * (0x80 - 10)) | word) & (EACH_BYTE * 0x80)
}

/// Joins neighboring digits into twos, those into fours, and those into one number.
#[inline(always)]
pub fn join_digits(word: u64) -> u64 {
    let twos = (word.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(1 + (10_000 << 32)) >> 32
}

/// A number that prints back as the same text, which rules out leading zeros.
#[inline(always)]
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
