//! Reads the rows of a limit table whose columns are known.

use super::{
    columns::{Columns, Shape},
    entry::{Entry, Kind, Target, check_color, parse_color},
    vertices::Vertices,
};
use crate::{
    context::Context,
    error::Result,
    ingest::{
        bytes::{
            blocks::{Stop, parse_blocks},
            cursor::{Cursor, is_comment, trim, trim_start},
            fields::Fields,
            numbers::take_number,
            stream::Stream,
        },
        table::Line,
    },
    text::quoted,
};

/// The cells of a row that matter.
struct Cells<'f> {
    first: &'f [u8],
    /// `None` if the row has no place for a second end.
    second: Option<&'f [u8]>,
    color: &'f [u8],
}

pub fn read(
    stream: &mut Stream<'_>,
    columns: &Columns,
    vertices: &Vertices<'_>,
    context: &Context,
    mut take: impl FnMut(Entry) -> Result<()> + Send,
) -> Result<()> {
    stream.skip_count(columns.layout.preamble)?;
    let reader = Reader { columns, vertices };
    let parse =
        |cursor: &mut Cursor<'_>, entries: &mut Vec<Entry>| reader.read_block(cursor, entries);
    parse_blocks(stream, context, parse, |entries, block| {
        for mut entry in entries.drain(..) {
            entry.line += block.lines_before;
            take(entry)?;
        }
        Ok(())
    })
}

struct Reader<'r> {
    columns: &'r Columns,
    vertices: &'r Vertices<'r>,
}

impl Reader<'_> {
    fn read_block(
        &self,
        cursor: &mut Cursor<'_>,
        entries: &mut Vec<Entry>,
    ) -> std::result::Result<(), Stop> {
        entries.clear();
        let mut fields = Fields::default();
        while !cursor.rest().is_empty() {
            let start = cursor.rest();
            let line = cursor.line + 1;
            if let Some((entry, len)) = self.plain_row(start, line) {
                cursor.skip_line(len);
                entries.push(entry);
                continue;
            }
            let Line::Row = self.columns.layout.syntax.split(cursor, &mut fields)? else {
                continue;
            };
            let is_commented_out =
                is_comment(trim_start(start)) && !self.vertices.has(fields.get(0));
            if is_commented_out || self.is_the_header(&fields) {
                continue;
            }
            let Some(cells) = self.cells(&fields) else {
                return Err(self.misshapen(start));
            };
            entries.push(self.entry(&cells, line)?);
        }
        Ok(())
    }

    /// The fast path: three short numbers that are an edge's ends and a color, and their length.
    #[inline]
    fn plain_row(&self, text: &[u8], line: u64) -> Option<(Entry, usize)> {
        if self.columns.shape != Shape::Short || self.contradicts_the_header(3) {
            return None;
        }
        let delimiter = self.columns.layout.syntax.delimiter.byte();
        let mut at = 0;
        let mut take = |follower: u8| {
            let number = take_number(text, &mut at).filter(|_| text.get(at) == Some(&follower))?;
            at += 1;
            Some(u64::from(number))
        };
        let u = self.vertices.with_label(take(delimiter)?.into(), 0)?;
        let v = self.vertices.with_label(take(delimiter)?.into(), 1)?;
        let color = check_color(take(b'\n')?, self.vertices.graph.info.edges).ok()?;
        let target = Target::Edge(u, v);
        Some((
            Entry {
                target,
                color,
                line,
            },
            at,
        ))
    }

    /// As in files that were joined.
    #[inline]
    fn is_the_header(&self, fields: &Fields<'_>) -> bool {
        let names = &self.columns.layout.names;
        !names.is_empty()
            && names
                .iter()
                .zip(&fields.list)
                .all(|(name, cell)| name[..] == cell[..])
    }

    #[inline]
    fn cells<'f>(&self, fields: &'f Fields<'_>) -> Option<Cells<'f>> {
        let is_pin = self.columns.kind == Kind::Pins;
        if !is_pin && self.contradicts_the_header(fields.width()) {
            return None;
        }
        let (first, second, color) = match (self.columns.shape, fields.width()) {
            (
                Shape::Wide {
                    first,
                    second,
                    color,
                },
                _,
            ) => (first, second, color),
            (Shape::Short, 3) => (0, Some(1), 2),
            // With colors added to a table, a loop's is left empty.
            (Shape::Short, 2) if is_pin && fields.list.len() > 2 => (0, Some(1), 2),
            (Shape::Short, 2) if is_pin && fields.get(0) == fields.get(1) => (0, Some(1), 2),
            (Shape::Short, 2) if !is_pin => (0, None, 1),
            (Shape::Short, _) => return None,
        };
        let cells = Cells {
            first: fields.get(first),
            second: second.map(|column| fields.get(column)),
            color: fields.get(color),
        };
        let ends = [cells.first, cells.second.unwrap_or_default()];
        let filled_ends = ends.iter().filter(|end| !end.is_empty()).count();
        let is_whole = if is_pin {
            filled_ends == 2
        } else {
            filled_ends > 0 && !cells.color.is_empty()
        };
        is_whole.then_some(cells)
    }

    /// A short row's width tells what it forbids, so it must be the header's if there is one.
    fn contradicts_the_header(&self, width: usize) -> bool {
        let names = self.columns.layout.names.len();
        self.columns.shape == Shape::Short && names > 1 && names != width
    }

    #[inline]
    fn entry(&self, cells: &Cells<'_>, line: u64) -> std::result::Result<Entry, String> {
        if cells.color.is_empty() {
            return Ok(Entry {
                target: Target::Colorless,
                color: 0,
                line,
            });
        }
        let color = parse_color(cells.color, self.vertices.graph.info.edges)?;
        let spelling = self.columns.layout.spelling;
        let vertex = |label, space| self.vertices.vertex(label, space, spelling);
        let target = match (cells.first, cells.second) {
            (only, None) => vertex(only, self.columns.space)?,
            (row, Some([])) => vertex(row, Some(0))?,
            ([], Some(column)) => vertex(column, Some(1))?,
            (first, Some(second)) => self.vertices.edge([first, second], spelling),
        };
        Ok(Entry {
            target,
            color,
            line,
        })
    }

    #[cold]
    fn misshapen(&self, row: &[u8]) -> Stop {
        let expected = match self.columns.kind {
            Kind::Pins => "`u v color`",
            Kind::Forbidden => "`vertex color` or `u v color`",
        };
        let found = quoted(trim(Cursor::new(row).next().unwrap_or_default()));
        Stop::Fault(format!("expected {expected} but found {found}"))
    }
}
