//! Colors a graph, or one component, from scratch in breadth-first order.
//!
//! If vertex ids are scattered, the sweep starts in many places at once, and the colored regions do
//! not fit together. One growing region leaves few edges stuck, and their Kempe chains soon end at
//! its frontier, where colors are still missing. The frontier also stays in the cache.
//!
//! A mesh is colored this way right after the sweep, with a little [`steering`] for the edges that
//! are stuck on odd cycles. A component that the random walk cannot finish is colored again with
//! much more of it.

mod order;
mod shape;
mod steering;
#[cfg(test)]
mod tests;

pub use order::Order;
pub use shape::{is_scrambled_mesh, is_thin};
pub use steering::Steering;

use crate::{
    color::engine::{Hole, chain::Chains, kempe::flip_shorter_side, path::Path},
    context::Stage,
    csr::Adjacency,
    error::Result,
    support::{memory, parallel},
};

/// Follow whole Kempe chains only while that has cost fewer steps than this for each edge so far.
const STEPS_PER_EDGE: u64 = 2;
/// After that, follow only paths up to this length.
const SHORT_PATH: usize = 32;
/// How many edges ahead the table is prefetched.
const LOOKAHEAD: usize = 16;

/// Colors a graph whose table is still empty, and returns its holes.
pub fn color_graph(
    chains: &mut Chains<'_>,
    graph: Adjacency<'_>,
    steering: Steering<'_>,
) -> Result<Vec<Hole>> {
    chains.table.touch(chains.context)?;
    let mut order = Order::new(graph, chains.context)?;
    let region = Region::new(chains, graph.vertex_count(), steering);
    region.grow(&mut order, graph.edge_count())
}

/// Replaces the colors of a component with these `vertices` and this many `edges`. Returns its new
/// holes.
pub fn recolor_component(
    chains: &mut Chains<'_>,
    order: &mut Order<'_>,
    steering: Steering<'_>,
    vertices: &[u32],
    edges: u64,
) -> Result<Vec<Hole>> {
    chains.table.uncolor_all_at(vertices, chains.context)?;
    order.restrict_to(vertices);
    Region::new(chains, vertices.len(), steering).grow(order, edges as usize)
}

/// The part that is colored so far.
struct Region<'a, 'context> {
    chains: &'a mut Chains<'context>,
    steering: Steering<'a>,
    holes: Vec<Hole>,
    /// Once [`Chains::steps`] reaches this, only short paths are followed.
    step_limit: u64,
    scratch: Path,
}

impl<'a, 'context> Region<'a, 'context> {
    fn new(chains: &'a mut Chains<'context>, vertices: usize, steering: Steering<'a>) -> Self {
        Self {
            step_limit: chains.steps + vertices as u64,
            chains,
            steering,
            holes: Vec::new(),
            scratch: Path::default(),
        }
    }

    /// Adds the `total` edges of `order`, and returns those that stay uncolored.
    fn grow(mut self, order: &mut Order<'_>, total: usize) -> Result<Vec<Hole>> {
        let context = self.chains.context;
        let mut done = 0;
        // One thread finds the next edges while another colors the last.
        parallel::pipeline(
            context.threads_for(total).min(2),
            |edges| order.next_edges(edges),
            |_| {},
            |edges: &mut Vec<Hole>| {
                context.advance(Stage::Repair, done, total);
                done += edges.len();
                self.add_all(edges)
            },
        )?;
        self.steering.finish(self.chains, &mut self.holes)?;
        self.chains.steps += total as u64;
        Ok(self.holes)
    }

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
            } else if let Some(hole) = self.make_room((u, v))? {
                memory::push(&mut self.holes, hole)?;
            }
        }
        Ok(())
    }

    /// Tries to color an edge whose ends miss no color in common. Returns the hole that is left.
    #[inline(never)]
    fn make_room(&mut self, (u, v): Hole) -> Result<Option<Hole>> {
        let chains = &mut *self.chains;
        if chains.steps < self.step_limit
            && let Some(alpha) = chains.table.missing(u, 0)
            && let Some(beta) = chains.table.missing(v, 0)
            && flip_shorter_side(chains, (u, v), [alpha, beta], &mut self.scratch)?
        {
            return Ok(None);
        }
        if chains.fill_quickly((u, v), SHORT_PATH)? {
            return Ok(None);
        }
        self.steering.steer(chains, (u, v))
    }
}
