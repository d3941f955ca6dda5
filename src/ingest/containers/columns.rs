//! A table whose cells have types, and whose columns are read apart.

use std::{fmt::Display, io::Write, ops::Range};

use crate::{context::Context, error::Result, stored::heading::Heading, support::memory};

/// Floats above this are not exact, and are never shown as whole numbers.
const MAX_EXACT_FLOAT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// Each column that is being decoded holds a page, so only two are at a time.
pub fn threads(context: &Context) -> usize {
    context.threads().min(2)
}

pub trait Columns: Send + Sync {
    fn width(&self) -> usize;

    /// About how many rows there are.
    fn likely_rows(&self) -> u64;

    /// Empty if the columns have none.
    fn names(&self) -> &[String];

    /// A column by its number from 0, which must be below the width.
    fn column(&self, number: usize) -> Box<dyn ColumnReader>;

    /// What the file says of itself, if vizing wrote it: its heading, and a coloring's checksum.
    fn heading(&self) -> Option<(Heading, Option<u64>)> {
        None
    }

    /// Whether its last column holds the labels of the rows, as pandas stores its index.
    fn ends_with_row_labels(&self) -> bool {
        false
    }

    /// The name of a column of lists, which reads as empty.
    fn list_column(&self) -> Option<&str> {
        None
    }

    /// Whether it is an edge index, which may list each edge in both directions.
    fn is_edge_index(&self) -> bool {
        false
    }
}

pub trait ColumnReader: Send {
    /// Replaces `cells` with the next `count`. There are fewer only at the end.
    fn read(&mut self, count: usize, cells: &mut Cells) -> Result<()>;
}

/// Consecutive cells of one column or row.
#[derive(Default)]
pub struct Cells {
    /// One for each cell, though it means nothing where there is a span.
    numbers: Vec<u64>,
    /// The place in `bytes` of each cell that is no whole number. It ends with the last of those.
    spans: Vec<Option<Span>>,
    bytes: Vec<u8>,
}

#[derive(Clone)]
struct Span {
    bytes: Range<usize>,
    is_text: bool,
}

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    Number(u64),
    /// Any other number, a date or the like, as we print it. It is empty for a missing value.
    Literal(&'a [u8]),
    Text(&'a [u8]),
}

impl Cells {
    pub fn clear(&mut self) {
        self.numbers.clear();
        self.spans.clear();
        self.bytes.clear();
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// All cells, if they are whole numbers.
    pub fn as_numbers(&self) -> Option<&[u64]> {
        self.spans.is_empty().then_some(&self.numbers)
    }

    /// Past the end, cells are empty.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Cell<'_> {
        match (self.spans.get(index), self.numbers.get(index)) {
            (Some(Some(span)), _) if span.is_text => Cell::Text(&self.bytes[span.bytes.clone()]),
            (Some(Some(span)), _) => Cell::Literal(&self.bytes[span.bytes.clone()]),
            (_, Some(&number)) => Cell::Number(number),
            (_, None) => Cell::Literal(b""),
        }
    }

    #[inline(always)]
    pub fn push_number(&mut self, number: u64) {
        self.numbers.push(number);
    }

    /// Faster than one by one.
    #[inline(always)]
    pub fn push_all_signed(&mut self, numbers: impl Iterator<Item = i64> + Clone) {
        let start = self.numbers.len();
        self.numbers.extend(numbers.clone().map(i64::cast_unsigned));
        let all_bits = self.numbers[start..]
            .iter()
            .fold(0, |bits, number| bits | number);
        if all_bits.cast_signed() < 0 {
            self.numbers.truncate(start);
            numbers.for_each(|number| self.push_signed(number));
        }
    }

    #[inline(always)]
    pub fn push_signed(&mut self, number: i64) {
        match u64::try_from(number) {
            Ok(number) => self.push_number(number),
            Err(_) => self.push_literal(number),
        }
    }

    /// NaN is a missing value.
    pub fn push_float(&mut self, number: f64) {
        if number.is_nan() {
            self.push_empty();
        } else if number.fract() == 0.0 && number.abs() <= MAX_EXACT_FLOAT {
            self.push_signed(number as i64);
        } else {
            self.push_literal(format_args!("{number:?}"));
        }
    }

    pub fn push_empty(&mut self) {
        self.end_span(self.bytes.len(), false);
    }

    pub fn push_literal(&mut self, value: impl Display) {
        let start = self.bytes.len();
        // Writing to memory cannot fail.
        let _ = write!(self.bytes, "{value}");
        self.end_span(start, false);
    }

    #[inline]
    pub fn push_text(&mut self, text: &[u8]) -> Result<()> {
        let start = self.bytes.len();
        memory::append(&mut self.bytes, text)?;
        self.end_span(start, true);
        Ok(())
    }

    #[inline]
    fn end_span(&mut self, start: usize, is_text: bool) {
        let bytes = start..self.bytes.len();
        self.spans.resize(self.numbers.len(), None);
        self.spans.push(Some(Span { bytes, is_text }));
        self.numbers.push(0);
    }
}

impl<'a> Cell<'a> {
    /// The cell as text. A number is spelled in `digits`.
    #[inline]
    pub fn spelled(self, digits: &'a mut Vec<u8>) -> &'a [u8] {
        match self {
            Self::Literal(text) | Self::Text(text) => text,
            Self::Number(number) => {
                digits.clear();
                let _ = write!(digits, "{number}");
                digits
            }
        }
    }
}
