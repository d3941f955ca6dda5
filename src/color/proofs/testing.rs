//! Small graphs for checking proofs against brute force.

use crate::{csr::Graph, support::random::Random};

/// A path with random bundles added, mostly between near vertices, while their degrees stay within
/// `degree`. Such a graph is nearly regular and has narrow cuts, so it often needs more colors.
pub fn connected_multigraph(
    vertices: usize,
    degree: usize,
    max_copies: usize,
    random: &mut Random,
) -> Graph {
    let mut edges: Vec<_> = (1..vertices as u32).map(|v| (v - 1, v)).collect();
    let reach = 2 + random.index(vertices);
    for _ in 0..2 * vertices * degree {
        let u = random.index(vertices) as u32;
        let v = u + 1 + random.index(reach) as u32;
        for _ in 0..=random.index(max_copies) {
            let degree_of = |end| edges.iter().filter(|&&(a, b)| a == end || b == end).count();
            let copies = edges.iter().filter(|&&edge| edge == (u, v)).count();
            let has_room = degree_of(u).max(degree_of(v)) < degree && copies < max_copies;
            if has_room && v < vertices as u32 {
                edges.push((u, v));
            }
        }
    }
    Graph::from_edges(&edges).unwrap()
}
