//! `auto` under a time limit. A search that is stopped halfway has nothing to show, so a quick
//! coloring comes first, and then the search starts over with twice the effort each round.

use super::{
    algorithms::fewest, coloring::close_gaps, options::ColorOptions, proofs::bound::LowerBound,
    trace::Trace,
};
use crate::{
    context::Context,
    csr::Graph,
    error::{Error, Result},
    support::random::Random,
};

/// The effort cannot grow further, and a search that gives up with that much will not succeed.
pub const MAX_ROUNDS: u32 = 64;

/// The context has the deadline. Unless `options` have a time limit too, one round is all.
pub fn color(
    graph: &Graph,
    options: &ColorOptions,
    bound: &mut LowerBound,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Vec<u32>> {
    let random = &mut Random::new(options.seed);
    let mut best = fewest::color(graph, 0, bound, random, trace, context)?;
    let mut best_count = close_gaps(&mut best, context)?;
    let is_persistent = options.time_limit.is_some();
    let hurried = context.cancelled_when_late();
    for round in 0..if is_persistent { MAX_ROUNDS } else { 1 } {
        if is_settled(best_count, bound, options, context) {
            break;
        }
        if is_persistent {
            context.report_bounds(best_count, bound.colors);
        }
        let ColorOptions { seed, effort, .. } = options.for_round(round, round);
        let random = &mut Random::new(seed);
        trace.start(graph.info.edges);
        let mut colors = match fewest::color(graph, effort, bound, random, trace, &hurried) {
            Err(Error::Cancelled) if !context.is_cancelled() => {
                trace.finish_summing();
                trace.start(0);
                break;
            }
            outcome => outcome?,
        };
        let count = close_gaps(&mut colors, context)?;
        if count < best_count {
            best = colors;
            best_count = count;
        }
    }
    Ok(best)
}

/// Whether there is no reason or no time for another round.
pub fn is_settled(
    color_count: u32,
    bound: &LowerBound,
    options: &ColorOptions,
    context: &Context,
) -> bool {
    let is_impossible = options.max_colors.is_some_and(|limit| bound.colors > limit);
    color_count <= bound.colors || is_impossible || context.is_late()
}
