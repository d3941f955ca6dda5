//! CSR to colors. This layer knows no file format.
//!
//! The [`algorithms`] work on one [`engine`], and `auto` also looks for [`proofs`] that it cannot do
//! with fewer colors. The [`bounded`] path does without the engine's whole table.
//! The glossary in `docs/architecture.md` has the words that they use.

mod algorithms;
mod balance;
mod bounded;
mod engine;
mod estimate;
mod options;
mod proofs;
mod within;

pub use algorithms::near_vizing::NearVizingReport;
pub use estimate::MemoryEstimate;
pub use options::{Algorithm, ColorOptions};
pub use within::{BoundedColoring, color_within};

use crate::{
    context::Context,
    csr::Graph,
    error::{Error, Result},
    proof::Proof,
    support::{memory, random::Random},
    text::counted,
};
use algorithms::{fewest, greedy, near_vizing, vizing};
use proofs::bound::LowerBound;

/// The result of [`color`]. Pass [`colors`](Self::colors) to [`audit`](crate::audit()) before trusting or writing it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Coloring {
    /// One color per edge in CSR order, from 0 to `color_count - 1`, each of them used.
    pub colors: Vec<u32>,
    /// The number of colors.
    pub color_count: u32,
    /// The most colors that the algorithm may use on this graph.
    pub upper_bound: u32,
    /// It is proven that no coloring has fewer colors than this.
    pub lower_bound: u32,
    /// Why `lower_bound` holds. [`audit_proof`](crate::audit_proof) recounts it.
    pub proof: Proof,
    /// Whether the coloring is optimal and why, in plain words.
    pub reason: String,
    /// What happened in the paper's algorithm, if that was used.
    pub near_vizing: Option<NearVizingReport>,
}

impl Coloring {
    /// Whether it is proven that no coloring has fewer colors.
    pub fn is_optimal(&self) -> bool {
        self.color_count == self.lower_bound
    }
}

/// Colors the edges of a graph. The same graph and options give the same colors, with any number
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
    let mut colors = match options.algorithm {
        Algorithm::Auto => fewest::color(graph, options.effort, &mut bound, random, context)?,
        // The plain bound for multigraphs is far from tight, and König's theorem is cheap to honor.
        Algorithm::Vizing if info.max_multiplicity > 1 => {
            fewest::color(graph, 0, &mut bound, random, context)?
        }
        Algorithm::Vizing => vizing::color(graph, random, context)?,
        Algorithm::Greedy => greedy::color(graph, upper_bound, random, context)?,
        Algorithm::NearVizing => {
            let (colors, report) = near_vizing::color(graph, options, random, context)?;
            near_vizing = Some(report);
            colors
        }
    };
    let color_count = close_gaps(&mut colors, context)?;
    refuse_if_impossible(graph, options, &bound)?;
    refuse_if_not_reached(options, color_count)?;
    if options.balance {
        balance::balance(graph, &mut colors, color_count, context)?;
    }
    let reason = reason(graph, color_count, &bound);
    Ok(Coloring {
        colors,
        color_count,
        upper_bound,
        lower_bound: bound.colors,
        proof: bound.proof,
        reason,
        near_vizing,
    })
}

fn reason(graph: &Graph, color_count: u32, bound: &LowerBound) -> String {
    match color_count.saturating_sub(bound.colors) {
        0 => format!("optimal, {}", bound.proof.explain(&graph.labels)),
        1 => "at most one more than optimal".to_owned(),
        excess => format!("at most {} more than optimal", counted(excess, "color")),
    }
}

fn refuse_if_impossible(graph: &Graph, options: &ColorOptions, bound: &LowerBound) -> Result<()> {
    match options.max_colors {
        Some(limit) if bound.colors > limit => Err(Error::TooManyColors {
            limit,
            impossible: true,
            reason: bound.proof.explain(&graph.labels),
        }),
        _ => Ok(()),
    }
}

fn refuse_if_not_reached(options: &ColorOptions, color_count: u32) -> Result<()> {
    match options.max_colors {
        Some(limit) if color_count > limit => Err(Error::TooManyColors {
            limit,
            impossible: false,
            reason: format!("the best found has {color_count}; {}", options.advice()),
        }),
        _ => Ok(()),
    }
}

/// Renumbers the colors so that none is unused. Returns how many there are.
fn close_gaps(colors: &mut [u32], context: &Context) -> Result<u32> {
    if colors.is_empty() {
        return Ok(0);
    }
    let mut highest = 0;
    for piece in context.steps(0..colors.len()) {
        highest = colors[piece?].iter().copied().fold(highest, u32::max);
    }

    let mut is_used = memory::zeroed::<bool>(highest as usize + 1)?;
    let mut lowest_unused = 0;
    for piece in context.steps(0..colors.len()) {
        for &color in &colors[piece?] {
            is_used[color as usize] = true;
        }
        while is_used.get(lowest_unused) == Some(&true) {
            lowest_unused += 1;
        }
        // Most colorings have no gap, and show that in their first edges.
        if lowest_unused == is_used.len() {
            return Ok(highest + 1);
        }
    }

    let mut new_numbers = memory::with_capacity(is_used.len())?;
    let mut count = 0;
    for is_used in is_used {
        new_numbers.push(count);
        count += u32::from(is_used);
    }
    for piece in context.steps(0..colors.len()) {
        for color in &mut colors[piece?] {
            *color = new_numbers[*color as usize];
        }
    }
    Ok(count)
}
