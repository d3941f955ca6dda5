//! Settles a small component by backtracking, always at the edge with the fewest colors left.

use crate::{
    color::engine::{
        chain::Chains,
        components::{Component, Members},
    },
    context::Context,
    csr::Adjacency,
    error::Result,
};

const MOST_EDGES: u64 = 300;
/// The colors at a vertex are the bits of one word.
const MOST_COLORS: u32 = u64::BITS;
/// Scanning this many edges costs about as much as one step along a path.
const EDGES_PER_STEP: u64 = 4;

#[derive(PartialEq)]
pub enum Verdict {
    Colored,
    Impossible,
    /// The steps ran out.
    Undecided,
}

/// Whether [`solve`] takes this component.
pub fn is_small(component: &Component, palette: u32) -> bool {
    component.edges <= MOST_EDGES && palette <= MOST_COLORS
}

/// Takes about `steps` at most. If it finds a coloring, that replaces the component's in the table.
pub fn solve(
    chains: &mut Chains<'_>,
    graph: Adjacency<'_>,
    members: Members<'_>,
    steps: u64,
) -> Result<Verdict> {
    let vertices = members.vertices;
    let mut search = Backtracking {
        edges: edges_of(graph, members),
        used: vec![0; vertices.len()],
        palette: chains.table.palette,
        steps_left: steps,
        context: chains.context,
    };
    let verdict = search.extend(0, 0)?;
    chains.steps += steps - search.steps_left;
    if verdict == Verdict::Colored {
        chains.table.uncolor_all_at(vertices, chains.context)?;
        for edge in &search.edges {
            let [u, v] = edge.ends.map(|place| vertices[place]);
            chains.table.color(u, v, edge.color);
        }
    }
    Ok(verdict)
}

struct Edge {
    /// By their places among the members.
    ends: [usize; 2],
    color: u32,
}

/// In breadth-first order, which the search keeps among edges with equally few colors left.
fn edges_of(graph: Adjacency<'_>, members: Members<'_>) -> Vec<Edge> {
    let mut edges = Vec::new();
    for (place, &u) in members.vertices.iter().enumerate() {
        for &v in graph.neighbors(u) {
            let other = members.place_of(v);
            if other < place {
                edges.push(Edge {
                    ends: [other, place],
                    color: 0,
                });
            }
        }
    }
    edges
}

struct Backtracking<'a> {
    /// The colored edges come first.
    edges: Vec<Edge>,
    /// For each member, a bit for each color at it.
    used: Vec<u64>,
    palette: u32,
    steps_left: u64,
    context: &'a Context,
}

impl Backtracking<'_> {
    /// Colors the edges from `done` on, when `0..colors_so_far` are the colors in use.
    /// If that is impossible, it leaves them as it found them.
    fn extend(&mut self, done: usize, colors_so_far: u32) -> Result<Verdict> {
        self.context.check()?;
        let open = self.edges.iter().enumerate().skip(done);
        let tightest = open.min_by_key(|(_, edge)| self.taken(edge).count_zeros());
        let Some((next, edge)) = tightest else {
            return Ok(Verdict::Colored);
        };
        let taken = self.taken(edge);
        let ends = edge.ends;

        let cost = 1 + (self.edges.len() - done) as u64 / EDGES_PER_STEP;
        if cost > self.steps_left {
            return Ok(Verdict::Undecided);
        }
        self.steps_left -= cost;

        self.edges[done..=next].rotate_right(1);
        // Colors not yet in use are all alike, so one of them stands for the rest.
        for color in 0..self.palette.min(colors_so_far + 1) {
            if (taken >> color) & 1 == 1 {
                continue;
            }
            self.edges[done].color = color;
            self.toggle(ends, color);
            let verdict = self.extend(done + 1, colors_so_far.max(color + 1))?;
            if verdict != Verdict::Impossible {
                return Ok(verdict);
            }
            self.toggle(ends, color);
        }
        self.edges[done..=next].rotate_left(1);
        Ok(Verdict::Impossible)
    }

    /// A bit for each color at either end of an edge.
    fn taken(&self, edge: &Edge) -> u64 {
        self.used[edge.ends[0]] | self.used[edge.ends[1]]
    }

    fn toggle(&mut self, ends: [usize; 2], color: u32) {
        for end in ends {
            self.used[end] ^= 1 << color;
        }
    }
}
