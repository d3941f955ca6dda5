//! A season in *legs*: if all multiplicities are multiples of one number, a schedule for that share
//! of the edges can be played this many times over. No rematches can be further apart.

use super::{
    bundle_gaps::runs,
    rules::{NO_COLOR, Rules},
};
use crate::{
    constraints::Constraints, context::Context, csr::Graph, error::Result, support::memory,
};

pub struct Legs<'a> {
    rules: &'a Rules,
    count: u32,
    /// The colors in which anything can be played, ascending. Leg after leg is laid along them.
    rounds: Vec<u32>,
}

impl<'a> Legs<'a> {
    /// `None` unless there are at least two. The graph must have edges.
    pub fn find(
        graph: &Graph,
        rules: &'a Rules,
        palette: u32,
        context: &Context,
    ) -> Result<Option<Self>> {
        let mut count = 0;
        for edges in runs(&rules.ends) {
            count = greatest_common_divisor(count, edges.len() as u32);
            if count == 1 {
                return Ok(None);
            }
        }
        let adjacency = graph.adjacency();
        let mut players = memory::with_capacity(adjacency.vertex_count())?;
        players.extend(adjacency.vertices().filter(|&v| adjacency.degree(v) > 0));
        let mut is_pinned = memory::zeroed::<bool>(palette as usize)?;
        for &color in rules.pinned.iter().filter(|&&color| color < palette) {
            is_pinned[color as usize] = true;
        }
        let mut rounds = memory::with_capacity(palette as usize)?;
        for color in 0..palette {
            context.check()?;
            let is_open = |&vertex: &u32| !rules.is_closed(vertex, color);
            if is_pinned[color as usize] || players.iter().any(is_open) {
                rounds.push(color);
            }
        }
        Ok(Some(Self {
            rules,
            count,
            rounds,
        }))
    }

    /// The most colors that one leg may have.
    pub fn period(&self) -> u32 {
        self.rounds.len() as u32 / self.count
    }

    /// The ends of one leg's edges. Its edge `e` stands for the `count` edges from `e * count` on.
    pub fn ends(&self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        self.rules.ends.iter().copied().step_by(self.count as usize)
    }

    /// The constraints of all legs, laid over one, which has no directions. `None` if a pin is
    /// after the last.
    pub fn fold(&self, constraints: &Constraints) -> Option<Constraints> {
        let period = self.period();
        let in_one_leg = |color: u32| {
            let round = self.round_of(color)?;
            (round < period * self.count).then(|| round % period)
        };
        let mut folded = Constraints {
            max_class_size: constraints.max_class_size,
            spread: true,
            ..Constraints::default()
        };
        for pin in &constraints.pins {
            folded.pin((pin.edge / self.count) as usize, in_one_leg(pin.color)?);
        }
        for absence in &constraints.absences {
            if let Some(color) = in_one_leg(absence.color) {
                folded.forbid_at(absence.vertex, color);
            }
        }
        for ban in &constraints.bans {
            if let Some(color) = in_one_leg(ban.color) {
                folded.forbid_between(ban.ends.0, ban.ends.1, color);
            }
        }
        Some(folded)
    }

    fn round_of(&self, color: u32) -> Option<u32> {
        self.rounds
            .binary_search(&color)
            .ok()
            .map(|round| round as u32)
    }

    /// The colors of all edges, from those of one leg, which starts anew every `period` rounds.
    pub fn unfold(&self, leg: &[u32], period: u32, context: &Context) -> Result<Vec<u32>> {
        let mut colors = memory::with_capacity(self.rules.ends.len())?;
        let mut is_pinned_leg = memory::zeroed::<bool>(self.count as usize)?;
        let groups = self.rules.pinned.chunks(self.count as usize);
        for (pinned, &color) in groups.zip(leg) {
            context.check()?;
            is_pinned_leg.fill(false);
            for round in pinned.iter().filter_map(|&pin| self.round_of(pin)) {
                is_pinned_leg[(round / period) as usize] = true;
            }
            let mut open_legs = (0..self.count).filter(|&leg| !is_pinned_leg[leg as usize]);
            for &pin in pinned {
                if pin != NO_COLOR {
                    colors.push(pin);
                } else if let Some(leg) = open_legs.next() {
                    colors.push(self.rounds[(color + leg * period) as usize]);
                }
            }
        }
        Ok(colors)
    }
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}
