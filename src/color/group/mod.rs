//! Colorings with few [phases](crate::Phase). A bipartite graph is decomposed by [`birkhoff`], on
//! its [`demand`] alone. In any other, equal classes are brought together.

mod birkhoff;
mod demand;

use foldhash::HashMap;

use super::{
    options::ColorOptions,
    trace::{Technique, Trace},
};
use crate::{context::Context, csr::Graph, error::Result, phase::ClassHashes, support::memory};
use demand::Demand;

/// Δ colors in few phases, if the graph is bipartite.
pub fn color_bipartite(
    graph: &Graph,
    options: &ColorOptions,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Option<Vec<u32>>> {
    if graph.info.rows.is_none() && !is_bipartite(graph, context)? {
        return Ok(None);
    }
    let demand = Demand::new(graph, options.memory, context)?;
    let (colors, steps) = birkhoff::color(graph, demand, context)?;
    trace.record(Technique::Birkhoff, graph.info.max_degree, 0, steps);
    Ok(Some(colors))
}

/// Renumbers the `count` colors so that each class follows the first that is equal to it.
pub fn sort_classes(
    graph: &Graph,
    colors: &mut [u32],
    count: u32,
    context: &Context,
) -> Result<()> {
    let ClassHashes(hashes) = ClassHashes::new(graph.arcs(), colors, count, context)?;
    let mut unnumbered: HashMap<u64, u32> = HashMap::default();
    for &hash in &hashes {
        *unnumbered.entry(hash).or_default() += 1;
    }
    let mut next_numbers: HashMap<u64, u32> = HashMap::default();
    let mut reserved = 0;
    let mut new_numbers = memory::with_capacity(hashes.len())?;
    for hash in hashes {
        if let Some(length) = unnumbered.remove(&hash) {
            next_numbers.insert(hash, reserved);
            reserved += length;
        }
        let next = next_numbers.entry(hash).or_default();
        new_numbers.push(*next);
        *next += 1;
    }
    for edges in context.steps(0..colors.len()) {
        for color in &mut colors[edges?] {
            *color = new_numbers[*color as usize];
        }
    }
    Ok(())
}

fn is_bipartite(graph: &Graph, context: &Context) -> Result<bool> {
    let adjacency = graph.adjacency();
    let mut sides = memory::filled(None, adjacency.vertex_count())?;
    let mut stack = Vec::new();
    for root in adjacency.vertices() {
        if sides[root as usize].is_none() {
            sides[root as usize] = Some(false);
            stack.push((root, false));
        }
        while let Some((u, side)) = stack.pop() {
            context.check()?;
            for &v in adjacency.neighbors(u) {
                if sides[v as usize] == Some(side) {
                    return Ok(false);
                }
                if sides[v as usize].replace(!side).is_none() {
                    memory::push(&mut stack, (v, !side))?;
                }
            }
        }
    }
    Ok(true)
}
