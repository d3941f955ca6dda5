//! GraphML: `<node id="a"/>` and `<edge source="a" target="b"/>` inside `<graphml><graph>`.

mod xml;

use std::collections::HashMap;

use quick_xml::{
    NsReader,
    events::{BytesStart, Event},
    name::ResolveResult,
};

use super::{node_names::referenced_character, nodes::Nodes, pick::Picker};
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{cursor::content_lines, tracked::Tracked},
        edges::Edges,
        notes::Notes,
        reading::{Found, Reading},
    },
    support::memory,
    text::{parse_number, quoted},
};
use xml::attributes;

const MAX_NESTING: usize = 1000;
/// The attributes that may hold a node's name, the likelier first.
const NAME_ATTRIBUTES: [&str; 2] = ["name", "label"];

/// An element that is open.
#[derive(Clone, Copy)]
enum Element {
    Root,
    Graph,
    /// With its index among the nodes.
    Node(usize),
    Edge,
    /// The `data` that holds one of a node's names.
    Name {
        node: usize,
        attribute: usize,
    },
    /// Says nothing about the graph, and nor does anything inside it.
    Skipped,
}

/// What has been read so far.
struct Document<'d, 'r> {
    edges: &'d mut Edges,
    notes: &'d mut Notes<'r>,
    picker: Picker,
    has_graph: bool,
    has_nested_graph: bool,
    nodes: Nodes,
    /// Whether all ids are like the `n0`, `n1`, … that igraph makes up.
    has_made_up_ids: bool,
    root_namespace: String,
    /// For the id of each `key` that declares a name, its place in `NAME_ATTRIBUTES`.
    name_keys: HashMap<String, usize>,
    /// The text of the open [`Element::Name`].
    name: Vec<u8>,
    /// From the root inwards, each with its line.
    open: Vec<(Element, u64)>,
}

pub fn recognizes(start: &[u8]) -> bool {
    let is_markup = content_lines(start)
        .next()
        .is_some_and(|line| line[0] == b'<');
    is_markup
        && match xml::root_name(start) {
            Some(name) => name == "graphml",
            // The reader will say what is wrong with it.
            None => memchr::memmem::find(start, b"<graphml").is_some(),
        }
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let lines_before = reading.stream.line;
    let mut reader = NsReader::from_reader(Tracked::new(&mut *reading.stream, lines_before));
    // A bare `&` in a description is a common slip, and harms nothing.
    reader.config_mut().allow_dangling_amp = true;
    let mut document = Document {
        edges: &mut reading.edges,
        notes: &mut reading.notes,
        picker: Picker::new(reading.options.pick),
        has_graph: false,
        has_nested_graph: false,
        nodes: Nodes::default(),
        has_made_up_ids: true,
        root_namespace: String::new(),
        name_keys: HashMap::new(),
        name: Vec::new(),
        open: Vec::new(),
    };
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        reader.get_mut().start_token();
        let line = reader.get_mut().token_line();
        let outcome = match reader.read_resolved_event_into(&mut buffer) {
            Ok((_, Event::Eof)) => break,
            Ok((namespace, event)) => document.take(event, &namespace, line),
            Err(error) => Err(xml::explain(error)),
        };
        outcome.map_err(|error| error.on_line(line))?;
    }
    if let Some(&(_, line)) = document.open.last() {
        let message = "this element is never closed, so the file seems cut off (truncated)";
        return Err(Error::at_line(line, message));
    }
    let nodes = document
        .picker
        .require(document.has_graph.then_some(document.nodes))?;
    // NetworkX puts a node's own name in its id, and then `name` is just another attribute.
    let prefer_names = document.has_made_up_ids;
    Ok(Found {
        format: Format::GraphMl,
        numbering: nodes.number(prefer_names, &mut reading.notes, reading.context)?,
        declared: None,
    })
}

impl Document<'_, '_> {
    fn take(&mut self, event: Event<'_>, namespace: &ResolveResult<'_>, line: u64) -> Result<()> {
        let is_in_name = matches!(self.open.last(), Some((Element::Name { .. }, _)));
        match event {
            Event::Start(tag) => self.start(&tag, namespace, line)?,
            Event::Empty(tag) => {
                self.start(&tag, namespace, line)?;
                self.end();
            }
            Event::End(_) => self.end(),
            Event::Text(text) if is_in_name => self.extend_name(&text.xml10_content())?,
            Event::CData(text) if is_in_name => self.extend_name(&text.xml10_content())?,
            Event::GeneralRef(name) => match referenced_character(&name) {
                Some(character) if is_in_name => self.extend_name(&character.to_string())?,
                Some(_) => {}
                None if matches!(self.open.last(), Some((Element::Skipped, _))) => {}
                // It could stand for a name, or for any number of edges.
                None => return Err(xml::unknown_entity(&name)),
            },
            _ => {}
        }
        Ok(())
    }

    fn start(
        &mut self,
        tag: &BytesStart<'_>,
        namespace: &ResolveResult<'_>,
        line: u64,
    ) -> Result<()> {
        if self.open.len() == MAX_NESTING {
            let message = format!("elements are nested deeper than the limit of {MAX_NESTING}");
            return Err(Error::refusal(InputFault::Limit, message));
        }
        let element = match self.open.last() {
            None => self.start_root(tag, namespace)?,
            Some((Element::Skipped | Element::Name { .. }, _)) => Element::Skipped,
            Some(_) if xml::is_foreign(namespace, &self.root_namespace) => Element::Skipped,
            Some(&(parent, _)) => self.start_within(parent, tag, line)?,
        };
        self.open.push((element, line));
        Ok(())
    }

    fn end(&mut self) {
        if let Some((Element::Name { node, attribute }, _)) = self.open.pop() {
            let name = String::from_utf8_lossy(self.name.trim_ascii());
            self.nodes.names_mut(node)[attribute] = name.into();
            self.name.clear();
        }
    }

    fn extend_name(&mut self, text: &str) -> Result<()> {
        memory::append(&mut self.name, text.as_bytes())
    }

    fn start_root(
        &mut self,
        tag: &BytesStart<'_>,
        namespace: &ResolveResult<'_>,
    ) -> Result<Element> {
        let name = tag.local_name().into_inner();
        if !name.eq_ignore_ascii_case("graphml") {
            let message = format!(
                "expected the element `graphml` but found {}, so this is not GraphML",
                quoted(name.as_bytes())
            );
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
        self.root_namespace = xml::namespace_address(namespace).to_owned();
        self.name_keys.clear();
        Ok(Element::Root)
    }

    fn start_within(
        &mut self,
        parent: Element,
        tag: &BytesStart<'_>,
        line: u64,
    ) -> Result<Element> {
        let name = tag.local_name().into_inner();
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        match parent {
            Element::Graph if is("edge") => self.start_edge(tag, line),
            Element::Graph if is("node") => self.start_node(tag, line),
            Element::Node(node) if is("data") => self.start_data(node, tag),
            Element::Root if is("key") => self.start_key(tag),
            Element::Root if is("graph") => self.start_graph(line),
            _ if is("graph") => Ok(self.start_nested_graph(line)),
            _ if is("node") || is("edge") => Err(Error::input(
                "a node or an edge must stand directly inside a `graph`; move it there",
            )),
            _ if is("hyperedge") => Err(Error::refusal(
                InputFault::Unsupported,
                "this is a hyperedge, and only edges with two ends can be colored",
            )),
            _ if is("locator") => Err(Error::refusal(
                InputFault::Unsupported,
                "this `locator` points to another file, which is not followed; put its content here",
            )),
            _ => Ok(Element::Skipped),
        }
    }

    fn start_key(&mut self, tag: &BytesStart<'_>) -> Result<Element> {
        let [id, name] = attributes(tag, ["id", "attr.name"])?;
        let name = name.unwrap_or_default();
        let attribute = NAME_ATTRIBUTES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(&name));
        if let (Some(id), Some(attribute)) = (id, attribute) {
            self.name_keys.insert(id.into_owned(), attribute);
        }
        Ok(Element::Skipped)
    }

    fn start_graph(&mut self, line: u64) -> Result<Element> {
        if !self.picker.wants_next(line)? {
            return Ok(Element::Skipped);
        }
        self.has_graph = true;
        Ok(Element::Graph)
    }

    fn start_nested_graph(&mut self, line: u64) -> Element {
        if !self.has_nested_graph {
            self.has_nested_graph = true;
            let message =
                "nested graphs were read as one, and a node that holds a graph is a vertex too";
            self.notes.assume(line, message);
        }
        Element::Graph
    }

    fn start_node(&mut self, tag: &BytesStart<'_>, line: u64) -> Result<Element> {
        let [Some(id)] = attributes(tag, ["id"])? else {
            return Err(Error::input("this node has no `id`; add one"));
        };
        self.has_made_up_ids &=
            matches!(id.as_bytes(), [b'n' | b'N', digits @ ..] if parse_number(digits).is_some());
        Ok(Element::Node(self.nodes.declare(&id, line)?))
    }

    fn start_edge(&mut self, tag: &BytesStart<'_>, line: u64) -> Result<Element> {
        let [Some(source), Some(target)] = attributes(tag, ["source", "target"])? else {
            return Err(Error::input(
                "this edge lacks its `source` or its `target`; add it",
            ));
        };
        self.nodes.add_edge([&source, &target], line, self.edges)?;
        Ok(Element::Edge)
    }

    fn start_data(&mut self, node: usize, tag: &BytesStart<'_>) -> Result<Element> {
        let [key] = attributes(tag, ["key"])?;
        Ok(match key.and_then(|key| self.name_keys.get(&*key)) {
            Some(&attribute) if self.has_made_up_ids => Element::Name { node, attribute },
            _ => Element::Skipped,
        })
    }
}
