//! Formats the bulk of a text output on all threads, and writes it in order.

use std::ops::Range;

use super::{
    Sink,
    decimal::{SHORT_LIMIT, push_number, short_number},
    names::Names,
};
use crate::{
    context::Stage,
    csr::{BATCH, Graph},
    error::Result,
    support::parallel,
};

/// The most text that a thread should format at a time, if every name were the longest.
const CHUNK_BYTES: usize = 1 << 20;
const LONGEST_SHORT_LINE: usize = 32;

/// The punctuation of a line such as `e 1 2 0`.
pub struct Pattern {
    pub start: Option<[u8; 2]>,
    pub between: u8,
    /// Whether to write the higher vertex first.
    pub reversed: bool,
    /// What to add to each color.
    pub first_color: u32,
}

impl Pattern {
    pub const fn separated_by(between: u8) -> Self {
        Self {
            start: None,
            between,
            reversed: false,
            first_color: 0,
        }
    }

    /// The fast path, for numbers of up to eight digits. Returns the length of the text.
    #[inline(never)]
    fn format_short_lines(
        &self,
        [firsts, seconds]: [&[u32]; 2],
        colors: Option<&[u32]>,
        text: &mut [u8],
    ) -> usize {
        let mut end = 0;
        for (index, (&first, &second)) in firsts.iter().zip(seconds).enumerate() {
            let line = &mut text[end..end + LONGEST_SHORT_LINE];
            line[..2].copy_from_slice(&self.start.unwrap_or_default());
            let mut len = if self.start.is_some() { 2 } else { 0 };
            let mut put = |number: u32| {
                let (digits, count) = short_number(number);
                line[len..len + 8].copy_from_slice(&digits);
                line[len + count] = self.between;
                len += count + 1;
            };
            put(first);
            put(second);
            if let Some(colors) = colors {
                put(colors[index] + self.first_color);
            }
            line[len - 1] = b'\n';
            end += len;
        }
        end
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
            |(items, _): &mut (Range<usize>, Vec<u8>)| {
                Ok(chunks.next().map(|next| *items = next).is_some())
            },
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
            let [mut firsts, mut seconds] = [[0; BATCH]; 2];
            let mut lines = [0; BATCH * LONGEST_SHORT_LINE];
            adjacency.for_each_batch(edges, |batch, lower, upper| {
                let (len, colors) = (batch.len(), colors.map(|colors| &colors[batch]));
                let (left, right) = if pattern.reversed {
                    (upper, lower)
                } else {
                    (lower, upper)
                };
                let all_short = names.small_numbers(left, SHORT_LIMIT, &mut firsts)
                    & names.small_numbers(right, SHORT_LIMIT, &mut seconds)
                    & colors
                        .unwrap_or_default()
                        .iter()
                        .fold(true, |short, &color| short & (color < SHORT_LIMIT - 1));
                if all_short {
                    let end = pattern.format_short_lines(
                        [&firsts[..len], &seconds[..len]],
                        colors,
                        &mut lines,
                    );
                    return text.extend_from_slice(&lines[..end]);
                }
                for (index, (&first, &second)) in left.iter().zip(right).enumerate() {
                    text.extend(pattern.start.iter().flatten());
                    names.push(first, text);
                    text.push(pattern.between);
                    names.push(second, text);
                    if let Some(colors) = colors {
                        text.push(pattern.between);
                        push_number((colors[index] + pattern.first_color).into(), text);
                    }
                    text.push(b'\n');
                }
            });
        })
    }
}
