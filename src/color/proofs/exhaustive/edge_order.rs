//! An order of edges in which few vertices are open at a time. It finishes one vertex after
//! another, always the one that opens the fewest new ones.

use foldhash::{HashMap, HashMapExt};

use crate::{
    color::engine::{Hole, bundles::bundles},
    context::Context,
    csr::Adjacency,
    error::Result,
    support::random::Random,
};

/// A set of open vertices. Each has one bit, for as long as it is open.
pub type VertexBits = u32;

const MAX_EDGES: usize = 1 << 13;

/// Which of several equally good vertices is finished next.
#[derive(Clone, Copy)]
pub enum Ties {
    Oldest,
    Newest,
    Random,
}

pub struct Edge {
    pub ends: Hole,
    /// The bits of both ends.
    pub bits: VertexBits,
    /// The bits of the ends that have no later edge.
    pub closes: VertexBits,
    /// Whether the edge before it has the same ends.
    pub is_repeat: bool,
}

/// It ends early if it gets too long, or runs out of bits.
pub struct Order {
    pub edges: Vec<Edge>,
    /// A guess at how many colorings of the open vertices there are, all along the order.
    pub breadth: u64,
    /// The work that it took.
    pub steps: u64,
}

impl Order {
    pub fn new(
        graph: Adjacency<'_>,
        start: u32,
        ties: Ties,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self> {
        let mut builder = OrderBuilder {
            graph,
            visited: HashMap::new(),
            open: Vec::new(),
            taken: 0,
            order: Self {
                edges: Vec::new(),
                breadth: 0,
                steps: 0,
            },
        };
        builder.bit(start);
        while let Some(next) = builder.best_open(ties, random) {
            context.check()?;
            if builder.order.edges.len() >= MAX_EDGES || builder.finish(next).is_none() {
                break;
            }
        }
        Ok(builder.order)
    }
}

struct OrderBuilder<'a> {
    graph: Adjacency<'a>,
    /// The vertices that are open, or have been.
    visited: HashMap<u32, Visited>,
    /// The oldest first.
    open: Vec<u32>,
    taken: VertexBits,
    order: Order,
}

#[derive(Clone, Copy)]
struct Visited {
    bit: VertexBits,
    edges_left: u32,
}

impl OrderBuilder<'_> {
    fn best_open(&mut self, ties: Ties, random: &mut Random) -> Option<u32> {
        let mut best = None;
        for (place, &u) in (0..).zip(&self.open) {
            self.order.steps += u64::from(self.graph.degree(u));
            let tie_breaker = match ties {
                Ties::Oldest => place,
                Ties::Newest => u64::MAX - place,
                Ties::Random => random.bits(),
            };
            let rank = (self.growth(u), self.visited[&u].edges_left, tie_breaker);
            if best.is_none_or(|(best_rank, _)| rank < best_rank) {
                best = Some((rank, u));
            }
        }
        best.map(|(_, u)| u)
    }

    /// How many neighbors of `u` would be opened by finishing it, less those that would be closed.
    fn growth(&self, u: u32) -> i32 {
        let change = |(v, copies)| match self.visited.get(&v) {
            None => i32::from(self.graph.degree(v) > copies),
            Some(visited) => -i32::from(visited.edges_left == copies),
        };
        bundles(self.graph, u).map(change).sum()
    }

    /// Adds the remaining edges of `u`. `None` if the bits run out.
    fn finish(&mut self, u: u32) -> Option<()> {
        for (v, copies) in bundles(self.graph, u) {
            let is_finished = self
                .visited
                .get(&v)
                .is_some_and(|visited| visited.edges_left == 0);
            if is_finished {
                continue;
            }
            let bits = self.bit(u)? | self.bit(v)?;
            for copy in 0..copies {
                let closes = self.count_edge_at(u) | self.count_edge_at(v);
                self.order.edges.push(Edge {
                    ends: (u, v),
                    bits,
                    closes,
                    is_repeat: copy > 0,
                });
            }
        }
        self.order.breadth += 1 << self.open.len();
        Some(())
    }

    /// The bit of `v`, which is opened if it is new.
    fn bit(&mut self, v: u32) -> Option<VertexBits> {
        if let Some(visited) = self.visited.get(&v) {
            return Some(visited.bit);
        }
        let bit = VertexBits::checked_shl(1, self.taken.trailing_ones())?;
        let edges_left = self.graph.degree(v);
        self.taken |= bit;
        self.open.push(v);
        self.visited.insert(v, Visited { bit, edges_left });
        Some(bit)
    }

    /// Returns the bit that is freed if this was the last edge at `v`, or else no bit.
    fn count_edge_at(&mut self, v: u32) -> VertexBits {
        let visited = self.visited.get_mut(&v).expect("an edge's ends have bits");
        visited.edges_left -= 1;
        if visited.edges_left > 0 {
            return 0;
        }
        self.taken &= !visited.bit;
        self.open.retain(|&open| open != v);
        visited.bit
    }
}
