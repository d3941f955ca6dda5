//! How the lines of a table fall into rows and comments.

use crate::ingest::bytes::{
    blocks::Stop,
    cursor::{Cursor, is_blank, is_comment, is_numeric, trim_start},
    fields::{Delimiter, Fields},
};

#[derive(Clone, Copy)]
pub struct Syntax {
    pub delimiter: Delimiter,
    /// The usual number of fields in a row.
    pub width: usize,
    /// Whether labels start with `#` here, so that a row can.
    pub hash_rows: bool,
    /// Whether a `#` after a number starts a comment, as in `1,2 # remark`.
    pub trailing_comments: bool,
}

pub enum Line {
    Row,
    /// An empty row or a comment.
    Filler,
    /// A comment that has the shape of a row.
    CommentLikeARow,
}

impl Syntax {
    pub fn new(delimiter: Delimiter) -> Self {
        Self {
            delimiter,
            width: 2,
            hash_rows: false,
            trailing_comments: true,
        }
    }

    /// Passes the line at the cursor, or the lines of one row, and splits it if it is a row.
    #[inline]
    pub fn split<'a>(
        &self,
        cursor: &mut Cursor<'a>,
        fields: &mut Fields<'a>,
    ) -> Result<Line, Stop> {
        let start = trim_start(cursor.rest());
        // In our own files only `#` is escaped, so `%` and `//` start labels.
        if is_comment(start) && (self.delimiter != Delimiter::Verbatim || start[0] == b'#') {
            let line = Cursor::new(start).next().unwrap_or_default();
            if !self.is_like_a_row(line) {
                cursor.next();
                return Ok(Line::Filler);
            }
            if !self.hash_rows {
                cursor.next();
                return Ok(Line::CommentLikeARow);
            }
        }
        self.delimiter
            .split(cursor, fields, self.trailing_comments)?;
        Ok(if fields.width() == 0 {
            Line::Filler
        } else {
            Line::Row
        })
    }

    /// Whether a line that starts as a comment would also do as a row whose first label is `#word`.
    fn is_like_a_row(&self, line: &[u8]) -> bool {
        let marks = line.iter().take_while(|&&byte| byte == line[0]).count();
        let is_set_off = line.get(marks).is_none_or(|&next| is_blank(next));
        if is_set_off || self.delimiter == Delimiter::Verbatim {
            return false;
        }
        let mut fields = Fields::default();
        let outcome =
            self.delimiter
                .split(&mut Cursor::new(line), &mut fields, self.trailing_comments);
        let first = fields.get(0).get(marks..).unwrap_or_default();
        let is_an_edge_commented_out = is_numeric(first) && is_numeric(fields.get(1));
        outcome.is_ok() && fields.width() == self.width && !is_an_edge_commented_out
    }
}
