//! nauty's graph6 and sparse6: one graph a line, six bits a byte.

use std::iter;

use crate::{
    csr::{Numbering, pack},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::cursor::{Cursor, is_filler, trim},
        reading::{Edges, Found, Reading},
    },
    text::quoted,
};

const FLUSH_AT: usize = 1 << 14;

/// One line, taken apart.
struct Encoded<'a> {
    sparse: bool,
    vertices: u64,
    data: &'a [u8],
}

impl<'a> Encoded<'a> {
    fn parse(line: &'a [u8]) -> Option<Self> {
        let line = without_banner(line);
        let (sparse, line) = line
            .strip_prefix(b":")
            .map_or((false, line), |rest| (true, rest));
        line.iter()
            .all(|byte| (63..=126).contains(byte))
            .then_some(())?;
        let (size, data) = match line {
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
            [b'~', rest @ ..] => rest.split_at_checked(3),
            _ => line.split_at_checked(1),
        }?;
        let vertices = size
            .iter()
            .fold(0, |number, byte| number << 6 | u64::from(byte - 63));
        Some(Self {
            sparse,
            vertices,
            data,
        })
    }

    fn has_the_right_length(&self) -> bool {
        let pairs = u128::from(self.vertices) * u128::from(self.vertices.saturating_sub(1)) / 2;
        self.sparse || pairs.div_ceil(6) == self.data.len() as u128
    }

    fn bits(&self) -> impl Iterator<Item = bool> + 'a {
        self.data
            .iter()
            .flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 == 1))
    }

    /// The upper triangle, column by column.
    fn dense_edges(&self) -> impl Iterator<Item = u64> {
        let pairs = (1..self.vertices as u32).flat_map(|v| (0..v).map(move |u| pack(u, v)));
        pairs
            .zip(self.bits())
            .filter_map(|(pair, present)| present.then_some(pair))
    }

    /// Groups of a step bit and a vertex. Padding makes a partial group or a vertex out of range.
    fn sparse_edges(&self) -> impl Iterator<Item = u64> {
        let width = u64::BITS - self.vertices.saturating_sub(1).leading_zeros();
        let (mut bits, mut current) = (self.bits(), 0);
        iter::from_fn(move || {
            loop {
                current += u64::from(bits.next()?);
                let other = (0..width)
                    .try_fold(0, |number, _| Some(number << 1 | u64::from(bits.next()?)))?;
                if current.max(other) >= self.vertices {
                    return None;
                }
                if other <= current {
                    return Some(pack(other as u32, current as u32));
                }
                current = other;
            }
        })
    }
}

fn without_banner(line: &[u8]) -> &[u8] {
    [&b">>graph6<<"[..], b">>sparse6<<"]
        .iter()
        .find_map(|banner| line.strip_prefix(*banner))
        .unwrap_or(line)
}

pub fn recognizes(sample: &[u8]) -> bool {
    let mut lines = Cursor::new(sample)
        .map(trim)
        .filter(|line| !is_filler(line));
    let Some(first) = lines.next() else {
        return false;
    };
    // A one-word title above an edge list can look the same.
    let is_alone = lines.next().is_none_or(|second| {
        second
            .iter()
            .all(|byte| matches!(byte, 63..=126 | b':' | b';'))
    });
    let is_directed = first.starts_with(b">>digraph6<<")
        || first.strip_prefix(b"&").and_then(Encoded::parse).is_some();
    let fits = Encoded::parse(first).is_some_and(|graph| {
        graph.has_the_right_length() || (graph.vertices > 7 && graph.data.len() > 4)
    });
    without_banner(first).len() < first.len() || (is_alone && (fits || is_directed))
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let is_no_graph = |line: &[u8]| is_filler(without_banner(line));
    let wanted = reading.options.pick.unwrap_or(1);
    let (mut found, mut index) = (None, 0);
    loop {
        index += 1;
        reading.stream.skip_lines(is_no_graph)?;
        let number = reading.stream.line + 1;
        let Some(line) = reading.stream.next_line()?.map(trim) else {
            return found.ok_or_else(|| {
                Error::input(format!(
                    "there is no graph {wanted} to ⟨pick⟩: the file holds {}",
                    index - 1
                ))
            });
        };
        if index == wanted {
            found = Some(read_line(line, number, &mut reading.edges)?);
        } else if reading.options.pick.is_none() {
            return Err(Error::at_line(
                number,
                "this file holds many graphs, one a line; choose one with ⟨pick = N⟩",
            ));
        }
    }
}

fn read_line(line: &[u8], number: u64, edges: &mut Edges) -> Result<Found> {
    let Some(graph) = Encoded::parse(line) else {
        let message = match line {
            [b'&' | b';', ..] | [b'>', b'>', b'd', ..] => {
                "digraph6 and incremental sparse6 are not supported; write sparse6 with nauty's tools".to_owned()
            }
            _ => format!("expected graph6 or sparse6 but found {}; name the right format with ⟨format⟩", quoted(line)),
        };
        return Err(Error::at_line(number, message));
    };
    if !graph.has_the_right_length() {
        let message = format!(
            "this graph6 line has the wrong length for {} vertices; is it cut off?",
            graph.vertices
        );
        return Err(Error::at_line(number, message));
    }
    let numbering = Numbering::declared(0, graph.vertices, None)?;
    let (format, mut pairs): (_, Box<dyn Iterator<Item = u64>>) = match graph.sparse {
        true => (Format::Sparse6, Box::new(graph.sparse_edges().fuse())),
        false => (Format::Graph6, Box::new(graph.dense_edges())),
    };
    loop {
        let batch: Vec<u64> = pairs.by_ref().take(FLUSH_AT).collect();
        edges.add(&batch, iter::repeat(number))?;
        if batch.len() < FLUSH_AT {
            return Ok(Found {
                format,
                numbering,
                declared: None,
            });
        }
    }
}
