//! Which two columns of a table hold an edge's ends.

use super::{
    layout::Layout,
    names::{self, Confidence},
    sniff::SampleRow,
};
use crate::{
    error::{Error, Result},
    ingest::{
        bytes::{
            cursor::{Cursor, is_any_of, is_comment, is_filler, is_numeric, trim},
            fields::Fields,
        },
        notes::Notes,
        options::{Column, ReadOptions},
        spelling::Spelling,
    },
    text::{parse_number, quoted},
};

const ARROWS: &[&str] = &["->", "--", "-", "<->", "=>", "→"];

/// The positions that `--columns` gives, and otherwise the first two.
pub fn given_by_number(options: &ReadOptions) -> Result<[usize; 2]> {
    let position = |end: usize| match options.columns.as_ref().map(|columns| &columns[end]) {
        Some(Column::Number(number)) => number
            .checked_sub(1)
            .ok_or_else(|| Error::Options("⟨columns⟩ counts from 1".to_owned())),
        _ => Ok(end),
    };
    Ok([position(0)?, position(1)?])
}

pub fn given_by_name(options: &ReadOptions) -> Vec<&str> {
    options
        .columns
        .iter()
        .flatten()
        .filter_map(name_of)
        .collect()
}

fn name_of(column: &Column) -> Option<&str> {
    if let Column::Name(name) = column {
        Some(name)
    } else {
        None
    }
}

pub fn position_of(name: &str, header: &Fields<'_>) -> Option<usize> {
    header
        .list
        .iter()
        .position(|field| Spelling::Literal.decode(field).to_lowercase() == name.to_lowercase())
}

pub fn under_header(
    header: &SampleRow<'_>,
    rows: &[SampleRow<'_>],
    layout: &Layout,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<[usize; 2]> {
    let (names, shift) = (
        &header.fields,
        usize::from(has_row_names(header, rows, options, notes)),
    );
    if let Some(columns) = &options.columns {
        let by_name = |end: usize| Some(position_of(name_of(&columns[end])?, names)? + shift);
        return Ok([0, 1].map(|end| by_name(end).unwrap_or(layout.columns[end])));
    }
    let may_be_index = names.width() > 2 && names::is_index(names.get(0));
    let first = usize::from(may_be_index && names.get(0).is_empty());
    let (columns, is_sure) = match names::endpoint_columns(names) {
        Some((columns, confidence)) => (
            columns,
            confidence == Confidence::Standard
                || columns[0].max(columns[1]) <= 1 + usize::from(may_be_index),
        ),
        None if may_be_index
            && first == 0
            && are_distinct(rows.iter().map(|row| row.fields.get(0))) =>
        {
            let message = format!(
                "cannot tell which columns of {} hold the ends of an edge; name them with ⟨columns⟩",
                quoted(header.text)
            );
            return Err(Error::at_line(header.line, message));
        }
        None => ([first, first + 1], names.width() <= first + 2),
    };
    if !is_sure {
        note_choice(names, columns, header.line, notes);
    }
    Ok(columns.map(|column| column + shift))
}

/// The first two, unless an arrow stands between the ends or a comment above the rows names the columns.
pub fn without_header(
    sample: &[u8],
    rows: &[SampleRow<'_>],
    layout: &Layout,
    notes: &mut Notes<'_>,
) -> [usize; 2] {
    if !rows.is_empty()
        && rows
            .iter()
            .all(|row| is_any_of(row.fields.get(1), ARROWS) && row.fields.width() > 2)
    {
        return [0, 2];
    }
    let opening = (1..).zip(
        Cursor::new(sample)
            .map(trim)
            .take_while(|line| is_filler(line)),
    );
    let mut names = Fields::default();
    if let Some((line, comment)) = opening.filter(|(_, line)| is_comment(line)).last()
        && layout
            .delimiter
            .split(&mut Cursor::new(trim(&comment[1..])), &mut names)
            .is_ok()
        && let Some((columns, Confidence::Standard)) = names::endpoint_columns(&names)
        && names.width() == layout.width
        && columns != [0, 1]
    {
        note_choice(&names, columns, line, notes);
        return columns;
    }
    [0, 1]
}

fn note_choice(names: &Fields<'_>, columns: [usize; 2], line: u64, notes: &mut Notes<'_>) {
    let [from, to] = columns.map(|column| quoted(names.get(column)));
    notes.assume(
        line,
        format!("took the columns {from} and {to} for the ends; choose others with ⟨columns⟩"),
    );
}

/// R and pandas can start each row with its number, for which the header has no name.
fn has_row_names(
    header: &SampleRow<'_>,
    rows: &[SampleRow<'_>],
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> bool {
    let Some(start) = rows
        .first()
        .and_then(|row| parse_number(row.fields.get(0)))
        .filter(|&start| start <= 1)
    else {
        return false;
    };
    let is_numbered = |(number, row): (u64, &SampleRow<'_>)| {
        parse_number(row.fields.get(0)) == Some(number)
            && row.fields.width() == header.fields.width() + 1
    };
    if !(start..).zip(rows).all(is_numbered) {
        return false;
    }
    // Bare numbers may as well be a path with weights.
    let is_sure = rows[0].text.starts_with(b"\"") || !is_numeric(rows[0].fields.get(1));
    if !is_sure && options.columns.is_none() {
        notes.assume(
            rows[0].line,
            "took the first column for an end; if it only numbers the rows, pass ⟨columns = 2,3⟩",
        );
    }
    is_sure
}

fn are_distinct<'a>(mut labels: impl Iterator<Item = &'a [u8]>) -> bool {
    let mut seen = std::collections::HashSet::new();
    labels.all(|label| seen.insert(label))
}
