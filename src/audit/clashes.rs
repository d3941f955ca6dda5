//! Finds edges that meet at a vertex and share a color.

use std::ops::Range;

use super::findings::Findings;
use crate::{
    context::Context,
    csr::{
        Adjacency, Graph, Paged, Wake,
        share::{Appender, Picked, Share},
    },
    error::{Problem, Result},
    support::{
        hints::{CACHED_BYTES, prefetch},
        memory,
    },
};

/// The color of an edge that a text coloring lacks. It clashes with nothing.
pub const ABSENT: u32 = u32::MAX;
/// The room that the quick test may take.
const MAX_BITS_PER_EDGE: u64 = 64;
/// With less room than this, the passes would be too many.
const MIN_ROOM_PER_EDGE: u64 = 1;

/// Where an edge stands in a file, and the color as written there.
#[derive(Clone, Copy)]
pub struct Origin {
    pub line: u64,
    pub color: u64,
}

/// Every color is below `color_count`, or [`ABSENT`]. To keep within `room` bytes, it may go by
/// ranges of vertices, with one pass over the edges for each.
pub fn find(
    graph: &Graph,
    colors: Paged<'_, u32>,
    color_count: u32,
    room: u64,
    origin: impl Fn(usize) -> Option<Origin>,
    context: &Context,
) -> Result<Findings> {
    let adjacency = graph.try_adjacency(context)?;
    let mut findings = Findings::default();
    let room = room.max(MIN_ROOM_PER_EDGE * graph.info.edges);
    let bits = graph.info.vertices * u64::from(color_count);
    let fits_in_bits = bits <= MAX_BITS_PER_EDGE * graph.info.edges && bits / 8 <= room;
    if fits_in_bits && is_proper_by_bits(graph, colors, color_count, context)? {
        return Ok(findings);
    }

    let mut seen = memory::zeroed::<u8>(color_count.div_ceil(8) as usize)?;
    let list_bytes =
        |v| size_of::<u64>() as u64 + size_of::<u32>() as u64 * lower_degree(adjacency, v);
    for range in graph.ranges_within(room, list_bytes, context)? {
        let lower_colors = LowerColors::gather(graph, colors, range.clone(), context)?;
        graph.for_each_window(range, colors, context, |window| {
            for v in window.vertices.clone() {
                let sides = [lower_colors.at(v), &colors[adjacency.upper_edges(v)]];
                for_each_repeat(sides, &mut seen, |color| {
                    findings.try_add_with(|| describe(graph, colors, v, color, &origin, context))
                })?;
            }
            Ok(())
        })?;
    }
    Ok(findings)
}

/// Calls `report` whenever a color comes up again at a vertex. `seen` is clear before and after.
#[inline]
fn for_each_repeat(
    sides: [&[u32]; 2],
    seen: &mut [u8],
    mut report: impl FnMut(u32) -> Result<()>,
) -> Result<()> {
    if sides[0].len() + sides[1].len() < 2 {
        return Ok(());
    }
    for side in sides {
        for &color in side {
            if color != ABSENT && test_and_set(seen, color as usize) {
                report(color)?;
            }
        }
    }
    for side in sides {
        for &color in side {
            if color != ABSENT {
                seen[color as usize / 8] = 0;
            }
        }
    }
    Ok(())
}

fn lower_degree(adjacency: Adjacency<'_>, v: u32) -> u64 {
    u64::from(adjacency.degree(v)) - adjacency.upper_edges(v).len() as u64
}

/// For each of some vertices, the colors towards its lower neighbors. Those towards upper ones are
/// side by side already.
struct LowerColors {
    vertices: Share,
    lists: Vec<u32>,
    /// Where each vertex's list starts, and last where all end.
    starts: Vec<u64>,
}

impl LowerColors {
    fn gather(
        graph: &Graph,
        colors: Paged<'_, u32>,
        range: Range<u32>,
        context: &Context,
    ) -> Result<Self> {
        let adjacency = graph.adjacency();
        let vertices = Share {
            start: range.start,
            end: range.end,
        };
        let mut starts = memory::zeroed::<u64>(vertices.len() + 1)?;
        // Filling a list moves its cursor to the start of the next.
        let cursors = &mut starts[1..];
        let mut total = 0;
        graph.for_each_window(range, colors, context, |window| {
            for v in window.vertices.clone() {
                cursors[vertices.place(v)] = total;
                total += lower_degree(adjacency, v);
            }
            Ok(())
        })?;
        let mut lists = memory::zeroed::<u32>(total as usize)?;
        let mut appender = Appender::new(cursors, &mut lists);
        let mut picked = Picked::new();
        let is_everyone = vertices.len() == adjacency.vertex_count();
        graph.for_each_batch(0..vertices.end, colors, context, |batch, _, upper| {
            let arcs = upper.iter().zip(&colors[batch]);
            if is_everyone {
                appender.append(arcs.map(|(&v, &color)| (v as usize, color)));
                return;
            }
            let own = picked.pick(arcs.map(|(&v, &color)| ((v, color), vertices.contains(v))));
            appender.append(own.iter().map(|&(v, color)| (vertices.place(v), color)));
        })?;
        Ok(Self {
            vertices,
            lists,
            starts,
        })
    }

    #[inline]
    fn at(&self, v: u32) -> &[u32] {
        let place = self.vertices.place(v);
        &self.lists[self.starts[place] as usize..self.starts[place + 1] as usize]
    }
}

/// The quick test, with a bit for every vertex and color. It cannot tell where a clash is.
fn is_proper_by_bits(
    graph: &Graph,
    colors: Paged<'_, u32>,
    color_count: u32,
    context: &Context,
) -> Result<bool> {
    let bits = graph.info.vertices as usize * color_count as usize;
    let mut seen = memory::zeroed::<u8>(bits.div_ceil(8))?;
    let mut has_clash = false;
    graph.for_each_batch(
        graph.all_vertices(),
        colors,
        context,
        |batch, lower, upper| {
            has_clash |= mark(&mut seen, color_count, lower, upper, &colors[batch]);
        },
    )?;
    Ok(!has_clash)
}

/// Sets the bit of each edge's color at both its ends, and says whether one was set already.
fn mark(seen: &mut [u8], color_count: u32, lower: &[u32], upper: &[u32], colors: &[u32]) -> bool {
    let bit_of = |v: u32, color: u32| v as usize * color_count as usize + color as usize;
    if seen.len() > CACHED_BYTES {
        for (&v, &color) in upper.iter().zip(colors) {
            prefetch(seen, bit_of(v, color) / 8);
        }
    }
    let mut has_clash = false;
    for ((&u, &v), &color) in lower.iter().zip(upper).zip(colors) {
        if color != ABSENT {
            has_clash |= test_and_set(seen, bit_of(u, color));
            has_clash |= test_and_set(seen, bit_of(v, color));
        }
    }
    has_clash
}

#[inline]
fn test_and_set(bits: &mut [u8], index: usize) -> bool {
    let byte = &mut bits[index / 8];
    let mask = 1 << (index % 8);
    let was_set = *byte & mask != 0;
    *byte |= mask;
    was_set
}

/// Names the first two edges at `v` that have `color`.
#[cold]
fn describe(
    graph: &Graph,
    colors: Paged<'_, u32>,
    v: u32,
    color: u32,
    origin: impl Fn(usize) -> Option<Origin>,
    context: &Context,
) -> Result<Problem> {
    let adjacency = graph.adjacency();
    let mut pair = Vec::new();
    let mut wake = Wake::behind(graph, colors);
    for copies in adjacency.neighbors(v).chunk_by(|a, b| a == b) {
        context.check()?;
        wake.reach(copies[0].min(v));
        let edges = adjacency.edges_between(v, copies[0]);
        pair.extend(edges.filter(|&edge| colors[edge] == color).take(2));
        if pair.len() >= 2 {
            break;
        }
    }
    pair.truncate(2);
    pair.sort_by_key(|&edge| origin(edge).map(|origin| origin.line));

    let name = |edge: usize| {
        let ends = graph.labels.shown_edge(adjacency.ends(edge));
        match origin(edge) {
            Some(Origin { line, .. }) => format!("{ends} (line {line})"),
            None => ends,
        }
    };
    let later = origin(pair[1]);
    let message = format!(
        "the edges {} and {} share color {} at {}",
        name(pair[0]),
        name(pair[1]),
        later.map_or(color.into(), |origin| origin.color),
        graph.labels.shown(v)
    );
    graph.release_all();
    colors.release(0..colors.len());
    Ok(Problem {
        line: later.map(|origin| origin.line),
        message,
    })
}
