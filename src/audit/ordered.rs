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
    let mut total = 0;
    for place in &mut places {
        let degree = *place;
        *place = total;
        total += degree;
    }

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

/// Whether all colors fit in a word for each vertex, and none comes twice there. That takes one
/// pass and no sorting.
fn is_plainly_proper(
    vertices: usize,
    edges: impl Iterator<Item = (u32, u32)>,
    colors: &[u32],
    context: &Context,
) -> Result<bool> {
    let mut seen = memory::zeroed::<u64>(vertices)?;
    for (edge, ((u, v), &color)) in edges.zip(colors).enumerate() {
        context.check_at(edge)?;
        let Some(bit) = 1_u64.checked_shl(color) else {
            return Ok(false);
        };
        if (seen[u as usize] | seen[v as usize]) & bit != 0 {
            return Ok(false);
        }
        seen[u as usize] |= bit;
        seen[v as usize] |= bit;
    }
    Ok(true)
}
