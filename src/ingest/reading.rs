//! The state of reading one graph: what every format's reader feeds, and the checks they share.

use std::collections::HashMap;

use super::{
    bytes::{
        blocks::{Stop, parse_blocks},
        cursor::Cursor,
        fields::Fields,
        input::Opened,
        stream::Stream,
    },
    counts::Declared,
    notes::Notes,
    options::ReadOptions,
    plain::PlainRows,
};
use crate::{
    context::Context,
    csr::{Builder, Graph, IdBatch, Ids, Numbering, pack, unpack},
    error::{Error, Result},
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

/// Where readers put pairs of tokens.
pub struct Edges {
    pub builder: Builder,
    /// In strict mode, the line of each pair.
    lines: Option<Vec<u64>>,
    /// Mirror images that were dropped before the build.
    mirrored: u64,
}

/// The edges of one block.
#[derive(Default)]
pub struct Batch {
    pub ids: IdBatch,
    /// In strict mode, the line of each pair within the block.
    lines: Vec<u64>,
    /// The block's first row that was skipped but may have been meant as an edge, and why.
    pub doubt: Option<(u64, String)>,
}

impl<'r, 'a> Reading<'r, 'a> {
    pub fn new(
        opened: &'r mut Opened<'a>,
        options: &'r ReadOptions,
        notes: Notes<'r>,
        context: &'r Context,
    ) -> Self {
        let edges = Edges {
            builder: Builder::new(options.budget()),
            lines: options.strict.then(Vec::new),
            mirrored: 0,
        };
        let length = opened.plain_file.as_ref().map(|&(_, length)| length);
        Self {
            stream: &mut opened.stream,
            options,
            context,
            notes,
            edges,
            keep_parallel: options.multigraph,
            length,
        }
    }

    /// Reads the rest of the input, an edge a row. `read_row` gets the rows that are not `plain`.
    /// Without `ids`, the pairs are taken as they are.
    pub fn read_rows(
        &mut self,
        plain: Option<PlainRows>,
        mut ids: Option<&mut Ids>,
        read_row: impl for<'b> Fn(
            &mut Cursor<'b>,
            &mut Fields<'b>,
            &mut Batch,
        ) -> std::result::Result<(), Stop>
        + Sync,
    ) -> Result<()> {
        let strict = self.options.strict;
        let parse = |cursor: &mut Cursor<'_>, batch: &mut Batch| {
            batch.ids.clear();
            batch.lines.clear();
            batch.doubt = None;
            let mut fields = Fields::default();
            while !cursor.rest().is_empty() {
                let (line, pairs) = (cursor.line, batch.ids.pairs.len());
                // Labels that are not plain numbers must not pay for the attempt on every line.
                if let Some(plain) = plain
                    .as_ref()
                    .filter(|plain| plain.may_start(cursor.rest()))
                {
                    plain.read_from(cursor, &mut batch.ids.pairs);
                }
                if cursor.line == line {
                    read_row(cursor, &mut fields, batch)?;
                }
                if strict {
                    batch
                        .lines
                        .extend((line + 1..).take(batch.ids.pairs.len() - pairs));
                }
            }
            Ok(())
        };
        let (mut length, mut doubt) = (self.length, None);
        parse_blocks(
            self.stream,
            self.context,
            parse,
            |batch: &mut Batch, block| {
                if let Some(length) = length.take() {
                    self.edges.builder.expect(
                        (length / block.bytes.len().max(1) as u64 + 1)
                            * batch.ids.pairs.len() as u64,
                    );
                }
                if let Some(ids) = &mut ids {
                    ids.absorb(&mut batch.ids)?;
                }
                if let Some((line, message)) = batch.doubt.take() {
                    doubt.get_or_insert((block.lines_before + line, message));
                }
                self.edges.add(
                    &batch.ids.pairs,
                    batch.lines.iter().map(|line| block.lines_before + line),
                )
            },
        )?;
        doubt.map_or(Ok(()), |(line, message)| self.notes.doubt(line, message))
    }

    pub fn finish(
        mut self,
        Found {
            format,
            numbering,
            declared,
        }: Found,
    ) -> Result<Graph> {
        if self.options.bipartite && numbering.labels.rows().is_none() {
            return Err(Error::input(format!(
                "⟨bipartite⟩ does not apply to this {format} file, which has one id space"
            )));
        }
        self.edges
            .refuse_loops_and_repeats(&numbering, self.keep_parallel)?;
        let listed = self.edges.builder.count() + self.edges.mirrored;
        let (mut graph, repeats) =
            self.edges
                .builder
                .finish(numbering, self.keep_parallel, self.context)?;
        graph.info.format = format;
        graph.info.duplicates += self.edges.mirrored;
        if let Some(declared) = declared {
            declared.judge(listed, graph.info.self_loops, repeats, &mut self.notes)?;
        }
        graph
            .interpretation
            .notes
            .splice(..0, self.notes.into_list());
        Ok(graph)
    }
}

impl Edges {
    /// Adds pairs; `lines` gives each one's line, and is read only in strict mode.
    pub fn add(&mut self, pairs: &[u64], lines: impl Iterator<Item = u64>) -> Result<()> {
        if let Some(known) = &mut self.lines {
            memory::reserve(known, pairs.len())?;
            known.extend(lines.take(pairs.len()));
        }
        self.builder.add(pairs)
    }

    /// Keeps one of each two pairs that mirror each other. Unless `always`, only if all pairs do.
    /// It reorders the pairs, so strict mode must have its say first.
    pub fn merge_mirrored(&mut self, always: bool, options: &ReadOptions) -> Result<bool> {
        let mut pairs = memory::with_capacity(self.builder.count() as usize)?;
        self.builder.for_each(|pair| pairs.push(pair))?;
        let unordered = |pair: u64| pair.min(pair.rotate_left(32));
        pairs.sort_unstable_by_key(|&pair| unordered(pair));
        let mut kept = memory::with_capacity(pairs.len())?;
        for copies in pairs.chunk_by(|&a, &b| unordered(a) == unordered(b)) {
            let (u, v) = unpack(copies[0]);
            let one_way = copies.iter().filter(|&&pair| pair == copies[0]).count();
            if !always && u != v && 2 * one_way != copies.len() {
                return Ok(false);
            }
            kept.extend(std::iter::repeat_n(
                copies[0],
                one_way.max(copies.len() - one_way),
            ));
        }
        self.mirrored = (pairs.len() - kept.len()) as u64;
        self.builder = Builder::holding(kept, options.budget());
        Ok(self.mirrored > 0)
    }

    /// In strict mode, refuses the first loop, or the first repeat unless those are kept.
    pub fn refuse_loops_and_repeats(
        &mut self,
        numbering: &Numbering,
        allow_repeats: bool,
    ) -> Result<()> {
        let Some(lines) = self.lines.take() else {
            return Ok(());
        };
        let checked = if allow_repeats { 0 } else { lines.len() };
        memory::require("⟨strict⟩", checked as u64 * 40, None)?;
        let mut seen =
            HashMap::with_capacity_and_hasher(checked, foldhash::fast::RandomState::default());
        let (mut lines, mut outcome) = (lines.into_iter(), Ok(()));
        self.builder.for_each(|pair| {
            let (Ok(()), Some(line)) = (&outcome, lines.next()) else {
                return;
            };
            let (u, v) = numbering.vertices(pair);
            let fault = if u == v {
                "is a loop".to_owned()
            } else if !allow_repeats
                && let Some(earlier) = seen.insert(pack(u.min(v), u.max(v)), line)
            {
                format!("repeats the one on line {earlier}")
            } else {
                return;
            };
            let edge = numbering.labels.shown_edge((u, v));
            outcome = Err(Error::at_line(
                line,
                format!("the edge {edge} {fault}; remove it, or leave out ⟨strict⟩"),
            ));
        })?;
        outcome
    }
}
