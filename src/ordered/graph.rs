//! A graph together with the order of its edges, loops among them.

use std::{fmt, sync::Arc};

use foldhash::HashMap;

use crate::{
    audit::{Clash, Schedule, find_clashes, longest_run},
    constraints::Constraints,
    context::Context,
    csr::{
        Budget, Builder, DegreesByCounts, Graph, Label, Numbering, pack, total_of_counts, unpack,
    },
    error::{Error, Problem, Result},
    support::memory,
};

/// A graph whose edges are numbered in the order in which they were given. Clones share the data.
///
/// [`GraphBuilder`](crate::GraphBuilder) makes one. A [`Graph`] converts into one, with its edges
/// in CSR order. It may have loops. A loop is a task that occupies one vertex: it gets a color, and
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
/// assert_eq!(gates.label(clashes[0].vertex).to_string(), "q0");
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

    /// The same graph in CSR order and without its loops, for the calls that take a [`Graph`].
    /// Vertices have the same numbers in both.
    pub fn csr(&self) -> &Graph {
        &self.graph
    }

    /// An older name, which programs may go on using.
    #[doc(hidden)]
    pub fn graph(&self) -> &Graph {
        self.csr()
    }

    /// The number of vertices, isolated ones included.
    pub fn vertex_count(&self) -> usize {
        self.graph.info.vertices as usize
    }

    /// The label that a vertex was given by.
    ///
    /// # Panics
    /// If the graph has no such vertex.
    pub fn label(&self, vertex: u32) -> Label<'_> {
        self.graph.label(vertex)
    }

    /// The vertex that has this label. With two id spaces it is looked for among the rows.
    pub fn find<'a>(&self, label: impl Into<Label<'a>>) -> Option<u32> {
        self.graph.find(label.into())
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
            None => self.graph.arc(edge),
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
        let sorted = self.ends.is_none().then(|| self.graph.arcs());
        given.chain(sorted.into_iter().flatten())
    }

    /// Audits anyone's colors, one for each edge in order. They may be any numbers.
    /// The coloring is proper if there is no clash.
    pub fn clashes(&self, colors: &[u32], context: &Context) -> Result<Vec<Clash>> {
        self.require_one_each(colors.len(), "colors")?;
        find_clashes(
            self.graph.info.vertices as usize,
            || self.edges(),
            colors,
            context,
        )
    }

    /// The first few constraints that anyone's colors break, given one for each edge in order.
    ///
    /// ```
    /// use vizing::{Context, Graph, Constraints, OrderedGraph};
    ///
    /// let path = OrderedGraph::from(Graph::from_edges(&[(1, 2), (2, 3)])?);
    /// let mut constraints = Constraints::default();
    /// constraints.pin(1, 7);
    /// let breaches = path.breaches(&[0, 1], &constraints, &Context::default())?;
    /// assert_eq!(breaches[0].message, "the edge 2–3 has color 1, but is pinned to 7");
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn breaches(
        &self,
        colors: &[u32],
        constraints: &Constraints,
        context: &Context,
    ) -> Result<Vec<Problem>> {
        self.require_one_each(colors.len(), "colors")?;
        let schedule = Schedule {
            labels: &self.graph.labels,
            colors,
            ends: &|edge| self.ends(edge),
            are_copies_alike: false,
            is_directed: self.graph.info.directed,
        };
        Ok(schedule
            .breaches(|| self.edges(), constraints, context)?
            .problems)
    }

    /// Like [`Audited::longest_run`](crate::Audited::longest_run), for anyone's colors, given one
    /// for each edge in order.
    pub fn longest_run(&self, colors: &[u32], context: &Context) -> Result<Option<u32>> {
        self.require_one_each(colors.len(), "colors")?;
        if !self.graph.info.directed {
            return Ok(None);
        }
        longest_run(self.edges(), colors, context).map(Some)
    }

    /// The graph that has, in the place of each edge, as many parallel ones as its count says.
    ///
    /// ```
    /// use vizing::{Context, GraphBuilder};
    ///
    /// let context = Context::default();
    /// let mut lessons = GraphBuilder::new();
    /// lessons.add_edges([("Lee", "5a"), ("Lee", "5b"), ("Roy", "5a")])?;
    /// let lessons = lessons.build(&context)?.repeated(&[2, 0, 3], &context)?;
    /// assert_eq!(lessons.edge_count(), 5);
    /// assert_eq!(lessons.ends(0), lessons.ends(1));
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn repeated(&self, counts: &[u32], context: &Context) -> Result<Self> {
        self.require_one_each(counts.len(), "counts")?;
        let total = total_of_counts(counts)?;
        if let Some(mut degrees) = DegreesByCounts::if_needed(total) {
            for (ends, &count) in self.edges().zip(counts) {
                degrees.add(ends, count);
            }
            degrees.check()?;
        }
        let mut ends = memory::with_capacity(total as usize)?;
        for ((u, v), &count) in self.edges().zip(counts) {
            context.check()?;
            ends.extend(std::iter::repeat_n(pack(u, v), count as usize));
        }
        self.with_edges(ends, &[], context)
    }

    /// The same graph, in which the order of each edge's ends matters, as in a file that is read
    /// as [`directed`](crate::ReadOptions::directed). A [`Graph`] that was not has lost that order.
    ///
    /// ```
    /// use vizing::{ColorOptions, Context, GraphBuilder, solve};
    ///
    /// let context = Context::default();
    /// let mut games = GraphBuilder::new();
    /// games.add_edges([("Ajax", "Bury"), ("Bury", "Ajax")])?;
    /// let games = games.build(&context)?.directed(&context)?;
    ///
    /// let (home, away) = games.ends(0);
    /// let mut options = ColorOptions::default();
    /// options.constraints_mut().forbid_between(home, away, 0);
    /// assert_eq!(solve(games, &options, &context)?.colors(), [1, 0]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn directed(&self, context: &Context) -> Result<Self> {
        let info = &self.graph.info;
        if info.directed || info.rows.is_some() {
            return Ok(self.clone());
        }
        let Some(ends) = self.given_ends() else {
            let message =
                "this graph has lost the order of its edges' ends; read it with ⟨directed⟩";
            return Err(Error::Options(message.to_owned()));
        };
        let mut graph = self.sorted(ends, &[], context)?;
        graph.set_directions(ends, context)?;
        Ok(Self {
            graph: Arc::new(graph),
            ends: self.ends.clone(),
        })
    }

    /// The graph that has only the first of any parallel edges, whatever their directions, as a
    /// file is read without `multigraph`. With it comes each edge's number in that graph.
    ///
    /// ```
    /// use vizing::{Context, GraphBuilder};
    ///
    /// let context = Context::default();
    /// let mut arcs = GraphBuilder::new();
    /// arcs.add_edges([("q1", "q0"), ("q1", "q2"), ("q0", "q1")])?;
    /// let (couplings, numbers) = arcs.build(&context)?.merged(&context)?;
    /// assert_eq!((couplings.edge_count(), numbers), (2, vec![0, 1, 0]));
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn merged(&self, context: &Context) -> Result<(Self, Vec<u32>)> {
        let mut number_of_pair = HashMap::default();
        let mut ends = Vec::new();
        let mut numbers = memory::with_capacity(self.edge_count())?;
        for (edge, (u, v)) in self.edges().enumerate() {
            context.check_at(edge)?;
            let next = ends.len() as u32;
            let number = *number_of_pair
                .entry(pack(u.min(v), u.max(v)))
                .or_insert(next);
            if number == next {
                memory::push(&mut ends, pack(u, v))?;
            }
            numbers.push(number);
        }
        let mut graph = self.sorted(&ends, &[], context)?;
        graph.info.duplicates = self.graph.info.duplicates + (numbers.len() - ends.len()) as u64;
        Ok((Self::new(graph, ends), numbers))
    }

    pub(super) fn given_ends(&self) -> Option<&[u64]> {
        self.ends.as_ref().map(|ends| ends.as_slice())
    }

    pub(super) fn has_loops(&self) -> bool {
        self.edge_count() as u64 > self.graph.info.edges
    }

    /// The same edges without loops: each loop leads to a new vertex of its own, a dummy vertex.
    /// The dummy vertices come after the other vertices, whose numbers stay.
    /// With `are_shared`, the loops at one vertex have one dummy, and so are parallel.
    pub(super) fn with_dummy_vertices(&self, are_shared: bool, context: &Context) -> Result<Self> {
        let first_dummy = self.graph.labels.count();
        let mut looped = Vec::new();
        let mut shared_dummies = HashMap::default();
        let mut ends = memory::with_capacity(self.edge_count())?;
        for (edge, (u, v)) in self.edges().enumerate() {
            context.check_at(edge)?;
            if u == v {
                let new_dummy = first_dummy.wrapping_add(looped.len() as u32);
                let mut dummy = new_dummy;
                if are_shared {
                    dummy = *shared_dummies.entry(u).or_insert(new_dummy);
                }
                if dummy == new_dummy {
                    memory::push(&mut looped, u)?;
                }
                ends.push(pack(u, dummy));
            } else {
                ends.push(pack(u, v));
            }
        }
        self.with_edges(ends, &looped, context)
    }

    /// Like [`Self::sorted`], and as directed as this graph is.
    fn with_edges(&self, ends: Vec<u64>, looped: &[u32], context: &Context) -> Result<Self> {
        let mut graph = self.sorted(&ends, looped, context)?;
        if self.graph.info.directed {
            graph.set_directions(&ends, context)?;
        }
        Ok(Self::new(graph, ends))
    }

    /// Other edges between the same vertices, and a dummy with the label of each `looped` one.
    fn sorted(&self, ends: &[u64], looped: &[u32], context: &Context) -> Result<Graph> {
        let vertices = self.graph.info.vertices + looped.len() as u64;
        let mut numbering = Numbering::declared(0, vertices, None)?;
        numbering.labels = self.graph.labels.extended(looped)?;
        let mut pairs = Vec::new();
        memory::append(&mut pairs, ends)?;
        keeping_parallel_edges(pairs, numbering, context)
    }

    fn require_one_each(&self, count: usize, things: &str) -> Result<()> {
        let edges = self.edge_count();
        if count != edges {
            return Err(Error::Options(format!(
                "there are {count} {things} for {edges} edges"
            )));
        }
        Ok(())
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
