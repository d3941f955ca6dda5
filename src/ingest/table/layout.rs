//! How a table is laid out, and reading one row by that.

use crate::{
    ingest::{
        bytes::{
            blocks::Stop,
            cursor::{Cursor, is_blank, is_comment, is_numeric, trim, trim_start, words},
            fields::{Delimiter, Fields},
        },
        plain::PlainRows,
        spelling::Spelling,
    },
    text::{parse_number, quoted},
};

pub struct Layout {
    pub delimiter: Delimiter,
    /// The columns of an edge's two ends, from 0.
    pub columns: [usize; 2],
    /// The names of the columns; empty if there is no header.
    pub header: Vec<Vec<u8>>,
    /// The lines before the first edge: titles, and last the header.
    pub preamble: u64,
    /// The usual number of fields in a row.
    pub width: usize,
    /// Whether labels start with `#` here, so that a row can.
    pub hash_labels: bool,
    /// Whether some labels are not numbers.
    pub text_labels: bool,
    pub spelling: Spelling,
    pub two_spaces: bool,
}

pub enum Row {
    /// Its ends are in [`Layout::columns`].
    Edge,
    /// An empty row or a comment.
    Filler,
    /// A comment that has the shape of an edge.
    DoubtfulComment,
    /// The header again, as in files that were joined.
    Header,
}

impl Layout {
    /// Two columns and nothing special.
    pub fn bare(delimiter: Delimiter) -> Self {
        Self {
            delimiter,
            columns: [0, 1],
            header: Vec::new(),
            preamble: 0,
            width: 2,
            hash_labels: false,
            text_labels: false,
            spelling: Spelling::Literal,
            two_spaces: false,
        }
    }

    pub fn plain_rows(&self) -> Option<PlainRows> {
        let separators = if self.delimiter == Delimiter::Blanks {
            [b' ', b'\t']
        } else {
            [self.delimiter.byte(); 2]
        };
        (self.columns == [0, 1]).then_some(PlainRows {
            letter: None,
            separators,
            ids: [0..=u32::MAX, 0..=u32::MAX],
        })
    }

    pub fn ends<'f>(&self, fields: &'f Fields<'_>) -> [&'f [u8]; 2] {
        self.columns.map(|column| fields.get(column))
    }

    pub fn has_numeric_ends(&self, fields: &Fields<'_>) -> bool {
        self.ends(fields).into_iter().all(is_numeric)
    }

    /// Splits the row at the cursor, without judging its fields.
    #[inline]
    pub fn split_row<'a>(
        &self,
        cursor: &mut Cursor<'a>,
        fields: &mut Fields<'a>,
    ) -> Result<Row, Stop> {
        let start = trim_start(cursor.rest());
        if is_comment(start) && (self.delimiter != Delimiter::Verbatim || start[0] == b'#') {
            let line = Cursor::new(start).next().unwrap_or_default();
            let like_an_edge = self.is_like_an_edge(line);
            if !(like_an_edge && self.hash_labels) {
                cursor.next();
                let doubtful = like_an_edge && self.text_labels;
                return Ok(if doubtful {
                    Row::DoubtfulComment
                } else {
                    Row::Filler
                });
            }
        }
        self.delimiter.split(cursor, fields)?;
        Ok(if fields.width() == 0 {
            Row::Filler
        } else {
            Row::Edge
        })
    }

    /// Reads the row at the cursor, and refuses one that does not hold an edge as the others do.
    #[inline]
    pub fn read_row<'a>(
        &self,
        cursor: &mut Cursor<'a>,
        fields: &mut Fields<'a>,
    ) -> Result<Row, Stop> {
        let start = cursor.rest();
        let row = self.split_row(cursor, fields)?;
        if !matches!(row, Row::Edge) {
            return Ok(row);
        }
        let line = || trim(Cursor::new(start).next().unwrap_or_default());
        if self.delimiter.byte() == b'\t' && self.ends(fields).contains(&&[][..]) {
            self.resplit_numbers(line(), fields);
        }
        let ends = self.ends(fields);
        if !self.header.is_empty()
            && self
                .header
                .iter()
                .zip(&fields.list)
                .all(|(name, field)| name.eq_ignore_ascii_case(field))
            && fields.list.len() > 1
        {
            return Ok(Row::Header);
        }
        if ends.iter().any(|end| end.is_empty()) {
            let [first, second] = self.columns.map(|column| column + 1);
            return Err(format!(
                "expected an edge's two ends in columns {first} and {second} but found {}; \
                 complete or remove the row, or see ⟨columns⟩ and ⟨delimiter⟩",
                quoted(line())
            )
            .into());
        }
        let too_wide = self.delimiter == Delimiter::Byte(b',')
            && !self.header.is_empty()
            && fields.width() > self.width;
        if too_wide && ends.iter().any(|end| parse_number(end).is_none()) {
            return Err(format!(
                "{} has more fields than the other rows; put a label that holds a comma in quotes",
                quoted(line())
            )
            .into());
        }
        Ok(Row::Edge)
    }

    /// Among numbers a stray space or second tab is no different from a tab.
    fn resplit_numbers<'a>(&self, line: &'a [u8], fields: &mut Fields<'a>) {
        if words(line).count() >= self.width
            && words(line).take(2).filter_map(parse_number).count() == 2
            && self.columns == [0, 1]
        {
            fields.list.clear();
            fields.list.extend(words(line).map(Into::into));
        }
    }

    /// Whether a line that starts as a comment would also do as a row whose first label is `#word`.
    fn is_like_an_edge(&self, line: &[u8]) -> bool {
        let mut fields = Fields::default();
        let text = &line[line.iter().take_while(|&&byte| byte == line[0]).count()..];
        text.first().is_some_and(|&next| !is_blank(next)) && self.delimiter != Delimiter::Verbatim
            && self.delimiter.split(&mut Cursor::new(line), &mut fields).is_ok()
            && fields.width() == self.width
            // This one is an edge between numbers that was commented out.
            && !(fields.get(0).get(line.len() - text.len()..).is_some_and(is_numeric) && is_numeric(fields.get(1)))
    }
}
