//! The edges of a graph in breadth-first order: each vertex in turn brings those to earlier ones.

use std::ops::Range;

use crate::{
    color::engine::Hole,
    context::Context,
    csr::Adjacency,
    error::Result,
    support::{hints::prefetch, memory},
};

/// About this many edges are handed over at a time.
const EDGES_AT_A_TIME: usize = 1 << 15;
/// How many vertices ahead the offsets are prefetched, then the neighbors, and then their states.
const OFFSETS_LOOKAHEAD: usize = 32;
const NEIGHBORS_LOOKAHEAD: usize = 18;
const STATES_LOOKAHEAD: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Unseen,
    Queued,
    Visited,
}

pub struct Order<'a> {
    graph: Adjacency<'a>,
    /// For each vertex.
    states: Vec<State>,
    /// The vertices in the order in which they were seen, and one spare place.
    queue: Vec<u32>,
    /// The part of `queue` that is still to be visited.
    waiting: Range<usize>,
    /// The vertices that may yet start a component.
    roots: Range<u32>,
    context: &'a Context,
}

impl<'a> Order<'a> {
    pub fn new(graph: Adjacency<'a>, context: &'a Context) -> Result<Self> {
        Ok(Self {
            graph,
            states: memory::filled(State::Unseen, graph.vertex_count())?,
            queue: memory::zeroed(graph.vertex_count() + 1)?,
            waiting: 0..0,
            roots: graph.vertices(),
            context,
        })
    }

    /// Starts over, for the component with these vertices alone, from the first of them.
    pub fn restrict_to(&mut self, vertices: &[u32]) {
        for &v in vertices {
            self.states[v as usize] = State::Unseen;
        }
        self.waiting = 0..0;
        self.roots = vertices[0]..vertices[0] + 1;
    }

    /// Replaces `edges` by the next ones. False if there are no more.
    pub fn next_edges(&mut self, edges: &mut Vec<Hole>) -> Result<bool> {
        edges.clear();
        while edges.len() < EDGES_AT_A_TIME
            && let Some(u) = self.next_vertex()?
        {
            self.context.check()?;
            self.visit(u, edges)?;
        }
        Ok(!edges.is_empty())
    }

    #[inline]
    fn next_vertex(&mut self) -> Result<Option<u32>> {
        if let Some(place) = self.waiting.next() {
            if self.waiting.len() >= OFFSETS_LOOKAHEAD {
                let coming = &self.queue[place..];
                self.graph.prefetch_offsets(coming[OFFSETS_LOOKAHEAD]);
                self.graph.prefetch_neighbors(coming[NEIGHBORS_LOOKAHEAD]);
                for &v in self.graph.neighbors(coming[STATES_LOOKAHEAD]) {
                    prefetch(&self.states, v as usize);
                }
            }
            return Ok(Some(self.queue[place]));
        }
        for root in self.roots.by_ref() {
            self.context.check_at(root as usize)?;
            if self.states[root as usize] == State::Unseen {
                return Ok(Some(root));
            }
        }
        Ok(None)
    }

    #[inline]
    fn visit(&mut self, u: u32, edges: &mut Vec<Hole>) -> Result<()> {
        self.states[u as usize] = State::Visited;
        let neighbors = self.graph.neighbors(u);
        let mut edge_count = edges.len();
        memory::resize(edges, edge_count + neighbors.len(), (u, u))?;
        let mut queue_end = self.waiting.end;
        // Writing what may not be kept is quicker than a branch on each state.
        for &v in neighbors {
            let state = self.states[v as usize];
            self.states[v as usize] = state.max(State::Queued);
            self.queue[queue_end] = v;
            queue_end += usize::from(state == State::Unseen);
            edges[edge_count].1 = v;
            edge_count += usize::from(state == State::Visited);
        }
        self.waiting.end = queue_end;
        edges.truncate(edge_count);
        Ok(())
    }
}
