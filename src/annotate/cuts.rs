//! Cuts each row of a table where one more column would go, and finds its edge.

use std::ops::Range;

use crate::{
    audit::Audited,
    context::Context,
    csr::{Graph, LabelIndex},
    error::{Error, Result},
    format::Format,
    ingest::{
        Column, ReadOptions,
        bytes::{
            blocks::{Stop, parse_blocks},
            cursor::{Cursor, is_blank},
            fields::Fields,
            stream::Stream,
        },
        multiplicity,
        table::{Content, Decisions, Layout},
    },
    text::quoted,
};

/// A row, by its places in a block.
pub struct Cut {
    /// Where its fields end, and any comment and the line ending start.
    pub fields_end: usize,
    pub end: usize,
    pub delimiter: u8,
    /// How many delimiters go before the new column: one, or more in a short row.
    pub gaps: usize,
    pub addition: Addition,
}

pub enum Addition {
    Nothing,
    ColumnName,
    /// An empty cell, for a loop, a count of 0 or a row without ends.
    Empty,
    Color(u32),
    /// The colors of the next `count` of these parallel edges, each on a copy of the row.
    NextOf {
        edges: Range<usize>,
        count: u32,
        /// Whether the row names the higher vertex first.
        is_reversed: bool,
    },
}

pub struct Table {
    pub layout: Layout,
    /// How many lines come before the first edge.
    preamble: u64,
}

impl Table {
    pub fn decide(
        sample: &[u8],
        is_whole: bool,
        options: &ReadOptions,
        graph: &Graph,
    ) -> Result<Self> {
        let mut options = options.clone();
        // The graph may have been read from a sample of fewer columns.
        if let Some(layout) = graph
            .interpretation
            .layout
            .as_ref()
            .filter(|layout| matches!(layout.format, Format::Parquet | Format::Npy))
        {
            options.columns = Some(layout.columns.map(Column::Number));
        }
        let decided = Decisions::decide(sample, is_whole, &options)?;
        let layout = decided.layout();
        let preamble = match decided.rows().first() {
            Some(counts) if graph.info.format == Format::CountedEdgeList => counts.line,
            _ => layout.preamble,
        };
        Ok(Self { layout, preamble })
    }

    pub fn cut_preamble(&self, sample: &[u8]) -> Result<Vec<Cut>> {
        cut_preamble(sample, &self.layout, self.preamble)
    }

    /// Hands each block below the preamble to `take` with its cuts, in order.
    pub fn cut_rows(
        &self,
        stream: &mut Stream<'_>,
        coloring: &Audited<'_>,
        context: &Context,
        mut take: impl FnMut(&[u8], &[Cut]) -> Result<()> + Send,
    ) -> Result<()> {
        stream.skip_count(self.preamble)?;
        let cutter = Cutter {
            layout: &self.layout,
            coloring,
            labels: LabelIndex::new(&coloring.graph.labels, context)?,
        };
        let cut = |cursor: &mut Cursor<'_>, cuts: &mut Vec<Cut>| cutter.cut_rows(cursor, cuts);
        parse_blocks(stream, context, cut, |cuts, block| take(block.bytes, cuts))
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
                    addition: self.addition(row.ends, 1, &mut next_edge)?,
                });
                continue;
            }
            let addition = match layout.read_row(cursor, &mut fields)? {
                Content::Edge => {
                    let count = match layout.count {
                        Some(column) => multiplicity::parse(fields.get(column))?,
                        None => 1,
                    };
                    self.addition(layout.ends(&fields), count, &mut next_edge)?
                }
                Content::Header => Addition::ColumnName,
                Content::NoEnds => Addition::Empty,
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

    /// In a sorted file a row is `next_edge`, which saves the search for it.
    #[inline]
    fn addition(
        &self,
        ends: [&[u8]; 2],
        count: u32,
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
        if u == v || count == 0 {
            return Ok(Addition::Empty);
        }
        let adjacency = graph.adjacency();
        let place = next_edge.wrapping_sub(adjacency.upper_edges(u.min(v)).start);
        let is_next = adjacency.upper_neighbors(u.min(v)).get(place) == Some(&u.max(v));
        let edges = if is_next && graph.info.max_multiplicity == 1 {
            *next_edge..*next_edge + 1
        } else {
            graph.edges_named(u, v)
        };
        *next_edge = edges.end;
        match edges.len() {
            0 => Err(not_in_the_graph(ends)),
            1 => Ok(Addition::Color(self.coloring.colors[edges.start])),
            _ => Ok(Addition::NextOf {
                edges,
                count,
                is_reversed: u > v,
            }),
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
