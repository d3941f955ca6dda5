//! Working out a table's layout from its first rows.

use super::{
    columns, delimiter,
    layout::{Layout, Row},
    preamble::{self, Preamble},
};
use crate::{
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{Cursor, is_comment, is_numeric},
            fields::{Delimiter, Fields},
        },
        notes::Notes,
        options::ReadOptions,
        spelling::Spelling,
    },
    stored::heading::{Heading, csv_header_spaces},
    text::quoted,
};

const ROWS_TO_JUDGE: usize = 500;

/// One of the first rows of the input.
pub struct SampleRow<'a> {
    pub fields: Fields<'a>,
    pub text: &'a [u8],
    pub line: u64,
    last_line: u64,
}

/// Returns the layout, and the first rows below the header.
pub fn sniff<'a>(
    sample: &'a [u8],
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<(Layout, Vec<SampleRow<'a>>)> {
    if let Some(heading) = Heading::find(sample).filter(|_| !options.describes_a_table()) {
        let layout = Layout {
            spelling: Spelling::Escaped,
            two_spaces: heading.two_spaces,
            ..Layout::bare(Delimiter::Verbatim)
        };
        return Ok((layout, Vec::new()));
    }
    let mut layout = Layout::bare(match (options.delimiter, options.format) {
        (Some(b' '), _) => Delimiter::Blanks,
        (Some(byte @ (b'"' | b'\n' | b'\r' | b'0'..=b'9' | 0x80..)), _) => {
            return Err(Error::Options(format!(
                "{} cannot be a delimiter",
                quoted(&[byte])
            )));
        }
        (Some(byte), _) => Delimiter::Byte(byte),
        (None, Some(Format::Tsv)) => Delimiter::Byte(b'\t'),
        (None, format) => delimiter::guess(sample, format == Some(Format::Csv))?,
    });
    layout.columns = columns::given_by_number(options)?;
    let mut rows = sample_rows(sample, &mut layout, notes);

    let Preamble { titles, has_header } = preamble::find(&rows, &layout, options, notes)?;
    let preamble: Vec<SampleRow<'_>> = rows.drain(..titles + usize::from(has_header)).collect();
    for title in &preamble[..titles] {
        notes.skipped_title(title.line, title.text);
    }
    layout.preamble = preamble.last().map_or(0, |row| row.last_line);
    if let Some(header) = preamble.get(titles) {
        layout.header = header
            .fields
            .list
            .iter()
            .map(|name| name.to_vec())
            .collect();
        layout.columns = columns::under_header(header, &rows, &layout, options, notes)?;
        layout.width = layout.width.max(header.fields.width());
    } else if options.columns.is_none() {
        layout.columns = columns::without_header(sample, &rows, &layout, notes);
    }
    if layout.columns[0] == layout.columns[1] {
        return Err(Error::Options(
            "⟨columns⟩ names one column twice".to_owned(),
        ));
    }
    layout.text_labels =
        rows.is_empty() || !rows.iter().all(|row| layout.has_numeric_ends(&row.fields));
    // Programs that write CSV know no comments, and do not quote a label for starting like one.
    layout.hash_labels |= has_header && layout.text_labels && layout.delimiter != Delimiter::Blanks;
    if let Some(two_spaces) =
        csv_header_spaces(&layout.header).filter(|_| layout.delimiter == Delimiter::Byte(b','))
    {
        (layout.spelling, layout.two_spaces) = (Spelling::PerhapsGuarded, two_spaces);
    }
    Ok((layout, rows))
}

/// Splits the first rows. On the way it learns their usual width, and whether `#` starts labels.
fn sample_rows<'a>(
    sample: &'a [u8],
    layout: &mut Layout,
    notes: &mut Notes<'_>,
) -> Vec<SampleRow<'a>> {
    let rows = split_rows(sample, layout);
    let mut widths: Vec<usize> = rows.iter().map(|row| row.fields.width()).collect();
    widths.sort_unstable();
    layout.width = widths
        .get(widths.len() / 2)
        .map_or(2, |&width| width.max(2));

    layout.hash_labels = true;
    let with_hashes = split_rows(sample, layout);
    let mostly_tags =
        layout.delimiter != Delimiter::Blanks && with_hashes.len() >= 2 * rows.len().max(1);
    let ends_in_a_tag = |row: &SampleRow<'_>| {
        matches!(row.fields.get(1), [b'#', _, ..]) && !is_numeric(row.fields.get(0))
    };
    layout.hash_labels = mostly_tags || with_hashes.iter().any(ends_in_a_tag);
    if !layout.hash_labels {
        return rows;
    }
    if let Some(row) = with_hashes.iter().find(|row| is_comment(row.text)) {
        notes.assume(
            row.line,
            format!(
                "took {} for a row; to make it a comment, put a space after the `#`",
                quoted(row.text)
            ),
        );
    }
    with_hashes
}

fn split_rows<'a>(sample: &'a [u8], layout: &Layout) -> Vec<SampleRow<'a>> {
    let (mut cursor, mut rows) = (Cursor::new(sample), Vec::new());
    while rows.len() < ROWS_TO_JUDGE
        && let Some(text) = cursor.peek_line()
    {
        let (mut fields, line) = (Fields::default(), cursor.line + 1);
        match layout.split_row(&mut cursor, &mut fields) {
            Ok(Row::Edge) => rows.push(SampleRow {
                fields,
                text,
                line,
                last_line: cursor.line,
            }),
            Ok(_) => {}
            Err(_) => break,
        }
    }
    rows
}
