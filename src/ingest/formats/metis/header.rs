//! METIS's header, and the lines whose layout it fixes.

use crate::{
    ingest::{
        bytes::{
            cursor::{Cursor, data_words, is_comment, is_numeric, line_ending, trim},
            numbers::{header_numbers, take_number},
        },
        formats::numbered::vertex_id,
    },
    text::quoted,
};

/// The line `N M [fmt [ncon]]`.
#[derive(Clone, Copy)]
pub struct Header {
    pub vertices: u64,
    pub edges: u64,
    /// How many numbers (a size, weights) come before the neighbors on each line.
    leading: usize,
    /// 2 where a weight follows each neighbor, else 1.
    stride: usize,
}

impl Header {
    pub fn parse(line: &[u8]) -> Option<Self> {
        let (vertices, edges, fmt, ncon) = match *header_numbers(data_words(line))?.as_slice() {
            [vertices, edges] => (vertices, edges, 0, 0),
            [vertices, edges, fmt] => (vertices, edges, fmt, 0),
            [vertices, edges, fmt, ncon] => (vertices, edges, fmt, u32::try_from(ncon).ok()?),
            _ => return None,
        };
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&fmt) {
            return None;
        }
        let has_sizes = fmt / 100 == 1;
        let has_vertex_weights = fmt / 10 % 10 == 1;
        let has_edge_weights = fmt % 10 == 1;
        let vertex_weights = match ncon {
            0 => usize::from(has_vertex_weights),
            _ if has_vertex_weights => ncon as usize,
            _ => return None,
        };
        Some(Self {
            vertices,
            edges,
            leading: usize::from(has_sizes) + vertex_weights,
            stride: 1 + usize::from(has_edge_weights),
        })
    }

    /// Whether the numbers of arcs and loops agree with M. Writers differ in how they count loops.
    pub fn agrees_with(&self, arcs: u64, loops: u64) -> bool {
        [arcs, arcs + loops, arcs + 2 * loops].contains(&self.edges.saturating_mul(2))
    }

    /// Whether the word at this position of a line, from 0, is a neighbor and no weight.
    #[inline]
    pub fn is_neighbor(&self, position: usize) -> bool {
        // The stride is 1 or 2, so a mask saves a division.
        position >= self.leading && (position - self.leading) & (self.stride - 1) == 0
    }

    /// Whether a line of this many words lacks no weight.
    pub fn is_whole_line(&self, words: usize) -> bool {
        words == 0 || self.is_neighbor(words)
    }

    /// How many neighbors a line of this many words has.
    pub fn degree(&self, words: usize) -> u64 {
        (words.saturating_sub(self.leading) / self.stride) as u64
    }

    /// Appends the neighbors on the cursor's line. False for a comment.
    pub fn read_line(
        &self,
        cursor: &mut Cursor<'_>,
        neighbors: &mut Vec<u32>,
    ) -> Result<bool, String> {
        let start = neighbors.len();
        if let Some(len) = self.read_plain_line(cursor.rest(), neighbors) {
            cursor.skip_line(len);
            return Ok(true);
        }
        neighbors.truncate(start);
        let line = trim(cursor.next().unwrap_or_default());
        let mut count = 0;
        for word in data_words(line) {
            if self.is_neighbor(count) {
                neighbors.push(vertex_id(word, self.vertices)?);
            } else if !is_numeric(word) {
                return Err(format!(
                    "expected a weight but found {}; correct the line",
                    quoted(word)
                ));
            }
            count += 1;
        }
        if !self.is_whole_line(count) {
            return Err(format!(
                "{} lacks a weight that the header's fmt field promises; correct one of them",
                quoted(line)
            ));
        }
        Ok(!is_comment(line))
    }

    /// The fast path, for a line of short numbers and spaces. Returns its length with its ending.
    #[inline]
    fn read_plain_line(&self, bytes: &[u8], neighbors: &mut Vec<u32>) -> Option<usize> {
        let mut at = 0;
        let mut count = 0;
        loop {
            match bytes.get(at)? {
                b' ' | b'\t' => at += 1,
                b'\n' | b'\r' => break,
                _ => {
                    let number = take_number(bytes, &mut at)?;
                    let ends_the_word = *bytes.get(at)? <= b' ';
                    if !ends_the_word {
                        return None;
                    }
                    if self.is_neighbor(count) {
                        if !(1..=self.vertices).contains(&number.into()) {
                            return None;
                        }
                        neighbors.push(number);
                    }
                    count += 1;
                }
            }
        }
        self.is_whole_line(count)
            .then(|| at + line_ending(&bytes[at..]))
    }
}
