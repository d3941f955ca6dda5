//! Tables with an edge a row, whose ids are labels: edge lists, CSV and TSV.

mod columns;
mod counted;
mod delimiter;
mod fields;
mod layout;
mod lookalikes;
mod names;
mod preamble;
mod revisit;
mod sniff;

pub(super) use fields::{Delimiter, Fields};
pub(super) use layout::{Layout, Row};
pub use revisit::{Piece, Shape, revisit};
pub(super) use sniff::{SampleRow, sniff};

use super::{
    counts::{Declared, Meaning},
    cursor::{Cursor, is_any_of, is_filler, trim, words},
    reading::{Found, Reading},
};
use crate::{
    audit::Heading,
    csr::{IdBatch, Ids, Numbering, Spelling},
    error::{Error, Result},
    format::Format,
    support::text::{parse_number, quoted},
};
use counted::{Candidate, Verdict};

pub(super) fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let options = reading.options;
    let (sample, _) = reading.stream.sample()?;
    let (layout, rows) = sniff(sample, options, &mut reading.notes)?;
    let candidate = Candidate::find(&rows, &layout, options)?;
    if options.format.is_none() && options.columns.is_none() && layout.header.is_empty() && layout.columns == [0, 1] {
        lookalikes::refuse(&rows[usize::from(candidate.as_ref().is_some_and(Candidate::stands_out))..])?;
    }
    let heading = Heading::find(sample).unwrap_or_default();
    let mut declared = heading
        .edges
        .map(|edges| Declared { edges, line: 1, meaning: Meaning::Entries })
        .or_else(|| snap_count(sample));
    reading.keep_parallel |= heading.multigraph;
    let mut format = match layout.delimiter {
        Delimiter::Byte(b'\t') if !layout.header.is_empty() || options.format == Some(Format::Tsv) => Format::Tsv,
        Delimiter::Byte(byte) if byte != b'\t' => Format::Csv,
        _ => Format::EdgeList,
    };
    drop(rows);
    for _ in 0..candidate.as_ref().map_or(layout.preamble, |candidate| candidate.line) {
        reading.stream.next_line()?;
    }
    let mut ids = read_body(reading, &layout)?;

    let two_spaces = options.bipartite || layout.two_spaces;
    if let Some(candidate) = candidate {
        let mut first = IdBatch::default();
        first
            .push([&candidate.ends[0], &candidate.ends[1]])
            .map_err(|message| Error::at_line(candidate.line, message))?;
        let (builder, pair) = (&mut reading.edges.builder, first.pairs[0]);
        let listed = builder.count();
        let is_listed = || {
            let mut found = false;
            builder.for_each(|other| found |= other == pair || other == pair.rotate_left(32)).map(|()| found)
        };
        match candidate.judge(listed, &ids, is_listed, &mut reading.notes)? {
            Verdict::Edge => {
                ids.absorb(&mut first)?;
                reading.edges.add(&first.pairs, [candidate.line].into_iter())?;
            }
            Verdict::Header(counted, ranges) => {
                format = counted;
                declared = Some(Declared { edges: candidate.edges, line: candidate.line, meaning: Meaning::Loose });
                if let Some((first_id, rows, columns)) = ranges {
                    let numbering = Numbering::declared(first_id, rows, columns.or(two_spaces.then_some(rows)))?;
                    return Ok(Found { format, numbering, declared });
                }
            }
        }
    }
    Ok(Found { format, numbering: Numbering::discovered(ids, two_spaces, layout.spelling)?, declared })
}

/// Reads the rest of the input as a blank-separated list with nothing to guess.
pub(super) fn read_bare(reading: &mut Reading<'_, '_>, two_spaces: bool) -> Result<Numbering> {
    let ids = read_body(reading, &Layout::bare(Delimiter::Blanks))?;
    Numbering::discovered(ids, two_spaces, Spelling::Literal)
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
    let mut comments = (1..).zip(Cursor::new(sample).map(trim).take_while(|line| is_filler(line)));
    comments.find_map(|(line, text)| match words(text).take(6).collect::<Vec<_>>()[..] {
        [b"#", nodes, _, edges, count] if is_any_of(nodes, &["nodes:"]) && is_any_of(edges, &["edges:"]) => {
            Some(Declared { edges: parse_number(count)?, line, meaning: Meaning::Advisory })
        }
        _ => None,
    })
}
