//! A dense matrix in a NumPy array.

use super::{Entries, is_present, numbered};
use crate::{
    error::Result,
    format::Format,
    ingest::{
        bytes::stream::Stream,
        containers::npy::Array,
        reading::{Found, Reading},
    },
    interpretation::Doubt,
    setting::Setting,
};

/// An array may be a table of edges with attributes up to this many columns.
const MAX_TABLE_WIDTH: u64 = 16;

pub fn read(reading: &mut Reading<'_, '_>, array: &Array) -> Result<Found> {
    let numbering = numbered(array.shape, reading.options)?;
    let header = &array.header;
    let [rows, columns] = array.shape;
    let mut elements = Stream::new(array.elements_from(0));
    let mut entries = Entries::new(reading.options);
    let mut zeros = 0;
    for index in 0..rows * columns {
        reading.context.check_at(index as usize)?;
        let value = header.element.read_number(&mut elements)?;
        if !is_present(value) {
            zeros += 1;
            continue;
        }
        let (row, column) = if header.is_fortran_order {
            (index % rows, index / rows)
        } else {
            (index / columns, index % columns)
        };
        entries.add(
            [row as u32, column as u32],
            value,
            row + 1,
            &mut reading.edges,
        )?;
    }
    let is_open = reading.options.format.is_none() && reading.options.count.is_none();
    if is_open && columns <= MAX_TABLE_WIDTH && zeros < rows && !entries.are_all_ones {
        reading.notes.doubt(may_be_edges());
    }
    entries.finish(reading, Format::Npy, numbering, true)
}

fn may_be_edges() -> Doubt {
    let cure = Setting::Format(Format::EdgeList);
    Doubt {
        line: None,
        message: format!("took the array for a matrix; if each row is an edge, pass {cure}"),
        summary: "each row may be an edge",
        cure: Some(cure),
        confirmation: Some(Setting::Format(Format::Matrix)),
    }
}
