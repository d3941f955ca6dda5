//! Collects edges from any reader and makes a graph of them.
//!
//! Dropping loops, merging repeats and sorting happen here and nowhere else.

use std::{path::PathBuf, sync::OnceLock};

use super::{
    BATCH, Graph, MAX_COUNT, Numbering,
    fingerprint::VertexHashes,
    rows::lay_out,
    section::Section,
    sort::sort_edges,
    spill,
    tally::{Tally, check_limit},
    unpack,
};
use crate::{
    context::Context,
    error::Result,
    interpretation::Interpretation,
    support::{memory, parallel, scratch::Scratch},
};

/// The peak of the in-memory build: the edges, and their sorted copy or their neighbor lists.
const BYTES_PER_EDGE: u64 = 16;
const BYTES_PER_VERTEX: u64 = 12;
const CHUNK: usize = 1 << 16;

/// The memory that building may use, and where to put what does not fit.
#[derive(Clone)]
pub struct Budget {
    pub bytes: u64,
    pub temp_dir: PathBuf,
}

impl Budget {
    pub fn unlimited() -> Self {
        Self {
            bytes: u64::MAX,
            temp_dir: PathBuf::new(),
        }
    }
}

pub struct Builder {
    budget: Budget,
    /// Pairs of tokens, as they came. Earlier ones are in `overflow`, if there is one.
    pairs: Vec<u64>,
    overflow: Option<Scratch>,
    count: u64,
}

impl Builder {
    pub fn new(budget: Budget) -> Self {
        Self::holding(Vec::new(), budget)
    }

    pub fn holding(pairs: Vec<u64>, budget: Budget) -> Self {
        Self {
            budget,
            count: pairs.len() as u64,
            pairs,
            overflow: None,
        }
    }

    /// How many pairs were added.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Makes room for a guessed number of pairs, to save copying them as the list grows.
    pub fn expect(&mut self, pairs: u64) {
        if self.overflow.is_none() && pairs <= self.budget.bytes / BYTES_PER_EDGE {
            // A wrong guess must not be an error.
            let _ = memory::reserve(&mut self.pairs, pairs.saturating_sub(self.count) as usize);
        }
    }

    pub fn add(&mut self, pairs: &[u64]) -> Result<()> {
        self.count += pairs.len() as u64;
        if self.count > self.budget.bytes / BYTES_PER_EDGE {
            return self.spill()?.append(pairs);
        }
        memory::append(&mut self.pairs, pairs)
    }

    /// Shows every pair so far to `visit`.
    pub fn for_each(&mut self, mut visit: impl FnMut(u64)) -> Result<()> {
        let mut visit_all = |pairs: &[u64]| {
            pairs.iter().copied().for_each(&mut visit);
            Ok(())
        };
        match &mut self.overflow {
            Some(overflow) => overflow.replay(visit_all),
            None => visit_all(&self.pairs),
        }
    }

    /// Returns the graph, and how many edges repeated an earlier one.
    pub fn finish(
        mut self,
        numbering: Numbering,
        keep_parallel: bool,
        context: &Context,
    ) -> Result<(Graph, u64)> {
        context.check_at(0)?;
        let needed =
            self.count * BYTES_PER_EDGE + u64::from(numbering.labels.count()) * BYTES_PER_VERTEX;
        if needed > self.budget.bytes {
            self.spill()?;
        }
        match self.overflow {
            Some(pairs) => spill::build(pairs, numbering, keep_parallel, &self.budget, context),
            None => build_in_memory(self.pairs, numbering, keep_parallel, context),
        }
    }

    fn spill(&mut self) -> Result<&mut Scratch> {
        let mut overflow = match self.overflow.take() {
            Some(overflow) => overflow,
            None => Scratch::new(&self.budget.temp_dir)?,
        };
        overflow.append(&std::mem::take(&mut self.pairs))?;
        Ok(self.overflow.insert(overflow))
    }
}

fn build_in_memory(
    mut edges: Vec<u64>,
    Numbering {
        labels,
        notes,
        tokens,
    }: Numbering,
    keep_parallel: bool,
    context: &Context,
) -> Result<(Graph, u64)> {
    let threads = context.threads_for(edges.len());
    // Many files come sorted and without loops or repeats, which saves two passes.
    let tidy_chunks = parallel::map(threads, edges.chunks_mut(CHUNK), |chunk| {
        tokens.renumber(chunk);
        chunk.is_sorted_by(|a, b| a < b)
            && chunk.iter().all(|&edge| unpack(edge).0 != unpack(edge).1)
    });
    drop(tokens);
    let tidy_seams = (CHUNK..edges.len())
        .step_by(CHUNK)
        .all(|seam| edges[seam - 1] < edges[seam]);
    let mut tally = Tally::default();
    if !tidy_seams || tidy_chunks.contains(&false) {
        if !edges.is_sorted() {
            sort_edges(&mut edges, labels.count(), context)?;
        }
        edges.retain(|&edge| tally.admit(edge, keep_parallel));
    }
    check_limit(edges.len() as u64, MAX_COUNT, "edges")?;

    let hashes = VertexHashes::new(&labels, context)?;
    let sums = parallel::map(threads, edges.chunks(CHUNK), |chunk| {
        let batches = chunk
            .chunks(BATCH)
            .inspect(|batch| hashes.prefetch(batch.iter().map(|&edge| unpack(edge).1)));
        batches
            .flatten()
            .map(|&edge| hashes.of_edge(unpack(edge).0, unpack(edge).1))
            .fold(0, u64::wrapping_add)
    });
    drop(hashes);
    tally.fingerprint = sums.into_iter().fold(0, u64::wrapping_add);

    let rows = lay_out(&edges, labels.count(), &mut tally, context)?;
    let graph = Graph {
        info: tally.info(&labels, keep_parallel)?,
        interpretation: Interpretation::from_notes(notes),
        labels,
        offsets: Section::Owned(rows.offsets),
        neighbors: Section::Owned(rows.neighbors),
        first_edges: OnceLock::from(rows.first_edges),
        spilled: None,
    };
    Ok((graph, tally.repeats))
}
