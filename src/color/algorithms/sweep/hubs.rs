//! The vertices whose edges the sweep colors first.

use std::cmp::Reverse;

use crate::{
    context::Context,
    csr::Graph,
    error::Result,
    support::{memory, sort},
};

/// An edge at a hub costs several times as much as one in CSR order, so hubs may have only 1/64 of
/// the edges.
const EDGE_SHARE: usize = 64;
/// In a wider palette than this, a nearly full vertex that comes late leaves many holes, which are
/// slow to repair. So there it goes first whatever the share.
const WIDE_PALETTE: u32 = 256;

/// The fullest of the vertices with more edges than half the palette. Where those are most of the
/// graph there are none, as no order is then better than the cheapest.
pub fn by_falling_degree(graph: &Graph, palette: u32, context: &Context) -> Result<Vec<u32>> {
    let adjacency = graph.adjacency();
    let is_hub_degree = |degree: u32| degree > palette / 2;
    let max_hubs = adjacency.vertex_count() / 2;

    // The histogram often tells without a look at any vertex.
    let histogram = graph.info.degree_histogram();
    let hub_buckets = histogram.filter(|(degrees, _)| is_hub_degree(*degrees.start()));
    let sure_hubs: u64 = hub_buckets.map(|(_, count)| count).sum();
    if sure_hubs > max_hubs as u64 {
        return Ok(Vec::new());
    }

    let mut ranked = Vec::new();
    for v in adjacency.vertices() {
        context.check_at(v as usize)?;
        let degree = adjacency.degree(v);
        if is_hub_degree(degree) {
            if ranked.len() == max_hubs {
                return Ok(Vec::new());
            }
            memory::push(&mut ranked, (Reverse(degree), v))?;
        }
    }
    sort::by_key(&mut ranked, |&rank| rank, context)?;

    let is_nearly_full = |degree: u32| palette > WIDE_PALETTE && degree > palette / 4 * 3;
    let degrees = ranked.iter().map(|&(Reverse(degree), _)| degree);
    let full_arcs: u64 = degrees
        .filter(|&degree| is_nearly_full(degree))
        .map(u64::from)
        .sum();
    // Half of all edges then have two such ends, of which one comes late in any order.
    if full_arcs > graph.info.edges / 2 * 3 {
        return Ok(Vec::new());
    }

    let mut hubs = Vec::new();
    let mut edges = 0;
    for (Reverse(degree), hub) in ranked {
        if edges > adjacency.edge_count() / EDGE_SHARE && !is_nearly_full(degree) {
            break;
        }
        edges += degree as usize;
        memory::push(&mut hubs, hub)?;
    }
    Ok(hubs)
}
