//! The rows in one block of a text coloring.

use super::form::Form;
use crate::{
    csr::{IdBatch, pack},
    ingest::{
        bytes::{
            blocks::Stop,
            cursor::{Cursor, is_comment, trim},
            fields::Fields,
            numbers::{take_number, whole_number},
        },
        formats::dimacs,
    },
    stored::heading::{DIMACS_GAPS_PREFIX, Heading, csv_header_spaces, parse_checksum},
    text::quoted,
};

/// How many bytes the fast path looks at for one line, and how many rows it takes at a time.
const WINDOW: usize = 32;
const PLAIN_RUN: usize = 64;

/// A line that is no edge, but says something about the file.
pub enum Remark {
    Heading(Heading),
    Checksum(u64),
    /// The header of our CSV form, and whether it stands for two id spaces.
    CsvHeader(bool),
    /// From a DIMACS `p` line.
    EdgeCount(u64),
    /// Our DIMACS form has ids in place of the labels.
    Renumbered,
    /// It has empty colors.
    Gaps,
    Malformed(String),
}

#[derive(Default)]
pub struct Batch {
    pub ids: IdBatch,
    pub colors: Vec<u64>,
    pub lines: Vec<u64>,
    pub remarks: Vec<(u64, Remark)>,
}

impl Batch {
    /// Past this many faults in a block, more add nothing.
    const MOST_REMARKS: usize = 32;

    pub fn read(&mut self, cursor: &mut Cursor<'_>, form: &Form) -> std::result::Result<(), Stop> {
        self.ids.clear();
        self.colors.clear();
        self.lines.clear();
        self.remarks.clear();
        let delimiter = form.layout.syntax.delimiter;
        let is_plain = form.layout.columns == [0, 1] && form.color_column == 2;
        let mut fields = Fields::default();
        while !cursor.rest().is_empty() {
            if is_plain && self.read_plain_rows(cursor, delimiter.byte()) > 0 {
                continue;
            }
            let line = cursor.line + 1;
            let Some(remark) = self.read_line(cursor, &mut fields, form)? else {
                continue;
            };
            if self.remarks.len() < Self::MOST_REMARKS || !matches!(remark, Remark::Malformed(_)) {
                self.remarks.push((line, remark));
            }
        }
        Ok(())
    }

    /// Adds the row at the cursor, or returns what the line says instead.
    fn read_line<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        fields: &mut Fields<'a>,
        form: &Form,
    ) -> std::result::Result<Option<Remark>, Stop> {
        let line = cursor.line + 1;
        let text = trim(cursor.peek_line().unwrap_or_default());
        if form.is_dimacs && (dimacs::is_remark(text) || dimacs::is_problem_line(text)) {
            cursor.next();
            return Ok(Remark::in_dimacs(text));
        }
        if text.starts_with(b"# ") {
            cursor.next();
            let heading = Heading::parse(text).map(Remark::Heading);
            return Ok(heading.or_else(|| parse_checksum(text).map(Remark::Checksum)));
        }
        let syntax = &form.layout.syntax;
        syntax
            .delimiter
            .split(cursor, fields, syntax.trailing_comments)?;
        Ok(self.add_row(fields, form, line, text))
    }

    /// Reads some plain rows, and returns how many. Their ids are so small that they are their own tokens.
    fn read_plain_rows(&mut self, cursor: &mut Cursor<'_>, delimiter: u8) -> usize {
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
        self.ids.pairs.extend_from_slice(&pairs[..count]);
        self.colors.extend_from_slice(&colors[..count]);
        self.lines
            .extend(cursor.line + 1..cursor.line + 1 + count as u64);
        cursor.skip_lines(count, text.len() - rest.len());
        count
    }

    /// A row that has a color is audited even if it starts like a comment: to skip it could hide a clash.
    fn add_row(
        &mut self,
        fields: &Fields<'_>,
        form: &Form,
        line: u64,
        text: &[u8],
    ) -> Option<Remark> {
        let ends = form.layout.ends(fields);
        let color = fields.get(form.color_column);
        let Some(color) = whole_number(color) else {
            // `--annotate` leaves the color empty for a loop, and for a row whose count is 0.
            let count = form
                .layout
                .count
                .and_then(|column| whole_number(fields.get(column)));
            let is_no_edge = ends[0] == ends[1] || count == Some(0);
            let is_harmless = is_comment(text) || (color.is_empty() && is_no_edge);
            let malformed = format!(
                "expected `u v color`, with a whole number as the color, but found {}",
                quoted(text)
            );
            return csv_header_spaces(&fields.list)
                .map(Remark::CsvHeader)
                .or((!is_harmless).then_some(Remark::Malformed(malformed)));
        };
        if let Err(message) = self.ids.push(ends) {
            return Some(Remark::Malformed(message));
        }
        self.colors.push(color);
        self.lines.push(line);
        None
    }
}

impl Remark {
    fn in_dimacs(line: &[u8]) -> Option<Self> {
        if dimacs::is_problem_line(line) {
            return dimacs::ProblemLine::parse(line, 0)
                .ok()
                .map(|problem| Self::EdgeCount(problem.edges));
        }
        if line.starts_with(DIMACS_GAPS_PREFIX.as_bytes()) {
            return Some(Self::Gaps);
        }
        line.starts_with(b"c id 1 is the ")
            .then_some(Self::Renumbered)
    }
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
