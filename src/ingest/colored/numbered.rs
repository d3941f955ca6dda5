//! DIMACS and Matrix Market. Both are tables whose vertices are ids from 1, and if those are not
//! the labels, comments above the rows give the label of each id.

use std::borrow::Cow;

use foldhash::HashMap;

use super::{
    Request,
    batch::{Outcome, Remark},
    collector::Collector,
    roles::Roles,
    table::Table,
};
use crate::{
    csr::IdBatch,
    error::Result,
    ingest::{
        bytes::{
            cursor::{content_lines, trim},
            stream::Stream,
        },
        formats::{dimacs, matrix_market},
        spelling::Spelling,
    },
    stored::{
        colored_rows::Purpose,
        heading::{DIMACS_GAPS_PREFIX, Heading},
    },
    text::parse_number,
};

/// Without its `p` line, it may as well be a table with a vertex named `e` or `a`.
pub fn is_dimacs(sample: &[u8], request: Request<'_>) -> bool {
    let has_size_line = || content_lines(sample).any(|line| line.starts_with(b"p edge "));
    let may_be_a_table = [b"e", b"a"]
        .iter()
        .any(|&name| request.graph.has_vertex(name));
    let is_our_table = Heading::find(sample).is_some();
    !is_our_table && dimacs::recognizes(sample) && (!may_be_a_table || has_size_line())
}

pub fn is_dimacs_remark(line: &[u8]) -> bool {
    dimacs::is_remark(line) || dimacs::is_problem_line(line)
}

pub fn read_dimacs_preamble<'a>(
    stream: &mut Stream<'_>,
    request: Request<'a>,
    collector: &mut Collector,
) -> Result<Table<'a>> {
    let mut key = Key::default();
    while let Some(text) = stream.next_line_if(|line| is_dimacs_remark(trim(line)))? {
        let text = trim(text);
        key.learn(text);
        if let Some(remark) = dimacs_remark(text) {
            collector.take_remark(stream.line, remark)?;
        }
    }
    let mut table = table_with(key, [1, 2], request, collector)?;
    table.is_dimacs = true;
    Ok(table)
}

pub fn dimacs_remark(line: &[u8]) -> Option<Remark> {
    if dimacs::is_problem_line(line) {
        let problem = dimacs::ProblemLine::parse(line, 0).ok()?;
        return Some(Remark::EdgeCount(problem.edges));
    }
    let marks_gaps = line.starts_with(DIMACS_GAPS_PREFIX.as_bytes());
    marks_gaps.then_some(Remark::Gaps)
}

pub fn read_matrix_preamble<'a>(
    stream: &mut Stream<'_>,
    request: Request<'a>,
    collector: &mut Collector,
) -> Result<Table<'a>> {
    let mut key = Key::default();
    let header = matrix_market::Header::read(stream, |comment| key.learn(comment))?;
    collector.two_spaces = header.declares_two_spaces();
    let declared = &mut collector.declarations;
    declared.edge_count = Some((header.size_line, header.entries));
    // A zero would be no entry.
    declared.first_color = Some(1);
    declared.marks_gaps = true;
    table_with(key, [0, 1], request, collector)
}

/// The table whose color follows these `ends`.
fn table_with<'a>(
    key: Key,
    ends: [usize; 2],
    request: Request<'a>,
    collector: &mut Collector,
) -> Result<Table<'a>> {
    collector.has_preamble = true;
    let mut table = Table::between_blanks(Roles::fixed(ends, ends[1] + 1), request);
    // A graph that was converted to the same format has the ids for its labels.
    let first_label = request
        .graph
        .get()
        .and_then(|graph| graph.labels.plain_range());
    let is_graph_renumbered = request.purpose == Purpose::Coloring && first_label == Some(1);
    if key.is_empty() || is_graph_renumbered {
        return Ok(table);
    }
    collector.spelling = Spelling::Escaped;
    collector.two_spaces |= !key.labels[1].is_empty();
    // A vertex without edges has no row, but keeps its place among the ids.
    for (end, labels) in key.labels.iter().enumerate() {
        for label in labels.values() {
            collector.ids.insert(label, end)?;
        }
    }
    table.key = Some(key);
    Ok(table)
}

/// Which label each id stands for.
#[derive(Default)]
pub struct Key {
    /// The label of id 1, if the others count on from it.
    first_label: Option<u64>,
    /// By id: for the rows or the only id space, and for the columns.
    labels: [HashMap<u64, Vec<u8>>; 2],
}

impl Key {
    fn is_empty(&self) -> bool {
        self.first_label.is_none() && self.labels.iter().all(HashMap::is_empty)
    }

    /// Takes note of a comment such as `c id 3 is the label Cork`.
    fn learn(&mut self, comment: &[u8]) {
        let Some((id, noun, label)) = parse_entry(comment) else {
            return;
        };
        match label.strip_suffix(b", and so on").and_then(parse_number) {
            Some(first) => self.first_label = Some(first),
            None => {
                self.labels[usize::from(noun == b"column")].insert(id, label.to_vec());
            }
        }
    }

    /// The label of the id at one end (0 or 1) of an edge.
    pub fn label(&self, id: &[u8], end: usize) -> Option<Cow<'_, [u8]>> {
        let id = parse_number(id)?;
        if let Some(first) = self.first_label {
            let label = first.checked_add(id.checked_sub(1)?)?;
            return Some(label.to_string().into_bytes().into());
        }
        let label = self.labels[end].get(&id).or(self.labels[0].get(&id))?;
        Some(label.into())
    }
}

/// The id, the word for its kind, and its label.
fn parse_entry(comment: &[u8]) -> Option<(u64, &[u8], &[u8])> {
    let words: Vec<&[u8]> = comment.splitn(7, |&byte| byte == b' ').collect();
    let [_, b"id", id, b"is", b"the", noun, label] = words[..] else {
        return None;
    };
    IdBatch::check_label(label).ok()?;
    Some((parse_number(id)?, noun, label))
}

/// The rows above such a comment were read without its label.
pub fn refuse_late_key(comment: &[u8]) -> Outcome {
    match parse_entry(comment) {
        Some(_) => Err("the comments that give the labels must come before the edges".to_owned()),
        None => Ok(()),
    }
}
