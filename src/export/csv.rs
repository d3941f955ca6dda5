//! A coloring as CSV, for pandas, Gephi and spreadsheets.

use csv::{QuoteStyle, WriterBuilder};

use super::{
    lines::{Pattern, write_edges},
    sink::Sink,
    vertex_text::VertexText,
};
use crate::{
    audit::Audited,
    error::Result,
    stored::{
        escape::looks_like_formula,
        heading::{CSV_HEADERS, CSV_HEADERS_WITH_GAPS},
    },
};

const COMMAS: Pattern = Pattern::separated_by(b',');
/// A writer is made for each quoted label, so its buffer is small.
const CELL_BUFFER_BYTES: usize = 64;

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let graph = coloring.graph;
    let has_two_spaces = graph.info.rows.is_some();
    let headers = match coloring.empty_colors {
        0 => CSV_HEADERS,
        _ => CSV_HEADERS_WITH_GAPS,
    };
    sink.line(headers[usize::from(has_two_spaces)])?;
    let cells = VertexText::of(&graph.labels, push_cell, sink.context)?;
    let line = COMMAS.with_first_color(coloring.first_color);
    write_edges(graph, Some(coloring.paged_colors()), &cells, &line, sink)
}

fn push_cell(label: &str, out: &mut Vec<u8>) {
    // Quotes also keep readers from trimming a label, taking it for a comment or guessing another
    // delimiter.
    let is_plain = |c: char| c.is_alphanumeric() || "_-.:".contains(c);
    if looks_like_formula(label.as_bytes()) {
        push_quoted(&format!("'{label}"), out);
    } else if label.chars().all(is_plain) {
        out.extend_from_slice(label.as_bytes());
    } else {
        push_quoted(label, out);
    }
}

fn push_quoted(cell: &str, out: &mut Vec<u8>) {
    let mut writer = WriterBuilder::new()
        .quote_style(QuoteStyle::Always)
        .buffer_capacity(CELL_BUFFER_BYTES)
        .from_writer(&mut *out);
    let written = writer.write_record([cell]);
    written.expect("writing to memory cannot fail");
    drop(writer);
    // The line end after the record.
    out.pop();
}
