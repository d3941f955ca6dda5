//! METIS: a header, then one line of neighbors per vertex, with every edge listed at both ends.

use std::iter;

use super::numbered::{Ranges, vertex_id};
use crate::{
    csr::{pack, unpack},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            blocks::{Stop, parse_blocks},
            cursor::{Cursor, data_words, is_comment, is_filler, is_numeric, line_ending, trim},
            numbers::{header_numbers, take_number},
        },
        notes::Notes,
        reading::{Edges, Found, Reading},
    },
    setting::Setting,
    support::{
        memory,
        random::{mix, secret},
    },
    text::{counted, quoted},
};

/// The line `N M [fmt [ncon]]`.
#[derive(Clone, Copy)]
pub struct Header {
    pub vertices: u64,
    pub edges: u64,
    /// How many numbers (a size, weights) come before the neighbors on each line.
    pub leading: usize,
    /// 2 where a weight follows each neighbor, else 1.
    pub stride: usize,
}

impl Header {
    pub fn parse(line: &[u8]) -> Option<Self> {
        let (vertices, edges, fmt, ncon) = match *header_numbers(data_words(line))?.as_slice() {
            [vertices, edges] => (vertices, edges, 0, 0),
            [vertices, edges, fmt] => (vertices, edges, fmt, 0),
            [vertices, edges, fmt, ncon] => (vertices, edges, fmt, u32::try_from(ncon).ok()?),
            _ => return None,
        };
        let [sizes, vertex_weights, edge_weights] =
            [fmt / 100, fmt / 10 % 10, fmt % 10].map(|digit| digit as usize);
        let valid =
            sizes.max(vertex_weights).max(edge_weights) <= 1 && (ncon == 0 || vertex_weights == 1);
        valid.then(|| Self {
            vertices,
            edges,
            leading: sizes + vertex_weights * ncon.max(1) as usize,
            stride: 1 + edge_weights,
        })
    }

    /// Whether the numbers of arcs and loops agree with M. Writers differ in how they count loops.
    pub fn agrees_with(&self, arcs: u64, loops: u64) -> bool {
        [arcs, arcs + loops, arcs + 2 * loops].contains(&self.edges.saturating_mul(2))
    }

    /// Appends the neighbors on the cursor's line. False for a comment.
    fn read_line(
        &self,
        cursor: &mut Cursor<'_>,
        neighbors: &mut Vec<u32>,
    ) -> std::result::Result<bool, String> {
        let start = neighbors.len();
        if self.read_plain_line(cursor, neighbors).is_some() {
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

    /// The fast path, for a line of short numbers and spaces.
    #[inline]
    fn read_plain_line(&self, cursor: &mut Cursor<'_>, neighbors: &mut Vec<u32>) -> Option<()> {
        let (bytes, mut at, mut count) = (cursor.rest(), 0, 0);
        loop {
            match bytes.get(at)? {
                b' ' | b'\t' => at += 1,
                b'\n' | b'\r' => {
                    return self
                        .is_whole_line(count)
                        .then(|| cursor.skip_line(at + line_ending(&bytes[at..])));
                }
                _ => {
                    let number = take_number(bytes, &mut at)
                        .filter(|_| bytes.get(at).is_some_and(|&next| next <= b' '))?;
                    if self.is_neighbor(count) {
                        (1..=self.vertices)
                            .contains(&number.into())
                            .then(|| neighbors.push(number))?;
                    }
                    count += 1;
                }
            }
        }
    }

    #[inline]
    pub fn is_neighbor(&self, position: usize) -> bool {
        position >= self.leading && (position - self.leading) & (self.stride - 1) == 0
    }

    pub fn is_whole_line(&self, words: usize) -> bool {
        words == 0 || self.is_neighbor(words)
    }
}

#[derive(Default)]
struct Batch {
    neighbors: Vec<u32>,
    /// For each vertex, its line in the block and where its neighbors end.
    rows: Vec<(u64, usize)>,
}

/// Takes each edge from its lower end, and checks that its upper end lists it too.
struct Rows {
    header: Header,
    /// For each vertex, the sum of a keyed hash over the earlier vertices that list it.
    listed_by: Vec<u64>,
    key: u64,
    vertex: u64,
    arcs: u64,
    loops: u64,
    pairs: Vec<u64>,
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let mut outcome = read_rows(reading);
    if reading.options.format.is_none()
        && let Err(Error::Input {
            line: Some(_),
            message,
            cures,
            ..
        }) = &mut outcome
    {
        let cure = Setting::Format(Format::EdgeList);
        *message += &format!(" (read as METIS; if it is an edge list, pass {cure})");
        cures.push(cure);
    }
    outcome
}

fn read_rows(reading: &mut Reading<'_, '_>) -> Result<Found> {
    reading.stream.skip_lines(is_filler)?;
    let header_line = reading.stream.line + 1;
    let text = reading.stream.next_line()?.unwrap_or_default();
    let fault = || {
        format!(
            "expected a METIS header, `N M [fmt [ncon]]`, but found {}; correct it",
            quoted(text)
        )
    };
    let header = Header::parse(text).ok_or_else(|| Error::at_line(header_line, fault()))?;
    let numbering = Ranges {
        rows: header.vertices,
        columns: None,
    }
    .numbering(header_line)?;
    let listed_by = memory::zeroed(header.vertices as usize + 1)?;
    let mut rows = Rows {
        header,
        listed_by,
        key: secret(),
        vertex: 0,
        arcs: 0,
        loops: 0,
        pairs: Vec::new(),
    };

    let parse = |cursor: &mut Cursor<'_>, batch: &mut Batch| {
        batch.neighbors.clear();
        batch.rows.clear();
        while !cursor.rest().is_empty() {
            if header
                .read_line(cursor, &mut batch.neighbors)
                .map_err(Stop::Fault)?
            {
                batch.rows.push((cursor.line, batch.neighbors.len()));
            }
        }
        Ok(())
    };
    parse_blocks(
        reading.stream,
        reading.context,
        parse,
        |batch: &mut Batch, block| {
            let mut start = 0;
            for &(line, end) in &batch.rows {
                rows.add(
                    &batch.neighbors[start..end],
                    block.lines_before + line,
                    &mut reading.edges,
                )?;
                start = end;
            }
            Ok(())
        },
    )?;
    rows.check_counts(header_line, &mut reading.notes)?;
    Ok(Found {
        format: Format::Metis,
        numbering,
        declared: None,
    })
}

impl Rows {
    fn add(&mut self, neighbors: &[u32], line: u64, edges: &mut Edges) -> Result<()> {
        if self.vertex == self.header.vertices {
            let message = || {
                format!(
                    "the header declares {} vertices, but another follows; correct it, or remove stray empty lines",
                    self.vertex
                )
            };
            return if neighbors.is_empty() {
                Ok(())
            } else {
                Err(Error::at_line(line, message()))
            };
        }
        self.vertex += 1;
        let vertex = self.vertex as u32;
        let hash = |v: u32| mix(u64::from(v) ^ self.key);
        let (own_hash, mut lists, mut loops) = (hash(vertex), 0_u64, 0);
        self.pairs.clear();
        for &neighbor in neighbors {
            if neighbor < vertex {
                lists = lists.wrapping_add(hash(neighbor));
            } else {
                self.pairs.push(pack(vertex, neighbor));
                loops += u64::from(neighbor == vertex);
                let sum = &mut self.listed_by[neighbor as usize];
                *sum = sum.wrapping_add(own_hash);
            }
        }
        if lists.wrapping_add(own_hash.wrapping_mul(loops)) != self.listed_by[vertex as usize] {
            return Err(Error::at_line(
                line,
                describe_one_way_arc(vertex, neighbors, edges)?,
            ));
        }
        self.loops += loops;
        self.arcs += neighbors.len() as u64 - loops;
        edges.add(&self.pairs, iter::repeat(line))
    }

    fn check_counts(&self, line: u64, notes: &mut Notes<'_>) -> Result<()> {
        let Header {
            vertices, edges, ..
        } = self.header;
        let agrees = self.header.agrees_with(self.arcs, self.loops);
        // Editors trim the empty lines of isolated last vertices, which loses nothing.
        let nothing_lost = agrees
            && self.listed_by[self.vertex as usize + 1..]
                .iter()
                .all(|&sum| sum == 0);
        if self.vertex < vertices {
            let message = format!(
                "the header declares {vertices} vertices, but the file ends after {}",
                self.vertex
            );
            match nothing_lost {
                true => notes.doubt(line, format!("{message}; the rest were taken as isolated")),
                false => {
                    notes.contradict(line, format!("{message}, so it seems cut off (truncated)"))
                }
            }
        } else if agrees {
            Ok(())
        } else if edges == self.arcs {
            notes.doubt(
                line,
                format!("the header's {edges} edges count both directions"),
            )
        } else {
            notes.contradict(
                line,
                format!(
                    "the header declares {edges} edges, but the file lists {}",
                    self.arcs / 2
                ),
            )
        }
    }
}

/// Finds an earlier vertex on which `vertex` and its `neighbors` disagree with the lines before.
fn describe_one_way_arc(vertex: u32, neighbors: &[u32], edges: &mut Edges) -> Result<String> {
    let mut listed_by = Vec::new();
    edges.builder.for_each(|pair| {
        listed_by.extend(
            Some(unpack(pair))
                .filter(|ends| ends.1 == vertex)
                .map(|ends| ends.0),
        )
    })?;
    let mut lists: Vec<u32> = neighbors
        .iter()
        .copied()
        .filter(|&neighbor| neighbor < vertex)
        .collect();
    lists.sort_unstable();
    let agreed = lists
        .iter()
        .zip(&listed_by)
        .take_while(|(a, b)| a == b)
        .count();
    let other = [&lists, &listed_by]
        .iter()
        .filter_map(|list| list.get(agreed))
        .min()
        .copied()
        .unwrap_or(vertex);
    let [forth, back] =
        [&lists, &listed_by].map(|list| list.iter().filter(|&&v| v == other).count() as u64);
    let ((from, to), more, fewer) = if forth > back {
        ((vertex, other), forth, back)
    } else {
        ((other, vertex), back, forth)
    };
    Ok(match fewer {
        0 => format!(
            "vertex {from} lists {to}, but {to} does not list {from}; \
             add the reverse arc, since METIS lists each edge at both ends"
        ),
        _ => format!(
            "vertex {from} lists {to} {more} times, but {to} lists {from} {}; add the reverse arcs",
            counted(fewer, "time")
        ),
    })
}
