//! Collects edges from any reader and makes a graph of them.
//!
//! Dropping loops, merging repeats and sorting happen here and nowhere else.

use std::{borrow::Borrow, sync::OnceLock};

use super::{
    neighbor_lists::lay_out,
    numbering::{Numbering, TokenMap},
    sort::sort_edges,
    spill,
};
use crate::{
    context::Context,
    csr::{
        adjacency::BATCH,
        directions::{has_both_orders, sample_pairs},
        fingerprint::VertexHashes,
        graph::Graph,
        labels::Labels,
        limits::{MAX_COUNT, check_limit},
        memory_budget::Budget,
        pair::{pack, unpack},
        section::Section,
        tally::Tally,
    },
    error::Result,
    interpretation::Interpretation,
    support::{memory, parallel, scratch::Scratch},
};

/// The peak of the in-memory build: the edges, and their sorted copy or their neighbor lists.
const BYTES_PER_EDGE: u64 = 16;
/// The offsets and edge numbers, and the room that later stages need beside them.
const BYTES_PER_VERTEX: u64 = 12 + Budget::MIN_BYTES_PER_VERTEX;
/// The same with the list of arcs, and what matching them with the edges takes.
const BYTES_PER_ARC: u64 = 32;
/// The edges that a thread takes at a time.
const CHUNK: usize = 1 << 16;

/// The half of a [`Numbering`] that turns tokens into vertices.
pub struct Ends(TokenMap);

impl Ends {
    pub fn and_labels(numbering: Numbering) -> (Self, Labels) {
        (Self(numbering.tokens), numbering.labels)
    }

    /// The two vertices that a pair of tokens stands for, in the same order.
    pub fn of(&self, pair: u64) -> (u32, u32) {
        self.0.vertices(pair)
    }

    /// Turns pairs of tokens into edges with the lower vertex first.
    pub fn renumber(&self, pairs: &mut [u64]) {
        self.0.renumber(pairs);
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
        if self.overflow.is_none() && pairs <= self.budget.room() / BYTES_PER_EDGE {
            // A wrong guess must not be an error.
            let _ = memory::reserve(&mut self.pairs, pairs.saturating_sub(self.count) as usize);
        }
    }

    pub fn add(&mut self, pairs: &[u64]) -> Result<()> {
        self.count += pairs.len() as u64;
        if self.count > self.budget.room() / BYTES_PER_EDGE {
            return self.spill()?.append(pairs);
        }
        memory::append(&mut self.pairs, pairs)
    }

    /// Shows every pair so far to `visit`.
    pub fn for_each(&mut self, context: &Context, mut visit: impl FnMut(u64)) -> Result<()> {
        let mut visit_all = |pairs: &[u64]| {
            for (step, &pair) in pairs.iter().enumerate() {
                context.check_at(step)?;
                visit(pair);
            }
            Ok(())
        };
        match &mut self.overflow {
            Some(overflow) => overflow.replay(visit_all),
            None => visit_all(&self.pairs),
        }
    }

    /// The two `vertices` of each pair in their order, for [`Graph::set_directions`].
    pub fn arcs(
        &mut self,
        vertices: impl Fn(u64) -> (u32, u32),
        context: &Context,
    ) -> Result<Vec<u64>> {
        let purpose = "⟨directed⟩ cannot work on disk, and";
        memory::require(purpose, self.count * BYTES_PER_ARC, Some(self.budget.bytes))?;
        let mut arcs = memory::with_capacity(self.count as usize)?;
        self.for_each(context, |pair| {
            let (u, v) = vertices(pair);
            arcs.push(pack(u, v));
        })?;
        Ok(arcs)
    }

    /// A builder with what `replace` makes of each pair.
    pub fn mapped(
        &mut self,
        budget: Budget,
        replace: impl Fn(u64) -> u64,
        context: &Context,
    ) -> Result<Self> {
        let mut mapped = Self::new(budget);
        let mut add_all = |pairs: &[u64]| {
            context.check()?;
            mapped.add(&pairs.iter().copied().map(&replace).collect::<Vec<_>>())
        };
        match &mut self.overflow {
            Some(overflow) => overflow.replay(add_all)?,
            None => self.pairs.chunks(CHUNK).try_for_each(&mut add_all)?,
        }
        Ok(mapped)
    }

    /// Returns the graph, and how many edges repeated an earlier one.
    pub fn finish(
        self,
        numbering: Numbering,
        keep_parallel: bool,
        context: &Context,
    ) -> Result<(Graph, u64)> {
        let tokens = numbering.tokens;
        let (mut graph, repeats) = self.build(numbering.labels, tokens, keep_parallel, context)?;
        graph.interpretation = Interpretation::from_notes(numbering.notes);
        Ok((graph, repeats))
    }

    /// Like [`Self::finish`], for a caller that goes on to read the same pairs.
    pub fn finish_for(
        self,
        labels: Labels,
        ends: &Ends,
        keep_parallel: bool,
        context: &Context,
    ) -> Result<Graph> {
        let (graph, _) = self.build(labels, &ends.0, keep_parallel, context)?;
        Ok(graph)
    }

    fn build(
        mut self,
        labels: Labels,
        tokens: impl Borrow<TokenMap>,
        keep_parallel: bool,
        context: &Context,
    ) -> Result<(Graph, u64)> {
        context.check()?;
        let needed = self.count * BYTES_PER_EDGE + u64::from(labels.count()) * BYTES_PER_VERTEX;
        if needed > self.budget.room() {
            self.spill()?;
        }
        let budget = &self.budget;
        match self.overflow {
            Some(pairs) => spill::build(pairs, labels, tokens, keep_parallel, budget, context),
            None => build_in_memory(self.pairs, labels, tokens, keep_parallel, context),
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

impl Graph {
    /// A graph with as many vertices, but other edges, and without labels or directions.
    pub(crate) fn with_edges(
        &self,
        ends: impl Iterator<Item = (u32, u32)>,
        context: &Context,
    ) -> Result<Self> {
        let mut pairs = memory::with_capacity(ends.size_hint().0)?;
        pairs.extend(ends.map(|(u, v)| pack(u, v)));
        let numbering = Numbering::declared(0, self.info.vertices, None)?;
        let builder = Builder::holding(pairs, Budget::unlimited());
        let (mut graph, repeats) = builder.finish(numbering, true, context)?;
        graph.info.multigraph = repeats > 0;
        Ok(graph)
    }
}

fn build_in_memory(
    mut edges: Vec<u64>,
    labels: Labels,
    tokens: impl Borrow<TokenMap>,
    keep_parallel: bool,
    context: &Context,
) -> Result<(Graph, u64)> {
    let first_pairs = sample_pairs(&edges);
    let is_tidy = renumber(&mut edges, tokens.borrow(), context)?;
    drop(tokens);
    let mut tally = Tally::default();
    // Many files are already sorted and free of loops and repeats, which saves two passes.
    if !is_tidy {
        sort_edges(&mut edges, labels.count(), context)?;
        drop_loops_and_repeats(&mut edges, keep_parallel, &mut tally, context)?;
    }
    check_limit(edges.len() as u64, MAX_COUNT, "edges")?;
    tally.fingerprint = fingerprint(&edges, &labels, context)?;

    let may_have_both_orders = tally.repeats > 0 && labels.rows().is_none();
    let had_both_orders = may_have_both_orders && has_both_orders(first_pairs);
    let rows = lay_out(&edges, labels.count(), &mut tally, context)?;
    let graph = Graph {
        info: tally.info(&labels, keep_parallel)?,
        interpretation: Interpretation::default(),
        labels,
        offsets: Section::Owned(rows.offsets),
        neighbors: Section::Owned(rows.neighbors),
        edge_starts: OnceLock::from(rows.edge_starts),
        are_reversed: Vec::new(),
        had_both_orders,
        spilled: None,
        max_readers: usize::MAX,
    };
    Ok((graph, tally.repeats))
}

/// Turns pairs of tokens into edges. Returns whether those are *tidy*: ascending, and without
/// loops or repeats.
fn renumber(pairs: &mut [u64], tokens: &TokenMap, context: &Context) -> Result<bool> {
    let threads = context.threads_for(pairs.len());
    let chunks_are_tidy = parallel::try_map(threads, pairs.chunks_mut(CHUNK), |chunk| {
        context.check()?;
        tokens.renumber(chunk);
        Ok(chunk.is_sorted_by(|a, b| a < b) && !chunk.iter().copied().any(is_loop))
    })?;
    let mut seams = (CHUNK..pairs.len()).step_by(CHUNK);
    let seams_ascend = seams.all(|seam| pairs[seam - 1] < pairs[seam]);
    Ok(seams_ascend && !chunks_are_tidy.contains(&false))
}

fn is_loop(edge: u64) -> bool {
    let (u, v) = unpack(edge);
    u == v
}

/// Counts in `tally` what it drops from the sorted `edges`.
fn drop_loops_and_repeats(
    edges: &mut Vec<u64>,
    keep_parallel: bool,
    tally: &mut Tally,
    context: &Context,
) -> Result<()> {
    let mut kept = 0;
    for places in context.steps(0..edges.len()) {
        for place in places? {
            let edge = edges[place];
            if tally.admit(edge, keep_parallel) {
                edges[kept] = edge;
                kept += 1;
            }
        }
    }
    edges.truncate(kept);
    Ok(())
}

fn fingerprint(edges: &[u64], labels: &Labels, context: &Context) -> Result<u64> {
    let hashes = VertexHashes::new(labels, context)?;
    let threads = context.threads_for(edges.len());
    let sums = parallel::try_map(threads, edges.chunks(CHUNK), |chunk| {
        context.check()?;
        let mut sum = 0_u64;
        for batch in chunk.chunks(BATCH) {
            hashes.prefetch(batch.iter().map(|&edge| unpack(edge).1));
            for &edge in batch {
                let (u, v) = unpack(edge);
                sum = sum.wrapping_add(hashes.of_edge(u, v));
            }
        }
        Ok(sum)
    })?;
    Ok(sums.into_iter().fold(0, u64::wrapping_add))
}
