//! The lower bounds that constraints add to those of the graph.

use foldhash::HashSet;

use super::{
    board::Board,
    color_sets::{bit_of, colors_in, words_between},
};
use crate::{
    color::proofs::bound::LowerBound,
    constraints::Constraints,
    context::Context,
    csr::{Graph, pack, unpack},
    error::Result,
    proof::Proof,
    support::{memory, sort},
};

pub fn by_class_size(graph: &Graph, constraints: &Constraints, bound: &mut LowerBound) {
    if let Some(size) = constraints.max_class_size {
        let edges = graph.info.edges;
        bound.offer(
            edges.div_ceil(size) as u32,
            Proof::ClassSize { edges, size },
        );
    }
}

pub fn by_highest_pin(graph: &Graph, constraints: &Constraints, bound: &mut LowerBound) {
    if let Some(pin) = constraints.pins.iter().max_by_key(|pin| pin.color) {
        let ends = graph.adjacency().ends(pin.edge as usize);
        let color = pin.color;
        bound.offer(color + 1, Proof::Pinned { ends, color });
    }
}

/// A vertex needs a color for each edge, and cannot use the colors from which it is absent. Also, a
/// color can take only one edge for each two vertices that are present.
pub fn by_absences(
    graph: &Graph,
    constraints: &Constraints,
    bound: &mut LowerBound,
    context: &Context,
) -> Result<()> {
    let adjacency = graph.adjacency();
    let mut absences = memory::with_capacity(constraints.absences.len())?;
    for absence in &constraints.absences {
        if adjacency.degree(absence.vertex) > 0 {
            absences.push(pack(absence.vertex, absence.color));
        }
    }
    sort::by_key(&mut absences, |&absence| absence, context)?;
    absences.dedup();

    for at_vertex in absences.chunk_by(|&a, &b| unpack(a).0 == unpack(b).0) {
        context.check()?;
        let (vertex, _) = unpack(at_vertex[0]);
        let mut needed = adjacency.degree(vertex);
        for &absence in at_vertex {
            needed += u32::from(unpack(absence).1 < needed);
        }
        if needed > bound.colors {
            let neighbors = adjacency.neighbors(vertex).to_vec();
            bound.offer(needed, blocked(vertex, neighbors, needed - 1));
        }
    }

    let mut colors = memory::with_capacity(absences.len())?;
    colors.extend(absences.iter().map(|&absence| unpack(absence).1));
    sort::by_key(&mut colors, |&color| color, context)?;
    by_attendance(graph, constraints, &colors, bound);
    Ok(())
}

/// `absences` has a color, ascending, for each vertex that is absent from it.
fn by_attendance(
    graph: &Graph,
    constraints: &Constraints,
    absences: &[u32],
    bound: &mut LowerBound,
) {
    let edges = graph.info.edges;
    if absences.is_empty() {
        return;
    }
    let vertices = graph.info.vertices - u64::from(graph.info.degree_buckets[0]);
    let room_for = |present: u64| (present / 2).min(constraints.max_class_size.unwrap_or(u64::MAX));
    let usual_room = room_for(vertices);
    // The room lost to absences counts as this many more edges.
    let mut lost = 0;
    let mut needed = edges.div_ceil(usual_room);
    for absent in absences.chunk_by(|a, b| a == b) {
        let color = u64::from(absent[0]);
        if color >= needed {
            break;
        }
        lost += usual_room - room_for(vertices - absent.len() as u64);
        needed = (edges + lost).div_ceil(usual_room);
    }
    let colors = needed as u32 - 1;
    bound.offer(colors + 1, Proof::Attendance { edges, colors });
}

/// Looks at both ends of an edge whose color is beyond the `palette`, for movable edges that have
/// too few of its colors open between them. Returns whether it found some.
pub fn by_blocked_edges(
    board: &mut Board<'_>,
    edge: u32,
    palette: u32,
    bound: &mut LowerBound,
    context: &Context,
) -> Result<bool> {
    for vertex in board.ends(edge) {
        if let Some(edges) = blocked_edges(board, edge, vertex, palette, context)? {
            let neighbors = edges.iter().map(|&edge| other_end(board, edge, vertex));
            bound.offer(palette + 1, blocked(vertex, neighbors.collect(), palette));
            return Ok(true);
        }
    }
    Ok(false)
}

/// Hall's condition for the edges at one vertex. From `first` it goes to the edges that hold its
/// open colors, and on from those. Unless it meets a color that none holds, it ends with one more
/// edge than colors.
fn blocked_edges(
    board: &mut Board<'_>,
    first: u32,
    vertex: u32,
    palette: u32,
    context: &Context,
) -> Result<Option<Vec<u32>>> {
    let rules = board.rules;
    let mut unseen: Vec<(usize, u64)> = words_between(0, palette)
        .map(|(index, bits)| (index, bits & !rules.closed.word(vertex, index)))
        .collect();
    let mut edges = vec![first];
    let mut neighbors = HashSet::default();
    let mut visited = 0;
    while let Some(&edge) = edges.get(visited) {
        context.check()?;
        visited += 1;
        board.steps += 1;
        let neighbor = other_end(board, edge, vertex);
        // Parallel edges have the same open colors.
        if !neighbors.insert(neighbor) {
            continue;
        }
        board.steps += unseen.len() as u64;
        for (index, bits) in &mut unseen {
            for color in colors_in(*index, *bits & !rules.closed.word(neighbor, *index)) {
                board.steps += 1;
                if !rules.allows_either_way(edge, color) {
                    continue;
                }
                let Some(holder) = board.edge_by_color.get(vertex, color) else {
                    return Ok(None);
                };
                *bits &= !bit_of(color);
                memory::push(&mut edges, holder)?;
            }
        }
        unseen.retain(|&(_, bits)| bits != 0);
    }
    Ok(Some(edges))
}

fn other_end(board: &Board<'_>, edge: u32, vertex: u32) -> u32 {
    let [u, v] = board.ends(edge);
    if u == vertex { v } else { u }
}

fn blocked(vertex: u32, mut neighbors: Vec<u32>, colors: u32) -> Proof {
    neighbors.sort_unstable();
    neighbors.dedup();
    Proof::Blocked {
        vertex,
        neighbors,
        colors,
    }
}
