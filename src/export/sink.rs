//! Where a writer's bytes go. The bulk of a text is formatted on all threads, and written in order.

use std::{fmt::Display, io::Write, ops::Range};

use super::vertex_text::VertexText;
use crate::{
    context::{Context, Stage},
    csr::{Graph, Paged},
    error::Result,
    support::parallel,
};

/// The most text that a thread should format at a time, if every vertex had the longest text.
const CHUNK_BYTES: usize = 1 << 20;
/// About what an item takes besides the text of two vertices.
const PUNCTUATION_BYTES: usize = 16;

pub struct Sink<'a> {
    pub out: &'a mut (dyn Write + Send),
    pub context: &'a Context,
    /// What the user should know about the output.
    notes: Vec<String>,
}

/// Some consecutive items, and their text once it is formatted.
#[derive(Default)]
struct Chunk {
    items: Range<usize>,
    text: Vec<u8>,
}

impl<'a> Sink<'a> {
    pub fn new(out: &'a mut (dyn Write + Send), context: &'a Context) -> Result<Self> {
        context.check()?;
        Ok(Self {
            out,
            context,
            notes: Vec::new(),
        })
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn line(&mut self, text: impl Display) -> Result<()> {
        Ok(self.out.write_all(format!("{text}\n").as_bytes())?)
    }

    /// Writes items `0..count`, which `format` turns into text a range at a time.
    pub fn write_items(
        &mut self,
        count: usize,
        vertex_text: &VertexText<'_>,
        format: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
    ) -> Result<()> {
        let ranges = parallel::chunks(count, items_per_chunk(vertex_text));
        self.write_ranges(count, ranges, format, |_| {})
    }

    /// Like [`Self::write_items`] for the edges of a graph, which are released with their `colors`.
    pub fn write_edges(
        &mut self,
        graph: &Graph,
        colors: Paged<'_, u32>,
        vertex_text: &VertexText<'_>,
        format: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
    ) -> Result<()> {
        let size = items_per_chunk(vertex_text);
        let windows: Vec<_> = graph.windows(graph.all_vertices()).collect();
        graph.release_all();
        let ranges = windows.iter().flat_map(|window| {
            let first = window.edges.start;
            let chunks = parallel::chunks(window.edges.len(), size);
            chunks.map(move |chunk| first + chunk.start..first + chunk.end)
        });
        let mut held = windows.iter().peekable();
        self.write_ranges(graph.info.edges as usize, ranges, format, |written| {
            while let Some(window) = held.next_if(|window| window.edges.end <= written) {
                graph.release(window.vertices.clone());
                colors.release(window.edges.clone());
            }
        })
    }

    /// Writes the `ranges` that make up `0..count`, and tells `after` how many items are written.
    fn write_ranges(
        &mut self,
        count: usize,
        mut ranges: impl Iterator<Item = Range<usize>> + Send,
        format: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
        mut after: impl FnMut(usize) + Send,
    ) -> Result<()> {
        parallel::pipeline(
            self.context.threads_for(count),
            |chunk: &mut Chunk| {
                let Some(items) = ranges.next() else {
                    return Ok(false);
                };
                chunk.items = items;
                Ok(true)
            },
            |chunk| {
                chunk.text.clear();
                format(chunk.items.clone(), &mut chunk.text);
            },
            |chunk| {
                self.context.advance(Stage::Write, chunk.items.end, count);
                self.context.check()?;
                after(chunk.items.end);
                Ok(self.out.write_all(&chunk.text)?)
            },
        )
    }

    /// Returns the notes.
    pub fn finish(self) -> Result<Vec<String>> {
        self.out.flush()?;
        Ok(self.notes)
    }
}

fn items_per_chunk(vertex_text: &VertexText<'_>) -> usize {
    let longest_item = 2 * vertex_text.longest() + PUNCTUATION_BYTES;
    CHUNK_BYTES / longest_item
}
