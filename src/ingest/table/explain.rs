//! Tells the user how a table was read: its layout, notes and warnings.

use super::{decide_all::Decisions, ends::shown_column, header::Place, layout::Layout};
use crate::{
    csr::Graph,
    error::Error,
    first_rows::FirstRows,
    format::Format,
    ingest::{bytes::cursor::is_comment, notes::Notes, spelling::Spelling},
    interpretation::{Doubt, TableLayout},
    text::quoted,
};

/// Notes what was skipped or chosen.
pub fn assumptions(decided: &Decisions<'_>, notes: &mut Notes<'_>) {
    for title in decided.titles() {
        notes.skipped_title(title.line, title.text);
    }
    if let Some(row) = decided.rows().iter().find(|row| is_comment(row.text)) {
        let text = quoted(row.text);
        notes.assume(
            row.line,
            format!(
                "took {text} for a row; to make it a comment, put a space after its first mark"
            ),
        );
    }
    let ends = &decided.ends;
    if ends.value.is_surprising {
        let [from, to] = ends
            .value
            .columns
            .map(|column| shown_column(column, &decided.header.value.names));
        let reason = ends.reason;
        notes.remark(format!(
            "took columns {from} and {to} for the ends, as {reason}; choose others with ⟨columns⟩"
        ));
    }
}

/// Adds to a fault in the rows that they may have been read by the wrong columns.
pub fn with_likely_cause(error: Error, decided: &Decisions<'_>) -> Error {
    match decided.ends.doubt.as_ref().and_then(|doubt| doubt.cure) {
        Some(cure) => error.with_hint("the ends may be other columns: try", cure),
        None => error,
    }
}

/// Records with the graph how it was read, and each remaining warning.
pub fn conclusions(
    decided: Decisions<'_>,
    layout: &Layout,
    lookalike: Option<Doubt>,
    graph: &mut Graph,
) {
    let told = &mut graph.interpretation;
    told.layout = Some(describe(&decided, layout, graph.info.format));
    told.first_rows = first_rows(&decided, layout, graph.info.format);
    let doubts = [
        lookalike,
        decided.ends.doubt,
        decided.two_spaces.doubt,
        decided.header.doubt,
    ];
    for doubt in doubts.into_iter().flatten() {
        told.add_doubt(doubt);
    }
}

fn first_rows(decided: &Decisions<'_>, layout: &Layout, format: Format) -> FirstRows {
    let lines_of_counts = usize::from(format == Format::CountedEdgeList);
    let (counts, edges) = decided
        .rows()
        .split_at(lines_of_counts.min(decided.rows().len()));
    let titles = decided.titles().iter().chain(counts);
    FirstRows::new(
        titles.map(|row| &row.fields.list[..]),
        edges.iter().map(|row| &row.fields.list[..]),
        layout.columns,
    )
}

fn describe(decided: &Decisions<'_>, layout: &Layout, format: Format) -> TableLayout {
    let header = &decided.header.value;
    // A comment counts as the header if its names chose the columns.
    let header_line = match header.place {
        Place::PerhapsComment(line) if decided.ends.value.is_surprising => Some(line),
        _ => layout.header_line,
    };
    let name = |column: usize| {
        let name = header.names.get(column).filter(|_| header_line.is_some())?;
        Some(Spelling::Literal.decode(name).into_owned())
    };
    TableLayout {
        format,
        delimiter: layout.syntax.delimiter.byte(),
        header_line,
        columns: layout.columns.map(|column| column + 1),
        names: name(layout.columns[0])
            .zip(name(layout.columns[1]))
            .map(Into::into),
        all_names: (0..header.names.len()).filter_map(name).collect(),
        header: decided.header.grounds(),
        ends: decided.ends.grounds(),
        id_spaces: decided.two_spaces.grounds(),
    }
}
