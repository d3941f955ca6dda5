//! Splitting a row into fields.
//!
//! The `csv` crate is not used here: it takes an unclosed quote for one last huge field, does not
//! count lines that end in a bare CR, and cannot start in the middle of a file, as each thread must.

use std::borrow::Cow;

use super::{
    blocks::Stop,
    cursor::{Cursor, blank_len, line_ending, trim, word_len},
};
use crate::text::quoted;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Delimiter {
    /// Any run of blanks.
    Blanks,
    /// One byte, with quoting as in CSV.
    Byte(u8),
    /// A tab and no quoting, as in this crate's own files.
    Verbatim,
}

/// The fields of one row. Only a field with a doubled quote is copied.
#[derive(Default)]
pub struct Fields<'a> {
    pub list: Vec<Cow<'a, [u8]>>,
    /// Where a comment starts after the fields, counted from the start of the row.
    pub comment: Option<usize>,
}

impl Fields<'_> {
    pub fn get(&self, column: usize) -> &[u8] {
        self.list.get(column).map_or(&[], |field| field)
    }

    /// The number of fields up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.list
            .iter()
            .rposition(|field| !field.is_empty())
            .map_or(0, |last| last + 1)
    }
}

impl Delimiter {
    pub fn byte(self) -> u8 {
        match self {
            Self::Blanks => b' ',
            Self::Byte(byte) => byte,
            Self::Verbatim => b'\t',
        }
    }

    /// Reads the row at the cursor, which takes several lines if a quoted field does.
    #[inline]
    pub fn split<'a>(self, cursor: &mut Cursor<'a>, fields: &mut Fields<'a>) -> Result<(), Stop> {
        fields.list.clear();
        fields.comment = None;
        match self {
            Self::Blanks => split_at_blanks(cursor.next().unwrap_or_default(), fields),
            Self::Byte(delimiter) => return split_at_byte(delimiter, cursor, fields),
            Self::Verbatim => {
                let line = cursor.next().unwrap_or_default();
                fields.list.extend(
                    line.split(|&byte| byte == b'\t')
                        .map(|field| trim(field).into()),
                );
            }
        }
        Ok(())
    }
}

#[inline]
fn split_at_blanks<'a>(line: &'a [u8], fields: &mut Fields<'a>) {
    let mut at = 0;
    while at < line.len() {
        let rest = &line[at..];
        if let len @ 1.. = blank_len(rest) {
            at += len;
            continue;
        }
        let closed = quoted_field(rest).filter(|&(_, len)| word_len(&rest[len..]) == 0);
        let (field, len) = closed.unwrap_or_else(|| {
            let len = word_len(rest);
            (rest[..len].into(), len)
        });
        // `#tag` is a label or a value, but a `#` on its own starts a comment.
        if matches!(&rest[..len], b"#" | b"%" | b"//") {
            fields.comment = Some(at);
            return;
        }
        fields.list.push(field);
        at += len;
    }
}

fn split_at_byte<'a>(
    delimiter: u8,
    cursor: &mut Cursor<'a>,
    fields: &mut Fields<'a>,
) -> Result<(), Stop> {
    let bytes = cursor.rest();
    let is_boundary = |byte: &u8| [delimiter, b'\n', b'\r'].contains(byte);
    let skip_blanks = |mut at: usize| {
        while bytes.get(at) != Some(&delimiter)
            && let len @ 1.. = blank_len(&bytes[at..])
        {
            at += len;
        }
        at
    };
    let (mut at, mut extra_lines) = (0, 0);
    loop {
        at = skip_blanks(at);
        let rest = &bytes[at..];
        let closed = match rest.first() {
            Some(b'"') => Some(quoted_field(rest).ok_or(Stop::OpenQuote)?),
            _ => None,
        };
        match closed {
            Some((field, len)) if bytes.get(skip_blanks(at + len)).is_none_or(is_boundary) => {
                extra_lines += Cursor::new(&rest[..len]).count() as u64 - 1;
                fields.list.push(field);
                at = skip_blanks(at + len);
            }
            Some((_, len)) if rest[..len].iter().any(is_boundary) => {
                cursor.line += 1;
                return Err(format!(
                    "text follows the closing quote of {}; write a quote inside a field as two",
                    quoted(&rest[..len])
                )
                .into());
            }
            _ => {
                let len = rest.iter().position(is_boundary).unwrap_or(rest.len());
                let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let after = skip_blanks(at + digits);
                if digits > 0
                    && after > at + digits
                    && !fields.list.is_empty()
                    && bytes[after..].starts_with(b"# ")
                {
                    fields.list.push(rest[..digits].into());
                    fields.comment = Some(after);
                    at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                } else {
                    fields.list.push(trim(&rest[..len]).into());
                    at += len;
                }
            }
        }
        if bytes.get(at) != Some(&delimiter) {
            cursor.skip_line(at + line_ending(&bytes[at..]));
            cursor.line += extra_lines;
            return Ok(());
        }
        at += 1;
    }
}

/// The content and whole length of the quoted field that `bytes` starts with, if it closes.
#[inline]
fn quoted_field(bytes: &[u8]) -> Option<(Cow<'_, [u8]>, usize)> {
    let inside = bytes.strip_prefix(b"\"")?;
    let mut end = memchr::memchr(b'"', inside)?;
    let mut content = Cow::from(&inside[..end]);
    while inside.get(end + 1) == Some(&b'"') {
        let next = end + 2 + memchr::memchr(b'"', &inside[end + 2..])?;
        content.to_mut().extend_from_slice(&inside[end + 1..next]);
        end = next;
    }
    Some((content, end + 2))
}
