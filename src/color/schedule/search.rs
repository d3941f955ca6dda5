//! Finds other colors for a few edges, by letting them evict their neighbors.
//!
//! A hole takes the color that evicts the fewest edges, and those become holes. With one eviction
//! a step, and no step straight back, that flips a two-color path. Three things get it out of dead
//! ends: an edge beside the hole may move to a free color, a rare step ignores the cost, and the
//! way to count costs changes from one *spell* of moves to the next.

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

/// What an eviction costs. In a spell of learning, each earlier one of that edge adds 1.
const EVICTION_COST: u64 = 300;
/// Taking an edge off the board and putting it back is about so much work.
const STEPS_PER_LIFT: u64 = 16;
/// The colors that a hole compares, at most.
const MAX_CANDIDATES: usize = 48;
/// How far it looks for an edge that can move aside: in slots of the row, and in words of colors.
const MAX_SLOTS_ASIDE: usize = 64;
const MAX_WORDS_ASIDE: usize = 4;
/// One move in so many ignores the cost, once the walk is seen to go in circles.
const WILD_ONE_IN: u64 = 100;
/// But not if there are this many more holes than there have been.
const MAX_EXTRA_HOLES: usize = 24;
/// The moves in a spell, for each edge touched.
const SPELL_PER_EDGE: u64 = 64;
/// The moves before giving up: some in any case, and more by the square of the edges touched.
const MIN_PATIENCE: u64 = 2000;
const PATIENCE_PER_PAIR: u64 = 20;

pub struct Search<'a> {
    pub board: Board<'a>,
    /// Holes take only the colors below this.
    pub palette: u32,
    effort: u64,
    random: Random,
    context: &'a Context,
    holes: Vec<u32>,
    /// The edges that this attempt has touched, with the colors that they had before.
    journal: Vec<(u32, u32)>,
    /// For each edge in the journal, the color that it lost last, plus one; else 0.
    lost: Vec<u32>,
    /// How often each edge was evicted in this spell.
    evictions: Vec<u32>,
    rivals: Vec<u32>,
}

/// How a move judges colors.
#[derive(Clone, Copy, PartialEq)]
enum Mood {
    /// By the number of evictions. It steps back rather than evict two edges for another color.
    Cautious,
    /// By the number of evictions, and never gladly back.
    Bold,
    /// By how often the evicted edges were evicted before.
    Learning,
    /// Not at all.
    Wild,
}

/// The first does best on large, loose problems, and the last where most is pinned.
const SPELLS: [Mood; 3] = [Mood::Cautious, Mood::Bold, Mood::Learning];

/// Which colors a move looks at.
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
            journal: Vec::new(),
            lost: memory::zeroed(edges)?,
            evictions: memory::zeroed(edges)?,
            rivals: Vec::new(),
        })
    }

    /// Moves an edge to a color that is free, if there is one.
    pub fn move_freely(&mut self, edge: u32) -> Result<bool> {
        let Some(color) = self.free_color(edge, usize::MAX) else {
            return Ok(false);
        };
        self.board.lift(edge);
        self.board.put(edge, color)?;
        Ok(true)
    }

    /// Colors `edges` anew before the board's steps reach `last_step`, or leaves all as it was.
    pub fn recolor(&mut self, edges: &[u32], last_step: u64) -> Result<bool> {
        for &edge in edges {
            self.evict(edge)?;
        }
        let is_done = self.fill_holes(last_step)?;
        if !is_done {
            self.undo()?;
        }
        for (edge, _) in self.journal.drain(..) {
            self.lost[edge as usize] = 0;
            self.evictions[edge as usize] = 0;
        }
        Ok(is_done)
    }

    fn fill_holes(&mut self, last_step: u64) -> Result<bool> {
        let mut moves = 0;
        let mut min_holes = self.holes.len();
        let mut spell = 0;
        let mut spell_start = 0;
        while !self.holes.is_empty() {
            self.context.check()?;
            let touched = self.journal.len() as u64;
            if self.board.steps >= last_step || moves >= self.patience(touched) {
                return Ok(false);
            }
            if moves - spell_start > SPELL_PER_EDGE * touched {
                spell = (spell + 1) % SPELLS.len();
                spell_start = moves;
                self.forget_evictions();
            }
            min_holes = min_holes.min(self.holes.len());
            // On a long path, a wild move would only start a second long path.
            let goes_in_circles = moves > 2 * touched;
            let may_be_wild = goes_in_circles && self.holes.len() < min_holes + MAX_EXTRA_HOLES;
            let is_wild = may_be_wild && self.random.below(WILD_ONE_IN) == 0;
            let mood = if is_wild { Mood::Wild } else { SPELLS[spell] };
            let hole = self.holes.swap_remove(self.random.index(self.holes.len()));
            if !self.fill(hole, mood)? {
                return Ok(false);
            }
            moves += 1;
        }
        Ok(true)
    }

    /// A walk that is confined to a few edges has soon seen all that it can.
    fn patience(&self, touched: u64) -> u64 {
        let for_pairs = PATIENCE_PER_PAIR.saturating_mul(touched * touched);
        let moves = MIN_PATIENCE.saturating_add(for_pairs);
        moves.saturating_mul(self.effort)
    }

    fn forget_evictions(&mut self) {
        for &(edge, _) in &self.journal {
            self.evictions[edge as usize] = 0;
        }
    }

    /// Returns false if the constraints allow the hole no color at all.
    fn fill(&mut self, hole: u32, mood: Mood) -> Result<bool> {
        if let Some(color) = self.free_color(hole, usize::MAX) {
            self.board.put(hole, color)?;
            return Ok(true);
        }
        if self.random.coin() {
            self.move_one_aside(hole)?;
        }
        let mut cheapest = None;
        if matches!(mood, Mood::Cautious | Mood::Bold) {
            cheapest = self.cheapest_color(hole, Candidates::MissingAtAnEnd, mood);
        }
        let Some(color) = cheapest.or_else(|| self.cheapest_color(hole, Candidates::All, mood))
        else {
            return Ok(false);
        };

        self.board.find_rivals(hole, color, &mut self.rivals);
        while let Some(rival) = self.rivals.pop() {
            self.evict(rival)?;
        }
        if self.board.classes.is_full(color) {
            let members = self.board.classes.members(color);
            let member = members[self.random.index(members.len())];
            self.evict(member)?;
        }
        self.board.put(hole, color)?;
        Ok(true)
    }

    fn free_color(&mut self, edge: u32, max_words: usize) -> Option<u32> {
        let words = words_around(self.random.color(self.palette), self.palette);
        self.board.free_color(edge, words.take(max_words))
    }

    /// Frees a color that the hole may have at one of its ends, if the edge there has another to go to.
    fn move_one_aside(&mut self, hole: u32) -> Result<()> {
        let vertex = self.board.ends(hole)[self.random.index(2)];
        let slots = self.board.rows.slot_count(vertex);
        let first = self.random.index(slots);
        for place in (first..slots).chain(0..first).take(MAX_SLOTS_ASIDE) {
            let Some(edge) = self.board.rows.edge_in_slot(vertex, place) else {
                continue;
            };
            let freed = self.board.colors[edge as usize];
            let would_help = freed < self.palette && self.board.rules.allows(hole, freed);
            if would_help && let Some(color) = self.free_color(edge, MAX_WORDS_ASIDE) {
                self.lift(edge)?;
                return self.board.put(edge, color);
            }
        }
        Ok(())
    }

    fn cheapest_color(&mut self, hole: u32, among: Candidates, mood: Mood) -> Option<u32> {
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
                let Some(cost) = self.cost(hole, color, mood) else {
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
    fn cost(&mut self, hole: u32, color: u32, mood: Mood) -> Option<u64> {
        if !self.board.find_rivals(hole, color, &mut self.rivals) {
            return None;
        }
        let mut cost = 0;
        let mut has_room = !self.board.classes.is_full(color);
        for &rival in &self.rivals {
            has_room |= self.board.colors[rival as usize] == color;
            cost += EVICTION_COST;
            if mood == Mood::Learning {
                cost += u64::from(self.evictions[rival as usize]);
            }
        }
        if !has_room {
            let is_full_of_pins = self.board.classes.members(color).is_empty();
            if is_full_of_pins {
                return None;
            }
            cost += EVICTION_COST;
        }
        let is_a_step_back = self.lost[hole as usize] == color + 1;
        Some(match mood {
            Mood::Wild => 0,
            Mood::Cautious if is_a_step_back && cost > 0 => EVICTION_COST + EVICTION_COST / 2,
            _ if is_a_step_back => cost + cost / 2,
            _ => cost,
        })
    }

    fn evict(&mut self, edge: u32) -> Result<()> {
        self.lift(edge)?;
        self.evictions[edge as usize] += 1;
        memory::push(&mut self.holes, edge)
    }

    fn lift(&mut self, edge: u32) -> Result<()> {
        self.board.steps += STEPS_PER_LIFT;
        let color = self.board.lift(edge);
        if self.lost[edge as usize] == 0 {
            memory::push(&mut self.journal, (edge, color))?;
        }
        self.lost[edge as usize] = color + 1;
        Ok(())
    }

    fn undo(&mut self) -> Result<()> {
        self.holes.clear();
        for (step, &(edge, _)) in self.journal.iter().enumerate() {
            self.context.check_at(step)?;
            if self.board.colors[edge as usize] != NO_COLOR {
                self.board.lift(edge);
            }
        }
        for (step, &(edge, color)) in self.journal.iter().enumerate() {
            self.context.check_at(step)?;
            self.board.put(edge, color)?;
        }
        Ok(())
    }
}
