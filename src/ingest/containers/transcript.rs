//! A typed table as CSV.
//!
//! `annotate` hands this text to its user, so text that a spreadsheet would run is guarded as in our
//! own CSV, and the readers take that off again.

use std::{
    io::{self, Read},
    sync::Arc,
};

use super::columns::{self, Cell, Cells, ColumnReader, Columns};
use crate::{
    context::Context, error::Result, ingest::table::MAX_SAMPLE_ROWS,
    stored::escape::looks_like_formula, support::parallel,
};

const ROWS_AT_A_TIME: usize = 256;

/// All rows, made as they are read.
pub struct Transcript {
    readers: Vec<Box<dyn ColumnReader>>,
    cells: Vec<Cells>,
    text: io::Cursor<Vec<u8>>,
    context: Context,
}

impl Transcript {
    pub fn new(table: &Arc<dyn Columns>, context: &Context) -> Self {
        let columns = 0..table.width();
        Self {
            readers: columns.clone().map(|number| table.column(number)).collect(),
            cells: columns.map(|_| Cells::default()).collect(),
            text: io::Cursor::new(header(table.as_ref())),
            context: context.clone(),
        }
    }

    fn refill(&mut self) -> Result<()> {
        self.context.check()?;
        for (reader, cells) in self.readers.iter_mut().zip(&mut self.cells) {
            reader.read(ROWS_AT_A_TIME, cells)?;
        }
        self.text.set_position(0);
        self.text.get_mut().clear();
        push_rows(&self.cells, self.text.get_mut());
        Ok(())
    }
}

impl Read for Transcript {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.text.position() == self.text.get_ref().len() as u64 {
            self.refill().map_err(io::Error::other)?;
        }
        self.text.read(buffer)
    }
}

/// The first rows, with only the `wanted` columns filled in, and whether there are no more.
pub fn sample(table: &dyn Columns, wanted: &[usize], context: &Context) -> Result<(Vec<u8>, bool)> {
    let last = wanted.iter().copied().max().unwrap_or(0);
    let read = |number: usize| {
        let mut cells = Cells::default();
        if wanted.contains(&number) {
            table.column(number).read(MAX_SAMPLE_ROWS, &mut cells)?;
        }
        Ok(cells)
    };
    let numbers = 0..table.width().min(last + 1);
    let columns = parallel::try_map(columns::threads(context), numbers, read)?;
    let mut text = header(table);
    push_rows(&columns, &mut text);
    let is_whole = columns.iter().all(|cells| cells.len() < MAX_SAMPLE_ROWS);
    Ok((text, is_whole))
}

fn header(table: &dyn Columns) -> Vec<u8> {
    let mut text = Vec::new();
    if !table.names().is_empty() {
        let names = table.names().iter();
        push_row(names.map(|name| Cell::Text(name.as_bytes())), &mut text);
    }
    text
}

fn push_rows(columns: &[Cells], text: &mut Vec<u8>) {
    for row in 0..columns.iter().map(Cells::len).max().unwrap_or(0) {
        push_row(columns.iter().map(|cells| cells.get(row)), text);
    }
}

pub fn push_row<'a>(cells: impl Iterator<Item = Cell<'a>>, text: &mut Vec<u8>) {
    let mut digits = Vec::new();
    for (column, cell) in cells.enumerate() {
        if column > 0 {
            text.push(b',');
        }
        match cell {
            Cell::Text(cell) => push_text(cell, text),
            _ => text.extend_from_slice(cell.spelled(&mut digits)),
        }
    }
    text.push(b'\n');
}

fn push_text(cell: &[u8], text: &mut Vec<u8>) {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b" _-.:".contains(byte);
    let is_formula = looks_like_formula(cell);
    if !is_formula && cell.iter().all(is_plain) && cell.trim_ascii() == cell {
        return text.extend_from_slice(cell);
    }
    text.push(b'"');
    if is_formula {
        text.push(b'\'');
    }
    for &byte in cell {
        if byte == b'"' {
            text.push(byte);
        }
        text.push(byte);
    }
    text.push(b'"');
}
