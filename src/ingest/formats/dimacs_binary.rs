//! DIMACS binary: a byte count, that much DIMACS text, then the adjacency matrix's lower triangle.

use std::{io::BufRead, iter};

use super::{
    dimacs::{ProblemLine, is_problem_line, is_remark},
    numbered::Ranges,
};
use crate::{
    csr::pack,
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{Cursor, trim},
            stream::Stream,
        },
        declared_counts::Meaning,
        reading::{Found, Reading},
    },
    text::parse_number,
};

const MAX_TEXT_LEN: u64 = 1 << 24;
const MAX_COUNT_LINE_LEN: usize = 32;

/// The first line.
struct ByteCount {
    /// The length of the text that follows.
    text_len: usize,
    /// Its own length, with its ending.
    line_len: usize,
}

impl ByteCount {
    fn parse(start: &[u8]) -> Option<Self> {
        let mut cursor = Cursor::new(start);
        let text_len = parse_number(trim(cursor.next()?)).filter(|&len| len <= MAX_TEXT_LEN)?;
        Some(Self {
            text_len: text_len as usize,
            line_len: cursor.offset(),
        })
    }
}

pub fn recognizes(start: &[u8]) -> bool {
    let Some(count) = ByteCount::parse(start) else {
        return false;
    };
    matches!(
        start[count.line_len..],
        [b'c' | b'p', b' ' | b'\t' | b'\n', ..]
    )
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let problem = read_text(reading.stream)?;
    let vertices = problem.vertices;
    let numbering = Ranges::one_space(vertices).numbering(problem.line)?;

    let mut pairs = Vec::new();
    for row in 1..=vertices as u32 {
        let width = (row as usize).div_ceil(8);
        let bytes = reading.stream.peek(width)?;
        if bytes.len() < width {
            return Err(Error::input(format!(
                "the matrix is cut off in row {row} of {vertices}; copy the file again"
            )));
        }
        pairs.clear();
        append_row(row, bytes, &mut pairs);
        if pairs.last().is_some_and(|&pair| pair > pack(row, row)) {
            return Err(Error::input(format!(
                "row {row} has bits past the diagonal, so the file is damaged; copy it again"
            )));
        }
        reading.stream.consume(width);
        reading.edges.add(&pairs, iter::repeat(problem.line))?;
    }
    if !reading.stream.peek(1)?.is_empty() {
        return Err(Error::input(
            "data follows the last row of the matrix; was the file copied in text mode?",
        ));
    }
    Ok(Found {
        format: Format::DimacsBinary,
        numbering,
        declared: Some(problem.declared(Meaning::Advisory)),
    })
}

/// Consumes everything before the matrix.
fn read_text(stream: &mut Stream<'_>) -> Result<ProblemLine> {
    let malformed = || {
        Error::input(
            "DIMACS binary starts with a byte count and that much text, with a `p` line; this does not",
        )
    };
    let count = ByteCount::parse(stream.peek(MAX_COUNT_LINE_LEN)?).ok_or_else(malformed)?;
    stream.consume(count.line_len);
    let text = stream.peek(count.text_len)?;
    let mut numbered_lines = (2..).zip(Cursor::new(text).map(trim));
    let problem = match numbered_lines.find(|(_, line)| !is_remark(line)) {
        Some((number, line)) if is_problem_line(line) && text.len() == count.text_len => {
            ProblemLine::parse(line, number)?
        }
        _ => return Err(malformed()),
    };
    stream.consume(count.text_len);
    Ok(problem)
}

/// Appends an edge for each set bit. The highest bit of the first byte is column 1.
fn append_row(row: u32, bytes: &[u8], pairs: &mut Vec<u64>) {
    for (index, &byte) in (0..).zip(bytes) {
        let mut bits = byte;
        while bits != 0 {
            let place = bits.leading_zeros();
            pairs.push(pack(row, 8 * index + place + 1));
            bits ^= 0x80 >> place;
        }
    }
}
