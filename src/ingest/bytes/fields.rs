//! Splitting a row into fields.
//!
//! The `csv` crate is not used here: it takes an unclosed quote for one last huge field, does not
//! count lines that end in a bare CR, and cannot start in the middle of a file, as each thread
//! must.

use std::borrow::Cow;

use super::{
    blocks::Stop,
    cursor::{Cursor, blank_len, is_numeric, line_ending, trim, trim_start, word_len},
    items::tuple_len,
};
use crate::text::quoted;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Delimiter {
    /// Any run of blanks.
    Blanks,
    /// The same, except between the round brackets of a tuple.
    Brackets,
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

impl<'a> Fields<'a> {
    pub fn of(cells: &'a [impl AsRef<str>]) -> Self {
        let list = cells.iter().map(|cell| cell.as_ref().as_bytes().into());
        Self {
            list: list.collect(),
            comment: None,
        }
    }

    pub fn has_a_number(&self) -> bool {
        self.list.iter().any(|field| is_numeric(field))
    }

    pub fn to_vecs(&self) -> Vec<Vec<u8>> {
        self.list.iter().map(|field| field.to_vec()).collect()
    }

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
            Self::Blanks | Self::Brackets => b' ',
            Self::Byte(byte) => byte,
            Self::Verbatim => b'\t',
        }
    }

    pub fn is_blanks(self) -> bool {
        matches!(self, Self::Blanks | Self::Brackets)
    }

    /// Reads the row at the cursor, which takes several lines if a quoted field does. With
    /// `trailing_comments`, a field such as `12 # remark` is a number and a comment.
    #[inline]
    pub fn split<'a>(
        self,
        cursor: &mut Cursor<'a>,
        fields: &mut Fields<'a>,
        trailing_comments: bool,
    ) -> Result<(), Stop> {
        fields.list.clear();
        fields.comment = None;
        if let Self::Byte(delimiter) = self {
            return split_at_byte(delimiter, cursor, fields, trailing_comments);
        }
        let line = cursor.next().unwrap_or_default();
        if self == Self::Verbatim {
            let cells = line.split(|&byte| byte == b'\t');
            fields.list.extend(cells.map(|cell| trim(cell).into()));
        } else {
            split_at_blanks(line, fields, self == Self::Brackets);
        }
        Ok(())
    }
}

#[inline]
fn split_at_blanks<'a>(line: &'a [u8], fields: &mut Fields<'a>, has_tuples: bool) {
    let mut at = 0;
    while at < line.len() {
        let rest = &line[at..];
        if let len @ 1.. = blank_len(rest) {
            at += len;
            continue;
        }
        if let Some((field, len)) = quoted_field(rest)
            && word_len(&rest[len..]) == 0
        {
            fields.list.push(field);
            at += len;
            continue;
        }
        let tuple = if has_tuples { tuple_len(rest) } else { None };
        let word = &rest[..tuple.unwrap_or_else(|| word_len(rest))];
        // `#tag` is a label or a value, but a `#` on its own starts a comment.
        if matches!(word, b"#" | b"%" | b"//") {
            fields.comment = Some(at);
            return;
        }
        fields.list.push(word.into());
        at += word.len();
    }
}

fn split_at_byte<'a>(
    delimiter: u8,
    cursor: &mut Cursor<'a>,
    fields: &mut Fields<'a>,
    trailing_comments: bool,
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
    let mut at = 0;
    let mut lines = 1;
    loop {
        at = skip_blanks(at);
        let rest = &bytes[at..];
        let closed = match rest.first() {
            Some(b'"') => Some(quoted_field(rest).ok_or(Stop::OpenQuote)?),
            _ => None,
        };
        match closed {
            Some((field, len)) if bytes.get(skip_blanks(at + len)).is_none_or(is_boundary) => {
                lines += Cursor::new(&rest[..len]).count() - 1;
                fields.list.push(field);
                at = skip_blanks(at + len);
            }
            Some((_, len)) if rest[..len].iter().any(is_boundary) => {
                cursor.line += 1;
                return Err(Stop::Fault(format!(
                    "text follows the closing quote of {}; write a quote inside a field as two",
                    quoted(&rest[..len])
                )));
            }
            _ => {
                let len = rest.iter().position(is_boundary).unwrap_or(rest.len());
                let may_have_a_comment = trailing_comments && !fields.list.is_empty();
                if may_have_a_comment
                    && let Some((number, comment)) = number_and_comment(&rest[..len])
                {
                    fields.list.push(number.into());
                    fields.comment = Some(at + comment);
                    at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                } else {
                    fields.list.push(trim(&rest[..len]).into());
                    at += len;
                }
            }
        }
        if bytes.get(at) != Some(&delimiter) {
            cursor.skip_lines(lines, at + line_ending(&bytes[at..]));
            return Ok(());
        }
        at += 1;
    }
}

/// The number in a field such as `12 # remark`, and where the comment starts.
#[inline]
fn number_and_comment(field: &[u8]) -> Option<(&[u8], usize)> {
    let digits = field
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let comment = trim_start(&field[digits..]);
    let start = field.len() - comment.len();
    (digits > 0 && start > digits && comment.starts_with(b"# ")).then(|| (&field[..digits], start))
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
