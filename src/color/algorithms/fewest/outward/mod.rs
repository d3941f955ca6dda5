//! A better first pass for a mesh with scattered ids: outwards from one vertex, breadth first.
//!
//! The sweep starts such a graph in many places at once, and the patches do not fit together. One
//! growing patch leaves few edges stuck, and their paths soon end at its rim, where colors are
//! still missing. The rim is also small enough to stay in the cache.

mod order;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use crate::{
    color::engine::{Hole, chain::Chains, kempe::flip_shorter_side, path::Path},
    context::{Context, Stage},
    csr::{Adjacency, Graph},
    error::Result,
    support::{memory, parallel},
};
use order::Outwards;

/// Starting over pays if the sweep has left more than one edge in this many.
const MANY_HOLES_RATIO: usize = 64;
/// A graph is like a mesh if a ball of this many vertices has at most one in so many on its rim.
/// That holds in up to three dimensions. In a random graph the rim is half of the ball or more.
const BALL_VERTICES: usize = 1 << 13;
const RIM_RATIO: usize = 4;
/// Whole Kempe chains are walked only while that has cost fewer steps than this for each edge so
/// far,
const STEPS_PER_EDGE: u64 = 2;
/// and otherwise paths up to this length.
const SHORT_PATH: usize = 32;
/// How many edges ahead the table is prefetched.
const LOOKAHEAD: usize = 16;

/// Whether a graph, in which the sweep has left these `holes`, is better colored outwards.
pub fn suits(graph: &Graph, holes: &[Hole], context: &Context) -> Result<bool> {
    let adjacency = graph.adjacency();
    let are_many = holes.len() > adjacency.edge_count() / MANY_HOLES_RATIO;
    let is_large = adjacency.vertex_count() > BALL_VERTICES;
    // Plain paths and cycles are settled quicker by `last_two_colors`.
    let has_branches = graph.info.max_degree > 2;
    if !are_many || !is_large || !has_branches || graph.info.max_multiplicity > 1 {
        return Ok(false);
    }
    for place in [0, holes.len() / 2, holes.len() - 1] {
        if !is_like_a_mesh_around(adjacency, holes[place].0, context)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_like_a_mesh_around(graph: Adjacency<'_>, center: u32, context: &Context) -> Result<bool> {
    let mut ball = vec![center];
    let mut members: HashSet<u32, foldhash::fast::RandomState> = ball.iter().copied().collect();
    let mut inner = 0;
    while let Some(&v) = ball.get(inner) {
        context.check()?;
        for &neighbor in graph.neighbors(v) {
            if members.insert(neighbor) {
                ball.push(neighbor);
            }
            if ball.len() - inner > BALL_VERTICES / RIM_RATIO {
                return Ok(false);
            }
        }
        if ball.len() >= BALL_VERTICES {
            return Ok(true);
        }
        inner += 1;
    }
    Ok(false)
}

/// Colors a graph whose table is still empty, and returns its holes.
pub fn color(chains: &mut Chains<'_>, graph: Adjacency<'_>) -> Result<Vec<Hole>> {
    let context = chains.context;
    chains.table.touch(context)?;
    let mut order = Outwards::new(graph, context)?;
    let mut patch = Patch {
        step_limit: chains.steps + graph.vertex_count() as u64,
        chains,
        holes: Vec::new(),
        scratch: Path::default(),
    };
    let mut done = 0;
    // One thread finds the next edges while another colors the last.
    let threads = context.threads_for(graph.edge_count()).min(2);
    parallel::pipeline(
        threads,
        |edges| order.next_edges(edges),
        |_| {},
        |edges: &mut Vec<Hole>| {
            context.advance(Stage::Repair, done, graph.edge_count());
            done += edges.len();
            patch.add_all(edges)
        },
    )?;
    Ok(patch.holes)
}

/// The colored part of the graph.
struct Patch<'a, 'context> {
    chains: &'a mut Chains<'context>,
    holes: Vec<Hole>,
    /// The count of the chains' steps past which only short paths are walked.
    step_limit: u64,
    scratch: Path,
}

impl Patch<'_, '_> {
    fn add_all(&mut self, edges: &[Hole]) -> Result<()> {
        for (index, &(u, v)) in edges.iter().enumerate() {
            self.chains.context.check()?;
            self.step_limit += STEPS_PER_EDGE;
            let table = &mut self.chains.table;
            if let Some(&coming) = edges.get(index + LOOKAHEAD) {
                for end in [coming.0, coming.1] {
                    table.prefetch_vertex(end);
                    table.prefetch_slot(end, 0);
                }
            }
            if let Some(color) = table.common_missing(u, v) {
                table.color(u, v, color);
            } else if !self.make_room((u, v))? {
                memory::push(&mut self.holes, (u, v))?;
            }
        }
        Ok(())
    }

    /// Tries to color an edge whose ends miss no color in common.
    #[inline(never)]
    fn make_room(&mut self, (u, v): Hole) -> Result<bool> {
        let chains = &mut *self.chains;
        if chains.steps < self.step_limit
            && let Some(alpha) = chains.table.missing(u, 0)
            && let Some(beta) = chains.table.missing(v, 0)
            && flip_shorter_side(chains, (u, v), [alpha, beta], &mut self.scratch)?
        {
            return Ok(true);
        }
        chains.fill_quickly((u, v), SHORT_PATH)
    }
}
