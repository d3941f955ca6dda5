//! Colors the movable edges around pins and forbidden colors.
//!
//! First every edge gets a color, however high. Then the highest color is emptied again and again,
//! until that is proven impossible or the budget runs out. So there is a valid answer at every
//! moment.

use super::{
    board::Board,
    bounds,
    color_sets::{WORD, words_between},
    eviction_budget,
    rules::{NO_COLOR, Rules},
    search::Search,
};
use crate::{
    color::{
        options::ColorOptions,
        proofs::bound::LowerBound,
        trace::{Technique, Trace},
    },
    context::{Context, Stage},
    csr::Graph,
    error::Result,
    support::memory,
};

/// Below the highest pinned color, emptying a color saves no round and only compacts the schedule.
/// That may use 1/16 of the remaining steps.
const TIDYING_SHARE: u64 = 16;
/// After a failed search, looking for a proof that `max_colors` is too low may use 1/4 of a budget.
const PROVING_SHARE: u64 = 4;
/// Recolor this many edges in one search. More help each other, but a failure then shows late.
const HOLES_AT_A_TIME: usize = 256;
/// Looking for a proof visits every color at a vertex, which with large counts costs more than a
/// search. Past this many steps it may take half of all, and else waits until a search has failed.
const EARLY_PROOF_STEPS: u64 = 1 << 20;

/// Gives every movable edge a color. It keeps all that fits of `start`, a coloring that may have
/// holes and break the constraints.
pub fn first_fit<'a>(
    graph: &Graph,
    rules: &'a Rules,
    start: Option<Vec<u32>>,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Board<'a>> {
    let vertices = graph.info.vertices as usize;
    let mut board = Board::new(rules, vertices, context)?;
    match start {
        Some(start) => board.copy_what_fits(&start, context)?,
        None => trace.start(graph.info.edges),
    }
    let holes = board
        .colors
        .iter()
        .filter(|&&color| color == NO_COLOR)
        .count();
    let work = std::mem::take(&mut board.steps);
    trace.record(Technique::Constraints, board.color_count(), holes, work);

    give_lowest_colors(&mut board, vertices, context)?;
    let work = std::mem::take(&mut board.steps);
    trace.record(Technique::FirstFit, board.color_count(), 0, work);
    Ok(board)
}

/// Empties the highest colors, but does not compact the movable edges into fewer than `fewest`.
pub fn descend(
    board: Board<'_>,
    fewest: u32,
    bound: &mut LowerBound,
    options: &ColorOptions,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Vec<u32>> {
    let rules = board.rules;
    let mut descent = Descent {
        search: Search::new(board, options.effort, options.seed, context)?,
        step_limit: eviction_budget::steps(rules, options.effort),
        proof_steps: 0,
        context,
    };
    if descent.go_down_to(bound.colors, bound)? {
        let taken = descent.search.board.steps;
        descent.step_limit = taken + descent.step_limit.saturating_sub(taken) / TIDYING_SHARE;
        descent.go_down_to(fewest, bound)?;
    } else if let Some(limit) = options.max_colors {
        descent.try_to_rule_out(limit, bound)?;
    }
    let board = descent.search.board;
    trace.record(Technique::Evictions, board.color_count(), 0, board.steps);
    Ok(board.colors)
}

/// Lets whole classes trade colors, so that each keeps its first pin if it can. That is often all
/// that a few pins need, and far cheaper than moving their neighbors.
pub fn renamed_to_suit_pins(
    mut colors: Vec<u32>,
    rules: &Rules,
    context: &Context,
) -> Result<Vec<u32>> {
    let count = colors
        .iter()
        .max()
        .map_or(0, |&highest| highest as usize + 1);
    let mut new_names = memory::filled(NO_COLOR, count)?;
    let mut is_given = memory::zeroed::<bool>(count)?;
    for (edge, (&color, &pin)) in colors.iter().zip(&rules.pinned).enumerate() {
        context.check_at(edge)?;
        if is_given.get(pin as usize) == Some(&false) && new_names[color as usize] == NO_COLOR {
            new_names[color as usize] = pin;
            is_given[pin as usize] = true;
        }
    }
    let spare_names = (0..count).filter(|&name| !is_given[name]);
    let unnamed = new_names.iter_mut().filter(|name| **name == NO_COLOR);
    for (name, spare) in unnamed.zip(spare_names) {
        *name = spare as u32;
    }
    for edges in context.steps(0..colors.len()) {
        for color in &mut colors[edges?] {
            *color = new_names[*color as usize];
        }
    }
    Ok(colors)
}

fn give_lowest_colors(board: &mut Board<'_>, vertices: usize, context: &Context) -> Result<()> {
    // The words of colors that are used up at each vertex, and everywhere, are not read again.
    let mut spent_at = memory::zeroed::<u32>(vertices)?;
    let mut spent = 0;
    // What did not fit one edge does not fit the parallel one after it.
    let mut previous = None;
    for edge in 0..board.colors.len() {
        context.tick(Stage::Repair, edge, board.colors.len());
        context.check()?;
        if board.colors[edge] != NO_COLOR {
            continue;
        }
        while board.classes.full_word(spent as usize) == u64::MAX {
            spent += 1;
        }
        let mut first_word = spent;
        for end in board.ends(edge as u32) {
            let spent_here = &mut spent_at[end as usize];
            while board.busy_word(end, *spent_here as usize) == u64::MAX {
                *spent_here += 1;
            }
            first_word = first_word.max(*spent_here);
        }
        let mut from = first_word * WORD;
        if let Some((ends, color)) = previous
            && ends == board.ends(edge as u32)
        {
            from = from.max(color + 1);
        }
        let color = board.free_color(edge as u32, words_between(from, NO_COLOR));
        let color = color.expect("constraints name only half of all colors");
        board.assign(edge as u32, color)?;
        previous = Some((board.ends(edge as u32), color));
    }
    Ok(())
}

struct Descent<'a> {
    search: Search<'a>,
    step_limit: u64,
    /// The part of the board's steps that went into looking for proofs.
    proof_steps: u64,
    context: &'a Context,
}

impl Descent<'_> {
    /// Returns whether all movable edges came to have colors below `palette`.
    fn go_down_to(&mut self, palette: u32, bound: &mut LowerBound) -> Result<bool> {
        loop {
            let span = self.search.board.classes.span();
            if span <= palette {
                return Ok(true);
            }
            self.search.palette = span - 1;
            self.context
                .report_bounds(span.max(bound.colors), bound.colors);
            if self.context.is_late() || !self.empty_class(span - 1, bound)? {
                return Ok(false);
            }
        }
    }

    /// Moves the edges of the highest color to lower ones.
    fn empty_class(&mut self, color: u32, bound: &mut LowerBound) -> Result<bool> {
        let mut stuck = Vec::new();
        for edge in self.search.board.classes.members(color).to_vec() {
            self.context.check()?;
            if self.search.move_to_free_color(edge)? {
                continue;
            }
            let affordable = EARLY_PROOF_STEPS.max(self.search.board.steps / 2);
            if self.proof_steps < affordable && self.is_blocked(edge, color, bound)? {
                return Ok(false);
            }
            memory::push(&mut stuck, edge)?;
        }
        for edges in stuck.chunks(HOLES_AT_A_TIME) {
            let taken = self.search.board.steps.min(self.step_limit);
            self.context
                .report(Stage::Search, taken, Some(self.step_limit));
            if !self.search.recolor(edges, self.step_limit)? {
                self.is_blocked(edges[0], color, bound)?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the edges around this one prove that the `palette` is too small. That raises `bound`.
    fn is_blocked(&mut self, edge: u32, palette: u32, bound: &mut LowerBound) -> Result<bool> {
        let board = &mut self.search.board;
        let steps_before = board.steps;
        let is_blocked = bounds::by_blocked_edges(board, edge, palette, bound, self.context)?;
        self.proof_steps += board.steps - steps_before;
        Ok(is_blocked)
    }

    /// Looks for a proof that a `palette` is too small, among the edges that are beyond it.
    fn try_to_rule_out(&mut self, palette: u32, bound: &mut LowerBound) -> Result<()> {
        let board = &mut self.search.board;
        let step_limit = board.steps + eviction_budget::steps(board.rules, 1) / PROVING_SHARE;
        for color in palette..board.classes.span() {
            for place in 0..board.classes.members(color).len() {
                if bound.colors > palette || board.steps > step_limit {
                    return Ok(());
                }
                let edge = board.classes.members(color)[place];
                bounds::by_blocked_edges(board, edge, palette, bound, self.context)?;
            }
        }
        Ok(())
    }
}
