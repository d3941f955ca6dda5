//! Which of a table's first rows are titles, and whether a header follows them.

use std::collections::HashSet;

use super::{
    columns,
    layout::Layout,
    names::{self, Confidence},
    sniff::SampleRow,
};
use crate::{
    error::{Error, Result},
    ingest::{
        bytes::{
            cursor::{is_any_of, is_numeric},
            fields::Delimiter,
        },
        notes::Notes,
        options::ReadOptions,
    },
    text::quoted,
};

const MOST_TITLE_ROWS: usize = 10;
/// Fewer rows of numbers than this below some words may be chance.
const CONVINCING_ROWS: usize = 4;
const MISSING_VALUES: &[&str] = &["na", "n/a", "nan", "null", "none", "inf"];

#[derive(Default)]
pub struct Preamble {
    pub titles: usize,
    pub has_header: bool,
}

impl Preamble {
    fn header_at(index: usize) -> Self {
        Self {
            titles: index,
            has_header: true,
        }
    }
}

struct Opening<'r, 'a> {
    rows: &'r [SampleRow<'a>],
    layout: &'r Layout,
    /// How many rows come before the first that is an edge between two numbers.
    wordy: usize,
}

pub fn find(
    rows: &[SampleRow<'_>],
    layout: &Layout,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<Preamble> {
    if let wanted @ [_, ..] = &columns::given_by_name(options)[..] {
        return header_with(wanted, rows, options);
    }
    let Some(first) = rows.first().filter(|_| options.header != Some(false)) else {
        return Ok(Preamble::default());
    };
    let wordy = rows
        .iter()
        .take(MOST_TITLE_ROWS)
        .take_while(|row| !layout.has_numeric_ends(&row.fields))
        .count();
    let opening = Opening {
        rows,
        layout,
        wordy,
    };
    let mut candidates = (0..wordy).filter(|&index| opening.are_titles(index));

    if let Some(index) = candidates
        .clone()
        .find(|&index| opening.has_known_names(index))
    {
        return Ok(Preamble::header_at(index));
    }
    if opening.has_pandas_default_header() {
        return Ok(Preamble::header_at(0));
    }
    if let Some(index) = candidates.rfind(|&index| opening.is_words_above_numbers(index)) {
        let (row, is_prose) = (&rows[index], layout.delimiter == Delimiter::Blanks);
        if row.fields.width() < 2 || (is_prose && row.fields.width() > layout.width) {
            return Ok(Preamble {
                titles: index + 1,
                has_header: false,
            });
        }
        notes.assume(
            row.line,
            format!(
                "took {} for a header; if it is an edge, pass ⟨header = false⟩",
                quoted(row.text)
            ),
        );
        return Ok(Preamble::header_at(index));
    }
    if options.header == Some(true) {
        return Ok(Preamble::header_at(0));
    }
    if opening.numbers_below() > 0
        && rows[..wordy]
            .iter()
            .all(|row| opening.differs_in_shape(row) && !is_numeric(row.fields.get(0)))
    {
        return Ok(Preamble {
            titles: wordy,
            has_header: false,
        });
    }
    if wordy > 0 && opening.first_row_stands_apart() {
        notes.assume(
            first.line,
            format!(
                "took {} for an edge; if it is a header or title, pass ⟨header = true⟩",
                quoted(first.text)
            ),
        );
    }
    Ok(Preamble::default())
}

/// The first row that has all the names that `--columns` asks for.
fn header_with(wanted: &[&str], rows: &[SampleRow<'_>], options: &ReadOptions) -> Result<Preamble> {
    let has_all = |row: &SampleRow<'_>| {
        wanted
            .iter()
            .all(|name| columns::position_of(name, &row.fields).is_some())
    };
    let found = rows
        .iter()
        .take(MOST_TITLE_ROWS)
        .position(has_all)
        .filter(|_| options.header != Some(false));
    found.map(Preamble::header_at).ok_or_else(|| {
        let names: Vec<String> = wanted.iter().map(|name| quoted(name.as_bytes())).collect();
        let (line, text) = rows
            .first()
            .map_or((1, &[][..]), |row| (row.line, row.text));
        Error::at_line(
            line,
            format!(
                "⟨columns⟩ asks for {}, but the first row is {}",
                names.join(" and "),
                quoted(text)
            ),
        )
    })
}

impl Opening<'_, '_> {
    /// Whether the first `count` rows can be titles. A row with the shape of an edge is one, unless
    /// it stands alone above a table of numbers.
    fn are_titles(&self, count: usize) -> bool {
        let above_numbers = self.numbers_below() >= CONVINCING_ROWS - 1
            || (self.numbers_below() > 0
                && names::endpoint_columns(&self.rows[count].fields).is_some());
        (0..count).all(|index| {
            self.differs_in_shape(&self.rows[index])
                || (above_numbers && !self.recurs(index, self.layout.columns))
        })
    }

    fn differs_in_shape(&self, row: &SampleRow<'_>) -> bool {
        row.fields.width() != self.layout.width || self.layout.ends(&row.fields).contains(&&[][..])
    }

    /// How many rows follow the wordy ones, if all of them are edges between numbers; else 0.
    fn numbers_below(&self) -> usize {
        let (words, below) = self.rows.split_at(self.wordy);
        let repeats_a_header = |row: &SampleRow<'_>| {
            words
                .iter()
                .any(|header| header.fields.list == row.fields.list)
        };
        if below
            .iter()
            .all(|row| self.layout.has_numeric_ends(&row.fields) || repeats_a_header(row))
        {
            below.len()
        } else {
            0
        }
    }

    fn has_known_names(&self, index: usize) -> bool {
        names::endpoint_columns(&self.rows[index].fields).is_some_and(|(columns, confidence)| {
            (confidence == Confidence::Standard && self.layout.delimiter != Delimiter::Blanks)
                || !self.recurs(index, columns)
        })
    }

    /// Whether the names in a supposed header turn up as labels in other rows.
    fn recurs(&self, index: usize, columns: [usize; 2]) -> bool {
        let header = &self.rows[index].fields;
        let others = self.rows[index + 1..]
            .iter()
            .filter(|row| row.fields.list != header.list);
        let mut labels = others
            .flat_map(|row| columns.map(|column| row.fields.get(column)))
            .filter(|label| !label.is_empty());
        labels.any(|label| {
            columns
                .iter()
                .any(|&column| names::is_sibling(header.get(column), label))
        })
    }

    /// Whether a row is all words, and in some column only numbers follow.
    fn is_words_above_numbers(&self, index: usize) -> bool {
        let (row, ends) = (&self.rows[index], self.layout.columns);
        let below: Vec<_> = self.rows[index + 1..]
            .iter()
            .filter(|other| other.fields.list != row.fields.list)
            .collect();
        let is_numbers = |column: usize| {
            !below.is_empty() && below.iter().all(|row| is_numeric(row.fields.get(column)))
        };
        let tells = |column: usize| {
            let is_name = !row.fields.get(column).is_empty()
                && !is_any_of(row.fields.get(column), MISSING_VALUES);
            is_name
                && is_numbers(column)
                && (below.len() >= CONVINCING_ROWS || !ends.contains(&column))
        };
        !row.fields.list.iter().any(|name| is_numeric(name))
            && !self.recurs(index, ends)
            && (ends.into_iter().all(is_numbers)
                || (row.fields.width() == self.layout.width && (0..self.layout.width).any(tells)))
    }

    /// A DataFrame without names is saved under `,0,1` or `0,1`; the latter shows only above text.
    fn has_pandas_default_header(&self) -> bool {
        let (first, below) = (&self.rows[0].fields, &self.rows[1..]);
        let has_index = first.get(0).is_empty();
        let names = &first.list[usize::from(has_index)..];
        let above_text = !below.is_empty()
            && below
                .iter()
                .all(|row| !is_numeric(row.fields.get(0)) && !is_numeric(row.fields.get(1)));
        let counts_up = names
            .iter()
            .enumerate()
            .all(|(index, name)| **name == *index.to_string().as_bytes());
        names.len() > 1 && counts_up && (has_index || above_text)
    }

    /// Whether the first row has a header's names, or is the odd one out among rows that share labels.
    fn first_row_stands_apart(&self) -> bool {
        let (first, below) = (&self.rows[0].fields, &self.rows[1..]);
        let labels: HashSet<&[u8]> = below
            .iter()
            .flat_map(|row| self.layout.ends(&row.fields))
            .collect();
        let others_share_labels = 4 * labels.len() <= 3 * 2 * below.len() && !below.is_empty();
        let is_all_words = !first.list.iter().any(|field| is_numeric(field));
        names::endpoint_columns(first).is_some()
            || (is_all_words && others_share_labels && !self.recurs(0, self.layout.columns))
    }
}
