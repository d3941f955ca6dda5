//! Some vertices of a graph and the outside, as *nodes* between which a flow can run.

use std::ops::Range;

use crate::{
    color::engine::{bundles::bundles, components::Members},
    context::Context,
    csr::Adjacency,
    error::Result,
    support::memory,
};

/// One direction of a bundle.
#[derive(Clone, Copy, Default)]
pub struct Arc {
    pub head: u32,
    /// How much more can flow this way. Without a flow, it is the number of edges.
    pub room: u32,
    /// The number of the arc that leads back.
    pub back: u32,
}

pub struct Network {
    pub arcs: Vec<Arc>,
    /// The numbers of the arcs that leave each node.
    spans: Vec<Range<u32>>,
}

impl Network {
    /// Node i is `vertices[i]`, and the last is the outside, which gives each other one `palette`
    /// edges.
    pub fn new(
        graph: Adjacency<'_>,
        members: Members<'_>,
        vertices: &[u32],
        palette: u32,
        context: &Context,
    ) -> Result<Self> {
        let outside = vertices.len() as u32;
        let mut nodes = memory::filled(outside, members.vertices.len())?;
        let mut spans = memory::with_capacity(vertices.len() + 1)?;
        let mut places = 0;
        for (node, &v) in (0..).zip(vertices) {
            context.check()?;
            nodes[members.place_of(v)] = node;
            spans.push(places..places);
            // One more place is for the arc to the outside.
            places += bundles(graph, v).count() as u32 + 1;
        }
        spans.push(places..places);
        let arcs = memory::filled(Arc::default(), (places + outside) as usize)?;

        let mut network = Self { arcs, spans };
        for (node, &u) in (0..).zip(vertices) {
            context.check()?;
            let mut lacking = palette;
            for (v, copies) in bundles(graph, u) {
                let other = nodes[members.place_of(v)];
                if other != outside {
                    lacking -= copies;
                }
                if other < node {
                    network.join(node, other, copies);
                }
            }
            if lacking > 0 {
                network.join(node, outside, lacking);
            }
        }
        Ok(network)
    }

    pub fn node_count(&self) -> usize {
        self.spans.len()
    }

    pub fn outside(&self) -> u32 {
        self.spans.len() as u32 - 1
    }

    #[inline]
    pub fn arcs_from(&self, node: u32) -> Range<u32> {
        self.spans[node as usize].clone()
    }

    /// Sends so much along an arc.
    pub fn send(&mut self, arc: u32, amount: u32) {
        let back = self.arcs[arc as usize].back;
        self.arcs[arc as usize].room -= amount;
        self.arcs[back as usize].room += amount;
    }

    /// Takes all flow off an arc and the one that leads back.
    pub fn drain(&mut self, arc: u32) {
        let Arc { room, back, .. } = self.arcs[arc as usize];
        let edges = room.midpoint(self.arcs[back as usize].room);
        self.arcs[arc as usize].room = edges;
        self.arcs[back as usize].room = edges;
    }

    fn join(&mut self, one: u32, other: u32, edges: u32) {
        let forth = self.spans[one as usize].end;
        let back = self.spans[other as usize].end;
        self.add_arc(one, other, edges, back);
        self.add_arc(other, one, edges, forth);
    }

    fn add_arc(&mut self, tail: u32, head: u32, room: u32, back: u32) {
        let span = &mut self.spans[tail as usize];
        self.arcs[span.end as usize] = Arc { head, room, back };
        span.end += 1;
    }
}
