//! Two long rows, the first ends above the second: an `edge_index` array as `numpy.savetxt` writes
//! it.

use std::{io::BufRead, iter};

use super::lists::{merge_both_directions, refuse_printed_list};
use crate::{
    csr::{IdBatch, Ids, MAX_LABEL_BYTES, pack},
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{is_blank, is_filler, is_numeric, trim, words},
            items::BLANKS,
            numbers::whole_float,
            stream::Stream,
        },
        reading::{Found, Reading},
        spelling::Spelling,
    },
    setting::Setting,
    support::memory,
    text::counted,
    text::quoted,
};

/// How much of a row is looked at in one step: room for the longest label and its separator.
const PIECE: usize = MAX_LABEL_BYTES + 1;
/// Stands for an empty cell. Tokens stay below it.
const EMPTY: u32 = u32::MAX;
/// Floats above this are not exact, which `Spelling` has to tell.
const MAX_EXACT_FLOAT: u64 = 1 << f64::MANTISSA_DIGITS;

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let mut ids = Ids::default();
    let mut first_ends = Vec::new();
    let first_line = start_row(reading.stream)?;
    let start = reading.stream.peek_line_start()?.unwrap_or_default();
    let delimiter = reading
        .options
        .delimiter
        .unwrap_or_else(|| find_delimiter(start));
    read_row(reading.stream, delimiter, |labels| {
        for label in labels {
            memory::append(&mut first_ends, &[token(&mut ids, label, 0)?])?;
        }
        Ok(())
    })?;

    let second_line = start_row(reading.stream)?;
    let mut count = 0;
    let mut pairs = Vec::new();
    read_row(reading.stream, delimiter, |labels| {
        pairs.clear();
        for label in labels {
            match (first_ends.get(count), token(&mut ids, label, 1)?) {
                // A row that is too long is refused below, and an empty column says nothing.
                (None, _) | (Some(&EMPTY), EMPTY) => {}
                (Some(&EMPTY), _) | (_, EMPTY) => {
                    return Err(Error::input(format!(
                        "one end in column {} is empty; fill it in or remove the column",
                        count + 1
                    )));
                }
                (Some(&first), second) => pairs.push(pack(first, second)),
            }
            count += 1;
        }
        reading.edges.add(&pairs, iter::repeat(second_line))
    })?;
    refuse_third_row(reading.stream)?;
    if count != first_ends.len() {
        let message = format!(
            "the first row has {}, but the second has {count}; is the file cut off?",
            counted(first_ends.len() as u64, "id")
        );
        return Err(Error::at_line(second_line, message));
    }
    drop(first_ends);

    let numbering = Spelling::Literal.number(ids, reading.options.bipartite, reading.context)?;
    merge_both_directions(reading, &numbering, first_line)?;
    Ok(Found {
        format: Format::EdgeIndex,
        numbering,
        declared: None,
    })
}

/// Passes comments and empty rows, and returns the number of the next line.
fn start_row(stream: &mut Stream<'_>) -> Result<u64> {
    let is_no_row =
        |start: &[u8]| is_filler(trim(start)) || start.iter().all(|byte| b",;".contains(byte));
    while stream.peek_line_start()?.is_some_and(is_no_row) {
        stream.next_line()?;
    }
    Ok(stream.line + 1)
}

/// Tabs count as blanks among numbers, and else let names hold spaces.
fn find_delimiter(row: &[u8]) -> u8 {
    let starts_with_a_number = words(row).next().is_some_and(is_numeric);
    if row.contains(&b'\t') && !starts_with_a_number {
        return b'\t';
    }
    [b',', b';']
        .into_iter()
        .find(|mark| row.contains(mark))
        .unwrap_or(BLANKS)
}

/// Consumes one line, and gives its labels to `take`, a piece at a time.
fn read_row(
    stream: &mut Stream<'_>,
    delimiter: u8,
    mut take: impl FnMut(&[&[u8]]) -> Result<()>,
) -> Result<()> {
    let line = stream.line + 1;
    loop {
        let bytes = stream.peek(PIECE)?;
        let row_end = memchr::memchr2(b'\n', b'\r', bytes);
        let is_last = row_end.is_some() || bytes.len() < PIECE;
        let len = if is_last {
            row_end.unwrap_or(bytes.len())
        } else {
            last_gap(bytes, delimiter).map_err(|error| error.on_line(line))?
        };
        let labels: Vec<&[u8]> = match delimiter {
            BLANKS => words(&bytes[..len]).map(bare_label).collect(),
            _ => bytes[..len]
                .split(|&byte| byte == delimiter)
                .map(bare_label)
                .collect(),
        };
        // A row may end with its delimiter.
        let labels = match &labels[..] {
            [labels @ .., b""] if is_last => labels,
            labels => labels,
        };
        take(labels).map_err(|error| error.on_line(line))?;
        if is_last {
            stream.consume(len);
            stream.next_line()?;
            return Ok(());
        }
        stream.consume(len + 1);
    }
}

/// The place of the last byte that separates labels.
fn last_gap(bytes: &[u8], delimiter: u8) -> Result<usize> {
    let separates = |&byte: &u8| byte == delimiter || (delimiter == BLANKS && is_blank(byte));
    bytes.iter().rposition(separates).ok_or_else(|| {
        let message = format!("a label is longer than the limit of {MAX_LABEL_BYTES} bytes");
        Error::refusal(InputFault::Limit, message)
    })
}

fn bare_label(field: &[u8]) -> &[u8] {
    match trim(field) {
        [b'"', inside @ .., b'"'] => inside,
        label => label,
    }
}

/// Floats become plain numbers at once, which saves a table of their spellings.
fn token(ids: &mut Ids, label: &[u8], end: usize) -> Result<u32> {
    if label.is_empty() {
        return Ok(EMPTY);
    }
    if label.starts_with(b"\"") {
        let message = format!(
            "the label {} is split inside its quotes; separate the labels by a byte that none holds",
            quoted(label)
        );
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    IdBatch::check_label(label).map_err(Error::input)?;
    refuse_printed_list(label).map_err(Error::input)?;
    if matches!(label, b"nan" | b"NaN") {
        return Err(Error::input(
            "an id is missing: `nan` stands in its place; remove that column",
        ));
    }
    let has_exponent = label.contains(&b'+');
    match whole_float(label).filter(|&number| has_exponent && number <= MAX_EXACT_FLOAT) {
        Some(number) => ids.insert_number(number, end),
        None => ids.insert(label, end),
    }
}

fn refuse_third_row(stream: &mut Stream<'_>) -> Result<()> {
    let line = start_row(stream)?;
    if stream.peek(1)?.is_empty() {
        return Ok(());
    }
    let cure = Setting::Format(Format::EdgeList);
    let message = format!(
        "an edge index has two rows, but a third follows; remove it, or if each row is an edge, pass {cure}"
    );
    Err(Error::at_line(line, message).cured_by([cure]))
}
