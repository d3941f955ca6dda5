//! The names and file extensions by which users choose formats.

use std::path::Path;

use clap::ValueEnum;
use vizing::{ColoringFormat, Error, Format, Result};

#[derive(Clone, Copy, ValueEnum)]
pub enum InputFormat {
    Csr,
    #[value(alias = "edges")]
    Edgelist,
    EdgelistNm,
    Csv,
    Tsv,
    Dimacs,
    DimacsBin,
    Pace,
    Metis,
    Mtx,
    Konect,
    Graph6,
    Sparse6,
    Adjlist,
    EdgeIndex,
    Sif,
    Graphml,
    Gml,
    Pajek,
    Matrix,
    Alist,
    Parquet,
    Npy,
    Npz,
    Xlsx,
    Ods,
}

impl From<InputFormat> for Format {
    fn from(format: InputFormat) -> Self {
        match format {
            InputFormat::Csr => Self::Csr,
            InputFormat::Edgelist => Self::EdgeList,
            InputFormat::EdgelistNm => Self::CountedEdgeList,
            InputFormat::Csv => Self::Csv,
            InputFormat::Tsv => Self::Tsv,
            InputFormat::Dimacs => Self::Dimacs,
            InputFormat::DimacsBin => Self::DimacsBinary,
            InputFormat::Pace => Self::Pace,
            InputFormat::Metis => Self::Metis,
            InputFormat::Mtx => Self::MatrixMarket,
            InputFormat::Konect => Self::Konect,
            InputFormat::Graph6 => Self::Graph6,
            InputFormat::Sparse6 => Self::Sparse6,
            InputFormat::Adjlist => Self::AdjacencyList,
            InputFormat::EdgeIndex => Self::EdgeIndex,
            InputFormat::Sif => Self::Sif,
            InputFormat::Graphml => Self::GraphMl,
            InputFormat::Gml => Self::Gml,
            InputFormat::Pajek => Self::Pajek,
            InputFormat::Matrix => Self::Matrix,
            InputFormat::Alist => Self::Alist,
            InputFormat::Parquet => Self::Parquet,
            InputFormat::Npy => Self::Npy,
            InputFormat::Npz => Self::Npz,
            InputFormat::Xlsx => Self::Xlsx,
            InputFormat::Ods => Self::Ods,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphForm {
    Csr,
    #[value(alias = "edgelist")]
    Edges,
    Dimacs,
    Metis,
    Mtx,
    Parquet,
}

impl GraphForm {
    /// The format that `--to` names, or else the output's extension, or else `default`.
    pub fn choose(to: Option<Self>, output: Option<&Path>, default: Self) -> Result<Format> {
        let form = match (to, extension(output).as_str()) {
            (Some(form), _) => form,
            (_, "csr") => Self::Csr,
            (_, "txt" | "edges" | "edgelist" | "el" | "tsv") => Self::Edges,
            (_, "col" | "clq" | "dimacs" | "gr") => Self::Dimacs,
            (_, "graph" | "metis") => Self::Metis,
            (_, "mtx") => Self::Mtx,
            (_, "parquet") => Self::Parquet,
            (_, other @ ("csv" | "json" | "dot" | "svg" | "g6" | "s6" | "gml" | "graphml")) => {
                return Err(unfit("a graph", other));
            }
            _ => default,
        };
        Ok(match form {
            Self::Csr => Format::Csr,
            Self::Edges => Format::EdgeList,
            Self::Dimacs => Format::Dimacs,
            Self::Metis => Format::Metis,
            Self::Mtx => Format::MatrixMarket,
            Self::Parquet => Format::Parquet,
        })
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ColoringForm {
    /// Lines of `u<TAB>v<TAB>color`, with a header and a checksum
    #[value(aliases = ["edgelist", "tsv"])]
    Edges,
    /// With a header row, for pandas, Gephi and spreadsheets
    Csv,
    /// One object, with an array of edges
    Json,
    /// Lines of `e u v color`
    Dimacs,
    /// Matrix Market, with color + 1 as the value
    Mtx,
    /// One line per color with its edges: the schedule
    Classes,
    /// One line per run of colors with the same edges: its first color, length and edges
    Phases,
    /// One 32-bit color per edge, in CSR order
    Binary,
    /// A small graph, for Graphviz
    Dot,
    /// A picture of a small graph
    Svg,
    /// A table with the columns source, target and color
    Parquet,
}

impl ColoringForm {
    /// The format that `--to` names, or else the output's extension, or else the colored-edge file.
    pub fn choose(to: Option<Self>, output: Option<&Path>) -> Result<ColoringFormat> {
        let form = match (to, extension(output).as_str()) {
            (Some(form), _) => form,
            (_, "col") => Self::Dimacs,
            (_, "bin") => Self::Binary,
            (_, "gv") => Self::Dot,
            (_, other @ ("csr" | "graph" | "metis" | "png" | "pdf" | "xlsx")) => {
                return Err(unfit("a coloring", other));
            }
            (_, other) => Self::from_str(other, true).unwrap_or(Self::Edges),
        };
        Ok(match form {
            Self::Edges => ColoringFormat::Edges,
            Self::Csv => ColoringFormat::Csv,
            Self::Json => ColoringFormat::Json,
            Self::Dimacs => ColoringFormat::Dimacs,
            Self::Mtx => ColoringFormat::MatrixMarket,
            Self::Classes => ColoringFormat::Classes,
            Self::Phases => ColoringFormat::Phases,
            Self::Binary => ColoringFormat::Binary,
            Self::Dot => ColoringFormat::Dot,
            Self::Svg => ColoringFormat::Svg,
            Self::Parquet => ColoringFormat::Parquet,
        })
    }
}

pub fn is_binary_graph(format: Format) -> bool {
    matches!(format, Format::Csr | Format::Parquet)
}

pub fn is_binary_coloring(format: ColoringFormat) -> bool {
    matches!(format, ColoringFormat::Binary | ColoringFormat::Parquet)
}

/// A warning if an output is named for another program's format, which it will not have.
pub fn misleading_name(output: Option<&Path>, is_parquet: bool) -> Option<String> {
    const OTHERS: &str = "xlsx xls ods alist npy npz parquet pq feather arrow orc avro h5 hdf5 pkl pickle pt mat rds sqlite db";
    let extension = extension(output);
    let is_named_so = OTHERS.split(' ').any(|other| other == extension);
    let is_apt = is_parquet && matches!(extension.as_str(), "parquet" | "pq");
    (is_named_so && !is_apt).then(|| {
        format!("the output is named .{extension}, but is not written in that format; see ⟨to⟩ for those that there are")
    })
}

pub fn is_gzip_name(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

pub fn is_other_archive_name(path: &Path) -> bool {
    ["xz", "zst", "bz2", "zip", "lz4"].contains(&extension(Some(path)).as_str())
}

/// In lower case, and less any `.gz`.
fn extension(path: Option<&Path>) -> String {
    let name = path.and_then(|path| {
        if is_gzip_name(path) {
            path.file_stem()
        } else {
            path.file_name()
        }
    });
    Path::new(name.unwrap_or_default())
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

fn unfit(what: &str, extension: &str) -> Error {
    Error::Options(format!(
        "{what} cannot be written as .{extension}; choose another name, or a format with ⟨to⟩"
    ))
}
