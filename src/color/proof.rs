//! Proofs that a graph needs at least so many colors.

use crate::{
    csr::{Graph, Labels},
    text::counted,
};

pub struct Proof {
    pub colors: u32,
    pub argument: Argument,
}

pub enum Argument {
    NoEdges,
    /// This vertex has that many edges.
    Degree(u32),
    /// One color covers at most half of some vertices, and they have too many edges between them.
    Overfull {
        member: u32,
        vertices: u64,
        edges: u64,
    },
    /// In a regular component every color would have to cross this bridge.
    Bridge(u32, u32),
    /// Every way to color this vertex's component with one color less was tried.
    Exhaustion {
        member: u32,
        vertices: usize,
    },
}

impl Proof {
    /// The best that the graph's counts alone can show.
    pub fn by_counting(graph: &Graph) -> Self {
        let (info, adjacency) = (&graph.info, graph.adjacency());
        let fullest = adjacency
            .vertices()
            .find(|&v| adjacency.degree(v) == info.max_degree);
        let Some(fullest) = fullest.filter(|_| info.edges > 0) else {
            return Self {
                colors: 0,
                argument: Argument::NoEdges,
            };
        };
        let mut proof = Self {
            colors: info.max_degree,
            argument: Argument::Degree(fullest),
        };
        proof.improve(Self::overfull(
            fullest,
            info.vertices - u64::from(info.degree_buckets[0]),
            info.edges,
        ));
        proof
    }

    /// The bound from two or more `vertices`, `member` among them, with so many `edges` between them.
    pub fn overfull(member: u32, vertices: u64, edges: u64) -> Self {
        Self {
            colors: edges.div_ceil(vertices / 2) as u32,
            argument: Argument::Overfull {
                member,
                vertices,
                edges,
            },
        }
    }

    pub fn improve(&mut self, other: Self) {
        if other.colors > self.colors {
            *self = other;
        }
    }

    pub fn explain(&self, labels: &Labels) -> String {
        match self.argument {
            Argument::NoEdges => "there are no edges".to_owned(),
            Argument::Degree(v) => {
                format!("{} has {}", labels.shown(v), counted(self.colors, "edge"))
            }
            Argument::Overfull {
                member,
                vertices,
                edges,
            } => format!(
                "{vertices} vertices ({} among them) are overfull: they share {edges} edges, and one color can \
                 take only {}",
                labels.shown(member),
                vertices / 2
            ),
            Argument::Bridge(u, v) => {
                format!(
                    "the edge {} is a bridge in a component where every vertex has {} edges",
                    labels.shown_edge((u, v)),
                    self.colors - 1
                )
            }
            Argument::Exhaustion { member, vertices } => format!(
                "an exhaustive search shows that the {vertices} vertices connected to {} cannot do with {} colors",
                labels.shown(member),
                self.colors - 1
            ),
        }
    }
}
