//! Coloring within a memory budget: with the whole table if that fits, or else on the [`bounded`]
//! path.

use std::io::ErrorKind;

use super::{
    Algorithm, ColorOptions, Coloring, bounded, color_with_trace, proofs::bound::LowerBound,
    reason, refuse_if_impossible, refuse_if_not_reached, trace::Trace,
};
use crate::{
    constraints::Constraints,
    context::Context,
    csr::{Budget, Graph, Section},
    error::{Error, Result},
    support::{available::available_memory, memory},
    text::Bytes,
};

/// The result of [`color_within`]. Its colors may lie in a temporary file, and its
/// [audit](Self::audit) gives access to them.
#[derive(Debug)]
#[non_exhaustive]
pub struct BoundedColoring<'g> {
    /// All about the coloring but its `colors`, which are empty.
    pub summary: Coloring,
    /// What the budget meant for this run, in words for the user.
    pub notes: Vec<String>,
    pub(crate) graph: &'g Graph,
    pub(crate) constraints: Constraints,
    pub(crate) colors: Section<u32>,
    /// The bytes that the audit and the writers may take.
    pub(crate) room: u64,
}

/// Like [`color`](crate::color()), but [`ColorOptions::memory`] counts the graph too, and a graph
/// whose table does not fit is colored through files in [`ColorOptions::temp_dir`]. Read the graph
/// with the same budget.
///
/// It keeps to any budget from [`MemoryEstimate::least`](crate::MemoryEstimate::least) on, beside
/// the labels, and so do the audit and [`write_coloring`](crate::write_coloring). Through files,
/// `Auto` and `Vizing` keep their upper bounds and `Auto` gives Δ colors to bipartite graphs, but
/// it lacks Fournier's theorem and looks for few proofs. Other algorithms, `balance` and
/// `constraints` are refused there.
///
/// ```
/// use vizing::{ColorOptions, Context, Family, color_within, generate};
///
/// let context = Context::default();
/// let graph = generate(Family::Random { vertices: 1000, edges: 50_000 }, 0, &context)?;
/// let mut options = ColorOptions::default();
/// options.memory = Some(200_000);
/// let coloring = color_within(&graph, &options, &context)?;
/// assert!(coloring.summary.is_optimal());
/// assert!(coloring.notes[0].contains("on disk"));
/// assert_eq!(coloring.audit(&context)?.colors().len(), 50_000);
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn color_within<'g>(
    graph: &'g Graph,
    options: &ColorOptions,
    context: &Context,
) -> Result<BoundedColoring<'g>> {
    let mut trace = Trace::new(context);
    let mut coloring = in_memory_or_on_disk(graph, options, &mut trace, context)?;
    coloring.summary.steps = trace.into_steps();
    Ok(coloring)
}

fn in_memory_or_on_disk<'g>(
    graph: &'g Graph,
    options: &ColorOptions,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<BoundedColoring<'g>> {
    let info = &graph.info;
    options.check(info)?;
    let estimate = options.memory_estimate(info);
    let table = options.memory_needed(info);
    let fits_beside_graph = memory::require("", table, options.memory).is_ok();
    let budget = budget_of(options);
    let fits_with_graph = options.memory.is_none() || options.max_bytes(info) <= budget.room();
    if fits_beside_graph && fits_with_graph {
        return with_whole_table(graph, options, Vec::new(), trace, context);
    }

    let most = Bytes(estimate.most);
    let need = options.need_of_whole_table();
    if need.is_none() && budget.bytes >= Budget::min_for(info) {
        let outcome = on_disk(graph, options, &budget, trace, context);
        let may_improve = options.algorithm == Algorithm::Auto || info.max_multiplicity > 1;
        let falls_short = match &outcome {
            Ok(coloring) => may_improve && !coloring.summary.is_optimal(),
            Err(Error::TooManyColors { impossible, .. }) => !impossible,
            // Without a usable temporary folder, try in memory. A full disk stays an error.
            Err(Error::Io { source, .. }) => {
                matches!(
                    source.kind(),
                    ErrorKind::NotFound
                        | ErrorKind::PermissionDenied
                        | ErrorKind::ReadOnlyFilesystem
                )
            }
            Err(_) => false,
        };
        if !(falls_short && fits_beside_graph) {
            return outcome;
        }
    }
    if fits_beside_graph {
        let note = format!(
            "this run needs the whole table, which fits in ⟨memory⟩ only without the graph; both fit in {most}"
        );
        return with_whole_table(graph, options, vec![note], trace, context);
    }
    Err(Error::Memory {
        purpose: need.unwrap_or("coloring this graph").to_owned(),
        needed: estimate.least,
        available: options.memory.into_iter().chain(available_memory()).min(),
    })
}

/// What was asked for, if the system has it, and else most of what the system has.
fn budget_of(options: &ColorOptions) -> Budget {
    let from_system = available_memory().map(|bytes| bytes / 4 * 3);
    let bytes = options.memory.into_iter().chain(from_system).min();
    Budget {
        bytes: bytes.unwrap_or(u64::MAX),
        temp_dir: options.temp_dir.clone().unwrap_or_else(std::env::temp_dir),
    }
}

fn with_whole_table<'g>(
    graph: &'g Graph,
    options: &ColorOptions,
    notes: Vec<String>,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<BoundedColoring<'g>> {
    let mut summary = color_with_trace(graph, options, trace, context)?;
    let colors = Section::Owned(std::mem::take(&mut summary.colors));
    let room = match options.memory {
        Some(_) => graph.room_in(&budget_of(options), colors.held_bytes()),
        None => u64::MAX,
    };
    Ok(BoundedColoring {
        summary,
        notes,
        graph,
        constraints: options.constraints().clone(),
        colors,
        room,
    })
}

fn on_disk<'g>(
    graph: &'g Graph,
    options: &ColorOptions,
    budget: &Budget,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<BoundedColoring<'g>> {
    graph.try_adjacency(context)?;
    let mut bound = LowerBound::by_counting(graph, context)?;
    graph.release_all();
    refuse_if_impossible(graph, options, &bound)?;
    let (colors, color_count) = bounded::color(graph, options, &mut bound, budget, trace, context)?;
    refuse_if_impossible(graph, options, &bound)?;
    refuse_if_not_reached(options, color_count)?;

    let mut note = format!(
        "the colors were kept on disk, to stay within {}",
        Bytes(budget.bytes)
    );
    if options.algorithm == Algorithm::Auto && color_count > bound.colors {
        let most = Bytes(options.memory_estimate(&graph.info).most);
        note += &format!("; with {most} for the whole table, fewer colors or a proof may be found");
    }
    let summary = Coloring {
        colors: Vec::new(),
        color_count,
        upper_bound: options.upper_bound(&graph.info),
        lower_bound: bound.colors,
        reason: reason(graph, options, color_count, &bound),
        proof: bound.proof,
        near_vizing: None,
        steps: Vec::new(),
    };
    Ok(BoundedColoring {
        summary,
        notes: vec![note],
        graph,
        constraints: options.constraints().clone(),
        colors,
        // Mapping the colors may have used up some of a limit on addresses.
        room: graph.room_in(&budget_of(options), 0),
    })
}
