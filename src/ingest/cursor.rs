//! Lines, words and numbers in a block of text.

use std::ops::RangeInclusive;

use crate::csr::pack;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// Iterates over the lines of a block. A line ends in LF, CRLF or a bare CR.
pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    /// The number of the latest line within the block, from 1.
    pub line: u64,
}

/// The shape of the lines that nearly all large files consist of: `[letter] id id [more]`.
#[derive(Clone)]
pub struct PlainRows {
    pub letter: Option<u8>,
    pub separators: [u8; 2],
    pub ids: [RangeInclusive<u32>; 2],
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, line: 0 }
    }

    pub fn offset(&self) -> usize {
        self.position
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    /// Passes over one line of `len` bytes, its ending included.
    #[inline]
    pub fn skip_line(&mut self, len: usize) {
        (self.position, self.line) = (self.position + len, self.line + 1);
    }

    /// The fast path: reads lines for as long as they have the plain shape. Whatever is unusual in
    /// any way is left for the format's own reader, so this decides nothing.
    #[inline(never)]
    pub fn read_plain_rows(&mut self, shape: &PlainRows, pairs: &mut Vec<u64>) {
        let (mut rest, before) = (self.rest(), pairs.len());
        while let Some((pair, len)) = shape.read(rest) {
            pairs.push(pair);
            rest = &rest[len..];
        }
        self.position = self.bytes.len() - rest.len();
        self.line += (pairs.len() - before) as u64;
    }
}

impl<'a> Iterator for Cursor<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest();
        rest.first()?;
        let len = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        self.skip_line(len + line_ending(&rest[len..]));
        Some(&rest[..len])
    }
}

impl PlainRows {
    /// The pair on the first line of `bytes`, and that line's length.
    #[inline(always)]
    fn read(&self, bytes: &[u8]) -> Option<(u64, usize)> {
        let window: &[u8; 32] = bytes.first_chunk()?;
        let mut at = match self.letter {
            Some(letter) => (window[..2] == [letter, b' ']).then_some(2)?,
            None => 0,
        };
        let first = take_number(window, &mut at)?;
        self.separators.contains(&window[at]).then_some(())?;
        at += 1;
        let second = take_number(window, &mut at)?;
        (self.ids[0].contains(&first) && self.ids[1].contains(&second)).then_some(())?;
        if window[at] == b'\n' {
            return Some((pack(first, second), at + 1));
        }
        if self.separators.contains(&window[at]) {
            // A quote may hide a line break.
            at += memchr::memchr3(b'\n', b'\r', b'"', &bytes[at..])?;
        }
        let ending = line_ending(&bytes[at..]);
        (ending > 0).then_some((pack(first, second), at + ending))
    }
}

/// Reads up to eight digits without a leading zero, all at once, as the bytes of one word.
#[inline(always)]
pub fn take_number(bytes: &[u8], at: &mut usize) -> Option<u32> {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(*bytes.get(*at..)?.first_chunk()?) ^ (ONES * u64::from(b'0'));
    let others = (digits.wrapping_add(ONES * (0x80 - 10)) | digits) & (ONES * 0x80);
    let len = others.trailing_zeros() / 8;
    if len == 0 || (digits & 0xff == 0) & (len > 1) {
        return None;
    }
    *at += len as usize;
    let digits = digits << (64 - 8 * len);
    let twos = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as u32)
}

/// The length of the line ending that `bytes` starts with, or 0.
#[inline]
pub fn line_ending(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// Space, tab, vertical tab, form feed, and the Ctrl-Z that ends DOS files.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

/// The length of the blank that `bytes` starts with, or 0. No-break spaces come with pasted text,
/// and byte-order marks with files that were joined.
#[inline]
pub fn blank_len(bytes: &[u8]) -> usize {
    match bytes {
        [byte, ..] if byte.is_ascii() => usize::from(is_blank(*byte)),
        _ => [NO_BREAK_SPACE, BYTE_ORDER_MARK]
            .iter()
            .find(|blank| bytes.starts_with(blank))
            .map_or(0, |blank| blank.len()),
    }
}

#[inline]
pub fn trim_start(mut bytes: &[u8]) -> &[u8] {
    while let len @ 1.. = blank_len(bytes) {
        bytes = &bytes[len..];
    }
    bytes
}

#[inline]
pub fn trim(bytes: &[u8]) -> &[u8] {
    let mut bytes = trim_start(bytes);
    loop {
        bytes = match bytes {
            [rest @ .., last] if is_blank(*last) => rest,
            [rest @ .., 0xc2, 0xa0] => rest,
            _ => return bytes,
        };
    }
}

/// The length of the word that `bytes` starts with.
#[inline]
pub fn word_len(bytes: &[u8]) -> usize {
    (0..bytes.len()).find(|&at| blank_len(&bytes[at..]) > 0).unwrap_or(bytes.len())
}

/// The blank-separated words of a line.
pub fn words(mut line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        let (word, rest) = trim_start(line).split_at(word_len(trim_start(line)));
        line = rest;
        Some(word).filter(|word| !word.is_empty())
    })
}

/// The words of a line that come before any comment.
pub fn data_words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    words(line).take_while(|word| !is_comment(word))
}

/// Whether a trimmed line starts as a comment does in any of the formats.
#[inline]
pub fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'#' | b'%', ..] | [b'/', b'/', ..])
}

/// Whether a trimmed line is empty or a comment.
#[inline]
pub fn is_filler(line: &[u8]) -> bool {
    line.is_empty() || is_comment(line)
}

pub fn is_any_of(word: &[u8], keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

/// Whether a word is a number of any kind, such as a weight.
pub fn is_numeric(word: &[u8]) -> bool {
    word.iter().any(u8::is_ascii_digit) && str::from_utf8(word).is_ok_and(|text| text.parse::<f64>().is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_parsing_agrees_with_the_standard_library() {
        for number in (0..27).flat_map(|bits| [(1_u32 << bits) - 1, 1 << bits]).chain([9, 10, 99_999_999]) {
            for follower in (0..=255).filter(|byte: &u8| !byte.is_ascii_digit()) {
                let text = [number.to_string().as_bytes(), &[follower], b"12345678"].concat();
                let mut at = 0;
                assert_eq!(take_number(&text, &mut at), Some(number));
                assert_eq!(at, number.to_string().len());
            }
        }
        assert_eq!(take_number(b"007 12345678", &mut 0), None);
    }
}
