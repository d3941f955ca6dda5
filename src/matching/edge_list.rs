//! Matches rows with a list of edges that is in memory.

use std::collections::VecDeque;

use super::{
    Match, NO_VERTEX,
    slots::{Lookup, NO_ROW, Slot, claim_all},
};
use crate::{
    context::Context,
    csr::BATCH,
    error::Result,
    support::{memory, parallel, sort},
};

type Ends = (u32, u32);

/// What the order of a row's two ends means.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Direction {
    /// Of parallel edges, a row gets one with its own order if it can. That tells a game from its
    /// rematch.
    Preferred,
    /// A row names only edges with its own order.
    Required,
}

#[derive(Clone, Copy)]
struct Edge {
    number: u32,
    /// Whether it has the higher vertex first.
    is_reversed: bool,
}

/// The number of the edge that each row names. Rows may hold [`NO_VERTEX`].
///
/// `edges` must give the same ascending numbers, each with its ends, on every call.
pub fn match_rows<I: Iterator<Item = (usize, Ends)>>(
    rows: &[Ends],
    vertex_count: usize,
    edges: impl Fn() -> I,
    direction: Direction,
    context: &Context,
) -> Result<Vec<Match<u32>>> {
    let mut index = Index::of_named_edges(rows, vertex_count, edges, direction, context)?;
    let mut matches = memory::filled(Match::Missing, rows.len())?;
    let mut lookups = Vec::with_capacity(rows.len().min(BATCH));
    for batch in parallel::chunks(rows.len(), BATCH) {
        context.check()?;
        lookups.clear();
        for row in batch.filter(|&row| is_known(rows[row])) {
            let (lower, upper) = direction.key(rows[row]);
            let places = index.starts[lower as usize]..index.starts[lower as usize + 1];
            lookups.push(Lookup::new(row, upper, places));
        }
        claim_all(&mut index.slots, &mut lookups, |row, found| {
            matches[row] = match found {
                Match::Own(slot) => Match::Own(slot.data.number),
                Match::Taken(slot) => Match::Taken(slot.data.number),
                Match::Missing => Match::Missing,
            };
        });
    }
    for (vertex, bounds) in index.starts.windows(2).enumerate() {
        context.check_at(vertex)?;
        let at_vertex = &index.slots[bounds[0]..bounds[1]];
        for parallel_edges in at_vertex.chunk_by(|a, b| a.upper == b.upper) {
            prefer_own_order(parallel_edges, rows, &mut matches);
        }
    }
    Ok(matches)
}

fn is_known((u, v): Ends) -> bool {
    u != NO_VERTEX && v != NO_VERTEX
}

impl Direction {
    /// The lower and upper end of a slot. Where the order is required, the first end is the lower.
    #[inline]
    fn key(self, (u, v): Ends) -> Ends {
        match self {
            Self::Preferred => (u.min(v), u.max(v)),
            Self::Required => (u, v),
        }
    }
}

struct Index {
    slots: Vec<Slot<Edge>>,
    /// Where the slots of each lower end start, and last where all end.
    starts: Vec<usize>,
}

impl Index {
    /// A counting sort of the edges at the vertices that some row names, so that few rows cost
    /// little.
    fn of_named_edges<I: Iterator<Item = (usize, Ends)>>(
        rows: &[Ends],
        vertex_count: usize,
        edges: impl Fn() -> I,
        direction: Direction,
        context: &Context,
    ) -> Result<Self> {
        let mut is_named = memory::zeroed::<bool>(vertex_count)?;
        for &row in rows.iter().filter(|&&row| is_known(row)) {
            is_named[direction.key(row).0 as usize] = true;
        }
        let mut starts = memory::zeroed::<usize>(vertex_count + 1)?;
        // Filling the slots of a vertex moves its cursor to the start of the next.
        let cursors = &mut starts[1..];
        for (number, ends) in edges() {
            context.check_at(number)?;
            let lower = direction.key(ends).0 as usize;
            if is_named[lower] {
                cursors[lower] += 1;
            }
        }
        let mut total = 0;
        for cursor in cursors.iter_mut() {
            total += std::mem::replace(cursor, total);
        }

        let blank = Edge {
            number: 0,
            is_reversed: false,
        };
        let mut slots = memory::filled(Slot::free(0, blank), total)?;
        for (number, ends) in edges() {
            context.check_at(number)?;
            let (lower, upper) = direction.key(ends);
            if is_named[lower as usize] {
                let edge = Edge {
                    number: number as u32,
                    is_reversed: ends.0 > ends.1,
                };
                slots[cursors[lower as usize]] = Slot::free(upper, edge);
                cursors[lower as usize] += 1;
            }
        }
        for bounds in starts.windows(2).filter(|bounds| bounds[0] + 1 < bounds[1]) {
            let at_vertex = &mut slots[bounds[0]..bounds[1]];
            sort::by_key(at_vertex, |slot| (slot.upper, slot.data.number), context)?;
        }
        Ok(Self { slots, starts })
    }
}

/// Deals out `parallel_edges` again among the rows that claimed them. A row gets an edge of the
/// other order only once every row has had its chance at its own.
fn prefer_own_order(parallel_edges: &[Slot<Edge>], rows: &[Ends], matches: &mut [Match<u32>]) {
    let order_of_row = |row: u32| {
        let (u, v) = rows[row as usize];
        u > v
    };
    let claimed = || parallel_edges.iter().take_while(|slot| slot.row != NO_ROW);
    let is_in_order = |slot: &Slot<Edge>| order_of_row(slot.row) == slot.data.is_reversed;
    if parallel_edges.len() == 1 || claimed().all(is_in_order) {
        return;
    }
    let mut free = [VecDeque::new(), VecDeque::new()];
    for slot in parallel_edges {
        free[usize::from(slot.data.is_reversed)].push_back(slot.data.number);
    }
    let mut waiting = Vec::new();
    for slot in claimed() {
        match free[usize::from(order_of_row(slot.row))].pop_front() {
            Some(edge) => matches[slot.row as usize] = Match::Own(edge),
            None => waiting.push(slot.row),
        }
    }
    for (row, edge) in waiting.into_iter().zip(free.into_iter().flatten()) {
        matches[row as usize] = Match::Own(edge);
    }
}
