//! Tables with an edge a row, whose ids are labels: edge lists, CSV and TSV.

mod columns;
mod counted;
mod delimiter;
mod layout;
mod lookalikes;
mod names;
mod preamble;
mod revisit;
mod sniff;

pub(super) use layout::{Layout, Row};
pub use revisit::{Piece, Shape, revisit};
pub(super) use sniff::{SampleRow, sniff};

use super::bytes::fields::Delimiter;
use super::{
    bytes::cursor::{Cursor, is_any_of, is_filler, trim, words},
    counts::{Declared, Meaning},
    reading::{Found, Reading},
    spelling::Spelling,
};
use crate::{
    csr::{Ids, Numbering},
    error::Result,
    format::Format,
    stored::heading::Heading,
    text::{parse_number, quoted},
};
use counted::Candidate;

pub(super) fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let options = reading.options;
    let (sample, _) = reading.stream.sample()?;
    let (layout, rows) = sniff(sample, options, &mut reading.notes)?;
    let candidate = Candidate::find(&rows, &layout, options)?;
    if options.format.is_none()
        && options.columns.is_none()
        && layout.header.is_empty()
        && layout.columns == [0, 1]
    {
        lookalikes::refuse(
            &rows[usize::from(candidate.as_ref().is_some_and(Candidate::stands_out))..],
        )?;
    }
    let heading = Heading::find(sample).unwrap_or_default();
    let own_count = heading.edges.map(|edges| Declared {
        edges,
        line: 1,
        meaning: Meaning::Entries,
    });
    let declared = own_count.or_else(|| snap_count(sample));
    reading.keep_parallel |= heading.multigraph;
    let format = match layout.delimiter {
        Delimiter::Byte(b'\t')
            if !layout.header.is_empty() || options.format == Some(Format::Tsv) =>
        {
            Format::Tsv
        }
        Delimiter::Byte(byte) if byte != b'\t' => Format::Csv,
        _ => Format::EdgeList,
    };
    drop(rows);
    reading.stream.skip_count(
        candidate
            .as_ref()
            .map_or(layout.preamble, |candidate| candidate.line),
    )?;
    let mut ids = read_body(reading, &layout)?;

    let two_spaces = options.bipartite || layout.two_spaces;
    let header = candidate
        .map(|candidate| candidate.settle(&mut ids, reading))
        .transpose()?
        .flatten();
    let numbering = match header.as_ref().and_then(|header| header.vertices) {
        Some((first_id, rows, columns)) => {
            Numbering::declared(first_id, rows, columns.or(two_spaces.then_some(rows)))?
        }
        None => layout.spelling.number(ids, two_spaces, reading.context)?,
    };
    let (format, declared) = header.map_or((format, declared), |header| {
        (header.format, Some(header.edges))
    });
    Ok(Found {
        format,
        numbering,
        declared,
    })
}

/// Reads the rest of the input as a blank-separated list with nothing to guess.
pub(super) fn read_bare(reading: &mut Reading<'_, '_>, two_spaces: bool) -> Result<Numbering> {
    let ids = read_body(reading, &Layout::bare(Delimiter::Blanks))?;
    Spelling::Literal.number(ids, two_spaces, reading.context)
}

fn read_body(reading: &mut Reading<'_, '_>, layout: &Layout) -> Result<Ids> {
    let mut ids = Ids::default();
    reading.read_rows(layout.plain_rows(), Some(&mut ids), |cursor, fields, batch| {
        let start = cursor.rest();
        match layout.read_row(cursor, fields)? {
            Row::Edge => batch.ids.push(layout.ends(fields))?,
            Row::DoubtfulComment if batch.doubt.is_none() => {
                let row = quoted(Cursor::new(start).next().unwrap_or_default());
                batch.doubt = Some((
                    cursor.line,
                    format!("took {row} for a comment; if it is an edge, put its first label in quotes"),
                ));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(ids)
}

/// The count in SNAP's comment `# Nodes: N Edges: M`, which is the only sign that such a file is cut off.
fn snap_count(sample: &[u8]) -> Option<Declared> {
    let mut comments = (1..).zip(
        Cursor::new(sample)
            .map(trim)
            .take_while(|line| is_filler(line)),
    );
    comments.find_map(
        |(line, text)| match words(text).take(6).collect::<Vec<_>>()[..] {
            [b"#", nodes, _, edges, count]
                if is_any_of(nodes, &["nodes:"]) && is_any_of(edges, &["edges:"]) =>
            {
                Some(Declared {
                    edges: parse_number(count)?,
                    line,
                    meaning: Meaning::Advisory,
                })
            }
            _ => None,
        },
    )
}
