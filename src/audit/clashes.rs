//! Finds edges that meet at a vertex and share a color.

use super::findings::Findings;
use crate::{
    context::Context,
    csr::{Adjacency, Graph, share::Appender},
    error::{Problem, Result},
    support::{
        hints::{CACHED_BYTES, prefetch},
        memory,
    },
};

/// The color of an edge that a text coloring lacks. It clashes with nothing.
pub const ABSENT: u32 = u32::MAX;
/// The room that the quick test may take.
const MOST_BITS_PER_EDGE: u64 = 64;

/// Where an edge stands in a file, and the color as written there.
#[derive(Clone, Copy)]
pub struct Origin {
    pub line: u64,
    pub color: u64,
}

/// Every color is below `color_count`, or [`ABSENT`].
pub fn find(
    graph: &Graph,
    colors: &[u32],
    color_count: u32,
    origin: impl Fn(usize) -> Option<Origin>,
    context: &Context,
) -> Result<Findings> {
    let adjacency = graph.try_adjacency(context)?;
    let mut findings = Findings::default();
    let bits = graph.info.vertices * u64::from(color_count);
    let fits_in_bits = bits <= MOST_BITS_PER_EDGE * graph.info.edges;
    if fits_in_bits && is_proper_by_bits(adjacency, colors, color_count, context)? {
        return Ok(findings);
    }

    let (lower_colors, ends) = gather_lower_colors(adjacency, colors, context)?;
    let mut seen = memory::zeroed::<u8>(color_count.div_ceil(8) as usize)?;
    let mut start = 0;
    for (v, &end) in adjacency.vertices().zip(&ends) {
        let lower = &lower_colors[start..end as usize];
        let upper = &colors[adjacency.upper_edges(v)];
        start = end as usize;
        context.check()?;
        if lower.len() + upper.len() < 2 {
            continue;
        }
        for side in [lower, upper] {
            for &color in side {
                if color != ABSENT && test_and_set(&mut seen, color as usize) {
                    findings.add_with(|| describe(graph, colors, v, color, &origin));
                }
            }
        }
        for side in [lower, upper] {
            for &color in side {
                if color != ABSENT {
                    seen[color as usize / 8] = 0;
                }
            }
        }
    }
    Ok(findings)
}

/// Lists, vertex by vertex, the colors towards lower neighbors; those towards upper ones are side
/// by side already. Returns the lists, and where each ends.
fn gather_lower_colors(
    adjacency: Adjacency<'_>,
    colors: &[u32],
    context: &Context,
) -> Result<(Vec<u32>, Vec<u64>)> {
    let mut cursors = memory::zeroed::<u64>(adjacency.vertex_count())?;
    let mut total = 0;
    for (v, cursor) in adjacency.vertices().zip(&mut cursors) {
        context.check_at(v as usize)?;
        *cursor = total;
        total += u64::from(adjacency.degree(v)) - adjacency.upper_edges(v).len() as u64;
    }
    let mut lower_colors = memory::zeroed::<u32>(colors.len())?;
    let mut appender = Appender::new(&mut cursors, &mut lower_colors);
    for edges in context.steps(0..colors.len()) {
        adjacency.for_each_batch(edges?, |batch, _, upper| {
            let entries = upper.iter().zip(&colors[batch]);
            appender.append(entries.map(|(&v, &color)| (v as usize, color)));
        });
    }
    Ok((lower_colors, cursors))
}

/// The quick test, with a bit for every vertex and color. It cannot tell where a clash is.
fn is_proper_by_bits(
    adjacency: Adjacency<'_>,
    colors: &[u32],
    color_count: u32,
    context: &Context,
) -> Result<bool> {
    let bits = adjacency.vertex_count() * color_count as usize;
    let mut seen = memory::zeroed::<u8>(bits.div_ceil(8))?;
    let mut has_clash = false;
    for edges in context.steps(0..colors.len()) {
        adjacency.for_each_batch(edges?, |batch, lower, upper| {
            has_clash |= mark(&mut seen, color_count, lower, upper, &colors[batch]);
        });
    }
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
    colors: &[u32],
    v: u32,
    color: u32,
    origin: impl Fn(usize) -> Option<Origin>,
) -> Problem {
    let adjacency = graph.adjacency();
    let neighbors = adjacency.neighbors(v).chunk_by(|a, b| a == b);
    let incident = neighbors.flat_map(|copies| adjacency.edges_between(v, copies[0]));
    let mut pair: Vec<usize> = incident
        .filter(|&edge| colors[edge] == color)
        .take(2)
        .collect();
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
    Problem {
        line: later.map(|origin| origin.line),
        message,
    }
}
