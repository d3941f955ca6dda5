//! Matrix Market coordinate files. Every stored entry is an edge, whatever its value.

use super::numbered::Ranges;
use crate::{
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{Cursor, data_words, is_any_of, is_comment, is_filler, trim, words},
            numbers::header_numbers,
        },
        counts::{Declared, Meaning},
        reading::{Found, Reading},
    },
    stored::heading::Heading,
    text::quoted,
};

fn is_banner(line: &[u8]) -> bool {
    let text = &line[line.iter().take_while(|&&byte| byte == b'%').count()..];
    is_comment(line)
        && words(text)
            .next()
            .is_some_and(|word| is_any_of(word, &["MatrixMarket"]))
}

fn has_word(line: &[u8], keywords: &[&str]) -> bool {
    words(line).any(|word| is_any_of(word, keywords))
}

/// A banner above a line of two numbers has lost its size line, and what is left is an edge list.
pub fn recognizes(sample: &[u8]) -> bool {
    let lines = || Cursor::new(sample).map(trim);
    let Some(banner) = lines()
        .take_while(|line| is_filler(line))
        .find(|line| is_banner(line))
    else {
        return false;
    };
    has_word(banner, &["array"])
        || lines()
            .find(|line| !is_filler(line))
            .is_none_or(|line| data_words(line).count() != 2)
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let (mut symmetric, mut two_spaces) = (false, reading.options.bipartite);
    let (line, size) = loop {
        let number = reading.stream.line + 1;
        let line = reading.stream.next_line()?.map(trim);
        let line = line.ok_or_else(|| {
            Error::input(
                "the file ends before the size line, `ROWS COLUMNS ENTRIES`; is it cut off?",
            )
        })?;
        if is_banner(line) && has_word(line, &["array"]) {
            let message = "this is a dense `array` matrix; save it in `coordinate` form (SciPy: mmwrite of a coo_matrix)";
            return Err(Error::at_line(number, message));
        }
        symmetric |=
            is_banner(line) && has_word(line, &["symmetric", "skew-symmetric", "hermitian"]);
        two_spaces |= Heading::parse(line).is_some_and(|heading| heading.two_spaces);
        if !is_filler(line) {
            let size = header_numbers(data_words(line))
                .and_then(|numbers| <[u64; 3]>::try_from(numbers).ok());
            let fault = || {
                format!(
                    "expected the size line, `ROWS COLUMNS ENTRIES`, but found {}; add or correct it",
                    quoted(line)
                )
            };
            break (number, size.ok_or_else(|| Error::at_line(number, fault()))?);
        }
    };
    let [rows, columns, entries] = size;
    if symmetric && rows != columns {
        return Err(Error::at_line(
            line,
            format!(
                "a symmetric matrix cannot have {rows} rows and {columns} columns; is the size line missing?"
            ),
        ));
    }
    let ranges = Ranges {
        rows,
        columns: (!symmetric && (two_spaces || rows != columns)).then_some(columns),
    };
    let numbering = ranges.numbering(line)?;
    ranges.read_body(reading, None, |line| Ok(Some(line)))?;

    if reading.options.multigraph && ranges.columns.is_none() {
        reading.edges.refuse_loops_and_repeats(&numbering, true)?;
        if reading.edges.merge_mirrored(symmetric, reading.options)? {
            reading.notes.assume(
                line,
                "the matrix is symmetric, so each entry and its mirror image are one edge",
            );
        }
    }
    let declared = Declared {
        edges: entries,
        line,
        meaning: Meaning::Entries,
    };
    Ok(Found {
        format: Format::MatrixMarket,
        numbering,
        declared: Some(declared),
    })
}
