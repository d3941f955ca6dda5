//! Moves parallel edges apart, within the colors that there are.
//!
//! The gap that bundles must keep rises level by level, so the smallest gaps are widened first.
//! A bundle drops out when it is evenly spread, or when the search cannot widen it.

use super::{
    board::Board,
    bundle_gaps::{Bundles, one_way_runs},
    eviction_budget,
    rules::Rules,
    search::Search,
};
use crate::{
    color::options::ColorOptions,
    context::{Context, Stage},
    csr::Graph,
    error::Result,
    support::memory,
};

/// The required gap grows by 1, or by 1/16 if that is more.
const LEVEL_RATIO: u32 = 16;
/// Spreading usually uses all its steps, so it gets only half of the usual budget.
const BUDGET_SHARE: u64 = 2;
/// One bundle may use 1/4 of the remaining steps, and less after each failure.
const ATTEMPT_SHARE: u64 = 4;

/// Recolors movable edges with colors below `palette`. The smallest gap never shrinks.
/// If the schedule `will_repeat`, its last color is next to its first.
/// Returns the new colors, and the steps taken.
pub fn widen_gaps(
    graph: &Graph,
    rules: &Rules,
    colors: &[u32],
    palette: u32,
    will_repeat: bool,
    options: &ColorOptions,
    context: &Context,
) -> Result<(Vec<u32>, u64)> {
    let mut board = Board::new(rules, graph.info.vertices as usize, context)?;
    board.copy_what_fits(colors, context)?;
    board.bundles = Bundles::find(rules, will_repeat.then_some(palette), context)?;
    board.steps = 0;
    let bundles = board.bundles.list.len();
    let effort = options.effort.max(1);
    let mut search = Search::new(board, effort, options.seed, context)?;
    search.palette = palette;
    let mut spreader = Spreader {
        search,
        step_limit: eviction_budget::steps(rules, effort) / BUDGET_SHARE,
        failures: 0,
        by_color: Vec::new(),
    };

    let mut rising = memory::with_capacity(bundles)?;
    rising.extend(0..bundles);
    let mut level = 1;
    while !rising.is_empty() && spreader.search.board.steps < spreader.step_limit {
        context.report(
            Stage::Search,
            spreader.search.board.steps,
            Some(spreader.step_limit),
        );
        level += (level / LEVEL_RATIO).max(1);
        rising = spreader.raise(&rising, level, context)?;
    }
    let board = spreader.search.board;
    Ok((board.colors, board.steps))
}

struct Spreader<'a> {
    search: Search<'a>,
    step_limit: u64,
    failures: u64,
    /// Room to sort a bundle in.
    by_color: Vec<u32>,
}

impl Spreader<'_> {
    /// Brings `bundles` to a level, and returns those that may rise further.
    fn raise(&mut self, bundles: &[usize], level: u32, context: &Context) -> Result<Vec<usize>> {
        // What a bundle has gained by chance must not be lost while the others move.
        for &bundle in bundles {
            context.check()?;
            let gap = level.min(self.even_gap(bundle));
            self.search.board.bundles.list[bundle].gap = gap.min(self.present_gap(bundle));
        }
        let mut rising = memory::with_capacity(bundles.len())?;
        for &bundle in bundles {
            context.check()?;
            let even_gap = self.even_gap(bundle);
            if self.widen(bundle, level.min(even_gap))? && level < even_gap {
                rising.push(bundle);
            }
        }
        Ok(rising)
    }

    fn widen(&mut self, bundle: usize, gap: u32) -> Result<bool> {
        let old_gap = self.search.board.bundles.list[bundle].gap;
        if old_gap == gap {
            return Ok(true);
        }
        let edges = self.too_close(bundle, gap);
        let taken = self.search.board.steps;
        let share = self.step_limit.saturating_sub(taken) / (ATTEMPT_SHARE * (self.failures + 1));
        self.search.board.bundles.list[bundle].gap = gap;
        let is_widened = self.search.recolor(&edges, taken + share)?;
        if !is_widened {
            self.search.board.bundles.list[bundle].gap = old_gap;
            self.failures += 1;
        }
        Ok(is_widened)
    }

    /// The gap of a bundle that has an equal share of the palette for each edge.
    fn even_gap(&self, bundle: usize) -> u32 {
        let copies = self.search.board.bundles.list[bundle].edges.len() as u32;
        let palette = self.search.palette;
        let widest = match self.search.board.bundles.period {
            Some(period) => period / copies,
            None => (palette - 1) / (copies - 1),
        };
        palette.div_ceil(copies).min(widest).max(1)
    }

    /// The smallest gap in a bundle, but for those between two pins.
    fn present_gap(&mut self, bundle: usize) -> u32 {
        self.sort_by_color(bundle);
        let board = &self.search.board;
        let mut smallest = u32::MAX;
        let mut previous = self.by_color[self.by_color.len() - 1];
        for &edge in &self.by_color {
            let pair = [previous, edge];
            if pair.iter().any(|&edge| board.rules.is_movable(edge)) {
                let [one, other] = pair.map(|edge| board.colors[edge as usize]);
                smallest = smallest.min(board.bundles.distance(one, other));
            }
            previous = edge;
        }
        smallest
    }

    fn sort_by_color(&mut self, bundle: usize) {
        let board = &mut self.search.board;
        self.by_color.clear();
        self.by_color
            .extend(board.bundles.list[bundle].edges.clone());
        self.by_color
            .sort_unstable_by_key(|&edge| board.colors[edge as usize]);
        board.steps += self.by_color.len() as u64;
    }

    /// Movable edges without which a bundle keeps this `gap`, as far as its pins let it.
    fn too_close(&mut self, bundle: usize, gap: u32) -> Vec<u32> {
        self.sort_by_color(bundle);
        let board = &self.search.board;
        let color = |edge: u32| board.colors[edge as usize];
        let mut edges = Vec::new();
        let mut last_kept = self.by_color[0];
        for &edge in &self.by_color[1..] {
            if color(edge) - color(last_kept) < gap {
                if board.rules.is_movable(edge) {
                    edges.push(edge);
                    continue;
                }
                if board.rules.is_movable(last_kept) {
                    edges.push(last_kept);
                }
            }
            last_kept = edge;
        }
        let first = self.by_color[0];
        let distance = board.bundles.distance(color(first), color(last_kept));
        let meet_round_the_back = (1..gap).contains(&distance) && !edges.contains(&first);
        if meet_round_the_back {
            edges.extend(
                [last_kept, first]
                    .into_iter()
                    .find(|&edge| board.rules.is_movable(edge)),
            );
        }
        edges
    }
}

/// Lets the colors of like movable edges ascend, so that a rematch comes after its game.
pub fn sort_copies(rules: &Rules, colors: &mut [u32], context: &Context) -> Result<()> {
    let mut ascending = Vec::new();
    for edges in one_way_runs(&rules.ends).filter(|edges| edges.len() > 1) {
        context.check()?;
        let movable = || edges.clone().filter(|&edge| rules.is_movable(edge as u32));
        ascending.clear();
        ascending.extend(movable().map(|edge| colors[edge]));
        ascending.sort_unstable();
        for (edge, &color) in movable().zip(&ascending) {
            colors[edge] = color;
        }
    }
    Ok(())
}
