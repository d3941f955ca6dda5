//! The connected components that still have holes.

use std::ops::Range;

use super::Hole;
use crate::{context::Context, csr::Adjacency, error::Result, support::memory};

/// How many vertices ahead the offsets are prefetched, and then the neighbors.
const OFFSETS_LOOKAHEAD: usize = 15;
const NEIGHBORS_LOOKAHEAD: usize = 8;

/// The vertices of those components, one component after another, each in breadth-first order.
pub struct SearchOrder {
    vertices: Vec<u32>,
    /// For each vertex of the graph, its place in `vertices` plus one, or 0.
    places: Vec<u32>,
}

pub struct Component {
    /// Its part of the [`SearchOrder`].
    pub span: Range<usize>,
    pub edges: u64,
    pub min_degree: u32,
    pub is_bipartite: bool,
    pub holes: Vec<Hole>,
}

/// The vertices of one component, in breadth-first order.
#[derive(Clone, Copy)]
pub struct Members<'a> {
    pub vertices: &'a [u32],
    places: &'a [u32],
    start: usize,
}

impl Members<'_> {
    /// Where a member stands among the vertices.
    #[inline]
    pub fn place_of(self, v: u32) -> usize {
        self.places[v as usize] as usize - 1 - self.start
    }
}

/// Finds the component of each hole, and hands the hole over to it.
pub fn around(
    graph: Adjacency<'_>,
    holes: Vec<Hole>,
    context: &Context,
) -> Result<(SearchOrder, Vec<Component>)> {
    let mut order = SearchOrder {
        vertices: memory::with_capacity(graph.vertex_count())?,
        places: memory::zeroed(graph.vertex_count())?,
    };
    let mut components: Vec<Component> = Vec::new();
    for (u, v) in holes {
        context.check()?;
        let place = match order.place_of(u) {
            Some(place) => place,
            None => {
                let component = order.explore(graph, u, context)?;
                let place = component.span.start;
                memory::push(&mut components, component)?;
                place
            }
        };
        let index = components.partition_point(|component| component.span.end <= place);
        memory::push(&mut components[index].holes, (u, v))?;
    }
    Ok((order, components))
}

impl SearchOrder {
    pub fn members(&self, component: &Component) -> Members<'_> {
        Members {
            vertices: &self.vertices[component.span.clone()],
            places: &self.places,
            start: component.span.start,
        }
    }

    /// Adds the component of `root`, one level of distance at a time.
    fn explore(&mut self, graph: Adjacency<'_>, root: u32, context: &Context) -> Result<Component> {
        let start = self.vertices.len();
        self.add(root);
        let mut arcs = 0;
        let mut min_degree = u32::MAX;
        let mut is_bipartite = true;
        let mut level = start..self.vertices.len();
        while !level.is_empty() {
            for place in level.clone() {
                context.check()?;
                self.prefetch(graph, place);
                let neighbors = graph.neighbors(self.vertices[place]);
                arcs += neighbors.len() as u64;
                min_degree = min_degree.min(neighbors.len() as u32);
                for &v in neighbors {
                    match self.place_of(v) {
                        None => self.add(v),
                        // An odd cycle shows as an edge within a level.
                        Some(seen) => is_bipartite &= !level.contains(&seen),
                    }
                }
            }
            level = level.end..self.vertices.len();
        }
        Ok(Component {
            span: start..self.vertices.len(),
            edges: arcs / 2,
            min_degree,
            is_bipartite,
            holes: Vec::new(),
        })
    }

    #[inline]
    fn place_of(&self, v: u32) -> Option<usize> {
        (self.places[v as usize] as usize).checked_sub(1)
    }

    #[inline]
    fn add(&mut self, v: u32) {
        self.vertices.push(v);
        self.places[v as usize] = self.vertices.len() as u32;
    }

    #[inline]
    fn prefetch(&self, graph: Adjacency<'_>, place: usize) {
        if let Some(&later) = self.vertices.get(place + OFFSETS_LOOKAHEAD) {
            graph.prefetch_offsets(later);
            graph.prefetch_neighbors(self.vertices[place + NEIGHBORS_LOOKAHEAD]);
        }
    }
}
