//! Each team's games in the order of their rounds, and what its runs of home or away games cost.

use std::ops::RangeInclusive;

use crate::{context::Context, csr::Graph, error::Result, support::memory};

/// What a game costs that is the first, second, third and so on of a run.
const COSTS: [i64; 6] = [0, 1, 8, 32, 64, 128];
/// Few leagues allow a longer one.
const MAX_USUAL_RUN: usize = 3;
/// So many games lie side by side that they are looked at in the time of one lookup.
const GAMES_PER_STEP: usize = 8;

#[derive(Clone, Copy, Default)]
struct Game {
    color: u32,
    edge: u32,
    is_at_home: bool,
}

pub struct Fixtures {
    games: Vec<Game>,
    /// Where each team's games start, and last their number.
    starts: Vec<u64>,
    pub steps: u64,
}

impl Fixtures {
    pub fn new(
        graph: &Graph,
        arcs: &[(u32, u32)],
        colors: &[u32],
        context: &Context,
    ) -> Result<Self> {
        let mut starts = Vec::new();
        memory::append(&mut starts, graph.offsets())?;
        let mut games = memory::filled(Game::default(), 2 * arcs.len())?;
        let mut counts = memory::zeroed::<u32>(starts.len())?;
        for (edge, (&(home, away), &color)) in (0..).zip(arcs.iter().zip(colors)) {
            context.check_at(edge as usize)?;
            for (team, is_at_home) in [(home as usize, true), (away as usize, false)] {
                let place = starts[team] as usize + counts[team] as usize;
                games[place] = Game {
                    color,
                    edge,
                    is_at_home,
                };
                counts[team] += 1;
            }
        }
        for bounds in starts.windows(2) {
            context.check()?;
            games[bounds[0] as usize..bounds[1] as usize].sort_unstable_by_key(|game| game.color);
        }
        Ok(Self {
            games,
            starts,
            steps: 0,
        })
    }

    /// The edge that has this color at a team.
    pub fn game_in(&mut self, team: u32, color: u32) -> Option<u32> {
        self.steps += 1;
        let games = self.games_of(team);
        Some(games[find(games, color).ok()?].edge)
    }

    /// Gives a team's game in either of two rounds the other round. Returns the cost that this adds.
    pub fn trade_rounds(&mut self, team: u32, [one, other]: [u32; 2]) -> i64 {
        self.steps += 2;
        let games = self.games_of(team);
        let (from, gap, color) = match (find(games, one), find(games, other)) {
            (Ok(first), Ok(second)) => {
                let [first_game, second_game] = [games[first], games[second]];
                return replace(games, first, second_game) + replace(games, second, first_game);
            }
            (Ok(from), Err(gap)) => (from, gap, other),
            (Err(gap), Ok(from)) => (from, gap, one),
            (Err(_), Err(_)) => return 0,
        };
        let moved = if gap > from {
            from..=gap - 1
        } else {
            gap..=from
        };
        let old_cost = cost_of(games, moved.clone());
        games[from].color = color;
        if gap > from {
            games[moved.clone()].rotate_left(1);
        } else {
            games[moved.clone()].rotate_right(1);
        }
        let added_cost = cost_of(games, moved.clone()) - old_cost;
        self.steps += (moved.count() / GAMES_PER_STEP) as u64;
        added_cost
    }

    pub fn games_in_long_runs(&mut self) -> Result<Vec<u32>> {
        self.steps += (self.games.len() / GAMES_PER_STEP) as u64;
        let mut edges = Vec::new();
        for bounds in self.starts.windows(2) {
            let games = &self.games[bounds[0] as usize..bounds[1] as usize];
            let runs = games.chunk_by(|a, b| a.is_at_home == b.is_at_home);
            for game in runs.filter(|run| run.len() > MAX_USUAL_RUN).flatten() {
                memory::push(&mut edges, game.edge)?;
            }
        }
        Ok(edges)
    }

    fn games_of(&mut self, team: u32) -> &mut [Game] {
        let team = team as usize;
        &mut self.games[self.starts[team] as usize..self.starts[team + 1] as usize]
    }
}

fn find(games: &[Game], color: u32) -> std::result::Result<usize, usize> {
    games.binary_search_by_key(&color, |game| game.color)
}

/// Plays another game in the round at this `place`. Returns the cost that this adds.
fn replace(games: &mut [Game], place: usize, game: Game) -> i64 {
    let old_cost = cost_of(games, place..=place);
    let color = games[place].color;
    games[place] = Game { color, ..game };
    cost_of(games, place..=place) - old_cost
}

/// All cost that depends on the games in these `places`, and some that does not.
fn cost_of(games: &[Game], places: RangeInclusive<usize>) -> i64 {
    let start = places.start().saturating_sub(COSTS.len());
    let end = games.len().min(places.end() + COSTS.len());
    let mut cost = 0;
    let mut run = 0;
    for pair in games[start..end].windows(2) {
        let goes_on = pair[0].is_at_home == pair[1].is_at_home;
        run = if goes_on { run + 1 } else { 0 };
        cost += COSTS[run.min(COSTS.len() - 1)];
    }
    cost
}
