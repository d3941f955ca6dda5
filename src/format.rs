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
    /// A dense matrix as text, with or without labels.
    Matrix,
    /// MacKay's lists of the parity checks of a code.
    Alist,
    /// Apache Parquet: one file, or a folder of parts.
    Parquet,
    /// A NumPy array: pairs, an edge index or a matrix.
    Npy,
    /// A sparse matrix from SciPy's `save_npz`.
    Npz,
    /// An Excel workbook.
    Xlsx,
    /// An OpenDocument spreadsheet.
    Ods,
}

impl Format {
    /// Whether it has an edge a row, with labels for ids.
    pub(crate) fn is_table(self) -> bool {
        matches!(
            self,
            Self::EdgeList | Self::CountedEdgeList | Self::Csv | Self::Tsv
        ) || (self.is_container() && self != Self::Npz)
    }

    /// Whether it is another program's binary file, which is always known by its first bytes.
    pub(crate) fn is_container(self) -> bool {
        matches!(
            self,
            Self::Parquet | Self::Npy | Self::Npz | Self::Xlsx | Self::Ods
        )
    }

    /// Whether the caller may say what separates its fields.
    pub(crate) fn has_delimiter(self) -> bool {
        self.is_table()
            || matches!(
                self,
                Self::AdjacencyList | Self::EdgeIndex | Self::Sif | Self::Matrix
            )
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
            Self::Matrix => "matrix",
            Self::Alist => "alist",
            Self::Parquet => "parquet",
            Self::Npy => "npy",
            Self::Npz => "npz",
            Self::Xlsx => "xlsx",
            Self::Ods => "ods",
        }
    }

    /// Whether it can tell `a b` from `b a`.
    pub(crate) fn has_directions(self) -> bool {
        !matches!(
            self,
            Self::Csr | Self::Metis | Self::DimacsBinary | Self::Graph6 | Self::Sparse6
        )
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
