//! Works out how a table of colored rows is laid out: its delimiter, its header and its columns.

use super::{
    Request,
    batch::Remark,
    collector::Collector,
    header,
    numbered::Key,
    roles::{Evidence, Roles, is_a_color},
};
use crate::{
    error::Result,
    ingest::{
        bytes::{
            cursor::{Cursor, content_lines, is_comment, trim, trim_start},
            fields::{Delimiter, Fields},
            numbers::whole_number,
            stream::Stream,
        },
        foreign,
        notes::Notes,
        options::ReadOptions,
        table::{Decisions, Sample, Syntax, delimiter},
    },
    stored::{
        colored_rows::Purpose,
        heading::{CSV_HEADERS_WITH_GAPS, Heading, csv_header_spaces},
    },
};

const ROWS_TO_JUDGE: usize = 100;

pub struct Table<'a> {
    pub request: Request<'a>,
    pub syntax: Syntax,
    pub roles: Roles,
    /// The header as written, which may come again in files that were joined.
    pub header: Vec<Vec<u8>>,
    /// The label of each id, if the ids are not the labels.
    pub key: Option<Key>,
    pub is_dimacs: bool,
}

impl<'a> Table<'a> {
    pub fn between_blanks(roles: Roles, request: Request<'a>) -> Self {
        Self {
            request,
            syntax: Syntax::new(Delimiter::Blanks),
            roles,
            header: Vec::new(),
            key: None,
            is_dimacs: false,
        }
    }
}

/// Decides from the start of the stream, and passes over any titles and header.
pub fn read_preamble<'a>(
    stream: &mut Stream<'_>,
    request: Request<'a>,
    collector: &mut Collector,
    notes: &mut Notes<'_>,
) -> Result<Table<'a>> {
    let (text, _) = stream.sample()?;
    let mut table = Table::between_blanks(Roles::fixed([0, 1], 2), request);
    let is_transcript = request.options.container.is_some();
    let is_ours = !is_transcript && Heading::find(text).is_some();
    if is_ours && rows(text).next().is_none_or(|row| row.contains(&b'\t')) {
        table.syntax.delimiter = Delimiter::Verbatim;
        return Ok(table);
    }
    let delimiter = if is_transcript {
        Delimiter::Byte(b',')
    } else {
        foreign::refuse_text(text)?;
        choose_delimiter(text, request)?
    };
    let mut sample = Sample::take(text, false, delimiter);
    sample
        .rows
        .retain(|row| !is_commented_out(row.text, &row.fields, request));
    table.syntax = sample.syntax;
    if is_ours {
        return Ok(table);
    }

    let as_a_graph = read_as_a_graph(text, delimiter, request.options);
    let header = header::find(&sample, as_a_graph.as_ref(), request);
    for title in header.titles {
        notes.skipped_title(title.line, title.text);
    }
    let evidence = Evidence::new(
        &header.names,
        header.rows.iter().map(|row| &row.fields),
        request,
    );
    table.roles = evidence
        .with_graph_reading(as_a_graph.as_ref())
        .roles(notes)?;
    table.header = header.as_written;

    collector.has_preamble = !header.names.is_empty();
    if let Some(two_spaces) = csv_header_spaces(&header.names) {
        collector.take_remark(header.lines, Remark::CsvHeader(two_spaces))?;
    }
    let first_line = Cursor::new(text).next().unwrap_or_default();
    let marked_headers = CSV_HEADERS_WITH_GAPS.map(str::as_bytes);
    collector.declarations.marks_gaps = marked_headers.contains(&first_line);
    let preamble = header.lines;
    stream.skip_count(preamble)?;
    Ok(table)
}

/// Whether a row that starts like a comment is one. Only a graph can tell; without one the row is
/// audited, since to skip it could hide a clash.
pub fn is_commented_out(text: &[u8], fields: &Fields<'_>, request: Request<'_>) -> bool {
    let graph = request.graph;
    is_comment(trim_start(text)) && graph.get().is_some() && !graph.has_vertex(fields.get(0))
}

/// What the reader of graphs makes of the same rows, with the graph's options if they fit.
fn read_as_a_graph<'t>(
    text: &'t [u8],
    delimiter: Delimiter,
    graph_options: &ReadOptions,
) -> Option<Decisions<'t>> {
    let options = ReadOptions {
        delimiter: Some(delimiter.byte()),
        format: graph_options.format.filter(|format| format.is_table()),
        container: graph_options.container,
        ..ReadOptions::default()
    };
    Decisions::by_evidence(text, false, &options).ok()
}

/// The first lines that are neither empty nor comments of ours.
fn rows(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_row = |line: &&[u8]| !matches!(trim(line), [] | [b'#', ..]);
    Cursor::new(text).filter(is_row).take(ROWS_TO_JUDGE)
}

/// The usual one, unless the graph shows that another splits more rows into vertices and colors.
fn choose_delimiter(text: &[u8], request: Request<'_>) -> Result<Delimiter> {
    let usual = usual_delimiter(text, request);
    if request.graph.get().is_none() {
        return usual;
    }
    let of_the_graph = request.graph.layout().map(|layout| layout.delimiter);
    let bytes = of_the_graph.into_iter().filter(|&byte| byte != b' ');
    let bytes = bytes.chain(delimiter::CANDIDATES).map(Delimiter::Byte);

    let mut best = usual.unwrap_or(Delimiter::Blanks);
    let mut fewest = count_puzzling_rows(text, best, request);
    for other in bytes.chain([Delimiter::Blanks, Delimiter::Brackets]) {
        if fewest == 0 {
            break;
        }
        let count = count_puzzling_rows(text, other, request);
        if count < fewest {
            best = other;
            fewest = count;
        }
    }
    Ok(best)
}

fn usual_delimiter(text: &[u8], request: Request<'_>) -> Result<Delimiter> {
    let has_three_tabbed_cells = |line: &[u8]| {
        let cells: Vec<&[u8]> = line.split(|&byte| byte == b'\t').collect();
        matches!(cells[..], [_, _, color] if whole_number(trim(color)).is_some())
    };
    // One of our own files may have been sorted, so that its heading comes later.
    if request.purpose == Purpose::Coloring && rows(text).all(has_three_tabbed_cells) {
        return Ok(Delimiter::Verbatim);
    }
    let is_used = |byte: &u8| content_lines(text).take(2).all(|line| line.contains(byte));
    let may_be_another = |byte: &u8| *byte != b' ' || request.graph.get().is_none();
    let options = ReadOptions {
        delimiter: request
            .options
            .delimiter
            .filter(is_used)
            .filter(may_be_another),
        ..ReadOptions::default()
    };
    delimiter::decide(text, &options)
}

/// How many of the first lines this delimiter does not split into vertices and a color.
fn count_puzzling_rows(text: &[u8], delimiter: Delimiter, request: Request<'_>) -> usize {
    let ends = if request.purpose == Purpose::Forbidden {
        1
    } else {
        2
    };
    let mut fields = Fields::default();
    let mut count = 0;
    for line in rows(text) {
        let is_split = delimiter
            .split(&mut Cursor::new(line), &mut fields, true)
            .is_ok();
        let cells = || fields.list.iter();
        let is_named = |cell: &[u8]| cell == b"*" || request.graph.has_vertex(cell);
        let makes_sense = is_split
            && fields.list.len() > ends
            && cells()
                .filter(|cell| is_named(cell))
                .nth(ends - 1)
                .is_some()
            && cells().any(|cell| cell.is_empty() || is_a_color(cell, request.purpose));
        count += usize::from(!makes_sense);
    }
    count
}
