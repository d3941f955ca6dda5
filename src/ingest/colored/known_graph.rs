//! The graph that some rows are about, if it is known, as evidence for how to read them.

use std::borrow::Cow;

use encoding_rs::Encoding;
use unicode_normalization::UnicodeNormalization;

use crate::{
    csr::{Entry, Graph, Label, Name},
    ingest::{options::ReadOptions, spelling::Spelling},
    interpretation::TableLayout,
};

#[derive(Clone, Copy)]
pub struct KnownGraph<'g> {
    graph: Option<&'g Graph>,
    /// The encoding of the graph's file, if one was given.
    encoding: Option<&'static Encoding>,
}

impl<'g> KnownGraph<'g> {
    pub fn new(graph: Option<&'g Graph>, options: &ReadOptions) -> Self {
        let encoding = options.encoding.as_ref();
        Self {
            graph,
            encoding: encoding.and_then(|name| Encoding::for_label(name.as_bytes())),
        }
    }

    pub fn get(&self) -> Option<&'g Graph> {
        self.graph
    }

    /// The layout of the graph's file, if that was a table.
    pub fn layout(&self) -> Option<&'g TableLayout> {
        self.graph?.interpretation.layout.as_ref()
    }

    pub fn has_vertex(&self, cell: &[u8]) -> bool {
        self.find_in_any_space(cell).is_some()
    }

    pub fn has_edge(&self, first: &[u8], second: &[u8]) -> bool {
        match (self.graph, self.find(first, 0), self.find(second, 1)) {
            (Some(graph), Some(u), Some(v)) => graph.neighbors(u).binary_search(&v).is_ok(),
            _ => false,
        }
    }

    /// Gives a label that the graph lacks another spelling, if the graph has that. Rows of our
    /// files may have been copied without their heading, and an annotated table spells as its graph
    /// did.
    pub fn respell(&self, entry: &Entry<'_>, name: &mut Name<'_>) {
        let (Some(graph), &Entry::Text(raw)) = (self.graph, entry) else {
            return;
        };
        let may_differ = matches!(raw, [b'\'' | b'"' | b'0'..=b'9', ..])
            || raw.contains(&b'\\')
            || !raw.is_ascii();
        let label = match name {
            Name::Number(number) => Label::Number(*number),
            Name::Text(text) => Label::Text(text),
        };
        if !may_differ || (0..2).any(|end| graph.labels.find(label, end).is_some()) {
            return;
        }
        if let Some(vertex) = self.find_in_any_space(raw) {
            *name = match graph.labels.get(vertex) {
                Label::Number(number) => Name::Number(number),
                Label::Text(text) => Name::Text(Cow::Owned(text.to_owned())),
            };
        }
    }

    fn find_in_any_space(&self, cell: &[u8]) -> Option<u32> {
        self.find(cell, 0).or_else(|| self.find(cell, 1))
    }

    /// The vertex that a cell spells in any way, at one end (0 or 1) of an edge.
    fn find(&self, cell: &[u8], end: usize) -> Option<u32> {
        let labels = &self.graph?.labels;
        let with_text = |text: &str| labels.find(Label::parse(text), end);
        let without_quotes = || {
            let inside = cell.strip_prefix(b"\"")?.strip_suffix(b"\"")?;
            with_text(&Spelling::Literal.decode(inside).replace("\"\"", "\""))
        };
        // Accents may be encoded as part of a letter or after it, and look the same.
        let with_other_accents = || {
            let text = str::from_utf8(cell).ok().filter(|text| !text.is_ascii())?;
            with_text(&text.nfc().collect::<String>())
                .or_else(|| with_text(&text.nfd().collect::<String>()))
        };
        Spelling::Literal
            .find(cell, |label| labels.find(label, end))
            .or_else(|| with_text(&Spelling::Escaped.decode(cell)))
            .or_else(|| with_text(&Spelling::Guarded.decode(cell)))
            .or_else(|| with_text(&self.encoding?.decode_without_bom_handling(cell).0))
            .or_else(without_quotes)
            .or_else(with_other_accents)
    }
}
