//! What the user hears about a table: its layout, the notes and the doubts, all from one record.

use super::{ends::shown_column, header::Place, layout::Layout, record::Record};
use crate::{
    error::Error,
    format::Format,
    ingest::{bytes::cursor::is_comment, notes::Notes, spelling::Spelling},
    interpretation::TableLayout,
    text::quoted,
};

/// Notes what was skipped or chosen.
pub fn assumptions(record: &Record<'_>, notes: &mut Notes<'_>) {
    for title in record.titles() {
        notes.skipped_title(title.line, title.text);
    }
    if let Some(row) = record.rows().iter().find(|row| is_comment(row.text)) {
        let text = quoted(row.text);
        notes.assume(
            row.line,
            format!("took {text} for a row; to make it a comment, put a space after the `#`"),
        );
    }
    let ends = &record.ends;
    if ends.value.is_surprising {
        let [from, to] = ends
            .value
            .columns
            .map(|column| shown_column(column, &record.header.value.names));
        let reason = ends.reason;
        notes.remark(format!(
            "took columns {from} and {to} for the ends, as {reason}; choose others with ⟨columns⟩"
        ));
    }
}

/// Adds to a fault in the rows that they may have been read by the wrong columns.
pub fn with_likely_cause(mut error: Error, record: &Record<'_>) -> Error {
    if let Error::Input {
        line: Some(_),
        message,
        cures,
        ..
    } = &mut error
        && let Some(cure) = record.ends.doubt.as_ref().and_then(|doubt| doubt.cure)
    {
        *message += &format!(" (the ends may be other columns: try {cure})");
        cures.push(cure);
    }
    error
}

pub fn describe(record: &Record<'_>, layout: &Layout, format: Format) -> TableLayout {
    let header = &record.header.value;
    // A comment counts as the header if its names chose the columns.
    let header_line = match header.place {
        Place::PerhapsComment(line) if record.ends.value.is_surprising => Some(line),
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
        header: record.header.grounds(),
        ends: record.ends.grounds(),
        id_spaces: record.two_spaces.grounds(),
    }
}
