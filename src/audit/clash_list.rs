//! Finds every clash in a plain list of colored edges, which may have loops.
//!
//! It takes the edges as the caller gave them, so it also checks the way back from CSR order.

use crate::{
    context::Context,
    csr::{pack, unpack},
    error::Result,
    support::memory,
};

/// Edges that meet at a vertex and have the same color.
/// [`OrderedGraph::clashes`](crate::OrderedGraph::clashes) finds them.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// Where they meet.
    pub vertex: u32,
    /// The color that they share.
    pub color: u32,
    /// Their numbers, ascending; at least two.
    pub edges: Vec<usize>,
}

/// `edges` must give the same ends on each call, one pair for each of the `colors`.
pub fn find_clashes<I>(
    vertices: usize,
    edges: impl Fn() -> I,
    colors: &[u32],
    context: &Context,
) -> Result<Vec<Clash>>
where
    I: Iterator<Item = (u32, u32)>,
{
    if is_plainly_proper(vertices, edges(), colors, context)? {
        return Ok(Vec::new());
    }
    let mut places = memory::zeroed::<usize>(vertices)?;
    for (edge, (u, v)) in edges().enumerate() {
        context.check_at(edge)?;
        places[u as usize] += 1;
        places[v as usize] += usize::from(u != v);
    }
    let total = to_starts(&mut places);

    // The color and number of each edge at each vertex. Filling moves each place to its row's end.
    let mut rows = memory::zeroed::<u64>(total)?;
    for (edge, (u, v)) in edges().enumerate() {
        context.check_at(edge)?;
        let ends = if u == v { &[u][..] } else { &[u, v] };
        for &end in ends {
            rows[places[end as usize]] = pack(colors[edge], edge as u32);
            places[end as usize] += 1;
        }
    }

    let mut clashes = Vec::new();
    let mut start = 0;
    for (vertex, end) in (0..).zip(places) {
        context.check_at(vertex as usize)?;
        let row = &mut rows[start..end];
        row.sort_unstable();
        for same in row
            .chunk_by(|&a, &b| unpack(a).0 == unpack(b).0)
            .filter(|same| same.len() > 1)
        {
            let edges = same.iter().map(|&entry| unpack(entry).1 as usize).collect();
            clashes.push(Clash {
                vertex,
                color: unpack(same[0]).0,
                edges,
            });
        }
        start = end;
    }
    Ok(clashes)
}

/// The quick test, which cannot tell where a clash is. It goes through the edges color by color,
/// and marks each end with the color. It gives up on colors that far outnumber the edges.
fn is_plainly_proper(
    vertices: usize,
    edges: impl Iterator<Item = (u32, u32)>,
    colors: &[u32],
    context: &Context,
) -> Result<bool> {
    let color_count = colors
        .iter()
        .max()
        .map_or(0, |&highest| highest as usize + 1);
    if color_count > 2 * colors.len() {
        return Ok(false);
    }
    let mut places = memory::zeroed::<usize>(color_count)?;
    for &color in colors {
        places[color as usize] += 1;
    }
    let mut by_color = memory::zeroed::<u64>(to_starts(&mut places))?;
    for (edge, ((u, v), &color)) in edges.zip(colors).enumerate() {
        context.check_at(edge)?;
        by_color[places[color as usize]] = pack(u, v);
        places[color as usize] += 1;
    }

    // The latest color at each vertex, plus one.
    let mut marks = memory::zeroed::<u32>(vertices)?;
    let mut start = 0;
    for (color, end) in places.into_iter().enumerate() {
        let mark = (color as u32).wrapping_add(1);
        for (edge, &ends) in (start..).zip(&by_color[start..end]) {
            context.check_at(edge)?;
            let (u, v) = unpack(ends);
            if marks[u as usize] == mark || marks[v as usize] == mark {
                return Ok(false);
            }
            marks[u as usize] = mark;
            marks[v as usize] = mark;
        }
        start = end;
    }
    Ok(true)
}

/// Turns the size of each list into the place where it starts. Returns the total.
fn to_starts(sizes: &mut [usize]) -> usize {
    let mut total = 0;
    for size in sizes {
        total += std::mem::replace(size, total);
    }
    total
}
