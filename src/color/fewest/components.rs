//! The connected components that still have holes.

use std::ops::Range;

use super::super::Hole;
use crate::{csr::Adjacency, error::Result, support::memory};

const LOOKAHEAD: usize = 8;

/// The vertices of those components, one component after another, each in breadth-first order.
pub struct Components {
    order: Vec<u32>,
    /// For each vertex, its place in `order` plus one, or 0.
    places: Vec<u32>,
}

pub struct Component {
    span: Range<usize>,
    pub edges: u64,
    pub min_degree: u32,
    pub is_bipartite: bool,
    pub holes: Vec<Hole>,
}

impl Component {
    pub fn size(&self) -> u64 {
        self.span.len() as u64
    }
}

impl Components {
    pub fn around(graph: Adjacency<'_>, holes: Vec<Hole>) -> Result<(Self, Vec<Component>)> {
        let mut all = Self {
            order: memory::with_capacity(graph.vertex_count())?,
            places: memory::zeroed(graph.vertex_count())?,
        };
        let mut list: Vec<Component> = Vec::new();
        for hole in holes {
            if all.places[hole.0 as usize] == 0 {
                list.push(all.explore(graph, hole.0));
            }
            let place = all.places[hole.0 as usize] as usize - 1;
            let index = list.partition_point(|component| component.span.end <= place);
            list[index].holes.push(hole);
        }
        Ok((all, list))
    }

    pub fn vertices(&self, component: &Component) -> &[u32] {
        &self.order[component.span.clone()]
    }

    /// Where a vertex of `component` stands among [its vertices](Self::vertices).
    #[inline]
    pub fn place_in(&self, component: &Component, v: u32) -> usize {
        self.places[v as usize] as usize - 1 - component.span.start
    }

    fn explore(&mut self, graph: Adjacency<'_>, root: u32) -> Component {
        let start = self.order.len();
        self.visit(root);
        let (mut arcs, mut min_degree, mut is_bipartite) = (0, u32::MAX, true);
        let mut level = start..self.order.len();
        while !level.is_empty() {
            for place in level.clone() {
                if let Some(&[soon, .., later]) =
                    self.order.get(place + LOOKAHEAD..place + 2 * LOOKAHEAD)
                {
                    graph.prefetch_offsets(later);
                    graph.prefetch_neighbors(soon);
                }
                let neighbors = graph.neighbors(self.order[place]);
                arcs += neighbors.len() as u64;
                min_degree = min_degree.min(neighbors.len() as u32);
                for &v in neighbors {
                    match self.places[v as usize] as usize {
                        0 => self.visit(v),
                        // An odd cycle shows as an edge within a level.
                        seen => is_bipartite &= !level.contains(&(seen - 1)),
                    }
                }
            }
            level = level.end..self.order.len();
        }
        Component {
            span: start..self.order.len(),
            edges: arcs / 2,
            min_degree,
            is_bipartite,
            holes: Vec::new(),
        }
    }

    #[inline]
    fn visit(&mut self, v: u32) {
        self.order.push(v);
        self.places[v as usize] = self.order.len() as u32;
    }
}
