//! The counts that are still to be colored, sorted in each way that a phase asks for them.

use std::{
    collections::BTreeSet,
    ops::{Range, RangeInclusive},
};

use crate::{context::Context, csr::Graph, error::Result, support::memory};

/// The list, and three trees that may be half empty.
const BYTES_PER_BUNDLE: u64 = 80;
/// Its trees, and its share of the matching.
const BYTES_PER_VERTEX: u64 = 192;

/// A count, and the number of its bundle or vertex.
type Entry = (u32, u32);

pub struct Bundle {
    pub ends: [u32; 2],
    /// The numbers of its edges that have no color yet.
    edges: Range<u32>,
}

pub struct Demand {
    pub bundles: Vec<Bundle>,
    /// The colors that are left. No vertex has more edges.
    pub colors_left: u32,
    by_count: BTreeSet<Entry>,
    by_count_at: Vec<BTreeSet<Entry>>,
    degrees: Vec<u32>,
    by_degree: BTreeSet<Entry>,
}

impl Demand {
    pub fn new(graph: &Graph, max_bytes: Option<u64>, context: &Context) -> Result<Self> {
        let mut bundles: Vec<Bundle> = Vec::new();
        for (edge, arc) in (0..).zip(graph.arcs()) {
            context.check_at(edge as usize)?;
            let ends = arc.into();
            match bundles.last_mut() {
                Some(last) if last.ends == ends => last.edges.end += 1,
                _ => memory::push(
                    &mut bundles,
                    Bundle {
                        ends,
                        edges: edge..edge + 1,
                    },
                )?,
            }
        }
        let bytes = BYTES_PER_BUNDLE * bundles.len() as u64
            + BYTES_PER_VERTEX * graph.info.vertices
            + size_of::<u32>() as u64 * graph.info.edges;
        memory::require("⟨group⟩", bytes, max_bytes)?;

        let adjacency = graph.adjacency();
        let degrees: Vec<u32> = adjacency.vertices().map(|v| adjacency.degree(v)).collect();
        let mut demand = Self {
            bundles,
            colors_left: graph.info.max_degree,
            by_count: BTreeSet::new(),
            by_count_at: vec![BTreeSet::new(); degrees.len()],
            by_degree: degrees.iter().copied().zip(0..).collect(),
            degrees,
        };
        for bundle in 0..demand.bundles.len() {
            context.check_at(bundle)?;
            demand.list(bundle as u32);
        }
        Ok(demand)
    }

    pub fn count(&self, bundle: u32) -> u32 {
        self.bundles[bundle as usize].edges.len() as u32
    }

    /// For how many colors a vertex can still be idle.
    pub fn slack(&self, vertex: u32) -> u32 {
        self.colors_left - self.degrees[vertex as usize]
    }

    /// The vertices, from that with the least slack on.
    pub fn busiest(&self) -> impl Iterator<Item = u32> {
        self.by_degree.iter().rev().map(|&(_, vertex)| vertex)
    }

    /// The bundles with these `counts`, the largest first.
    pub fn with_counts(&self, counts: RangeInclusive<u32>) -> impl Iterator<Item = Entry> {
        descending(&self.by_count, counts)
    }

    pub fn with_counts_at(
        &self,
        vertex: u32,
        counts: RangeInclusive<u32>,
    ) -> impl Iterator<Item = Entry> {
        descending(&self.by_count_at[vertex as usize], counts)
    }

    /// Takes some edges of a bundle away, and returns their numbers.
    pub fn take(&mut self, bundle: u32, count: u32) -> Range<usize> {
        let entry = (self.count(bundle), bundle);
        self.by_count.remove(&entry);
        let Bundle { ends, edges } = &mut self.bundles[bundle as usize];
        for end in *ends {
            self.by_count_at[end as usize].remove(&entry);
            let degree = &mut self.degrees[end as usize];
            self.by_degree.remove(&(*degree, end));
            *degree -= count;
            self.by_degree.insert((*degree, end));
        }
        edges.start += count;
        let taken = (edges.start - count) as usize..edges.start as usize;
        self.list(bundle);
        taken
    }

    fn list(&mut self, bundle: u32) {
        let count = self.count(bundle);
        if count > 0 {
            self.by_count.insert((count, bundle));
            for end in self.bundles[bundle as usize].ends {
                self.by_count_at[end as usize].insert((count, bundle));
            }
        }
    }
}

fn descending(
    entries: &BTreeSet<Entry>,
    counts: RangeInclusive<u32>,
) -> impl Iterator<Item = Entry> {
    let range = (*counts.start(), 0)..=(*counts.end(), u32::MAX);
    entries.range(range).rev().copied()
}
