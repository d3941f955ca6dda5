//! GML: nested lists of keys and values, as in
//! `graph [ node [ id 1 ] edge [ source 1 target 2 ] ]`.

mod tokens;

use std::io::BufRead;

use super::{
    node_names::NameDecoder,
    nodes::{NodeNames, Nodes},
    pick::Picker,
};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::numbers::whole_number,
        edges::Edges,
        reading::{Found, Reading},
    },
    text::quoted,
};
use tokens::{Token, Tokens};

/// How many entries, such as `Creator "yEd"`, may stand before the graph of a file that is
/// recognized.
const MAX_OPENING_ENTRIES: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Graph,
    Node,
    Edge,
    Id,
    Label,
    Name,
    Source,
    Target,
    Other,
}

const KEYS: [(&str, Key); 8] = [
    ("source", Key::Source),
    ("target", Key::Target),
    ("edge", Key::Edge),
    ("node", Key::Node),
    ("id", Key::Id),
    ("label", Key::Label),
    ("name", Key::Name),
    ("graph", Key::Graph),
];

/// A key, with the first token of its value.
struct KeyValue {
    key: Key,
    is_lower_case: bool,
    value: Token,
    line: u64,
}

/// The value of one key in a list. Some programs write all keys in capitals, but beside `id`, `ID`
/// is an attribute.
#[derive(Default)]
struct Slot {
    lower_case: Option<String>,
    other_case: Option<String>,
}

impl Slot {
    fn of(&mut self, entry: &KeyValue) -> &mut Option<String> {
        if entry.is_lower_case {
            &mut self.lower_case
        } else {
            &mut self.other_case
        }
    }

    fn into_value(self) -> Option<String> {
        self.lower_case.or(self.other_case)
    }
}

struct Parser<R> {
    tokens: Tokens<R>,
    decoder: NameDecoder,
}

pub fn recognizes(start: &[u8]) -> bool {
    let mut parser = Parser::new(start, 0);
    for _ in 0..=MAX_OPENING_ENTRIES {
        match parser.next_entry(None) {
            Ok(Some(entry)) if entry.value == Token::Open => return entry.key == Key::Graph,
            Ok(Some(_)) => {}
            _ => break,
        }
    }
    false
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let lines_before = reading.stream.line;
    let mut parser = Parser::new(&mut *reading.stream, lines_before);
    let mut picker = Picker::new(reading.options.pick);
    let mut nodes = None;
    while let Some(entry) = parser.next_entry(None)? {
        if entry.value != Token::Open {
            continue;
        }
        match entry.key {
            Key::Graph if picker.wants_next(entry.line)? => {
                nodes = Some(parser.read_graph(entry.line, &mut reading.edges)?);
            }
            Key::Node | Key::Edge => {
                let message =
                    "a node or an edge stands outside the graph; remove the `]` too many before it";
                return Err(Error::at_line(entry.line, message));
            }
            _ => parser.skip_list(entry.line)?,
        }
    }
    parser.decoder.tell(&mut reading.notes);
    let nodes = picker.require(nodes)?;
    Ok(Found {
        format: Format::Gml,
        numbering: nodes.number(true, &mut reading.notes, reading.context)?,
        declared: None,
    })
}

impl<R: BufRead> Parser<R> {
    fn new(reader: R, lines_before: u64) -> Self {
        Self {
            tokens: Tokens::new(reader, lines_before),
            decoder: NameDecoder::default(),
        }
    }

    /// The next entry of the list that was opened on the given line, or else of the file itself.
    fn next_entry(&mut self, opened_on: Option<u64>) -> Result<Option<KeyValue>> {
        let token = self.tokens.advance()?;
        let line = self.tokens.line();
        let word = self.tokens.text();
        let is_lower_case = !word.iter().any(u8::is_ascii_uppercase);
        let key = match (token, opened_on) {
            (Token::End, None) | (Token::Close, Some(_)) => return Ok(None),
            (Token::End, Some(opened_on)) => return Err(never_closed(opened_on)),
            (Token::Word, _) if !matches!(word[0], b'0'..=b'9' | b'-' | b'+' | b'.') => {
                let known = KEYS
                    .iter()
                    .find(|(name, _)| word.eq_ignore_ascii_case(name.as_bytes()));
                known.map_or(Key::Other, |&(_, key)| key)
            }
            _ => {
                let message = format!(
                    "expected a key but found {}; correct the line",
                    quoted(word)
                );
                return Err(Error::at_line(line, message));
            }
        };
        let value = self.tokens.advance()?;
        if matches!(value, Token::Close | Token::End) {
            return Err(Error::at_line(
                line,
                "a key lacks its value; is the file cut off?",
            ));
        }
        Ok(Some(KeyValue {
            key,
            is_lower_case,
            value,
            line,
        }))
    }

    /// Lists are only counted here, so their nesting needs no limit.
    fn skip_list(&mut self, opened_on: u64) -> Result<()> {
        let mut depth = 1_u64;
        while depth > 0 {
            match self.tokens.advance()? {
                Token::Open => depth += 1,
                Token::Close => depth -= 1,
                Token::End => return Err(never_closed(opened_on)),
                Token::Word | Token::Quoted => {}
            }
        }
        Ok(())
    }

    /// Passes an entry that says nothing about the graph. Nodes and edges must not get lost in one.
    fn skip(&mut self, entry: &KeyValue) -> Result<()> {
        match (entry.key, entry.value) {
            (Key::Graph, Token::Open) => {
                let message = "a graph inside a graph is not read; write its nodes and edges into the outer one";
                Err(Error::refusal(InputFault::Unsupported, message).on_line(entry.line))
            }
            (Key::Node | Key::Edge, Token::Open) => {
                let message = "a node or an edge stands inside another; add the `]` that is missing before it";
                Err(Error::at_line(entry.line, message))
            }
            (_, Token::Open) => self.skip_list(entry.line),
            _ => Ok(()),
        }
    }

    fn read_graph(&mut self, line: u64, edges: &mut Edges) -> Result<Nodes> {
        let mut nodes = Nodes::default();
        while let Some(entry) = self.next_entry(Some(line))? {
            match (entry.key, entry.value) {
                (Key::Node, Token::Open) => self.read_node(entry.line, &mut nodes)?,
                (Key::Edge, Token::Open) => {
                    let [source, target] = self.read_ends(entry.line)?;
                    nodes.add_edge([&source, &target], entry.line, edges)?;
                }
                _ => self.skip(&entry)?,
            }
        }
        Ok(nodes)
    }

    /// NetworkX puts a node's name in `label`, and igraph in `name`.
    fn read_node(&mut self, line: u64, nodes: &mut Nodes) -> Result<()> {
        let [mut id, mut label, mut name]: [Slot; 3] = Default::default();
        while let Some(entry) = self.next_entry(Some(line))? {
            match entry.key {
                _ if entry.value == Token::Open => self.skip(&entry)?,
                Key::Id => self.read_id(&entry, &mut id)?,
                Key::Label => *label.of(&entry) = Some(self.value_text()),
                Key::Name => *name.of(&entry) = Some(self.value_text()),
                _ => {}
            }
        }
        let id = id
            .into_value()
            .ok_or_else(|| Error::at_line(line, "this node has no `id`; add one"))?;
        let index = nodes.declare(&id, line)?;
        let names: NodeNames =
            [label, name].map(|slot| slot.into_value().unwrap_or_default().into());
        *nodes.names_mut(index) = names;
        Ok(())
    }

    fn read_ends(&mut self, line: u64) -> Result<[String; 2]> {
        let mut ends: [Slot; 2] = Default::default();
        while let Some(entry) = self.next_entry(Some(line))? {
            match entry.key {
                _ if entry.value == Token::Open => self.skip(&entry)?,
                Key::Source => self.read_id(&entry, &mut ends[0])?,
                Key::Target => self.read_id(&entry, &mut ends[1])?,
                _ => {}
            }
        }
        match ends.map(Slot::into_value) {
            [Some(source), Some(target)] => Ok([source, target]),
            _ => Err(Error::at_line(
                line,
                "this edge lacks its `source` or its `target`; add it",
            )),
        }
    }

    /// An id without quotes is a number, however it is spelled.
    fn read_id(&mut self, entry: &KeyValue, slot: &mut Slot) -> Result<()> {
        let id = slot.of(entry);
        if id.is_some() && entry.is_lower_case {
            let message = "this is a second `id`, `source` or `target` in one list; remove one";
            return Err(Error::at_line(entry.line, message));
        }
        *id = Some(match whole_number(self.tokens.text()) {
            Some(number) if entry.value == Token::Word => number.to_string(),
            _ => self.value_text(),
        });
        Ok(())
    }

    fn value_text(&mut self) -> String {
        self.decoder.decode(self.tokens.text(), self.tokens.line())
    }
}

fn never_closed(line: u64) -> Error {
    Error::at_line(
        line,
        "the `[` of this list is never closed, so the file seems cut off (truncated)",
    )
}
