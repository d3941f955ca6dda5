//! Rows with a color as they were read, before they are matched with a graph's edges.

use std::fmt;

use super::{heading::Heading, row_store::Rows};
use crate::{
    context::Context,
    csr::{Ends, Graph, Labels},
    error::{Error, Problem, Result},
    interpretation::Interpretation,
    matching::{Direction, Translation},
    support::memory,
};

/// What colored rows are for, which decides what a row may hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// A coloring to audit: each row is an edge and its color.
    Coloring,
    /// The same, except that a row without a color is left out.
    Pins,
    /// Each row is an edge or a vertex, and any number of colors that it must not have.
    Forbidden,
}

/// What a row is about. Where colors are forbidden, the label `*` stands for every vertex, unless
/// a vertex has that label.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target<T> {
    /// The edges between two vertices.
    Edge(T, T),
    /// A vertex in either id space.
    Vertex(T),
    /// A vertex in the first of two id spaces.
    Row(T),
    /// A vertex in the second.
    Column(T),
}

impl<T: Copy> Target<T> {
    /// Its labels as a pair. A lone vertex stands at both ends.
    pub(crate) fn ends(self) -> [T; 2] {
        match self {
            Self::Edge(first, second) => [first, second],
            Self::Vertex(only) | Self::Row(only) | Self::Column(only) => [only, only],
        }
    }

    /// The same kind of target, with other labels.
    pub(crate) fn with_ends<U>(self, [first, second]: [U; 2]) -> Target<U> {
        match self {
            Self::Edge(..) => Target::Edge(first, second),
            Self::Vertex(_) => Target::Vertex(first),
            Self::Row(_) => Target::Row(first),
            Self::Column(_) => Target::Column(first),
        }
    }
}

/// What a row of forbidden colors covers.
#[derive(Clone, Copy)]
pub struct Scope {
    pub target: Target<()>,
    /// How many colors follow the row's own in its range.
    pub later_colors: u32,
}

impl Scope {
    /// That of any other row.
    pub const ONE_EDGE: Self = Self {
        target: Target::Edge((), ()),
        later_colors: 0,
    };
}

/// Rows that give colors to edges or vertices, which they name by label.
///
/// They come from [a file](Self::read) or from a [`RowBuilder`](crate::RowBuilder).
/// [`Constraints::add_rows`](crate::Constraints::add_rows) makes pins or forbidden colors of them,
/// and [`OrderedGraph::match_rows`](crate::OrderedGraph::match_rows) a color for each edge.
pub struct ColoredRows {
    pub(crate) purpose: Purpose,
    /// `None` for rows that came as data, which have no lines to cite.
    pub(crate) file: Option<String>,
    /// The rows' own labels, and how their pairs of tokens stand for those.
    pub(crate) labels: Labels,
    pub(crate) ends: Ends,
    pub(crate) rows: Rows,
    /// Rows past its end have [`Scope::ONE_EDGE`].
    pub(crate) scopes: Vec<Scope>,
    pub(crate) direction: Direction,
    pub(crate) declarations: Declarations,
    pub(crate) told: Interpretation,
}

impl ColoredRows {
    /// The two vertices of the graph that each row names, in the row's order.
    pub(crate) fn ends_in_graph(
        &self,
        translation: &Translation<'_>,
        context: &Context,
    ) -> Result<Vec<(u32, u32)>> {
        let mut ends = memory::with_capacity(self.rows.len())?;
        for (row, &pair) in self.rows.pairs.iter().enumerate() {
            context.check_at(row)?;
            let (u, v) = self.ends.of(pair);
            ends.push(match self.direction {
                Direction::Preferred => translation.edge((u, v)),
                Direction::Required => (translation.vertex(u), translation.vertex(v)),
            });
        }
        Ok(ends)
    }

    pub(crate) fn direction_in(&self, graph: &Graph) -> Direction {
        if graph.info.directed {
            Direction::Required
        } else {
            self.direction
        }
    }

    pub(crate) fn scope(&self, row: usize) -> Scope {
        self.scopes.get(row).copied().unwrap_or(Scope::ONE_EDGE)
    }

    /// The line of a row, if it came from a file. This is slow.
    pub(crate) fn line(&self, row: usize) -> Option<u64> {
        self.file.as_ref().map(|_| self.rows.line(row))
    }

    pub(crate) fn refuse(&self, row: usize, message: String) -> Error {
        match &self.file {
            Some(file) => Error::at_line(self.rows.line(row), message).in_file(file),
            None => Error::input(message),
        }
    }
}

impl fmt::Debug for ColoredRows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ColoredRows")
            .field("purpose", &self.purpose)
            .field("rows", &self.rows.len())
            .finish_non_exhaustive()
    }
}

/// What a text coloring says about itself. Each declaration follows the number of its line.
#[derive(Default)]
pub struct Declarations {
    pub heading: Option<(u64, Heading)>,
    pub checksum: Option<(u64, u64)>,
    /// The count on the size line of DIMACS or Matrix Market.
    pub edge_count: Option<(u64, u64)>,
    /// The number that color 0 is written as, if the file or its format says.
    pub first_color: Option<u32>,
    /// Whether a form without a heading may have empty colors.
    pub marks_gaps: bool,
    /// Lines that could not be read.
    pub unreadable: Vec<Problem>,
}

impl Declarations {
    /// Whether it is a colored-edge or JSON file of ours, or what is left of one.
    pub fn is_ours(&self) -> bool {
        self.heading.is_some() || self.checksum.is_some()
    }

    pub fn is_multigraph(&self) -> bool {
        matches!(&self.heading, Some((_, heading)) if heading.multigraph)
    }

    pub fn is_directed(&self) -> bool {
        matches!(&self.heading, Some((_, heading)) if heading.directed)
    }

    pub fn has_empty_colors(&self) -> bool {
        self.marks_gaps || matches!(&self.heading, Some((_, heading)) if heading.empty_colors > 0)
    }

    pub fn vertices(&self) -> Option<u64> {
        let (_, heading) = self.heading.as_ref()?;
        heading.vertices
    }
}
