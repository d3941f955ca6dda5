//! Why a graph needs at least this many colors, as data that anybody can recount.

use crate::{constraints::Constraints, csr::Labels, text::counted};

/// The reason for a coloring's [`lower_bound`](crate::Coloring::lower_bound).
/// [`audit_proof`](crate::audit_proof) recounts it.
///
/// Vertices are given by number; [`Graph::label`](crate::Graph::label) has their names.
///
/// ```
/// use vizing::{ColorOptions, Context, Graph, Proof, color};
///
/// let triangle = Graph::from_edges(&[(0, 1), (1, 2), (2, 0)])?;
/// let proof = color(&triangle, &ColorOptions::default(), &Context::default())?.proof;
/// assert_eq!(proof, Proof::Overfull { vertices: vec![0, 1, 2], edges: 3 });
/// assert_eq!(proof.kind(), "overfull");
/// # Ok::<(), vizing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// The graph has no edges, and needs no color.
    NoEdges,
    /// Each edge at one vertex needs a color of its own.
    Degree {
        /// A vertex of the largest degree.
        vertex: u32,
        /// Its number of edges.
        degree: u32,
    },
    /// One color can take at most ⌊s/2⌋ of the edges between s vertices, so these need
    /// ⌈`edges` / ⌊s/2⌋⌉ colors.
    Overfull {
        /// The whole set, ascending.
        vertices: Vec<u32>,
        /// The number of edges with both ends in the set.
        edges: u64,
    },
    /// A regular component with a bridge needs `degree` + 1 colors. With fewer, every vertex would
    /// have every color, and as the sides are of odd size, every color would cross the bridge.
    Bridge {
        /// The ends of the bridge, the lower first.
        ends: (u32, u32),
        /// The degree of every vertex in the component.
        degree: u32,
    },
    /// Every way to color one component with `colors` colors was tried, and none works. With pinned
    /// or forbidden colors it may be several, and only the ways that keep the constraints count.
    /// This is the one kind that the audit takes on trust.
    Exhaustive {
        /// The vertices of the component, ascending.
        vertices: Vec<u32>,
        /// The number of colors that is too few.
        colors: u32,
    },
    /// A color may have only `size` edges, so the graph needs ⌈`edges` / `size`⌉.
    ClassSize {
        /// The number of edges in the graph.
        edges: u64,
        /// The [`max_class_size`](crate::Constraints::max_class_size).
        size: u64,
    },
    /// An edge is pinned to `color`, and all lower colors count, even if they are empty.
    Pinned {
        /// The ends of that edge, the lower first.
        ends: (u32, u32),
        /// Its color.
        color: u32,
    },
    /// The unpinned edges from one vertex to some of its neighbors need a color each, and between
    /// them the constraints leave too few of the first `colors` colors open.
    Blocked {
        /// Where the edges meet.
        vertex: u32,
        /// Their other ends, ascending.
        neighbors: Vec<u32>,
        /// The number of colors that is too few.
        colors: u32,
    },
    /// A color takes one edge for each two vertices at which it is not forbidden, and no more than
    /// a class may have. So the first `colors` colors have no room for all `edges`.
    Attendance {
        /// The number of edges in the graph.
        edges: u64,
        /// The number of colors that is too few.
        colors: u32,
    },
}

impl Proof {
    /// The name that reports use: `no_edges`, `degree`, `overfull`, `bridge` or `exhaustive`, and
    /// with constraints `class_size`, `pinned`, `blocked` or `attendance`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::NoEdges => "no_edges",
            Self::Degree { .. } => "degree",
            Self::Overfull { .. } => "overfull",
            Self::Bridge { .. } => "bridge",
            Self::Exhaustive { .. } => "exhaustive",
            Self::ClassSize { .. } => "class_size",
            Self::Pinned { .. } => "pinned",
            Self::Blocked { .. } => "blocked",
            Self::Attendance { .. } => "attendance",
        }
    }

    /// The proof in plain words. It must be a true one, for the graph with these labels and
    /// constraints.
    pub(crate) fn explain(&self, labels: &Labels, constraints: &Constraints) -> String {
        match self {
            Self::NoEdges => "there are no edges".to_owned(),
            Self::Degree { vertex, degree } => {
                format!("{} has {}", labels.shown(*vertex), counted(*degree, "edge"))
            }
            Self::Overfull { vertices, edges } => format!(
                "{} vertices ({} among them) are overfull: they share {edges} edges, \
                 and one color can take only {}",
                vertices.len(),
                labels.shown(vertices[0]),
                vertices.len() / 2
            ),
            Self::Bridge { ends, degree } => format!(
                "the edge {} is a bridge in a component where every vertex has {degree} edges",
                labels.shown_edge(*ends)
            ),
            Self::Exhaustive { colors, .. } if constraints.names_colors() => format!(
                "an exhaustive search shows that the constraints cannot be kept with {}",
                counted(*colors, "color")
            ),
            Self::Exhaustive { vertices, colors } => format!(
                "an exhaustive search shows that the {} vertices connected to {} \
                 need more than {colors} colors",
                vertices.len(),
                labels.shown(vertices[0])
            ),
            Self::ClassSize { edges, size } => format!(
                "one color may take only {size} of the {}",
                counted(*edges, "edge")
            ),
            Self::Pinned { ends, color } => format!(
                "the edge {} is pinned to color {}",
                labels.shown_edge(*ends),
                constraints.shown_color(*color)
            ),
            Self::Blocked { vertex, colors, .. } => format!(
                "the constraints leave too few colors for the edges at {} among those below {}",
                labels.shown(*vertex),
                constraints.shown_color(*colors)
            ),
            Self::Attendance { edges, colors } => format!(
                "with these absences, {} cannot hold all {}",
                counted(*colors, "color"),
                counted(*edges, "edge")
            ),
        }
    }
}
