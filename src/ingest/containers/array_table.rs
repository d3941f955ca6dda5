//! Whether a NumPy array is a table of edges or a matrix, and its columns if it is a table.

use std::{
    io::{Read, Seek},
    sync::Arc,
};

use super::{
    Content, Opening, Typed,
    columns::{Cells, ColumnReader, Columns},
    npy::{Array, Element, Kind},
};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{seekable::Seekable, stream::Stream},
        options::ReadOptions,
    },
};

/// Two ends, a weight and a time.
const MAX_USUAL_WIDTH: u64 = 4;
/// Each column reads the whole file, so a table may not have more.
const MAX_WIDTH: u64 = 1 << 10;
/// How many elements show whether an array has only zeros and ones.
const SAMPLED_ELEMENTS: u64 = 1 << 16;
const BYTES_AT_A_TIME: usize = 1 << 18;

struct ArrayTable {
    array: Array,
    /// The dimension along which the edges lie: 0 for pairs, and 1 for an edge index.
    axis: usize,
}

pub fn open(file: Seekable, opening: &mut Opening<'_>) -> Result<Content> {
    let array = Array::open(file)?;
    let Some(axis) = axis_of_edges(&array, &opening.options)? else {
        return Ok(Content::Typed(Format::Npy, Typed::Dense(array)));
    };
    let width = array.shape[1 - axis];
    if !(2..=MAX_WIDTH).contains(&width) {
        let [rows, columns] = array.shape;
        let message = format!("an array of {rows}×{columns} is no table of edges; save m×2 pairs");
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    let table = Arc::new(ArrayTable { array, axis });
    Ok(Content::Typed(Format::Npy, Typed::Table(table)))
}

/// `None` for a matrix.
fn axis_of_edges(array: &Array, options: &ReadOptions) -> Result<Option<usize>> {
    let [rows, columns] = array.shape;
    let element = array.header.element;
    let is_edge_index = match rows {
        2 => columns != 2,
        3..=MAX_USUAL_WIDTH => columns > 2 * rows,
        _ => false,
    };
    let likely_axis = usize::from(is_edge_index);
    let width = array.shape[1 - likely_axis];
    Ok(match options.format {
        Some(Format::Matrix) => None,
        Some(Format::EdgeIndex) => Some(1),
        Some(Format::EdgeList) => Some(0),
        _ if options.expects_colors && columns == 3 => Some(0),
        _ if options.columns.is_some() || element.is_text() => Some(likely_axis),
        _ if element.kind == Kind::Boolean => None,
        _ if width < 2 && rows != columns => Some(likely_axis),
        // Pairs have no third column for a count.
        _ if width == 2 && options.counts_by_value() => None,
        _ if width == 2 => Some(likely_axis),
        _ if !(3..=MAX_USUAL_WIDTH).contains(&width)
            || rows == columns
            || has_only_bits(array)? =>
        {
            None
        }
        _ => Some(likely_axis),
    })
}

/// By its first and last elements, as a sorted list may start with many zeros.
fn has_only_bits(array: &Array) -> Result<bool> {
    let count = array.shape[0] * array.shape[1];
    for first in [0, count.saturating_sub(SAMPLED_ELEMENTS)] {
        let mut elements = Stream::new(array.elements_from(first));
        for _ in 0..count.min(SAMPLED_ELEMENTS) {
            let number = array.header.element.read_number(&mut elements)?;
            if number != 0.0 && number != 1.0 {
                return Ok(false);
            }
        }
    }
    Ok(count > 0)
}

impl Columns for ArrayTable {
    fn width(&self) -> usize {
        self.array.shape[1 - self.axis] as usize
    }

    fn likely_rows(&self) -> u64 {
        self.array.shape[self.axis]
    }

    fn names(&self) -> &[String] {
        &[]
    }

    fn column(&self, number: usize) -> Box<dyn ColumnReader> {
        let header = &self.array.header;
        let length = self.array.shape[self.axis];
        let is_contiguous = header.is_fortran_order == (self.axis == 0);
        let (first, step) = if is_contiguous {
            (number as u64 * length, 1)
        } else {
            (number as u64, self.width())
        };
        Box::new(ArrayColumn {
            elements: self.array.elements_from(first),
            buffer: Vec::new(),
            element: header.element,
            stride: step * header.element.size,
            left: length,
        })
    }

    fn is_edge_index(&self) -> bool {
        self.axis == 1
    }
}

struct ArrayColumn {
    elements: Seekable,
    buffer: Vec<u8>,
    element: Element,
    /// The bytes from one cell to the next.
    stride: usize,
    left: u64,
}

impl ColumnReader for ArrayColumn {
    fn read(&mut self, count: usize, cells: &mut Cells) -> Result<()> {
        let count = self.left.min(count as u64) as usize;
        self.left -= count as u64;
        cells.clear();
        while cells.len() < count {
            let wanted = (count - cells.len()).min(BYTES_AT_A_TIME.div_ceil(self.stride));
            let gap = self.stride - self.element.size;
            self.buffer.resize(wanted * self.stride - gap, 0);
            self.elements.read_exact(&mut self.buffer)?;
            self.elements.seek_relative(gap as i64)?;
            self.element.push_cells(&self.buffer, self.stride, cells)?;
        }
        Ok(())
    }
}
