//! Reads a stored coloring, ours or anyone's, without judging it.

use std::io::Read;

use super::{
    Input, ReadOptions,
    blocks::{Stop, parse_blocks},
    counts::Notes,
    cursor::{Cursor, is_any_of, is_comment, trim},
    dimacs, foreign, matrix_market,
    numbered::whole_number,
    plain::take_number,
    stream::Stream,
    table::{Delimiter, Fields, Layout, SampleRow, sniff},
};
use crate::{
    audit::{BINARY_MAGIC, BinaryColoring, Heading, Listing, csv_header_spaces, parse_checksum},
    context::Context,
    csr::{IdBatch, Ids, Numbering, Spelling, header},
    error::{Error, Problem, Result},
    support::{memory, text::quoted},
};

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
    /// From a DIMACS `p` line.
    EdgeCount(u64),
    /// Our DIMACS form has ids in place of the labels.
    Renumbered,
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
    let form = Form::sniff(stream.sample()?.0)?;
    let layout = &form.layout;
    for _ in 0..layout.preamble {
        stream.next_line()?;
    }
    let (mut ids, mut pairs, mut colors, mut lines, mut remarks) =
        (Ids::default(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let parse = |cursor: &mut Cursor<'_>, batch: &mut Batch| batch.read(cursor, &form);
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
    let (mut edge_count, mut renumbered) = (None, false);
    for (line, remark) in remarks {
        let mut note = |message: String| problems.push(Problem { line: Some(line), message });
        match remark {
            Remark::Heading(found) if heading.is_none() => heading = Some((line, found)),
            Remark::Checksum(found) if checksum.is_none() => checksum = Some((line, found)),
            Remark::Heading(_) | Remark::Checksum(_) => {
                note("a second header or checksum; are these two colorings in one file?".to_owned())
            }
            Remark::CsvHeader(spaces) => (spelling, two_spaces) = (Spelling::Guarded, two_spaces || spaces),
            Remark::EdgeCount(edges) => edge_count = Some((line, edges)),
            Remark::Renumbered => renumbered = true,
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
    } else if pairs.is_empty() && layout.header.is_empty() && edge_count.is_none() {
        return Err(Error::input("there are no colored edges here; expected lines of `u v color`"));
    }
    if let Some((line, edges)) = edge_count.filter(|&(_, edges)| edges != pairs.len() as u64) {
        problems.push(Problem {
            line: Some(line),
            message: format!("{edges} edges are declared, but {} are colored", pairs.len()),
        });
    }
    let numbering = Numbering::discovered(ids, two_spaces, spelling)?;
    Ok(Listing { numbering, pairs, colors, lines, heading, checksum, problems, renumbered })
}

/// How the rows of a coloring are laid out.
struct Form {
    layout: Layout,
    color_column: usize,
    is_dimacs: bool,
}

impl Form {
    fn sniff(sample: &[u8]) -> Result<Self> {
        let plain = |layout: Layout| Self { layout, color_column: 2, is_dimacs: false };
        let is_tabbed_edge = |line: &[u8]| match line.split(|&byte| byte == b'\t').collect::<Vec<&[u8]>>()[..] {
            [_, _, color] => whole_number(trim(color)).is_some(),
            _ => false,
        };
        let mut rows = Cursor::new(sample).filter(|line| !matches!(trim(line), [] | [b'#', ..])).take(100).peekable();
        let is_ours = Heading::find(sample).is_some();
        if (is_ours && rows.peek().is_none_or(|line| line.contains(&b'\t'))) || rows.all(is_tabbed_edge) {
            return Ok(plain(Layout::bare(Delimiter::Verbatim)));
        }
        foreign::refuse_text(sample)?;
        if matrix_market::recognizes(sample) {
            return Err(Error::input(
                "Matrix Market is not read as a coloring; keep the edges, CSV or binary form for that",
            ));
        }
        if dimacs::recognizes(sample) {
            return Ok(Self {
                layout: Layout { columns: [1, 2], ..Layout::bare(Delimiter::Blanks) },
                color_column: 3,
                is_dimacs: true,
            });
        }

        // A first row that has a color is an edge, however much it looks like a header.
        let sniff_with = |header: Option<bool>| {
            let options = ReadOptions { header, ..ReadOptions::default() };
            sniff(sample, &options, &mut Notes::new(&options))
        };
        let (mut layout, rows) = sniff_with(Some(false))?;
        let has_a_color = |row: &SampleRow<'_>| whole_number(row.fields.get(2)).is_some();
        if !is_ours && !rows.first().is_some_and(has_a_color) {
            layout = sniff_with(None)?.0;
        }
        let named = layout.header.iter().rposition(|name| is_any_of(name, &["color", "colour", "edge_color"]));
        if named.is_none() && layout.width > 3 {
            return Err(Error::input(
                "cannot tell which column holds the color; name it `color` in a header, or keep only `u v color`",
            ));
        }
        let unused = (0..3).find(|column| !layout.columns.contains(column));
        Ok(Self { color_column: named.or(unused).unwrap_or(2), ..plain(layout) })
    }
}

impl Batch {
    /// Past this many faults in a block, more add nothing.
    const MOST_REMARKS: usize = 32;

    fn read(&mut self, cursor: &mut Cursor<'_>, form: &Form) -> std::result::Result<(), Stop> {
        self.ids.clear();
        self.colors.clear();
        self.lines.clear();
        self.remarks.clear();
        let delimiter = form.layout.delimiter;
        let is_plain = form.layout.columns == [0, 1] && form.color_column == 2;
        let mut fields = Fields::default();
        while !cursor.rest().is_empty() {
            if is_plain && let Some(([u, v, color], len)) = plain_row(cursor.rest(), delimiter.byte()) {
                cursor.skip_line(len);
                self.ids.push_numbers(u.into(), v.into());
                self.colors.push(color.into());
                self.lines.push(cursor.line);
                continue;
            }
            let (line, text) = (cursor.line + 1, trim(cursor.peek_line().unwrap_or_default()));
            let remark = if form.is_dimacs && (dimacs::is_remark(text) || dimacs::is_problem_line(text)) {
                cursor.next();
                Remark::in_dimacs(text)
            } else if text.starts_with(b"# ") {
                cursor.next();
                Heading::parse(text).map(Remark::Heading).or_else(|| parse_checksum(text).map(Remark::Checksum))
            } else {
                delimiter.split(cursor, &mut fields)?;
                self.add_row(&fields, form, line, text)
            };
            let keep =
                |remark: &Remark| self.remarks.len() < Self::MOST_REMARKS || !matches!(remark, Remark::Malformed(_));
            self.remarks.extend(remark.filter(keep).map(|remark| (line, remark)));
        }
        Ok(())
    }

    /// A row that has a color is audited even if it starts like a comment: to skip it could hide a clash.
    fn add_row(&mut self, fields: &Fields<'_>, form: &Form, line: u64, text: &[u8]) -> Option<Remark> {
        let (ends, color) = (form.layout.ends(fields), fields.get(form.color_column));
        let Some(color) = whole_number(color) else {
            // `--annotate` leaves a loop's color empty.
            let is_harmless = is_comment(text) || (color.is_empty() && ends[0] == ends[1]);
            let malformed =
                format!("expected `u v color`, with a whole number as the color, but found {}", quoted(text));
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
            return dimacs::Problem::parse(line, 0).ok().map(|problem| Self::EdgeCount(problem.edges));
        }
        line.starts_with(b"c id 1 is the ").then_some(Self::Renumbered)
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
