//! The state of reading one graph: what every format's reader feeds, and the checks they share.

use std::fmt::Display;

use super::{
    bytes::{
        blocks::{Parsed, Stop, parse_blocks},
        cursor::Cursor,
        fields::Fields,
        stream::Stream,
    },
    declared_counts::Declared,
    edges::Edges,
    multiplicity::Listed,
    notes::Notes,
    open::Opened,
    options::ReadOptions,
    plain::PlainRows,
    twins,
};
use crate::{
    context::Context,
    csr::{Graph, IdBatch, Ids, Numbering},
    error::{Error, InputFault, Result},
    format::Format,
    support::memory,
};

pub struct Reading<'r, 'a> {
    pub stream: &'r mut Stream<'a>,
    pub options: &'r ReadOptions,
    pub context: &'r Context,
    pub notes: Notes<'r>,
    pub edges: Edges,
    pub keep_parallel: bool,
    pub keep_directions: bool,
    /// Whether the rows may have each edge once in each direction.
    pub lists_both_directions: bool,
    pub skips: Skips,
    /// The length of the text, where known.
    length: Option<u64>,
}

/// What a reader learned besides the edges.
pub struct Found {
    pub format: Format,
    pub numbering: Numbering,
    /// The header's edge count, to be judged once repeats are known.
    pub declared: Option<Declared>,
}

/// The edges of one block.
#[derive(Default)]
pub struct Batch {
    pub ids: IdBatch,
    /// If rows have counts, that of each pair.
    pub counts: Vec<u32>,
    pub skips: Skips,
    /// In strict mode, the line of each pair within the block.
    lines: Vec<u64>,
}

/// The first row of each kind that was skipped, but may have been meant as an edge.
#[derive(Default)]
pub struct Skips {
    pub comment: Option<Skipped>,
    pub header: Option<Skipped>,
    pub without_ends: Option<Skipped>,
}

pub struct Skipped {
    pub line: u64,
    /// The row as a message shows it.
    pub text: String,
}

impl<'r, 'a> Reading<'r, 'a> {
    pub fn new(
        opened: &'r mut Opened<'a>,
        options: &'r ReadOptions,
        notes: Notes<'r>,
        context: &'r Context,
    ) -> Self {
        Self {
            length: opened.plain_file.as_ref().map(|&(_, length)| length),
            stream: &mut opened.stream,
            options,
            context,
            notes,
            edges: Edges::new(options, opened.held_bytes, context),
            keep_parallel: options.keeps_parallel_edges(),
            keep_directions: options.directed,
            lists_both_directions: false,
            skips: Skips::default(),
        }
    }

    /// Reads the rest of the input, an edge a row. `read_row` gets the rows that are not `plain`.
    /// Without `ids`, the pairs are taken as they are.
    pub fn read_rows<F>(
        &mut self,
        plain: Option<PlainRows>,
        mut ids: Option<&mut Ids>,
        read_row: F,
    ) -> Result<()>
    where
        F: for<'b> Fn(
                &mut Cursor<'b>,
                &mut Fields<'b>,
                &mut Batch,
            ) -> std::result::Result<(), Stop>
            + Sync,
    {
        let is_strict = self.options.strict;
        let parse = |cursor: &mut Cursor<'_>, batch: &mut Batch| {
            batch.ids.clear();
            batch.counts.clear();
            batch.lines.clear();
            batch.skips = Skips::default();
            let mut fields = Fields::default();
            while !cursor.rest().is_empty() {
                let line = cursor.line;
                // Labels that are not plain numbers must not pay for the attempt on every line.
                if let Some(plain) = &plain
                    && plain.may_start(cursor.rest())
                {
                    plain.read_from(cursor, &mut batch.ids.pairs);
                }
                if cursor.line == line {
                    read_row(cursor, &mut fields, batch)?;
                }
                if is_strict {
                    let new_pairs = batch.ids.pairs.len() - batch.lines.len();
                    batch.lines.extend((line + 1..).take(new_pairs));
                }
            }
            Ok(())
        };
        let take = |batch: &mut Batch, block: Parsed<'_>| {
            if let Some(length) = self.length.take() {
                // The other blocks will be much like the first.
                let blocks = length / block.bytes.len().max(1) as u64 + 1;
                self.edges
                    .builder
                    .expect(blocks * batch.ids.pairs.len() as u64);
            }
            if let Some(ids) = &mut ids {
                ids.absorb(&mut batch.ids)?;
            }
            self.skips.take_from(&mut batch.skips, block.lines_before);
            memory::append(&mut self.edges.counts, &batch.counts)?;
            let lines = batch.lines.iter().map(|line| block.lines_before + line);
            self.edges.add(&batch.ids.pairs, lines)
        };
        parse_blocks(self.stream, self.context, parse, take)
    }

    /// `first` says where the first of them is.
    pub fn skipped_rows_without_ends(&mut self, first: &str) -> Result<()> {
        let fault = format!("{first}: both ends are empty");
        if self.edges.builder.count() == 0 {
            return Err(Error::input(format!(
                "{fault}, as in every row; choose others with ⟨columns⟩"
            )));
        }
        if self.options.strict {
            return Err(Error::input(format!("{fault} (refused under ⟨strict⟩)")));
        }
        self.notes.remark(format!(
            "{fault}; skipped this row, and any later one like it"
        ));
        Ok(())
    }

    pub fn finish(mut self, found: Found) -> Result<Graph> {
        let Found {
            format,
            numbering,
            mut declared,
        } = found;
        if self.options.bipartite && numbering.labels.rows().is_none() {
            let message =
                format!("⟨bipartite⟩ does not apply to this {format} file, which has one id space");
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
        if self.options.no_bipartite && numbering.labels.rows().is_some() {
            let message = format!(
                "⟨no_bipartite⟩ does not apply to this {format} file, which declares two id spaces"
            );
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
        self.edges
            .refuse_loops_and_repeats(&numbering, self.keep_parallel)?;
        let first_edges = self.edges.first_labels(&numbering);
        let mirrored = self.edges.mirrored;
        let listed = self.edges.builder.count() + mirrored;
        if self.options.count.is_some() {
            // What a header declares is the rows.
            if let Some(declared) = declared.take() {
                declared.judge(listed, 0, 0, &mut self.notes)?;
            }
            self.edges
                .multiply(&numbering, Listed::Once, self.options)?;
        }

        let mut arcs = None;
        if self.keep_directions && numbering.labels.rows().is_none() {
            let vertices = |pair| numbering.vertices(pair);
            arcs = Some(self.edges.builder.arcs(vertices, self.context)?);
        }
        let (mut graph, repeats) =
            self.edges
                .builder
                .finish(numbering, self.keep_parallel, self.context)?;
        if let Some(arcs) = arcs {
            graph.set_directions(&arcs, self.context)?;
        }
        graph.info.format = format;
        graph.had_both_orders &= format.has_directions();
        graph.info.duplicates += mirrored;
        if let Some(declared) = declared {
            declared.judge(listed, graph.info.self_loops, repeats, &mut self.notes)?;
        }
        let mut told = self.notes.into_interpretation();
        told.notes.append(&mut graph.interpretation.notes);
        told.notes.extend(twins::note(&graph.labels, self.context)?);
        told.first_edges = first_edges;
        graph.interpretation = told;
        Ok(graph)
    }
}

/// Refuses `directed` for a `kind` of file that cannot have it.
pub fn has_no_directions(kind: impl Display) -> Error {
    let message = format!(
        "⟨directed⟩ does not apply to this {kind} file, which keeps no order of an edge's ends"
    );
    Error::refusal(InputFault::Unsupported, message)
}

impl Skips {
    /// Takes over from a later block the kinds that are new.
    fn take_from(&mut self, block: &mut Self, lines_before: u64) {
        for (first, later) in [
            (&mut self.comment, &mut block.comment),
            (&mut self.header, &mut block.header),
            (&mut self.without_ends, &mut block.without_ends),
        ] {
            if first.is_none()
                && let Some(Skipped { line, text }) = later.take()
            {
                *first = Some(Skipped {
                    line: lines_before + line,
                    text,
                });
            }
        }
    }
}
