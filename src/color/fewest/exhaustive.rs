//! Settles a small component by backtracking, always at the edge with the fewest colors left.

use super::{super::chain::Chains, components::Component};
use crate::csr::Adjacency;

const MOST_EDGES: u64 = 300;

#[derive(PartialEq)]
pub enum Exhausted {
    Colored,
    Impossible,
    Undecided,
}

pub fn is_small(component: &Component, chains: &Chains) -> bool {
    component.edges <= MOST_EDGES && chains.table.palette <= u64::BITS
}

/// Takes about `steps` at most. If it finds a coloring, that replaces the component's in the table.
pub fn solve(chains: &mut Chains, graph: Adjacency<'_>, vertices: &[u32], steps: u64) -> Exhausted {
    let mut edges = Vec::new();
    for (place, &u) in vertices.iter().enumerate() {
        let earlier = graph
            .neighbors(u)
            .iter()
            .filter_map(|v| vertices[..place].iter().position(|w| w == v));
        edges.extend(earlier.map(|other| Edge {
            ends: [other, place],
            color: 0,
        }));
    }
    let mut search = Backtracking {
        edges,
        used: vec![0; vertices.len()],
        palette: chains.table.palette,
        steps_left: steps,
    };
    let outcome = search.extend(0, 0);
    chains.steps += steps - search.steps_left;
    if outcome == Exhausted::Colored {
        let table = &mut chains.table;
        table.uncolor_all_at(vertices);
        search.edges.iter().for_each(|edge| {
            table.color(vertices[edge.ends[0]], vertices[edge.ends[1]], edge.color)
        });
    }
    outcome
}

struct Edge {
    ends: [usize; 2],
    color: u32,
}

struct Backtracking {
    /// The colored edges come first.
    edges: Vec<Edge>,
    used: Vec<u64>,
    palette: u32,
    steps_left: u64,
}

impl Backtracking {
    /// Colors the edges from `done` on, when `0..colors_so_far` are the colors in use.
    fn extend(&mut self, done: usize, colors_so_far: u32) -> Exhausted {
        let taken = |edge: &Edge| self.used[edge.ends[0]] | self.used[edge.ends[1]];
        let open = self.edges.iter().enumerate().skip(done);
        let Some((next, edge)) = open.min_by_key(|(_, edge)| taken(edge).count_zeros()) else {
            return Exhausted::Colored;
        };
        let (taken, ends) = (taken(edge), edge.ends);
        // Scanning an edge costs about a quarter of a path step.
        let Some(left) = self
            .steps_left
            .checked_sub(1 + (self.edges.len() - done) as u64 / 4)
        else {
            return Exhausted::Undecided;
        };
        self.steps_left = left;
        self.edges[done..=next].rotate_right(1);
        // Colors not yet in use are all alike, so one of them stands for the rest.
        for color in
            (0..self.palette.min(colors_so_far + 1)).filter(|color| taken >> color & 1 == 0)
        {
            self.edges[done].color = color;
            ends.iter().for_each(|&end| self.used[end] ^= 1 << color);
            match self.extend(done + 1, colors_so_far.max(color + 1)) {
                Exhausted::Impossible => ends.iter().for_each(|&end| self.used[end] ^= 1 << color),
                settled => return settled,
            }
        }
        self.edges[done..=next].rotate_left(1);
        Exhausted::Impossible
    }
}
