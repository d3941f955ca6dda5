//! Reads the rows of a typed table whose layout is known, from only the columns that it needs.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{column_names, layout::Layout, profile::MAX_COLUMNS};
use crate::{
    csr::{IdBatch, Ids},
    error::{Error, Result},
    ingest::{
        containers::columns::{self, Cell, Cells, ColumnReader, Columns},
        multiplicity,
        options::{Column, ReadOptions},
        reading::Reading,
    },
    support::{memory, parallel},
};

const ROWS_AT_A_TIME: usize = 1 << 15;

type Readers = Vec<Box<dyn ColumnReader>>;

/// Some rows on their way through the threads.
#[derive(Default)]
struct Job {
    /// The two ends, and the count if there is one.
    columns: [Cells; 3],
    rows_before: u64,
    ids: IdBatch,
    counts: Vec<u32>,
    /// The rows, from 0, that have neither end.
    skipped: Vec<usize>,
    fault: Option<Error>,
}

/// The columns whose values can matter for choosing the ends.
pub fn columns_to_sample(table: &dyn Columns, options: &ReadOptions) -> Vec<usize> {
    let names = table.names();
    let position = |column: &Column| match column {
        Column::Number(number) => number.checked_sub(1),
        Column::Name(name) => column_names::position(name, names),
    };
    let mut wanted: Vec<usize> = match (&options.columns, column_names::standard_ends(names)) {
        (Some(columns), _) => columns.iter().filter_map(position).collect(),
        (None, Some(ends)) => ends.into(),
        (None, None) => (0..table.width().min(MAX_COLUMNS)).collect(),
    };
    wanted.extend(options.count.iter().filter_map(position));
    wanted
}

pub fn read(reading: &mut Reading<'_, '_>, table: &dyn Columns, layout: &Layout) -> Result<Ids> {
    let context = reading.context;
    let mut readers = Vec::new();
    for column in layout.columns.into_iter().chain(layout.count) {
        if column >= table.width() {
            let (number, width) = (column + 1, table.width());
            return Err(Error::input(format!(
                "there is no column {number}: the table has {width}"
            )));
        }
        readers.push(table.column(column));
    }
    reading.edges.builder.expect(table.likely_rows());
    let mut row_count = 0;
    let mut first_reader = readers.remove(0);
    let later_readers = Mutex::new(readers);
    let fill = |(turn, job): &mut (Option<_>, Job)| {
        context.check()?;
        first_reader.read(ROWS_AT_A_TIME, &mut job.columns[0])?;
        // Taking the lock here keeps the jobs in order, while two columns are decoded at a time.
        *turn = Some(later_readers.lock().unwrap_or_else(PoisonError::into_inner));
        job.rows_before = row_count;
        row_count += job.columns[0].len() as u64;
        Ok(job.columns[0].len() > 0)
    };
    let work = |(turn, job): &mut (Option<_>, Job)| {
        let outcome = job.read_later_columns(turn.take());
        job.fault = outcome
            .and_then(|()| job.parse(layout.count.is_some()))
            .err();
    };

    let mut ids = Ids::default();
    let mut first_skipped = None;
    let take = |(_, job): &mut (Option<_>, Job)| {
        if let Some(fault) = job.fault.take() {
            return Err(fault);
        }
        let number = |row: usize| job.rows_before + row as u64 + 1;
        first_skipped = first_skipped.or(job.skipped.first().copied().map(number));
        ids.absorb(&mut job.ids)?;
        memory::append(&mut reading.edges.counts, &job.counts)?;
        let kept = (0..).filter(|row| job.skipped.binary_search(row).is_err());
        reading.edges.add(&job.ids.pairs, kept.map(number))
    };
    parallel::pipeline(columns::threads(context), fill, work, take)?;
    if let Some(row) = first_skipped {
        reading.skipped_rows_without_ends(&format!("row {row}"))?;
    }
    Ok(ids)
}

impl Job {
    fn read_later_columns(&mut self, turn: Option<MutexGuard<'_, Readers>>) -> Result<()> {
        if let Some(mut readers) = turn {
            for (reader, cells) in readers.iter_mut().zip(&mut self.columns[1..]) {
                reader.read(ROWS_AT_A_TIME, cells)?;
            }
        }
        Ok(())
    }

    fn parse(&mut self, has_counts: bool) -> Result<()> {
        self.ids.clear();
        self.counts.clear();
        self.skipped.clear();
        let [firsts, seconds, counts] = &self.columns;
        if let (Some(firsts), Some(seconds), false) =
            (firsts.as_numbers(), seconds.as_numbers(), has_counts)
        {
            self.ids.push_all_numbers(firsts, seconds);
            return Ok(());
        }
        let [mut one, mut other] = [Vec::new(), Vec::new()];
        for row in 0..firsts.len() {
            let in_this_row = |fault: String| {
                Error::input(format!(
                    "row {}: {fault}",
                    self.rows_before + row as u64 + 1
                ))
            };
            match (firsts.get(row), seconds.get(row)) {
                (Cell::Number(first), Cell::Number(second)) => {
                    self.ids.push_numbers([first, second])
                }
                (first, second) => match [first.spelled(&mut one), second.spelled(&mut other)] {
                    [[], []] => {
                        self.skipped.push(row);
                        continue;
                    }
                    ends => self.ids.push(ends).map_err(in_this_row)?,
                },
            }
            if has_counts {
                let count = multiplicity::parse(counts.get(row).spelled(&mut one));
                self.counts.push(count.map_err(in_this_row)?);
            }
        }
        Ok(())
    }
}
