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

/// A set of open vertices. Each has one bit, its *seat*, for as long as it is open.
pub type Seats = u32;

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
    /// The seats of both ends.
    pub seats: Seats,
    /// The seats of the ends that have no later edge.
    pub closes: Seats,
    /// Whether the edge before it has the same ends.
    pub is_repeat: bool,
}

/// It ends early if it gets too long, or runs out of seats.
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
        let mut maker = Maker {
            graph,
            met: HashMap::new(),
            open: Vec::new(),
            taken: 0,
            order: Self {
                edges: Vec::new(),
                breadth: 0,
                steps: 0,
            },
        };
        maker.seat(start);
        while let Some(next) = maker.best_open(ties, random) {
            context.check()?;
            if maker.order.edges.len() >= MAX_EDGES || maker.finish(next).is_none() {
                break;
            }
        }
        Ok(maker.order)
    }
}

struct Maker<'a> {
    graph: Adjacency<'a>,
    /// The vertices that are open, or have been.
    met: HashMap<u32, Met>,
    /// The oldest first.
    open: Vec<u32>,
    taken: Seats,
    order: Order,
}

#[derive(Clone, Copy)]
struct Met {
    seat: Seats,
    edges_left: u32,
}

impl Maker<'_> {
    fn best_open(&mut self, ties: Ties, random: &mut Random) -> Option<u32> {
        let mut best = None;
        for (place, &u) in (0..).zip(&self.open) {
            self.order.steps += u64::from(self.graph.degree(u));
            let tie_breaker = match ties {
                Ties::Oldest => place,
                Ties::Newest => u64::MAX - place,
                Ties::Random => random.bits(),
            };
            let rank = (self.growth(u), self.met[&u].edges_left, tie_breaker);
            if best.is_none_or(|(best_rank, _)| rank < best_rank) {
                best = Some((rank, u));
            }
        }
        best.map(|(_, u)| u)
    }

    /// How many neighbors of `u` would be opened by finishing it, less those that would be closed.
    fn growth(&self, u: u32) -> i32 {
        let change = |(v, copies)| match self.met.get(&v) {
            None => i32::from(self.graph.degree(v) > copies),
            Some(met) => -i32::from(met.edges_left == copies),
        };
        bundles(self.graph, u).map(change).sum()
    }

    /// Adds the remaining edges of `u`. `None` if the seats run out.
    fn finish(&mut self, u: u32) -> Option<()> {
        for (v, copies) in bundles(self.graph, u) {
            let is_finished = self.met.get(&v).is_some_and(|met| met.edges_left == 0);
            if is_finished {
                continue;
            }
            let seats = self.seat(u)? | self.seat(v)?;
            for copy in 0..copies {
                let closes = self.count_edge_at(u) | self.count_edge_at(v);
                self.order.edges.push(Edge {
                    ends: (u, v),
                    seats,
                    closes,
                    is_repeat: copy > 0,
                });
            }
        }
        self.order.breadth += 1 << self.open.len();
        Some(())
    }

    /// The seat of `v`, which is opened if it is new.
    fn seat(&mut self, v: u32) -> Option<Seats> {
        if let Some(met) = self.met.get(&v) {
            return Some(met.seat);
        }
        let seat = Seats::checked_shl(1, self.taken.trailing_ones())?;
        let edges_left = self.graph.degree(v);
        self.taken |= seat;
        self.open.push(v);
        self.met.insert(v, Met { seat, edges_left });
        Some(seat)
    }

    /// Returns the seat that is freed if this was the last edge at `v`, or else no seat.
    fn count_edge_at(&mut self, v: u32) -> Seats {
        let met = self.met.get_mut(&v).expect("an edge's ends have seats");
        met.edges_left -= 1;
        if met.edges_left > 0 {
            return 0;
        }
        self.taken &= !met.seat;
        self.open.retain(|&open| open != v);
        met.seat
    }
}
