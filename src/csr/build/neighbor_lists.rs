//! From sorted edges to neighbor lists.
//!
//! Lower neighbors arrive in ascending order, and upper ones follow, so the lists need no sorting.

use std::ops::Range;

use crate::{
    context::{Context, Stage},
    csr::{
        adjacency::BATCH,
        pair::{pack, unpack},
        share::{Appender, Picked, Share, prefetch_counters, share_out, split_among},
        tally::Tally,
    },
    error::Result,
    support::{memory, parallel},
};

pub struct Rows {
    pub offsets: Vec<u64>,
    pub neighbors: Vec<u32>,
    pub edge_starts: Vec<u32>,
}

/// Lays out `edges`, which are sorted with the lower end first, and adds the degrees to `tally`.
pub fn lay_out(edges: &[u64], vertices: u32, tally: &mut Tally, context: &Context) -> Result<Rows> {
    let threads = context.threads_for(edges.len());
    let shares = share_out(vertices, edges.len(), |edge| unpack(edges[edge]), threads);
    let mut offsets = memory::zeroed::<u64>(vertices as usize + 1)?;
    let mut edge_starts = memory::zeroed::<u32>(vertices as usize + 1)?;
    let mut neighbors = memory::zeroed::<u32>(edges.len() * 2)?;

    // Slot v + 1 of `offsets` holds first the degree of v, then its cursor, and at last its end.
    let cursors = split_among(&shares, &mut offsets[1..], 1);
    let edge_ends = split_among(&shares, &mut edge_starts[1..], 1);
    let jobs = shares.iter().zip(cursors).zip(edge_ends);
    let tallies = parallel::try_map(threads, jobs, |((&share, cursors), edge_ends)| {
        count(edges, share, cursors, edge_ends, context)
    })?;

    let mut first_arcs = Vec::new();
    for part in &tallies {
        first_arcs.push(tally.arcs());
        tally.merge(part);
    }
    let cursors = split_among(&shares, &mut offsets[1..], 1);
    let arc_counts = tallies.iter().map(|part| part.arcs() as usize);
    let lists = parallel::split(&mut neighbors, arc_counts);
    let jobs = shares.iter().zip(first_arcs).zip(cursors).zip(lists);
    parallel::try_map(threads, jobs, |(((&share, first_arc), cursors), lists)| {
        fill(edges, share, cursors, lists, context)?;
        for end in cursors {
            *end += first_arc;
        }
        Ok(())
    })?;
    Ok(Rows {
        offsets,
        neighbors,
        edge_starts,
    })
}

/// Tallies the degrees in `share`. For each vertex, it leaves in `cursors` where its list starts
/// within the share, and in `edge_ends` the number of edges whose lower end is at most that vertex.
fn count(
    edges: &[u64],
    share: Share,
    cursors: &mut [u64],
    edge_ends: &mut [u32],
    context: &Context,
) -> Result<Tally> {
    let own = starting_in(edges, share);
    let mut picked = Picked::new();
    for batch in edges[..own.end].chunks(BATCH) {
        context.check()?;
        let incoming = ending_in(batch, share, &mut picked);
        let places = incoming.iter().map(|&edge| share.place(unpack(edge).1));
        prefetch_counters(cursors, places.clone());
        for place in places {
            cursors[place] += 1;
        }
    }
    for batch in context.steps(own.clone()) {
        for index in batch? {
            let (lower, _) = unpack(edges[index]);
            edge_ends[share.place(lower)] = index as u32 + 1;
        }
    }

    let mut tally = Tally::default();
    let mut edges_before = own.start as u32;
    for (place, (cursor, edge_end)) in cursors.iter_mut().zip(edge_ends).enumerate() {
        context.check_at(place)?;
        // A vertex without upper neighbors was not visited above.
        *edge_end = edges_before.max(*edge_end);
        let degree = *cursor + u64::from(*edge_end - edges_before);
        *cursor = tally.arcs();
        tally.add_degree(degree);
        edges_before = *edge_end;
    }
    Ok(tally)
}

/// Writes the neighbor lists of `share`, which moves each cursor to the end of its list.
fn fill(
    edges: &[u64],
    share: Share,
    cursors: &mut [u64],
    lists: &mut [u32],
    context: &Context,
) -> Result<()> {
    let own = starting_in(edges, share);
    // Only one share reports progress: the one with the last lower end, which reads every edge.
    let reports = own.end == edges.len() && !own.is_empty();
    let mut picked = Picked::new();
    let mut appender = Appender::new(cursors, lists);
    for (index, batch) in edges[..own.end].chunks(BATCH).enumerate() {
        if reports {
            context.tick(Stage::Build, index * BATCH, edges.len());
        }
        context.check()?;
        let incoming = ending_in(batch, share, &mut picked).iter();
        let ends = incoming.map(|&edge| unpack(edge));
        appender.append(ends.map(|(lower, upper)| (share.place(upper), lower)));
    }
    for batch in context.steps(own) {
        for &edge in &edges[batch?] {
            let (lower, upper) = unpack(edge);
            let cursor = &mut cursors[share.place(lower)];
            lists[*cursor as usize] = upper;
            *cursor += 1;
        }
    }
    Ok(())
}

/// The numbers of the edges whose lower end is in `share`.
fn starting_in(edges: &[u64], share: Share) -> Range<usize> {
    let before = |v: u32| edges.partition_point(|&edge| edge < pack(v, 0));
    before(share.start)..before(share.end)
}

/// The edges of `batch` whose upper end is in `share`.
#[inline]
fn ending_in<'a>(batch: &[u64], share: Share, picked: &'a mut Picked<u64>) -> &'a [u64] {
    let is_incoming = |edge: u64| share.contains(unpack(edge).1);
    picked.pick(batch.iter().map(|&edge| (edge, is_incoming(edge))))
}
