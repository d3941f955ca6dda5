//! Edge coloring for large graphs: no two edges at a vertex share a color, so each color is one
//! conflict-free round of a schedule.
//!
//! For a list of edges in memory, one call is enough:
//!
//! ```
//! let games = [(0, 1), (2, 3), (0, 2), (1, 3), (0, 3), (1, 2)];
//! let rounds = vizing::color_edges(&games)?;
//! assert_eq!(rounds.iter().max(), Some(&2));
//! assert_eq!(rounds[0], rounds[1]);
//! # Ok::<(), vizing::Error>(())
//! ```
//!
//! [`GraphBuilder`] and [`solve`] add text labels, loops, options, the [`Constraints`] of a
//! schedule and the proof:
//!
//! ```
//! use vizing::{ColorOptions, Context, GraphBuilder, solve};
//!
//! let context = Context::default();
//! let mut games = GraphBuilder::new();
//! games.add_edges([("Ajax", "Bury"), ("Bury", "Cork"), ("Cork", "Ajax")])?;
//! let rounds = solve(games.build(&context)?, &ColorOptions::default(), &context)?;
//! assert_eq!((rounds.color_count(), rounds.proof().kind()), (3, "overfull"));
//! # Ok::<(), vizing::Error>(())
//! ```
//!
//! For files, the whole pipeline is [`read_graph`], [`color()`], [`audit()`] and
//! [`write_coloring`]:
//!
//! ```
//! use vizing::{ColorOptions, ColoringFormat, Context, Input, ReadOptions};
//!
//! let context = Context::default().with_progress(|progress| eprintln!("{progress:?}"));
//! // `Input::path` reads a file in any format, and maps a CSR file.
//! let input = Input::reader("games", "home,away\nAjax,Bury\nBury,Cork\n".as_bytes());
//! let graph = vizing::read_graph(input, &ReadOptions::default(), &context)?;
//!
//! let coloring = vizing::color(&graph, &ColorOptions::default(), &context)?;
//! assert_eq!(coloring.reason, "optimal, vertex `Bury` has 2 edges");
//!
//! let audited = vizing::audit(&graph, &coloring.colors, Some(coloring.upper_bound), &context)?;
//! let mut file = Vec::new();
//! vizing::write_coloring(&audited, ColoringFormat::Edges, &mut file, &context)?;
//!
//! let stored = Input::reader("games.colors", file.as_slice());
//! assert!(vizing::verify(stored, Some(&graph), &ReadOptions::default(), &context)?.is_valid());
//! # Ok::<(), vizing::Error>(())
//! ```
//!
//! For a graph that is larger than memory, [`color_within`] takes the place of [`color()`].
//!
//! The library prints nothing. A [`Context`] gives it threads, a progress callback and a way to be
//! cancelled. An [`Error`] tells its kind and its cures as data.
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
mod error;
mod export;
mod first_rows;
mod format;
mod generate;
mod ingest;
mod interpretation;
mod matching;
mod ordered;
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
pub use ingest::{Column, Input, ReadOptions, Roles, RowBuilder, describe, inspect, read_graph};
pub use interpretation::{Doubt, Grounds, Interpretation, TableLayout};
#[cfg(feature = "petgraph")]
pub use ordered::solve_petgraph;
pub use ordered::{GraphBuilder, MatchedRows, OrderedGraph, Solution, color_edges, solve};
pub use proof::Proof;
pub use setting::{Setting, rename_options};
pub use step::Step;
pub use stored::colored_rows::{ColoredRows, Purpose, Target};
pub use verify::verify;

/// An older name, which programs may go on using.
#[doc(hidden)]
pub use constraints::Constraints as Limits;
