//! Which reader an input needs, judged by its content. Its name only breaks a tie.

use super::{
    bytes::{
        cursor::{
            Cursor, data_words, first_content_line, is_filler, opening_comments, trim, words,
        },
        stream::Stream,
    },
    colored,
    containers::{
        Typed,
        labels_first::labels_first,
        transcript::{self, Transcript},
    },
    foreign,
    formats::{
        adjacency_list, dimacs, dimacs_binary, gml, graph6, graphml, konect, lgl,
        matrix::{
            alist,
            grid::{Grid, Likeness},
        },
        matrix_market,
        metis::shape::{self as metis_shape, Verdict},
        pajek, sif,
    },
    notes::Notes,
    open::Opened,
    options::ReadOptions,
    table::column_names,
};
use crate::{
    context::Context,
    error::{Error, InputFault, Result},
    format::Format,
    interpretation::Doubt,
    setting::Setting,
    stored::heading::Heading,
    text::{parse_number, quoted},
};

const MAX_TITLES: usize = 3;
/// GraphML and GML may be all one line, so they are judged by this many bytes.
const MARKUP_LOOKAHEAD: usize = 1 << 16;
/// A row with more fields than this is no edge with its attributes.
const MAX_ROW_FIELDS: usize = 10_000;

/// The format to read. [`Format::EdgeList`] stands for any table of edges; its reader tells which.
pub(super) fn format_of(
    opened: &mut Opened<'_>,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<Format> {
    if let Some(sheet) = options.container {
        let format = match options.format {
            Some(format) => format,
            None => matrix_or_none(opened.stream.sample()?, options, notes)?.unwrap_or(sheet),
        };
        return refuse_unused_options(format, options).map(|()| format);
    }
    let start = opened.stream.peek(foreign::LOOKAHEAD)?;
    let is_dimacs_binary = match options.format {
        Some(format) => format == Format::DimacsBinary,
        None => dimacs_binary::recognizes(start),
    };
    if is_dimacs_binary {
        return Ok(Format::DimacsBinary);
    }
    foreign::refuse_binary(start)?;
    let format = match options.format {
        Some(format) => format,
        None => recognize_text(opened, options, notes)?,
    };
    refuse_unused_options(format, options)?;
    Ok(format)
}

/// If a table with named columns holds a matrix, leaves its transcript to the reader of text.
pub(super) fn transcribe_matrix(
    opened: &mut Opened<'_>,
    notes: &mut Notes<'_>,
    context: &Context,
) -> Result<()> {
    let Some(Typed::Table(table)) = &opened.typed else {
        return Ok(());
    };
    let table = labels_first(table);
    let names = table.names();
    let options = ReadOptions {
        header: Some(true),
        format: opened.options.format.or(Some(Format::Matrix)),
        ..opened.options.clone()
    };
    if names.len() < 2 || options.format != Some(Format::Matrix) {
        return Ok(());
    }
    if opened.options.format.is_none() {
        if options.columns.is_some() || column_names::known_ends(names).is_some() {
            return Ok(());
        }
        // A column that cannot be read is no fault unless it is needed.
        let all: Vec<usize> = (0..table.width()).collect();
        let Ok((sample, is_whole)) = transcript::sample(table.as_ref(), &all, context) else {
            return Ok(());
        };
        if matrix_or_none((&sample, is_whole), &options, notes)?.is_none() {
            return Ok(());
        }
    }
    opened.stream = Stream::new(Transcript::new(&table, context));
    opened.typed = None;
    opened.options = options;
    Ok(())
}

/// The format whose options apply.
pub(super) fn format_of_typed(typed: &Typed, options: &ReadOptions) -> Result<Format> {
    let container = options.container.unwrap_or(Format::Npy);
    let is_table = matches!(typed, Typed::Table(_));
    let fits = match options.format {
        None => true,
        Some(Format::Matrix) => !is_table,
        Some(Format::EdgeList | Format::EdgeIndex) => is_table,
        Some(_) => false,
    };
    if !fits {
        let message = format!("this {container} file cannot be read so; leave out ⟨format⟩");
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    let format = if is_table { container } else { Format::Matrix };
    refuse_unused_options(format, options).map(|()| format)
}

fn recognize_text(
    opened: &mut Opened<'_>,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<Format> {
    let start = opened.stream.peek(MARKUP_LOOKAHEAD)?;
    if let Some(format) = by_markup(start)
        && Heading::find(start).is_none()
    {
        return Ok(format);
    }
    let (sample, complete) = opened.stream.sample()?;
    let is_our_own = Heading::find(sample).is_some();
    if is_our_own && colored::recognizes_phases(sample) {
        let message =
            "these are phases, not a graph; `vizing verify` and `vizing export` read them";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    if is_our_own {
        return Ok(Format::EdgeList);
    }
    if let Some(format) = by_banner(sample) {
        return Ok(format);
    }
    foreign::refuse_text(sample)?;
    // NetworkX's adjacency lists can pass for METIS. The table's reader says what they are.
    if adjacency_list::is_from_networkx(sample) {
        return Ok(Format::EdgeList);
    }
    if let Some(format) = matrix_or_none((sample, complete), options, notes)? {
        return Ok(format);
    }
    if options.describes_a_table() {
        return Ok(Format::EdgeList);
    }
    if let Some(format) = by_shape(sample, complete, &opened.extension)? {
        return Ok(format);
    }
    if let Some((lines, format)) = below_titles(sample, complete) {
        skip_titles(&mut opened.stream, lines, notes)?;
        return Ok(format);
    }
    lgl::refuse(sample, opened.extension == "lgl")?;
    lgl::note_likeness(sample, notes);
    Ok(Format::EdgeList)
}

/// If the rows may as well be edges, they are left to the table's reader with a warning.
fn matrix_or_none(
    (sample, is_whole): (&[u8], bool),
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<Option<Format>> {
    if options.columns.is_some() || (options.count.is_some() && !options.counts_by_value()) {
        return Ok(None);
    }
    let [matrix, edges] = [Format::Matrix, Format::EdgeList].map(Setting::Format);
    match Grid::find(sample, is_whole, options).map(|grid| grid.likeness(options)) {
        Some(Likeness::Matrix) => return Ok(Some(Format::Matrix)),
        Some(Likeness::MatrixWithNumbersOnTop) => {
            let cures = [true, false].map(Setting::Header);
            let message = format!(
                "this is a matrix whose first row may number the columns; pass {} if it does, or else {}",
                cures[0], cures[1]
            );
            return Err(Error::ambiguous(message, cures));
        }
        Some(Likeness::Either) if options.counts_by_value() => {
            let message = format!(
                "no column has the name `value`; give ⟨count⟩ another name or a number, or pass {matrix}"
            );
            return Err(Error::ambiguous(message, [matrix]));
        }
        Some(Likeness::Either) => notes.doubt(Doubt {
            line: None,
            message: format!("took each row for an edge; if the rows make a matrix, pass {matrix}"),
            summary: "this may be a matrix",
            cure: Some(matrix),
            confirmation: Some(edges),
        }),
        Some(Likeness::Table) | None => {}
    }
    Ok(None)
}

/// Refuses options that do nothing for this format, since the caller must expect another one.
fn refuse_unused_options(format: Format, options: &ReadOptions) -> Result<()> {
    let has_unused_columns = options.columns.is_some() && !format.is_table();
    let has_unused_header =
        options.header.is_some() && !format.is_table() && format != Format::Matrix;
    let has_unused_delimiter = options.delimiter.is_some() && !format.has_delimiter();
    if has_unused_columns || has_unused_header || has_unused_delimiter {
        let cure = Setting::Format(Format::EdgeList);
        let message = format!(
            "⟨columns⟩, ⟨delimiter⟩ and ⟨header = true⟩ apply to edge lists and CSV, not to {format}; \
             if need be, pass {cure}"
        );
        return Err(Error::refusal(InputFault::Unsupported, message).cured_by([cure]));
    }
    if options.pick_name.is_some() || (options.pick.is_some() && !format.holds_many()) {
        let message = format!(
            "⟨pick⟩ applies to workbooks and zip archives, and by number to graph6, sparse6, GraphML, \
             GML and Pajek; this is {format}"
        );
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    Ok(())
}

fn by_markup(start: &[u8]) -> Option<Format> {
    if graphml::recognizes(start) {
        Some(Format::GraphMl)
    } else if gml::recognizes(start) {
        Some(Format::Gml)
    } else {
        None
    }
}

/// The formats that open by saying what they are.
fn by_banner(sample: &[u8]) -> Option<Format> {
    if matrix_market::recognizes(sample) {
        Some(Format::MatrixMarket)
    } else if konect::recognizes(sample) {
        Some(Format::Konect)
    } else if pajek::recognizes(sample) {
        Some(Format::Pajek)
    } else {
        by_markup(sample)
    }
}

/// The formats that only the shape of their lines tells from a table.
fn by_shape(sample: &[u8], complete: bool, extension: &str) -> Result<Option<Format>> {
    if alist::recognizes(sample) {
        return Ok(Some(Format::Alist));
    }
    if dimacs::recognizes(sample) {
        return Ok(Some(Format::Dimacs));
    }
    if graph6::recognizes(sample) && !matches!(extension, "csv" | "tsv") {
        return Ok(Some(Format::Graph6));
    }
    let (line, first) = first_content_line(sample).unwrap_or_default();
    let ends_within_first_line = !complete && !matches!(sample.last(), Some(b'\n' | b'\r'));
    if ends_within_first_line {
        refuse_huge_row(first, line)?;
    }
    if sif::recognizes(sample, extension == "sif") {
        return Ok(Some(Format::Sif));
    }
    if is_lone_number(first) {
        lgl::refuse(sample, extension == "lgl")?;
        return Err(lone_number_refusal(first).on_line(line));
    }

    let is_named_metis = matches!(extension, "graph" | "metis" | "mgraph")
        || opening_comments(sample)
            .flat_map(words)
            .any(|word| word == b"METIS");
    let is_named_edges = matches!(extension, "edges" | "edgelist" | "el");
    match metis_shape::judge(sample, complete, is_named_metis) {
        Verdict::Metis | Verdict::BrokenMetis => Ok(Some(Format::Metis)),
        Verdict::Either if !is_named_edges => {
            let [metis, edges] = [Format::Metis, Format::EdgeList].map(Setting::Format);
            let message = format!(
                "this file is valid both as METIS and as an edge list; say which with {metis} or {edges}"
            );
            Err(Error::ambiguous(message, [metis, edges]).on_line(line))
        }
        Verdict::Either | Verdict::EdgeList => Ok(None),
    }
}

fn refuse_huge_row(row: &[u8], line: u64) -> Result<()> {
    let fields = row.split(|byte| b" \t,;".contains(byte));
    if fields
        .filter(|field| !field.is_empty())
        .nth(MAX_ROW_FIELDS)
        .is_none()
    {
        return Ok(());
    }
    let [rows, lists] = [Format::EdgeIndex, Format::AdjacencyList].map(Setting::Format);
    let message = format!(
        "this row is far too long for an edge; pass {rows} if the ends of all edges stand in two rows, \
         or {lists} if each row has a vertex and its neighbors"
    );
    Err(Error::ambiguous(message, [rows, lists]).on_line(line))
}

fn is_lone_number(line: &[u8]) -> bool {
    let mut words = data_words(line);
    words.next().and_then(parse_number).is_some() && words.next().is_none()
}

fn lone_number_refusal(first: &[u8]) -> Error {
    let cure = Setting::Format(Format::AdjacencyList);
    let message = format!(
        "found the lone number {} where a graph's header or first edge should be; \
         a METIS mesh is no graph (convert it with `m2gmetis`), a count above an edge list must be removed, \
         and an adjacency list needs {cure}",
        quoted(first)
    );
    Error::refusal(InputFault::Unsupported, message).cured_by([cure])
}

/// How many lines of title stand above the header of a format that is no table, and that format.
fn below_titles(sample: &[u8], complete: bool) -> Option<(u64, Format)> {
    let mut cursor = Cursor::new(sample);
    for _ in 0..MAX_TITLES {
        let title = cursor.by_ref().map(trim).find(|line| !is_filler(line))?;
        if title[0].is_ascii_digit() {
            return None;
        }
        let below = cursor.rest();
        if let Some(format) = by_banner(below) {
            return Some((cursor.line, format));
        }
        if metis_shape::judge(below, complete, false) == Verdict::Metis {
            return Some((cursor.line, Format::Metis));
        }
    }
    None
}

fn skip_titles(stream: &mut Stream<'_>, lines: u64, notes: &mut Notes<'_>) -> Result<()> {
    for _ in 0..lines {
        let line = stream.line + 1;
        let text = trim(stream.next_line()?.unwrap_or_default());
        if !is_filler(text) {
            notes.skipped_title(line, text);
        }
    }
    Ok(())
}
