//! Which reader an input needs, judged by its content. Its name only breaks a tie.

use super::{
    bytes::{
        cursor::{Cursor, data_words, is_filler, trim, words},
        input::Opened,
    },
    foreign,
    formats::{
        adjacency_list, dimacs, dimacs_binary, graph6, konect, matrix_market,
        metis_shape::{self, Verdict},
        sif,
    },
    notes::Notes,
    options::ReadOptions,
};
use crate::{
    error::{Error, Result},
    format::Format,
    setting::Setting,
    stored::heading::Heading,
    text::{parse_number, quoted},
};

const MOST_TITLES: usize = 3;

/// The format to read. [`Format::EdgeList`] stands for any table of edges; its reader tells which.
pub(super) fn format_of(
    opened: &mut Opened<'_>,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<Format> {
    let start = opened.stream.peek(foreign::LOOKAHEAD)?;
    if options.format.map_or_else(
        || dimacs_binary::recognizes(start),
        |format| format == Format::DimacsBinary,
    ) {
        return Ok(Format::DimacsBinary);
    }
    foreign::refuse_binary(start)?;
    if options.format == Some(Format::EdgeIndex) {
        return check_options(Format::EdgeIndex, options);
    }
    let (sample, complete) = opened.stream.sample()?;
    let mut format = options
        .format
        .map_or_else(|| guess(sample, complete, &opened.extension, options), Ok)?;
    let is_open =
        format == Format::EdgeList && options.format.is_none() && !options.describes_a_table();
    if is_open
        && Heading::find(sample).is_none()
        && !adjacency_list::is_from_networkx(sample)
        && let Some((titles, found)) = below_titles(sample, complete)
    {
        format = found;
        for _ in 0..titles {
            let line = opened.stream.line + 1;
            let title = opened
                .stream
                .next_line()?
                .map(trim)
                .filter(|title| !is_filler(title));
            title.inspect(|title| notes.skipped_title(line, title));
        }
    }
    check_options(format, options)
}

fn check_options(format: Format, options: &ReadOptions) -> Result<Format> {
    let has_columns = options.columns.is_some() || options.header.is_some();
    if (has_columns && !format.is_table())
        || (options.delimiter.is_some() && !format.has_delimiter())
    {
        let message = format!(
            "⟨columns⟩, ⟨delimiter⟩ and ⟨header = true⟩ apply to edge lists and CSV, not to {format}; \
             if need be, pass ⟨format = edgelist⟩"
        );
        return Err(Error::input(message));
    }
    if options.pick.is_some() && !matches!(format, Format::Graph6 | Format::Sparse6) {
        return Err(Error::input(format!(
            "⟨pick⟩ applies to graph6 and sparse6, not to {format}"
        )));
    }
    Ok(format)
}

fn by_banner(sample: &[u8]) -> Option<Format> {
    matrix_market::recognizes(sample)
        .then_some(Format::MatrixMarket)
        .or_else(|| konect::recognizes(sample).then_some(Format::Konect))
}

/// How many lines of title stand above the header of a format that is no table, and that format.
fn below_titles(sample: &[u8], complete: bool) -> Option<(u64, Format)> {
    let mut cursor = Cursor::new(sample);
    for _ in 0..MOST_TITLES {
        cursor
            .by_ref()
            .map(trim)
            .find(|line| !is_filler(line))
            .filter(|line| !line[0].is_ascii_digit())?;
        let is_metis = || metis_shape::judge(cursor.rest(), complete, false) == Verdict::Metis;
        if let Some(format) =
            by_banner(cursor.rest()).or_else(|| is_metis().then_some(Format::Metis))
        {
            return Some((cursor.line, format));
        }
    }
    None
}

fn guess(sample: &[u8], complete: bool, extension: &str, options: &ReadOptions) -> Result<Format> {
    if Heading::find(sample).is_some() {
        return Ok(Format::EdgeList);
    }
    foreign::refuse_text(sample)?;
    if let Some(format) = by_banner(sample) {
        return Ok(format);
    }
    if options.describes_a_table() {
        return Ok(Format::EdgeList);
    }
    if dimacs::recognizes(sample) {
        return Ok(Format::Dimacs);
    }
    if graph6::recognizes(sample) {
        return Ok(Format::Graph6);
    }
    if sif::recognizes(sample, extension == "sif") {
        return Ok(Format::Sif);
    }
    // The table reader says that this is an adjacency list, unless each line is an edge.
    if adjacency_list::is_from_networkx(sample) {
        return Ok(Format::EdgeList);
    }
    let mut lines = Cursor::new(sample);
    let first = lines
        .by_ref()
        .map(trim)
        .find(|line| !is_filler(line))
        .unwrap_or_default();
    if data_words(first).count() == 1 && data_words(first).all(|word| parse_number(word).is_some())
    {
        let message = format!(
            "found the lone number {} where a graph's header or first edge should be; \
             a METIS mesh is no graph (convert it with `m2gmetis`), and a count above an edge list must be removed",
            quoted(first)
        );
        return Err(Error::at_line(lines.line, message));
    }
    let mut opening = Cursor::new(sample)
        .map(trim)
        .take_while(|line| is_filler(line))
        .flat_map(words);
    let is_named_metis =
        matches!(extension, "graph" | "metis" | "mgraph") || opening.any(|word| word == b"METIS");
    match metis_shape::judge(sample, complete, is_named_metis) {
        Verdict::Metis | Verdict::BrokenMetis => Ok(Format::Metis),
        Verdict::Either if !matches!(extension, "edges" | "edgelist" | "el") => {
            let [metis, edges] = [Format::Metis, Format::EdgeList].map(Setting::Format);
            let message = format!(
                "this file is valid both as METIS and as an edge list; say which with {metis} or {edges}"
            );
            Err(Error::ambiguous(message, [metis, edges]).on_line(lines.line))
        }
        _ => Ok(Format::EdgeList),
    }
}
