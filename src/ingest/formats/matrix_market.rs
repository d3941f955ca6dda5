//! Matrix Market coordinate files. Every stored entry is an edge, unless its value is a count.

use std::iter;

use super::{
    matrix::{MIRROR_IMAGES, merge_mirror_images},
    numbered::Ranges,
};
use crate::{
    csr::{pack, unpack},
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{
                content_lines, data_words, is_any_of, is_comment, is_filler, opening_comments,
                trim, words,
            },
            numbers::header_numbers,
            stream::Stream,
        },
        declared_counts::{Declared, Meaning},
        edges::Edges,
        reading::{Found, Reading},
    },
    stored::heading::Heading,
    support::memory,
    text::quoted,
};

/// The kinds of matrix of which a file stores one triangle.
const SYMMETRIES: &[&str] = &["symmetric", "skew-symmetric", "hermitian"];

/// The banner, the comments and the size line.
pub struct Header {
    is_symmetric: bool,
    /// Whether a comment of ours says that rows and columns are different vertices.
    has_two_spaces: bool,
    rows: u64,
    columns: u64,
    pub entries: u64,
    pub size_line: u64,
}

fn is_banner(line: &[u8]) -> bool {
    let percent_signs = line.iter().take_while(|&&byte| byte == b'%').count();
    let first_word = words(&line[percent_signs..]).next();
    is_comment(line) && first_word.is_some_and(|word| is_any_of(word, &["MatrixMarket"]))
}

fn has_word(line: &[u8], keywords: &[&str]) -> bool {
    words(line).any(|word| is_any_of(word, keywords))
}

/// A banner above a line of two numbers has lost its size line, and what is left is an edge list.
pub fn recognizes(sample: &[u8]) -> bool {
    let Some(banner) = opening_comments(sample).find(|line| is_banner(line)) else {
        return false;
    };
    let first = content_lines(sample).next().unwrap_or_default();
    has_word(banner, &["array"]) || data_words(first).count() != 2
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let options = reading.options;
    let header = Header::read(reading.stream, |_| {})?;
    let line = header.size_line;
    let two_spaces = options.bipartite || header.declares_two_spaces();
    let ranges = if two_spaces {
        Ranges::two_spaces(header.rows, header.columns)
    } else {
        Ranges::one_space(header.rows)
    };
    let numbering = ranges.numbering(line)?;
    ranges.read_body(reading, None, |line| Ok(Some(line)))?;
    let declared = Declared {
        edges: header.entries,
        line,
        meaning: Meaning::Entries,
    };
    // This must come before mirroring, while the edges are still the file's entries.
    declared.judge(reading.edges.builder.count(), 0, 0, &mut reading.notes)?;

    let may_be_mirrored = header.is_symmetric || !two_spaces;
    if may_be_mirrored && merge_mirror_images(reading, &numbering, header.is_symmetric)? {
        reading.notes.assume(line, MIRROR_IMAGES);
    }
    if header.is_symmetric && two_spaces {
        add_other_triangle(&mut reading.edges, line)?;
    }
    Ok(Found {
        format: Format::MatrixMarket,
        numbering,
        declared: None,
    })
}

/// With two id spaces, an entry and its mirror image are different edges.
fn add_other_triangle(edges: &mut Edges, line: u64) -> Result<()> {
    let mut mirror_images = memory::with_capacity(edges.builder.count() as usize)?;
    edges.for_each(|pair| {
        let (row, column) = unpack(pair);
        if row != column {
            mirror_images.push(pack(column, row));
        }
    })?;
    edges.add(&mirror_images, iter::repeat(line))
}

impl Header {
    pub fn declares_two_spaces(&self) -> bool {
        self.rows != self.columns || (self.has_two_spaces && !self.is_symmetric)
    }

    /// Shows each comment to `see_comment`.
    pub fn read(stream: &mut Stream<'_>, mut see_comment: impl FnMut(&[u8])) -> Result<Self> {
        let mut is_symmetric = false;
        let mut has_two_spaces = false;
        loop {
            let line = stream.line + 1;
            let Some(text) = stream.next_line()?.map(trim) else {
                return Err(Error::input(
                    "the file ends before the size line, `ROWS COLUMNS ENTRIES`; is it cut off?",
                ));
            };
            if !is_filler(text) {
                let [rows, columns, entries] = parse_size(text, line, is_symmetric)?;
                return Ok(Self {
                    is_symmetric,
                    has_two_spaces,
                    rows,
                    columns,
                    entries,
                    size_line: line,
                });
            }
            if is_banner(text) && has_word(text, &["array"]) {
                let message = "this is a dense `array` matrix; save it in `coordinate` form (SciPy: mmwrite of a coo_matrix)";
                return Err(Error::refusal(InputFault::Unsupported, message).on_line(line));
            }
            see_comment(text);
            is_symmetric |= is_banner(text) && has_word(text, SYMMETRIES);
            has_two_spaces |= Heading::parse(text).is_some_and(|heading| heading.two_spaces);
        }
    }
}

fn parse_size(text: &[u8], line: u64, is_symmetric: bool) -> Result<[u64; 3]> {
    let message = match header_numbers(data_words(text)).as_deref() {
        Some(&[rows, columns, _]) if is_symmetric && rows != columns => format!(
            "a symmetric matrix cannot have {rows} rows and {columns} columns; is the size line missing?"
        ),
        Some(&[rows, columns, entries]) => return Ok([rows, columns, entries]),
        _ => format!(
            "expected the size line, `ROWS COLUMNS ENTRIES`, but found {}; add or correct it",
            quoted(text)
        ),
    };
    Err(Error::at_line(line, message))
}
