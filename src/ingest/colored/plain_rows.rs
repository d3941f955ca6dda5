//! The fast path: rows of three short numbers. Their ids are so small that they are their own
//! tokens.

use super::batch::Batch;
use crate::{
    csr::pack,
    ingest::bytes::{cursor::Cursor, numbers::take_number},
};

/// How many bytes it looks at for one line, and how many rows it takes at a time.
const WINDOW: usize = 32;
const PLAIN_RUN: usize = 64;

/// Reads some plain rows, and returns how many.
pub fn read(cursor: &mut Cursor<'_>, delimiter: u8, batch: &mut Batch) -> usize {
    let text = cursor.rest();
    if !text.first().is_some_and(u8::is_ascii_digit) {
        return 0;
    }
    let mut rest = text;
    let mut pairs = [0; PLAIN_RUN];
    let mut colors = [0; PLAIN_RUN];
    let mut first = FirstField::NONE;
    let mut count = 0;
    while count < PLAIN_RUN
        && let Some(window) = rest.first_chunk()
        && let Some(([u, v, color], len)) = plain_row(window, delimiter, &mut first)
    {
        pairs[count] = pack(u, v);
        colors[count] = u64::from(color);
        count += 1;
        rest = &rest[len..];
    }
    batch.ids.pairs.extend_from_slice(&pairs[..count]);
    batch.colors.extend_from_slice(&colors[..count]);
    batch
        .lines
        .extend(cursor.line + 1..cursor.line + 1 + count as u64);
    cursor.skip_lines(count, text.len() - rest.len());
    count
}

/// The first field of a plain row, which the next row mostly repeats.
#[derive(Clone, Copy)]
struct FirstField {
    /// Its digits and its delimiter as a word, and which bytes of the word those are.
    text: u64,
    mask: u64,
    len: usize,
    number: u32,
}

impl FirstField {
    /// No text starts with it.
    const NONE: Self = Self {
        text: 1,
        mask: 0,
        len: 0,
        number: 0,
    };
}

/// The fast path: three short numbers, and the length of their line.
#[inline(always)]
fn plain_row(
    window: &[u8; WINDOW],
    delimiter: u8,
    first: &mut FirstField,
) -> Option<([u32; 3], usize)> {
    let take = |at: &mut usize, follower: u8| {
        let number = take_number(window, at).filter(|_| window.get(*at) == Some(&follower))?;
        *at += 1;
        Some(number)
    };
    let word = u64::from_le_bytes(*window.first_chunk()?);
    if word & first.mask != first.text {
        let mut len = 0;
        let number = take(&mut len, delimiter)?;
        *first = FirstField {
            len,
            number,
            ..FirstField::NONE
        };
        if len <= size_of::<u64>() {
            first.mask = u64::MAX >> (u64::BITS - u8::BITS * len as u32);
            first.text = word & first.mask;
        }
    }
    // The remainder changes nothing, but lets the compiler drop its bounds checks.
    let mut at = first.len % (WINDOW / 2);
    let second = take(&mut at, delimiter)?;
    let color = take(&mut at, b'\n')?;
    Some(([first.number, second, color], at))
}
