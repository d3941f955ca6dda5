//! The first rows of a table, split into fields: all the evidence there is before reading it.

use super::syntax::{Line, Syntax};
use crate::ingest::bytes::{
    cursor::{Cursor, is_comment, is_filler, is_numeric, trim},
    fields::{Delimiter, Fields},
};

/// Enough rows for the columns of a large sparse graph to share some values.
pub const MAX_ROWS: usize = 2000;
/// The rows that show a table's form: its width, its header, and whether it is a table at all.
const LEADING_ROWS: usize = 500;

pub struct Sample<'a> {
    pub syntax: Syntax,
    pub rows: Vec<Row<'a>>,
    /// The comments above the first row, without their marks.
    pub comments: Vec<Comment<'a>>,
    /// Whether the input has no more rows than these.
    pub is_whole: bool,
}

pub struct Row<'a> {
    pub fields: Fields<'a>,
    /// Its first line, as written.
    pub text: &'a [u8],
    pub line: u64,
    pub last_line: u64,
}

#[derive(Clone, Copy)]
pub struct Comment<'a> {
    pub text: &'a [u8],
    pub line: u64,
}

impl<'a> Sample<'a> {
    /// Splits the first rows of `text`, and learns from them what `#` means in this table.
    pub fn take(text: &'a [u8], is_whole: bool, delimiter: Delimiter) -> Self {
        let mut syntax = Syntax::new(delimiter);
        let mut rows = split_rows(text, &syntax);
        if hashes_are_inside_labels(&rows) {
            syntax.trailing_comments = false;
            rows = split_rows(text, &syntax);
        }
        syntax.width = usual_width(&rows);

        let with_hash_rows = split_rows(
            text,
            &Syntax {
                hash_rows: true,
                ..syntax
            },
        );
        syntax.hash_rows = hashes_start_labels(&with_hash_rows, rows.len(), delimiter);
        if syntax.hash_rows {
            rows = with_hash_rows;
        }
        Self {
            syntax,
            is_whole: is_whole && rows.len() < MAX_ROWS,
            comments: comments_above(text, rows.first().map_or(u64::MAX, |row| row.line)),
            rows,
        }
    }
}

/// The first [`LEADING_ROWS`] of `rows`.
pub fn leading_rows<'r, 'a>(rows: &'r [Row<'a>]) -> &'r [Row<'a>] {
    &rows[..rows.len().min(LEADING_ROWS)]
}

impl Row<'_> {
    pub fn get(&self, column: usize) -> &[u8] {
        self.fields.get(column)
    }

    pub fn width(&self) -> usize {
        self.fields.width()
    }

    pub fn has_numbers_in(&self, columns: [usize; 2]) -> bool {
        columns.iter().all(|&column| is_numeric(self.get(column)))
    }
}

impl<'a> Comment<'a> {
    /// The comment as a header would be split: at the table's delimiter, or else at blanks.
    pub fn names(self, delimiter: Delimiter) -> Fields<'a> {
        let split = |delimiter: Delimiter| {
            let mut names = Fields::default();
            let outcome = delimiter.split(&mut Cursor::new(self.text), &mut names, false);
            if outcome.is_ok() {
                names
            } else {
                Fields::default()
            }
        };
        let names = split(delimiter);
        if names.width() > 1 {
            names
        } else {
            split(Delimiter::Blanks)
        }
    }
}

fn split_rows<'a>(text: &'a [u8], syntax: &Syntax) -> Vec<Row<'a>> {
    let mut cursor = Cursor::new(text);
    let mut rows = Vec::new();
    while rows.len() < MAX_ROWS
        && let Some(text) = cursor.peek_line()
    {
        let line = cursor.line + 1;
        let mut fields = Fields::default();
        match syntax.split(&mut cursor, &mut fields) {
            Ok(Line::Row) => rows.push(Row {
                fields,
                text,
                line,
                last_line: cursor.line,
            }),
            Ok(_) => {}
            // The reader will name the fault.
            Err(_) => break,
        }
    }
    rows
}

fn comments_above(text: &[u8], first_row: u64) -> Vec<Comment<'_>> {
    let mut comments = Vec::new();
    for (line, text) in (1..first_row).zip(Cursor::new(text).map(trim)) {
        if !is_filler(text) {
            break;
        }
        if is_comment(text) {
            let marks = text.iter().take_while(|&&byte| byte == text[0]).count();
            comments.push(Comment {
                text: trim(&text[marks..]),
                line,
            });
        }
    }
    comments
}

fn usual_width(rows: &[Row<'_>]) -> usize {
    let mut widths: Vec<usize> = leading_rows(rows).iter().map(Row::width).collect();
    widths.sort_unstable();
    widths
        .get(widths.len() / 2)
        .map_or(2, |&median| median.max(2))
}

/// Whether `Hall,12 # B` holds the label `12 # B`. It does if the row starts with text, as here,
/// unless most other rows have a plain number in that column. Otherwise `# B` is a comment.
fn hashes_are_inside_labels(rows: &[Row<'_>]) -> bool {
    let is_cut = |row: &&Row<'_>| row.fields.comment.is_some() && !is_numeric(row.get(0));
    let Some(cut) = rows.iter().find(is_cut) else {
        // Later rows are judged like these: among numbers a `#` starts a comment.
        return !rows.is_empty() && rows.iter().all(|row| !row.fields.has_a_number());
    };
    let column = cut.fields.list.len().saturating_sub(1);
    let is_bare_number =
        |row: &&Row<'_>| row.fields.comment.is_none() && is_numeric(row.get(column));
    2 * rows.iter().filter(is_bare_number).count() < rows.len()
}

/// Whether `#tag` is a label here: it stands second in some row, or first in most.
fn hashes_start_labels(
    with_hash_rows: &[Row<'_>],
    other_rows: usize,
    delimiter: Delimiter,
) -> bool {
    let are_most_rows = with_hash_rows.len() >= 2 * other_rows.max(1);
    let ends_in_a_tag =
        |row: &Row<'_>| matches!(row.get(1), [b'#', _, ..]) && !is_numeric(row.get(0));
    (are_most_rows && !delimiter.is_blanks())
        || leading_rows(with_hash_rows).iter().any(ends_in_a_tag)
}
