//! SciPy's `save_npz`: a zip archive of arrays. As in Matrix Market, every stored entry is an edge.

use super::{Entries, numbered};
use crate::{
    context::Context,
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::stream::Stream,
        containers::{archive::Archive, npy::Header},
        reading::{Found, Reading},
    },
    text::quoted,
};

/// One of the arrays, read from start to end.
struct Vector {
    header: Header,
    elements: Stream<'static>,
    left: u64,
}

pub fn read(reading: &mut Reading<'_, '_>, archive: &Archive) -> Result<Found> {
    let context = reading.context;
    let open = |name: &str| Vector::open(archive, name, context);
    let mut sizes = open("shape")?;
    if sizes.left != 2 {
        let message = "this sparse array is no matrix, which has two dimensions";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    let shape = [sizes.next_below(u64::MAX)?, sizes.next_below(u64::MAX)?];
    let numbering = numbered(shape, reading.options)?;

    let mut data = open("data")?;
    let count = data.left;
    let mut entries = Entries::new(reading.options);
    let mut add = |[row, column]: [u64; 2]| {
        let place = [row as u32, column as u32];
        entries.add(place, data.next()?, row + 1, &mut reading.edges)
    };
    match &open("format")?.text()?[..] {
        b"coo" => {
            let mut rows = open("row")?;
            let mut columns = open("col")?;
            for _ in 0..rows.left.max(columns.left).max(count) {
                add([rows.next_below(shape[0])?, columns.next_below(shape[1])?])?;
            }
        }
        b"csr" => compressed(open("indptr")?, open("indices")?, shape, add)?,
        b"csc" => {
            let add_mirrored = |[column, row]: [u64; 2]| add([row, column]);
            compressed(
                open("indptr")?,
                open("indices")?,
                [shape[1], shape[0]],
                add_mirrored,
            )?;
        }
        other => {
            let message = format!(
                "this matrix has the format {}; save it after `.tocsr()`",
                quoted(other)
            );
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
    }
    entries.finish(reading, Format::Npz, numbering, true)
}

/// The entries of a matrix in compressed rows.
fn compressed(
    mut starts: Vector,
    mut columns: Vector,
    shape: [u64; 2],
    mut add: impl FnMut([u64; 2]) -> Result<()>,
) -> Result<()> {
    let count = columns.left;
    let mut start = starts.next_below(1)?;
    for row in 0..shape[0] {
        let end = starts.next_below(count.saturating_add(1))?;
        for _ in 0..end.checked_sub(start).ok_or_else(contradiction)? {
            add([row, columns.next_below(shape[1])?])?;
        }
        start = end;
    }
    if starts.left > 0 {
        return Err(contradiction());
    }
    Ok(())
}

impl Vector {
    fn open(archive: &Archive, name: &str, context: &Context) -> Result<Self> {
        let member = archive.find(&format!("{name}.npy"));
        let member = member
            .ok_or_else(|| Error::input(format!("this sparse matrix lacks its array `{name}`")))?;
        let mut elements = archive.unpack(member, context)?;
        let header = Header::read(&mut elements)?;
        let left = header
            .shape
            .iter()
            .fold(1, |count: u64, &size| count.saturating_mul(size));
        Ok(Self {
            header,
            elements,
            left,
        })
    }

    fn next(&mut self) -> Result<f64> {
        self.left = self.left.checked_sub(1).ok_or_else(contradiction)?;
        self.header.element.read_number(&mut self.elements)
    }

    fn next_below(&mut self, bound: u64) -> Result<u64> {
        let number = self.next()?;
        if number < 0.0 || number.fract() != 0.0 || number as u64 >= bound {
            return Err(contradiction());
        }
        Ok(number as u64)
    }

    fn text(mut self) -> Result<Vec<u8>> {
        let element = self.header.element;
        element.text(self.elements.peek(element.size)?)
    }
}

fn contradiction() -> Error {
    Error::input("the arrays of this sparse matrix contradict each other; save or copy it again")
}
