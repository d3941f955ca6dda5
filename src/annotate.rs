//! Writes a table back as it came, with a color added to each row.
//!
//! The table is read a second time. Each row is cut where one more column would go, on any thread,
//! and the pieces are written in order with the color between them.

use std::{io::Write, ops::Range};

use crate::{
    audit::Audited,
    context::Context,
    csr::{Copies, Graph, LabelIndex},
    error::{Error, Result},
    export::decimal::push_number,
    format::Format,
    ingest::{
        Input, ReadOptions,
        bytes::{
            blocks::{Stop, parse_blocks},
            cursor::{BYTE_ORDER_MARK, Cursor, is_blank},
            fields::Fields,
        },
        table::{Content, Decisions, Layout},
    },
    text::quoted,
};

/// A row, by its places in a block.
struct Cut {
    /// Where its fields end, and any comment and the line ending start.
    fields_end: usize,
    end: usize,
    delimiter: u8,
    /// How many delimiters go before the new column: one, or more in a short row.
    gaps: usize,
    addition: Addition,
}

enum Addition {
    Nothing,
    ColumnName,
    /// An empty cell.
    Loop,
    Color(u32),
    /// The color of the next of these parallel edges.
    NextOf(Range<usize>),
}

/// Copies the edge list or CSV file that a colored graph was read from, adding a color to each row.
///
/// `input` must give the same bytes, and `options` be the same, as when the graph was read.
/// Merged repeats share a color, and a loop gets an empty one.
pub fn annotate(
    input: Input<'_>,
    options: &ReadOptions,
    coloring: &Audited<'_>,
    mut out: impl Write + Send,
    context: &Context,
) -> Result<()> {
    let graph = coloring.graph;
    check_annotate(graph)?;
    input.read_with(options, context, |opened| {
        let (sample, is_whole) = opened.stream.sample()?;
        let decided = Decisions::decide(sample, is_whole, options)?;
        let layout = decided.layout();
        let preamble = match decided.rows().first() {
            Some(counts) if graph.info.format == Format::CountedEdgeList => counts.line,
            _ => layout.preamble,
        };
        let mut writer = Writer::new(&mut out, &layout, coloring)?;
        if opened.has_byte_order_mark {
            writer.text.extend_from_slice(BYTE_ORDER_MARK);
        }
        writer.write(sample, &cut_preamble(sample, &layout, preamble)?)?;
        opened.stream.skip_count(preamble)?;

        let cutter = Cutter {
            layout: &layout,
            coloring,
            labels: LabelIndex::new(&graph.labels, context)?,
        };
        let cut = |cursor: &mut Cursor<'_>, cuts: &mut Vec<Cut>| cutter.cut_rows(cursor, cuts);
        parse_blocks(&mut opened.stream, context, cut, |cuts, block| {
            writer.write(block.bytes, cuts)
        })?;
        if writer.edge_rows != graph.info.edges + graph.info.duplicates {
            return Err(Error::input(
                "the rows no longer match the colored graph; did the file change?",
            ));
        }
        Ok(())
    })?;
    Ok(out.flush()?)
}

/// Fails if [`annotate`] would refuse this graph, so that nobody has to color it to find out.
///
/// ```
/// use vizing::{Context, Input, ReadOptions, check_annotate, read_graph};
///
/// let dimacs = Input::reader("edge.col", "p edge 2 1\ne 1 2\n".as_bytes());
/// let graph = read_graph(dimacs, &ReadOptions::default(), &Context::default())?;
/// assert!(check_annotate(&graph).is_err());
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn check_annotate(graph: &Graph) -> Result<()> {
    let format = graph.info.format;
    if !format.is_table() {
        return Err(Error::Options(format!(
            "⟨annotate⟩ needs an edge list or CSV file, not {format}"
        )));
    }
    Ok(())
}

struct Writer<'w> {
    out: &'w mut (dyn Write + Send),
    text: Vec<u8>,
    column_name: &'static [u8],
    colors: &'w [u32],
    copies: Copies,
    /// How many rows have had a color.
    edge_rows: u64,
}

impl<'w> Writer<'w> {
    fn new(
        out: &'w mut (dyn Write + Send),
        layout: &Layout,
        coloring: &Audited<'w>,
    ) -> Result<Self> {
        let is_taken = layout
            .names
            .iter()
            .any(|name| name.eq_ignore_ascii_case(b"color"));
        Ok(Self {
            out,
            text: Vec::new(),
            column_name: if is_taken { b"edge_color" } else { b"color" },
            colors: coloring.colors,
            copies: Copies::new(coloring.graph)?,
            edge_rows: 0,
        })
    }

    #[inline]
    fn push_color(&mut self, color: u32) {
        push_number(color.into(), &mut self.text);
        self.edge_rows += 1;
    }

    fn write(&mut self, block: &[u8], cuts: &[Cut]) -> Result<()> {
        let mut start = 0;
        for cut in cuts {
            self.text.extend_from_slice(&block[start..cut.fields_end]);
            self.text.resize(self.text.len() + cut.gaps, cut.delimiter);
            match &cut.addition {
                Addition::ColumnName => self.text.extend_from_slice(self.column_name),
                Addition::Color(color) => self.push_color(*color),
                Addition::NextOf(edges) => {
                    let edge = self.copies.next(edges.clone());
                    self.push_color(self.colors[edge]);
                }
                Addition::Loop | Addition::Nothing => {}
            }
            self.text.extend_from_slice(&block[cut.fields_end..cut.end]);
            start = cut.end;
        }
        let written = self.out.write_all(&self.text);
        self.text.clear();
        // Unless it is named here, a failed write would be blamed on the input.
        written.map_err(|error| Error::from(error).in_file("the output"))
    }
}

/// Cuts the `lines` above the first edge.
fn cut_preamble(sample: &[u8], layout: &Layout, lines: u64) -> Result<Vec<Cut>> {
    let mut cursor = Cursor::new(sample);
    let mut cuts = Vec::new();
    while cursor.line < lines {
        let start = cursor.offset();
        let mut fields = Fields::default();
        if layout.syntax.split(&mut cursor, &mut fields).is_err() || cursor.offset() == start {
            return Err(Error::input("the file changed while it was being colored"));
        }
        let is_header = Some(cursor.line) == layout.header_line;
        let addition = if is_header {
            Addition::ColumnName
        } else {
            Addition::Nothing
        };
        cuts.push(Cut::new(
            layout,
            sample,
            start..cursor.offset(),
            &fields,
            addition,
        ));
    }
    Ok(cuts)
}

/// Cuts the rows of any block, and looks up their colors.
struct Cutter<'c> {
    layout: &'c Layout,
    coloring: &'c Audited<'c>,
    labels: LabelIndex<'c>,
}

impl Cutter<'_> {
    fn cut_rows(
        &self,
        cursor: &mut Cursor<'_>,
        cuts: &mut Vec<Cut>,
    ) -> std::result::Result<(), Stop> {
        cuts.clear();
        let layout = self.layout;
        let ends_come_last = layout
            .columns
            .contains(&(layout.names.len().max(layout.syntax.width) - 1));
        let simple = if ends_come_last {
            layout.simple_rows()
        } else {
            None
        };
        let block = cursor.rest();
        let mut fields = Fields::default();
        let mut next_edge = 0;
        while !cursor.rest().is_empty() {
            let start = cursor.offset();
            if let Some(row) = simple
                .as_ref()
                .and_then(|simple| simple.read(cursor.rest()))
                && let Some(ending) = row.ending_after_the_ends
            {
                cursor.skip_line(row.len);
                let end = cursor.offset();
                cuts.push(Cut {
                    fields_end: end - ending,
                    end,
                    delimiter: delimiter_of(&block[start..end], layout),
                    gaps: 1,
                    addition: self.addition(row.ends, &mut next_edge)?,
                });
                continue;
            }
            let addition = match layout.read_row(cursor, &mut fields)? {
                Content::Edge => self.addition(layout.ends(&fields), &mut next_edge)?,
                Content::Header => Addition::ColumnName,
                Content::Filler | Content::DoubtfulComment => Addition::Nothing,
            };
            cuts.push(Cut::new(
                layout,
                block,
                start..cursor.offset(),
                &fields,
                addition,
            ));
        }
        Ok(())
    }

    /// In a sorted file a row is `next_edge`, which spares the search for it.
    #[inline]
    fn addition(
        &self,
        ends: [&[u8]; 2],
        next_edge: &mut usize,
    ) -> std::result::Result<Addition, String> {
        let graph = self.coloring.graph;
        let vertex = |end: usize| {
            self.layout
                .spelling
                .find(ends[end], |label| self.labels.find(label, end))
        };
        let (Some(u), Some(v)) = (vertex(0), vertex(1)) else {
            return Err(not_in_the_graph(ends));
        };
        if u == v {
            return Ok(Addition::Loop);
        }
        let adjacency = graph.adjacency();
        let place = next_edge.wrapping_sub(adjacency.upper_edges(u.min(v)).start);
        let is_next = adjacency.upper_neighbors(u.min(v)).get(place) == Some(&u.max(v));
        let edges = if is_next && graph.info.max_multiplicity == 1 {
            *next_edge..*next_edge + 1
        } else {
            adjacency.edges_between(u, v)
        };
        *next_edge = edges.end;
        match edges.len() {
            0 => Err(not_in_the_graph(ends)),
            1 => Ok(Addition::Color(self.coloring.colors[edges.start])),
            _ => Ok(Addition::NextOf(edges)),
        }
    }
}

fn not_in_the_graph(ends: [&[u8]; 2]) -> String {
    let [u, v] = ends.map(quoted);
    format!("the edge {u}–{v} is not in the colored graph; did the file change?")
}

/// Among blanks, a row that has a tab gets another.
#[inline]
fn delimiter_of(row: &[u8], layout: &Layout) -> u8 {
    let delimiter = layout.syntax.delimiter;
    if delimiter.is_blanks() && row.contains(&b'\t') {
        b'\t'
    } else {
        delimiter.byte()
    }
}

impl Cut {
    fn new(
        layout: &Layout,
        block: &[u8],
        row: Range<usize>,
        fields: &Fields<'_>,
        addition: Addition,
    ) -> Self {
        let end = row.end;
        let syntax = &layout.syntax;
        let delimiter = syntax.delimiter.byte();
        if let Addition::Nothing = addition {
            return Self {
                fields_end: end,
                end,
                delimiter,
                gaps: 0,
                addition,
            };
        }

        let mut text = &block[row.clone()];
        text = text.strip_suffix(b"\n").unwrap_or(text);
        text = text.strip_suffix(b"\r").unwrap_or(text);
        text = &text[..fields.comment.unwrap_or(text.len())];
        let has_blanks = syntax.delimiter.is_blanks();
        while let [rest @ .., last] = text
            && is_blank(*last)
            && (has_blanks || *last != delimiter)
        {
            text = rest;
        }
        // A header that is a comment, or has no cell for R's row names, is as long as it should be.
        let is_short_by_design = matches!(addition, Addition::ColumnName)
            && (fields.list.is_empty() || fields.list.len() < layout.names.len());
        let width = layout.names.len().max(syntax.width);
        let missing = if has_blanks || is_short_by_design {
            0
        } else {
            width.saturating_sub(fields.list.len())
        };
        Self {
            fields_end: row.start + text.len(),
            end,
            delimiter: delimiter_of(text, layout),
            gaps: 1 + missing,
            addition,
        }
    }
}
