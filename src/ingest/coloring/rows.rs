//! The rows in one block of a text coloring.

use super::form::Form;
use crate::{
    csr::IdBatch,
    ingest::{
        bytes::{
            blocks::Stop,
            cursor::{Cursor, is_comment, trim},
            fields::Fields,
            numbers::{take_number, whole_number},
        },
        formats::dimacs,
    },
    stored::heading::{Heading, csv_header_spaces, parse_checksum},
    text::quoted,
};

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
            if is_plain
                && let Some(([u, v, color], len)) = plain_row(cursor.rest(), delimiter.byte())
            {
                cursor.skip_line(len);
                self.ids.push_numbers(u.into(), v.into());
                self.colors.push(color.into());
                self.lines.push(cursor.line);
                continue;
            }
            let (line, text) = (
                cursor.line + 1,
                trim(cursor.peek_line().unwrap_or_default()),
            );
            let remark =
                if form.is_dimacs && (dimacs::is_remark(text) || dimacs::is_problem_line(text)) {
                    cursor.next();
                    Remark::in_dimacs(text)
                } else if text.starts_with(b"# ") {
                    cursor.next();
                    Heading::parse(text)
                        .map(Remark::Heading)
                        .or_else(|| parse_checksum(text).map(Remark::Checksum))
                } else {
                    delimiter.split(cursor, &mut fields, form.layout.syntax.trailing_comments)?;
                    self.add_row(&fields, form, line, text)
                };
            let keep = |remark: &Remark| {
                self.remarks.len() < Self::MOST_REMARKS || !matches!(remark, Remark::Malformed(_))
            };
            self.remarks
                .extend(remark.filter(keep).map(|remark| (line, remark)));
        }
        Ok(())
    }

    /// A row that has a color is audited even if it starts like a comment: to skip it could hide a clash.
    fn add_row(
        &mut self,
        fields: &Fields<'_>,
        form: &Form,
        line: u64,
        text: &[u8],
    ) -> Option<Remark> {
        let (ends, color) = (form.layout.ends(fields), fields.get(form.color_column));
        let Some(color) = whole_number(color) else {
            // `--annotate` leaves a loop's color empty.
            let is_harmless = is_comment(text) || (color.is_empty() && ends[0] == ends[1]);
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
        line.starts_with(b"c id 1 is the ")
            .then_some(Self::Renumbered)
    }
}

/// The fast path: three short numbers, and the length of their line.
#[inline]
fn plain_row(bytes: &[u8], delimiter: u8) -> Option<([u32; 3], usize)> {
    let mut at = 0;
    let mut take = |follower: u8| {
        let number = take_number(bytes, &mut at).filter(|_| bytes.get(at) == Some(&follower))?;
        at += 1;
        Some(number)
    };
    Some(([take(delimiter)?, take(delimiter)?, take(b'\n')?], at))
}
