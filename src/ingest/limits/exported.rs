//! Reads back the colorings that we write as text, but not as a table.

use foldhash::HashMap;
use serde_json::Value;

use super::{
    entry::{Entry, Target, check_color, parse_color},
    vertices::Vertices,
};
use crate::{
    context::Context,
    error::{Error, Result},
    ingest::{
        bytes::{
            cursor::{content_lines, is_filler, trim, words},
            numbers::whole_number,
            stream::Stream,
        },
        formats::{dimacs, matrix_market},
        spelling::Spelling,
    },
    text::{parse_number, quoted},
};

const JSON_START: &[u8] = br#"{"vertices":"#;
const JSON_END: &[u8] = b"]}";

#[derive(Clone, Copy)]
pub enum Exported {
    Json,
    Dimacs,
    MatrixMarket,
    Classes,
}

impl Exported {
    pub fn recognize(sample: &[u8]) -> Option<Self> {
        if sample.starts_with(JSON_START) {
            Some(Self::Json)
        } else if matrix_market::recognizes(sample) {
            Some(Self::MatrixMarket)
        } else if content_lines(sample).any(is_dimacs_size) && dimacs::recognizes(sample) {
            Some(Self::Dimacs)
        } else if content_lines(sample).next().is_some_and(is_a_class) {
            Some(Self::Classes)
        } else {
            None
        }
    }

    pub fn read(
        self,
        stream: &mut Stream<'_>,
        vertices: &Vertices<'_>,
        context: &Context,
        mut take: impl FnMut(Entry) -> Result<()>,
    ) -> Result<()> {
        let mut reader = Reader {
            vertices,
            key: Key::default(),
            has_seen_size: false,
            found: Vec::new(),
        };
        loop {
            context.check()?;
            let line = stream.line + 1;
            let Some(text) = stream.next_line()?.map(trim) else {
                return Ok(());
            };
            let outcome = match self {
                _ if text.is_empty() => Ok(()),
                Self::Json => reader.json(text),
                Self::Dimacs => reader.dimacs(text),
                Self::MatrixMarket => reader.matrix_market(text),
                Self::Classes => reader.class(text),
            };
            outcome.map_err(|message| Error::at_line(line, message))?;
            for (target, color) in reader.found.drain(..) {
                take(Entry {
                    target,
                    color,
                    line,
                })?;
            }
        }
    }
}

fn is_dimacs_size(line: &[u8]) -> bool {
    line.starts_with(b"p edge ") && words(line).count() == 4
}

/// A color, and `<TAB>u v` for each edge.
fn is_a_class(line: &[u8]) -> bool {
    let mut cells = line.split(|&byte| byte == b'\t');
    let has_color = cells.next().and_then(parse_number).is_some();
    // The sample may end in the middle of an edge.
    let first_edges: Vec<&[u8]> = cells.take(2).collect();
    has_color
        && !first_edges.is_empty()
        && first_edges
            .into_iter()
            .all(|cell| two_words(cell).is_some())
}

fn two_words(text: &[u8]) -> Option<[&[u8]; 2]> {
    let mut words = words(text);
    let pair = [words.next()?, words.next()?];
    words.next().is_none().then_some(pair)
}

/// What is wrong with a line, if anything.
type Outcome = std::result::Result<(), String>;

struct Reader<'r> {
    vertices: &'r Vertices<'r>,
    key: Key,
    has_seen_size: bool,
    /// The edges of the latest line, with their colors.
    found: Vec<(Target, u32)>,
}

impl Reader<'_> {
    fn json(&mut self, text: &[u8]) -> Outcome {
        if (text.starts_with(JSON_START) && text.ends_with(b"[")) || text == JSON_END {
            return Ok(());
        }
        let object = text.strip_suffix(b",").unwrap_or(text);
        let edge: Value = serde_json::from_slice(object).unwrap_or_default();
        let label = |key: &str| match &edge[key] {
            Value::String(text) => Some(text.clone()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        };
        let (Some(u), Some(v)) = (label("source"), label("target")) else {
            return Err(expected("one edge on each line, as in our JSON", text));
        };
        let color = parse_color(edge["color"].to_string().as_bytes(), self.edges())?;
        self.add([u.as_bytes(), v.as_bytes()], Spelling::Exact, color);
        Ok(())
    }

    fn dimacs(&mut self, text: &[u8]) -> Outcome {
        if dimacs::is_remark(text) || dimacs::is_problem_line(text) {
            self.key.learn(&text[1..]);
            return Ok(());
        }
        let [b"e", u, v, color] = words(text).collect::<Vec<_>>()[..] else {
            return Err(expected("`e u v color`", text));
        };
        let color = parse_color(color, self.edges())?;
        self.add_by_ids([u, v], color);
        Ok(())
    }

    fn matrix_market(&mut self, text: &[u8]) -> Outcome {
        if is_filler(text) {
            self.key.learn(&text[1..]);
            return Ok(());
        }
        if !self.has_seen_size {
            self.has_seen_size = true;
            return Ok(());
        }
        let misshapen = || expected("a row, a column and the color plus one", text);
        let [u, v, value] = words(text).collect::<Vec<_>>()[..] else {
            return Err(misshapen());
        };
        let color = whole_number(value).and_then(|value| value.checked_sub(1));
        let color = check_color(color.ok_or_else(misshapen)?, self.edges())?;
        self.add_by_ids([u, v], color);
        Ok(())
    }

    fn class(&mut self, text: &[u8]) -> Outcome {
        if is_filler(text) {
            return Ok(());
        }
        let mut cells = text.split(|&byte| byte == b'\t');
        let color = parse_color(cells.next().unwrap_or_default(), self.edges())?;
        for cell in cells {
            let ends = two_words(cell).ok_or_else(|| expected("`u v` between tabs", cell))?;
            self.add(ends, Spelling::Escaped, color);
        }
        Ok(())
    }

    fn add_by_ids(&mut self, ids: [&[u8]; 2], color: u32) {
        let [u, v] = [0, 1].map(|end| self.key.label(ids[end], end));
        self.add([&u, &v], Spelling::Escaped, color);
    }

    fn add(&mut self, ends: [&[u8]; 2], spelling: Spelling, color: u32) {
        self.found.push((self.vertices.edge(ends, spelling), color));
    }

    fn edges(&self) -> u64 {
        self.vertices.graph.info.edges
    }
}

fn expected(what: &str, found: &[u8]) -> String {
    format!("expected {what}, but found {}", quoted(found))
}

/// The comments that say which label each id stands for. Without any, the ids are the labels.
#[derive(Default)]
struct Key {
    /// The label of id 1, if the others count on from it.
    first_label: Option<u64>,
    /// By id, for rows or the only id space, and for columns.
    labels: [HashMap<u64, Vec<u8>>; 2],
}

impl Key {
    /// Takes note of a comment such as ` id 3 is the label Cork`.
    fn learn(&mut self, comment: &[u8]) {
        let words: Vec<&[u8]> = comment.splitn(7, |&byte| byte == b' ').collect();
        let [b"", b"id", id, b"is", b"the", noun, label] = words[..] else {
            return;
        };
        if let Some(first) = label.strip_suffix(b", and so on").and_then(parse_number) {
            self.first_label = Some(first);
        } else if let Some(id) = parse_number(id) {
            self.labels[usize::from(noun == b"column")].insert(id, label.to_vec());
        }
    }

    fn label(&self, id: &[u8], end: usize) -> Vec<u8> {
        let by_key = parse_number(id).and_then(|id| match self.first_label {
            Some(first) => Some(
                first
                    .checked_add(id.checked_sub(1)?)?
                    .to_string()
                    .into_bytes(),
            ),
            None => self.labels[end]
                .get(&id)
                .or(self.labels[0].get(&id))
                .cloned(),
        });
        by_key.unwrap_or_else(|| id.to_vec())
    }
}
