//! The signs by which one of a table's first rows is a title or a header, and no edge.

use foldhash::HashSet;

use super::{
    column_names::{self, Naming},
    profile::{MAX_COLUMNS, shape},
    sample::{Row, Sample},
};
use crate::{
    ingest::bytes::cursor::{is_any_of, is_numeric},
    text::parse_number,
};

/// Words above numbers count as a header only with this many rows of numbers.
const MIN_EVIDENCE_ROWS: usize = 4;
const MISSING_VALUES: &[&str] = &["na", "n/a", "nan", "null", "none", "inf"];

/// The first rows of a table. `header.rs` decides by the tests that are defined here.
pub struct HeaderEvidence<'r, 'a> {
    pub sample: &'r Sample<'a>,
    pub rows: &'r [Row<'a>],
    /// The columns that are the ends unless the header says otherwise.
    pub ends: [usize; 2],
    /// How many rows come before the first that is an edge between two numbers.
    pub text_rows: usize,
    pub is_sheet: bool,
}

impl HeaderEvidence<'_, '_> {
    /// The rows below row `index`, less any copies of it.
    fn below(&self, index: usize) -> impl Iterator<Item = &Row<'_>> + Clone {
        let header = &self.rows[index].fields.list;
        self.rows[index + 1..]
            .iter()
            .filter(move |row| row.fields.list != *header)
    }

    fn all_below(&self, index: usize, test: impl FnMut(&Row<'_>) -> bool) -> bool {
        self.below(index).next().is_some() && self.below(index).all(test)
    }

    /// Whether the first `count` rows can be titles. A row with the shape of an edge is one only if
    /// it stands alone above a table of numbers, or in a sheet apart from well-known names.
    pub fn are_titles(&self, count: usize) -> bool {
        let numbers = self.numbers_below();
        let is_named = column_names::known_ends(&self.rows[count].fields.list).is_some();
        let are_above_numbers = numbers >= MIN_EVIDENCE_ROWS - 1 || (numbers > 0 && is_named);
        let is_set_apart = count > 0 && self.rows[count].line > self.rows[count - 1].line + 1;
        let stand_alone = are_above_numbers || (self.is_sheet && is_named && is_set_apart);
        (0..count).all(|index| {
            self.differs_in_shape(&self.rows[index])
                || (stand_alone && !self.recurs(index, self.ends))
        })
    }

    /// How many rows of one cell a sheet has above its table.
    pub fn narrow_titles(&self) -> usize {
        let is_wider = |row: &Row<'_>| row.width() > 1;
        let titles = self.rows.iter().position(is_wider);
        titles
            .filter(|&titles| self.is_sheet && titles <= self.text_rows)
            .unwrap_or(0)
    }

    pub fn differs_in_shape(&self, row: &Row<'_>) -> bool {
        row.width() != self.sample.syntax.width
            || self.ends.iter().any(|&end| row.get(end).is_empty())
    }

    /// How many rows follow the `text_rows`, if all of them are edges between numbers; else 0.
    pub fn numbers_below(&self) -> usize {
        let (words, below) = self.rows.split_at(self.text_rows);
        let is_a_copy = |row: &Row<'_>| {
            words
                .iter()
                .any(|word_row| word_row.fields.list == row.fields.list)
        };
        let are_numbers = below
            .iter()
            .all(|row| row.has_numbers_in(self.ends) || is_a_copy(row));
        if are_numbers { below.len() } else { 0 }
    }

    pub fn has_known_names(&self, index: usize) -> bool {
        let Some((columns, naming)) = column_names::known_ends(&self.rows[index].fields.list)
        else {
            return false;
        };
        let is_csv_standard =
            naming == Naming::Standard && !self.sample.syntax.delimiter.is_blanks();
        is_csv_standard || !self.recurs(index, columns)
    }

    /// Whether the names in a supposed header, or others of their family, turn up as labels below.
    pub fn recurs(&self, index: usize, columns: [usize; 2]) -> bool {
        let names = columns.map(|column| self.rows[index].get(column));
        let mut labels = self
            .below(index)
            .flat_map(|row| columns.map(|column| row.get(column)));
        labels.any(|label| {
            !label.is_empty()
                && names
                    .iter()
                    .any(|name| column_names::is_same_family(name, label))
        })
    }

    pub fn recurs_exactly(&self, index: usize) -> bool {
        let names = self.ends.map(|end| self.rows[index].get(end));
        let mut labels = self
            .below(index)
            .flat_map(|row| self.ends.map(|end| row.get(end)));
        labels.any(|label| names.iter().any(|name| name.eq_ignore_ascii_case(label)))
    }

    /// As `u v` above `a b`.
    pub fn is_letters_above_letters(&self, index: usize) -> bool {
        let is_letters = |row: &Row<'_>| {
            self.ends
                .iter()
                .all(|&end| matches!(row.get(end), [letter] if letter.is_ascii_alphabetic()))
        };
        let mut other_columns = 2..self.rows[index].width().min(MAX_COLUMNS);
        is_letters(&self.rows[index])
            && self.all_below(index, is_letters)
            && !other_columns.any(|column| self.is_a_word_above_numbers(index, column))
    }

    pub fn is_a_word_above_numbers(&self, index: usize, column: usize) -> bool {
        let name = self.rows[index].get(column);
        let is_a_word = !name.is_empty() && !is_numeric(name) && !is_any_of(name, MISSING_VALUES);
        is_a_word && self.all_below(index, |row| is_numeric(row.get(column)))
    }

    /// Whether a row is all words, and in some column only numbers follow.
    pub fn is_words_above_numbers(&self, index: usize) -> bool {
        let row = &self.rows[index];
        if row.fields.has_a_number() || self.recurs(index, self.ends) {
            return false;
        }
        // One end may be numbers beside words by chance, in a short list of mixed labels.
        let is_long = self.below(index).count() >= MIN_EVIDENCE_ROWS;
        let tells = |column| {
            (is_long || !self.ends.contains(&column)) && self.is_a_word_above_numbers(index, column)
        };
        let width = self.sample.syntax.width;
        self.all_below(index, |row| row.has_numbers_in(self.ends))
            || (row.width() == width && (0..width.min(MAX_COLUMNS)).any(tells))
    }

    /// Whether the first row of a wide table of text has only words that their columns lack, and
    /// enough of those columns keep to one shape or to the same few values.
    pub fn is_unlike_each_column(&self) -> bool {
        let first = &self.rows[0];
        let width = self.sample.syntax.width;
        let has_enough_rows = self.below(0).count() >= MIN_EVIDENCE_ROWS;
        if width < 3 || first.width() != width || first.fields.has_a_number() || !has_enough_rows {
            return false;
        }
        let mut distinctive_columns = 0;
        for column in 0..width.min(MAX_COLUMNS) {
            let word = first.get(column);
            let cells: Vec<&[u8]> = self.below(0).map(|row| row.get(column)).collect();
            let values: HashSet<&[u8]> = cells.iter().copied().collect();
            if values.contains(word) {
                return false;
            }
            let has_another_shape = !values.iter().any(|value| shape(value) == shape(word));
            distinctive_columns +=
                usize::from(has_another_shape || 3 * values.len() <= cells.len());
        }
        let has_paired_names = (1..width.min(MAX_COLUMNS))
            .any(|next| column_names::naming(first.get(next - 1), first.get(next)).is_some());
        let needed = if has_paired_names { 1 } else { 3 };
        distinctive_columns >= needed && !self.recurs(0, self.ends)
    }

    /// pandas gives a DataFrame without names the header `,0,1`, or `0,1` without its index. `0,1`
    /// may be an edge too, so it counts only if the rows below it are text.
    pub fn is_numbered_above_others(&self) -> bool {
        let Some(first) = self.rows.first() else {
            return false;
        };
        let has_index = first.get(0).is_empty();
        let is_above_text =
            self.all_below(0, |row| !is_numeric(row.get(0)) && !is_numeric(row.get(1)));
        column_names::are_numbered(&first.fields.list[usize::from(has_index)..])
            && (has_index || is_above_text)
    }

    /// pandas and R's `write.csv` leave the header's first cell empty.
    pub fn has_unnamed_index(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let has_other_names =
            row.width() > 2 && (1..row.width()).all(|column| !row.get(column).is_empty());
        row.get(0).is_empty()
            && has_other_names
            && self.all_below(index, |row| !row.get(0).is_empty())
    }

    /// With spaces as the delimiter, pandas' empty first name is just a leading space, as in ` u v`
    /// above `0 a b` and `1 b c`.
    pub fn has_a_blank_for_an_index(&self) -> bool {
        let Some((first, below @ [_, _, ..])) = self.rows.split_first() else {
            return false;
        };
        let is_indexed = |(index, row): (usize, &Row<'_>)| {
            row.text.starts_with(format!("{index} ").as_bytes()) && row.width() == first.width() + 1
        };
        first.text.starts_with(b" ") && below.iter().enumerate().all(is_indexed)
    }

    /// R's `write.table` leaves the header one field short. Bare numbers do not show that: they may
    /// as well be a path with weights.
    pub fn lacks_a_name_for_row_names(&self, index: usize) -> bool {
        let width = self.rows[index].width();
        let numbers: Option<Vec<u64>> = self
            .below(index)
            .map(|row| parse_number(row.get(0)))
            .collect();
        let is_one_short = width >= 2 && self.all_below(index, |row| row.width() == width + 1);
        let Some(numbers) = numbers.filter(|numbers| is_one_short && !numbers.is_empty()) else {
            return false;
        };
        let are_distinct = numbers.iter().collect::<HashSet<_>>().len() == numbers.len();
        let count_up = numbers[0] <= 1
            && (numbers[0]..)
                .zip(&numbers)
                .all(|(next, &number)| number == next);
        let are_quoted = self.all_below(index, |row| row.text.starts_with(b"\""));
        let precede_words = self.all_below(index, |row| !is_numeric(row.get(1)));
        (are_distinct && are_quoted) || (count_up && precede_words)
    }

    /// As in `x<TAB>u<TAB>v` above `<TAB>a<TAB>b`. Splitting at blanks drops the empty first cell
    /// of each row, so the first name must be dropped too.
    pub fn names_an_indent(&self, index: usize) -> bool {
        let header = &self.rows[index];
        let is_indented =
            |row: &Row<'_>| row.text.starts_with(b"\t") && row.width() + 1 == header.width();
        self.sample.syntax.delimiter.is_blanks()
            && !header.text.starts_with(b"\t")
            && self.all_below(index, is_indented)
    }
}
