//! Pajek's `.net` files and `.paj` projects: sections under lines such as `*Vertices 3` and
//! `*Edges`.

mod vertices;

use std::iter;

use super::{lists::merge_both_directions, numbered::vertex_id, pick::Picker};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{content_lines, data_words, is_any_of, is_filler, trim, words},
            stream::Stream,
        },
        reading::{Found, Reading},
    },
    text::{parse_number, quoted},
};
use vertices::{VertexList, Vertices};

/// What a project holds beside networks. Most have a `*Vertices` line of their own.
const OTHER_OBJECTS: &[&str] = &[
    "*partition",
    "*vector",
    "*permutation",
    "*cluster",
    "*hierarchy",
];

/// What a line that starts with `*` announces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Network,
    Vertices,
    /// Lines of two ids, then anything.
    Pairs,
    /// Lines of an id and its neighbors.
    Lists,
    Matrix,
    OtherObject,
}

impl Keyword {
    fn announces_edges(self) -> bool {
        matches!(self, Self::Pairs | Self::Lists | Self::Matrix)
    }

    fn of(heading: &[u8]) -> Option<Self> {
        // A relation's number may follow at once, as in `*Arcs:2`.
        let keyword = words(heading).next()?.split(|&byte| byte == b':').next()?;
        let sections = [
            (&["*network"][..], Self::Network),
            (&["*vertices"], Self::Vertices),
            (&["*edges", "*arcs"], Self::Pairs),
            (&["*edgeslist", "*arcslist"], Self::Lists),
            (&["*matrix"], Self::Matrix),
            (OTHER_OBJECTS, Self::OtherObject),
        ];
        let known = sections
            .iter()
            .find(|(keywords, _)| is_any_of(keyword, keywords));
        known.map(|&(_, section)| section)
    }
}

/// The line above a section.
struct SectionLine {
    keyword: Keyword,
    text: Vec<u8>,
    line: u64,
}

pub fn recognizes(sample: &[u8]) -> bool {
    let mut sections = content_lines(sample).map(Keyword::of);
    match sections.next().flatten() {
        Some(Keyword::Network | Keyword::Vertices) => true,
        Some(Keyword::OtherObject) => sections.next().flatten() == Some(Keyword::Vertices),
        _ => false,
    }
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let mut picker = Picker::new(reading.options.pick);
    let mut picked = None;
    let mut previous = None;
    let mut is_in_other_network = false;
    while let Some(heading) = next_heading(reading.stream)? {
        let keyword = heading.keyword;
        if keyword.announces_edges() && !is_in_other_network {
            let message = "Pajek needs a line `*Vertices N` before the edges; add it";
            return Err(Error::at_line(heading.line, message));
        }
        let starts_a_network =
            keyword == Keyword::Vertices && previous != Some(Keyword::OtherObject);
        if starts_a_network && picker.wants_next(heading.line)? {
            picked = Some(read_network(&heading, reading)?);
            is_in_other_network = false;
        } else {
            for_each_row(reading.stream, |_, _| Ok(()))?;
            is_in_other_network = starts_a_network || keyword.announces_edges();
        }
        previous = Some(keyword);
    }
    Ok(Found {
        format: Format::Pajek,
        numbering: picker.require(picked)?.numbering,
        declared: None,
    })
}

/// Reads the vertices under `heading`, and the sections of edges that follow them.
fn read_network(heading: &SectionLine, reading: &mut Reading<'_, '_>) -> Result<Vertices> {
    let mut list = VertexList::start(&heading.text, heading.line)?;
    for_each_row(reading.stream, |text, line| list.add(text, line))?;
    let vertices = list.finish(&mut reading.notes, reading.context)?;

    let mut sections = Vec::new();
    while let Some(section) = reading.stream.peek_line()?.and_then(Keyword::of)
        && section.announces_edges()
    {
        reading.stream.next_line()?;
        match section {
            Keyword::Matrix => read_matrix(&vertices, reading)?,
            _ => read_rows(section, &vertices, reading)?,
        }
        sections.push(section);
    }
    let is_at_unknown_heading = reading
        .stream
        .peek_line()?
        .is_some_and(|line| Keyword::of(line).is_none());
    if sections.is_empty() && !is_at_unknown_heading {
        let message =
            "no `*Edges` or `*Arcs` follow these vertices, so the file is cut off or is no network";
        reading.notes.contradict(heading.line, message)?;
    }
    if sections == [Keyword::Matrix] && vertices.counts.rows.is_none() {
        merge_both_directions(reading, &vertices.numbering, heading.line)?;
    }
    Ok(vertices)
}

fn next_heading(stream: &mut Stream<'_>) -> Result<Option<SectionLine>> {
    stream.skip_lines(is_filler)?;
    let line = stream.line + 1;
    let Some(text) = stream.next_line()?.map(trim) else {
        return Ok(None);
    };
    let Some(keyword) = Keyword::of(text) else {
        let message = format!(
            "expected a section such as `*Vertices` or `*Edges` but found {}; correct or remove it",
            quoted(text)
        );
        return Err(Error::refusal(InputFault::Unsupported, message).on_line(line));
    };
    let text = text.to_vec();
    Ok(Some(SectionLine {
        keyword,
        text,
        line,
    }))
}

/// Gives `take` each line and its number, up to the next heading.
fn for_each_row(
    stream: &mut Stream<'_>,
    mut take: impl FnMut(&[u8], u64) -> Result<()>,
) -> Result<()> {
    loop {
        let line = stream.line + 1;
        let Some(text) = stream.next_line_if(|text| !trim(text).starts_with(b"*"))? else {
            return Ok(());
        };
        let text = trim(text);
        if !is_filler(text) {
            take(text, line)?;
        }
    }
}

fn read_rows(section: Keyword, vertices: &Vertices, reading: &mut Reading<'_, '_>) -> Result<()> {
    let mut pairs = Vec::new();
    for_each_row(reading.stream, |text, line| {
        pairs.clear();
        parse_row(text, section, vertices, &mut pairs)
            .map_err(|fault| Error::at_line(line, fault))?;
        reading.edges.add(&pairs, iter::repeat(line))
    })
}

fn parse_row(
    text: &[u8],
    section: Keyword,
    vertices: &Vertices,
    pairs: &mut Vec<u64>,
) -> std::result::Result<(), String> {
    let is_relation = |word: &&[u8]| word.strip_suffix(b":").and_then(parse_number).is_some();
    let mut ids = data_words(text).peekable();
    if section == Keyword::Pairs {
        ids.next_if(is_relation);
    }
    let count = vertices.counts.vertices;
    let first = vertex_id(ids.next().unwrap_or_default(), count)?;
    if section == Keyword::Pairs {
        let second = ids.next().ok_or_else(|| {
            format!(
                "expected two vertex ids but found {}; is the file cut off?",
                quoted(text)
            )
        })?;
        pairs.push(vertices.pair(first, vertex_id(second, count)?)?);
        return Ok(());
    }
    for word in ids {
        // In a list, a minus sign gives the edge the value -1.
        let neighbor = vertex_id(word.strip_prefix(b"-").unwrap_or(word), count)?;
        pairs.push(vertices.pair(first, neighbor)?);
    }
    Ok(())
}

/// Every cell that is not zero is an edge. A row may take several lines.
fn read_matrix(vertices: &Vertices, reading: &mut Reading<'_, '_>) -> Result<()> {
    let heading_line = reading.stream.line;
    let counts = vertices.counts;
    let height = counts.rows.unwrap_or(counts.vertices);
    let ids_before_columns = counts.rows.unwrap_or(0);
    let width = counts.vertices - ids_before_columns;
    let mut cells = 0;
    for_each_row(reading.stream, |text, line| {
        let at_line = |fault: String| Error::at_line(line, fault);
        for word in data_words(text) {
            if cells == height * width {
                return Err(at_line(format!(
                    "the matrix has more than its {height} by {width} cells; correct it or the `*Vertices` line"
                )));
            }
            if cell_value(word).map_err(at_line)? != 0.0 {
                let row = cells / width + 1;
                let column = ids_before_columns + cells % width + 1;
                let pair = vertices.pair(row as u32, column as u32).map_err(at_line)?;
                reading.edges.add(&[pair], iter::once(line))?;
            }
            cells += 1;
        }
        Ok(())
    })?;
    if cells < height * width {
        let message = format!(
            "the matrix has only {cells} of its {height} by {width} cells, so it seems cut off (truncated)"
        );
        reading.notes.contradict(heading_line, message)?;
    }
    Ok(())
}

fn cell_value(word: &[u8]) -> std::result::Result<f64, String> {
    let value = str::from_utf8(word).ok().and_then(|text| text.parse().ok());
    value.ok_or_else(|| {
        format!(
            "expected a number but found {}; correct the line",
            quoted(word)
        )
    })
}
