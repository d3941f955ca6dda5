//! Which graphs are worth coloring breadth first.

use std::collections::HashSet;

use crate::{
    color::engine::{Hole, components::Members},
    context::Context,
    csr::{Adjacency, Graph},
    error::Result,
};

/// Starting over pays if the sweep has left more than one hole for this many edges, or vertices.
const EDGES_PER_HOLE: usize = 64;
const VERTICES_PER_HOLE: usize = 8;
/// A graph is like a mesh if a ball of 8,192 vertices has at most 1/4 of them on its frontier. That
/// holds in up to three dimensions. In a random graph the frontier is half of the ball or more.
const BALL_VERTICES: usize = 1 << 13;
const FRONTIER_RATIO: usize = 4;

/// Whether a graph is a large mesh, in which the sweep has left many `holes`.
pub fn is_scrambled_mesh(graph: &Graph, holes: &[Hole], context: &Context) -> Result<bool> {
    let adjacency = graph.adjacency();
    let are_many = holes.len() > adjacency.edge_count() / EDGES_PER_HOLE
        || holes.len() > adjacency.vertex_count() / VERTICES_PER_HOLE;
    let is_large = adjacency.vertex_count() > BALL_VERTICES;
    // Plain paths and cycles are settled quicker by `last_two_colors`.
    let has_branches = graph.info.max_degree > 2;
    if !are_many || !is_large || !has_branches {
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
            if ball.len() - inner > BALL_VERTICES / FRONTIER_RATIO {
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

/// Whether a component is far longer than wide. Its width is how far apart neighbors lie in its
/// order.
pub fn is_thin(graph: Adjacency<'_>, members: Members<'_>, context: &Context) -> Result<bool> {
    let widest = members.vertices.len().isqrt();
    for (place, &u) in members.vertices.iter().enumerate() {
        context.check()?;
        let is_far = |&v: &u32| members.place_of(v) > place + widest;
        if graph.neighbors(u).iter().any(is_far) {
            return Ok(false);
        }
    }
    Ok(true)
}
