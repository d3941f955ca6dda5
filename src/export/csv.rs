//! A coloring as CSV, for pandas, Gephi and spreadsheets.

use csv::{QuoteStyle, WriterBuilder};

use super::{Sink, lines::Pattern, names::Names};
use crate::{
    audit::Audited,
    error::Result,
    stored::{escape::looks_like_formula, heading::CSV_HEADERS},
};

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let graph = coloring.graph;
    sink.line(CSV_HEADERS[usize::from(graph.info.rows.is_some())])?;
    let names = Names::of(&graph.labels, push_cell)?;
    sink.write_edges(
        graph,
        Some(coloring.colors),
        &names,
        &Pattern::separated_by(b','),
    )
}

fn push_cell(label: &str, out: &mut Vec<u8>) {
    let guard = if looks_like_formula(label.as_bytes()) {
        "'"
    } else {
        ""
    };
    // Quotes also keep readers from trimming a label, taking it for a comment or guessing another delimiter.
    let is_plain = |c: char| c.is_alphanumeric() || "_-.:".contains(c);
    if guard.is_empty() && label.chars().all(is_plain) {
        return out.extend_from_slice(label.as_bytes());
    }
    let mut writer = WriterBuilder::new()
        .quote_style(QuoteStyle::Always)
        .buffer_capacity(64)
        .from_writer(&mut *out);
    writer
        .write_record([[guard, label].concat()])
        .expect("writing to memory cannot fail");
    drop(writer);
    out.pop();
}
