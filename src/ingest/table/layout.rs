//! How a table is laid out, and reading one row by that.

use super::{
    simple_rows::SimpleRows,
    syntax::{Line, Syntax},
};
use crate::{
    ingest::{
        bytes::{
            blocks::Stop,
            cursor::{Cursor, trim, words},
            fields::{Delimiter, Fields},
        },
        plain::PlainRows,
        spelling::Spelling,
    },
    text::{parse_number, quoted},
};

#[derive(Clone)]
pub struct Layout {
    pub syntax: Syntax,
    /// The columns of an edge's two ends, from 0.
    pub columns: [usize; 2],
    /// The column that says how many edges a row stands for.
    pub count: Option<usize>,
    /// A name for each column, if a header gives them.
    pub names: Vec<Vec<u8>>,
    /// The last line of the header, which may be a comment.
    pub header_line: Option<u64>,
    /// The header as written, if a row that equals it is no edge; else empty.
    pub recurring_header: Vec<Vec<u8>>,
    /// How many lines come before the first edge: titles, and last the header.
    pub preamble: u64,
    pub first_edge_line: u64,
    /// Whether some labels are not numbers.
    pub has_text_labels: bool,
    pub spelling: Spelling,
    pub two_spaces: bool,
}

#[derive(Debug, PartialEq)]
pub enum Content {
    /// Its ends are in [`Layout::columns`].
    Edge,
    /// An empty row or a comment.
    Filler,
    /// A comment that could be an edge.
    DoubtfulComment,
    /// The header again, as in files that were joined.
    Header,
    /// A row that has other cells, but neither end.
    NoEnds,
}

impl Layout {
    /// Two columns and nothing special.
    pub fn bare(delimiter: Delimiter) -> Self {
        Self {
            syntax: Syntax::new(delimiter),
            columns: [0, 1],
            count: None,
            names: Vec::new(),
            header_line: None,
            recurring_header: Vec::new(),
            preamble: 0,
            first_edge_line: 0,
            has_text_labels: false,
            spelling: Spelling::Literal,
            two_spaces: false,
        }
    }

    /// The fastest path, for short numbers, where it would read each row as [`Self::read_row`]
    /// does.
    pub fn plain_rows(&self) -> Option<PlainRows> {
        let header_looks_plain = self
            .recurring_header
            .first()
            .is_some_and(|name| parse_number(name).is_some());
        let shape = PlainRows {
            letter: None,
            separators: self.separators(),
            ids: [0..=u32::MAX, 0..=u32::MAX],
        };
        let is_two_columns = self.columns == [0, 1] && self.count.is_none();
        (is_two_columns && !header_looks_plain).then_some(shape)
    }

    /// The fast path for text labels and long numbers, where it would read each row as
    /// [`Self::read_row`] does.
    pub fn simple_rows(&self) -> Option<SimpleRows> {
        // If an end lies past the usual width, its row may be too wide, which only the slow path
        // checks.
        let ends_fit = self
            .columns
            .iter()
            .all(|&column| column < self.syntax.width);
        let may_be_simple = self.syntax.delimiter != Delimiter::Brackets && self.count.is_none();
        (may_be_simple && ends_fit).then(|| SimpleRows {
            separators: self.separators(),
            columns: self.columns,
            max_fields: self.refuses_wider_rows().then_some(self.syntax.width),
            first_name: self.recurring_header.first().cloned(),
        })
    }

    fn separators(&self) -> [u8; 2] {
        let delimiter = self.syntax.delimiter;
        if delimiter.is_blanks() {
            [b' ', b'\t']
        } else {
            [delimiter.byte(); 2]
        }
    }

    fn refuses_wider_rows(&self) -> bool {
        self.syntax.delimiter == Delimiter::Byte(b',') && !self.names.is_empty()
    }

    pub fn ends<'f>(&self, fields: &'f Fields<'_>) -> [&'f [u8]; 2] {
        self.columns.map(|column| fields.get(column))
    }

    /// Reads the row at the cursor, and refuses one that does not hold an edge as the others do.
    #[inline]
    pub fn read_row<'a>(
        &self,
        cursor: &mut Cursor<'a>,
        fields: &mut Fields<'a>,
    ) -> Result<Content, Stop> {
        let start = cursor.rest();
        match self.syntax.split(cursor, fields)? {
            Line::Row => {}
            Line::CommentLikeARow if self.has_text_labels => return Ok(Content::DoubtfulComment),
            Line::CommentLikeARow | Line::Filler => return Ok(Content::Filler),
        }
        let line = || trim(Cursor::new(start).next().unwrap_or_default());
        let lacks_an_end = |fields: &Fields<'_>| self.ends(fields).iter().any(|end| end.is_empty());
        if self.syntax.delimiter.byte() == b'\t' && lacks_an_end(fields) {
            self.resplit_numbers(line(), fields);
        }
        if self.is_the_header(fields) {
            return Ok(Content::Header);
        }
        let spans_the_ends = self
            .columns
            .iter()
            .all(|&column| column < fields.list.len());
        if spans_the_ends && self.ends(fields).iter().all(|end| end.is_empty()) {
            return Ok(Content::NoEnds);
        }
        if lacks_an_end(fields) {
            let [first, second] = self.columns.map(|column| column + 1);
            return Err(Stop::Fault(format!(
                "expected an edge's two ends in columns {first} and {second} but found {}; \
                 complete or remove the row, or see ⟨columns⟩ and ⟨delimiter⟩",
                quoted(line())
            )));
        }
        if self.has_a_split_label(fields) {
            return Err(Stop::Fault(format!(
                "{} has more fields than the other rows; put a label that holds a comma in quotes",
                quoted(line())
            )));
        }
        Ok(Content::Edge)
    }

    #[inline]
    fn is_the_header(&self, fields: &Fields<'_>) -> bool {
        let mut pairs = self.recurring_header.iter().zip(&fields.list);
        !self.recurring_header.is_empty()
            && fields.list.len() > 1
            && pairs.all(|(name, field)| name.eq_ignore_ascii_case(field))
    }

    /// A CSV row that is wider than its header has a comma in some field, perhaps in an end.
    #[inline]
    fn has_a_split_label(&self, fields: &Fields<'_>) -> bool {
        self.refuses_wider_rows()
            && fields.width() > self.syntax.width
            && self
                .ends(fields)
                .iter()
                .any(|end| parse_number(end).is_none())
    }

    /// Among numbers a stray space or second tab is no different from a tab.
    fn resplit_numbers<'a>(&self, line: &'a [u8], fields: &mut Fields<'a>) {
        let starts_with_two_numbers = words(line).take(2).filter_map(parse_number).count() == 2;
        if self.columns == [0, 1]
            && starts_with_two_numbers
            && words(line).count() >= self.syntax.width
        {
            fields.list.clear();
            fields.list.extend(words(line).map(Into::into));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{csr::unpack, support::random::Random};

    /// The first five are the usual labels.
    const PIECES: &[&str] = &[
        "0",
        "1",
        "7",
        "w",
        "a_long_label",
        "42",
        "007",
        "99999999",
        "123456789",
        "1.0",
        "\"",
        "#",
        "# ",
        "%",
        "//",
        " ",
        "\t",
        ",",
        "|",
        "}",
        "\r",
        "\n",
        "\u{a0}",
        "\x1a",
        "é",
        "(",
        ")",
    ];

    fn random_row(delimiter: Delimiter, random: &mut Random) -> String {
        let gap = char::from(delimiter.byte()).to_string();
        let mut row = String::new();
        for place in 0..3 + random.index(5) {
            let is_odd = random.index(4) == 0;
            row += match place % 2 {
                _ if is_odd => PIECES[random.index(PIECES.len())],
                0 => PIECES[random.index(5)],
                _ => &gap,
            };
        }
        // The fast path looks ahead.
        format!("{row}\n{:40}", "")
    }

    fn random_layout(random: &mut Random) -> Layout {
        let delimiters = [
            Delimiter::Blanks,
            Delimiter::Brackets,
            Delimiter::Verbatim,
            Delimiter::Byte(b','),
            Delimiter::Byte(b'\t'),
            Delimiter::Byte(b'|'),
        ];
        let headers: [&[&str]; 4] = [&[], &["W", "w"], &["0", "1"], &["0", "1", "w"]];
        let mut layout = Layout::bare(delimiters[random.index(delimiters.len())]);
        layout.columns = [[0, 1], [0, 1], [2, 1]][random.index(3)];
        layout.names = headers[random.index(4)]
            .iter()
            .map(|name| name.bytes().collect())
            .collect();
        layout.recurring_header = layout.names.clone();
        layout.syntax.width = 2 + random.index(2);
        layout.syntax.hash_rows = random.coin();
        layout.syntax.trailing_comments = random.coin();
        layout
    }

    /// The ends of the edge that the slow path finds at the cursor.
    fn slow_ends(layout: &Layout, cursor: &mut Cursor<'_>) -> Option<[Vec<u8>; 2]> {
        let mut fields = Fields::default();
        let is_an_edge = layout.read_row(cursor, &mut fields).ok() == Some(Content::Edge);
        is_an_edge.then(|| layout.ends(&fields).map(<[u8]>::to_vec))
    }

    #[test]
    fn the_fast_paths_read_each_row_as_the_slow_one_does() {
        let mut random = Random::new(1);
        let mut plain_rows = 0;
        let mut simple_rows = 0;
        for _ in 0..200_000 {
            let layout = random_layout(&mut random);
            let text = random_row(layout.syntax.delimiter, &mut random);

            let mut fast = Cursor::new(text.as_bytes());
            let mut pairs = Vec::new();
            if let Some(plain) = layout.plain_rows() {
                plain.read_from(&mut fast, &mut pairs);
            }
            let mut slow = Cursor::new(text.as_bytes());
            for pair in pairs {
                let ends = <[u32; 2]>::from(unpack(pair)).map(|end| end.to_string().into_bytes());
                assert_eq!(slow_ends(&layout, &mut slow), Some(ends), "{text:?}");
                plain_rows += 1;
            }
            assert_eq!(
                (slow.offset(), slow.line),
                (fast.offset(), fast.line),
                "{text:?}"
            );

            if let Some(row) = layout
                .simple_rows()
                .and_then(|simple| simple.read(text.as_bytes()))
            {
                let mut slow = Cursor::new(text.as_bytes());
                assert_eq!(
                    slow_ends(&layout, &mut slow),
                    Some(row.ends.map(<[u8]>::to_vec)),
                    "{text:?}"
                );
                assert_eq!((slow.offset(), slow.line), (row.len, 1), "{text:?}");
                simple_rows += 1;
            }
        }
        assert!(plain_rows > 5_000 && simple_rows > 5_000);
    }
}
