//! Between the table and the list of one color per edge, in both directions.

use std::ops::Range;

use super::{super::UNCOLORED, Room, Table};
use crate::{
    context::Context,
    csr::{Adjacency, BATCH, Graph, pack, unpack},
    error::Result,
    support::{hints::prefetch, parallel},
};

const LOOKAHEAD: usize = 16;
/// Up to this width, scanning a whole row for a neighbor is quicker than any bookkeeping.
const NARROW: usize = 80;

impl Table {
    /// A table of the edges that have a color in `colors`.
    pub fn filled(graph: &Graph, colors: &[u32], width: u32, context: &Context) -> Result<Self> {
        let (mut table, adjacency) = (Self::new(graph, width, Room::Tight)?, graph.adjacency());
        if table.starts.is_empty() {
            table.fill_direct_rows(adjacency, colors, context.threads_for(colors.len()));
            return Ok(table);
        }
        adjacency.for_each_batch(0..colors.len(), |batch, lower, upper| {
            let edges = || {
                lower
                    .iter()
                    .zip(upper)
                    .zip(&colors[batch.clone()])
                    .filter(|&(_, &color)| color != UNCOLORED)
            };
            edges().for_each(|((_, &v), &color)| table.prefetch_slot(v, color));
            edges().for_each(|((&u, &v), &color)| table.color(u, v, color));
        });
        Ok(table)
    }

    /// Each thread owns a range of rows, and picks its own arcs out of all edges.
    fn fill_direct_rows(&mut self, graph: Adjacency<'_>, colors: &[u32], threads: usize) {
        let width = self.width;
        // Upper ends count double, as their writes are scattered. Cuts fall between words of bits.
        let sample = (0..colors.len())
            .step_by(1 + colors.len() / 200)
            .map(|edge| graph.ends(edge));
        let sample = sample.flat_map(|(u, v)| [u, v, v]).map(|v| v / 64 * 64);
        let cuts = parallel::shares(sample.collect(), threads, graph.vertices().end);
        let shares = || {
            cuts.iter()
                .map(|share| share.start as usize..share.end as usize)
        };
        let slots = parallel::split(&mut self.slots, shares().map(|share| share.len() * width));
        let used = parallel::split(
            &mut self.used,
            shares().map(|share| (share.len() * width).div_ceil(64)),
        );

        parallel::map(
            threads,
            shares().zip(slots).zip(used),
            |((share, slots), used)| {
                let edges = share
                    .end
                    .checked_sub(1)
                    .map_or(0, |last| graph.upper_edges(last as u32).end);
                let mut writes = [(0, 0); BATCH];
                graph.for_each_batch(0..edges, |batch, lower, upper| {
                    for [from, to] in [[lower, upper], [upper, lower]] {
                        let count = own_arcs(
                            &share,
                            width,
                            [from, to],
                            &colors[batch.clone()],
                            &mut writes,
                        );
                        for (index, &(slot, neighbor)) in writes[..count].iter().enumerate() {
                            prefetch(slots, writes[(index + LOOKAHEAD) % BATCH].0);
                            slots[slot] = neighbor + 1;
                        }
                    }
                });
                used.iter_mut()
                    .zip(slots.chunks(64))
                    .for_each(|(word, slots)| *word = occupancy(slots));
            },
        );
    }

    /// Brings `colors`, one per edge in CSR order, up to date. No hole may be left.
    pub fn read_colors(&self, graph: &Graph, colors: &mut [u32], context: &Context) {
        let (adjacency, threads) = (graph.adjacency(), context.threads_for(colors.len()));
        let is_simple = graph.info.max_multiplicity == 1;
        parallel::map(
            threads,
            adjacency.split_by_vertex(colors, 4 * threads),
            |(edges, colors)| {
                let local =
                    |range: Range<usize>| range.start - edges.start..range.end - edges.start;
                let (mut last_read, mut sorted) = (None, Vec::new());
                adjacency.for_each_batch(edges.clone(), |batch, lower, upper| {
                    for ((&u, &v), place) in lower.iter().zip(upper).zip(local(batch)) {
                        // Most edges keep the color that they had, but parallel ones could be confused.
                        let is_current = |color: u32| {
                            is_simple && color != UNCOLORED && self.neighbor(u, color) == Some(v)
                        };
                        if last_read == Some(u) || is_current(colors[place]) {
                            continue;
                        }
                        if is_simple && self.width <= NARROW && self.starts.is_empty() {
                            let row = self.slots[self.row(u)].iter().zip(0..);
                            colors[place] = row
                                .map(|(&stored, color)| if stored == v + 1 { color } else { 0 })
                                .sum();
                        } else {
                            last_read = Some(u);
                            self.read_row(
                                u,
                                &mut colors[local(adjacency.upper_edges(u))],
                                &mut sorted,
                            );
                        }
                    }
                });
            },
        );
    }

    /// Reads the colors of all edges from `u` to higher vertices. `sorted` is scratch space.
    fn read_row(&self, u: u32, colors: &mut [u32], sorted: &mut Vec<u64>) {
        sorted.clear();
        self.for_each_edge(u, |color, v| {
            sorted.extend((v > u).then_some(pack(v, color)))
        });
        sorted.sort_unstable();
        debug_assert_eq!(sorted.len(), colors.len());
        colors
            .iter_mut()
            .zip(&*sorted)
            .for_each(|(color, &entry)| *color = unpack(entry).1);
    }
}

/// A bit for each of up to 64 slots, set where it holds a neighbor.
fn occupancy(slots: &[u32]) -> u64 {
    let mut flags = [0; 64];
    flags
        .iter_mut()
        .zip(slots)
        .for_each(|(flag, &stored)| *flag = u8::from(stored != 0));
    // The product gathers the lowest bit of every byte in the top byte.
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |word, eight| word << 8 | gather(eight))
}

/// Lists (slot, neighbor) for the colored arcs that start in `share`, and returns how many.
fn own_arcs(
    share: &Range<usize>,
    width: usize,
    [from, to]: [&[u32]; 2],
    colors: &[u32],
    writes: &mut [(usize, u32); BATCH],
) -> usize {
    let mut count = 0;
    for ((&from, &to), &color) in from.iter().zip(to).zip(colors) {
        // No branch here: it would be mispredicted half the time.
        let row = (from as usize).wrapping_sub(share.start);
        writes[count % BATCH] = (row.wrapping_mul(width).wrapping_add(color as usize), to);
        count += usize::from((row < share.len()) & (color != UNCOLORED));
    }
    count
}
