//! Collects labeled edges and vertices from a caller.

use std::fmt;

use super::graph::{OrderedGraph, keeping_parallel_edges};
use crate::{
    context::Context,
    csr::{Graph, IdBatch, Ids, Label, MAX_COUNT, Numbering, pack},
    error::{Error, InputFault, Result},
    ingest::Spelling,
    support::memory,
};

/// Labels are looked up this many edges at a time, which lets the lookups overlap.
const BATCH_EDGES: usize = 1 << 12;

/// Builds a graph from edges in memory. Parallel edges and loops are kept.
///
/// A label is a `u64`, a `u32` or text. As in a file, the text `"7"` is the number 7.
///
/// ```
/// use vizing::{Context, GraphBuilder};
///
/// let mut builder = GraphBuilder::new();
/// builder.add_edge("Ajax", "Bury")?;
/// builder.add_edges([("Bury", "Cork"), ("Cork", "Bury")])?;
/// builder.add_columns(&[1_u64, 2], &[2_u64, 3])?;
/// builder.add_vertex("Derry")?;
///
/// let graph = builder.build(&Context::default())?;
/// assert_eq!((graph.vertex_count(), graph.edge_count()), (7, 5));
/// # Ok::<(), vizing::Error>(())
/// ```
#[derive(Default)]
pub struct GraphBuilder {
    ids: Ids,
    /// Pairs of tokens, in the caller's order. The latest edges are still in `batch`.
    pairs: Vec<u64>,
    batch: IdBatch,
    two_spaces: bool,
}

impl GraphBuilder {
    /// A builder whose ends are one id space.
    pub fn new() -> Self {
        Self::default()
    }

    /// A builder with two id spaces: each edge joins a *row* to a *column*, and row 1 is not column
    /// 1.
    ///
    /// ```
    /// use vizing::{Context, GraphBuilder};
    ///
    /// let mut ports = GraphBuilder::bipartite();
    /// ports.add_edge(1_u32, 1_u32)?;
    /// ports.add_column_vertex(2_u32)?;
    /// let ports = ports.build(&Context::default())?;
    /// assert_eq!((ports.csr().info().rows, ports.vertex_count()), (Some(1), 3));
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn bipartite() -> Self {
        Self {
            two_spaces: true,
            ..Self::default()
        }
    }

    /// Adds an edge, and its ends if they are new. A refused edge leaves the builder as it was.
    #[inline]
    pub fn add_edge<'a>(
        &mut self,
        from: impl Into<Label<'a>>,
        to: impl Into<Label<'a>>,
    ) -> Result<()> {
        self.batch.push_labels([from.into(), to.into()])?;
        if self.batch.pairs.len() == BATCH_EDGES {
            self.flush()?;
        }
        Ok(())
    }

    /// Adds each of the edges in turn.
    pub fn add_edges<'a, A, B>(&mut self, edges: impl IntoIterator<Item = (A, B)>) -> Result<()>
    where
        A: Into<Label<'a>>,
        B: Into<Label<'a>>,
    {
        for (from, to) in edges {
            self.add_edge(from, to)?;
        }
        Ok(())
    }

    /// Adds an edge for each row of two columns, which must be equally long.
    pub fn add_columns<'a, A, B>(&mut self, from: &'a [A], to: &'a [B]) -> Result<()>
    where
        &'a A: Into<Label<'a>>,
        &'a B: Into<Label<'a>>,
    {
        require_one_length(from.len(), to.len())?;
        self.add_edges(from.iter().zip(to))
    }

    /// Like [`add_columns`](Self::add_columns), for dictionary-encoded columns: each is a list of
    /// labels, and for each row a place in that list. Every label becomes a vertex. This is several
    /// times as fast for text, since a label is looked up only once.
    ///
    /// ```
    /// use vizing::{Context, GraphBuilder};
    ///
    /// let mut games = GraphBuilder::new();
    /// games.add_encoded_columns((&["Ajax", "Bury"], &[0, 0, 1]), (&["Bury", "Cork"], &[0, 1, 1]))?;
    /// assert_eq!(games.build(&Context::default())?.ends(1), (0, 2));
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn add_encoded_columns<'a, L>(
        &mut self,
        from: (&'a [L], &[u64]),
        to: (&'a [L], &[u64]),
    ) -> Result<()>
    where
        &'a L: Into<Label<'a>>,
    {
        require_one_length(from.1.len(), to.1.len())?;
        let mut tokens = [Vec::new(), Vec::new()];
        for (end, (labels, places)) in [from, to].into_iter().enumerate() {
            if let Some(place) = places.iter().find(|&&place| place >= labels.len() as u64) {
                return Err(Error::input(format!(
                    "a column has no label in place {place}"
                )));
            }
            for label in labels {
                memory::push(&mut tokens[end], self.token(label.into(), end)?)?;
            }
        }
        self.flush()?;
        self.require_room(from.1.len())?;
        memory::reserve(&mut self.pairs, from.1.len())?;
        for (&u, &v) in from.1.iter().zip(to.1) {
            self.pairs
                .push(pack(tokens[0][u as usize], tokens[1][v as usize]));
        }
        Ok(())
    }

    /// Adds a vertex that may have no edge. With two id spaces it is a row.
    pub fn add_vertex<'a>(&mut self, label: impl Into<Label<'a>>) -> Result<()> {
        self.token(label.into(), 0).map(drop)
    }

    /// The same for a column. With one id space there is no difference.
    pub fn add_column_vertex<'a>(&mut self, label: impl Into<Label<'a>>) -> Result<()> {
        self.token(label.into(), 1).map(drop)
    }

    /// Numbers the vertices in the order of their labels, and sorts the edges.
    pub fn build(self, context: &Context) -> Result<OrderedGraph> {
        let (pairs, numbering) = self.number(context)?;
        let mut ends = memory::with_capacity(pairs.len())?;
        for (edge, &pair) in pairs.iter().enumerate() {
            context.check_at(edge)?;
            let (u, v) = numbering.vertices(pair);
            ends.push(pack(u, v));
        }
        Ok(OrderedGraph::new(
            keeping_parallel_edges(pairs, numbering, context)?,
            ends,
        ))
    }

    /// Makes a vertex of a label at one end (0 or 1) of the edges.
    fn token(&mut self, label: Label<'_>, end: usize) -> Result<u32> {
        label.check()?;
        match label {
            Label::Number(number) => self.ids.insert_number(number, end),
            Label::Text(text) => self.ids.insert(text.as_bytes(), end),
        }
    }

    fn require_room(&self, more_edges: usize) -> Result<()> {
        if (self.pairs.len() + more_edges) as u64 > MAX_COUNT {
            let message = format!("the graph has more than {MAX_COUNT} edges, which is the limit");
            return Err(Error::refusal(InputFault::Limit, message));
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.require_room(self.batch.pairs.len())?;
        self.ids.absorb(&mut self.batch)?;
        memory::append(&mut self.pairs, &self.batch.pairs)?;
        self.batch.clear();
        Ok(())
    }

    fn number(mut self, context: &Context) -> Result<(Vec<u64>, Numbering)> {
        self.flush()?;
        let mut numbering = Spelling::Exact.number(self.ids, self.two_spaces, context)?;
        // The caller chose the labels, so nothing about them is a guess.
        numbering.notes.clear();
        Ok((self.pairs, numbering))
    }
}

fn require_one_length(first: usize, second: usize) -> Result<()> {
    if first != second {
        return Err(Error::input(format!(
            "one column has {first} ends and the other {second}"
        )));
    }
    Ok(())
}

impl fmt::Debug for GraphBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edges = self.pairs.len() + self.batch.pairs.len();
        f.debug_struct("GraphBuilder")
            .field("edges", &edges)
            .finish_non_exhaustive()
    }
}

impl Graph {
    /// The graph with these edges, whose ends become its labels. A pair that occurs twice is two
    /// parallel edges, and makes it a multigraph; loops are dropped and counted.
    ///
    /// [`GraphBuilder`] takes other labels too, and keeps loops and the order of the edges.
    pub fn from_edges(edges: &[(u32, u32)]) -> Result<Self> {
        let context = Context::default();
        let mut builder = GraphBuilder::new();
        builder.add_edges(edges.iter().copied())?;
        let (pairs, numbering) = builder.number(&context)?;
        keeping_parallel_edges(pairs, numbering, &context)
    }
}
