//! nauty's graph6 and sparse6: one graph a line, six bits a byte.

use std::{iter, ops::RangeInclusive};

use super::pick::Picker;
use crate::{
    context::Context,
    csr::{Numbering, pack},
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::cursor::{content_lines, is_filler, trim},
        edges::Edges,
        reading::{Found, Reading},
    },
    text::quoted,
};

/// A byte is its six bits plus this.
const BIAS: u8 = 63;
const ALPHABET: RangeInclusive<u8> = BIAS..=BIAS + 63;
/// How many edges are handed on at a time.
const FLUSH_AT: usize = 1 << 14;

/// One line, taken apart.
struct Encoded<'a> {
    is_sparse: bool,
    vertices: u64,
    data: &'a [u8],
}

impl<'a> Encoded<'a> {
    fn parse(line: &'a [u8]) -> Option<Self> {
        let line = without_banner(line);
        let is_sparse = line.starts_with(b":");
        let line = &line[usize::from(is_sparse)..];
        if !line.iter().all(|byte| ALPHABET.contains(byte)) {
            return None;
        }
        let (size, data) = match line {
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6)?,
            [b'~', rest @ ..] => rest.split_at_checked(3)?,
            _ => line.split_at_checked(1)?,
        };
        let vertices = size
            .iter()
            .fold(0, |number, byte| number << 6 | u64::from(byte - BIAS));
        Some(Self {
            is_sparse,
            vertices,
            data,
        })
    }

    fn has_the_right_length(&self) -> bool {
        let pairs = u128::from(self.vertices) * u128::from(self.vertices.saturating_sub(1)) / 2;
        self.is_sparse || pairs.div_ceil(6) == self.data.len() as u128
    }

    /// Whether it is too long and too odd for a word, and so is a graph even if it is cut off.
    fn is_unlike_a_word(&self) -> bool {
        let is_in_no_word = |byte: &u8| !byte.is_ascii_alphabetic() && !b"_@".contains(byte);
        self.vertices > 7 && self.data.len() > 4 && self.data.iter().any(is_in_no_word)
    }

    fn bits(&self) -> impl Iterator<Item = bool> + 'a {
        let bits_of = |byte: &u8| {
            let six = byte - BIAS;
            (0..6).rev().map(move |bit| six >> bit & 1 == 1)
        };
        self.data.iter().flat_map(bits_of)
    }

    /// The upper triangle, column by column.
    fn read_dense(&self, sink: &mut LineEdges<'_>) -> Result<()> {
        let mut bits = self.bits();
        for v in 1..self.vertices as u32 {
            sink.context.check()?;
            for (u, is_edge) in (0..v).zip(&mut bits) {
                if is_edge {
                    sink.push(u, v)?;
                }
            }
        }
        Ok(())
    }

    /// Groups of a step bit and a vertex. Padding makes a partial group or a vertex out of range.
    fn read_sparse(&self, sink: &mut LineEdges<'_>) -> Result<()> {
        let width = u64::BITS - self.vertices.saturating_sub(1).leading_zeros();
        let mut bits = self.bits();
        let mut current = 0;
        while let Some(step) = bits.next() {
            current += u64::from(step);
            let Some(other) = take_number(&mut bits, width) else {
                break;
            };
            if current.max(other) >= self.vertices {
                break;
            }
            if other <= current {
                sink.push(other as u32, current as u32)?;
            } else {
                current = other;
            }
        }
        Ok(())
    }
}

/// Hands on the edges of one line.
struct LineEdges<'s> {
    edges: &'s mut Edges,
    context: &'s Context,
    line: u64,
    pairs: Vec<u64>,
}

impl LineEdges<'_> {
    fn push(&mut self, u: u32, v: u32) -> Result<()> {
        self.pairs.push(pack(u, v));
        if self.pairs.len() == FLUSH_AT {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.edges.add(&self.pairs, iter::repeat(self.line))?;
        self.pairs.clear();
        self.context.check()
    }
}

fn take_number(bits: &mut impl Iterator<Item = bool>, width: u32) -> Option<u64> {
    let mut number = 0;
    for _ in 0..width {
        number = number << 1 | u64::from(bits.next()?);
    }
    Some(number)
}

fn without_banner(line: &[u8]) -> &[u8] {
    line.strip_prefix(b">>graph6<<")
        .or_else(|| line.strip_prefix(b">>sparse6<<"))
        .unwrap_or(line)
}

pub fn recognizes(sample: &[u8]) -> bool {
    let mut lines = content_lines(sample);
    let Some(first) = lines.next() else {
        return false;
    };
    let has_banner = without_banner(first).len() < first.len();
    let looks_encoded = |line| {
        Encoded::parse(line)
            .is_some_and(|graph| graph.has_the_right_length() || graph.is_unlike_a_word())
    };
    // A one-word title above an edge list can look the same, and so can the top of a list of names.
    let is_no_title = lines
        .next()
        .is_none_or(|line| looks_encoded(line) || matches!(line, [b';' | b'&' | b'>', ..]));
    let is_directed = first.starts_with(b">>digraph6<<")
        || first.strip_prefix(b"&").and_then(Encoded::parse).is_some();
    has_banner || (is_no_title && (looks_encoded(first) || is_directed))
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let mut picker = Picker::new(reading.options.pick);
    let mut found = None;
    loop {
        let line = reading.stream.line + 1;
        let Some(text) = reading.stream.next_line()?.map(trim) else {
            return picker.require(found);
        };
        if !is_filler(without_banner(text)) && picker.wants_next(line)? {
            let sink = LineEdges {
                edges: &mut reading.edges,
                context: reading.context,
                line,
                pairs: Vec::new(),
            };
            found = Some(read_graph(text, sink).map_err(|error| error.on_line(line))?);
        }
    }
}

fn read_graph(text: &[u8], mut sink: LineEdges<'_>) -> Result<Found> {
    let graph = Encoded::parse(text).ok_or_else(|| refusal(text))?;
    if !graph.has_the_right_length() {
        return Err(Error::input(format!(
            "this graph6 line has the wrong length for {} vertices; is it cut off?",
            graph.vertices
        )));
    }
    let numbering = Numbering::declared(0, graph.vertices, None)?;
    let format = if graph.is_sparse {
        graph.read_sparse(&mut sink)?;
        Format::Sparse6
    } else {
        graph.read_dense(&mut sink)?;
        Format::Graph6
    };
    sink.flush()?;
    Ok(Found {
        format,
        numbering,
        declared: None,
    })
}

fn refusal(text: &[u8]) -> Error {
    match text {
        [b'&' | b';', ..] | [b'>', b'>', b'd', ..] => Error::refusal(
            InputFault::Unsupported,
            "digraph6 and incremental sparse6 are not supported; write sparse6 with nauty's tools",
        ),
        _ => Error::input(format!(
            "expected graph6 or sparse6 but found {}; name the right format with ⟨format⟩",
            quoted(text)
        )),
    }
}
