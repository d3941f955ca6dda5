//! Working out a table's layout from its first rows: titles, header, and the columns of the ends.

use super::{
    delimiter,
    fields::{Delimiter, Fields},
    layout::{Layout, Row},
    names,
};
use crate::{
    audit::Heading,
    csr::Spelling,
    error::{Error, Result},
    format::Format,
    ingest::{
        Column, ReadOptions,
        counts::Notes,
        cursor::{Cursor, is_any_of, is_numeric},
    },
    support::text::quoted,
};

const ROWS_TO_JUDGE: usize = 500;
const MOST_TITLE_ROWS: usize = 10;
/// Fewer numbers than this below a word, in one column of ends, may be chance.
const CONVINCING_ROWS: usize = 4;
const MISSING_VALUES: &[&str] = &["na", "n/a", "nan", "null", "none", "inf"];
const ARROWS: &[&str] = &["->", "--", "-", "<->", "=>", "→"];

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
        let layout =
            Layout { spelling: Spelling::Escaped, two_spaces: heading.two_spaces, ..Layout::bare(Delimiter::Verbatim) };
        return Ok((layout, Vec::new()));
    }
    let mut layout = Layout::bare(match (options.delimiter, options.format) {
        (Some(b' '), _) => Delimiter::Blanks,
        (Some(byte @ (b'"' | b'\n' | b'\r' | b'0'..=b'9' | 0x80..)), _) => {
            return Err(Error::Options(format!("{} cannot be a delimiter", quoted(&[byte]))));
        }
        (Some(byte), _) => Delimiter::Byte(byte),
        (None, Some(Format::Tsv)) => Delimiter::Byte(b'\t'),
        (None, format) => delimiter::guess(sample, format == Some(Format::Csv))?,
    });
    let mut rows = sample_rows(sample, &mut layout);
    let given = |column: &Column| match *column {
        Column::Number(0) => Err(Error::Options("--columns counts from 1".to_owned())),
        Column::Number(number) => Ok(Some(number - 1)),
        Column::Name(_) => Ok(None),
    };
    if let Some([from, to]) = &options.columns {
        layout.columns = [given(from)?.unwrap_or(0), given(to)?.unwrap_or(1)];
    }

    let (titles, has_header) = find_preamble(&rows, &layout, options, notes)?;
    if let Some(title) = rows[..titles].first() {
        notes.assume(title.line, format!("skipped {} as a title", quoted(title.text)));
    }
    let preamble: Vec<_> = rows.drain(..titles + usize::from(has_header)).collect();
    layout.preamble = preamble.last().map_or(0, |row| row.last_line);
    if let Some(header) = preamble.get(titles) {
        layout.header = header.fields.list.iter().map(|name| name.to_vec()).collect();
        layout.columns = choose_columns(header, &rows, &layout, options, notes)?;
        layout.width = layout.width.max(header.fields.width());
    } else if options.columns.is_none()
        && !rows.is_empty()
        && rows.iter().all(|row| is_any_of(row.fields.get(1), ARROWS) && row.fields.width() > 2)
    {
        layout.columns = [0, 2];
    }
    if layout.columns[0] == layout.columns[1] {
        return Err(Error::Options("--columns names one column twice".to_owned()));
    }
    // Our own CSV colorings.
    if layout.delimiter == Delimiter::Byte(b',')
        && let Some(two_spaces) = crate::audit::csv_header_spaces(&layout.header)
    {
        (layout.spelling, layout.two_spaces) = (Spelling::Guarded, two_spaces);
    }
    Ok((layout, rows))
}

/// Splits the first rows. On the way it learns their usual width, and whether `#` starts labels.
fn sample_rows<'a>(sample: &'a [u8], layout: &mut Layout) -> Vec<SampleRow<'a>> {
    let split = |layout: &Layout| {
        let (mut cursor, mut rows) = (Cursor::new(sample), Vec::new());
        while rows.len() < ROWS_TO_JUDGE
            && let Some(text) = Cursor::new(cursor.rest()).next()
        {
            let (mut fields, line) = (Fields::default(), cursor.line + 1);
            match layout.split_row(&mut cursor, &mut fields) {
                Ok(Row::Edge) => rows.push(SampleRow { fields, text, line, last_line: cursor.line }),
                Ok(_) => {}
                Err(_) => break,
            }
        }
        rows
    };
    let rows = split(layout);
    let mut widths: Vec<usize> = rows.iter().map(|row| row.fields.width()).collect();
    widths.sort_unstable();
    layout.width = widths.get(widths.len() / 2).map_or(2, |&width| width.max(2));

    layout.hash_labels = true;
    let with_hashes = split(layout);
    let is_tag = |label: &[u8]| label.len() > 1 && label[0] == b'#';
    let mostly_tags = layout.delimiter != Delimiter::Blanks && with_hashes.len() > 2 * rows.len().max(1) - 1;
    layout.hash_labels =
        mostly_tags || with_hashes.iter().any(|row| is_tag(row.fields.get(1)) && !is_numeric(row.fields.get(0)));
    if layout.hash_labels { with_hashes } else { rows }
}

/// How many rows are titles, and whether a header follows them.
fn find_preamble(
    rows: &[SampleRow<'_>],
    layout: &Layout,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<(usize, bool)> {
    let has_numeric_ends = |row: &SampleRow<'_>| layout.ends(&row.fields).iter().all(|end| is_numeric(end));
    let candidates = || 0..rows.iter().take(MOST_TITLE_ROWS).take_while(|row| !has_numeric_ends(row)).count();
    let wanted: Vec<&String> = options
        .columns
        .iter()
        .flatten()
        .filter_map(|column| if let Column::Name(name) = column { Some(name) } else { None })
        .collect();
    if !wanted.is_empty() {
        let has_all = |row: &SampleRow<'_>| wanted.iter().all(|name| position_of(name, &row.fields).is_some());
        let found = rows.iter().take(MOST_TITLE_ROWS).position(has_all).filter(|_| options.header != Some(false));
        return found.map(|index| (index, true)).ok_or_else(|| {
            let names: Vec<String> = wanted.iter().map(|name| quoted(name.as_bytes())).collect();
            let (line, text) = rows.first().map_or((1, &[][..]), |row| (row.line, row.text));
            Error::at_line(
                line,
                format!("--columns asks for {}, but the first row is {}", names.join(" and "), quoted(text)),
            )
        });
    }
    if options.header == Some(false) || rows.is_empty() {
        return Ok((0, false));
    }
    // A title differs in shape from the table; a row of the same shape is an edge.
    let is_title =
        |row: &SampleRow<'_>| row.fields.width() != layout.width || layout.ends(&row.fields).contains(&&[][..]);
    let below_titles = |index: usize| rows[..index].iter().all(is_title);
    let is_named = |index: usize| {
        let columns = names::endpoint_columns(&rows[index].fields);
        (index <= 2 || below_titles(index)) && columns.is_some_and(|columns| !recurs(rows, index, columns))
    };
    if let Some(index) = candidates().find(|&index| is_named(index)) {
        return Ok((index, true));
    }
    if is_pandas_default_header(rows) {
        return Ok((0, true));
    }
    let above_numbers = |index: usize| rows[index + 1..].first().is_some_and(has_numeric_ends);
    let heads_columns = |index: usize| {
        below_titles(index)
            && is_words_above_numbers(rows, index, layout)
            && (above_numbers(index) || !is_title(&rows[index]))
    };
    match candidates().rev().find(|&index| heads_columns(index)) {
        Some(index)
            if rows[index].fields.width() < 2
                || (layout.delimiter == Delimiter::Blanks && rows[index].fields.width() > layout.width) =>
        {
            Ok((index + 1, false))
        }
        Some(index) => {
            notes.assume(
                rows[index].line,
                format!("took {} for a header; if it is an edge, pass --no-header", quoted(rows[index].text)),
            );
            Ok((index, true))
        }
        None if options.header == Some(true) => Ok((0, true)),
        None if !candidates().is_empty()
            && below_titles(candidates().end)
            && rows[candidates().end..].iter().all(has_numeric_ends)
            && candidates().end < rows.len()
            && rows[..candidates().end].iter().all(|row| !is_numeric(row.fields.get(0))) =>
        {
            Ok((candidates().end, false))
        }
        None => {
            let may_be_header = matches!(layout.delimiter, Delimiter::Byte(_))
                && rows.len() > CONVINCING_ROWS
                && !rows[0].fields.list.iter().any(|field| is_numeric(field));
            if may_be_header && !recurs(rows, 0, layout.columns) {
                notes.assume(
                    rows[0].line,
                    format!("took {} for an edge; if it is a header, pass --header", quoted(rows[0].text)),
                );
            }
            Ok((0, false))
        }
    }
}

/// Whether the names in a supposed header turn up as labels in other rows.
fn recurs(rows: &[SampleRow<'_>], index: usize, columns: [usize; 2]) -> bool {
    let header = &rows[index].fields;
    let mut labels = rows
        .iter()
        .filter(|row| row.fields.list != header.list)
        .flat_map(|row| columns.map(|column| row.fields.get(column)));
    labels.any(|label| columns.iter().any(|&column| !label.is_empty() && names::is_sibling(header.get(column), label)))
}

/// Whether a row is all words, and in some column only numbers follow.
fn is_words_above_numbers(rows: &[SampleRow<'_>], index: usize, layout: &Layout) -> bool {
    let header = &rows[index].fields;
    let below: Vec<_> = rows[index + 1..].iter().filter(|row| row.fields.list != header.list).collect();
    let is_numbers = |column: usize| !below.is_empty() && below.iter().all(|row| is_numeric(row.fields.get(column)));
    let tells = |column: usize| {
        let name = header.get(column);
        !name.is_empty()
            && !is_any_of(name, MISSING_VALUES)
            && is_numbers(column)
            && (below.len() >= CONVINCING_ROWS || !layout.columns.contains(&column))
    };
    !header.list.iter().any(|name| is_numeric(name))
        && !recurs(rows, index, layout.columns)
        && (layout.columns.into_iter().all(is_numbers) || (0..header.width()).any(tells))
}

/// A DataFrame without names is saved under `,0,1` or `0,1`; the latter shows only above text.
fn is_pandas_default_header(rows: &[SampleRow<'_>]) -> bool {
    let has_index = rows[0].fields.get(0).is_empty();
    let names = &rows[0].fields.list[usize::from(has_index)..];
    let above_text =
        rows.len() > 1 && rows[1..].iter().all(|row| !is_numeric(row.fields.get(0)) && !is_numeric(row.fields.get(1)));
    names.len() > 1
        && names.iter().enumerate().all(|(index, name)| **name == *index.to_string().as_bytes())
        && (has_index || above_text)
}

fn position_of(name: &str, header: &Fields<'_>) -> Option<usize> {
    header.list.iter().position(|field| Spelling::Literal.decode(field).to_lowercase() == name.to_lowercase())
}

fn choose_columns(
    header: &SampleRow<'_>,
    rows: &[SampleRow<'_>],
    layout: &Layout,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<[usize; 2]> {
    let names = &header.fields;
    // R's write.table starts each row with a name, `"1"`, that the header has no place for.
    let shift = usize::from(
        !rows.is_empty()
            && rows.iter().all(|row| row.text.starts_with(b"\"") && row.fields.list.len() == names.list.len() + 1)
            && rows[0].fields.get(0) == b"1"
            && header.text.starts_with(b"\""),
    );
    if let Some(columns) = &options.columns {
        let place = |end: usize| {
            if let Column::Name(name) = &columns[end] {
                position_of(name, names).map(|place| place + shift)
            } else {
                None
            }
        };
        return Ok([0, 1].map(|end| place(end).unwrap_or(layout.columns[end])));
    }
    if let Some(columns) = names::endpoint_columns(names) {
        return Ok(columns.map(|column| column + shift));
    }
    let first = usize::from(names.width() > 2 && names::is_index(names.get(0)));
    if first == 1 && !names.get(0).is_empty() {
        let mut indexes: Vec<&[u8]> = rows.iter().map(|row| row.fields.get(0)).collect();
        indexes.sort_unstable();
        if indexes.windows(2).all(|pair| pair[0] != pair[1]) {
            let message = format!(
                "cannot tell which columns of {} hold the ends of an edge; name them with --columns",
                quoted(header.text)
            );
            return Err(Error::at_line(header.line, message));
        }
    }
    let first = usize::from(first == 1 && names.get(0).is_empty());
    if names.width() > first + 2 {
        let [from, to] = [first, first + 1].map(|column| quoted(names.get(column)));
        notes.assume(
            header.line,
            format!("took the columns {from} and {to} for the ends; choose others with --columns"),
        );
    }
    Ok([first + shift, first + shift + 1])
}
