//! One line for each edge: the bulk of most text formats.

use super::{
    decimal::{SHORT_DIGITS, SHORT_LIMIT, push_number, short_number},
    sink::Sink,
    vertex_text::{BLOCK, VertexText},
};
use crate::{
    csr::{BATCH, Graph, Paged},
    error::Result,
};

/// A start of two bytes, and three short numbers with a byte after each, rounded up.
const MAX_SHORT_LINE_LEN: usize = 32;
/// The start, a vertex of at most a [`BLOCK`] and the byte after it, rounded up.
const MAX_OPENING_LEN: usize = 32;
const MAX_MEDIUM_LINE_LEN: usize = MAX_OPENING_LEN + BLOCK + SHORT_DIGITS + 2;

/// The punctuation of a line such as `e 1 2 0`.
pub struct Pattern {
    pub start: Option<[u8; 2]>,
    pub between: u8,
    /// Whether to write the second end first.
    pub reversed: bool,
    /// What to add to each color.
    pub first_color: u32,
}

/// The fields of a batch of lines.
struct Fields<'a> {
    firsts: &'a [u32],
    seconds: &'a [u32],
    colors: Option<&'a [u32]>,
}

/// Writes one line per edge in CSR order, with its color if there are `colors`.
pub fn write_edges(
    graph: &Graph,
    colors: Option<Paged<'_, u32>>,
    vertex_text: &VertexText<'_>,
    pattern: &Pattern,
    sink: &mut Sink<'_>,
) -> Result<()> {
    graph.try_adjacency(sink.context)?;
    let paged = colors.unwrap_or(Paged::held(&[]));
    sink.write_edges(graph, paged, vertex_text, |edges, text| {
        let mut first_numbers = [0; BATCH];
        let mut second_numbers = [0; BATCH];
        let mut lines = [0; BATCH * MAX_MEDIUM_LINE_LEN];
        graph.for_each_batch_of_arcs(edges, |batch, firsts, seconds| {
            let vertices = Fields {
                firsts: if pattern.reversed { seconds } else { firsts },
                seconds: if pattern.reversed { firsts } else { seconds },
                colors: colors.map(|colors| &colors.items[batch.clone()]),
            };
            let has_short_colors = pattern.has_short_colors(&vertices);
            let all_short = has_short_colors
                && vertex_text.short_numbers(vertices.firsts, &mut first_numbers)
                && vertex_text.short_numbers(vertices.seconds, &mut second_numbers);
            if all_short {
                let numbers = Fields {
                    firsts: &first_numbers[..batch.len()],
                    seconds: &second_numbers[..batch.len()],
                    colors: vertices.colors,
                };
                let len = pattern.format_short_lines(&numbers, &mut lines);
                text.extend_from_slice(&lines[..len]);
            } else if has_short_colors && vertex_text.longest() <= BLOCK {
                let len = pattern.format_medium_lines(&vertices, vertex_text, &mut lines);
                text.extend_from_slice(&lines[..len]);
            } else {
                pattern.push_lines(&vertices, vertex_text, text);
            }
        });
    })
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

    pub const fn with_first_color(self, first_color: u32) -> Self {
        Self {
            first_color,
            ..self
        }
    }

    fn has_short_colors(&self, fields: &Fields<'_>) -> bool {
        let colors = fields.colors.unwrap_or_default();
        let highest = colors.iter().copied().fold(0, u32::max);
        highest < SHORT_LIMIT - self.first_color
    }

    fn push_lines(&self, vertices: &Fields<'_>, vertex_text: &VertexText<'_>, text: &mut Vec<u8>) {
        vertex_text.prefetch(vertices.firsts);
        vertex_text.prefetch(vertices.seconds);
        for (index, (&first, &second)) in vertices.firsts.iter().zip(vertices.seconds).enumerate() {
            if let Some(start) = &self.start {
                text.extend_from_slice(start);
            }
            vertex_text.push(first, text);
            text.push(self.between);
            vertex_text.push(second, text);
            if let Some(colors) = vertices.colors {
                text.push(self.between);
                push_number((colors[index] + self.first_color).into(), text);
            }
            text.push(b'\n');
        }
    }

    /// The fast path, for fields that are all short numbers. Returns the length of the text.
    #[inline(never)]
    fn format_short_lines(&self, numbers: &Fields<'_>, text: &mut [u8]) -> usize {
        // Each piece is copied at its full width, and the next one overwrites what was too much.
        let start = self.start.unwrap_or_default();
        let start_len = if self.start.is_some() { start.len() } else { 0 };
        let mut end = 0;
        for (index, (&first, &second)) in numbers.firsts.iter().zip(numbers.seconds).enumerate() {
            let line = &mut text[end..end + MAX_SHORT_LINE_LEN];
            line[..start.len()].copy_from_slice(&start);
            let mut len = self.put_field(first, line, start_len);
            len = self.put_field(second, line, len);
            if let Some(colors) = numbers.colors {
                len = self.put_field(colors[index] + self.first_color, line, len);
            }
            line[len - 1] = b'\n';
            end += len;
        }
        end
    }

    /// The same for vertices whose text fits in a [`BLOCK`].
    #[inline(never)]
    fn format_medium_lines(
        &self,
        vertices: &Fields<'_>,
        vertex_text: &VertexText<'_>,
        text: &mut [u8],
    ) -> usize {
        vertex_text.prefetch(vertices.seconds);
        // The edges of one vertex come in a row, so their lines open alike.
        let mut opening = [0; MAX_OPENING_LEN];
        let start = self.start.as_ref().map_or(&[][..], |start| start);
        opening[..start.len()].copy_from_slice(start);
        let mut opening_len = 0;
        let mut end = 0;
        for (index, (&first, &second)) in vertices.firsts.iter().zip(vertices.seconds).enumerate() {
            if index == 0 || first != vertices.firsts[index - 1] {
                opening_len = start.len() + vertex_text.put(first, &mut opening[start.len()..]) + 1;
                opening[opening_len - 1] = self.between;
            }
            let line = &mut text[end..end + MAX_MEDIUM_LINE_LEN];
            line[..MAX_OPENING_LEN].copy_from_slice(&opening);
            let mut len = opening_len + vertex_text.put(second, &mut line[opening_len..]) + 1;
            line[len - 1] = self.between;
            if let Some(colors) = vertices.colors {
                len = self.put_field(colors[index] + self.first_color, line, len);
            }
            line[len - 1] = b'\n';
            end += len;
        }
        end
    }

    /// Writes a short number and a separator at `place`, and returns the place after them.
    #[inline(always)]
    fn put_field(&self, number: u32, line: &mut [u8], place: usize) -> usize {
        let (digits, count) = short_number(number);
        line[place..place + SHORT_DIGITS].copy_from_slice(&digits);
        line[place + count] = self.between;
        place + count + 1
    }
}
