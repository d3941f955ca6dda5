//! The steps of a [`Job`] in which colors are pinned or forbidden.

use super::{
    Draft, Job,
    blocks::Blocks,
    board::Board,
    bounds, exact, fit,
    rules::{Rules, span},
};
use crate::{
    color::{
        coloring::refuse_if_impossible, options::ColorOptions, proofs::bound::LowerBound, timed,
        trace::Trace,
    },
    constraints::Constraints,
    csr::{Graph, GraphInfo},
    error::{Error, Result},
};

/// A graph with up to this many edges is colored without its constraints first, however much of it
/// is pinned: that costs nothing, and may bring a proof.
const SMALL_GRAPH: usize = 10_000;

impl Job<'_> {
    /// Keeps to pinned and forbidden colors too.
    pub(super) fn color_around(
        &self,
        rules: &Rules,
        bound: &mut LowerBound,
        trace: &mut Trace<'_>,
    ) -> Result<Draft> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        let constraints = options.constraints();
        let mut fewest = bound.colors;
        refuse_pin_beyond_max_colors(graph, options)?;
        bounds::by_highest_pin(graph, constraints, bound);
        bounds::by_absences(graph, constraints, bound, context)?;
        refuse_if_impossible(graph, options, bound)?;

        let edges = rules.ends.len();
        let is_mostly_pinned = 2 * constraints.pins.len() > edges;
        let mut start = None;
        if edges <= SMALL_GRAPH || !is_mostly_pinned {
            let draft = self.color_with_cap(bound, trace)?;
            refuse_if_impossible(graph, options, bound)?;
            fewest = fewest.max(draft.color_count);
            start = Some(fit::renamed_to_suit_pins(draft.colors, rules, context)?);
        }
        let mut board = fit::first_fit(graph, rules, start, trace, context)?;
        if board.classes.span() > bound.colors {
            board = self.improve_by_blocks(board, trace)?;
        }
        let mut colors = fit::descend(board, fewest, bound, options, trace, context)?;
        exact::finish(graph, rules, &mut colors, bound, options, trace, context)?;
        if options.time_limit.is_some() {
            colors = self.search_on(rules, colors, fewest, bound, trace)?;
        }
        let upper_bound =
            first_fit_bound(&graph.info, constraints).max(options.upper_bound(&graph.info));
        Ok(Draft {
            color_count: span(&colors),
            colors,
            upper_bound,
            near_vizing: None,
        })
    }

    /// Takes turns between the local search and the exact finish, for as long as there is time. The
    /// first goes on from the best coloring, so its effort need not grow as fast.
    fn search_on(
        &self,
        rules: &Rules,
        mut colors: Vec<u32>,
        fewest: u32,
        bound: &mut LowerBound,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<u32>> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        for round in 1..timed::MAX_ROUNDS {
            if timed::is_settled(span(&colors), bound, options, context) {
                break;
            }
            let board = fit::first_fit(graph, rules, Some(colors), trace, context)?;
            let local = options.for_round(round, round / 2);
            colors = fit::descend(board, fewest, bound, &local, trace, context)?;
            let exact = options.for_round(round, round + 1);
            exact::finish(graph, rules, &mut colors, bound, &exact, trace, context)?;
        }
        Ok(colors)
    }

    /// Starts over from a coloring of [`Blocks`], if there are any and that takes fewer colors.
    fn improve_by_blocks<'r>(
        &self,
        mut board: Board<'r>,
        trace: &mut Trace<'_>,
    ) -> Result<Board<'r>> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        let rules = board.rules;
        let palette = board.classes.span();
        let Some(blocks) = Blocks::find(rules, options.constraints(), palette, context)? else {
            return Ok(board);
        };
        // Only one board fits in the memory that was asked for.
        let first_colors = board.into_colors();
        let mut options = options.with_constraints(blocks.constraints(options.constraints()));
        options.max_colors = None;
        options.time_limit = None;
        let job = Job {
            graph: &graph.with_edges(blocks.ends(), context)?,
            options: &options,
            ..*self
        };
        let start = blocks.expand(&job.run(trace)?.colors)?;
        let mut board = fit::first_fit(graph, rules, Some(start), trace, context)?;
        if board.classes.span() <= palette {
            return Ok(board);
        }
        drop(board);
        fit::first_fit(graph, rules, Some(first_colors), trace, context)
    }
}

fn refuse_pin_beyond_max_colors(graph: &Graph, options: &ColorOptions) -> Result<()> {
    let constraints = options.constraints();
    let Some(limit) = options.max_colors else {
        return Ok(());
    };
    let Some(pin) = constraints.pins.iter().find(|pin| pin.color >= limit) else {
        return Ok(());
    };
    let edge = graph.labels.shown_edge(graph.arc(pin.edge as usize));
    let cited = constraints.cite(pin.source);
    let color = constraints.shown_color(pin.color);
    Err(Error::TooManyColors {
        limit,
        impossible: true,
        reason: format!("the edge {edge} is pinned to color {color}{cited}"),
    })
}

/// The most colors there can be if each edge that is not pinned takes the lowest that it may.
fn first_fit_bound(graph: &GraphInfo, constraints: &Constraints) -> u32 {
    let after = |highest: Option<u32>| highest.map_or(0, |color| u64::from(color) + 1);
    let forbidden = (constraints.absences.len() + constraints.bans.len()) as u64;
    let forbidden = forbidden.min(after(constraints.highest_forbidden()));
    let full_classes = graph.edges / constraints.max_class_size.unwrap_or(u64::MAX);
    let lowest_free = 2 * u64::from(graph.max_degree) + forbidden + full_classes;
    let bound = lowest_free.max(after(constraints.highest_pinned()));
    bound.try_into().unwrap_or(u32::MAX)
}
