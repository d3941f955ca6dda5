//! CSR to colors. This layer knows no file format.
//!
//! All algorithms share one [`table`] of who has which color, one [`fan`], one [`path`], and the
//! Vizing [`chain`] made of those. The quick ones begin with a [`sweep`], and build the table only
//! if that leaves *holes*: edges without a color.

mod balance;
mod chain;
mod fan;
mod fewest;
mod greedy;
mod near_vizing;
mod options;
mod path;
mod proof;
mod sample;
mod sweep;
mod table;
#[cfg(test)]
mod tests;
mod used_colors;
mod vizing;

pub use near_vizing::NearVizingReport;
pub use options::{Algorithm, ColorOptions};

use crate::{
    context::Context,
    csr::Graph,
    error::{Error, Result},
    proof::Proof,
    support::{memory, random::Random},
    text::counted,
};
use proof::LowerBound;

/// An edge without a color, by its ends.
type Hole = (u32, u32);

/// The color of a hole.
const UNCOLORED: u32 = u32::MAX;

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
    memory::require(
        "coloring this graph",
        options.memory_needed(info),
        options.memory,
    )?;
    let mut bound = LowerBound::by_counting(graph)?;
    let refuse = |limit: u32, bound: &LowerBound, reached: u32| match bound.colors > limit {
        true => Error::TooManyColors {
            limit,
            impossible: true,
            reason: bound.proof.explain(&graph.labels),
        },
        false => Error::TooManyColors {
            limit,
            impossible: false,
            reason: format!("the best found has {reached}; {}", options.advice()),
        },
    };
    if let Some(limit) = options.max_colors.filter(|&limit| limit < bound.colors) {
        return Err(refuse(limit, &bound, 0));
    }

    let upper_bound = options.upper_bound(info);
    let mut random = Random::new(options.seed);
    let mut near_vizing = None;
    let mut colors = match options.algorithm {
        Algorithm::Auto => fewest::color(graph, options.effort, &mut bound, &mut random, context)?,
        // The plain bound for multigraphs is far from tight, and König's theorem is cheap to honor.
        Algorithm::Vizing if info.max_multiplicity > 1 => {
            fewest::color(graph, 0, &mut bound, &mut random, context)?
        }
        Algorithm::Vizing => vizing::color(graph, &mut random, context)?,
        Algorithm::Greedy => greedy::color(graph, upper_bound, &mut random, context)?,
        Algorithm::NearVizing => {
            let (colors, report) = near_vizing::color(graph, options, &mut random, context)?;
            near_vizing = Some(report);
            colors
        }
    };
    let color_count = close_gaps(&mut colors);
    if let Some(limit) = options.max_colors.filter(|&limit| limit < color_count) {
        return Err(refuse(limit, &bound, color_count));
    }
    if options.balance {
        balance::balance(graph, &mut colors, color_count, context)?;
    }
    let reason = match color_count.saturating_sub(bound.colors) {
        0 => format!("optimal, {}", bound.proof.explain(&graph.labels)),
        1 => "at most one more than optimal".to_owned(),
        excess => format!("at most {} more than optimal", counted(excess, "color")),
    };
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

/// Renumbers the colors so that none is unused. Returns how many there are.
fn close_gaps(colors: &mut [u32]) -> u32 {
    let highest = colors
        .iter()
        .copied()
        .reduce(u32::max)
        .map_or(0, |highest| highest as usize + 1);
    let mut used = vec![false; highest];
    for chunk in colors.chunks(highest.max(1 << 14)) {
        chunk.iter().for_each(|&color| used[color as usize] = true);
        if !used.contains(&false) {
            return highest as u32;
        }
    }
    let (mut ranks, mut count) = (Vec::with_capacity(highest), 0);
    for used in used {
        ranks.push(count);
        count += u32::from(used);
    }
    colors
        .iter_mut()
        .for_each(|color| *color = ranks[*color as usize]);
    count
}
