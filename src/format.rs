//! The names of the graph file formats.

use std::fmt;

/// A format in which a graph can be stored. `formats/inputs.md` says what is accepted of each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// This crate's own binary file, which is mapped and used in place.
    Csr,
    /// One edge a line, its ends separated by blanks.
    EdgeList,
    /// An edge list under a line with the numbers of vertices and edges.
    CountedEdgeList,
    /// Comma- or semicolon-separated values.
    Csv,
    /// Tab-separated values.
    Tsv,
    /// DIMACS text: `.col`, `.clq`, `.gr`.
    Dimacs,
    /// DIMACS binary: `.col.b`, `.clq.b`.
    DimacsBinary,
    /// The `.gr` files of the PACE challenges.
    Pace,
    /// METIS adjacency lists.
    Metis,
    /// Matrix Market coordinate files.
    MatrixMarket,
    /// KONECT's `out.*` files.
    Konect,
    /// nauty's graph6.
    Graph6,
    /// nauty's sparse6.
    Sparse6,
    /// A vertex and its neighbors on each line, as NetworkX writes them.
    AdjacencyList,
    /// Two long rows: the first ends of all edges above their second ends.
    EdgeIndex,
    /// Cytoscape's simple interaction format.
    Sif,
    /// GraphML, the XML format.
    GraphMl,
    /// The Graph Modelling Language.
    Gml,
    /// Pajek's `.net` files and `.paj` projects.
    Pajek,
}

impl Format {
    /// Whether it has an edge a row, with labels for ids.
    pub(crate) fn is_table(self) -> bool {
        matches!(
            self,
            Self::EdgeList | Self::CountedEdgeList | Self::Csv | Self::Tsv
        )
    }

    /// Whether the caller may say what separates its fields.
    pub(crate) fn has_delimiter(self) -> bool {
        self.is_table() || matches!(self, Self::AdjacencyList | Self::EdgeIndex | Self::Sif)
    }

    /// Whether one file can hold many graphs.
    pub(crate) fn holds_many(self) -> bool {
        matches!(
            self,
            Self::Graph6 | Self::Sparse6 | Self::GraphMl | Self::Gml | Self::Pajek
        )
    }

    /// The name that reports and the command line use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Csr => "csr",
            Self::EdgeList => "edgelist",
            Self::CountedEdgeList => "edgelist-nm",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Dimacs => "dimacs",
            Self::DimacsBinary => "dimacs-bin",
            Self::Pace => "pace",
            Self::Metis => "metis",
            Self::MatrixMarket => "mtx",
            Self::Konect => "konect",
            Self::Graph6 => "graph6",
            Self::Sparse6 => "sparse6",
            Self::AdjacencyList => "adjlist",
            Self::EdgeIndex => "edge-index",
            Self::Sif => "sif",
            Self::GraphMl => "graphml",
            Self::Gml => "gml",
            Self::Pajek => "pajek",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
