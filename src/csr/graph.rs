//! The graph that every stage works on.

use std::{
    fmt,
    fs::File,
    ops::{Range, RangeInclusive},
    sync::{Mutex, OnceLock},
};

use super::{
    adjacency::Adjacency,
    labels::{Label, Labels},
    section::Section,
};
use crate::{
    context::Context, error::Result, format::Format, interpretation::Interpretation,
    support::memory,
};

pub const DEGREE_BUCKETS: usize = 32;

/// A graph without loops, in memory or mapped from a CSR file.
///
/// Vertices are numbered from 0 in the order of their [labels](Self::label). Edges are numbered in
/// *CSR order*, the order of [`edges`](Self::edges), and colorings list their colors in that order.
pub struct Graph {
    pub(crate) info: GraphInfo,
    pub(crate) interpretation: Interpretation,
    pub(crate) labels: Labels,
    pub(super) offsets: Section<u64>,
    pub(super) neighbors: Section<u32>,
    /// See [`Adjacency`]. A CSR file does not hold it, so there it is derived on first use.
    pub(super) edge_starts: OnceLock<Vec<u32>>,
    /// Whether each edge starts at its higher vertex. Empty unless the graph is directed.
    pub(super) are_reversed: Vec<bool>,
    /// Whether the first rows of its input had a pair in both orders.
    pub(crate) had_both_orders: bool,
    /// The temporary CSR file behind a graph that outgrew its memory budget.
    pub(super) spilled: Option<Mutex<File>>,
    /// How many threads may each have a window of a paged graph in memory.
    pub(super) max_readers: usize,
}

/// The figures of a graph. A CSR file holds them all in its header.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct GraphInfo {
    /// The format that the graph was read from.
    pub format: Format,
    /// The number of vertices, isolated ones included.
    pub vertices: u64,
    /// The number of edges.
    pub edges: u64,
    /// Δ, the largest number of edges at one vertex.
    pub max_degree: u32,
    /// μ, the largest number of edges between two vertices.
    pub max_multiplicity: u32,
    /// The loops dropped from the original input.
    pub self_loops: u64,
    /// The repeats and reverse arcs merged in the original input.
    pub duplicates: u64,
    /// A hash of the labeled edges that does not depend on their order or format.
    pub fingerprint: u64,
    /// Whether parallel edges were kept.
    pub multigraph: bool,
    /// Whether each edge has kept the order of its ends, as [`Graph::arcs`] gives it. Edges that
    /// share a vertex clash whatever their directions.
    pub directed: bool,
    /// With two id spaces, the number of vertices in the first: the rows, which precede the
    /// columns.
    pub rows: Option<u64>,
    /// Bucket 0 counts isolated vertices, and bucket i those of degree 2^(i-1) to 2^i - 1.
    pub(crate) degree_buckets: [u32; DEGREE_BUCKETS],
}

impl GraphInfo {
    /// The size of the graph in memory, beside its labels.
    pub(crate) fn bytes(&self) -> u64 {
        let offsets = size_of::<u64>() as u64 * self.vertices;
        let neighbors = size_of::<u32>() as u64 * 2 * self.edges;
        offsets + neighbors + self.numbering_bytes()
    }

    /// How many repeats of an edge were taken for that edge, and not for parallel ones.
    pub(crate) fn merged_repeats(&self) -> u64 {
        if self.multigraph { 0 } else { self.duplicates }
    }

    /// The size of the first edge's number for each vertex.
    pub(super) fn numbering_bytes(&self) -> u64 {
        size_of::<u32>() as u64 * self.vertices
    }

    /// How many vertices have a degree in each range: 0, 1, 2–3, 4–7 and so on, up to Δ.
    /// Ranges without a vertex are left out.
    pub fn degree_histogram(&self) -> impl Iterator<Item = (RangeInclusive<u32>, u64)> + '_ {
        let buckets = self
            .degree_buckets
            .iter()
            .enumerate()
            .filter(|&(_, &count)| count > 0);
        buckets.map(|(bucket, &count)| {
            let end = 1_u32 << bucket;
            (end / 2..=self.max_degree.min(end - 1), u64::from(count))
        })
    }
}

impl Graph {
    /// The graph's figures.
    pub fn info(&self) -> &GraphInfo {
        &self.info
    }

    /// What the reader assumed or found doubtful, in words for the user.
    pub fn notes(&self) -> &[String] {
        &self.interpretation.notes
    }

    /// How the input was understood: the notes, the warnings among them, and a table's layout.
    pub fn interpretation(&self) -> &Interpretation {
        &self.interpretation
    }

    /// The name that the input gave to a vertex.
    ///
    /// # Panics
    /// If the graph has no such vertex.
    pub fn label(&self, vertex: u32) -> Label<'_> {
        self.assert_has(vertex);
        self.labels.get(vertex)
    }

    /// The label of every vertex, from vertex 0 on.
    ///
    /// ```
    /// let path = vizing::Graph::from_edges(&[(10, 20), (20, 30)])?;
    /// let labels: Vec<String> = path.labels().map(|label| label.to_string()).collect();
    /// assert_eq!(labels, ["10", "20", "30"]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn labels(&self) -> impl ExactSizeIterator<Item = Label<'_>> {
        (0..self.labels.count()).map(|vertex| self.labels.get(vertex))
    }

    /// The vertex that has this label. With two id spaces it is looked for among the rows.
    /// Text that spells a number, such as `"20"`, finds that number.
    ///
    /// ```
    /// use vizing::Label;
    ///
    /// let path = vizing::Graph::from_edges(&[(10, 20), (20, 30)])?;
    /// assert_eq!(path.find(Label::Number(20)), Some(1));
    /// assert_eq!(path.find(Label::Text("20")), Some(1));
    /// assert_eq!(path.find(Label::Text("Ajax")), None);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn find(&self, label: Label<'_>) -> Option<u32> {
        self.labels.find(label.normalized(), 0)
    }

    /// Like [`find`](Self::find), among the columns: the second id space. In a graph with one
    /// id space the two are the same, so this finds the second end of any edge.
    ///
    /// ```
    /// use vizing::{Context, Input, Label, ReadOptions, read_graph};
    ///
    /// let mut options = ReadOptions::default();
    /// options.bipartite = true;
    /// let input = Input::reader("ratings", "1 1\n2 1\n".as_bytes());
    /// let graph = read_graph(input, &options, &Context::default())?;
    /// assert_eq!(graph.find(Label::Number(1)), Some(0));
    /// assert_eq!(graph.find_column(Label::Number(1)), Some(2));
    /// assert_eq!(graph.find_column(Label::Number(2)), None);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn find_column(&self, label: Label<'_>) -> Option<u32> {
        self.labels.find(label.normalized(), 1)
    }

    /// The number of edges at a vertex.
    ///
    /// ```
    /// let path = vizing::Graph::from_edges(&[(10, 20), (20, 30)])?;
    /// assert_eq!(path.degree(1), 2);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    ///
    /// # Panics
    /// If the graph has no such vertex.
    pub fn degree(&self, vertex: u32) -> u32 {
        self.neighbors(vertex).len() as u32
    }

    /// The neighbors of a vertex, ascending, each as often as it is joined to it.
    ///
    /// ```
    /// let path = vizing::Graph::from_edges(&[(10, 20), (20, 30)])?;
    /// assert_eq!(path.neighbors(1), [0, 2]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    ///
    /// # Panics
    /// If the graph has no such vertex.
    pub fn neighbors(&self, vertex: u32) -> &[u32] {
        self.assert_has(vertex);
        let start = self.offsets[vertex as usize] as usize;
        let end = self.offsets[vertex as usize + 1] as usize;
        &self.neighbors[start..end]
    }

    /// Where each vertex's neighbors start in [`neighbor_array`](Self::neighbor_array), and last
    /// that array's length. SciPy calls this `indptr`.
    ///
    /// ```
    /// let path = vizing::Graph::from_edges(&[(10, 20), (20, 30)])?;
    /// assert_eq!(path.offsets(), [0, 1, 3, 4]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn offsets(&self) -> &[u64] {
        &self.offsets
    }

    /// The [neighbors](Self::neighbors) of all vertices, end to end. SciPy calls this `indices`.
    ///
    /// ```
    /// let path = vizing::Graph::from_edges(&[(10, 20), (20, 30)])?;
    /// assert_eq!(path.neighbor_array(), [1, 0, 2, 1]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn neighbor_array(&self) -> &[u32] {
        &self.neighbors
    }

    /// Every edge as (lower vertex, higher vertex), ascending. This is CSR order.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.adjacency().edges()
    }

    #[track_caller]
    fn assert_has(&self, vertex: u32) {
        let exists = vertex < self.labels.count();
        assert!(exists, "the graph has no vertex {vertex}");
    }

    /// Like [`Self::adjacency`], but numbering the edges of a mapped graph can fail or be
    /// cancelled. A stage calls this first.
    pub(crate) fn try_adjacency(&self, context: &Context) -> Result<Adjacency<'_>> {
        if self.edge_starts.get().is_none() {
            let mut edge_starts = memory::zeroed(self.offsets.len())?;
            for rows in self.window_rows(self.all_vertices()) {
                context.check()?;
                self.number_edges(rows.start as usize..rows.end as usize, &mut edge_starts);
                self.release(rows);
            }
            self.edge_starts.get_or_init(|| edge_starts);
        }
        Ok(self.adjacency())
    }

    pub(crate) fn adjacency(&self) -> Adjacency<'_> {
        let edge_starts = self.edge_starts.get_or_init(|| {
            let mut edge_starts = vec![0; self.offsets.len()];
            self.number_edges(0..self.offsets.len() - 1, &mut edge_starts);
            edge_starts
        });
        Adjacency {
            offsets: &self.offsets,
            neighbors: &self.neighbors,
            edge_starts,
        }
    }

    /// Counts on the edges whose lower ends are `vertices`. All lower vertices must be done.
    fn number_edges(&self, vertices: Range<usize>, edge_starts: &mut [u32]) {
        let offsets = self.offsets();
        let neighbors = self.neighbor_array();
        for v in vertices {
            let row = &neighbors[offsets[v] as usize..offsets[v + 1] as usize];
            let upper = row.len() - row.partition_point(|&w| (w as usize) < v);
            edge_starts[v + 1] = edge_starts[v] + upper as u32;
        }
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph")
            .field("info", &self.info)
            .finish_non_exhaustive()
    }
}
