//! The first rows of a text as a grid of numbers: where its labels are, and whether it is a matrix.

use foldhash::HashSet;

use super::is_present;
use crate::ingest::{
    bytes::{
        blocks::Stop,
        cursor::{Cursor, is_any_of, is_comment, trim},
        fields::{Delimiter, Fields},
        numbers::whole_number,
    },
    options::ReadOptions,
    table::{column_names, delimiter::CANDIDATES},
};

const MAX_ROWS: usize = 500;
const MAX_TITLES: usize = 10;
/// A matrix with more columns than this may have more rows than the sample.
const WIDE: usize = 100;
/// No edge list without a header has this many columns.
const LONG_ROW: usize = 16;
/// A grid with more entries that are no numbers than one in this many is no matrix at all.
const ENTRIES_PER_FLAW: usize = 4;
const ZEROS: &[&str] = &["", "-", ".", "na", "n/a", "false"];

pub struct Grid<'a> {
    pub delimiter: Delimiter,
    pub titles: Vec<Row<'a>>,
    /// How many lines come before the first row of entries.
    pub preamble: u64,
    pub column_labels: Option<Vec<Vec<u8>>>,
    pub has_row_labels: bool,
    /// The number of entries in a row.
    pub width: usize,
    /// The cell above the row labels.
    corner: Vec<u8>,
    is_header_a_guess: bool,
    rows: Vec<Row<'a>>,
    is_whole: bool,
    /// Whether a few entries are no numbers, such as a typing error or a column of remarks.
    has_flaws: bool,
}

pub struct Row<'a> {
    pub fields: Fields<'a>,
    /// Its last line.
    pub line: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    Matrix,
    /// It could as well be a table of edges with attributes.
    Either,
    /// A matrix whose first row is 0, 1, 2 and so on, which may be labels or entries.
    MatrixWithNumbersOnTop,
    Table,
}

/// The value of a cell, unless it is a label.
#[inline]
pub fn value_of(cell: &[u8]) -> Option<f64> {
    match cell {
        &[digit @ b'0'..=b'9'] => Some((digit - b'0').into()),
        _ if is_any_of(cell, ZEROS) => Some(0.0),
        _ if is_any_of(cell, &["true"]) => Some(1.0),
        _ => {
            let text = str::from_utf8(cell).ok()?;
            text.parse()
                .or_else(|_| text.replace(',', ".").parse())
                .ok()
        }
    }
}

/// Passes the line at the cursor, and splits it if it is a row. Unlike in a table of edges, a row of
/// empty cells is one.
#[inline]
pub fn split_row<'a>(
    delimiter: Delimiter,
    cursor: &mut Cursor<'a>,
    fields: &mut Fields<'a>,
) -> Result<bool, Stop> {
    let line = cursor.peek_line().unwrap_or_default();
    let has_no_cells =
        trim(line).is_empty() && (delimiter.is_blanks() || !line.contains(&delimiter.byte()));
    if has_no_cells || is_comment(trim(line)) {
        cursor.next();
        return Ok(false);
    }
    delimiter.split(cursor, fields, true)?;
    Ok(true)
}

impl<'a> Grid<'a> {
    /// By the first delimiter that gives all rows one length, and nothing but numbers beside labels.
    /// Failing that, by the first that gives mostly numbers.
    pub fn find(text: &'a [u8], is_whole: bool, options: &ReadOptions) -> Option<Self> {
        let delimiters = match options.delimiter {
            _ if options.container.is_some() => vec![Delimiter::Byte(b',')],
            Some(b' ') => vec![Delimiter::Blanks],
            Some(byte) => vec![Delimiter::Byte(byte)],
            None => CANDIDATES
                .map(Delimiter::Byte)
                .into_iter()
                .chain([Delimiter::Blanks])
                .collect(),
        };
        let mut first_flawed = None;
        for delimiter in delimiters {
            match Self::split(text, is_whole, delimiter, options) {
                Some(grid) if !grid.has_flaws => return Some(grid),
                other => first_flawed = first_flawed.or(other),
            }
        }
        first_flawed
    }

    fn split(
        text: &'a [u8],
        is_whole: bool,
        delimiter: Delimiter,
        options: &ReadOptions,
    ) -> Option<Self> {
        let mut cursor = Cursor::new(text);
        let mut rows = Vec::new();
        while rows.len() < MAX_ROWS && !cursor.rest().is_empty() {
            if rows.len() > MAX_TITLES && rows.last().is_some_and(|row: &Row<'_>| row.len() < 2) {
                return None;
            }
            let mut fields = Fields::default();
            if split_row(delimiter, &mut cursor, &mut fields).ok()? {
                rows.push(Row {
                    fields,
                    line: cursor.line,
                });
            }
        }
        // A last row that is cut off says nothing of the layout. The reader refuses it.
        if let [_, _, .., full, last] = &rows[..]
            && last.len() < full.len()
        {
            rows.pop();
        }
        let len = rows.last()?.len();
        let has_title = rows[0].is_title(len) && value_of(rows[0].cell(0)).is_none();
        let title_count = rows
            .iter()
            .take_while(|row| has_title && row.is_title(len))
            .count();
        let titles: Vec<Row<'_>> = rows.drain(..title_count).collect();
        if len < 2
            || rows.is_empty()
            || rows[1..].iter().any(|row| row.len() != len)
            || !(len - 1..=len).contains(&rows[0].len())
        {
            return None;
        }
        let mut grid = Self {
            delimiter,
            preamble: titles.last().map_or(0, |title| title.line),
            titles,
            column_labels: None,
            has_row_labels: false,
            width: len,
            corner: Vec::new(),
            is_header_a_guess: false,
            rows,
            is_whole: is_whole && cursor.rest().is_empty(),
            has_flaws: false,
        };
        grid.drop_trailing_delimiters();
        grid.take_labels(options.header);
        let is_sound = grid.width > 0
            && grid
                .rows
                .iter()
                .all(|row| row.len() >= grid.first_entry() + grid.width);
        if !is_sound {
            return None;
        }
        let flaws = grid.cells().filter(|cell| value_of(cell).is_none()).count();
        grid.has_flaws = flaws > 0;
        (flaws == 0 || grid.is_mostly_numbers(flaws)).then_some(grid)
    }

    /// Words at the start of most rows are the second ends of edges, however few they are in all.
    fn is_mostly_numbers(&self, flaws: usize) -> bool {
        let firsts = self.rows.iter().map(|row| row.cell(self.first_entry()));
        let numbers = firsts.filter_map(value_of).count();
        ENTRIES_PER_FLAW * flaws <= self.cells().count() && 2 * numbers > self.rows.len()
    }

    fn drop_trailing_delimiters(&mut self) {
        let last = self.width - 1;
        let is_last_empty = self.rows.iter().all(|row| row.cell(last).is_empty());
        let is_full = |row: &Row<'_>| (1..last).all(|column| !row.cell(column).is_empty());
        let has_names = self.rows[0]
            .cells()
            .skip(1)
            .any(|cell| value_of(cell).is_none());
        if is_last_empty && (has_names || self.rows.iter().all(is_full)) {
            self.width = last;
        }
    }

    fn take_labels(&mut self, header: Option<bool>) {
        let first = &self.rows[0];
        let lacks_a_corner = first.len() < self.rows[self.rows.len() - 1].len();
        let mut top: Vec<&[u8]> = first.cells().collect();
        if lacks_a_corner {
            top.insert(0, b"");
        }
        top.truncate(self.width);
        let below = self.rows[1..].iter().filter(|row| row.fields.width() > 0);
        let side: Vec<&[u8]> = below.clone().map(|row| row.cell(0)).collect();
        let is_name = |cell: &&[u8]| value_of(cell).is_none();
        let is_bit = |cell| matches!(value_of(cell), Some(0.0 | 1.0));
        let are_bits_below = below.clone().all(|row| row.cells().skip(1).all(is_bit));

        // Numbers as labels, as pandas writes them with its index and without.
        let is_framed = (top[0].is_empty() || is_name(&top[0]))
            && are_distinct(&top[1..])
            && are_distinct(&side);
        let is_framed = is_framed && (top[0].is_empty() || are_bits_below || count_up(&top[1..]));
        let is_numbered = count_up(&top) && (are_bits_below || side.len() == top.len());
        let has_header = header
            .unwrap_or(lacks_a_corner || top[1..].iter().any(is_name) || is_framed || is_numbered);

        let side_is_an_index = top[0].is_empty()
            || column_names::is_index(top[0])
            || count_up(&side)
            || (are_bits_below && side.len() > 2);
        let is_square_beside_an_index = self.rows.len() + 1 == self.width
            && self.rows.len() > 3
            && count_up(&[&top[..1], &side].concat());
        self.has_row_labels = side.iter().any(is_name)
            || (has_header && are_distinct(&side) && side_is_an_index)
            || (!has_header && (is_name(&top[0]) || is_square_beside_an_index));
        self.is_header_a_guess = header.is_none() && is_numbered && !self.has_row_labels;
        self.width -= self.first_entry();
        if has_header {
            let labels = top[self.first_entry()..].iter().map(|label| label.to_vec());
            self.column_labels = Some(labels.collect());
            self.corner = top[0].to_vec();
            self.preamble = self.rows.remove(0).line;
        }
        if self.has_row_labels {
            self.rows.retain(|row| row.fields.width() > 0);
        }
    }

    /// The column in which the entries start.
    pub fn first_entry(&self) -> usize {
        usize::from(self.has_row_labels)
    }

    pub fn likeness(&self, options: &ReadOptions) -> Likeness {
        let names = self.column_labels.as_deref().unwrap_or_default();
        let side: Vec<&[u8]> = self.rows.iter().map(|row| row.cell(0)).collect();
        let all_names = [&[self.corner.clone()][..self.first_entry()], names].concat();
        let names_an_end = column_names::known_ends(&all_names).is_some();
        if names_an_end
            || column_names::position("value", names).is_some()
            || (self.has_row_labels && !are_distinct(&side))
        {
            return Likeness::Table;
        }
        let (height, width) = (self.rows.len(), self.width);
        let is_square = height == width || (!self.is_whole && width > WIDE && height < width);
        let has_both_labels = self.has_row_labels && !names.is_empty();
        let has_row_names = self.has_row_labels && side.iter().any(|cell| value_of(cell).is_none());
        let would_be_a_loop = |row: usize| self.value(row, 0) == self.value(row, 1);

        let are_bits = self
            .cells()
            .all(|cell| matches!(value_of(cell), None | Some(0.0 | 1.0)));
        let is_incidence = are_bits
            && width >= 3
            && height >= 3 - usize::from(has_both_labels)
            && (is_square || self.has_row_labels || (0..height).any(would_be_a_loop));
        let mirrors =
            |row: usize| (0..row).all(|column| self.value(row, column) == self.value(column, row));
        let is_adjacency = is_square
            && width >= 3
            && (0..height).all(|row| !is_present(self.value(row, row)))
            && (width > 3 || (0..height).all(mirrors));
        let has_like_labels = has_both_labels
            && is_square
            && (has_row_names || width > 3)
            && side
                .iter()
                .all(|label| names.iter().any(|name| name == label));
        let is_cross_table =
            has_both_labels && has_row_names && self.corner.is_empty() && width >= 3;
        let is_tall = width < 8 && height > 3 * width && !has_row_names;
        let has_counts = options.counts_by_value()
            && !is_tall
            && (width > 3 || is_square || has_both_labels && has_row_names);
        if is_incidence || is_adjacency || has_like_labels || is_cross_table || has_counts {
            return match (self.has_flaws, self.is_header_a_guess) {
                (true, _) => Likeness::Either,
                (false, true) => Likeness::MatrixWithNumbersOnTop,
                (false, false) => Likeness::Matrix,
            };
        }
        if self.has_flaws {
            return Likeness::Table;
        }
        let starts_with_zeros =
            |&row: &usize| width >= 4 && would_be_a_loop(row) && !is_present(self.value(row, 0));
        let is_sparse = 8 * (0..height).filter(starts_with_zeros).count() > height.max(8);
        let is_long = names.is_empty() && width >= LONG_ROW && height >= 3;
        let may_be_one =
            is_sparse || is_long || (width >= 5 && (is_square || has_both_labels && has_row_names));
        if may_be_one || options.counts_by_value() {
            Likeness::Either
        } else {
            Likeness::Table
        }
    }

    fn cells(&self) -> impl Iterator<Item = &[u8]> {
        let entries = |row| Row::cells(row).skip(self.first_entry()).take(self.width);
        self.rows.iter().flat_map(entries)
    }

    /// NaN counts as zero, so that values can be compared.
    fn value(&self, row: usize, column: usize) -> f64 {
        let value = value_of(self.rows[row].cell(self.first_entry() + column));
        value.filter(|&value| is_present(value)).unwrap_or(0.0)
    }
}

impl Row<'_> {
    fn len(&self) -> usize {
        self.fields.list.len()
    }

    /// One cell, or words in at most half of the `len` that the other rows have. A number may
    /// follow a colon.
    fn is_title(&self, len: usize) -> bool {
        let is_no_entry = |cell: &[u8]| cell.is_empty() || value_of(cell).is_none();
        let width = self.fields.width();
        let is_prose = self.cell(0).ends_with(b":") || self.cells().all(is_no_entry);
        width <= 1 || (2 * width <= len && is_prose)
    }

    pub fn cell(&self, column: usize) -> &[u8] {
        self.fields.get(column)
    }

    fn cells(&self) -> impl Iterator<Item = &[u8]> {
        self.fields.list.iter().map(|cell| &**cell)
    }
}

fn are_distinct(labels: &[&[u8]]) -> bool {
    let mut seen = HashSet::default();
    labels.len() > 1
        && labels
            .iter()
            .all(|&label| !label.is_empty() && seen.insert(label))
}

/// As 0, 1, 2 or 1, 2, 3 do.
pub fn count_up(labels: &[&[u8]]) -> bool {
    let from = |first: u64| {
        (first..)
            .zip(labels)
            .all(|(number, label)| whole_number(label) == Some(number))
    };
    labels.len() >= 3 && (from(0) || from(1))
}
