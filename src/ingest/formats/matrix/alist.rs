//! MacKay's alist, for the parity checks of a code.
//!
//! Four lines give the numbers of columns and rows, the most entries in one of each, and the number
//! of entries in every column and in every row. Then each column lists its rows, and each row its
//! columns, from 1. Zeros only pad a list.

use std::iter;

use crate::{
    csr::{Numbering, pack},
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{content_lines, data_words, is_filler, trim},
            stream::Stream,
        },
        reading::{Found, Reading},
    },
    support::{memory, random::mix},
    text::{parse_number, quoted},
};

pub fn recognizes(sample: &[u8]) -> bool {
    let numbers = |line| {
        data_words(line)
            .map(parse_number)
            .collect::<Option<Vec<u64>>>()
    };
    let mut lines = content_lines(sample).map(numbers);
    let mut next = || lines.next().flatten().unwrap_or_default();
    let (&[columns, rows], &[most_in_column, most_in_row]) = (&next()[..], &next()[..]) else {
        return false;
    };
    let total = |weights: Vec<u64>, count: u64, most: u64| {
        let fits = weights.len() as u64 == count && weights.iter().all(|&weight| weight <= most);
        fits.then(|| weights.into_iter().map(u128::from).sum::<u128>())
    };
    let by_columns = total(next(), columns, most_in_column);
    columns.max(rows) > 2 && by_columns.is_some() && by_columns == total(next(), rows, most_in_row)
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let mut numbers = Numbers {
        stream: reading.stream,
        waiting: Vec::new(),
    };
    let [columns, rows] = [numbers.next()?, numbers.next()?];
    let has_one_space = reading.options.no_bipartite && rows == columns;
    let numbering = Numbering::declared(1, rows, (!has_one_space).then_some(columns))?;
    // The lists need no bound on their lengths.
    numbers.take(2)?;
    let column_weights = numbers.take(columns)?;
    let row_weights = numbers.take(rows)?;

    let mut difference = 0_u64;
    let mut pairs = Vec::new();
    for (column, &weight) in (1..).zip(&column_weights) {
        pairs.clear();
        for _ in 0..weight {
            let pair = pack(numbers.next_id(rows)?, column);
            difference = difference.wrapping_add(mix(pair));
            memory::push(&mut pairs, pair)?;
        }
        reading
            .edges
            .add(&pairs, iter::repeat(numbers.stream.line))?;
    }
    for (row, &weight) in (1..).zip(&row_weights) {
        for _ in 0..weight {
            difference = difference.wrapping_sub(mix(pack(row, numbers.next_id(columns)?)));
        }
    }
    if difference != 0 || numbers.next_past_padding()?.is_some() {
        return Err(Error::input(
            "the lists of the rows do not match those of the columns; correct the file",
        ));
    }
    Ok(Found {
        format: Format::Alist,
        numbering,
        declared: None,
    })
}

/// The numbers of a file, whatever its lines are.
struct Numbers<'s, 'a> {
    stream: &'s mut Stream<'a>,
    /// The rest of the latest line, reversed.
    waiting: Vec<u64>,
}

impl Numbers<'_, '_> {
    fn try_next(&mut self) -> Result<Option<u64>> {
        while self.waiting.is_empty() {
            let line = self.stream.line + 1;
            let Some(text) = self.stream.next_line()?.map(trim) else {
                return Ok(None);
            };
            if is_filler(text) {
                continue;
            }
            for word in data_words(text) {
                let not_a_number = || {
                    Error::at_line(
                        line,
                        format!("expected a number but found {}", quoted(word)),
                    )
                };
                memory::push(
                    &mut self.waiting,
                    parse_number(word).ok_or_else(not_a_number)?,
                )?;
            }
            self.waiting.reverse();
        }
        Ok(self.waiting.pop())
    }

    fn next(&mut self) -> Result<u64> {
        self.try_next()?.ok_or_else(cut_off)
    }

    fn take(&mut self, count: u64) -> Result<Vec<u64>> {
        (0..count).map(|_| self.next()).collect()
    }

    fn next_past_padding(&mut self) -> Result<Option<u64>> {
        loop {
            match self.try_next()? {
                Some(0) => {}
                other => return Ok(other),
            }
        }
    }

    fn next_id(&mut self, count: u64) -> Result<u32> {
        let id = self.next_past_padding()?.ok_or_else(cut_off)?;
        if id > count {
            let message = format!("the id {id} is out of range: the header declares {count}");
            return Err(Error::at_line(self.stream.line, message));
        }
        Ok(id as u32)
    }
}

fn cut_off() -> Error {
    Error::input("the alist ends before all its lists; is it cut off?")
}
