//! A graph together with the order of its edges, loops among them.

use std::{fmt, sync::Arc};

use crate::{
    audit::{Clash, find_clashes},
    context::Context,
    csr::{Budget, Builder, Graph, Numbering, pack, unpack},
    error::{Error, Result},
    support::memory,
};

/// A graph whose edges are numbered in the order in which they were given. Clones share the data.
///
/// [`GraphBuilder`](crate::GraphBuilder) makes one, and so does `from` a [`Graph`], whose order is
/// CSR order. It may have loops. A loop is a task that occupies one vertex: it gets a color, and
/// counts once in the degree.
///
/// ```
/// use vizing::{Context, GraphBuilder};
///
/// let context = Context::default();
/// let mut gates = GraphBuilder::new();
/// gates.add_edges([("q1", "q0"), ("q0", "q0")])?;
/// let gates = gates.build(&context)?;
/// assert_eq!(gates.ends(0), (1, 0));
/// assert_eq!(gates.edges().last(), Some((0, 0)));
///
/// let clashes = gates.clashes(&[5, 5], &context)?;
/// assert_eq!(gates.graph().label(clashes[0].vertex).to_string(), "q0");
/// assert_eq!((clashes[0].color, &clashes[0].edges[..]), (5, &[0, 1][..]));
/// # Ok::<(), vizing::Error>(())
/// ```
#[derive(Clone)]
pub struct OrderedGraph {
    graph: Arc<Graph>,
    /// The two vertices of each edge as it was given; `None` for CSR order.
    ends: Option<Arc<Vec<u64>>>,
}

impl OrderedGraph {
    pub(super) fn new(graph: Graph, ends: Vec<u64>) -> Self {
        Self {
            graph: Arc::new(graph),
            ends: Some(Arc::new(ends)),
        }
    }

    /// The vertices, their labels and all edges but the loops, which its figures count as dropped.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The number of edges, loops included.
    pub fn edge_count(&self) -> usize {
        self.given_ends()
            .map_or(self.graph.info.edges as usize, <[u64]>::len)
    }

    /// The two vertices of an edge, in the order given.
    ///
    /// # Panics
    /// If the graph has no such edge.
    pub fn ends(&self, edge: usize) -> (u32, u32) {
        assert!(edge < self.edge_count(), "the graph has no edge {edge}");
        match self.given_ends() {
            Some(ends) => unpack(ends[edge]),
            None => self.graph.adjacency().ends(edge),
        }
    }

    /// The [`ends`](Self::ends) of every edge, in order.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        let given = self
            .given_ends()
            .unwrap_or_default()
            .iter()
            .copied()
            .map(unpack);
        let sorted = self.ends.is_none().then(|| self.graph.edges());
        given.chain(sorted.into_iter().flatten())
    }

    /// Audits anyone's colors, one for each edge in order. They may be any numbers.
    /// The coloring is proper if there is no clash.
    pub fn clashes(&self, colors: &[u32], context: &Context) -> Result<Vec<Clash>> {
        let edges = self.edge_count();
        if colors.len() != edges {
            return Err(Error::Options(format!(
                "there are {} colors for {edges} edges",
                colors.len()
            )));
        }
        find_clashes(
            self.graph.info.vertices as usize,
            || self.edges(),
            colors,
            context,
        )
    }

    pub(super) fn given_ends(&self) -> Option<&[u64]> {
        self.ends.as_ref().map(|ends| ends.as_slice())
    }

    pub(super) fn has_loops(&self) -> bool {
        self.edge_count() as u64 > self.graph.info.edges
    }

    /// The same edges without loops: each loop leads to a new vertex of its own, a *stub*.
    /// The stubs come after the other vertices, whose numbers stay.
    pub(super) fn with_stubs(&self, context: &Context) -> Result<Self> {
        let loops = self.edge_count() as u64 - self.graph.info.edges;
        let mut numbering = Numbering::declared(0, self.graph.info.vertices + loops, None)?;
        numbering.labels = self.graph.labels.padded(loops as u32)?;

        let mut next_stub = self.graph.info.vertices as u32;
        let mut ends = memory::with_capacity(self.edge_count())?;
        for (edge, (u, v)) in self.edges().enumerate() {
            context.check_at(edge)?;
            if u == v {
                ends.push(pack(u, next_stub));
                next_stub += 1;
            } else {
                ends.push(pack(u, v));
            }
        }
        let mut pairs = Vec::new();
        memory::append(&mut pairs, &ends)?;
        Ok(Self::new(
            keeping_parallel_edges(pairs, numbering, context)?,
            ends,
        ))
    }
}

impl From<Graph> for OrderedGraph {
    fn from(graph: Graph) -> Self {
        Self {
            graph: Arc::new(graph),
            ends: None,
        }
    }
}

impl fmt::Debug for OrderedGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OrderedGraph")
            .field("graph", &self.graph)
            .finish_non_exhaustive()
    }
}

pub(super) fn keeping_parallel_edges(
    pairs: Vec<u64>,
    numbering: Numbering,
    context: &Context,
) -> Result<Graph> {
    let builder = Builder::holding(pairs, Budget::unlimited());
    let (mut graph, repeats) = builder.finish(numbering, true, context)?;
    graph.info.multigraph = repeats > 0;
    Ok(graph)
}
