//! Formats the bulk of a text output on all threads, and writes it in order.

use std::ops::Range;

use super::{
    Sink,
    names::{Names, push_number},
};
use crate::{context::Stage, csr::Graph, error::Result, support::parallel};

/// The most text that a thread should format at a time, if every name were the longest.
const CHUNK_BYTES: usize = 1 << 20;

/// The punctuation of a line such as `e 1 2 0`.
pub struct Pattern {
    pub start: &'static str,
    pub between: u8,
    /// Whether to write the higher vertex first.
    pub reversed: bool,
    /// What to add to each color.
    pub first_color: u64,
}

impl Pattern {
    pub const fn separated_by(between: u8) -> Self {
        Self { start: "", between, reversed: false, first_color: 0 }
    }
}

impl Sink<'_> {
    /// Writes items `0..count`, which `format` turns into text a range at a time.
    pub fn write_items(
        &mut self,
        count: usize,
        names: &Names<'_>,
        format: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
    ) -> Result<()> {
        let mut chunks = parallel::chunks(count, CHUNK_BYTES / (2 * names.longest() + 16));
        parallel::pipeline(
            self.context.threads_for(count),
            |(items, _): &mut (Range<usize>, Vec<u8>)| Ok(chunks.next().map(|next| *items = next).is_some()),
            |(items, text)| {
                text.clear();
                format(items.clone(), text);
            },
            |(items, text)| {
                self.context.advance(Stage::Write, items.end, count);
                Ok(self.out.write_all(text)?)
            },
        )
    }

    /// Writes one line per edge in CSR order, with its color if there are `colors`.
    pub fn write_edges(
        &mut self,
        graph: &Graph,
        colors: Option<&[u32]>,
        names: &Names<'_>,
        pattern: &Pattern,
    ) -> Result<()> {
        let adjacency = graph.adjacency();
        self.write_items(adjacency.edge_count(), names, |edges, text| {
            adjacency.for_each_run(edges, |u, upper, run| {
                for (&v, edge) in upper.iter().zip(run) {
                    if !pattern.start.is_empty() {
                        text.extend_from_slice(pattern.start.as_bytes());
                    }
                    let (first, second) = if pattern.reversed { (v, u) } else { (u, v) };
                    names.push(first, text);
                    text.push(pattern.between);
                    names.push(second, text);
                    if let Some(colors) = colors {
                        text.push(pattern.between);
                        push_number(u64::from(colors[edge]) + pattern.first_color, text);
                    }
                    text.push(b'\n');
                }
            });
        })
    }
}
