//! Edge coloring for large graphs: no two edges at a vertex share a color, so each color is one
//! conflict-free round of a schedule.
//!
//! # Edges in memory
//!
//! Add them to a [`GraphBuilder`], and call [`solve`]. It colors the graph, audits the result and
//! returns the colors in the order in which you added the edges.
//!
//! ```
//! use vizing::{ColorOptions, Context, GraphBuilder, solve};
//!
//! let context = Context::default();
//! let mut games = GraphBuilder::new();
//! games.add_edges([("Ajax", "Bury"), ("Cork", "Derry"), ("Bury", "Cork")])?;
//!
//! let rounds = solve(games.build(&context)?, &ColorOptions::default(), &context)?;
//! assert_eq!(rounds.colors()[0], rounds.colors()[1]);
//! assert_eq!(rounds.color_count(), 2);
//! assert!(rounds.is_optimal());
//! # Ok::<(), vizing::Error>(())
//! ```
//!
//! [`ColorOptions`] chooses the algorithm, and holds any [`Constraints`], such as pinned colors.
//!
//! # A graph in a file
//!
//! Call [`read_graph`], [`color_within`] and [`write_coloring`], as the command does. Only an
//! audited coloring can be written.
//!
//! ```
//! use vizing::{ColorOptions, ColoringFormat, Context, Input, ReadOptions};
//!
//! let context = Context::default();
//! let input = Input::path("fixtures/petersen.txt");
//! let graph = vizing::read_graph(input, &ReadOptions::default(), &context)?;
//!
//! let coloring = vizing::color_within(&graph, &ColorOptions::default(), &context)?;
//! assert_eq!(coloring.summary.color_count, 4);
//!
//! let audited = coloring.audit(&context)?;
//! let mut csv = Vec::new();
//! vizing::write_coloring(&audited, ColoringFormat::Csv, &mut csv, &context)?;
//! # Ok::<(), vizing::Error>(())
//! ```
//!
//! [`verify`](verify()) audits a stored coloring, ours or anyone's.
//!
//! # How the calls differ
//!
//! | Call | Takes | Audits | Loops | Edges are numbered |
//! | --- | --- | --- | --- | --- |
//! | **[`solve`]** | An [`OrderedGraph`] from the builder, or a [`Graph`] | Yes | Get a color | As you added them |
//! | **[`color_within`]** | A [`Graph`], also one larger than memory | When you ask for the colors | Are dropped while reading | In [CSR order](Graph) |
//! | [`color`](color()) | A [`Graph`] that fits in memory | No: call [`audit`](audit()) | Are dropped while reading | In CSR order |
//! | [`color_edges`] | Pairs of `u32`, with default options | Yes | Are an error | As given |
//! | `solve_petgraph` | A graph of petgraph | Yes | Get a color | By their petgraph ids |
//!
//! The library prints nothing. A [`Context`] sets the number of threads, reports progress and each
//! [`Step`] of the algorithm, and cancels work. An [`Error`] has its kind and any suggested options
//! as data.
//!
//! | Feature | Adds | By default |
//! | --- | --- | --- |
//! | `cli` | The `vizing` binary | Yes |
//! | `compression` | Reading zstd, xz and bzip2 | Yes |
//! | `petgraph` | `solve_petgraph` | No |

// The command names the library as any other program does.
#[cfg(feature = "cli")]
extern crate self as vizing;

mod annotate;
mod audit;
mod bounded_audit;
// Public only for `main.rs` and the Python package. It is no part of the promised API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod color;
mod constraint_rows;
mod constraints;
mod context;
mod counted;
mod csr;
mod deadline;
mod error;
mod export;
mod first_rows;
mod format;
mod generate;
mod ingest;
mod interpretation;
mod matching;
mod ordered;
mod phase;
mod proof;
mod setting;
mod step;
mod stored;
mod support;
mod text;
mod verify;

pub use annotate::{annotate, check_annotate};
pub use audit::{Audited, Clash, Verification, audit, audit_proof};
pub use color::{
    Algorithm, BoundedColoring, ColorOptions, Coloring, MemoryEstimate, NearVizingReport, color,
    color_within,
};
pub use constraints::Constraints;
pub use context::{Context, Progress, Stage};
pub use csr::{Graph, GraphInfo, Label};
pub use error::{Error, InputFault, Problem, Result};
pub use export::{ColoringFormat, write_coloring, write_graph};
pub use format::Format;
pub use generate::{Family, generate};
pub use ingest::{Column, Input, ReadOptions, RowBuilder, describe, inspect, read_graph};
pub use interpretation::{Doubt, Grounds, Interpretation, TableLayout};
#[cfg(feature = "petgraph")]
pub use ordered::solve_petgraph;
pub use ordered::{GraphBuilder, MatchedRows, OrderedGraph, Solution, color_edges, solve};
pub use phase::Phase;
pub use proof::Proof;
pub use setting::{Setting, rename_options};
pub use step::Step;
pub use stored::colored_rows::{ColoredRows, Purpose, Target};
pub use verify::verify;

/// Only for the Python package, and no part of the promised API.
#[doc(hidden)]
pub use ingest::Roles;

/// An older name, which programs may go on using.
#[doc(hidden)]
pub use constraints::Constraints as Limits;
