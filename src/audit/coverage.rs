//! Checks that the rows of a text coloring cover the edges of a graph, each once.
//!
//! Rows in CSR order, as we write them, are walked *in step* with the edges. Any others are looked
//! up, in one pass over the rows for each range of vertices whose edges fit in memory.

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering},
};

use super::{clashes::ABSENT, findings::Findings, sums::Sums};
use crate::{
    context::{Context, Stage},
    csr::{
        BATCH, Budget, Ends, Graph, Labels, Paged, Section, Spool, Window,
        fingerprint::VertexHashes, pack, unpack,
    },
    error::{Problem, Result},
    matching::{
        Direction, Match, NO_VERTEX, Translation, match_rows,
        slots::{Lookup, NO_ROW, Slot, claim_all},
    },
    stored::row_store::Rows,
    support::{memory, parallel},
};

/// Each list of the outcome stays in memory if it takes at most 1/6 of the budget.
const OUTCOME_PARTS: u64 = 6;
/// However little room there is, the passes over the rows are about this many at most.
const MAX_PASSES: u64 = 12;

pub struct Coverage<'a> {
    graph: &'a Graph,
    rows: &'a Rows,
    ends: &'a Ends,
    /// From the vertices that `ends` gives to the graph's.
    translation: Translation<'a>,
    context: &'a Context,
}

/// For each edge of the graph, the row that colors it and that row's code, or [`ABSENT`].
pub struct Matches {
    pub rows: Section<u32>,
    pub codes: Section<u32>,
}

/// The edges whose lower ends are some consecutive vertices, each with the code of its color.
struct Part {
    vertices: Range<u32>,
    first_edge: usize,
    slots: Vec<Slot<u32>>,
}

impl Part {
    fn load(graph: &Graph, vertices: Range<u32>, context: &Context) -> Result<Self> {
        let edges = graph.adjacency().edges_from(vertices.clone());
        let mut slots = memory::with_capacity(edges.len())?;
        let no_colors = Paged::held(&[]);
        graph.for_each_batch(vertices.clone(), no_colors, context, |_, _, upper| {
            slots.extend(upper.iter().map(|&upper| Slot::free(upper, ABSENT)));
        })?;
        Ok(Self {
            vertices,
            first_edge: edges.start,
            slots,
        })
    }
}

impl<'a> Coverage<'a> {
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
            Some(labels) => Translation::new(labels, &graph.labels, context)?,
            None => Translation::identity(&graph.labels),
        };
        Ok(Self {
            graph,
            rows,
            ends,
            translation,
            context,
        })
    }

    pub fn held_bytes(&self) -> u64 {
        self.translation.held_bytes()
    }

    /// Gives each row an edge of its own direction. But for that, the rows must cover the graph.
    pub fn match_directions(&self, findings: &mut Findings) -> Result<Matches> {
        let Self {
            graph,
            rows,
            context,
            ..
        } = *self;
        let mut arcs = memory::with_capacity(rows.len())?;
        for &pair in rows.pairs.iter() {
            arcs.push(self.translation.edge(self.ends.of(pair)));
        }
        let vertex_count = graph.info.vertices as usize;
        let edges = || graph.arcs().enumerate();
        let found = match_rows(&arcs, vertex_count, edges, Direction::Required, context)?;

        let mut row_of = memory::filled(ABSENT, graph.info.edges as usize)?;
        let mut codes = memory::filled(ABSENT, graph.info.edges as usize)?;
        for (row, found) in found.into_iter().enumerate() {
            context.check_at(row)?;
            if let Match::Own(edge) = found {
                row_of[edge as usize] = row as u32;
                codes[edge as usize] = rows.codes[row];
                continue;
            }
            findings.add_with(|| {
                let (u, v) = arcs[row];
                let [edge, reverse] = [(u, v), (v, u)].map(|ends| graph.labels.shown_edge(ends));
                Problem {
                    line: Some(rows.line(row)),
                    message: format!("{edge} is colored too often, and {reverse} too seldom"),
                }
            });
        }
        Ok(Matches {
            rows: Section::Owned(row_of),
            codes: Section::Owned(codes),
        })
    }

    /// The sums of the rows, if those are exactly the graph's edges in CSR order, with small
    /// colors.
    pub fn sums_in_step(&self) -> Result<Option<Sums>> {
        let graph = self.graph;
        let may_be_in_step = self.rows.len() as u64 == graph.info.edges
            && self.rows.large_colors.is_empty()
            && self.translation.labels().rows().is_some() == graph.labels.rows().is_some();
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
        let hashes = VertexHashes::new(self.translation.labels(), self.context)?;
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

    /// The sums of the graph's edges, all of which have their colors in `matches`.
    pub fn sums_of_edges(&self, matches: &Matches) -> Result<Sums> {
        let graph = self.graph;
        let hashes = VertexHashes::new(&graph.labels, self.context)?;
        let codes = matches.codes.paged();
        let mut sums = Sums::default();
        graph.for_each_batch(
            graph.all_vertices(),
            codes,
            self.context,
            |batch, lower, upper| {
                hashes.prefetch(upper.iter().copied());
                for ((&u, &v), &code) in lower.iter().zip(upper).zip(&codes[batch]) {
                    sums.add(hashes.of_edge(u, v), self.rows.color_of(code));
                }
            },
        )?;
        Ok(sums)
    }

    /// Looks up every row, and finds those that are too many, and the edges that are missing.
    /// If rows `may_repeat`, one that repeats an edge with its color is not too many.
    pub fn look_up(
        &self,
        may_repeat: bool,
        budget: &Budget,
        findings: &mut Findings,
    ) -> Result<Matches> {
        let graph = self.graph;
        let adjacency = graph.adjacency();
        let all_slots = size_of::<Slot<u32>>() as u64 * graph.info.edges;
        let outcome_bytes = 2 * (budget.room() / OUTCOME_PARTS);
        let room = (budget.room() - outcome_bytes).max(all_slots / MAX_PASSES);
        let slot_bytes = |v| (size_of::<Slot<u32>>() * adjacency.upper_edges(v).len()) as u64;

        let mut rows = Spool::new(budget, OUTCOME_PARTS);
        let mut codes = Spool::new(budget, OUTCOME_PARTS);
        let mut strays = Findings::default();
        let mut missing = Findings::default();
        for vertices in graph.ranges_within(room, slot_bytes, self.context)? {
            let mut part = Part::load(graph, vertices, self.context)?;
            strays.merge_by_line(self.fill(&mut part, may_repeat)?);
            for places in self.context.steps(0..part.slots.len()) {
                let places = places?;
                let slots = &part.slots[places.clone()];
                for (place, slot) in places.zip(slots) {
                    if slot.row == NO_ROW {
                        missing.add_with(|| self.missing(part.first_edge + place));
                    }
                }
                rows.append(&slots.iter().map(|slot| slot.row).collect::<Vec<_>>())?;
                codes.append(&slots.iter().map(|slot| slot.data).collect::<Vec<_>>())?;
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
    fn fill(&self, part: &mut Part, may_repeat: bool) -> Result<Findings> {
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
            claim_all(&mut part.slots, &mut lookups, |row, found| match found {
                Match::Own(slot) => slot.data = self.rows.codes[row],
                Match::Taken(slot) if may_repeat && slot.data == self.rows.codes[row] => {}
                Match::Taken(slot) => findings.add_with(|| self.stray(row, Some(slot.row))),
                Match::Missing => findings.add_with(|| self.stray(row, None)),
            });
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
        if !self.translation.is_identity() {
            for edge in edges.iter_mut() {
                let (u, v) = self.translation.edge(unpack(*edge));
                *edge = pack(u.min(v), u.max(v));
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
            message: format!(
                "the edge {} {fault}",
                self.translation.labels().shown_edge((u, v))
            ),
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

fn repeated(graph: &Graph, earlier_line: u64) -> String {
    let mut fault = format!("is repeated; it was colored on line {earlier_line}");
    if !graph.info.multigraph {
        fault += " (parallel edges need ⟨multigraph⟩)";
        if graph.had_both_orders {
            fault += "; if the order of the ends matters, pass ⟨directed⟩";
        }
    }
    fault
}
