//! Closes holes by sliding them to where their lines cross.
//!
//! In a regular graph a hole's [line](crate::color::engine::kempe) ends only at another hole, so as
//! holes get rare, flipping whole lines costs about m ln m steps in all. But two lines that share the
//! color α *cross* much sooner, as birthdays coincide. Here the holes uv and st both miss α, and
//! their lines share the edge bx:
//!
//! ```text
//! u ··· v ─α─ a ─β─ b ─α─ x ─β─ …      The line of st comes by γ to x,
//!                         │γ           and would go on by α.
//! s ··· t ───────α─────── c
//!
//! u ─α─ v ─β─ a ─α─ b ··· x ─β─ …      uv slides to bx, which takes α off x.
//!                         │γ           Now the line of st ends there.
//! s ··· t ───────α─────── c
//!
//! u ─α─ v ─β─ a ─α─ b ··· x ─β─ …      Flipping it colors st. One hole is left,
//!                         │α           and it does not miss α.
//! s ─α─ t ───────γ─────── c
//! ```
//!
//! So there is one [`round`] for each α, in which all holes that miss it become [`walkers`], while
//! the others are [`waiting`]. The holes that remain miss ever fewer colors between them, which keeps
//! their lines short. Lines of the same two colors never cross, and are left to a [`last_two_colors`].

mod round;
#[cfg(test)]
mod tests;
mod waiting;
mod walkers;

use super::last_two_colors;
use crate::{
    color::engine::{Hole, chain::Chains, kempe::random_missing, table::Table},
    context::Stage,
    error::Result,
    support::random::Random,
};
use round::Race;
use waiting::Waiting;
use walkers::Walkers;

/// Lines that never cross must not be walked for ever.
const STEPS_PER_EDGE: u64 = 32;
/// Looking through this many colors for a missing one costs about as much as reaching the row.
const COLORS_PER_LOOK: u32 = 2048;
const MAX_SHAKES: usize = 24;
/// Many holes that are stuck mean many small components, which shaking does not help.
const MAX_SHAKEN_HOLES: usize = 256;
/// A hole's ends may have no color in common, so only this many are drawn.
const MAX_DRAWS: usize = 16;

pub struct Meeting {
    vertices: usize,
    waiting: Waiting,
    walkers: Walkers,
    /// The survey that ended the last race, if one did.
    last_survey: Option<Surveyed>,
    /// The count of the chains' steps at which the work stops.
    step_limit: u64,
}

#[derive(PartialEq)]
struct Surveyed {
    colors: [u32; 2],
    holes_left: usize,
}

impl Meeting {
    pub fn new(vertices: usize) -> Result<Self> {
        Ok(Self {
            vertices,
            waiting: Waiting::new(vertices)?,
            walkers: Walkers::new(vertices)?,
            last_survey: None,
            step_limit: 0,
        })
    }

    /// Colors what it can of the `holes` in a graph, or a component, of so many `edges`.
    pub fn run(
        &mut self,
        chains: &mut Chains<'_>,
        holes: &mut Vec<Hole>,
        edges: u64,
    ) -> Result<()> {
        let context = chains.context;
        let total = holes.len();
        self.step_limit = chains.steps + STEPS_PER_EDGE * edges;
        self.waiting.add_all(holes, context)?;
        self.clear_colors(chains, |left| {
            context.advance(Stage::Repair, total.saturating_sub(left), total);
        })?;
        *holes = self.waiting.take_all(context)?;
        Ok(())
    }

    /// Tries again on holes that are stuck on odd cycles. Each is split in two by uncoloring an edge
    /// nearby; the halves meet again elsewhere, and leave the cycles rearranged.
    pub fn shake(
        &mut self,
        chains: &mut Chains<'_>,
        holes: &mut Vec<Hole>,
        edges: u64,
        random: &mut Random,
    ) -> Result<()> {
        self.step_limit = chains.steps + STEPS_PER_EDGE * edges;
        for _ in 0..MAX_SHAKES {
            let are_few = (1..=MAX_SHAKEN_HOLES).contains(&holes.len());
            if !are_few || chains.steps >= self.step_limit {
                break;
            }
            let any_hole = holes[random.index(holes.len())];
            let Some(third) = color_at_both_ends(&chains.table, any_hole, random) else {
                break;
            };
            for &(u, v) in holes.iter() {
                if let Some(new_hole) = free_color(chains, u, third, random)? {
                    self.waiting.add(new_hole)?;
                }
                self.waiting.add((u, v))?;
            }
            self.last_survey = None;
            self.clear_color(chains, third)?;
            self.clear_colors(chains, |_| {})?;
            *holes = self.waiting.take_all(chains.context)?;
        }
        Ok(())
    }

    /// Clears each color that a hole misses, from the lowest up. `report` hears how many holes are left.
    fn clear_colors(&mut self, chains: &mut Chains<'_>, report: impl Fn(usize)) -> Result<()> {
        let mut from = 0;
        while chains.steps < self.step_limit {
            report(self.waiting.len());
            let Some(alpha) = self.lowest_missing(chains, from)? else {
                break;
            };
            self.clear_color(chains, alpha)?;
            from = alpha + 1;
        }
        Ok(())
    }

    /// The lowest color from `from` on that is missing at an end of a waiting hole.
    fn lowest_missing(&self, chains: &Chains<'_>, from: u32) -> Result<Option<u32>> {
        let mut lowest = None;
        for (index, end) in self.waiting.ends().enumerate() {
            chains.context.check_at(index)?;
            let Some(color) = chains.table.missing(end, from) else {
                continue;
            };
            if color == from {
                return Ok(Some(color));
            }
            if lowest.is_none_or(|lowest| color < lowest) {
                lowest = Some(color);
            }
        }
        Ok(lowest)
    }

    /// Works until no hole misses α, but for those that are stuck.
    fn clear_color(&mut self, chains: &mut Chains<'_>, alpha: u32) -> Result<()> {
        chains.steps += steps_to_look_at_holes(self.waiting.len(), chains.table.palette);
        let race = Race::new(
            chains,
            &mut self.waiting,
            &mut self.walkers,
            alpha,
            self.step_limit,
        )?;
        let shared_beta = race.run(self.vertices)?;

        let last_survey = self.last_survey.take();
        if let Some(beta) = shared_beta {
            // The holes that a survey leaves stuck come up again under its second color.
            let the_same_again = Surveyed {
                colors: [beta, alpha],
                holes_left: self.waiting.len(),
            };
            if last_survey != Some(the_same_again) {
                self.survey(chains, [alpha, beta])?;
            }
        }
        self.waiting.tidy(chains.context)
    }

    fn survey(&mut self, chains: &mut Chains<'_>, colors: [u32; 2]) -> Result<()> {
        let mut holes = self.waiting.take_all(chains.context)?;
        last_two_colors::settle(chains, &mut holes, colors, self.vertices)?;
        self.last_survey = Some(Surveyed {
            colors,
            holes_left: holes.len(),
        });
        self.waiting.add_all(&holes, chains.context)
    }
}

/// What it costs to find the holes that miss a color. Those looks overlap, so each is half a step.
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

/// Takes `color` off `end`, which has a hole: that edge gets a color α that `end` misses, and the
/// α-edge beyond it becomes a new hole, which is returned. Without those two edges nothing changes.
fn free_color(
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
