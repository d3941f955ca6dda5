//! Birkhoff's decomposition, made greedy as by Dufossé and Uçar: each phase is the matching that can
//! be held the longest.
//!
//! A matching can be held for a *length* if each of its bundles has that many edges left, and each
//! vertex outside it has that much slack. That replaces the padding with idle time, and leaves the
//! choice of when to be idle open. Among such matchings we prefer bundles that the phase *finishes*,
//! as they need no later one. Each phase finishes a bundle or uses up a vertex's slack, so their
//! number does not depend on the counts. No phase is longer than the one before.

use std::collections::{BinaryHeap, VecDeque};

use super::demand::Demand;
use crate::{
    context::{Context, Stage},
    csr::Graph,
    error::Result,
    support::memory,
};

const NO_BUNDLE: u32 = u32::MAX;
/// A greedy pass gives up after this many bundles that do not fit for each that does, so that a hub
/// is not read in full for every phase.
const MISSES_PER_HIT: usize = 32;

/// Returns the colors, and the steps taken.
pub fn color(graph: &Graph, mut demand: Demand, context: &Context) -> Result<(Vec<u32>, u64)> {
    let mut colors = memory::zeroed::<u32>(graph.info.edges as usize)?;
    let mut matching = Matching::new(graph.info.vertices as usize, demand.colors_left)?;
    let mut colored = 0;
    while demand.colors_left > 0 {
        context.advance(Stage::Color, colored, colors.len());
        let last_length = matching.length;
        matching.choose(&demand, context)?;
        // Only now is it known which bundles the phase can finish.
        if matching.length < last_length {
            matching.choose(&demand, context)?;
        }
        let first_color = graph.info.max_degree - demand.colors_left;
        for bundle in matching.clear(&demand) {
            let edges = demand.take(bundle, matching.length);
            colored += edges.len();
            for (edge, color) in edges.zip(first_color..) {
                colors[edge] = color;
            }
        }
        demand.colors_left -= matching.length;
    }
    Ok((colors, matching.steps))
}

struct Matching {
    /// How long it can be held. This only falls.
    length: u32,
    /// The bundle at each vertex.
    mates: Vec<u32>,
    /// Every vertex that has had one in this phase.
    touched: Vec<u32>,
    /// During a search, the bundle by which each vertex of the far side was reached.
    parents: Vec<u32>,
    reached: Vec<u32>,
    steps: u64,
}

impl Matching {
    fn new(vertices: usize, length: u32) -> Result<Self> {
        Ok(Self {
            length,
            mates: memory::filled(NO_BUNDLE, vertices)?,
            touched: Vec::new(),
            parents: memory::filled(NO_BUNDLE, vertices)?,
            reached: Vec::new(),
            steps: 0,
        })
    }

    /// Starts anew, and lowers the length no more than it must.
    fn choose(&mut self, demand: &Demand, context: &Context) -> Result<()> {
        self.clear(demand);
        self.add_greedily(demand.with_counts(self.length..=self.length), demand);
        self.add_greedily(demand.with_counts(self.length..=u32::MAX), demand);
        for vertex in demand.busiest() {
            context.check()?;
            if demand.slack(vertex) >= self.length {
                break;
            }
            if self.mates[vertex as usize] == NO_BUNDLE {
                self.cover(vertex, demand);
            }
        }
        Ok(())
    }

    /// Returns the bundles that it had.
    fn clear(&mut self, demand: &Demand) -> Vec<u32> {
        let mut bundles = Vec::new();
        for vertex in self.touched.drain(..) {
            let bundle = std::mem::replace(&mut self.mates[vertex as usize], NO_BUNDLE);
            if bundle != NO_BUNDLE && demand.bundles[bundle as usize].ends[0] == vertex {
                bundles.push(bundle);
            }
        }
        bundles
    }

    fn add_greedily(&mut self, entries: impl Iterator<Item = (u32, u32)>, demand: &Demand) {
        let mut misses = 0;
        for (_, bundle) in entries {
            self.steps += 1;
            let ends = demand.bundles[bundle as usize].ends;
            if ends
                .iter()
                .all(|&end| self.mates[end as usize] == NO_BUNDLE)
            {
                self.add(bundle, demand);
            } else {
                misses += 1;
            }
            if misses > MISSES_PER_HIT * self.touched.len() {
                return;
            }
        }
    }

    fn add(&mut self, bundle: u32, demand: &Demand) {
        for end in demand.bundles[bundle as usize].ends {
            self.mates[end as usize] = bundle;
            self.touched.push(end);
        }
    }

    /// Finds the widest alternating path from `root` to a free vertex of the far side, or to one of
    /// its own side that can be idle, and flips it. By König's theorem there is one of width 1.
    fn cover(&mut self, root: u32, demand: &Demand) {
        // Vertices of the root's side, each with the largest count that it has yet to look at.
        let mut queue = VecDeque::from([(root, u32::MAX)]);
        // Those whose bundles would be finished, which the path should not take apart.
        let mut last_resorts = VecDeque::new();
        // Those that can go on only if the length falls, and how far it must.
        let mut waiting = BinaryHeap::new();
        let end = 'search: loop {
            let next = queue.pop_front().or_else(|| last_resorts.pop_front());
            let (vertex, largest) = next.unwrap_or_else(|| {
                let (width, vertex) = waiting.pop().expect("there is a path of width 1");
                self.length = width;
                (vertex, width)
            });
            if demand.slack(vertex) >= self.length {
                break self.release(vertex, demand);
            }
            let finished = demand.with_counts_at(vertex, self.length..=self.length);
            for (_, bundle) in finished.chain(demand.with_counts_at(vertex, self.length..=largest))
            {
                self.steps += 1;
                let neighbor = far_end(bundle, vertex, demand);
                if self.parents[neighbor as usize] != NO_BUNDLE {
                    continue;
                }
                self.parents[neighbor as usize] = bundle;
                self.reached.push(neighbor);
                let mate = self.mates[neighbor as usize];
                if mate == NO_BUNDLE {
                    break 'search Some(neighbor);
                }
                let entry = (far_end(mate, neighbor, demand), u32::MAX);
                if demand.count(mate) == self.length {
                    last_resorts.push_back(entry);
                } else {
                    queue.push_back(entry);
                }
            }
            let next_count = demand.with_counts_at(vertex, 0..=self.length - 1).next();
            let next_count = next_count.map_or(0, |(count, _)| count);
            waiting.push((next_count.max(demand.slack(vertex)), vertex));
        };
        self.flip(end, demand);
    }

    /// Takes a vertex out of the matching. Returns the neighbor that this leaves alone, if any.
    fn release(&mut self, vertex: u32, demand: &Demand) -> Option<u32> {
        let mate = std::mem::replace(&mut self.mates[vertex as usize], NO_BUNDLE);
        (mate != NO_BUNDLE).then(|| far_end(mate, vertex, demand))
    }

    /// Gives the vertex at the `end` of a path the bundle that reached it, and so on to the root.
    fn flip(&mut self, mut end: Option<u32>, demand: &Demand) {
        while let Some(vertex) = end {
            let bundle = self.parents[vertex as usize];
            end = self.release(far_end(bundle, vertex, demand), demand);
            self.add(bundle, demand);
        }
        for vertex in self.reached.drain(..) {
            self.parents[vertex as usize] = NO_BUNDLE;
        }
    }
}

fn far_end(bundle: u32, vertex: u32, demand: &Demand) -> u32 {
    let [u, v] = demand.bundles[bundle as usize].ends;
    if u == vertex { v } else { u }
}
