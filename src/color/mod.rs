//! CSR to colors. This layer knows no file format.
//!
//! The [`algorithms`] work on one [`engine`], and `auto` also looks for [`proofs`] that it cannot
//! do with fewer colors. The [`bounded`] path does without the engine's whole table, and a
//! [`schedule`] satisfies constraints. `docs/architecture.md` has a glossary.

mod algorithms;
mod balance;
mod bounded;
mod coloring;
mod engine;
mod estimate;
mod group;
mod options;
mod proofs;
mod redraw;
mod schedule;
mod timed;
mod trace;
mod within;

pub use algorithms::near_vizing::NearVizingReport;
pub use coloring::Coloring;
pub use estimate::MemoryEstimate;
pub use options::{Algorithm, ColorOptions};
pub use within::{BoundedColoring, color_within};

use crate::{
    context::Context,
    csr::Graph,
    error::Result,
    support::{memory, random::Random},
};
use algorithms::{fewest, greedy, near_vizing, vizing};
use coloring::{close_gaps, reason, refuse_if_impossible, refuse_if_not_reached};
use proofs::bound::LowerBound;
use trace::{Technique, Trace};

/// Colors the edges of a graph. Without a time limit, the same graph and options give the same colors, with any number
/// of threads; a later version of this crate may choose other colors for the same seed.
///
/// ```
/// use vizing::{ColorOptions, Context, Graph, color};
///
/// let triangle = Graph::from_edges(&[(0, 1), (1, 2), (2, 0)])?;
/// let coloring = color(&triangle, &ColorOptions::default(), &Context::default())?;
/// assert_eq!(coloring.color_count, 3);
/// assert!(coloring.is_optimal());
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn color(graph: &Graph, options: &ColorOptions, context: &Context) -> Result<Coloring> {
    let mut trace = Trace::new(context);
    let mut coloring = color_with_trace(graph, options, &mut trace, context)?;
    coloring.steps = trace.into_steps();
    Ok(coloring)
}

/// The steps go to `trace`, and not into the result.
fn color_with_trace(
    graph: &Graph,
    options: &ColorOptions,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Coloring> {
    let context = &context.with_time_limit(options.time_limit);
    if options.constraints().is_empty() {
        color_freely(graph, options, trace, context)
    } else {
        schedule::color(graph, options, color_freely, trace, context)
    }
}

/// For options without constraints.
fn color_freely(
    graph: &Graph,
    options: &ColorOptions,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Coloring> {
    let info = &graph.info;
    options.check(info)?;
    graph.try_adjacency(context)?;
    context.check()?;
    let bytes = options.memory_needed(info);
    memory::require("coloring this graph", bytes, options.memory)?;
    let mut bound = LowerBound::by_counting(graph, context)?;
    refuse_if_impossible(graph, options, &bound)?;

    let upper_bound = options.upper_bound(info);
    let random = &mut Random::new(options.seed);
    let mut near_vizing = None;
    trace.start(info.edges);
    // In a simple graph no two classes are equal.
    let should_group = options.group && info.max_multiplicity > 1;
    let mut grouped = None;
    if should_group && options.algorithm != Algorithm::Greedy {
        grouped = group::color_bipartite(graph, options, trace, context)?;
    }
    let is_grouped = grouped.is_some();
    let mut colors = match options.algorithm {
        _ if is_grouped => grouped.unwrap_or_default(),
        Algorithm::Auto if context.has_time_limit() => {
            timed::color(graph, options, &mut bound, trace, context)?
        }
        Algorithm::Auto => {
            fewest::color(graph, options.effort, &mut bound, random, trace, context)?
        }
        // The plain bound for multigraphs is far from tight, and König's theorem is cheap to honor.
        Algorithm::Vizing if info.max_multiplicity > 1 => {
            fewest::color(graph, 0, &mut bound, random, trace, context)?
        }
        Algorithm::Vizing => vizing::color(graph, random, trace, context)?,
        Algorithm::Greedy => {
            let colors = greedy::color(graph, upper_bound, random, context)?;
            trace.record(Technique::Greedy, upper_bound, 0, info.edges);
            colors
        }
        Algorithm::NearVizing => {
            let (colors, report) = near_vizing::color(graph, options, random, context)?;
            near_vizing = Some(report);
            trace.record(Technique::NearVizing, upper_bound, 0, info.edges);
            colors
        }
    };
    let color_count = close_gaps(&mut colors, context)?;
    refuse_if_impossible(graph, options, &bound)?;
    refuse_if_not_reached(options, color_count)?;
    if should_group && !is_grouped {
        group::sort_classes(graph, &mut colors, color_count, context)?;
        trace.record(Technique::Grouping, color_count, 0, info.edges);
    } else if options.algorithm == Algorithm::Auto && !should_group {
        redraw::redraw(graph, &mut colors, color_count, options.seed)?;
    }
    if options.balance {
        balance::balance(graph, &mut colors, color_count, context)?;
        trace.record(Technique::Balance, color_count, 0, info.edges);
    }
    let reason = reason(graph, options, color_count, &bound);
    Ok(Coloring {
        colors,
        color_count,
        upper_bound,
        lower_bound: bound.colors,
        proof: bound.proof,
        reason,
        near_vizing,
        steps: Vec::new(),
    })
}
