//! A second pass over a table, which shows each row as it was written beside the edge it became.

use std::ops::Range;

use super::{Layout, Row, sniff};
use crate::{
    context::Context,
    csr::{Graph, Label},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            blocks::{Stop, parse_blocks},
            cursor::{BYTE_ORDER_MARK, Cursor, is_blank, line_ending},
            fields::{Delimiter, Fields},
            input::Input,
            numbers::whole_float,
        },
        notes::Notes,
        options::ReadOptions,
        spelling::Spelling,
    },
    text::quoted,
};

/// A row of the input, cut where one more column would go.
pub struct Piece<'a> {
    pub fields: &'a [u8],
    /// What must follow `fields` before a new last column: a delimiter, or more for a short row.
    pub gap: &'a [u8],
    /// Any comment, and the line ending.
    pub rest: &'a [u8],
    pub shape: Shape,
}

#[derive(Clone)]
pub enum Shape {
    /// Neither header nor edge.
    Other,
    /// The header, and whether it has a column named `color`.
    Header(bool),
    /// The graph's edges between the row's two ends; none for a loop.
    Edge(Range<usize>),
}

/// A [`Piece`] by its places in a block.
struct Cut {
    fields_end: usize,
    end: usize,
    delimiter: u8,
    gaps: usize,
    shape: Shape,
}

/// Shows `visit` all of `input`, from which `graph` was read with the same `options`.
pub fn revisit(
    input: Input<'_>,
    options: &ReadOptions,
    graph: &Graph,
    context: &Context,
    mut visit: impl FnMut(Piece<'_>) -> Result<()> + Send,
) -> Result<()> {
    let format = graph.info.format;
    if !format.is_table() {
        return Err(Error::Options(format!(
            "⟨annotate⟩ needs an edge list or CSV file, not {format}"
        )));
    }
    input.read_with(options, context, |opened| {
        if opened.has_byte_order_mark {
            visit(Piece {
                fields: BYTE_ORDER_MARK,
                gap: &[],
                rest: &[],
                shape: Shape::Other,
            })?;
        }
        let (sample, _) = opened.stream.sample()?;
        let (layout, rows) = sniff(sample, options, &mut Notes::new(&ReadOptions::default()))?;
        let counts = rows
            .into_iter()
            .next()
            .filter(|_| format == Format::CountedEdgeList);
        let preamble = counts.map_or(layout.preamble, |counts| counts.line);
        show(
            sample,
            &cut_preamble(sample, &layout, preamble)?,
            &mut visit,
        )?;
        opened.stream.skip_count(preamble)?;
        let parse =
            |cursor: &mut Cursor<'_>, cuts: &mut Vec<Cut>| cut_rows(cursor, &layout, graph, cuts);
        parse_blocks(&mut opened.stream, context, parse, |cuts, block| {
            show(block.bytes, cuts, &mut visit)
        })
    })
}

fn show(bytes: &[u8], cuts: &[Cut], mut visit: impl FnMut(Piece<'_>) -> Result<()>) -> Result<()> {
    let (mut start, mut gap) = (0, Vec::new());
    for cut in cuts {
        gap.clear();
        gap.resize(cut.gaps, cut.delimiter);
        let (fields, rest) = (
            &bytes[start..cut.fields_end],
            &bytes[cut.fields_end..cut.end],
        );
        visit(Piece {
            fields,
            gap: &gap,
            rest,
            shape: cut.shape.clone(),
        })?;
        start = cut.end;
    }
    Ok(())
}

fn cut_preamble(sample: &[u8], layout: &Layout, lines: u64) -> Result<Vec<Cut>> {
    let (mut cursor, mut cuts) = (Cursor::new(sample), Vec::new());
    while cursor.line < lines {
        let (start, mut fields) = (cursor.offset(), Fields::default());
        if layout.split_row(&mut cursor, &mut fields).is_err() || cursor.offset() == start {
            return Err(Error::input("the file changed while it was being colored"));
        }
        let is_header = cursor.line == layout.preamble && !layout.header.is_empty();
        let shape = if is_header {
            header_shape(layout)
        } else {
            Shape::Other
        };
        cuts.push(Cut::new(
            layout,
            &sample[..cursor.offset()],
            start,
            &fields,
            shape,
        ));
    }
    Ok(cuts)
}

fn cut_rows(
    cursor: &mut Cursor<'_>,
    layout: &Layout,
    graph: &Graph,
    cuts: &mut Vec<Cut>,
) -> std::result::Result<(), Stop> {
    cuts.clear();
    let (block, mut fields) = (cursor.rest(), Fields::default());
    while !cursor.rest().is_empty() {
        let start = cursor.offset();
        let shape = match layout.read_row(cursor, &mut fields)? {
            Row::Edge => Shape::Edge(find_edges(layout.ends(&fields), layout.spelling, graph)?),
            Row::Header => header_shape(layout),
            Row::Filler | Row::DoubtfulComment => Shape::Other,
        };
        cuts.push(Cut::new(
            layout,
            &block[..cursor.offset()],
            start,
            &fields,
            shape,
        ));
    }
    Ok(())
}

fn header_shape(layout: &Layout) -> Shape {
    Shape::Header(
        layout
            .header
            .iter()
            .any(|name| name.eq_ignore_ascii_case(b"color")),
    )
}

fn find_edges(
    ends: [&[u8]; 2],
    spelling: Spelling,
    graph: &Graph,
) -> std::result::Result<Range<usize>, String> {
    let vertex = |end: usize| {
        let as_written = graph
            .labels
            .find(Label::parse(&spelling.decode(ends[end])), end);
        as_written.or_else(|| {
            graph
                .labels
                .find(Label::Number(whole_float(ends[end])?), end)
        })
    };
    match vertex(0)
        .zip(vertex(1))
        .map(|(u, v)| (u == v, graph.adjacency().edges_between(u, v)))
    {
        Some((is_loop, edges)) if is_loop || !edges.is_empty() => Ok(edges),
        _ => Err(format!(
            "the edge {}–{} is not in the colored graph; did the file change?",
            quoted(ends[0]),
            quoted(ends[1])
        )),
    }
}

impl Cut {
    /// The cut for the row that runs from `start` to the end of `bytes`.
    fn new(layout: &Layout, bytes: &[u8], start: usize, fields: &Fields<'_>, shape: Shape) -> Self {
        let (row, end) = (&bytes[start..], bytes.len());
        if let Shape::Other = shape {
            return Self {
                fields_end: end,
                end,
                delimiter: b' ',
                gaps: 0,
                shape,
            };
        }
        let ending = (1..=2)
            .rev()
            .find(|&len| row.len() >= len && line_ending(&row[row.len() - len..]) == len)
            .unwrap_or(0);
        let mut text = &row[..fields.comment.unwrap_or(row.len() - ending)];
        let blank_separated = layout.delimiter == Delimiter::Blanks;
        while let [rest @ .., last] = text
            && is_blank(*last)
            && (blank_separated || *last != layout.delimiter.byte())
        {
            text = rest;
        }
        let delimiter = if blank_separated && text.contains(&b'\t') {
            b'\t'
        } else {
            layout.delimiter.byte()
        };
        let missing = if blank_separated {
            0
        } else {
            layout
                .header
                .len()
                .max(layout.width)
                .saturating_sub(fields.list.len())
        };
        Self {
            fields_end: start + text.len(),
            end,
            delimiter,
            gaps: 1 + missing,
            shape,
        }
    }
}
