//! The best lower bound found so far, with its proof.

use crate::{
    context::Context,
    csr::Graph,
    error::Result,
    proof::Proof,
    support::{memory, sort},
};

pub struct LowerBound {
    pub colors: u32,
    pub proof: Proof,
}

impl LowerBound {
    /// The best that the graph's counts alone can show.
    pub fn by_counting(graph: &Graph, context: &Context) -> Result<Self> {
        let info = &graph.info;
        let adjacency = graph.adjacency();
        let degree = info.max_degree;
        let mut vertices = adjacency.vertices();
        let fullest = vertices.find(|&v| adjacency.degree(v) == degree);
        let Some(vertex) = fullest.filter(|_| info.edges > 0) else {
            return Ok(Self {
                colors: 0,
                proof: Proof::NoEdges,
            });
        };
        let mut bound = Self {
            colors: degree,
            proof: Proof::Degree { vertex, degree },
        };
        let isolated = info.degree_buckets[0] as usize;
        let size = adjacency.vertex_count() - isolated;
        let with_edges = adjacency.vertices().filter(|&v| adjacency.degree(v) > 0);
        bound.offer_set(with_edges, size, info.edges, context)?;
        Ok(bound)
    }

    /// Takes a proof that this many `colors` are needed, if that is more than was known.
    pub fn offer(&mut self, colors: u32, proof: Proof) {
        if colors > self.colors {
            *self = Self { colors, proof };
        }
    }

    /// Offers a set of `size` vertices, two or more, with this many `edges` between them.
    /// The `members` are read only if the set raises the bound.
    pub fn offer_set(
        &mut self,
        members: impl IntoIterator<Item = u32>,
        size: usize,
        edges: u64,
        context: &Context,
    ) -> Result<()> {
        let colors = colors_for_set(size, edges);
        if colors > self.colors {
            let mut vertices = memory::with_capacity(size)?;
            vertices.extend(members);
            if !vertices.is_sorted() {
                sort::by_key(&mut vertices, |&v| v, context)?;
            }
            self.offer(colors, Proof::Overfull { vertices, edges });
        }
        Ok(())
    }
}

/// The colors that this many `edges` between `size` vertices need: one color takes at most
/// ⌊size/2⌋.
pub fn colors_for_set(size: usize, edges: u64) -> u32 {
    edges.div_ceil(size as u64 / 2) as u32
}
