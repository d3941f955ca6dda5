//! Matches the rows of a text coloring with the edges of a graph.
//!
//! Rows in CSR order, as we write them, are walked *in step* with the edges. Any others are looked
//! up, in one pass over the rows for each range of vertices whose edges fit in memory.

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering},
};

use super::{
    findings::Findings,
    slots::{Lookup, NO_ROW, Part, Slot},
    sums::Sums,
};
use crate::{
    context::{Context, Stage},
    csr::{
        BATCH, Budget, Ends, Graph, Labels, Section, Spool, Window, fingerprint::VertexHashes,
        pack, unpack,
    },
    error::{Problem, Result},
    stored::rows::Rows,
    support::{memory, parallel},
};

/// The graph's vertex for a label that it lacks.
const NO_VERTEX: u32 = u32::MAX;
/// Each list of the outcome stays in memory if it takes at most one of so many parts of the budget.
const OUTCOME_PARTS: u64 = 6;
/// However little room there is, the passes over the rows are about this many at most.
const MOST_PASSES: u64 = 12;

pub struct Matcher<'a> {
    graph: &'a Graph,
    rows: &'a Rows,
    ends: &'a Ends,
    /// The labels of the vertices that `ends` gives.
    labels: &'a Labels,
    /// The graph's vertex for each of those; empty if they are the same.
    translation: Vec<u32>,
    context: &'a Context,
}

/// For each edge of the graph, the row that colors it and that row's code, or [`ABSENT`](super::clashes::ABSENT).
pub struct Matches {
    pub rows: Section<u32>,
    pub codes: Section<u32>,
}

impl<'a> Matcher<'a> {
    /// `ends` gives vertices of the graph, unless the rows have their `own_labels`.
    pub fn new(
        graph: &'a Graph,
        rows: &'a Rows,
        ends: &'a Ends,
        own_labels: Option<&'a Labels>,
        context: &'a Context,
    ) -> Result<Self> {
        graph.try_adjacency(context)?;
        let translation = match own_labels {
            Some(labels) => translate(labels, &graph.labels, context)?,
            None => Vec::new(),
        };
        Ok(Self {
            graph,
            rows,
            ends,
            labels: own_labels.unwrap_or(&graph.labels),
            translation,
            context,
        })
    }

    pub fn held_bytes(&self) -> u64 {
        size_of_val(self.translation.as_slice()) as u64
    }

    /// The sums of the rows, if those are exactly the graph's edges in CSR order, with small colors.
    pub fn sums_in_step(&self) -> Result<Option<Sums>> {
        let graph = self.graph;
        let may_be_in_step = self.rows.len() as u64 == graph.info.edges
            && self.rows.large_colors.is_empty()
            && self.labels.rows().is_some() == graph.labels.rows().is_some();
        if !may_be_in_step {
            return Ok(None);
        }
        let hashes = VertexHashes::new(&graph.labels, self.context)?;
        let is_in_step = AtomicBool::new(true);
        let windows = graph.windows(graph.all_vertices());
        let windows = windows.take_while(|_| is_in_step.load(Ordering::Relaxed));
        let parts = parallel::try_map(graph.readers(self.context), windows, |window| {
            let part = self.walk_in_step(window, &hashes)?;
            is_in_step.fetch_and(part.is_some(), Ordering::Relaxed);
            Ok(part)
        })?;
        let mut sums = Sums::default();
        for part in parts {
            let Some(part) = part else {
                return Ok(None);
            };
            sums.merge(part);
        }
        Ok(Some(sums))
    }

    fn walk_in_step(&self, window: Window, hashes: &VertexHashes) -> Result<Option<Sums>> {
        let context = self.context;
        context.advance(Stage::Audit, window.edges.start, self.rows.len());
        let codes = self.rows.codes.paged();
        let mut sums = Sums::default();
        let mut buffer = [0; BATCH];
        let mut is_in_step = true;
        self.graph
            .for_each_batch(window.vertices, codes, context, |batch, lower, upper| {
                hashes.prefetch(upper.iter().copied());
                let edges = self.edges_of(batch.clone(), &mut buffer);
                for ((&u, &v), &edge) in lower.iter().zip(upper).zip(edges) {
                    is_in_step &= edge == pack(u, v);
                }
                sums.add_batch(hashes, lower, upper, &codes[batch]);
            })?;
        self.rows.pairs.release(window.edges);
        Ok(is_in_step.then_some(sums))
    }

    /// The sums of the rows as they stand, whatever the graph has.
    pub fn sums_of_rows(&self) -> Result<Sums> {
        let hashes = VertexHashes::new(self.labels, self.context)?;
        let mut sums = Sums::default();
        let mut buffer = [0; BATCH];
        self.for_each_batch(|batch| {
            let edges = &mut buffer[..batch.len()];
            edges.copy_from_slice(&self.rows.pairs[batch.clone()]);
            self.ends.renumber(edges);
            hashes.prefetch(
                edges
                    .iter()
                    .flat_map(|&edge| <[u32; 2]>::from(unpack(edge))),
            );
            for (&edge, &code) in edges.iter().zip(&self.rows.codes[batch]) {
                let (u, v) = unpack(edge);
                sums.add(hashes.of_edge(u, v), self.rows.color_of(code));
            }
        })?;
        Ok(sums)
    }

    /// Looks up every row, and finds those that are too many, and the edges that are missing.
    pub fn look_up(&self, budget: &Budget, findings: &mut Findings) -> Result<Matches> {
        let graph = self.graph;
        let adjacency = graph.adjacency();
        let all_slots = size_of::<Slot>() as u64 * graph.info.edges;
        let outcome_bytes = 2 * (budget.room() / OUTCOME_PARTS);
        let room = (budget.room() - outcome_bytes).max(all_slots / MOST_PASSES);
        let slot_bytes = |v| (size_of::<Slot>() * adjacency.upper_edges(v).len()) as u64;

        let mut rows = Spool::new(budget, OUTCOME_PARTS);
        let mut codes = Spool::new(budget, OUTCOME_PARTS);
        let mut strays = Findings::default();
        let mut missing = Findings::default();
        for vertices in graph.ranges_within(room, slot_bytes, self.context)? {
            let mut part = Part::load(graph, vertices, self.context)?;
            strays.merge_by_line(self.fill(&mut part)?);
            for places in self.context.steps(0..part.slots.len()) {
                let places = places?;
                let slots = &part.slots[places.clone()];
                for (place, slot) in places.zip(slots) {
                    if slot.row == NO_ROW {
                        missing.add_with(|| self.missing(part.first_edge + place));
                    }
                }
                rows.append(&slots.iter().map(|slot| slot.row).collect::<Vec<_>>())?;
                codes.append(&slots.iter().map(|slot| slot.code).collect::<Vec<_>>())?;
            }
        }
        findings.append(strays);
        findings.append(missing);
        Ok(Matches {
            rows: rows.finish()?,
            codes: codes.finish()?,
        })
    }

    /// Gives each row that belongs in `part` its slot, and finds those that get none.
    /// A row with a label that the graph lacks belongs in the first part.
    fn fill(&self, part: &mut Part) -> Result<Findings> {
        let adjacency = self.graph.adjacency();
        let takes_strangers = part.vertices.start == 0;
        let mut findings = Findings::default();
        let mut buffer = [0; BATCH];
        let mut lookups = Vec::with_capacity(BATCH);
        self.for_each_batch(|batch| {
            lookups.clear();
            for (row, &edge) in batch.clone().zip(self.edges_of(batch, &mut buffer)) {
                let (u, v) = unpack(edge);
                if v != NO_VERTEX && part.vertices.contains(&u) {
                    let edges = adjacency.upper_edges(u);
                    let places = edges.start - part.first_edge..edges.end - part.first_edge;
                    lookups.push(Lookup::new(row, v, places));
                } else if v == NO_VERTEX && takes_strangers {
                    lookups.push(Lookup::new(row, v, 0..0));
                }
            }
            part.narrow(&mut lookups);
            for lookup in &lookups {
                if let Err(earlier) = part.claim(lookup, self.rows.codes[lookup.row]) {
                    findings.add_with(|| self.stray(lookup.row, earlier));
                }
            }
        })?;
        Ok(findings)
    }

    /// Calls `visit` for all rows, a batch at a time, and releases them.
    fn for_each_batch(&self, mut visit: impl FnMut(Range<usize>)) -> Result<()> {
        let pairs = self.rows.pairs.paged();
        pairs.for_each_piece(self.context, |first, piece| {
            self.context.advance(Stage::Audit, first, pairs.len());
            for batch in parallel::chunks(piece.len(), BATCH) {
                visit(first + batch.start..first + batch.end);
            }
            self.rows.codes.release(first..first + piece.len());
            Ok(())
        })
    }

    /// The ends of a batch of rows as vertices of the graph, the lower first.
    #[inline]
    fn edges_of<'b>(&self, batch: Range<usize>, buffer: &'b mut [u64; BATCH]) -> &'b [u64] {
        let edges = &mut buffer[..batch.len()];
        edges.copy_from_slice(&self.rows.pairs[batch]);
        self.ends.renumber(edges);
        if !self.translation.is_empty() {
            for edge in edges.iter_mut() {
                let (u, v) = unpack(*edge);
                let one = self.translation[u as usize];
                let other = self.translation[v as usize];
                *edge = pack(one.min(other), one.max(other));
            }
        }
        edges
    }

    /// A row that has no edge, perhaps because an `earlier` row took it.
    #[cold]
    fn stray(&self, row: usize, earlier: Option<u32>) -> Problem {
        let (u, v) = self.ends.of(self.rows.pairs[row]);
        let fault = match earlier {
            Some(earlier) => repeated(self.graph, self.rows.line(earlier as usize)),
            None if u == v => "is a loop, which cannot be colored".to_owned(),
            None => "is not in the graph".to_owned(),
        };
        Problem {
            line: Some(self.rows.line(row)),
            message: format!("the edge {} {fault}", self.labels.shown_edge((u, v))),
        }
    }

    #[cold]
    fn missing(&self, edge: usize) -> Problem {
        let ends = self.graph.adjacency().ends(edge);
        self.graph.release(ends.0..ends.0 + 1);
        let edge = self.graph.labels.shown_edge(ends);
        Problem {
            line: None,
            message: format!("the edge {edge} of the graph is missing"),
        }
    }
}

/// For each vertex of `from`, the vertex of `to` that has its label; nothing if that is itself.
fn translate(from: &Labels, to: &Labels, context: &Context) -> Result<Vec<u32>> {
    let have_like_spaces = from.rows().is_some() == to.rows().is_some();
    let mut translation = memory::with_capacity(from.count() as usize)?;
    let mut is_identity = true;
    // Both ascend, so the next vertex mostly spares a search.
    let mut next = 0;
    for v in 0..from.count() {
        context.check_at(v as usize)?;
        let label = from.get(v);
        let space = from.space_of(v);
        let is_next = have_like_spaces
            && next < to.count()
            && to.space_of(next) == space
            && to.get(next) == label;
        let found = if is_next {
            Some(next)
        } else {
            to.find(label, space)
        };
        if let Some(found) = found {
            next = found + 1;
        }
        is_identity &= found == Some(v);
        translation.push(found.unwrap_or(NO_VERTEX));
    }
    Ok(if is_identity { Vec::new() } else { translation })
}

fn repeated(graph: &Graph, earlier_line: u64) -> String {
    let mut fault = format!("is repeated; it was colored on line {earlier_line}");
    if !graph.info.multigraph {
        fault += " (parallel edges need ⟨multigraph⟩)";
    }
    fault
}
