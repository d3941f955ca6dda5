//! Builds a graph that does not fit its memory budget, by an external merge sort of its arcs.
//!
//! The result is a temporary CSR file with the same bytes that the in-memory build would write.

use std::{borrow::Borrow, ops::Range, sync::Mutex};

use super::numbering::TokenMap;
use crate::{
    context::{Context, Stage},
    csr::{
        file,
        fingerprint::VertexHashes,
        graph::Graph,
        labels::Labels,
        memory_budget::Budget,
        pair::{pack, unpack},
        tally::Tally,
    },
    error::{Error, Result},
    support::{hints::return_freed_memory, memory, parallel, scratch::Scratch, sort},
};

/// Below this, runs would be so many that their buffers outgrew the budget anyway.
const MIN_RUN_LEN: usize = 1 << 12;
const MAX_RUN_LEN: usize = 1 << 23;
/// Arcs merged at a time, from all runs together: about what the cache holds.
const MERGE_WINDOW: usize = 1 << 17;
const MIN_FRONT: usize = 1 << 9;
/// Arcs read from a run at a time, if the budget allows: enough to outweigh a disk's seek.
const MAX_READ_LEN: u64 = 1 << 18;
/// A pair in a run becomes two arcs.
const BYTES_PER_PAIR: u64 = 16;

pub fn build(
    pairs: Scratch,
    labels: Labels,
    tokens: impl Borrow<TokenMap>,
    keep_parallel: bool,
    budget: &Budget,
    context: &Context,
) -> Result<(Graph, u64)> {
    return_freed_memory();
    let (arcs, runs) = sort_runs(pairs, tokens.borrow(), budget, context)?;
    drop(tokens);
    return_freed_memory();
    let mut rows = RowWriter {
        offsets: Scratch::new(&budget.temp_dir)?,
        neighbors: Scratch::new(&budget.temp_dir)?,
        hashes: VertexHashes::new(&labels, context)?,
        keep_parallel,
        tally: Tally::default(),
        vertex: 0,
        row_start: 0,
        arcs: 0,
        new_offsets: vec![0],
        new_neighbors: Vec::new(),
        context,
    };
    merge_runs(arcs, runs, budget, context, |arcs| rows.add(arcs))?;
    rows.close_rows_before(labels.count())?;
    rows.flush()?;

    let info = rows.tally.info(&labels, keep_parallel)?;
    let mut whole = Scratch::new(&budget.temp_dir)?;
    let offsets = file::Content::Spilled(rows.offsets);
    let neighbors = file::Content::Spilled(rows.neighbors);
    file::encode(&info, &labels, offsets, neighbors, |bytes| {
        context.check()?;
        whole.append(bytes)
    })?;
    drop(labels);
    return_freed_memory();
    let whole = whole.into_file();
    let mut graph = file::open_own(&whole, budget)?;
    graph.spilled = Some(Mutex::new(whole));
    Ok((graph, rows.tally.repeats))
}

/// Writes both arcs of every edge, in sorted runs. Returns the file and each run's place in it.
fn sort_runs(
    mut pairs: Scratch,
    tokens: &TokenMap,
    budget: &Budget,
    context: &Context,
) -> Result<(Scratch, Vec<Range<u64>>)> {
    let total = pairs.count::<u64>();
    // Half the budget is left for the labels and buffers.
    let pairs_in_memory = (budget.room() / 2 / BYTES_PER_PAIR) as usize;
    let run_len = (pairs_in_memory / context.threads()).clamp(MIN_RUN_LEN, MAX_RUN_LEN);
    let mut arcs = Scratch::new(&budget.temp_dir)?;
    let mut runs = Vec::new();
    let mut done = 0;
    parallel::pipeline(
        context.threads(),
        |run: &mut Vec<u64>| {
            // Sorting is the first half of the stage, and merging the second.
            context.report(Stage::Build, done / 2, Some(total));
            context.check()?;
            let len = (total - done).min(run_len as u64) as usize;
            run.clear();
            memory::reserve(run, 2 * len)?;
            run.resize(len, 0);
            pairs.read(done, run)?;
            done += len as u64;
            Ok(len > 0)
        },
        |run| {
            if make_sorted_arcs(run, tokens, context).is_err() {
                run.clear();
            }
        },
        |run| {
            // Only cancellation empties a run.
            if run.is_empty() {
                return Err(Error::Cancelled);
            }
            let start = arcs.count::<u64>();
            runs.push(start..start + run.len() as u64);
            arcs.append(run)
        },
    )?;
    Ok((arcs, runs))
}

/// Turns pairs of tokens into the arcs of their edges, sorted. A loop has one arc.
fn make_sorted_arcs(run: &mut Vec<u64>, tokens: &TokenMap, context: &Context) -> Result<()> {
    for places in context.steps(0..run.len()) {
        let places = places?;
        tokens.renumber(&mut run[places.clone()]);
        for place in places {
            let (u, v) = unpack(run[place]);
            if u != v {
                run.push(pack(v, u));
            }
        }
    }
    sort::by_key(run, |&arc| arc, context)
}

/// A sorted run while it is merged.
struct Run {
    buffer: Vec<u64>,
    /// How many arcs of the buffer are used up.
    merged: usize,
    /// The places in the file of the arcs after the buffer.
    unread: Range<u64>,
}

impl Run {
    /// Reads on, up to `read_len` arcs, once less than a `window` of them is left.
    fn top_up(&mut self, window: usize, read_len: u64, arcs: &mut Scratch) -> Result<()> {
        let kept = self.buffer.len() - self.merged;
        if kept >= window || self.unread.is_empty() {
            return Ok(());
        }
        self.buffer.copy_within(self.merged.., 0);
        self.merged = 0;
        let more = (self.unread.end - self.unread.start).min(read_len - kept as u64);
        memory::resize(&mut self.buffer, kept + more as usize, 0)?;
        arcs.read(self.unread.start, &mut self.buffer[kept..])?;
        self.unread.start += more;
        Ok(())
    }

    /// The next arcs, up to a `window` of them.
    fn front(&self, window: usize) -> &[u64] {
        let left = &self.buffer[self.merged..];
        &left[..window.min(left.len())]
    }

    /// No arc after the [front](Self::front) is less than this.
    fn bound_behind(&self, window: usize) -> u64 {
        let front = self.front(window);
        let is_all = self.unread.is_empty() && self.merged + front.len() == self.buffer.len();
        if is_all {
            return u64::MAX;
        }
        front[front.len() - 1]
    }
}

/// Hands all arcs to `emit` in order. Each round takes from every run the arcs that no unread arc
/// can precede, and sorts them; unlike a heap, that has few branches to miss and runs on threads.
fn merge_runs(
    mut arcs: Scratch,
    runs: Vec<Range<u64>>,
    budget: &Budget,
    context: &Context,
    mut emit: impl FnMut(&[u64]) -> Result<()> + Send,
) -> Result<()> {
    let edges = arcs.count::<u64>() / 2;
    let run_count = runs.len().max(1);
    let window = (MERGE_WINDOW / run_count).max(MIN_FRONT);
    let affordable = budget.room() / 4 / (run_count * size_of::<u64>()) as u64;
    let read_len = affordable.min(MAX_READ_LEN).max(window as u64);
    let unopened = |unread| Run {
        buffer: Vec::new(),
        merged: 0,
        unread,
    };
    let mut runs: Vec<Run> = runs.into_iter().map(unopened).collect();
    let mut arcs_done = 0;
    parallel::pipeline(
        context.threads(),
        |round: &mut Vec<u64>| {
            let mut bound = u64::MAX;
            for run in &mut runs {
                run.top_up(window, read_len, &mut arcs)?;
                bound = bound.min(run.bound_behind(window));
            }
            round.clear();
            for run in &mut runs {
                let front = run.front(window);
                let safe = front.partition_point(|&arc| arc <= bound);
                memory::append(round, &front[..safe])?;
                run.merged += safe;
            }
            Ok(!round.is_empty())
        },
        // The stable sort makes use of the sorted pieces.
        |round| round.sort(),
        |round| {
            arcs_done += round.len() as u64;
            let edges_done = arcs_done / 2;
            context.report(Stage::Build, edges / 2 + edges_done / 2, Some(edges));
            emit(round)
        },
    )
}

/// Turns the sorted stream of arcs into the offsets and neighbors sections.
struct RowWriter<'a> {
    offsets: Scratch,
    neighbors: Scratch,
    hashes: VertexHashes,
    keep_parallel: bool,
    tally: Tally,
    /// The vertex whose row is open.
    vertex: u32,
    row_start: u64,
    /// The arcs so far.
    arcs: u64,
    /// What is not yet written to `offsets` and `neighbors`.
    new_offsets: Vec<u64>,
    new_neighbors: Vec<u32>,
    context: &'a Context,
}

impl RowWriter<'_> {
    fn add(&mut self, arcs: &[u64]) -> Result<()> {
        for &arc in arcs {
            if !self.tally.admit(arc, self.keep_parallel) {
                continue;
            }
            let (u, v) = unpack(arc);
            self.close_rows_before(u)?;
            if u < v {
                let hash = self.hashes.of_edge(u, v);
                self.tally.fingerprint = self.tally.fingerprint.wrapping_add(hash);
            }
            self.new_neighbors.push(v);
            self.arcs += 1;
        }
        self.flush()
    }

    #[inline]
    fn close_rows_before(&mut self, vertex: u32) -> Result<()> {
        while self.vertex < vertex {
            self.tally.add_degree(self.arcs - self.row_start);
            self.new_offsets.push(self.arcs);
            self.vertex += 1;
            self.row_start = self.arcs;
            if self.new_offsets.len() >= MERGE_WINDOW {
                self.flush()?;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.context.check()?;
        self.offsets.append(&self.new_offsets)?;
        self.neighbors.append(&self.new_neighbors)?;
        self.new_offsets.clear();
        self.new_neighbors.clear();
        Ok(())
    }
}
