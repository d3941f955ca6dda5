//! Which of a table's first rows are titles, and which line names the columns.

use foldhash::HashSet;

use super::{
    decision::{Decision, GIVEN},
    names::{self, Naming},
    profile::shape,
    sample::{Comment, Row, Sample, form_rows},
};
use crate::{
    error::{Error, Result},
    ingest::{
        bytes::{
            cursor::{is_any_of, is_numeric},
            fields::Fields,
        },
        options::ReadOptions,
    },
    interpretation::Doubt,
    setting::Setting,
    text::{parse_number, quoted},
};

const MOST_TITLE_ROWS: usize = 10;
/// Fewer rows of numbers than this below some words may be chance.
const CONVINCING_ROWS: usize = 4;
const MISSING_VALUES: &[&str] = &["na", "n/a", "nan", "null", "none", "inf"];

#[derive(Default)]
pub struct Header {
    /// How many rows come first that are neither header nor edge.
    pub titles: usize,
    pub place: Place,
    /// A name for each column of the rows; empty for a column that has none.
    pub names: Vec<Vec<u8>>,
    /// Whether a later row that equals the header is the header again, as in joined files.
    pub may_recur: bool,
}

#[derive(Default, Clone, Copy, PartialEq)]
pub enum Place {
    #[default]
    Nowhere,
    /// The row below the titles.
    Row,
    /// The comment on this line, as the options ask.
    Comment(u64),
    /// The comment on this line is as wide as the rows, so its words may be names.
    PerhapsComment(u64),
}

impl Header {
    /// Whether the names are surely meant as those of the columns.
    pub fn is_declared(&self) -> bool {
        matches!(self.place, Place::Row | Place::Comment(_))
    }

    /// How many of the sample's rows are no edges.
    pub fn rows(&self) -> usize {
        self.titles + usize::from(self.place == Place::Row)
    }
}

/// The top of a table.
struct Opening<'r, 'a> {
    sample: &'r Sample<'a>,
    rows: &'r [Row<'a>],
    /// The columns that are the ends unless the header says otherwise.
    ends: [usize; 2],
    /// How many rows come before the first that is an edge between two numbers.
    wordy: usize,
}

pub fn decide(
    sample: &Sample<'_>,
    ends: [usize; 2],
    options: &ReadOptions,
) -> Result<Decision<Header>> {
    let rows = form_rows(&sample.rows);
    let first_rows = rows.iter().take(MOST_TITLE_ROWS);
    let wordy = first_rows
        .take_while(|row| !row.has_numbers_in(ends))
        .count();
    let opening = Opening {
        sample,
        rows,
        ends,
        wordy,
    };

    let wanted = options.column_names();
    if !wanted.is_empty() {
        return opening
            .header_with(&wanted, options)
            .map(|header| Decision::sure(header, GIVEN));
    }
    if options.header == Some(false) {
        return Ok(Decision::sure(Header::default(), GIVEN));
    }
    Ok(match (opening.evident_header(), options.header) {
        (Some(decision), None) => decision,
        (Some(decision), _) => Decision::sure(decision.value, GIVEN),
        (None, None) => opening.without_header(),
        (None, _) => Decision::sure(opening.demanded_header(), GIVEN),
    })
}

impl Opening<'_, '_> {
    /// The header that the rows themselves show, or the titles that stand in its place.
    fn evident_header(&self) -> Option<Decision<Header>> {
        let mut candidates = (0..self.wordy).filter(|&index| self.are_titles(index));
        if let Some(index) = candidates
            .clone()
            .find(|&index| self.has_known_names(index))
        {
            let mut decision = Decision::sure(self.row(index), "it has well-known names");
            if self.is_letters_above_letters(index) {
                decision.doubt = Some(may_be_an_edge(&self.rows[index]));
            }
            return Some(decision);
        }
        if self.is_numbered_above_others() || self.has_a_blank_for_an_index() {
            return Some(Decision::sure(self.row(0), "it is as pandas writes one"));
        }
        let is_above_row_names = |&index: &usize| {
            self.has_unnamed_index(index) || self.lacks_a_name_for_row_names(index)
        };
        if let Some(index) = candidates.clone().find(is_above_row_names) {
            return Some(Decision::sure(
                self.row(index),
                "it has no name for the rows' own names",
            ));
        }
        let Some(index) = candidates.rfind(|&index| self.is_words_above_numbers(index)) else {
            let is_header = self.wordy > 0 && self.is_unlike_each_column();
            return is_header
                .then(|| Decision::sure(self.row(0), "its words are unlike the columns below"));
        };
        let row = &self.rows[index];
        let syntax = &self.sample.syntax;
        let is_prose = syntax.delimiter.is_blanks() && row.width() > syntax.width;
        Some(if row.width() < 2 || is_prose {
            Decision::sure(self.titles(index + 1), "the rows start below a title")
        } else {
            Decision::sure(self.row(index), "it has words above numbers")
        })
    }

    fn without_header(&self) -> Decision<Header> {
        let is_title = |row: &Row<'_>| self.differs_in_shape(row) && !is_numeric(row.get(0));
        if self.wordy > 0
            && self.numbers_below() > 0
            && self.rows[..self.wordy].iter().all(is_title)
        {
            return Decision::sure(self.titles(self.wordy), "the rows start below a title");
        }
        Decision::sure(self.titles(0), "the first row is like the others")
    }

    /// The header that the user says is there: the last comment, if the first row is more like an edge.
    fn demanded_header(&self) -> Header {
        let Some(first) = self.rows.first() else {
            return Header::default();
        };
        let looks_like_the_others = self.rows.get(1).is_some_and(|second| {
            self.ends
                .iter()
                .all(|&end| shape(first.get(end)) == shape(second.get(end)))
        });
        let is_delimited = !self.sample.syntax.delimiter.is_blanks();
        let is_an_edge =
            self.wordy == 0 || self.recurs(0, self.ends) || (is_delimited && looks_like_the_others);
        match self.comment_as_wide_as_the_rows() {
            Some(comment) if is_an_edge => self.comment(comment, Place::Comment(comment.line)),
            _ => self.row(0),
        }
    }

    /// The first row, or else the last comment, that has all the `wanted` names.
    fn header_with(&self, wanted: &[&str], options: &ReadOptions) -> Result<Header> {
        let has_all = |fields: &Fields<'_>| {
            wanted
                .iter()
                .all(|name| names::position(name, &fields.list).is_some())
        };
        let delimiter = self.sample.syntax.delimiter;
        let mut first_rows = self.rows.iter().take(MOST_TITLE_ROWS);
        if options.header != Some(false)
            && let Some(index) = first_rows.position(|row| has_all(&row.fields))
        {
            return Ok(self.row(index));
        }
        let mut comments = self.sample.comments.iter();
        if let Some(&comment) = comments.rfind(|comment| has_all(&comment.names(delimiter))) {
            return Ok(self.comment(comment, Place::Comment(comment.line)));
        }
        let names: Vec<String> = wanted.iter().map(|name| quoted(name.as_bytes())).collect();
        let first = self.rows.first();
        let message = format!(
            "⟨columns⟩ asks for {}, but the first row is {}",
            names.join(" and "),
            quoted(first.map_or(&[], |row| row.text))
        );
        Err(Error::at_line(first.map_or(1, |row| row.line), message))
    }

    fn row(&self, index: usize) -> Header {
        let row = &self.rows[index];
        let mut names = row.fields.to_vecs();
        if self.lacks_a_name_for_row_names(index) || self.has_a_blank_for_an_index() {
            names.insert(0, Vec::new());
        } else if self.names_an_indent(index) {
            names.remove(0);
        }
        let has_edge_like_ends = row.has_numbers_in(self.ends)
            || self.recurs_exactly(index)
            || self.is_letters_above_letters(index);
        let tells_by_another_column =
            (2..row.width()).any(|column| self.is_a_word_above_numbers(index, column));
        Header {
            titles: index,
            place: Place::Row,
            names,
            may_recur: !has_edge_like_ends || tells_by_another_column,
        }
    }

    fn comment(&self, comment: Comment<'_>, place: Place) -> Header {
        let names = comment.names(self.sample.syntax.delimiter).to_vecs();
        Header {
            place,
            names,
            ..Header::default()
        }
    }

    fn titles(&self, titles: usize) -> Header {
        match self.comment_as_wide_as_the_rows() {
            Some(comment) => Header {
                titles,
                ..self.comment(comment, Place::PerhapsComment(comment.line))
            },
            None => Header {
                titles,
                ..Header::default()
            },
        }
    }

    fn comment_as_wide_as_the_rows(&self) -> Option<Comment<'_>> {
        let syntax = &self.sample.syntax;
        let last = self.sample.comments.last().copied();
        last.filter(|comment| comment.names(syntax.delimiter).width() == syntax.width)
    }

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
    /// it stands alone above a table of numbers.
    fn are_titles(&self, count: usize) -> bool {
        let numbers = self.numbers_below();
        let is_named = names::known_ends(&self.rows[count].fields.list).is_some();
        let are_above_numbers = numbers >= CONVINCING_ROWS - 1 || (numbers > 0 && is_named);
        (0..count).all(|index| {
            self.differs_in_shape(&self.rows[index])
                || (are_above_numbers && !self.recurs(index, self.ends))
        })
    }

    fn differs_in_shape(&self, row: &Row<'_>) -> bool {
        row.width() != self.sample.syntax.width
            || self.ends.iter().any(|&end| row.get(end).is_empty())
    }

    /// How many rows follow the wordy ones, if all of them are edges between numbers; else 0.
    fn numbers_below(&self) -> usize {
        let (words, below) = self.rows.split_at(self.wordy);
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

    fn has_known_names(&self, index: usize) -> bool {
        let Some((columns, naming)) = names::known_ends(&self.rows[index].fields.list) else {
            return false;
        };
        let is_csv_standard =
            naming == Naming::Standard && !self.sample.syntax.delimiter.is_blanks();
        is_csv_standard || !self.recurs(index, columns)
    }

    /// Whether the names in a supposed header, or others of their family, turn up as labels below.
    fn recurs(&self, index: usize, columns: [usize; 2]) -> bool {
        let names = columns.map(|column| self.rows[index].get(column));
        let mut labels = self
            .below(index)
            .flat_map(|row| columns.map(|column| row.get(column)));
        labels.any(|label| {
            !label.is_empty() && names.iter().any(|name| names::is_sibling(name, label))
        })
    }

    fn recurs_exactly(&self, index: usize) -> bool {
        let names = self.ends.map(|end| self.rows[index].get(end));
        let mut labels = self
            .below(index)
            .flat_map(|row| self.ends.map(|end| row.get(end)));
        labels.any(|label| names.iter().any(|name| name.eq_ignore_ascii_case(label)))
    }

    /// As `u v` above `a b`.
    fn is_letters_above_letters(&self, index: usize) -> bool {
        let is_letters = |row: &Row<'_>| {
            self.ends
                .iter()
                .all(|&end| matches!(row.get(end), [letter] if letter.is_ascii_alphabetic()))
        };
        let mut other_columns = 2..self.rows[index].width();
        is_letters(&self.rows[index])
            && self.all_below(index, is_letters)
            && !other_columns.any(|column| self.is_a_word_above_numbers(index, column))
    }

    fn is_a_word_above_numbers(&self, index: usize, column: usize) -> bool {
        let name = self.rows[index].get(column);
        let is_a_word = !name.is_empty() && !is_numeric(name) && !is_any_of(name, MISSING_VALUES);
        is_a_word && self.all_below(index, |row| is_numeric(row.get(column)))
    }

    /// Whether a row is all words, and in some column only numbers follow.
    fn is_words_above_numbers(&self, index: usize) -> bool {
        let row = &self.rows[index];
        if row.fields.has_a_number() || self.recurs(index, self.ends) {
            return false;
        }
        // One end may be numbers beside words by chance, in a short list of mixed labels.
        let is_long = self.below(index).count() >= CONVINCING_ROWS;
        let tells = |column| {
            (is_long || !self.ends.contains(&column)) && self.is_a_word_above_numbers(index, column)
        };
        let width = self.sample.syntax.width;
        self.all_below(index, |row| row.has_numbers_in(self.ends))
            || (row.width() == width && (0..width).any(tells))
    }

    /// Whether the first row of a wide table of text has only words that their columns lack, and
    /// enough of those columns keep to one shape or to the same few values.
    fn is_unlike_each_column(&self) -> bool {
        let first = &self.rows[0];
        let width = self.sample.syntax.width;
        let has_enough_rows = self.below(0).count() >= CONVINCING_ROWS;
        if width < 3 || first.width() != width || first.fields.has_a_number() || !has_enough_rows {
            return false;
        }
        let mut telling_columns = 0;
        for column in 0..width {
            let word = first.get(column);
            let cells: Vec<&[u8]> = self.below(0).map(|row| row.get(column)).collect();
            let values: HashSet<&[u8]> = cells.iter().copied().collect();
            if values.contains(word) {
                return false;
            }
            let has_another_shape = !values.iter().any(|value| shape(value) == shape(word));
            telling_columns += usize::from(has_another_shape || 3 * values.len() <= cells.len());
        }
        let has_paired_names =
            (1..width).any(|next| names::naming(first.get(next - 1), first.get(next)).is_some());
        telling_columns + 2 * usize::from(has_paired_names) >= 3 && !self.recurs(0, self.ends)
    }

    /// A DataFrame without names is saved under `,0,1` or `0,1`. The latter shows only above text.
    fn is_numbered_above_others(&self) -> bool {
        let Some(first) = self.rows.first() else {
            return false;
        };
        let has_index = first.get(0).is_empty();
        let is_above_text =
            self.all_below(0, |row| !is_numeric(row.get(0)) && !is_numeric(row.get(1)));
        names::are_numbered(&first.fields.list[usize::from(has_index)..])
            && (has_index || is_above_text)
    }

    /// pandas and R's `write.csv` leave the header's first cell empty.
    fn has_unnamed_index(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let has_other_names =
            row.width() > 2 && (1..row.width()).all(|column| !row.get(column).is_empty());
        row.get(0).is_empty()
            && has_other_names
            && self.all_below(index, |row| !row.get(0).is_empty())
    }

    /// Between blanks, the empty first cell shows only as a space before the first row.
    fn has_a_blank_for_an_index(&self) -> bool {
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
    fn lacks_a_name_for_row_names(&self, index: usize) -> bool {
        let width = self.rows[index].width();
        let mut numbers: Vec<_> = self
            .below(index)
            .map(|row| parse_number(row.get(0)))
            .collect();
        let counts_up = numbers
            .first()
            .is_some_and(|&first| matches!(first, Some(0 | 1)))
            && numbers
                .windows(2)
                .all(|pair| pair[0].and_then(|number| number.checked_add(1)) == pair[1]);
        numbers.sort_unstable();
        let are_distinct = numbers.first() > Some(&None) && numbers.is_sorted_by(|a, b| a < b);

        let is_quoted = |row: &Row<'_>| row.text.starts_with(b"\"");
        let are_quoted_numbers = are_distinct && self.all_below(index, is_quoted);
        let count_words = counts_up && self.all_below(index, |row| !is_numeric(row.get(1)));
        width >= 2
            && self.all_below(index, |row| row.width() == width + 1)
            && (are_quoted_numbers || count_words)
    }

    /// Whether the header has a word above a tab that starts each row, which blanks do not count.
    fn names_an_indent(&self, index: usize) -> bool {
        let header = &self.rows[index];
        let is_indented =
            |row: &Row<'_>| row.text.starts_with(b"\t") && row.width() + 1 == header.width();
        self.sample.syntax.delimiter.is_blanks()
            && !header.text.starts_with(b"\t")
            && self.all_below(index, is_indented)
    }
}

fn may_be_an_edge(row: &Row<'_>) -> Doubt {
    let cure = Setting::Header(false);
    Doubt {
        line: Some(row.line),
        message: format!(
            "took {} for a header; if it is an edge, pass {cure}",
            quoted(row.text)
        ),
        summary: "the header may be an edge",
        cure: Some(cure),
        confirmation: Some(Setting::Header(true)),
    }
}
