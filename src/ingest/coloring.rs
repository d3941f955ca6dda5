//! Reads a stored coloring, ours or anyone's, without judging it.

use std::io::Read;

use super::{
    Input, ReadOptions,
    blocks::{Stop, parse_blocks},
    counts::Notes,
    cursor::{Cursor, is_any_of, trim},
    dimacs, foreign,
    numbered::whole_number,
    plain::take_number,
    stream::Stream,
    table::{Delimiter, Fields, Layout, Row, sniff},
};
use crate::{
    audit::{BINARY_MAGIC, BinaryColoring, Heading, Listing, csv_header_spaces, parse_checksum},
    context::Context,
    csr::{IdBatch, Ids, Numbering, Spelling, header},
    error::{Error, Problem, Result},
    support::{memory, text::quoted},
};

/// In lines of `e u v color`.
const DIMACS_COLOR_COLUMN: usize = 3;

pub enum StoredColoring {
    Text(Box<Listing>),
    Binary(BinaryColoring),
}

/// A line that is no edge, but says something about the file.
enum Remark {
    Heading(Heading),
    Checksum(u64),
    /// The header of our CSV form, and whether it stands for two id spaces.
    CsvHeader(bool),
    Malformed(String),
}

#[derive(Default)]
struct Batch {
    ids: IdBatch,
    colors: Vec<u64>,
    lines: Vec<u64>,
    remarks: Vec<(u64, Remark)>,
}

/// `two_spaces` tells a file without a heading that its ends are rows and columns.
pub fn read_coloring(input: Input<'_>, two_spaces: bool, context: &Context) -> Result<StoredColoring> {
    input.read_with(context, |opened| {
        let start = opened.stream.peek(foreign::LOOKAHEAD)?;
        if start.starts_with(&header::MAGIC) {
            return Err(Error::input(
                "this is a graph, not a coloring; give the coloring first, and the graph after --graph",
            ));
        }
        if start.starts_with(&BINARY_MAGIC) {
            let mut bytes = Vec::new();
            opened.stream.read_to_end(&mut bytes)?;
            return BinaryColoring::decode(&bytes).map(StoredColoring::Binary);
        }
        foreign::refuse_binary(start)?;
        read_text(&mut opened.stream, two_spaces, context).map(|listing| StoredColoring::Text(Box::new(listing)))
    })
}

/// The heading may be anywhere in a sorted file, so labels get their meaning only at the end.
fn read_text(stream: &mut Stream<'_>, mut two_spaces: bool, context: &Context) -> Result<Listing> {
    let (layout, color_column) = sniff_coloring(stream.sample()?.0)?;
    for _ in 0..layout.preamble {
        stream.next_line()?;
    }
    let (mut ids, mut pairs, mut colors, mut lines, mut remarks) =
        (Ids::default(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let parse = |cursor: &mut Cursor<'_>, batch: &mut Batch| batch.read(cursor, &layout, color_column);
    parse_blocks(stream, context, parse, |batch: &mut Batch, block| {
        ids.absorb(&mut batch.ids)?;
        batch.lines.iter_mut().for_each(|line| *line += block.lines_before);
        remarks.extend(batch.remarks.drain(..).map(|(line, remark)| (block.lines_before + line, remark)));
        memory::append(&mut pairs, &batch.ids.pairs)?;
        memory::append(&mut colors, &batch.colors)?;
        memory::append(&mut lines, &batch.lines)
    })?;

    let (mut heading, mut checksum, mut problems, mut spelling) = (None, None, Vec::new(), layout.spelling);
    two_spaces |= layout.two_spaces;
    for (line, remark) in remarks {
        let mut note = |message: String| problems.push(Problem { line: Some(line), message });
        match remark {
            Remark::Heading(found) if heading.is_none() => heading = Some((line, found)),
            Remark::Checksum(found) if checksum.is_none() => checksum = Some((line, found)),
            Remark::Heading(_) | Remark::Checksum(_) => {
                note("a second header or checksum; are these two colorings in one file?".to_owned())
            }
            Remark::CsvHeader(spaces) => (spelling, two_spaces) = (Spelling::Guarded, two_spaces || spaces),
            Remark::Malformed(message) => note(message),
        }
    }
    if let Some((line, heading)) = &heading {
        heading.require_known_version(*line)?;
        two_spaces |= heading.two_spaces;
    }
    if heading.is_some() || checksum.is_some() {
        spelling = Spelling::Escaped;
    } else if let Some(Problem { line, message }) = problems.drain(..).next() {
        // Damage in one of our files fails its audit; a stranger's may be no coloring at all.
        return Err(Error::Input { name: None, line, message });
    } else if pairs.is_empty() && layout.header.is_empty() {
        return Err(Error::input("there are no colored edges here; expected lines of `u v color`"));
    }
    let numbering = Numbering::discovered(ids, two_spaces, spelling)?;
    Ok(Listing { numbering, pairs, colors, lines, heading, checksum, problems })
}

/// The layout, and the column of the color.
fn sniff_coloring(sample: &[u8]) -> Result<(Layout, usize)> {
    let is_tabbed_edge = |line: &[u8]| {
        let mut fields = line.split(|&byte| byte == b'\t');
        fields.nth(2).is_some_and(|color| whole_number(trim(color)).is_some())
    };
    let mut rows = Cursor::new(sample).filter(|line| !matches!(trim(line), [] | [b'#', ..])).take(100).peekable();
    let is_ours = Heading::find(sample).is_some() && rows.peek().is_none_or(|line| line.contains(&b'\t'));
    if is_ours || rows.all(is_tabbed_edge) {
        return Ok((Layout::bare(Delimiter::Verbatim), 2));
    }
    foreign::refuse_text(sample)?;
    if dimacs::recognizes(sample) {
        return Ok((Layout { columns: [1, 2], ..Layout::bare(Delimiter::Blanks) }, DIMACS_COLOR_COLUMN));
    }
    // With the header ruled out, a heading above space-separated rows does not decide the delimiter.
    let options = ReadOptions { header: Heading::find(sample).map(|_| false), ..ReadOptions::default() };
    let (layout, _) = sniff(sample, &options, &mut Notes::new(&options))?;
    let named = layout.header.iter().rposition(|name| is_any_of(name, &["color", "colour", "edge_color"]));
    let after_ends = layout.columns[0].max(layout.columns[1]) + 1;
    Ok((layout, named.unwrap_or(after_ends)))
}

impl Batch {
    /// Past this many faults in a block, more add nothing.
    const MOST_REMARKS: usize = 32;

    fn read(&mut self, cursor: &mut Cursor<'_>, layout: &Layout, color_column: usize) -> std::result::Result<(), Stop> {
        self.ids.clear();
        self.colors.clear();
        self.lines.clear();
        self.remarks.clear();
        let plain = (layout.columns == [0, 1] && color_column == 2).then(|| layout.delimiter.byte());
        let is_dimacs = color_column == DIMACS_COLOR_COLUMN && layout.header.is_empty();
        let mut fields = Fields::default();
        while !cursor.rest().is_empty() {
            if let Some(([u, v, color], len)) = plain.and_then(|delimiter| plain_row(cursor.rest(), delimiter)) {
                cursor.skip_line(len);
                self.ids.push_numbers(u.into(), v.into());
                self.colors.push(color.into());
                self.lines.push(cursor.line);
                continue;
            }
            let (line, text) = (cursor.line + 1, trim(Cursor::new(cursor.rest()).next().unwrap_or_default()));
            let remark = match layout.split_row(cursor, &mut fields)? {
                Row::Edge if is_dimacs && (dimacs::is_remark(text) || dimacs::is_problem_line(text)) => None,
                Row::Edge => self.add_row(&fields, layout, color_column, line, text),
                _ => Heading::parse(text).map(Remark::Heading).or_else(|| parse_checksum(text).map(Remark::Checksum)),
            };
            let keep =
                |remark: &Remark| self.remarks.len() < Self::MOST_REMARKS || !matches!(remark, Remark::Malformed(_));
            self.remarks.extend(remark.filter(keep).map(|remark| (line, remark)));
        }
        Ok(())
    }

    fn add_row(
        &mut self,
        fields: &Fields<'_>,
        layout: &Layout,
        color_column: usize,
        line: u64,
        text: &[u8],
    ) -> Option<Remark> {
        let Some(color) = whole_number(fields.get(color_column)) else {
            let malformed = || {
                Remark::Malformed(format!(
                    "expected `u v color`, with a whole number as the color, but found {}",
                    quoted(text)
                ))
            };
            return Some(csv_header_spaces(&fields.list).map_or_else(malformed, Remark::CsvHeader));
        };
        if let Err(message) = self.ids.push(layout.ends(fields)) {
            return Some(Remark::Malformed(message));
        }
        self.colors.push(color);
        self.lines.push(line);
        None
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
