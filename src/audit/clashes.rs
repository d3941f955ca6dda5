//! Finds edges that meet at a vertex and share a color.

use super::findings::Findings;
use crate::{
    csr::{Adjacency, BATCH, Graph},
    error::{Problem, Result},
    support::{
        hints::{CACHED_BYTES, prefetch},
        memory,
    },
};

/// Stands for an edge that a listing lacks, and clashes with nothing.
pub const ABSENT: u32 = u32::MAX;

/// Where an edge stands in a file, and the color as written there.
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
) -> Result<Findings> {
    let adjacency = graph.adjacency();
    let mut findings = Findings::default();
    let fits_in_bits = graph.info.vertices * u64::from(color_count) <= 64 * graph.info.edges;
    if fits_in_bits && is_proper_by_bits(adjacency, colors, color_count)? {
        return Ok(findings);
    }

    // Gather each vertex's colors towards lower neighbors; those towards higher ones are in a row already.
    let mut ends = memory::zeroed::<u32>(adjacency.vertex_count())?;
    let mut total = 0;
    for (v, end) in adjacency.vertices().zip(&mut ends) {
        *end = total;
        total += adjacency.degree(v) - adjacency.upper_edges(v).len() as u32;
    }
    let mut lower_colors = memory::zeroed::<u32>(colors.len())?;
    adjacency.for_each_batch(0..colors.len(), |batch, _, upper| {
        let mut places = [0; BATCH];
        upper.iter().for_each(|&v| prefetch(&ends, v as usize));
        for (place, &v) in places.iter_mut().zip(upper) {
            *place = ends[v as usize];
            ends[v as usize] += 1;
            prefetch(&lower_colors, *place as usize);
        }
        places
            .iter()
            .zip(&colors[batch])
            .for_each(|(&place, &color)| lower_colors[place as usize] = color);
    });

    let mut seen = vec![0_u8; color_count.div_ceil(8) as usize];
    let mut start = 0;
    for (v, &end) in adjacency.vertices().zip(&ends) {
        let own = [
            &lower_colors[start..end as usize],
            &colors[adjacency.upper_edges(v)],
        ];
        let own = || {
            own.into_iter()
                .flatten()
                .copied()
                .filter(|&color| color != ABSENT)
        };
        if adjacency.degree(v) > 1 {
            own().for_each(|color| {
                if seen[color as usize / 8] >> (color % 8) & 1 == 1 {
                    findings.add_with(|| describe(graph, colors, v, color, &origin));
                }
                seen[color as usize / 8] |= 1 << (color % 8);
            });
            own().for_each(|color| seen[color as usize / 8] = 0);
        }
        start = end as usize;
    }
    Ok(findings)
}

/// The quick test where a bit for every vertex and color takes little room.
fn is_proper_by_bits(adjacency: Adjacency<'_>, colors: &[u32], color_count: u32) -> Result<bool> {
    let mut seen =
        memory::zeroed::<u8>((adjacency.vertex_count() * color_count as usize).div_ceil(8))?;
    let mut repeated = 0;
    adjacency.for_each_batch(0..colors.len(), |batch, lower, upper| {
        repeated |= mark(&mut seen, color_count, [lower, upper], &colors[batch]);
    });
    Ok(repeated == 0)
}

/// Sets the bit of each edge's color at both its ends. Returns 0 unless one was set already.
fn mark(seen: &mut [u8], color_count: u32, [lower, upper]: [&[u32]; 2], colors: &[u32]) -> u8 {
    let mut repeated = 0;
    let bit_of = |v: u32, color: u32| v as usize * color_count as usize + color as usize;
    if seen.len() > CACHED_BYTES {
        upper
            .iter()
            .zip(colors)
            .for_each(|(&v, &color)| prefetch(seen, bit_of(v, color) / 8));
    }
    for ((&u, &v), &color) in lower
        .iter()
        .zip(upper)
        .zip(colors)
        .filter(|&(_, &color)| color != ABSENT)
    {
        for bit in [bit_of(u, color), bit_of(v, color)] {
            repeated |= seen[bit / 8] & 1 << (bit % 8);
            seen[bit / 8] |= 1 << (bit % 8);
        }
    }
    repeated
}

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
    let mut clashing: Vec<_> = incident
        .filter(|&edge| colors[edge] == color)
        .take(2)
        .map(|edge| (origin(edge), edge))
        .collect();
    clashing.sort_by_key(|(origin, _)| origin.as_ref().map(|origin| origin.line));
    let names: Vec<String> = clashing
        .iter()
        .map(|(origin, edge)| {
            let place = origin
                .as_ref()
                .map_or(String::new(), |origin| format!(" (line {})", origin.line));
            graph.labels.shown_edge(adjacency.ends(*edge)) + &place
        })
        .collect();
    let last = clashing.pop().and_then(|(origin, _)| origin);
    let color = last.as_ref().map_or(color.into(), |origin| origin.color);
    let message = format!(
        "the edges {} share color {color} at {}",
        names.join(" and "),
        graph.labels.shown(v)
    );
    Problem {
        line: last.map(|origin| origin.line),
        message,
    }
}
