//! Adjacency lists: a vertex and its neighbors on each line, as NetworkX's `write_adjlist` has
//! them.

use super::lists;
use crate::{
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{content_lines, is_numeric, opening_comments, trim, words},
            items::{BLANKS, first_item, is_split_by, items},
        },
        reading::{Found, Reading},
        spelling::Spelling,
    },
    setting::Setting,
    text::quoted,
};

const COLON: u8 = b':';
/// The separators of CSV.
const MARKS: [u8; 2] = *b",;";

/// What follows a line's vertex, and what stands between its neighbors.
#[derive(Clone, Copy)]
struct Separators {
    after_vertex: u8,
    between_neighbors: u8,
}

/// Whether the opening comments have the time stamp that NetworkX writes: `# GMT Mon Jan 5 …`.
pub fn is_from_networkx(sample: &[u8]) -> bool {
    // The mark, `GMT`, the weekday, month, day, time and year.
    const STAMP_WORDS: usize = 7;
    opening_comments(sample)
        .any(|line| line.starts_with(b"# GMT ") && words(line).count() == STAMP_WORDS)
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let (sample, _) = reading.stream.sample()?;
    let from_networkx = is_from_networkx(sample);
    let separators = Separators::find(sample, reading.options.delimiter)?;
    let lists = lists::read(reading, |line, labels| separators.split(line, labels))?;
    let numbering =
        Spelling::Literal.number(lists.ids, reading.options.bipartite, reading.context)?;

    let vertices = u64::from(numbering.labels.count());
    if !from_networkx {
        lists::merge_both_directions(reading, &numbering, 1)?;
    } else if lists.count != vertices && !reading.options.bipartite {
        let message = format!(
            "NetworkX writes a line for each vertex, but {} lines name {vertices} vertices, so the file \
             is cut off or the names hold blanks (write those with a tab as the delimiter)",
            lists.count
        );
        reading.notes.contradict(reading.stream.line, message)?;
    }
    Ok(Found {
        format: Format::AdjacencyList,
        numbering,
        declared: None,
    })
}

impl Separators {
    fn find(sample: &[u8], delimiter: Option<u8>) -> Result<Self> {
        let lines: Vec<&[u8]> = content_lines(sample).map(without_comment).collect();
        let after_vertex = match delimiter {
            _ if has_colons(&lines) => COLON,
            Some(delimiter) => delimiter,
            None if lines.iter().copied().all(is_number_and_numbers) => BLANKS,
            None if lines.iter().any(|line| is_split_by(line, b'\t')) => b'\t',
            None => comma_or_blanks(&lines)?,
        };
        let between_neighbors = match delimiter {
            Some(delimiter) if delimiter != COLON => delimiter,
            _ => between_neighbors(&lines, after_vertex),
        };
        Ok(Self {
            after_vertex,
            between_neighbors,
        })
    }

    fn split<'a>(
        self,
        line: &'a [u8],
        labels: &mut Vec<&'a [u8]>,
    ) -> std::result::Result<(), String> {
        let line = without_comment(line);
        let Some((vertex, mut rest)) = first_item(line, self.after_vertex) else {
            return Ok(());
        };
        // As in `1 -> 2 3`.
        if let Some((b"->", neighbors)) = first_item(rest, BLANKS) {
            rest = neighbors;
        }
        let is_printed_list = self.after_vertex == COLON && without_brackets(rest) != trim(rest);
        if self.after_vertex == COLON {
            if !has_colon_or_is_lone(line) {
                return Err(format!(
                    "expected `VERTEX: NEIGHBORS` but found {}; correct the line",
                    quoted(line)
                ));
            }
            rest = without_brackets(rest);
        }
        if !vertex.is_empty() || items(rest, self.between_neighbors).next().is_some() {
            labels.push(vertex);
            for item in items(rest, self.between_neighbors) {
                labels.push(match item {
                    [b'\'', inside @ .., b'\''] if is_printed_list => inside,
                    _ => item,
                });
            }
        }
        Ok(())
    }
}

fn between_neighbors(lines: &[&[u8]], after_vertex: u8) -> u8 {
    if MARKS.contains(&after_vertex) {
        return after_vertex;
    }
    if lines.iter().copied().flat_map(words).all(is_numeric) {
        return BLANKS;
    }
    let rows = || {
        lines
            .iter()
            .filter_map(|line| first_item(line, after_vertex))
    };
    for byte in [b'\t', b',', b';', BLANKS] {
        let is_among_neighbors = rows().any(|(_, rest)| is_split_by(without_brackets(rest), byte));
        let is_within_a_name = rows().any(|(vertex, _)| is_split_by(vertex, byte));
        if is_among_neighbors && !is_within_a_name {
            return byte;
        }
    }
    // No line shows more than one neighbor.
    if after_vertex == BLANKS {
        BLANKS
    } else {
        b'\t'
    }
}

/// Whether the line is like `1 2 3` or `1 2,3`.
fn is_number_and_numbers(line: &[u8]) -> bool {
    let is_digit_or_mark = |byte: &u8| byte.is_ascii_digit() || MARKS.contains(byte);
    words(line).next().is_some_and(is_numeric) && words(line).flatten().all(is_digit_or_mark)
}

/// Commas, if the lines have any, unless blanks could as well be the separator.
fn comma_or_blanks(lines: &[&[u8]]) -> Result<u8> {
    let is_there = |&mark: &u8| lines.iter().any(|line| is_split_by(line, mark));
    let Some(mark) = MARKS.into_iter().find(is_there) else {
        return Ok(BLANKS);
    };
    let has_unquoted_blanks = |line: &&&[u8]| {
        !line.contains(&b'"') && items(line, mark).any(|item| is_split_by(item, BLANKS))
    };
    let Some(line) = lines.iter().find(has_unquoted_blanks) else {
        return Ok(mark);
    };
    let [marks, blanks] = [mark, BLANKS].map(Setting::Delimiter);
    let message = format!(
        "{} can be split in two ways; say which with {marks} or {blanks}",
        quoted(line)
    );
    Err(Error::ambiguous(message, [marks, blanks]))
}

/// Names such as `GO:0008150` have colons too, so a colon counts only before a gap or after a
/// number.
fn has_colons(lines: &[&[u8]]) -> bool {
    let lines = || lines.iter().copied();
    lines().all(has_colon_or_is_lone)
        && (lines().any(has_colon_and_gap) || lines().all(has_number_and_colon))
}

/// Whether the line starts as `a: b c` or `a:` does.
fn has_colon_and_gap(line: &[u8]) -> bool {
    let opens_a_list = |(_, rest): (&[u8], &[u8])| matches!(rest, [] | [b' ' | b'\t' | b'[', ..]);
    is_split_by(line, COLON) && first_item(line, COLON).is_some_and(opens_a_list)
}

/// Whether the line is like `1:2,3`.
fn has_number_and_colon(line: &[u8]) -> bool {
    let digits = line.iter().take_while(|byte| byte.is_ascii_digit()).count();
    matches!(&line[digits..], [COLON, rest @ ..] if digits > 0 && !rest.contains(&COLON))
}

fn has_colon_or_is_lone(line: &[u8]) -> bool {
    is_split_by(line, COLON) || !is_split_by(line, BLANKS)
}

fn without_brackets(list: &[u8]) -> &[u8] {
    match trim(list) {
        [b'[', inside @ .., b']'] => inside,
        list => list,
    }
}

/// The line up to a ` # ` that is not between quotes.
fn without_comment(line: &[u8]) -> &[u8] {
    let is_comment_at = |&at: &usize| {
        let is_quoted = line[at..].contains(&b'"') && line[..at].contains(&b'"');
        line[..at].ends_with(b" ") && line[at..].starts_with(b"# ") && !is_quoted
    };
    let start = memchr::memchr(b'#', line).filter(is_comment_at);
    trim(&line[..start.unwrap_or(line.len())])
}
