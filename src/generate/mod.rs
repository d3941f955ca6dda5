//! Seeded graphs, for trying things without a download.

mod families;

use crate::{
    context::Context,
    csr::{Budget, Builder, Graph, MAX_COUNT, Numbering},
    error::{Error, Result},
    support::{memory, random::Random},
};
use families::{Generator, pairs_among};

/// The peak of drawing the edges and building a graph of them.
const BYTES_PER_EDGE: u64 = 32;
const BYTES_PER_VERTEX: u64 = 16;

/// A kind of graph that [`generate`] can make.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Family {
    /// Every two of the `vertices` are joined.
    Complete { vertices: u32 },
    /// This many `edges`, chosen uniformly among all pairs of the `vertices`.
    Random { vertices: u32, edges: u64 },
    /// A random graph in which each of the `vertices` has `degree` edges.
    Regular { vertices: u32, degree: u32 },
    /// This many `edges`, chosen uniformly between `left` vertices and `right` others.
    Bipartite { left: u32, right: u32, edges: u64 },
    /// A rectangular grid of `rows` by `columns` vertices.
    Grid { rows: u32, columns: u32 },
    /// R-MAT with Graph500's probabilities on 2^`scale` vertices: `edges` draws, less loops and
    /// repeats.
    Rmat { scale: u32, edges: u64 },
}

/// Makes a simple graph with labels from 1. A seed gives the same graph on every platform.
///
/// ```
/// use vizing::{Context, Family, generate};
///
/// let graph = generate(Family::Regular { vertices: 100, degree: 7 }, 42, &Context::default())?;
/// assert_eq!((graph.info().edges, graph.info().max_degree), (350, 7));
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn generate(family: Family, seed: u64, context: &Context) -> Result<Graph> {
    let vertices = family.vertex_count();
    let count = family.edge_count()?;
    if vertices.max(count) > MAX_COUNT {
        return Err(Error::Options(format!(
            "that graph would have more than {MAX_COUNT} vertices or edges, which is the limit"
        )));
    }
    let needed = BYTES_PER_EDGE * count + BYTES_PER_VERTEX * vertices;
    memory::require("generating this graph", needed, None)?;
    let mut generator = Generator {
        random: Random::new(seed),
        context,
    };
    let edges = match family {
        Family::Complete { .. } | Family::Random { .. } => generator.uniform(vertices, count),
        Family::Regular { vertices, degree } => generator.regular(vertices, degree),
        Family::Bipartite { left, right, .. } => generator.bipartite(left, right, count),
        Family::Grid { rows, columns } => generator.grid(rows, columns),
        Family::Rmat { scale, .. } => generator.rmat(scale, count),
    }?;
    let numbering = Numbering::declared(0, vertices, None)?.labeled_from(1);
    let builder = Builder::holding(edges, Budget::unlimited());
    let (mut graph, _) = builder.finish(numbering, false, context)?;
    // What R-MAT drew in vain is no property of its graph.
    graph.info.self_loops = 0;
    graph.info.duplicates = 0;
    Ok(graph)
}

impl Family {
    fn vertex_count(self) -> u64 {
        match self {
            Self::Complete { vertices }
            | Self::Random { vertices, .. }
            | Self::Regular { vertices, .. } => vertices.into(),
            Self::Bipartite { left, right, .. } => u64::from(left) + u64::from(right),
            Self::Grid { rows, columns } => u64::from(rows) * u64::from(columns),
            Self::Rmat { scale, .. } => 1 << scale.min(u64::BITS - 1),
        }
    }

    /// The number of edges, if there is such a graph.
    fn edge_count(self) -> Result<u64> {
        let vertices = self.vertex_count();
        match self {
            Self::Complete { .. } => Ok(pairs_among(vertices)),
            Self::Random { edges, .. } => fitting(edges, pairs_among(vertices)),
            Self::Regular { degree, .. } => {
                let ends = vertices * u64::from(degree);
                if ends % 2 == 1 {
                    let message = "a regular graph of odd degree needs an even number of vertices";
                    return Err(Error::Options(message.to_owned()));
                }
                fitting(ends / 2, pairs_among(vertices))
            }
            Self::Bipartite { left, right, edges } => {
                fitting(edges, u64::from(left) * u64::from(right))
            }
            Self::Grid { rows, columns } => {
                let border = u64::from(rows) + u64::from(columns);
                Ok(vertices.saturating_mul(2).saturating_sub(border))
            }
            Self::Rmat { edges, .. } => Ok(edges),
        }
    }
}

fn fitting(edges: u64, room: u64) -> Result<u64> {
    if edges > room {
        return Err(Error::Options(format!(
            "that takes {edges} edges, but those vertices have room for {room}"
        )));
    }
    Ok(edges)
}
