//! Makes another seed another draw. The sweep colors many small graphs without a random choice, a
//! league among them, so those are colored once more with their vertices shuffled.

use super::{algorithms::fewest, coloring::close_gaps, proofs::bound::LowerBound, trace::Trace};
use crate::{
    context::Context,
    csr::{Copies, Graph},
    error::Result,
    proof::Proof,
    support::random::Random,
};

/// A double round robin of 256 teams. Larger graphs are not worth twice the time.
const MAX_EDGES: u64 = 1 << 16;
/// Isolated ones cost time too.
const MAX_VERTICES: u64 = 2 * MAX_EDGES;
/// The sweep alone often needs a color more for a small graph, where a search costs little.
const MAX_SEARCHED_EDGES: u64 = 1 << 10;

/// Replaces the `colors`, unless that would take more than their `count`. The default seed keeps
/// them.
pub fn redraw(graph: &Graph, colors: &mut [u32], count: u32, seed: u64) -> Result<()> {
    if seed == 0 || graph.info.edges > MAX_EDGES || graph.info.vertices > MAX_VERTICES {
        return Ok(());
    }
    // This is over in a moment, and its steps would only confuse.
    let silent = &Context::default().with_threads(1);
    let random = &mut Random::new(seed);
    let mut new_numbers: Vec<u32> = graph.adjacency().vertices().collect();
    random.shuffle(&mut new_numbers, silent)?;
    let shuffled_edges = || {
        let edges = graph.edges();
        edges.map(|(u, v)| (new_numbers[u as usize], new_numbers[v as usize]))
    };
    let shuffled = graph.with_edges(shuffled_edges(), silent)?;
    let target = &mut LowerBound {
        colors: count,
        proof: Proof::NoEdges,
    };
    let mut drawn = fewest::color(
        &shuffled,
        u32::from(graph.info.edges <= MAX_SEARCHED_EDGES),
        target,
        random,
        &mut Trace::new(silent),
        silent,
    )?;
    if close_gaps(&mut drawn, silent)? != count {
        return Ok(());
    }
    let mut copies = Copies::new(&shuffled)?;
    for (color, (u, v)) in colors.iter_mut().zip(shuffled_edges()) {
        *color = drawn[copies.next(shuffled.adjacency().edges_between(u, v))];
    }
    Ok(())
}
