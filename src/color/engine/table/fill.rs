//! From a list of one color for each edge to a table.

use super::{Room, SLOTS_PER_TASK, Table};
use crate::{
    color::engine::UNCOLORED,
    context::Context,
    csr::{
        Adjacency, Graph,
        share::{Picked, Share, scatter, share_out, split_among},
    },
    error::Result,
    support::parallel,
};

/// Multiplying by this gathers the lowest bit of every byte in the top byte.
const GATHER_BITS: u64 = 0x0102_0408_1020_4080;

impl Table {
    /// A table of the edges that have a color in `colors`, with room for `width` colors.
    pub fn filled(graph: &Graph, colors: &[u32], width: u32, context: &Context) -> Result<Self> {
        let mut table = Self::new(graph, width, Room::Tight, context)?;
        if table.has_short_rows() {
            table.fill_edge_by_edge(graph.adjacency(), colors, context)?;
        } else {
            table.fill_on_threads(graph.adjacency(), colors, context)?;
        }
        Ok(table)
    }

    fn fill_edge_by_edge(
        &mut self,
        graph: Adjacency<'_>,
        colors: &[u32],
        context: &Context,
    ) -> Result<()> {
        for piece in context.steps(0..colors.len()) {
            graph.for_each_batch(piece?, |batch, lower, upper| {
                let colors = &colors[batch];
                for (&v, &color) in upper.iter().zip(colors) {
                    if color != UNCOLORED {
                        self.prefetch_slot(v, color);
                    }
                }
                for ((&u, &v), &color) in lower.iter().zip(upper).zip(colors) {
                    if color != UNCOLORED {
                        self.color(u, v, color);
                    }
                }
            });
        }
        Ok(())
    }

    /// For a table whose rows are all direct.
    fn fill_on_threads(
        &mut self,
        graph: Adjacency<'_>,
        colors: &[u32],
        context: &Context,
    ) -> Result<()> {
        let width = self.width;
        let threads = context.threads_for(colors.len());
        let ends = |edge| graph.ends(edge);
        let shares = share_out(graph.vertices().end, colors.len(), ends, threads);
        let slots = split_among(&shares, &mut self.slots, width);
        parallel::try_map(threads, shares.iter().zip(slots), |(&share, slots)| {
            fill_share(graph, colors, share, width, slots, context)
        })?;
        self.set_bits_from_slots(context)
    }

    /// For a table whose rows are all direct.
    pub(super) fn set_bits_from_slots(&mut self, context: &Context) -> Result<()> {
        let threads = context.threads_for(self.used.len());
        let slots = self.slots.chunks(SLOTS_PER_TASK);
        let used = self.used.chunks_mut(SLOTS_PER_TASK / 64);
        parallel::try_map(threads, slots.zip(used), |(slots, used)| {
            for (word, slots) in used.iter_mut().zip(slots.chunks(64)) {
                *word = occupancy(slots);
            }
            context.check()
        })?;
        Ok(())
    }
}

/// Writes the colored arcs that start in `share` to its `slots`.
fn fill_share(
    graph: Adjacency<'_>,
    colors: &[u32],
    share: Share,
    width: usize,
    slots: &mut [u32],
    context: &Context,
) -> Result<()> {
    if share.len() == 0 {
        return Ok(());
    }
    // Later edges have both ends past the share.
    let edges = 0..graph.upper_edges(share.end - 1).end;
    let mut writes = Picked::new();
    for piece in context.steps(edges) {
        graph.for_each_batch(piece?, |batch, lower, upper| {
            for (tails, heads) in [(lower, upper), (upper, lower)] {
                let arcs = tails.iter().zip(heads).zip(&colors[batch.clone()]);
                let candidates = arcs.map(|((&tail, &head), &color)| {
                    // The slot may wrap round, but only for an arc that is not kept.
                    let row_start = share.place(tail).wrapping_mul(width);
                    let slot = row_start.wrapping_add(color as usize);
                    let is_kept = share.contains(tail) & (color != UNCOLORED);
                    ((slot, head + 1), is_kept)
                });
                scatter(slots, writes.pick(candidates));
            }
        });
    }
    Ok(())
}

/// A bit for each of up to 64 slots, set where it holds a neighbor.
/// Going by way of a byte for each lets the compiler use vector instructions.
fn occupancy(slots: &[u32]) -> u64 {
    let mut flags = [0; 64];
    for (flag, &stored) in flags.iter_mut().zip(slots) {
        *flag = u8::from(stored != 0);
    }
    let mut word = 0;
    for (index, &eight) in flags.as_chunks().0.iter().enumerate() {
        let bits = u64::from_le_bytes(eight).wrapping_mul(GATHER_BITS) >> 56;
        word |= bits << (8 * index);
    }
    word
}
