//! Colors a heavy multigraph by way of lighter ones.
//!
//! A sweep leaves such a graph holes by the thousand, and a move helps only one color of thousands.
//! So this starts from the graph with every bundle *halved* again and again, rounding down, and a
//! palette that is halved as often. Taking each class twice gives the next *level*, but for one
//! edge of each odd bundle. The holes of a level thus depend on the number of bundles, not on their
//! size.

use std::cmp::Reverse;

use super::solver::Solver;
use crate::{
    color::engine::{Hole, bundles::bundles, table::Table},
    context::Context,
    csr::{Adjacency, Graph},
    error::Result,
    support::{memory, sort},
};

/// The size of one level.
#[derive(Clone, Copy, Default)]
struct Level {
    edges: u64,
    bundles: u64,
}

/// Fills the solver's empty table, with the fewest colors not ruled out. Returns the holes.
pub fn color(graph: &Graph, solver: &mut Solver<'_, '_>, context: &Context) -> Result<Vec<Hole>> {
    let adjacency = graph.adjacency();
    let ranked = by_falling_degree(adjacency, context)?;
    let with_edges_at = |halvings: u32| {
        let count = ranked.partition_point(|&v| adjacency.degree(v) >> halvings > 0);
        &ranked[..count]
    };
    let mut holes = Vec::new();
    solver.chains().table.palette = 0;
    for halvings in (0..=graph.info.max_multiplicity.ilog2()).rev() {
        let palette = solver.lower_bound() >> halvings;
        let table = &mut solver.chains().table;
        table.double(with_edges_at(halvings + 1), context)?;
        table.palette = palette;
        let undoubled = holes.len();
        memory::reserve(&mut holes, undoubled)?;
        holes.extend_from_within(..);

        let vertices = with_edges_at(halvings);
        let level = add_odd_edges(adjacency, vertices, halvings, table, &mut holes, context)?;
        solver.close_level(level.edges, level.bundles, &mut holes)?;
    }
    Ok(holes)
}

fn rank(graph: Adjacency<'_>, v: u32) -> (Reverse<u32>, u32) {
    (Reverse(graph.degree(v)), v)
}

fn by_falling_degree(graph: Adjacency<'_>, context: &Context) -> Result<Vec<u32>> {
    let mut vertices = memory::with_capacity(graph.vertex_count())?;
    vertices.extend(graph.vertices());
    sort::by_key(&mut vertices, |&v| rank(graph, v), context)?;
    Ok(vertices)
}

/// Adds the last edge of each bundle that is odd at this level, with a color or as a hole.
fn add_odd_edges(
    graph: Adjacency<'_>,
    vertices: &[u32],
    halvings: u32,
    table: &mut Table,
    holes: &mut Vec<Hole>,
    context: &Context,
) -> Result<Level> {
    let mut level = Level::default();
    for &u in vertices {
        // Going on from the color before, a hub's row is read once for all its edges.
        let mut previous = 0;
        for (v, all_copies) in bundles(graph, u) {
            context.check()?;
            let copies = all_copies >> halvings;
            if copies == 0 || rank(graph, v) < rank(graph, u) {
                continue;
            }
            level.edges += u64::from(copies);
            level.bundles += 1;
            if copies.is_multiple_of(2) {
                continue;
            }
            let onwards = table.common_missing_from(u, v, previous);
            match onwards.or_else(|| table.common_missing(u, v)) {
                Some(color) => {
                    table.color(u, v, color);
                    previous = color;
                }
                None => memory::push(holes, (u, v))?,
            }
        }
    }
    Ok(level)
}
