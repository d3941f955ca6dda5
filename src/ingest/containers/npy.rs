//! NumPy's `.npy` files: a header in Python's syntax, and then the bare elements.
//!
//! The header is searched for its three keys, and never evaluated.

use std::io::BufRead;

use super::columns::Cells;
use crate::{
    error::{Error, InputFault, Result},
    ingest::bytes::{seekable::Seekable, stream::Stream},
    text::quoted,
};

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy itself refuses far shorter headers, and no label is longer.
const MAX_HEADER_LEN: usize = 1 << 20;
const MAX_ELEMENT_SIZE: usize = 1 << 20;
const UTF32_SIZE: usize = 4;

#[derive(Clone)]
pub struct Header {
    pub element: Element,
    pub shape: Vec<u64>,
    /// Whether the first index changes fastest.
    pub is_fortran_order: bool,
    /// Where the elements start.
    len: usize,
}

/// The type of an array's elements.
#[derive(Clone, Copy)]
pub struct Element {
    pub kind: Kind,
    pub size: usize,
    is_big_endian: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Boolean,
    Signed,
    Unsigned,
    Float,
    Bytes,
    Utf32,
}

/// An array of two dimensions, in a file that is as long as the header says.
#[derive(Clone)]
pub struct Array {
    pub header: Header,
    pub shape: [u64; 2],
    file: Seekable,
}

impl Array {
    pub fn open(file: Seekable) -> Result<Self> {
        let header = Header::read(&mut Stream::new(file.at(0)))?;
        let [rows, columns] = header.shape[..] else {
            return Err(unsupported(format!(
                "this array has the shape {:?}; save m×2 pairs, as `numpy.column_stack` makes them, \
                 a 2×m edge index or a matrix",
                header.shape
            )));
        };
        let element_count = u128::from(rows) * u128::from(columns);
        let declared = element_count.saturating_mul(header.element.size as u128);
        let present = u128::from(file.len() - header.len as u64);
        if present < declared {
            return Err(cut_off());
        }
        if present > declared {
            return Err(Error::input(
                "more data follows the NumPy array; save one array to a file",
            ));
        }
        Ok(Self {
            header,
            shape: [rows, columns],
            file,
        })
    }

    /// The elements from this one on, in the order of the file.
    pub fn elements_from(&self, index: u64) -> Seekable {
        let size = self.header.element.size as u64;
        self.file.at(self.header.len as u64 + index * size)
    }
}

impl Header {
    pub fn read(stream: &mut Stream<'_>) -> Result<Self> {
        let (start, text_len) = match *stream.peek(12)?.strip_prefix(MAGIC).ok_or_else(damaged)? {
            [1, _, low, high, ..] => (10, u16::from_le_bytes([low, high]).into()),
            [2 | 3, _, a, b, c, d] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
            [4..=u8::MAX, ..] => return Err(unsupported("this NumPy file has an unknown version")),
            _ => return Err(damaged()),
        };
        if text_len > MAX_HEADER_LEN {
            return Err(damaged());
        }
        let len = start + text_len;
        let bytes = stream.peek(len)?.get(start..len).ok_or_else(cut_off)?;
        let text = String::from_utf8_lossy(bytes).replace('"', "'");
        stream.consume(len);

        let order = value_of("fortran_order", &text)?;
        if !order.starts_with("True") && !order.starts_with("False") {
            return Err(damaged());
        }
        Ok(Self {
            element: Element::parse(value_of("descr", &text)?)?,
            shape: parse_shape(value_of("shape", &text)?).ok_or_else(damaged)?,
            is_fortran_order: order.starts_with("True"),
            len,
        })
    }
}

/// The text from a key's value on.
fn value_of<'t>(key: &str, text: &'t str) -> Result<&'t str> {
    let (_, rest) = text.split_once(&format!("'{key}'")).ok_or_else(damaged)?;
    let value = rest.trim_start().strip_prefix(':').ok_or_else(damaged)?;
    Ok(value.trim_start())
}

fn parse_shape(text: &str) -> Option<Vec<u64>> {
    let (sizes, _) = text.strip_prefix('(')?.split_once(')')?;
    let sizes = sizes.split(',').map(str::trim);
    // Python 2 wrote `3L`.
    let parse = |size: &str| size.trim_end_matches('L').parse().ok();
    sizes.filter(|size| !size.is_empty()).map(parse).collect()
}

impl Element {
    /// From a text that starts as `'<i8'` does.
    fn parse(text: &str) -> Result<Self> {
        if text.starts_with('[') {
            return Err(unsupported(
                "this array has named fields; save two of them with `numpy.column_stack`, or all as Parquet",
            ));
        }
        let name = text
            .strip_prefix('\'')
            .and_then(|rest| rest.split('\'').next());
        let name = name.ok_or_else(damaged)?;
        let code = name.trim_start_matches(['<', '>', '|', '=']);
        let (letter, digits) = code.split_at_checked(1).ok_or_else(damaged)?;
        let (kind, size) = match (letter, digits.parse().unwrap_or(0)) {
            ("b", 1) => (Kind::Boolean, 1),
            ("i", size @ (1 | 2 | 4 | 8)) => (Kind::Signed, size),
            ("u", size @ (1 | 2 | 4 | 8)) => (Kind::Unsigned, size),
            ("f", size @ (4 | 8)) => (Kind::Float, size),
            ("S", size @ 1..=MAX_ELEMENT_SIZE) => (Kind::Bytes, size),
            ("U", count @ 1..=MAX_ELEMENT_SIZE) => (Kind::Utf32, UTF32_SIZE * count),
            ("O", _) => {
                return Err(unsupported(
                    "this array holds pickled objects, which could run any code and are never loaded; \
                     save it after `.astype(int)` or `.astype(str)`",
                ));
            }
            _ => {
                let name = quoted(name.as_bytes());
                return Err(unsupported(format!(
                    "this array has the type {name}; save it after `.astype(int)`"
                )));
            }
        };
        Ok(Self {
            kind,
            size,
            is_big_endian: name.starts_with('>'),
        })
    }

    pub fn is_text(self) -> bool {
        matches!(self.kind, Kind::Bytes | Kind::Utf32)
    }

    /// Consumes one element that is a number.
    #[inline]
    pub fn read_number(self, stream: &mut Stream<'_>) -> Result<f64> {
        let bytes = stream.peek(self.size)?;
        if bytes.len() < self.size {
            return Err(cut_off());
        }
        let number = match self.kind {
            Kind::Boolean | Kind::Unsigned => self.unsigned(bytes) as f64,
            Kind::Signed => self.signed(bytes) as f64,
            Kind::Float => self.float(bytes),
            Kind::Bytes | Kind::Utf32 => return Err(unsupported("a matrix must hold numbers")),
        };
        stream.consume(self.size);
        Ok(number)
    }

    /// Appends the elements that start every `stride` bytes. The last must be whole.
    pub fn push_cells(self, bytes: &[u8], stride: usize, cells: &mut Cells) -> Result<()> {
        let count = bytes.len().div_ceil(stride);
        let of_size = |size: usize| (0..count).map(move |index| &bytes[index * stride..][..size]);
        let all = of_size(self.size);
        match (self.kind, self.size) {
            // NumPy's usual integers get loops of their own.
            (Kind::Signed, 8) => cells.push_all_signed(of_size(8).map(|one| self.signed(one))),
            (Kind::Signed, 4) => cells.push_all_signed(of_size(4).map(|one| self.signed(one))),
            (Kind::Signed, _) => cells.push_all_signed(all.map(|one| self.signed(one))),
            (Kind::Boolean | Kind::Unsigned, _) => {
                all.for_each(|one| cells.push_number(self.unsigned(one)))
            }
            (Kind::Float, _) => all.for_each(|one| cells.push_float(self.float(one))),
            (Kind::Bytes | Kind::Utf32, _) => {
                for one in all {
                    cells.push_text(&self.text(one)?)?;
                }
            }
        }
        Ok(())
    }

    /// Without the zeros that pad it.
    pub fn text(self, bytes: &[u8]) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        if self.kind == Kind::Utf32 {
            for unit in bytes.chunks(UTF32_SIZE) {
                let character = char::from_u32(self.unsigned(unit) as u32);
                let character =
                    character.ok_or_else(|| Error::input("a text in the array is damaged"))?;
                text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            }
        } else {
            text.extend_from_slice(bytes);
        }
        while text.last() == Some(&0) {
            text.pop();
        }
        Ok(text)
    }

    #[inline(always)]
    fn unsigned(self, bytes: &[u8]) -> u64 {
        let little_endian = match *bytes {
            [a, b, c, d, e, f, g, h] => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            [a, b] => u16::from_le_bytes([a, b]).into(),
            _ => bytes[0].into(),
        };
        if self.is_big_endian {
            little_endian.swap_bytes() >> (64 - 8 * bytes.len())
        } else {
            little_endian
        }
    }

    #[inline(always)]
    fn signed(self, bytes: &[u8]) -> i64 {
        let spare_bits = 64 - 8 * bytes.len();
        (self.unsigned(bytes) << spare_bits) as i64 >> spare_bits
    }

    #[inline(always)]
    fn float(self, bytes: &[u8]) -> f64 {
        match bytes.len() {
            4 => f32::from_bits(self.unsigned(bytes) as u32).into(),
            _ => f64::from_bits(self.unsigned(bytes)),
        }
    }
}

fn unsupported(message: impl Into<String>) -> Error {
    Error::refusal(InputFault::Unsupported, message)
}

fn damaged() -> Error {
    Error::input("the header of the NumPy array is damaged; save or copy it again")
}

fn cut_off() -> Error {
    Error::input("the NumPy array is cut off (truncated); save or copy it again")
}
