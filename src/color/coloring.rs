//! The result of coloring, and the steps that finish one.

use super::{
    algorithms::near_vizing::NearVizingReport, options::ColorOptions, proofs::bound::LowerBound,
};
use crate::{
    context::Context,
    csr::Graph,
    error::{Error, Result},
    proof::Proof,
    step::Step,
    support::memory,
    text::counted,
};

/// The result of [`color`](crate::color()). Pass [`colors`](Self::colors) to
/// [`audit`](crate::audit()) before trusting or writing it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Coloring {
    /// One color per edge in CSR order, from 0 to `color_count - 1`. Each is used, unless the
    /// [constraints](crate::Constraints) pin or forbid colors.
    pub colors: Vec<u32>,
    /// The number of colors: the highest plus one.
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
    /// The steps that led to the coloring, in order.
    pub steps: Vec<Step>,
}

impl Coloring {
    /// Whether it is proven that no coloring has fewer colors.
    pub fn is_optimal(&self) -> bool {
        self.color_count == self.lower_bound
    }
}

pub fn reason(
    graph: &Graph,
    options: &ColorOptions,
    color_count: u32,
    bound: &LowerBound,
) -> String {
    match color_count.saturating_sub(bound.colors) {
        0 => format!(
            "optimal, {}",
            bound.proof.explain(&graph.labels, options.constraints())
        ),
        1 => "at most one more than optimal".to_owned(),
        excess => format!("at most {} more than optimal", counted(excess, "color")),
    }
}

pub fn refuse_if_impossible(
    graph: &Graph,
    options: &ColorOptions,
    bound: &LowerBound,
) -> Result<()> {
    match options.max_colors {
        Some(limit) if bound.colors > limit => Err(Error::TooManyColors {
            limit,
            impossible: true,
            reason: bound.proof.explain(&graph.labels, options.constraints()),
        }),
        _ => Ok(()),
    }
}

pub fn refuse_if_not_reached(options: &ColorOptions, color_count: u32) -> Result<()> {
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
pub fn close_gaps(colors: &mut [u32], context: &Context) -> Result<u32> {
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
