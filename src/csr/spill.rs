//! Builds a graph that does not fit its memory budget, by an external merge sort of its arcs.
//!
//! The result is a temporary CSR file with the same bytes that the in-memory build would write.

use std::{ops::Range, sync::Mutex};

use super::{
    Budget, Graph, Numbering, file, fingerprint::VertexHashes, numbering::TokenMap, tally::Tally,
    unpack,
};
use crate::{
    context::{Context, Stage},
    error::Result,
    support::{memory, parallel, scratch::Scratch},
};

/// Below this, runs would be so many that their buffers outgrew the budget anyway.
const SHORTEST_RUN: usize = 1 << 12;
const LONGEST_RUN: usize = 1 << 23;
/// Arcs merged at a time, from all runs together: about what the cache holds.
const MERGE_WINDOW: usize = 1 << 17;
const SMALLEST_READ: usize = 1 << 9;

pub fn build(
    pairs: Scratch,
    Numbering {
        labels,
        notes,
        tokens,
    }: Numbering,
    keep_parallel: bool,
    budget: &Budget,
    context: &Context,
) -> Result<(Graph, u64)> {
    let (arcs, runs) = sort_runs(pairs, &tokens, budget, context)?;
    drop(tokens);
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
    };
    merge_runs(arcs, runs, context, |arcs| rows.add(arcs))?;
    rows.close_rows_before(labels.count())?;
    rows.flush()?;

    let info = rows.tally.info(&labels, keep_parallel)?;
    let mut whole = Scratch::new(&budget.temp_dir)?;
    let sections = [
        file::Content::Spilled(rows.offsets),
        file::Content::Spilled(rows.neighbors),
    ];
    file::encode(&info, &labels, sections, |bytes| whole.append(bytes))?;
    drop(labels);
    let whole = whole.into_file();
    let mut graph = file::open_own(&whole)?;
    graph.interpretation.notes = notes;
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
    let total = pairs.len() / 8;
    // Half the budget is left for the labels and buffers.
    let run_len =
        ((budget.bytes / 2 / 16) as usize / context.threads()).clamp(SHORTEST_RUN, LONGEST_RUN);
    let (mut arcs, mut runs, mut done) = (Scratch::new(&budget.temp_dir)?, Vec::new(), 0);
    parallel::pipeline(
        context.threads(),
        |run: &mut Vec<u64>| {
            let len = (total - done).min(run_len as u64) as usize;
            run.clear();
            memory::reserve(run, 2 * len)?;
            run.resize(len, 0);
            pairs.read(done, run)?;
            context.report(Stage::Build, done / 2, Some(total));
            done += len as u64;
            Ok(len > 0)
        },
        |run| {
            tokens.renumber(run);
            for index in 0..run.len() {
                let reverse = run[index].rotate_left(32);
                if reverse != run[index] {
                    run.push(reverse);
                }
            }
            run.sort_unstable();
        },
        |run| {
            let start = arcs.len() / 8;
            runs.push(start..start + run.len() as u64);
            arcs.append(run)
        },
    )?;
    Ok((arcs, runs))
}

/// Hands all arcs to `emit` in order. Each round takes from every run the arcs that no unread arc
/// can precede, and sorts them; unlike a heap, that has few branches to miss and runs on threads.
fn merge_runs(
    mut arcs: Scratch,
    runs: Vec<Range<u64>>,
    context: &Context,
    mut emit: impl FnMut(&[u64]) -> Result<()> + Send,
) -> Result<()> {
    let (total, mut done) = (arcs.len() / 16, 0);
    let window = (MERGE_WINDOW / runs.len().max(1)).max(SMALLEST_READ);
    let mut runs: Vec<(Range<u64>, Vec<u64>)> = runs
        .into_iter()
        .map(|unread| (unread, Vec::new()))
        .collect();
    parallel::pipeline(
        context.threads(),
        |round: &mut Vec<u64>| {
            let mut bound = u64::MAX;
            for (unread, front) in &mut runs {
                let kept = front.len();
                if kept <= window / 2 && !unread.is_empty() {
                    let more = (unread.end - unread.start).min((window - kept) as u64);
                    front.resize(kept + more as usize, 0);
                    arcs.read(unread.start, &mut front[kept..])?;
                    unread.start += more;
                }
                if !unread.is_empty() {
                    bound = bound.min(front[front.len() - 1]);
                }
            }
            round.clear();
            for (_, front) in &mut runs {
                round.extend(front.drain(..front.partition_point(|&arc| arc <= bound)));
            }
            Ok(!round.is_empty())
        },
        |round| round.sort(),
        |round| {
            done += round.len() as u64;
            context.report(Stage::Build, total / 2 + done / 4, Some(total));
            emit(round)
        },
    )
}

/// Turns the sorted stream of arcs into the offsets and neighbors sections.
struct RowWriter {
    offsets: Scratch,
    neighbors: Scratch,
    hashes: VertexHashes,
    keep_parallel: bool,
    tally: Tally,
    /// The vertex whose row is open.
    vertex: u32,
    row_start: u64,
    arcs: u64,
    new_offsets: Vec<u64>,
    new_neighbors: Vec<u32>,
}

impl RowWriter {
    fn add(&mut self, arcs: &[u64]) -> Result<()> {
        for &arc in arcs {
            if self.tally.admit(arc, self.keep_parallel) {
                let (u, v) = unpack(arc);
                self.close_rows_before(u)?;
                if u < v {
                    self.tally.fingerprint = self
                        .tally
                        .fingerprint
                        .wrapping_add(self.hashes.of_edge(u, v));
                }
                self.new_neighbors.push(v);
                self.arcs += 1;
            }
        }
        self.flush()
    }

    #[inline]
    fn close_rows_before(&mut self, vertex: u32) -> Result<()> {
        while self.vertex < vertex {
            self.tally.add_degree(self.arcs - self.row_start);
            self.new_offsets.push(self.arcs);
            (self.vertex, self.row_start) = (self.vertex + 1, self.arcs);
            if self.new_offsets.len() >= MERGE_WINDOW {
                self.flush()?;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.offsets.append(&self.new_offsets)?;
        self.neighbors.append(&self.new_neighbors)?;
        self.new_offsets.clear();
        self.new_neighbors.clear();
        Ok(())
    }
}
