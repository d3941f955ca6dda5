//! Reads the rows of a table whose layout is known.

use super::layout::{Content, Layout};
use crate::{
    csr::{Ids, Numbering},
    error::Result,
    ingest::{
        bytes::{cursor::Cursor, fields::Delimiter},
        multiplicity,
        reading::{Reading, Skipped},
        spelling::Spelling,
    },
    interpretation::Doubt,
    text::quoted,
};

/// Reads the rest of the input as a blank-separated list with nothing to guess.
pub fn read_bare(reading: &mut Reading<'_, '_>, two_spaces: bool) -> Result<Numbering> {
    let mut layout = Layout::bare(Delimiter::Blanks);
    if reading.options.count.is_some() {
        layout.count = Some(multiplicity::VALUE_COLUMN);
    }
    let ids = read(reading, &layout)?;
    Spelling::Literal.number(ids, two_spaces, reading.context)
}

pub fn read(reading: &mut Reading<'_, '_>, layout: &Layout) -> Result<Ids> {
    let mut ids = Ids::default();
    let simple = layout.simple_rows();
    reading.read_rows(
        layout.plain_rows(),
        Some(&mut ids),
        |cursor, fields, batch| {
            let start = cursor.rest();
            if let Some(row) = simple.as_ref().and_then(|simple| simple.read(start)) {
                cursor.skip_line(row.len);
                return Ok(batch.ids.push(row.ends)?);
            }
            let first_of_its_kind = match layout.read_row(cursor, fields)? {
                Content::Edge => {
                    if let Some(column) = layout.count {
                        batch.counts.push(multiplicity::parse(fields.get(column))?);
                    }
                    return Ok(batch.ids.push(layout.ends(fields))?);
                }
                Content::Filler => return Ok(()),
                Content::DoubtfulComment => &mut batch.skips.comment,
                Content::Header => &mut batch.skips.header,
                Content::NoEnds => &mut batch.skips.without_ends,
            };
            first_of_its_kind.get_or_insert_with(|| Skipped {
                line: cursor.line,
                text: quoted(Cursor::new(start).next().unwrap_or_default()),
            });
            Ok(())
        },
    )?;

    if let Some(Skipped { line, .. }) = reading.skips.without_ends.take() {
        reading.skipped_rows_without_ends(&format!("line {line}"))?;
    }
    if let Some(Skipped { line, text }) = reading.skips.header.take() {
        reading.notes.assume(
            line,
            format!("skipped {text}, and any later copy, as the header again"),
        );
    }
    if let Some(Skipped { line, text }) = reading.skips.comment.take() {
        let message =
            format!("took {text} for a comment; if it is an edge, put its first label in quotes");
        reading.notes.refuse_if_strict(line, &message)?;
        // Above the rows, such a comment is most likely their header.
        let is_above_the_rows = line < layout.first_edge_line;
        if is_above_the_rows {
            reading.notes.assume(line, message);
        } else {
            reading.notes.doubt(Doubt::about_a_comment(line, message));
        }
    }
    Ok(ids)
}
