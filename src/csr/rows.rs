//! From sorted edges to neighbor lists.
//!
//! Each thread owns a range of vertices and picks its own arcs out of the shared list, so no two
//! write to one place. Lower neighbors arrive in ascending order, so the lists need no sorting.

use std::ops::Range;

use super::{BATCH, pack, tally::Tally, unpack};
use crate::{
    context::{Context, Stage},
    error::Result,
    support::{
        hints::{CACHED_BYTES, prefetch},
        memory, parallel,
    },
};

const LOOKAHEAD: usize = 16;

pub struct Rows {
    pub offsets: Vec<u64>,
    pub neighbors: Vec<u32>,
    pub first_edges: Vec<u32>,
}

/// Lays out `edges`, which are sorted with the lower end first, and adds the degrees to `tally`.
pub fn lay_out(edges: &[u64], vertices: u32, tally: &mut Tally, context: &Context) -> Result<Rows> {
    let threads = context.threads_for(edges.len());
    // Upper ends count double, as their writes are scattered.
    let sample = edges
        .iter()
        .step_by(1 + edges.len() / 500)
        .map(|&edge| unpack(edge));
    let shares = parallel::shares(
        sample.flat_map(|(u, v)| [u, v, v]).collect(),
        threads,
        vertices,
    );
    let lengths = || shares.iter().map(|share| share.len());
    let mut offsets = memory::zeroed::<u64>(vertices as usize + 1)?;
    let mut first_edges = memory::zeroed::<u32>(vertices as usize + 1)?;
    let mut neighbors = memory::zeroed::<u32>(edges.len() * 2)?;

    // Slot v + 1 of `offsets` holds first the degree of v, then its cursor, and at last its end.
    let parts = parallel::split(&mut offsets[1..], lengths())
        .into_iter()
        .zip(parallel::split(&mut first_edges[1..], lengths()));
    let counted = parallel::map(
        threads,
        shares.iter().zip(parts),
        |(share, (degrees, first_edges))| count(edges, share, degrees, first_edges),
    );
    let mut sizes = Vec::new();
    for (part, arcs) in counted {
        tally.merge(&part);
        sizes.push(arcs);
    }
    let starts = sizes
        .iter()
        .scan(0, |sum, size| Some(std::mem::replace(sum, *sum + size)));
    let parts = parallel::split(&mut offsets[1..], lengths())
        .into_iter()
        .zip(parallel::split(&mut neighbors, sizes.clone()));
    parallel::map(
        threads,
        shares.iter().zip(parts).zip(starts),
        |((share, (cursors, neighbors)), start)| {
            let progress = |done: usize| {
                if share.end == vertices {
                    context.tick(Stage::Build, done, edges.len());
                }
            };
            fill(edges, share, cursors, neighbors, progress);
            cursors.iter_mut().for_each(|end| *end += start as u64);
        },
    );
    Ok(Rows {
        offsets,
        neighbors,
        first_edges,
    })
}

/// Leaves each vertex's start within its share in `cursors`. Returns the degrees and their sum.
fn count(
    edges: &[u64],
    share: &Range<u32>,
    cursors: &mut [u64],
    first_edges: &mut [u32],
) -> (Tally, usize) {
    for_each_incoming(edges, share, |_, batch| {
        prefetch_cursors(cursors, share, batch);
        batch
            .iter()
            .for_each(|&edge| cursors[(unpack(edge).1 - share.start) as usize] += 1);
    });
    let own = starting_in(edges, share);
    for (index, &edge) in own.clone().zip(&edges[own.clone()]) {
        first_edges[(unpack(edge).0 - share.start) as usize] = index as u32 + 1;
    }
    let (mut tally, mut arcs, mut edges_before) = (Tally::default(), 0, own.start as u32);
    for (cursor, edges_end) in cursors.iter_mut().zip(first_edges) {
        *edges_end = edges_before.max(*edges_end);
        let degree = *cursor + u64::from(*edges_end - edges_before);
        tally.add_degree(degree);
        (*cursor, arcs, edges_before) = (arcs, arcs + degree, *edges_end);
    }
    (tally, arcs as usize)
}

fn fill(
    edges: &[u64],
    share: &Range<u32>,
    cursors: &mut [u64],
    neighbors: &mut [u32],
    progress: impl Fn(usize),
) {
    let local = |v: u32| (v - share.start) as usize;
    let mut places = [0; BATCH];
    for_each_incoming(edges, share, |done, batch| {
        progress(done);
        prefetch_cursors(cursors, share, batch);
        for (place, &edge) in places.iter_mut().zip(batch) {
            let cursor = &mut cursors[local(unpack(edge).1)];
            *place = *cursor as usize;
            *cursor += 1;
        }
        for (index, &edge) in batch.iter().enumerate() {
            prefetch(neighbors, places[(index + LOOKAHEAD) % BATCH]);
            neighbors[places[index]] = unpack(edge).0;
        }
    });
    for &edge in &edges[starting_in(edges, share)] {
        let (u, v) = unpack(edge);
        neighbors[cursors[local(u)] as usize] = v;
        cursors[local(u)] += 1;
    }
}

fn prefetch_cursors(cursors: &[u64], share: &Range<u32>, batch: &[u64]) {
    if size_of_val(cursors) > 4 * CACHED_BYTES {
        batch
            .iter()
            .for_each(|&edge| prefetch(cursors, (unpack(edge).1 - share.start) as usize));
    }
}

/// The edges whose lower end is in `share`.
fn starting_in(edges: &[u64], share: &Range<u32>) -> Range<usize> {
    let before = |v: u32| edges.partition_point(|&edge| edge < pack(v, 0));
    before(share.start)..before(share.end)
}

/// Calls `visit(edges passed, batch)` with the edges whose upper end is in `share`.
#[inline]
fn for_each_incoming(edges: &[u64], share: &Range<u32>, mut visit: impl FnMut(usize, &[u64])) {
    let mut batch = [0; BATCH];
    for (index, chunk) in edges[..starting_in(edges, share).end]
        .chunks(BATCH)
        .enumerate()
    {
        let mut len = 0;
        for &edge in chunk {
            // No branch here: it would be mispredicted half the time.
            batch[len % BATCH] = edge;
            len += usize::from(unpack(edge).1.wrapping_sub(share.start) < share.end - share.start);
        }
        visit(index * BATCH, &batch[..len]);
    }
}
