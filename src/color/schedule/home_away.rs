//! Lets home and away games alternate, by simulated annealing. A team is at home in the edges that
//! start at it.
//!
//! A move flips a Kempe chain. The usual one is the shortest: a game and its rematch trade rounds,
//! which changes only who is at home. No move breaks a constraint or narrows a gap.

use super::{fixtures::Fixtures, rules::Rules};
use crate::{
    color::options::ColorOptions,
    context::{Context, Stage},
    csr::Graph,
    error::Result,
    support::{memory, random::Random},
};

/// At effort 1, the steps for each edge, and this many more up to a reserve.
const STEPS_PER_EDGE: u64 = 32;
const STEPS_PER_EARLY_EDGE: u64 = 1 << 12;
const MAX_RESERVE: u64 = 1 << 23;
/// Without rematches every move is a long chain, so the reserve fills this many times as fast.
const LONG_CHAIN_FACTOR: u64 = 8;
/// At first, a move of two teams that adds this much cost is taken half of the time. It falls
/// evenly to 0.
const FIRST_TEMPERATURE: f64 = 2.0;
/// Where a game has a rematch, one move in this many still tries any other round.
const MOVES_PER_FAR_MOVE: u64 = 8;
/// But not where it has more than this many, whose gaps are costly to check.
const MAX_REMATCHES: usize = 16;
const MAX_EXTRA_PASSES: usize = 64;
const MAX_CHAIN_EDGES: usize = 128;

/// Recolors movable edges with colors below `palette`. Returns the steps taken.
pub fn alternate(
    graph: &Graph,
    rules: &Rules,
    colors: &mut Vec<u32>,
    palette: u32,
    options: &ColorOptions,
    context: &Context,
) -> Result<u64> {
    let mut annealing = Annealing {
        graph,
        rules,
        palette,
        fixtures: Fixtures::new(graph, &rules.ends, colors, context)?,
        colors: Vec::new(),
        chain: Vec::new(),
        teams: Vec::new(),
        random: Random::new(options.seed),
    };
    memory::append(&mut annealing.colors, colors)?;
    let edges = graph.info.edges;
    let mut reserve = STEPS_PER_EARLY_EDGE * edges;
    if graph.info.max_multiplicity == 1 {
        reserve *= LONG_CHAIN_FACTOR;
    }
    let budget = STEPS_PER_EDGE * edges + reserve.min(MAX_RESERVE);
    let budget = budget.saturating_mul(options.effort.max(1).into());

    let mut added_cost = 0;
    for (moves, edge) in (0..edges as u32).cycle().enumerate() {
        let steps = annealing.fixtures.steps;
        if steps >= budget {
            break;
        }
        context.check_at(moves)?;
        if edge == 0 {
            context.report(Stage::Search, steps, Some(budget));
        }
        let temperature = FIRST_TEMPERATURE * (budget - steps) as f64 / budget as f64;
        added_cost += annealing.try_move(edge, temperature);
    }
    // In a large graph each game has had only a few moves, so the worst runs get more.
    for _ in 0..MAX_EXTRA_PASSES {
        let edges = annealing.fixtures.games_in_long_runs()?;
        if edges.is_empty() || annealing.fixtures.steps / 2 >= budget {
            break;
        }
        for edge in edges {
            context.check()?;
            added_cost += annealing.try_move(edge, FIRST_TEMPERATURE);
        }
    }
    if added_cost < 0 {
        *colors = annealing.colors;
    }
    Ok(annealing.fixtures.steps)
}

struct Annealing<'a> {
    graph: &'a Graph,
    rules: &'a Rules,
    palette: u32,
    fixtures: Fixtures,
    colors: Vec<u32>,
    /// The edges and the vertices of the chain that this move would flip.
    chain: Vec<u32>,
    teams: Vec<u32>,
    random: Random,
}

impl Annealing<'_> {
    /// Returns the cost that it added.
    fn try_move(&mut self, edge: u32, temperature: f64) -> i64 {
        self.fixtures.steps += 1;
        let (home, away) = self.rules.ends[edge as usize];
        let rematches = self.graph.edges_named(away, home);
        let is_far = match rematches.len() {
            0 => true,
            1..=MAX_REMATCHES => self.random.below(MOVES_PER_FAR_MOVE) == 0,
            _ => false,
        };
        let other_color = if is_far {
            self.random.color(self.palette)
        } else {
            self.colors[rematches.start + self.random.index(rematches.len())]
        };
        let pair = [self.colors[edge as usize], other_color];
        if pair[0] == pair[1] || !self.find_chain(edge, pair, is_far) {
            return 0;
        }
        // A chain of odd length takes an edge from one class to the other.
        if self.rules.has_quotas() && self.chain.len() % 2 == 1 {
            return 0;
        }

        let added_cost = self.trade_rounds(pair);
        // What a move adds is a sum over its teams, which varies as the root of their number.
        let temperature = temperature * (self.teams.len() as f64 / 2.0).sqrt();
        // A geometric variable, which unlike a logarithm is the same on every platform.
        let tolerance = temperature * f64::from(self.random.bits().leading_zeros());
        if added_cost as f64 > tolerance {
            self.trade_rounds(pair);
            return 0;
        }
        for &edge in &self.chain {
            let color = &mut self.colors[edge as usize];
            *color = the_other(pair, *color);
        }
        added_cost
    }

    fn trade_rounds(&mut self, pair: [u32; 2]) -> i64 {
        let mut added_cost = 0;
        for &team in &self.teams {
            added_cost += self.fixtures.trade_rounds(team, pair);
        }
        added_cost
    }

    /// Returns false if the chain of this `pair` of colors through `first` must not be flipped.
    fn find_chain(&mut self, first: u32, pair: [u32; 2], may_narrow_gaps: bool) -> bool {
        self.chain.clear();
        self.teams.clear();
        if !self.add_to_chain(first, pair[1], may_narrow_gaps) {
            return false;
        }
        for start in <[u32; 2]>::from(self.rules.ends[first as usize]) {
            let mut team = start;
            let mut color = pair[1];
            self.teams.push(team);
            while let Some(edge) = self.fixtures.game_in(team, color) {
                if edge == first {
                    return true;
                }
                color = the_other(pair, color);
                if !self.add_to_chain(edge, color, may_narrow_gaps) {
                    return false;
                }
                team = the_other(self.rules.ends[edge as usize].into(), team);
                self.teams.push(team);
            }
        }
        true
    }

    /// Returns whether the edge may take the `new_color`.
    fn add_to_chain(&mut self, edge: u32, new_color: u32, may_narrow_gaps: bool) -> bool {
        self.chain.push(edge);
        self.chain.len() <= MAX_CHAIN_EDGES
            && self.rules.is_movable(edge)
            && self.rules.allows(edge, new_color)
            && !(may_narrow_gaps && self.narrows_gap(edge, new_color))
    }

    fn narrows_gap(&mut self, edge: u32, new_color: u32) -> bool {
        let (u, v) = self.rules.ends[edge as usize];
        let bundle = &self.colors[self.graph.adjacency().edges_between(u, v)];
        self.fixtures.steps += bundle.len() as u64;
        let old_color = self.colors[edge as usize];
        let gap_at = |color: u32| {
            let others = bundle.iter().filter(|&&other| other != old_color);
            others.map(|other| other.abs_diff(color)).min()
        };
        gap_at(new_color) < gap_at(old_color)
    }
}

fn the_other([first, second]: [u32; 2], one: u32) -> u32 {
    if one == first { second } else { first }
}
