//! Lines of two ids within declared ranges: the body of DIMACS, PACE, Matrix Market and KONECT.

use crate::{
    csr::{Numbering, pack},
    error::Result,
    ingest::{
        bytes::{
            blocks::Stop,
            cursor::{data_words, is_filler, trim},
            numbers::whole_number,
        },
        multiplicity,
        plain::PlainRows,
        reading::Reading,
    },
    text::quoted,
};

/// The vertices that a header declares, with ids from 1.
#[derive(Clone, Copy)]
pub struct Ranges {
    pub rows: u64,
    /// The size of the second id space, if there is one.
    pub columns: Option<u64>,
}

impl Ranges {
    pub fn one_space(vertices: u64) -> Self {
        Self {
            rows: vertices,
            columns: None,
        }
    }

    pub fn two_spaces(rows: u64, columns: u64) -> Self {
        Self {
            rows,
            columns: Some(columns),
        }
    }

    /// Checks the limits and the memory, so call it before reading on.
    pub fn numbering(self, header_line: u64) -> Result<Numbering> {
        Numbering::declared(1, self.rows, self.columns).map_err(|error| error.on_line(header_line))
    }

    /// Reads the rest of the input. `edge_text` gets each line that is no comment, and returns the
    /// part that holds an edge, if any. `letter` starts the usual edge line.
    pub fn read_body(
        self,
        reading: &mut Reading<'_, '_>,
        letter: Option<u8>,
        edge_text: impl Fn(&[u8]) -> std::result::Result<Option<&[u8]>, String> + Sync,
    ) -> Result<()> {
        let sizes = [self.rows, self.columns.unwrap_or(self.rows)];
        let plain = PlainRows {
            letter,
            separators: [b' ', b'\t'],
            ids: sizes.map(|size| 1..=size as u32),
        };
        let has_counts = reading.options.count.is_some();
        let plain = (!has_counts).then_some(plain);
        reading.read_rows(plain, None, |cursor, _, batch| {
            let line = trim(cursor.next().unwrap_or_default());
            // Spreadsheets save an empty row as its commas.
            let is_empty_row = line.iter().all(|&byte| byte == b',');
            if is_filler(line) || is_empty_row {
                return Ok(());
            }
            let Some(text) = edge_text(line)? else {
                return Ok(());
            };
            let mut ends = data_words(text);
            let (Some(first), Some(second)) = (ends.next(), ends.next()) else {
                return Err(Stop::Fault(format!(
                    "expected two vertex ids but found {}; is the file cut off?",
                    quoted(line)
                )));
            };
            let first = vertex_id(first, sizes[0])?;
            let second = vertex_id(second, sizes[1])?;
            batch.ids.pairs.push(pack(first, second));
            if has_counts {
                let count = multiplicity::parse(ends.next().unwrap_or_default())?;
                batch.counts.push(count);
            }
            Ok(())
        })
    }
}

/// An id from 1 to `size`, or what is wrong with it.
pub fn vertex_id(word: &[u8], size: u64) -> std::result::Result<u32, String> {
    match whole_number(word) {
        Some(id) if (1..=size).contains(&id) => Ok(id as u32),
        Some(0) => Err(
            "the vertex id 0 is out of range: this format counts from 1, so add 1 to every id"
                .to_owned(),
        ),
        Some(id) => Err(format!(
            "the vertex id {id} is out of range: the header declares {size}; correct one of them"
        )),
        None => Err(format!(
            "expected a vertex id from 1 to {size} but found {}; correct the line",
            quoted(word)
        )),
    }
}
