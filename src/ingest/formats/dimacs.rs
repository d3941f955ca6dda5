//! DIMACS text and PACE, which share their comments and `p` line.

use super::numbered::Ranges;
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{Cursor, data_words, is_any_of, is_filler, trim, word_len, words},
            numbers::header_numbers,
        },
        declared_counts::{Declared, Meaning},
        reading::{Found, Reading},
    },
    text::{parse_number, quoted},
};

/// The words that follow `p`.
const PACE_KINDS: &[&str] = &["tw", "tdp", "cep", "ds", "td", "tww"];
const DIMACS_KINDS: &[&str] = &[
    "edge", "edges", "col", "clq", "band", "sp", "max", "min", "asn",
];
const KINDS_WITHOUT_GRAPH: &[&str] = &["cnf", "wcnf", "sat", "hs"];
/// Line types of edges and arcs.
const EDGE_LINES: &[u8] = b"ea";
/// Line types that say nothing about edges: weights, allowed colors, geometry and parameters.
const IGNORED_LINES: &[u8] = b"nfdvx";
const MAX_TITLE_LINES: usize = 5;

/// The line `p KIND N M`.
pub struct ProblemLine {
    pub vertices: u64,
    pub edges: u64,
    /// Its number in the file.
    pub line: u64,
    is_pace: bool,
}

pub fn is_remark(line: &[u8]) -> bool {
    is_filler(line) || matches!(line, [b'c' | b'C', ..])
}

pub fn is_problem_line(line: &[u8]) -> bool {
    line_type(line) == Some(b'p')
}

/// A line's first word in lower case, if that is one letter.
fn line_type(line: &[u8]) -> Option<u8> {
    let letter = line.first().filter(|byte| byte.is_ascii_alphabetic())?;
    (word_len(line) == 1).then(|| letter.to_ascii_lowercase())
}

fn has_type(line: &[u8], types: &[u8]) -> bool {
    line_type(line).is_some_and(|letter| types.contains(&letter))
}

fn kind(problem: &[u8]) -> &[u8] {
    words(problem).nth(1).unwrap_or_default()
}

fn is_known_problem_line(line: &[u8]) -> bool {
    let kinds = [PACE_KINDS, DIMACS_KINDS, KINDS_WITHOUT_GRAPH];
    is_problem_line(line) && kinds.iter().any(|kinds| is_any_of(kind(line), kinds))
}

/// Whether it starts as `p aux sp co N` does, in the files that accompany a road network.
fn is_auxiliary(line: &[u8]) -> bool {
    let is_for_shortest_paths = words(line)
        .nth(2)
        .is_some_and(|word| is_any_of(word, &["sp"]));
    is_problem_line(line) && is_any_of(kind(line), &["aux"]) && is_for_shortest_paths
}

/// Whether two numbers follow the first `skipped` words.
fn has_two_numbers_after(line: &[u8], skipped: usize) -> bool {
    let two_words = data_words(line).skip(skipped).take(2);
    two_words.filter_map(parse_number).count() == 2
}

fn is_edge_line(line: &[u8]) -> bool {
    has_type(line, EDGE_LINES) && has_two_numbers_after(line, 1)
}

/// An edge list may have the labels `c` and `p`, so this asks for more than the first letters.
pub fn recognizes(sample: &[u8]) -> bool {
    let mut lines = Cursor::new(sample)
        .map(trim)
        .filter(|line| !is_remark(line));
    let is_sound = |line| is_known_problem_line(line) && has_two_numbers_after(line, 2);
    if lines.clone().take(MAX_TITLE_LINES + 1).any(is_sound) {
        return true;
    }
    let Some(first) = lines.next() else {
        return false;
    };
    if is_auxiliary(first) {
        return true;
    }
    let Some(second) = lines.clone().next() else {
        return is_known_problem_line(first) && words(first).count() > 2;
    };
    if is_problem_line(first) {
        // It is unusual or broken, so the next line decides.
        let is_like_pace = has_two_numbers_after(first, 2) && has_two_numbers_after(second, 0);
        return is_edge_line(second) || is_like_pace;
    }
    // Without its `p` line, a file would pass for a star around the vertex `e`.
    let is_like_first = |line| is_edge_line(line) && line_type(line) == line_type(first);
    is_edge_line(first) && lines.all(|line| is_like_first(line) || is_known_problem_line(line))
}

impl ProblemLine {
    pub fn parse(text: &[u8], line: u64) -> Result<Self> {
        let unsupported = |what: &str| {
            let message = format!("{} declares {what}", quoted(text));
            Err(Error::refusal(InputFault::Unsupported, message).on_line(line))
        };
        if is_auxiliary(text) {
            return unsupported(
                "coordinates or queries, not a graph; the edges are in the `.gr` file that goes with it",
            );
        }
        if is_any_of(kind(text), KINDS_WITHOUT_GRAPH) {
            return unsupported("a formula or a hypergraph, not a graph");
        }
        let Some(&[vertices, edges]) = header_numbers(data_words(text).skip(2)).as_deref() else {
            let message = format!(
                "expected `p edge VERTICES EDGES` but found {}; correct the line",
                quoted(text)
            );
            return Err(Error::at_line(line, message));
        };
        Ok(Self {
            vertices,
            edges,
            line,
            is_pace: is_any_of(kind(text), PACE_KINDS),
        })
    }

    pub fn declared(&self, meaning: Meaning) -> Declared {
        Declared {
            edges: self.edges,
            line: self.line,
            meaning,
        }
    }
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let problem = read_problem_line(reading)?;
    let ranges = Ranges::one_space(problem.vertices);
    let numbering = ranges.numbering(problem.line)?;
    reading
        .stream
        .skip_lines(|line| is_remark(line) || has_type(line, IGNORED_LINES))?;

    // Both formats use `.gr`, and PACE's kinds keep changing, so the first edge decides.
    let first = reading.stream.peek_line()?.map(trim);
    let is_pace = first.map_or(problem.is_pace, |line| line[0].is_ascii_digit());
    let (format, usual_letter) = match first.and_then(line_type) {
        _ if is_pace => (Format::Pace, None),
        Some(b'a') => (Format::Dimacs, Some(b'a')),
        _ => (Format::Dimacs, Some(b'e')),
    };
    ranges.read_body(reading, usual_letter, |line| edge_text(line, is_pace))?;
    Ok(Found {
        format,
        numbering,
        declared: Some(problem.declared(Meaning::Loose)),
    })
}

/// The part of a line that holds an edge, if any, or what is wrong with the line.
fn edge_text(line: &[u8], is_pace: bool) -> std::result::Result<Option<&[u8]>, String> {
    match line_type(line) {
        _ if is_remark(line) => Ok(None),
        Some(b'p') => Err(format!(
            "found a second `p` line, {}; a file holds one graph, and its edge lines start with `e`",
            quoted(line)
        )),
        _ if is_pace => Ok(Some(line)),
        Some(letter) if EDGE_LINES.contains(&letter) => Ok(Some(&line[1..])),
        Some(letter) if IGNORED_LINES.contains(&letter) => Ok(None),
        _ => Err(format!(
            "expected an edge line, `e U V`, but found {}; correct it, or make it a comment with `c`",
            quoted(line)
        )),
    }
}

fn read_problem_line(reading: &mut Reading<'_, '_>) -> Result<ProblemLine> {
    let missing = "DIMACS needs a line `p edge VERTICES EDGES` before the edges; add it, or name another format with ⟨format⟩";
    for _ in 0..=MAX_TITLE_LINES {
        reading.stream.skip_lines(is_remark)?;
        let line = reading.stream.line + 1;
        let Some(text) = reading.stream.next_line()?.map(trim) else {
            return Err(Error::input(missing));
        };
        if is_problem_line(text) {
            return ProblemLine::parse(text, line);
        }
        let is_title = line_type(text).is_none() && !text[0].is_ascii_digit();
        if !is_title {
            return Err(Error::at_line(
                line,
                format!("found {}, but {missing}", quoted(text)),
            ));
        }
        reading.notes.skipped_title(line, text);
    }
    Err(Error::at_line(reading.stream.line, missing))
}
