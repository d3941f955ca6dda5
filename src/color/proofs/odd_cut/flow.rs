//! Dinic's largest flow from one node to a set of sinks. It looks no further than it must, so the
//! more sinks there are, the less it costs.

use super::network::Network;
use crate::{context::Context, error::Result, support::memory};

const UNREACHED: u32 = u32::MAX;
/// Looking at this many arcs in a row costs about one step.
const ARCS_PER_STEP: u64 = 4;

pub struct Flow<'a> {
    network: Network,
    /// For each node, its distance from the source by arcs that have room.
    distances: Vec<u32>,
    /// The nodes that have a distance. After a flow that fell short, they are one side of a
    /// smallest cut.
    pub reached: Vec<u32>,
    /// For each of those, the first of its arcs that may still lead to a sink.
    next_arcs: Vec<u32>,
    /// The arcs that carry some of the flow.
    used_arcs: Vec<u32>,
    arcs_seen: u64,
    context: &'a Context,
}

impl<'a> Flow<'a> {
    pub fn new(network: Network, context: &'a Context) -> Result<Self> {
        let nodes = network.node_count();
        Ok(Self {
            distances: memory::filled(UNREACHED, nodes)?,
            reached: memory::with_capacity(nodes)?,
            next_arcs: memory::zeroed(nodes)?,
            used_arcs: Vec::new(),
            arcs_seen: network.arcs.len() as u64,
            network,
            context,
        })
    }

    pub fn steps(&self) -> u64 {
        self.arcs_seen / ARCS_PER_STEP
    }

    pub fn has_reached(&self, node: u32) -> bool {
        self.distances[node as usize] != UNREACHED
    }

    /// How much can flow from `source` to the sinks, given that no more than `most` can leave it.
    pub fn largest(
        &mut self,
        source: u32,
        is_sink: impl Fn(u32) -> bool,
        most: u32,
    ) -> Result<u32> {
        let mut total = 0;
        while total < most && self.measure_distances(source, &is_sink)? {
            total += self.fill_shortest_paths(source, &is_sink)?;
        }
        for arc in self.used_arcs.drain(..) {
            self.network.drain(arc);
        }
        Ok(total)
    }

    /// Measures as far as the nearest sink. False if none can be reached.
    fn measure_distances(&mut self, source: u32, is_sink: impl Fn(u32) -> bool) -> Result<bool> {
        for node in self.reached.drain(..) {
            self.distances[node as usize] = UNREACHED;
        }
        self.reach(source, 0);
        let mut visited = 0;
        while let Some(&node) = self.reached.get(visited) {
            self.context.check()?;
            for arc in self.network.arcs_from(node) {
                self.arcs_seen += 1;
                let arc = self.network.arcs[arc as usize];
                if arc.room == 0 || self.has_reached(arc.head) {
                    continue;
                }
                if is_sink(arc.head) {
                    return Ok(true);
                }
                self.reach(arc.head, self.distances[node as usize] + 1);
            }
            visited += 1;
        }
        Ok(false)
    }

    fn reach(&mut self, node: u32, distance: u32) {
        self.distances[node as usize] = distance;
        self.next_arcs[node as usize] = self.network.arcs_from(node).start;
        self.reached.push(node);
    }

    /// Sends all that it can along paths that lead ever further from the source. Returns how much.
    fn fill_shortest_paths(&mut self, source: u32, is_sink: impl Fn(u32) -> bool) -> Result<u32> {
        let mut total = 0;
        let mut path = Vec::new();
        loop {
            self.context.check()?;
            let end = self.end_of(&path, source);
            if is_sink(end) {
                total += self.fill(&path)?;
                path.clear();
            } else if let Some(arc) = self.arc_onwards(end, &is_sink) {
                memory::push(&mut path, arc)?;
            } else if path.pop().is_some() {
                let before_dead_end = self.end_of(&path, source);
                self.next_arcs[before_dead_end as usize] += 1;
            } else {
                return Ok(total);
            }
        }
    }

    fn end_of(&self, path: &[u32], source: u32) -> u32 {
        let head = |&arc: &u32| self.network.arcs[arc as usize].head;
        path.last().map_or(source, head)
    }

    fn arc_onwards(&mut self, node: u32, is_sink: impl Fn(u32) -> bool) -> Option<u32> {
        let further = self.distances[node as usize] + 1;
        let next = &mut self.next_arcs[node as usize];
        while self.network.arcs_from(node).contains(next) {
            self.arcs_seen += 1;
            let arc = self.network.arcs[*next as usize];
            if arc.room > 0 && (self.distances[arc.head as usize] == further || is_sink(arc.head)) {
                return Some(*next);
            }
            *next += 1;
        }
        None
    }

    /// Sends as much as fits along a path, and returns that.
    fn fill(&mut self, path: &[u32]) -> Result<u32> {
        let rooms = path.iter().map(|&arc| self.network.arcs[arc as usize].room);
        let amount = rooms.min().unwrap_or(0);
        for &arc in path {
            self.network.send(arc, amount);
        }
        memory::append(&mut self.used_arcs, path)?;
        Ok(amount)
    }
}
