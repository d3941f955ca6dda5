//! DIMACS binary: a byte count, that much DIMACS text, then the adjacency matrix's lower triangle.

use std::{io::BufRead, iter};

use super::{
    dimacs::{Problem, is_problem_line, is_remark},
    numbered::Ranges,
};
use crate::{
    csr::pack,
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::cursor::{Cursor, trim},
        counts::{Declared, Meaning},
        reading::{Found, Reading},
    },
    text::parse_number,
};

const LONGEST_PREAMBLE: u64 = 1 << 24;

/// The preamble's length, and that of the first line, which gives it.
fn preamble(start: &[u8]) -> Option<(usize, usize)> {
    let mut cursor = Cursor::new(start);
    let len = parse_number(trim(cursor.next()?)).filter(|&len| len <= LONGEST_PREAMBLE)?;
    Some((len as usize, cursor.offset()))
}

pub fn recognizes(start: &[u8]) -> bool {
    preamble(start)
        .is_some_and(|(_, skip)| matches!(start[skip..], [b'c' | b'p', b' ' | b'\t' | b'\n', ..]))
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let malformed = || {
        Error::input(
            "DIMACS binary starts with a byte count and that much text, with a `p` line; this does not",
        )
    };
    let (len, skip) = preamble(reading.stream.peek(32)?).ok_or_else(malformed)?;
    reading.stream.consume(skip);
    let text = reading.stream.peek(len)?;
    let mut lines = Cursor::new(text);
    let found = lines
        .by_ref()
        .map(trim)
        .find(|line| !is_remark(line))
        .filter(|line| is_problem_line(line) && text.len() == len);
    let line = lines.line + 1;
    let problem = Problem::parse(found.ok_or_else(malformed)?, line)?;
    let numbering = Ranges {
        rows: problem.vertices,
        columns: None,
    }
    .numbering(line)?;
    reading.stream.consume(len);

    let mut pairs = Vec::new();
    for row in 0..problem.vertices as u32 {
        let width = row as usize / 8 + 1;
        let bytes = reading.stream.peek(width)?;
        if bytes.len() < width {
            return Err(Error::input(format!(
                "the matrix is cut off in row {} of {}; copy the file again",
                row + 1,
                problem.vertices
            )));
        }
        pairs.clear();
        for (index, &byte) in (0..).zip(bytes).filter(|&(_, &byte)| byte != 0) {
            let columns = (0..8)
                .filter(|bit| byte << bit >= 0x80)
                .map(|bit| index * 8 + bit);
            pairs.extend(columns.map(|column: u32| pack(row + 1, column + 1)));
        }
        if pairs
            .last()
            .is_some_and(|&pair| pair > pack(row + 1, row + 1))
        {
            return Err(Error::input(format!(
                "row {} has bits past the diagonal, so the file is damaged; copy it again",
                row + 1
            )));
        }
        reading.stream.consume(width);
        reading.edges.add(&pairs, iter::repeat(line))?;
    }
    if !reading.stream.peek(1)?.is_empty() {
        return Err(Error::input(
            "data follows the last row of the matrix; was the file copied in text mode?",
        ));
    }
    let declared = Declared {
        edges: problem.edges,
        line,
        meaning: Meaning::Advisory,
    };
    Ok(Found {
        format: Format::DimacsBinary,
        numbering,
        declared: Some(declared),
    })
}
