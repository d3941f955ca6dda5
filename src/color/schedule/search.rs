//! A min-conflicts local search, which finds other colors for a few edges under constraints.
//!
//! [`Search::recolor`] uncolors those edges, and then repeats one move until no hole (uncolored
//! edge) is left. A random hole takes a color that is free, which means that it has no conflict. If
//! there is none, it takes the color with the fewest conflicts, and *evicts* those edges: they
//! become holes in their turn. If the search runs out of moves or steps, all its changes are
//! undone.
//!
//! A color conflicts with the edges that have it at either end, with parallel edges that would be
//! too close in color, and with one edge of its class if that is full. Pinned edges are never
//! evicted.
//!
//! An evicted edge could simply *retake* the color that it has just lost, so that is made costlier
//! than a single eviction. A run of single evictions without retaking flips a Kempe chain.
//!
//! Three things get the search out of dead ends:
//!
//! - With probability 1/2, a move first gives an edge beside the hole another, free color.
//! - Once there have been more than two moves for each edge *touched* (changed so far), the search is
//!   cycling, and one move in 100 takes a random color.
//! - The [`Strategy`] for costing a color changes after each *period* of 64 moves per edge touched.

use super::{
    board::Board,
    color_sets::{colors_in, words_around},
    rules::NO_COLOR,
};
use crate::{
    context::Context,
    error::Result,
    support::{memory, random::Random},
};

/// The cost of evicting one edge. It is large so that [`Strategy::Weighted`], which adds 1 for each
/// earlier eviction, at first only breaks ties.
const EVICTION_COST: u64 = 300;
/// The work of uncoloring an edge and coloring it again.
const STEPS_PER_UNCOLORING: u64 = 16;
/// One move compares at most this many colors.
const MAX_CANDIDATES: usize = 48;
/// To move a neighbor aside, look at this many slots of the vertex's hash table, and for each edge
/// there at this many words of 64 colors.
const MAX_SLOTS_ASIDE: usize = 64;
const MAX_WORDS_ASIDE: usize = 4;
/// While the search is cycling, one move in this many ignores the cost.
const MOVES_PER_RANDOM_MOVE: u64 = 100;
/// No random moves while the holes exceed their lowest number so far by this many.
const MAX_EXTRA_HOLES: usize = 24;
/// The strategy changes after this many moves for each edge touched.
const PERIOD_MOVES_PER_EDGE: u64 = 64;
/// Give up after `MIN_MOVES + MOVES_PER_EDGE_PAIR * touched²` moves, times the effort.
const MIN_MOVES: u64 = 2000;
const MOVES_PER_EDGE_PAIR: u64 = 20;
/// The moves between two looks at the clock.
const MOVES_PER_TICK: u64 = 256;

pub struct Search<'a> {
    pub board: Board<'a>,
    /// Holes take only the colors below this.
    pub palette: u32,
    effort: u64,
    random: Random,
    context: &'a Context,
    holes: Vec<u32>,
    /// The edges that this attempt has touched, with the colors that they had before.
    undo_log: Vec<(u32, u32)>,
    /// For each edge in `undo_log`, the color that it lost last, plus one; 0 for the others.
    last_lost_color: Vec<u32>,
    /// How often each edge was evicted in this period.
    evictions: Vec<u32>,
    /// Scratch space for [`Board::find_conflicts`].
    conflicts: Vec<u32>,
}

/// How a move judges colors.
#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// By the number of evictions. A retake costs a flat 1.5 evictions, so it beats evicting two
    /// edges for another color.
    CheapRetake,
    /// By the number of evictions. A retake costs 1.5 times its normal cost.
    CostlyRetake,
    /// The same, and an edge costs more the more often it was evicted in this period.
    Weighted,
    /// All allowed colors cost the same.
    Random,
}

/// They take turns, one period each. The first does best on large problems with few constraints,
/// and the last where most edges are pinned.
const STRATEGIES: [Strategy; 3] = [
    Strategy::CheapRetake,
    Strategy::CostlyRetake,
    Strategy::Weighted,
];

/// Which colors a move compares. A color that is missing at one end of the hole has a conflict only
/// at the other.
#[derive(Clone, Copy, PartialEq)]
enum Candidates {
    MissingAtAnEnd,
    All,
}

impl<'a> Search<'a> {
    pub fn new(board: Board<'a>, effort: u32, seed: u64, context: &'a Context) -> Result<Self> {
        let edges = board.colors.len();
        Ok(Self {
            board,
            palette: 0,
            effort: effort.into(),
            random: Random::new(seed),
            context,
            holes: Vec::new(),
            undo_log: Vec::new(),
            last_lost_color: memory::zeroed(edges)?,
            evictions: memory::zeroed(edges)?,
            conflicts: Vec::new(),
        })
    }

    /// Moves an edge to a free color, and returns whether there was one. This is never undone.
    pub fn move_to_free_color(&mut self, edge: u32) -> Result<bool> {
        let Some(color) = self.free_color(edge, usize::MAX) else {
            return Ok(false);
        };
        self.board.uncolor(edge);
        self.board.assign(edge, color)?;
        Ok(true)
    }

    /// Colors `edges` anew before the board's steps reach `step_limit`, or leaves all as it was.
    /// Returns whether it succeeded.
    pub fn recolor(&mut self, edges: &[u32], step_limit: u64) -> Result<bool> {
        for &edge in edges {
            self.evict(edge)?;
        }
        self.board.step_limit = step_limit;
        let is_done = self.fill_holes()?;
        self.board.step_limit = u64::MAX;
        if !is_done {
            self.undo()?;
        }
        for (edge, _) in self.undo_log.drain(..) {
            self.last_lost_color[edge as usize] = 0;
            self.evictions[edge as usize] = 0;
        }
        Ok(is_done)
    }

    fn fill_holes(&mut self) -> Result<bool> {
        let mut moves = 0;
        let mut min_holes = self.holes.len();
        let mut period = 0;
        let mut period_start = 0;
        while !self.holes.is_empty() {
            self.context.check()?;
            let touched = self.undo_log.len() as u64;
            if self.board.is_out_of_steps() || moves >= self.max_moves(touched) {
                return Ok(false);
            }
            if moves % MOVES_PER_TICK == 0 && self.is_late() {
                return Ok(false);
            }
            if moves - period_start > PERIOD_MOVES_PER_EDGE * touched {
                period = (period + 1) % STRATEGIES.len();
                period_start = moves;
                self.forget_evictions();
            }
            min_holes = min_holes.min(self.holes.len());
            // While the search follows one long Kempe chain, each move touches a new edge, and a
            // random move would only start a second chain.
            let is_cycling = moves > 2 * touched;
            let may_be_random = is_cycling && self.holes.len() < min_holes + MAX_EXTRA_HOLES;
            let is_random = may_be_random && self.random.below(MOVES_PER_RANDOM_MOVE) == 0;
            let strategy = if is_random {
                Strategy::Random
            } else {
                STRATEGIES[period]
            };
            let hole = self.holes.swap_remove(self.random.index(self.holes.len()));
            if !self.fill(hole, strategy)? {
                return Ok(false);
            }
            moves += 1;
        }
        Ok(true)
    }

    fn is_late(&self) -> bool {
        self.context.report_time();
        self.context.is_late()
    }

    /// A search that stays among a few edges has soon tried everything, so the limit grows with the
    /// number of edges touched.
    fn max_moves(&self, touched: u64) -> u64 {
        let for_pairs = MOVES_PER_EDGE_PAIR.saturating_mul(touched * touched);
        let moves = MIN_MOVES.saturating_add(for_pairs);
        moves.saturating_mul(self.effort)
    }

    fn forget_evictions(&mut self) {
        for &(edge, _) in &self.undo_log {
            self.evictions[edge as usize] = 0;
        }
    }

    /// Returns false if the constraints allow the hole no color at all, or the steps ran out.
    fn fill(&mut self, hole: u32, strategy: Strategy) -> Result<bool> {
        if let Some(color) = self.free_color(hole, usize::MAX) {
            self.board.assign(hole, color)?;
            return Ok(true);
        }
        if self.random.coin() {
            self.move_one_aside(hole)?;
        }
        let mut cheapest = None;
        if matches!(strategy, Strategy::CheapRetake | Strategy::CostlyRetake) {
            cheapest = self.cheapest_color(hole, Candidates::MissingAtAnEnd, strategy);
        }
        let Some(color) = cheapest.or_else(|| self.cheapest_color(hole, Candidates::All, strategy))
        else {
            return Ok(false);
        };

        self.board.find_conflicts(hole, color, &mut self.conflicts);
        while let Some(conflict) = self.conflicts.pop() {
            self.evict(conflict)?;
        }
        if self.board.classes.is_full(color) {
            let members = self.board.classes.members(color);
            let member = members[self.random.index(members.len())];
            self.evict(member)?;
        }
        self.board.assign(hole, color)?;
        Ok(true)
    }

    fn free_color(&mut self, edge: u32, max_words: usize) -> Option<u32> {
        let words = words_around(self.random.color(self.palette), self.palette);
        self.board.free_color(edge, words.take(max_words))
    }

    /// Frees a color that the hole may have at one of its ends, by giving the edge that has it
    /// there another, free color.
    fn move_one_aside(&mut self, hole: u32) -> Result<()> {
        let vertex = self.board.ends(hole)[self.random.index(2)];
        let slots = self.board.edge_by_color.slot_count(vertex);
        let first = self.random.index(slots);
        for place in (first..slots).chain(0..first).take(MAX_SLOTS_ASIDE) {
            let Some(edge) = self.board.edge_by_color.edge_in_slot(vertex, place) else {
                continue;
            };
            let freed = self.board.colors[edge as usize];
            let would_help = freed < self.palette && self.board.rules.allows(hole, freed);
            if would_help && let Some(color) = self.free_color(edge, MAX_WORDS_ASIDE) {
                self.uncolor(edge)?;
                return self.board.assign(edge, color);
            }
        }
        Ok(())
    }

    fn cheapest_color(&mut self, hole: u32, among: Candidates, strategy: Strategy) -> Option<u32> {
        let [u, v] = self.board.ends(hole);
        let closed = &self.board.rules.closed;
        let mut best = None;
        let mut lowest_cost = u64::MAX;
        let mut ties = 0;
        let mut candidates = 0;
        for (index, mut bits) in words_around(self.random.color(self.palette), self.palette) {
            self.board.steps += 1;
            bits &= !(closed.word(u, index) | closed.word(v, index));
            if among == Candidates::MissingAtAnEnd {
                bits &= !(self.board.taken_word(u, index) & self.board.taken_word(v, index));
            }
            for color in colors_in(index, bits) {
                if self.board.is_out_of_steps() {
                    return best;
                }
                let Some(cost) = self.cost(hole, color, strategy) else {
                    continue;
                };
                if cost < lowest_cost {
                    lowest_cost = cost;
                    ties = 0;
                }
                if cost == lowest_cost {
                    ties += 1;
                    if self.random.below(ties) == 0 {
                        best = Some(color);
                    }
                }
                candidates += 1;
                if candidates == MAX_CANDIDATES {
                    return best;
                }
            }
        }
        best
    }

    /// `None` if the hole cannot have this color at any cost.
    fn cost(&mut self, hole: u32, color: u32, strategy: Strategy) -> Option<u64> {
        if !self.board.find_conflicts(hole, color, &mut self.conflicts) {
            return None;
        }
        let mut cost = 0;
        let mut has_room = !self.board.classes.is_full(color);
        for &conflict in &self.conflicts {
            // Evicting an edge of this color makes room in its class too.
            has_room |= self.board.colors[conflict as usize] == color;
            cost += EVICTION_COST;
            if strategy == Strategy::Weighted {
                cost += u64::from(self.evictions[conflict as usize]);
            }
        }
        if !has_room {
            let is_full_of_pins = self.board.classes.members(color).is_empty();
            if is_full_of_pins {
                return None;
            }
            cost += EVICTION_COST;
        }
        let is_a_retake = self.last_lost_color[hole as usize] == color + 1;
        Some(match strategy {
            Strategy::Random => 0,
            Strategy::CheapRetake if is_a_retake && cost > 0 => EVICTION_COST + EVICTION_COST / 2,
            _ if is_a_retake => cost + cost / 2,
            _ => cost,
        })
    }

    fn evict(&mut self, edge: u32) -> Result<()> {
        self.uncolor(edge)?;
        self.evictions[edge as usize] += 1;
        memory::push(&mut self.holes, edge)
    }

    fn uncolor(&mut self, edge: u32) -> Result<()> {
        self.board.steps += STEPS_PER_UNCOLORING;
        let color = self.board.uncolor(edge);
        if self.last_lost_color[edge as usize] == 0 {
            memory::push(&mut self.undo_log, (edge, color))?;
        }
        self.last_lost_color[edge as usize] = color + 1;
        Ok(())
    }

    fn undo(&mut self) -> Result<()> {
        self.holes.clear();
        for (step, &(edge, _)) in self.undo_log.iter().enumerate() {
            self.context.check_at(step)?;
            if self.board.colors[edge as usize] != NO_COLOR {
                self.board.uncolor(edge);
            }
        }
        for (step, &(edge, color)) in self.undo_log.iter().enumerate() {
            self.context.check_at(step)?;
            self.board.assign(edge, color)?;
        }
        Ok(())
    }
}
