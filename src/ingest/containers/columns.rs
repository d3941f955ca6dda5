//! A table whose cells have types, and whose columns are read apart.

use std::{fmt::Display, io::Write, ops::Range};

use crate::{error::Result, stored::heading::Heading, support::memory};

/// Floats above this are not exact, and are never shown as whole numbers.
const MAX_EXACT_FLOAT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub trait Columns: Send + Sync {
    fn width(&self) -> usize;

    /// Empty if the columns have none.
    fn names(&self) -> &[String];

    /// A column by its number from 0, which must be below the width.
    fn column(&self, number: usize) -> Box<dyn ColumnReader>;

    /// What the file says of itself, if vizing wrote it: its heading, and a coloring's checksum.
    fn heading(&self) -> Option<(Heading, Option<u64>)> {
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
    list: Vec<Stored>,
    /// All that is no whole number, end to end.
    bytes: Vec<u8>,
}

enum Stored {
    Number(u64),
    Literal(Range<usize>),
    Text(Range<usize>),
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
        self.list.clear();
        self.bytes.clear();
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Cell<'_> {
        match self.list.get(index) {
            Some(&Stored::Number(number)) => Cell::Number(number),
            Some(Stored::Literal(range)) => Cell::Literal(&self.bytes[range.clone()]),
            Some(Stored::Text(range)) => Cell::Text(&self.bytes[range.clone()]),
            None => Cell::Literal(b""),
        }
    }

    #[inline(always)]
    pub fn push_number(&mut self, number: u64) {
        self.list.push(Stored::Number(number));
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
        self.list.push(Stored::Literal(0..0));
    }

    pub fn push_literal(&mut self, value: impl Display) {
        let start = self.bytes.len();
        // Writing to memory cannot fail.
        let _ = write!(self.bytes, "{value}");
        self.list.push(Stored::Literal(start..self.bytes.len()));
    }

    #[inline]
    pub fn push_text(&mut self, text: &[u8]) -> Result<()> {
        let start = self.bytes.len();
        memory::append(&mut self.bytes, text)?;
        self.list.push(Stored::Text(start..self.bytes.len()));
        Ok(())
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
