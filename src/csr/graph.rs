//! The graph that every stage works on.

use std::{fmt, fs::File, sync::Mutex, sync::OnceLock};

use super::{Adjacency, Label, Labels, section::Section};
use crate::format::Format;

pub const DEGREE_BUCKETS: usize = 32;

/// An undirected graph without loops, in memory or mapped from a CSR file.
///
/// Vertices are numbered from 0 in the order of their [labels](Self::label). Edges are numbered in
/// *CSR order*, the order of [`edges`](Self::edges), and colorings list their colors in that order.
pub struct Graph {
    pub(crate) info: GraphInfo,
    pub(crate) notes: Vec<String>,
    pub(crate) labels: Labels,
    pub(super) offsets: Section<u64>,
    pub(super) neighbors: Section<u32>,
    pub(super) first_edges: OnceLock<Vec<u32>>,
    /// The temporary CSR file behind a graph that outgrew its memory budget.
    pub(super) spilled: Option<Mutex<File>>,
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
    /// With two id spaces, the number of vertices in the first: the rows, which precede the columns.
    pub rows: Option<u64>,
    /// Bucket 0 counts isolated vertices, and bucket i those of degree 2^(i-1) to 2^i - 1.
    pub(crate) degree_buckets: [u32; DEGREE_BUCKETS],
}

impl GraphInfo {
    /// How many vertices have a degree in each range: 0, 1, 2–3, 4–7 and so on, up to Δ.
    /// Ranges without a vertex are left out.
    pub fn degree_histogram(
        &self,
    ) -> impl Iterator<Item = (std::ops::RangeInclusive<u32>, u64)> + '_ {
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
        &self.notes
    }

    /// The name that the input gave to a vertex.
    ///
    /// # Panics
    /// If the graph has no such vertex.
    pub fn label(&self, vertex: u32) -> Label<'_> {
        assert!(
            u64::from(vertex) < self.info.vertices,
            "the graph has no vertex {vertex}"
        );
        self.labels.get(vertex)
    }

    /// Every edge as (lower vertex, higher vertex), ascending. This is CSR order.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.adjacency().edges()
    }

    /// The offsets and neighbors, without the edge numbering that [`Self::adjacency`] derives.
    pub(crate) fn arrays(&self) -> (&[u64], &[u32]) {
        (&self.offsets, &self.neighbors)
    }

    pub(crate) fn adjacency(&self) -> Adjacency<'_> {
        let (offsets, neighbors) = self.arrays();
        let first_edges = self.first_edges.get_or_init(|| {
            let mut first_edges = vec![0; offsets.len()];
            for (v, row) in offsets.windows(2).enumerate() {
                let row = &neighbors[row[0] as usize..row[1] as usize];
                let upper = row.len() - row.partition_point(|&w| (w as usize) < v);
                first_edges[v + 1] = first_edges[v] + upper as u32;
            }
            first_edges
        });
        Adjacency {
            offsets,
            neighbors,
            first_edges,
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
