//! KONECT's `out.*` files: an edge list under `% sym|asym|bip KIND` and maybe `% LINES N1 N2`.

use super::numbered::Ranges;
use crate::{
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{Cursor, is_any_of, is_filler, trim, words},
            numbers::header_numbers,
        },
        counts::{Declared, Meaning},
        reading::{Found, Reading},
        table,
    },
};

/// The words of a `%` comment.
fn remark(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    words(line.strip_prefix(b"%").unwrap_or_default())
}

fn is_kind_line(line: &[u8]) -> bool {
    remark(line)
        .next()
        .is_some_and(|word| is_any_of(word, &["sym", "asym", "bip"]))
}

pub fn recognizes(sample: &[u8]) -> bool {
    Cursor::new(sample)
        .map(trim)
        .take_while(|line| is_filler(line))
        .any(is_kind_line)
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let mut two_spaces = reading.options.bipartite;
    let mut counts = None;
    while reading
        .stream
        .peek_line()?
        .is_some_and(|line| is_filler(trim(line)))
    {
        let number = reading.stream.line + 1;
        let line = trim(reading.stream.next_line()?.unwrap_or_default());
        if is_kind_line(line) {
            if remark(line).any(|word| is_any_of(word, &["dynamic"])) {
                let message = "this dynamic network also removes edges; pass ⟨format = edgelist⟩ to color every edge it ever had";
                return Err(Error::at_line(number, message));
            }
            two_spaces |= remark(line)
                .next()
                .is_some_and(|word| is_any_of(word, &["bip"]));
        } else if counts.is_none() {
            counts = header_numbers(remark(line))
                .filter(|counts| (1..=3).contains(&counts.len()))
                .map(|counts| (number, counts));
        }
    }
    let declared = counts.as_ref().map(|(line, counts)| Declared {
        edges: counts[0],
        line: *line,
        meaning: Meaning::Entries,
    });
    let numbering = match counts {
        Some((line, counts)) if counts.len() > 1 => {
            let (first, second) = (counts[1], counts[counts.len() - 1]);
            let ranges = match two_spaces {
                true => Ranges {
                    rows: first,
                    columns: Some(second),
                },
                false => Ranges {
                    rows: first.max(second),
                    columns: None,
                },
            };
            let numbering = ranges.numbering(line)?;
            ranges.read_body(reading, None, |line| Ok(Some(line)))?;
            numbering
        }
        _ => table::read_bare(reading, two_spaces)?,
    };
    Ok(Found {
        format: Format::Konect,
        numbering,
        declared,
    })
}
