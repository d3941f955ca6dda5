//! Lines, words and numbers in a block of text.

use crate::text::EACH_BYTE;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// Iterates over the lines of a block. A line ends in LF, CRLF or a bare CR.
#[derive(Clone)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    /// The number of the latest line within the block, from 1.
    pub line: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            position: 0,
            line: 0,
        }
    }

    pub fn offset(&self) -> usize {
        self.position
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    /// The next line, without passing it.
    pub fn peek_line(&self) -> Option<&'a [u8]> {
        Self::new(self.rest()).next()
    }

    /// Passes over this many `lines`, which take `len` bytes with their endings.
    #[inline]
    pub fn skip_lines(&mut self, lines: usize, len: usize) {
        self.position += len;
        self.line += lines as u64;
    }

    /// Passes over one line of `len` bytes, its ending included.
    #[inline]
    pub fn skip_line(&mut self, len: usize) {
        self.skip_lines(1, len);
    }
}

impl<'a> Iterator for Cursor<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.rest();
        if rest.is_empty() {
            return None;
        }
        let len = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        self.skip_line(len + line_ending(&rest[len..]));
        Some(&rest[..len])
    }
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
            // A no-break space.
            [rest @ .., 0xc2, 0xa0] => rest,
            _ => return bytes,
        };
    }
}

/// The length of the word that `bytes` starts with.
#[inline]
pub fn word_len(bytes: &[u8]) -> usize {
    // Visible ASCII is passed eight bytes at a time.
    let mut start = 0;
    while let Some(&eight) = bytes[start..].first_chunk() {
        let word = u64::from_le_bytes(eight);
        // The top bit of the first byte that is below `!` or not ASCII.
        let others = (word.wrapping_sub(EACH_BYTE * u64::from(b'!')) | word) & (EACH_BYTE * 0x80);
        start += others.trailing_zeros() as usize / 8;
        if others != 0 {
            break;
        }
    }
    (start..bytes.len())
        .find(|&at| blank_len(&bytes[at..]) > 0)
        .unwrap_or(bytes.len())
}

/// The blank-separated words of a line.
pub fn words(mut line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        let text = trim_start(line);
        let (word, rest) = text.split_at(word_len(text));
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

/// The trimmed lines of a text that are neither empty nor comments.
pub fn content_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    Cursor::new(text).map(trim).filter(|line| !is_filler(line))
}

/// The first of the [`content_lines`], after its number.
pub fn first_content_line(text: &[u8]) -> Option<(u64, &[u8])> {
    (1..)
        .zip(Cursor::new(text).map(trim))
        .find(|(_, line)| !is_filler(line))
}

/// The trimmed lines before that.
pub fn opening_comments(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    Cursor::new(text)
        .map(trim)
        .take_while(|line| is_filler(line))
}

pub fn is_any_of(word: &[u8], keywords: &[&str]) -> bool {
    keywords
        .iter()
        .any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

/// Whether a word is a number of any kind, such as a weight.
pub fn is_numeric(word: &[u8]) -> bool {
    word.iter().any(u8::is_ascii_digit)
        && str::from_utf8(word).is_ok_and(|text| text.parse::<f64>().is_ok())
}
