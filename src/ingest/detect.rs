//! Which reader an input needs, judged by its content. Its name only breaks a tie.

use super::{
    ReadOptions,
    cursor::{Cursor, data_words, is_filler, trim},
    dimacs, dimacs_binary, foreign, graph6,
    input::Opened,
    konect, matrix_market,
    metis_shape::{self, Verdict},
};
use crate::{
    audit::Heading,
    error::{Error, Result},
    format::Format,
    support::text::{parse_number, quoted},
};

/// The format to read. [`Format::EdgeList`] stands for any table of edges; its reader tells which.
pub(super) fn format_of(opened: &mut Opened<'_>, options: &ReadOptions) -> Result<Format> {
    let start = opened.stream.peek(foreign::LOOKAHEAD)?;
    if options.format.map_or_else(|| dimacs_binary::recognizes(start), |format| format == Format::DimacsBinary) {
        return Ok(Format::DimacsBinary);
    }
    foreign::refuse_binary(start)?;
    let (sample, complete) = opened.stream.sample()?;
    let format = match options.format {
        Some(format) => format,
        None => guess(sample, complete, &opened.extension, options)?,
    };
    let is_table = matches!(format, Format::EdgeList | Format::CountedEdgeList | Format::Csv | Format::Tsv);
    if options.describes_a_table() && !is_table {
        let message = format!(
            "--columns, --delimiter and --header apply to edge lists and CSV, not to {format}; if need be, pass --from edgelist"
        );
        return Err(Error::input(message));
    }
    if options.pick.is_some() && !matches!(format, Format::Graph6 | Format::Sparse6) {
        return Err(Error::input(format!("--pick applies to graph6 and sparse6, not to {format}")));
    }
    Ok(format)
}

fn guess(sample: &[u8], complete: bool, extension: &str, options: &ReadOptions) -> Result<Format> {
    foreign::refuse_text(sample)?;
    if matrix_market::recognizes(sample) {
        return Ok(Format::MatrixMarket);
    }
    if konect::recognizes(sample) {
        return Ok(Format::Konect);
    }
    if options.describes_a_table() || Heading::find(sample).is_some() {
        return Ok(Format::EdgeList);
    }
    if dimacs::recognizes(sample) {
        return Ok(Format::Dimacs);
    }
    if graph6::recognizes(sample) {
        return Ok(Format::Graph6);
    }
    let mut lines = Cursor::new(sample);
    let first = lines.by_ref().map(trim).find(|line| !is_filler(line)).unwrap_or_default();
    if data_words(first).count() == 1 && data_words(first).all(|word| parse_number(word).is_some()) {
        let message = format!(
            "found the lone number {} where a graph's header or first edge should be; a METIS mesh is no graph (convert it with `m2gmetis`), and a count above an edge list must be removed",
            quoted(first)
        );
        return Err(Error::at_line(lines.line, message));
    }
    match metis_shape::judge(sample, complete, matches!(extension, "graph" | "metis" | "mgraph")) {
        Verdict::Metis => Ok(Format::Metis),
        Verdict::Either if !matches!(extension, "edges" | "edgelist" | "el") => Err(Error::at_line(
            lines.line,
            "this file is valid both as METIS and as an edge list; say which with --from metis or --from edgelist",
        )),
        _ => Ok(Format::EdgeList),
    }
}
