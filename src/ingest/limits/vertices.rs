//! Finds the vertices that a limit file names, however it spells them.

use encoding_rs::Encoding;

use super::entry::Target;
use crate::{
    context::Context,
    csr::{Graph, Label, LabelIndex},
    error::Result,
    ingest::{options::ReadOptions, spelling::Spelling},
    text::quoted,
};

pub struct Vertices<'g> {
    pub graph: &'g Graph,
    /// The encoding of the graph's file, if one was given.
    encoding: Option<&'static Encoding>,
    /// For a long file. Else the labels are searched.
    index: Option<LabelIndex<'g>>,
}

impl<'g> Vertices<'g> {
    pub fn new(
        graph: &'g Graph,
        options: &ReadOptions,
        is_long: bool,
        context: &Context,
    ) -> Result<Self> {
        let mut index = None;
        if is_long {
            index = Some(LabelIndex::new(&graph.labels, context)?);
        }
        let encoding = options.encoding.as_ref();
        Ok(Self {
            graph,
            encoding: encoding.and_then(|name| Encoding::for_label(name.as_bytes())),
            index,
        })
    }

    /// With two id spaces the row comes first, unless only the other order makes sense.
    #[inline]
    pub fn edge(&self, [first, second]: [&[u8]; 2], spelling: Spelling) -> Target {
        let u = self.find(first, 0, spelling);
        let v = self.find(second, 1, spelling);
        if let (Some(u), Some(v)) = (u, v) {
            return Target::Edge(u, v);
        }
        match (
            self.find(first, 1, spelling),
            self.find(second, 0, spelling),
        ) {
            (Some(column), Some(row)) => Target::Edge(row, column),
            _ if u.is_none() => unknown(first, spelling),
            _ => unknown(second, spelling),
        }
    }

    /// `space` is 0 for a row and 1 for a column, if the file tells.
    pub fn vertex(
        &self,
        label: &[u8],
        space: Option<usize>,
        spelling: Spelling,
    ) -> std::result::Result<Target, String> {
        let found = [0, 1].map(|end| self.find(label, end, spelling));
        let vertex = match (found, space) {
            (_, Some(space)) => found[space],
            ([Some(row), Some(column)], None) if row != column => {
                return Err(format!(
                    "{} is both a row and a column; head the file `row,color` or `column,color`, \
                     or write `u,v,color` and leave the other end empty",
                    quoted(label)
                ));
            }
            ([row, column], None) => row.or(column),
        };
        Ok(vertex.map_or_else(|| unknown(label, spelling), Target::Vertex))
    }

    pub fn has(&self, label: &[u8]) -> bool {
        (0..2).any(|end| self.find(label, end, Spelling::Literal).is_some())
    }

    /// The vertex with this label at one end (0 or 1) of an edge.
    #[inline]
    pub fn with_label(&self, label: Label<'_>, end: usize) -> Option<u32> {
        match &self.index {
            Some(index) => index.find(label, end),
            None => self.graph.labels.find(label, end),
        }
    }

    #[inline]
    fn find(&self, raw: &[u8], end: usize, spelling: Spelling) -> Option<u32> {
        let as_written = spelling.find(raw, |label| self.with_label(label, end));
        as_written.or_else(|| self.find_respelled(raw, end))
    }

    /// Some rows of our files may have been copied without the heading that tells their spelling.
    #[cold]
    fn find_respelled(&self, raw: &[u8], end: usize) -> Option<u32> {
        let with_text = |text: &str| self.with_label(Label::parse(text), end);
        with_text(&Spelling::Escaped.decode(raw))
            .or_else(|| with_text(&Spelling::Guarded.decode(raw)))
            .or_else(|| with_text(&self.encoding?.decode_without_bom_handling(raw).0))
    }
}

fn unknown(raw: &[u8], spelling: Spelling) -> Target {
    Target::Unknown(quoted(spelling.decode(raw).as_bytes()).into())
}
