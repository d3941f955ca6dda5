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
        counts::{Declared, Meaning},
        reading::{Found, Reading},
    },
    text::{parse_number, quoted},
};

const PACE_PROBLEMS: &[&str] = &["tw", "tdp", "cep", "ds", "td", "tww"];
const DIMACS_PROBLEMS: &[&str] = &[
    "edge", "edges", "col", "clq", "band", "sp", "max", "min", "asn",
];
const NOT_GRAPHS: &[&str] = &["cnf", "wcnf", "sat", "hs"];
/// Line types that say nothing about edges: weights, allowed colors, geometry and parameters.
const IGNORED_LINES: &[u8] = b"nfdvx";
const MOST_TITLE_LINES: usize = 5;

/// The `p WORD N M` line.
pub struct Problem {
    pub vertices: u64,
    pub edges: u64,
    is_pace: bool,
}

pub fn is_remark(line: &[u8]) -> bool {
    is_filler(line) || matches!(line, [b'c' | b'C', ..])
}

pub fn is_problem_line(line: &[u8]) -> bool {
    line_type(line) == Some(b'p')
}

/// Whether it starts as `p aux sp co N` does, in the files that accompany a road network.
fn is_auxiliary(line: &[u8]) -> bool {
    match words(line).take(4).collect::<Vec<_>>()[..] {
        [_, aux, sp, _] => {
            is_problem_line(line) && is_any_of(aux, &["aux"]) && is_any_of(sp, &["sp"])
        }
        _ => false,
    }
}

/// A line's first word in lower case, if that is one letter.
fn line_type(line: &[u8]) -> Option<u8> {
    (word_len(line) == 1 && line[0].is_ascii_alphabetic()).then(|| line[0].to_ascii_lowercase())
}

/// An edge list may have the labels `c` and `p`, so this asks for more than the first letters.
pub fn recognizes(sample: &[u8]) -> bool {
    let lines = || {
        Cursor::new(sample)
            .map(trim)
            .filter(|line| !is_remark(line))
    };
    let numbers_from = |line: &[u8], skip: usize| {
        data_words(line)
            .skip(skip)
            .take(2)
            .filter_map(parse_number)
            .count()
            == 2
    };
    let names_a_problem = |line: &[u8]| {
        let known = |word: &[u8]| {
            [PACE_PROBLEMS, DIMACS_PROBLEMS, NOT_GRAPHS]
                .iter()
                .any(|names| is_any_of(word, names))
        };
        is_problem_line(line) && words(line).nth(1).is_some_and(known)
    };
    let is_edge =
        |line: &[u8]| matches!(line_type(line), Some(b'e' | b'a')) && numbers_from(line, 1);
    if lines().next().is_some_and(is_auxiliary) {
        return true;
    }
    if lines()
        .take(MOST_TITLE_LINES + 1)
        .any(|line| names_a_problem(line) && numbers_from(line, 2))
    {
        return true;
    }
    match (lines().next(), lines().nth(1)) {
        // A `p` line that is unusual or broken.
        (Some(first), Some(second)) if is_problem_line(first) => {
            is_edge(second) || (numbers_from(first, 2) && numbers_from(second, 0))
        }
        (Some(first), None) => names_a_problem(first) && words(first).count() > 2,
        // Without its `p` line, a file would pass for a star around the vertex `e`.
        (Some(first), Some(_)) => {
            let is_like_first = |line: &[u8]| is_edge(line) && line_type(line) == line_type(first);
            lines().all(|line| is_like_first(line) || names_a_problem(line))
        }
        _ => false,
    }
}

impl Problem {
    pub fn parse(line: &[u8], number: u64) -> Result<Self> {
        let kind = words(line).nth(1).unwrap_or_default();
        if is_auxiliary(line) {
            let message = format!(
                "{} declares coordinates or queries, not a graph; the edges are in the `.gr` file that goes with it",
                quoted(line)
            );
            return Err(Error::refusal(InputFault::Unsupported, message).on_line(number));
        }
        if is_any_of(kind, NOT_GRAPHS) {
            let message = format!(
                "{} declares a formula or a hypergraph, not a graph",
                quoted(line)
            );
            return Err(Error::refusal(InputFault::Unsupported, message).on_line(number));
        }
        match header_numbers(data_words(line).skip(2)).as_deref() {
            Some(&[vertices, edges]) => Ok(Self {
                vertices,
                edges,
                is_pace: is_any_of(kind, PACE_PROBLEMS),
            }),
            _ => Err(Error::at_line(
                number,
                format!(
                    "expected `p edge VERTICES EDGES` but found {}; correct the line",
                    quoted(line)
                ),
            )),
        }
    }
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let problem = read_problem(reading)?;
    let line = reading.stream.line;
    let ranges = Ranges {
        rows: problem.vertices,
        columns: None,
    };
    let numbering = ranges.numbering(line)?;
    reading.stream.skip_lines(|line| {
        is_remark(line) || line_type(line).is_some_and(|letter| IGNORED_LINES.contains(&letter))
    })?;
    let first = reading.stream.peek_line()?.map(trim);
    let is_pace = first.map_or(problem.is_pace, |line| line[0].is_ascii_digit());
    let letter = first
        .and_then(line_type)
        .filter(|letter| b"ea".contains(letter))
        .unwrap_or(b'e');

    ranges.read_body(reading, (!is_pace).then_some(letter), |line| match line_type(line) {
        _ if is_remark(line) => Ok(None),
        Some(b'p') => Err(format!(
            "found a second `p` line, {}; a file holds one graph, and its edge lines start with `e`",
            quoted(line)
        )),
        _ if is_pace => Ok(Some(line)),
        Some(b'e' | b'a') => Ok(Some(&line[1..])),
        Some(letter) if IGNORED_LINES.contains(&letter) => Ok(None),
        _ => Err(format!(
            "expected an edge line, `e U V`, but found {}; correct it, or make it a comment with `c`",
            quoted(line)
        )),
    })?;
    let declared = Declared {
        edges: problem.edges,
        line,
        meaning: Meaning::Loose,
    };
    Ok(Found {
        format: if is_pace {
            Format::Pace
        } else {
            Format::Dimacs
        },
        numbering,
        declared: Some(declared),
    })
}

fn read_problem(reading: &mut Reading<'_, '_>) -> Result<Problem> {
    let missing = "DIMACS needs a line `p edge VERTICES EDGES` before the edges; add it, or name another format with ⟨format⟩";
    for _ in 0..=MOST_TITLE_LINES {
        reading.stream.skip_lines(is_remark)?;
        let number = reading.stream.line + 1;
        let line = trim(
            reading
                .stream
                .next_line()?
                .ok_or_else(|| Error::input(missing))?,
        );
        if is_problem_line(line) {
            return Problem::parse(line, number);
        }
        if line_type(line).is_some() || line[0].is_ascii_digit() {
            return Err(Error::at_line(
                number,
                format!("found {}, but {missing}", quoted(line)),
            ));
        }
        reading.notes.skipped_title(number, line);
    }
    Err(Error::at_line(reading.stream.line, missing))
}
