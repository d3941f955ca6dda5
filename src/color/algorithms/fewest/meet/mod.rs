//! Colors holes (uncolored edges) by moving them to where their Kempe chains cross.
//!
//! In a Δ-regular graph with Δ colors, a hole's [Kempe chain](crate::color::engine::kempe) ends
//! only at another hole. As holes get rare the chains get long, and flipping whole chains costs
//! about m ln m steps in all. But two chains that share a color α cross much sooner than either
//! ends, as in the birthday paradox. One hole can then *slide* along its chain to the crossing,
//! which cuts the other's chain short. Here the holes uv and st miss α at u and s, and their chains
//! share the edge bx:
//!
//! ```text
//! u ··· v ─α─ a ─β─ b ─α─ x ─β─ …      The αγ-chain of st comes by γ to x,
//!                         │γ           and would go on by α.
//! s ··· t ───────α─────── c
//!
//! u ─α─ v ─β─ a ─α─ b ··· x ─β─ …      uv slides to bx, which takes α off x.
//!                         │γ           Now the chain of st ends there.
//! s ··· t ───────α─────── c
//!
//! u ─α─ v ─β─ a ─α─ b ··· x ─β─ …      Flipping it colors st. One hole is left,
//!                         │α           and it misses β and γ, but not α.
//! s ─α─ t ───────γ─────── c
//! ```
//!
//! There is one [`round`] for each α, from the lowest color up. All holes that miss α follow their
//! chains at once, as [`walkers`], while the others are [`waiting`]. After the round hardly any
//! hole misses α, so the remaining holes miss ever fewer colors between them, which keeps their
//! chains short.
//!
//! Two cases are left over. Chains of the same two colors never cross, so [`last_two_colors`]
//! handles those. And a hole whose chain is an odd cycle stays, until [`Meeting::perturb`] breaks
//! the cycle or the caller tries something else.
//!
//! On the bounded path the rounds also serve for [`gathering`].

mod freed;
mod gathering;
mod round;
#[cfg(test)]
mod tests;
mod waiting;
mod walkers;

use super::last_two_colors;
use crate::{
    color::engine::{
        Hole,
        chain::Chains,
        kempe::{random_chain_colors, random_missing, slide},
        table::Table,
    },
    context::Stage,
    error::Result,
    support::random::Random,
};
pub use gathering::Gathering;
use round::Round;
use waiting::Waiting;
use walkers::Walkers;

/// The work limit, for each edge of the graph. Some chains never cross.
const STEPS_PER_EDGE: u64 = 32;
/// The same for all perturbations together. If they take longer, as on a torus of triangles, a
/// random walk is quicker.
const PERTURBING_STEPS_PER_EDGE: u64 = 8;
/// Scanning this many colors for a missing one costs about as much as one cache miss.
const COLORS_PER_LOOK: u32 = 2048;
/// Beside heavy bundles a hole misses thousands of colors that are all alike. Stop after this many
/// rounds in a row that color nothing.
const MAX_IDLE_ROUNDS: usize = 256;
const MAX_PERTURBATIONS: usize = 24;
/// More stuck holes than this mean many small components, where perturbing does not help.
const MAX_PERTURBED_HOLES: usize = 256;
/// Give up looking for a color that is used at both ends of a hole after this many tries.
const MAX_DRAWS: usize = 16;

/// Whether a lone walker may get a partner in its [`round`]. That uncolors an edge anywhere in the
/// table, which may stay a hole.
#[derive(Clone, Copy, PartialEq)]
pub enum Partners {
    Allowed,
    Forbidden,
}

pub struct Meeting {
    vertices: usize,
    waiting: Waiting,
    walkers: Walkers,
    /// Set if the last round was finished by [`last_two_colors`].
    last_settled: Option<SettledPair>,
    /// Stop when [`Chains::steps`] reaches this.
    step_limit: u64,
    partners: Partners,
    pub gathering: Gathering,
}

/// The colors that [`last_two_colors`] worked on, and the number of holes that it left.
#[derive(PartialEq)]
struct SettledPair {
    colors: [u32; 2],
    holes_left: usize,
}

impl Meeting {
    pub fn new(vertices: usize) -> Result<Self> {
        Ok(Self {
            vertices,
            waiting: Waiting::new(vertices)?,
            walkers: Walkers::new(vertices)?,
            last_settled: None,
            step_limit: 0,
            partners: Partners::Forbidden,
            gathering: Gathering::default(),
        })
    }

    /// Colors what it can of the `holes` in a graph, or a component, of this many `edges`.
    /// Partners and gathering may add a few.
    pub fn run(
        &mut self,
        chains: &mut Chains<'_>,
        holes: &mut Vec<Hole>,
        edges: u64,
        partners: Partners,
    ) -> Result<()> {
        let context = chains.context;
        self.partners = partners;
        let total = holes.len();
        self.step_limit = chains.steps + STEPS_PER_EDGE * edges;
        self.waiting.add_all(holes, context)?;
        self.clear_colors(chains, |left| {
            context.advance(Stage::Repair, total.saturating_sub(left), total);
        })?;
        *holes = self.waiting.take_all(context)?;
        Ok(())
    }

    /// Tries again on holes that are stuck on odd cycles. It uncolors an edge near each, so that
    /// the stuck hole and the new one both miss a third color, and runs the rounds again. The holes
    /// then cross at other places, which rearranges the cycles.
    pub fn perturb(
        &mut self,
        chains: &mut Chains<'_>,
        holes: &mut Vec<Hole>,
        edges: u64,
        random: &mut Random,
    ) -> Result<()> {
        self.step_limit = chains.steps + PERTURBING_STEPS_PER_EDGE * edges;
        self.partners = Partners::Allowed;
        for _ in 0..MAX_PERTURBATIONS {
            let are_few = (1..=MAX_PERTURBED_HOLES).contains(&holes.len());
            if !are_few || chains.steps >= self.step_limit {
                break;
            }
            let any_hole = holes[random.index(holes.len())];
            let Some(third) = color_at_both_ends(&chains.table, any_hole, random) else {
                break;
            };
            for &hole in holes.iter() {
                let (u, v) = slide_a_little(chains, hole, random)?;
                if let Some(new_hole) = make_missing(chains, u, third, random)? {
                    self.waiting.add(new_hole)?;
                }
                self.waiting.add((u, v))?;
            }
            self.last_settled = None;
            self.clear_color(chains, third)?;
            self.clear_colors(chains, |_| {})?;
            *holes = self.waiting.take_all(chains.context)?;
        }
        Ok(())
    }

    /// Runs a round for each color that a hole misses, from the lowest up. `report` is called with
    /// the number of holes left.
    fn clear_colors(&mut self, chains: &mut Chains<'_>, report: impl Fn(usize)) -> Result<()> {
        let mut from = 0;
        let mut idle_rounds = 0;
        while chains.steps < self.step_limit && idle_rounds < MAX_IDLE_ROUNDS {
            let holes_before = self.waiting.len();
            report(holes_before);
            let Some(alpha) = self.next_alpha(chains, from)? else {
                break;
            };
            self.clear_color(chains, alpha)?;
            from = alpha + 1;
            idle_rounds += 1;
            let has_gathered = !self.gathering.vertices(alpha).is_empty();
            if has_gathered || self.waiting.len() < holes_before {
                idle_rounds = 0;
            }
        }
        Ok(())
    }

    /// The lowest color from `from` on that is to be gathered, or is missing at an end of a waiting
    /// hole.
    fn next_alpha(&self, chains: &Chains<'_>, from: u32) -> Result<Option<u32>> {
        if !self.gathering.vertices(from).is_empty() {
            return Ok(Some(from));
        }
        let palette = chains.table.palette;
        let mut lowest = palette;
        for (index, end) in self.waiting.ends().enumerate() {
            chains.context.check_at(index)?;
            if let Some(color) = chains.table.missing_among(end, from..lowest) {
                lowest = color;
            }
            if lowest == from {
                break;
            }
        }
        Ok((lowest < palette).then_some(lowest))
    }

    /// Runs the round for α. Unless the work limit ends it, only holes on odd cycles still miss α
    /// afterwards.
    fn clear_color(&mut self, chains: &mut Chains<'_>, alpha: u32) -> Result<()> {
        let looks = self.waiting.len() + self.gathering.vertices(alpha).len() / 2;
        chains.steps += steps_to_look_at_holes(looks, chains.table.palette);
        let round = Round::new(
            chains,
            &mut self.waiting,
            &mut self.walkers,
            &self.gathering,
            alpha,
            self.step_limit,
        )?;
        let shared_beta = round.run(self.vertices, self.partners)?;

        let last_settled = self.last_settled.take();
        if let Some(beta) = shared_beta {
            // Skip it if the round before was β's, ended with this same pair of colors, and no hole
            // has been colored since.
            let the_same_again = SettledPair {
                colors: [beta, alpha],
                holes_left: self.waiting.len(),
            };
            if last_settled != Some(the_same_again) {
                self.settle_pair(chains, [alpha, beta])?;
            }
        }
        self.waiting.tidy(chains.context)
    }

    fn settle_pair(&mut self, chains: &mut Chains<'_>, colors: [u32; 2]) -> Result<()> {
        let mut holes = self.waiting.take_all(chains.context)?;
        last_two_colors::settle(chains, &mut holes, colors, self.vertices)?;
        self.last_settled = Some(SettledPair {
            colors,
            holes_left: holes.len(),
        });
        self.waiting.add_all(&holes, chains.context)
    }
}

/// The cost of finding the holes that miss a color. The cache misses overlap, so each counts as
/// half a step.
fn steps_to_look_at_holes(holes: usize, palette: u32) -> u64 {
    let looks_per_hole = u64::from(1 + palette / COLORS_PER_LOOK);
    1 + holes as u64 * looks_per_hole / 2
}

/// A random color that is used at both ends of a hole.
fn color_at_both_ends(table: &Table, (u, v): Hole, random: &mut Random) -> Option<u32> {
    for _ in 0..MAX_DRAWS {
        let color = random.color(table.palette);
        if !table.is_missing(u, color) && !table.is_missing(v, color) {
            return Some(color);
        }
    }
    None
}

/// On a short cycle, the same perturbation at the same place would undo itself every time.
fn slide_a_little(chains: &mut Chains<'_>, hole: Hole, random: &mut Random) -> Result<Hole> {
    const MAX_EDGES: usize = 8;
    let colors = random_chain_colors(&chains.table, hole, random);
    chains.walk(hole.1, colors, 1 + random.index(MAX_EDGES))?;
    let edge = chains.path.length();
    if edge == 0 {
        return Ok(hole);
    }
    slide(
        &mut chains.table,
        &mut chains.path,
        hole,
        edge,
        chains.context,
    )
}

/// Makes `color` missing at one `end` of a hole. The edge that has it there takes a color α that
/// `end` misses. The α-edge at its far end is uncolored for that, and returned as a new hole. If
/// either edge does not exist, nothing changes.
fn make_missing(
    chains: &mut Chains<'_>,
    end: u32,
    color: u32,
    random: &mut Random,
) -> Result<Option<Hole>> {
    const EDGES: usize = 2;
    let alpha = random_missing(&chains.table, end, random);
    let is_too_short = chains.walk(end, [color, alpha], EDGES)?;
    if is_too_short {
        return Ok(None);
    }
    let new_hole = chains.path.cut(&mut chains.table, EDGES);
    chains.flip()?;
    Ok(Some(new_hole))
}
