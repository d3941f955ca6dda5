//! The figures of a graph, gathered while it is built or checked.

use super::{
    graph::{DEGREE_BUCKETS, GraphInfo},
    labels::Labels,
    limits::{MAX_COUNT, MAX_DEGREE, check_limit},
    pair::unpack,
};
use crate::{error::Result, format::Format};

#[derive(Default, Clone)]
pub struct Tally {
    pub self_loops: u64,
    /// Edges that repeat an earlier one, whether kept or merged.
    pub repeats: u64,
    pub fingerprint: u64,
    /// The most repeats of one edge that were kept.
    max_repeats: u64,
    arcs: u64,
    max_degree: u64,
    degree_buckets: [u32; DEGREE_BUCKETS],
    previous_arc: u64,
    /// The repeats of `previous_arc` that were kept.
    run: u64,
}

impl Tally {
    /// Counts the next of a sorted stream of arcs, and says whether it belongs in the graph.
    /// An edge may come in both directions; only the ascending one is counted.
    #[inline]
    pub fn admit(&mut self, arc: u64, keep_parallel: bool) -> bool {
        let (u, v) = unpack(arc);
        if u == v {
            self.self_loops += 1;
            return false;
        }
        if arc != self.previous_arc {
            self.previous_arc = arc;
            self.run = 0;
            return true;
        }
        self.repeats += u64::from(u < v);
        self.run += u64::from(keep_parallel);
        self.max_repeats = self.max_repeats.max(self.run);
        keep_parallel
    }

    #[inline]
    pub fn add_degree(&mut self, degree: u64) {
        self.arcs += degree;
        self.max_degree = self.max_degree.max(degree);
        let bucket = (u64::BITS - degree.leading_zeros()) as usize;
        self.degree_buckets[bucket.min(DEGREE_BUCKETS - 1)] += 1;
    }

    /// The sum of the degrees so far.
    pub fn arcs(&self) -> u64 {
        self.arcs
    }

    pub fn merge(&mut self, other: &Self) {
        self.fingerprint = self.fingerprint.wrapping_add(other.fingerprint);
        self.max_repeats = self.max_repeats.max(other.max_repeats);
        self.arcs += other.arcs;
        self.max_degree = self.max_degree.max(other.max_degree);
        for (sum, count) in self.degree_buckets.iter_mut().zip(other.degree_buckets) {
            *sum += count;
        }
    }

    pub fn info(&self, labels: &Labels, multigraph: bool) -> Result<GraphInfo> {
        let edges = self.arcs / 2;
        check_limit(edges, MAX_COUNT, "edges")?;
        check_limit(self.max_degree, MAX_DEGREE, "edges at one vertex")?;
        Ok(GraphInfo {
            format: Format::Csr,
            vertices: labels.count().into(),
            edges,
            max_degree: self.max_degree as u32,
            max_multiplicity: if edges == 0 {
                0
            } else {
                self.max_repeats as u32 + 1
            },
            self_loops: self.self_loops,
            duplicates: if multigraph { 0 } else { self.repeats },
            fingerprint: self.fingerprint,
            multigraph,
            directed: false,
            rows: labels.rows().map(u64::from),
            degree_buckets: self.degree_buckets,
        })
    }
}
