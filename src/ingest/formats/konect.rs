//! KONECT's `out.*` files: an edge list under `% sym|asym|bip KIND` and maybe `% LINES N1 N2`.

use super::numbered::Ranges;
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{
                content_lines, data_words, is_any_of, is_filler, opening_comments, trim, words,
            },
            numbers::{header_numbers, whole_number},
            stream::Stream,
        },
        declared_counts::{Declared, Meaning},
        reading::{Found, Reading},
        table,
    },
    setting::Setting,
};

/// The kinds of network whose third column says how many edges a line stands for.
const KINDS_WITH_MULTIPLICITY: &[&str] = &["positive", "multi"];

/// What the opening comments say.
#[derive(Default)]
struct Comments {
    is_bipartite: bool,
    /// The line that announces a column of multiplicities.
    multiplicity_line: Option<u64>,
    counts: Option<SizeComment>,
}

/// The line `% LINES [N1 [N2]]`.
#[derive(Clone, Copy)]
struct SizeComment {
    line: u64,
    entries: u64,
    /// The highest id in each column.
    vertices: Option<[u64; 2]>,
}

/// The words of a `%` comment.
fn remark(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    words(line.strip_prefix(b"%").unwrap_or_default())
}

fn starts_with_any(line: &[u8], keywords: &[&str]) -> bool {
    remark(line)
        .next()
        .is_some_and(|word| is_any_of(word, keywords))
}

fn is_kind_line(line: &[u8]) -> bool {
    starts_with_any(line, &["sym", "asym", "bip"])
}

pub fn recognizes(sample: &[u8]) -> bool {
    opening_comments(sample).any(is_kind_line)
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let comments = Comments::read(reading.stream)?;
    if let Some(line) = comments.multiplicity_line
        && reading.options.multigraph
        && reading.options.count.is_none()
        && may_have_multiplicities(reading.stream)?
    {
        let message = "the third column says how many edges a line stands for, but each line was read as one; \
                       pass ⟨count = value⟩ to color them all";
        reading.notes.assume(line, message);
    }
    let two_spaces = reading.options.bipartite || comments.is_bipartite;
    let numbering = match comments.counts {
        Some(SizeComment {
            line,
            vertices: Some([rows, columns]),
            ..
        }) => {
            let ranges = if two_spaces {
                Ranges::two_spaces(rows, columns)
            } else {
                Ranges::one_space(rows.max(columns))
            };
            let numbering = ranges.numbering(line)?;
            ranges.read_body(reading, None, |line| Ok(Some(line)))?;
            numbering
        }
        _ => table::read_bare(reading, two_spaces)?,
    };
    let declared = comments.counts.map(|counts| Declared {
        edges: counts.entries,
        line: counts.line,
        meaning: Meaning::Entries,
    });
    Ok(Found {
        format: Format::Konect,
        numbering,
        declared,
    })
}

/// Whether a third column is there, unless it is seen to hold only ones.
fn may_have_multiplicities(stream: &mut Stream<'_>) -> Result<bool> {
    let (sample, complete) = stream.sample()?;
    let mut thirds = content_lines(sample).filter_map(|line| data_words(line).nth(2));
    Ok(thirds.any(|word| !complete || whole_number(word) != Some(1)))
}

impl Comments {
    fn read(stream: &mut Stream<'_>) -> Result<Self> {
        let mut comments = Self::default();
        loop {
            let line = stream.line + 1;
            let Some(text) = stream.next_line_if(|text| is_filler(trim(text)))?.map(trim) else {
                return Ok(comments);
            };
            if is_kind_line(text) {
                comments.take_kind(text, line)?;
            } else if comments.counts.is_none() {
                comments.counts = SizeComment::parse(text, line);
            }
        }
    }

    fn take_kind(&mut self, text: &[u8], line: u64) -> Result<()> {
        let mentions = |keywords: &[&str]| remark(text).any(|word| is_any_of(word, keywords));
        if mentions(&["dynamic"]) {
            let cure = Setting::Format(Format::EdgeList);
            let message = format!(
                "this dynamic network also removes edges; pass {cure} to color every edge it ever had"
            );
            let error = Error::refusal(InputFault::Unsupported, message);
            return Err(error.on_line(line).cured_by([cure]));
        }
        self.is_bipartite |= starts_with_any(text, &["bip"]);
        if mentions(KINDS_WITH_MULTIPLICITY) {
            self.multiplicity_line = Some(line);
        }
        Ok(())
    }
}

impl SizeComment {
    fn parse(text: &[u8], line: u64) -> Option<Self> {
        let (entries, vertices) = match header_numbers(remark(text))?[..] {
            [entries] => (entries, None),
            [entries, vertices] => (entries, Some([vertices; 2])),
            [entries, rows, columns] => (entries, Some([rows, columns])),
            _ => return None,
        };
        Some(Self {
            line,
            entries,
            vertices,
        })
    }
}
