//! Closes holes two at a time, by sliding them to where their lines cross.
//!
//! In a regular graph a hole's line (see [`kempe`](super::kempe)) ends only at another hole, so as
//! holes get rare, flipping whole lines costs about m ln m steps in all. But two lines that share the
//! color α *cross* much sooner, as birthdays coincide. Sliding one hole to the crossing takes α off a
//! vertex there, which ends the other's line and lets it be colored.
//!
//! So, one α at a time, all holes that miss it walk their lines and leave marks. The holes that remain
//! miss ever fewer colors between them, which keeps their lines short. Walkers go side by side, so
//! that their cache misses overlap. A trail can go stale, and is checked before it is used.

use super::{
    super::{Hole, chain::Chains, path::Path, table::Table},
    kempe::{random_missing, slide},
    survey,
    waiting::Waiting,
};
use crate::{
    context::{Context, Stage},
    error::Result,
    support::{
        hints::prefetch,
        memory,
        random::{Random, mix},
    },
};

/// Lines that never cross must not be walked for ever.
const STEPS_PER_EDGE: u64 = 32;
const LANES: usize = 24;
/// Each walker takes this many steps in the first round, and twice as many in each later one.
const FIRST_TURN: usize = 8;
const LONGEST_TURN: usize = 64;
const MOST_SETBACKS: usize = 8;
const MOST_SHAKES: usize = 24;
/// Many holes that are stuck mean many small components, which shaking does not help.
const MOST_SHAKEN_HOLES: usize = 256;

pub struct Meeting {
    waiting: Waiting,
    walkers: Vec<Walker>,
    /// Apart from the walkers, so that looking up the owner of a mark stays in the cache.
    states: Vec<State>,
    /// For each vertex, the number of the last walker that could take α off it by sliding there.
    marks: Vec<u32>,
    /// Walkers are numbered on from one color to the next, so marks never need clearing.
    first_number: u32,
    /// Vertices where α has come free, whose holes have yet to start walking.
    freed: Vec<u32>,
    /// The paths of earlier walkers, for their memory.
    spare_paths: Vec<Path>,
    /// The colors of the survey just made, and how many holes it left.
    settled: Option<([u32; 2], usize)>,
    /// How many trails have turned out stale since a hole was last colored.
    setbacks: usize,
    deadline: u64,
}

struct Walker {
    /// α is missing at the first end, and the path starts at the second.
    hole: Hole,
    path: Path,
}

#[derive(PartialEq, Clone, Copy)]
enum State {
    Walking,
    /// Its line is an odd cycle. Others can still cross it.
    Stuck,
    /// Its hole is colored, or waiting again.
    Gone,
}

impl Meeting {
    pub fn new(vertices: usize) -> Result<Self> {
        let (waiting, marks) = (Waiting::new(vertices)?, memory::zeroed(vertices)?);
        Ok(Self {
            waiting,
            walkers: Vec::new(),
            states: Vec::new(),
            marks,
            first_number: 1,
            freed: Vec::new(),
            spare_paths: Vec::new(),
            settled: None,
            setbacks: 0,
            deadline: 0,
        })
    }

    /// Colors what it can of the `holes` in a graph, or a component, of so many `edges`.
    pub fn run(
        &mut self,
        chains: &mut Chains,
        holes: &mut Vec<Hole>,
        edges: u64,
        context: &Context,
    ) -> Result<()> {
        self.deadline = chains.steps + STEPS_PER_EDGE * edges;
        let total = holes.len();
        holes.drain(..).for_each(|hole| self.waiting.add(hole));
        self.clear_colors(chains, |left| {
            context.advance(Stage::Repair, total.saturating_sub(left), total)
        })?;
        *holes = self.waiting.take_all();
        Ok(())
    }

    /// Tries again on holes that are stuck on odd cycles. Each is split in two by uncoloring an edge
    /// nearby; the halves meet again elsewhere, and leave the cycles rearranged.
    pub fn shake(
        &mut self,
        chains: &mut Chains,
        holes: &mut Vec<Hole>,
        edges: u64,
        random: &mut Random,
    ) -> Result<()> {
        self.deadline = chains.steps + STEPS_PER_EDGE * edges;
        for _ in 0..MOST_SHAKES {
            if holes.is_empty() || holes.len() > MOST_SHAKEN_HOLES || chains.steps >= self.deadline
            {
                break;
            }
            let (u, v) = holes[random.index(holes.len())];
            let mut draws = std::iter::repeat_with(|| random.color(chains.table.palette)).take(16);
            let Some(third) = draws.find(|&color| {
                !chains.table.is_missing(u, color) && !chains.table.is_missing(v, color)
            }) else {
                break;
            };
            for (u, v) in holes.drain(..) {
                // The edge of the third color takes α instead, so the α-edge beyond it gives way.
                let alpha = random_missing(chains, u, random);
                if !chains.path.walk(&chains.table, u, [third, alpha], 2) {
                    self.waiting.add(chains.path.cut(&mut chains.table, 2));
                    chains.path.flip(&mut chains.table);
                }
                self.waiting.add((u, v));
            }
            self.settled = None;
            self.clear_color(chains, third)?;
            self.clear_colors(chains, |_| {})?;
            *holes = self.waiting.take_all();
        }
        Ok(())
    }

    fn clear_colors(&mut self, chains: &mut Chains, progress: impl Fn(usize)) -> Result<()> {
        let mut from = 0;
        while chains.steps < self.deadline {
            progress(self.waiting.len());
            let missing = self
                .waiting
                .ends()
                .filter_map(|end| chains.table.missing(end, from));
            let Some(alpha) = missing
                .clone()
                .find(|&color| color == from)
                .or_else(|| missing.min())
            else {
                break;
            };
            self.clear_color(chains, alpha)?;
            from = alpha + 1;
        }
        Ok(())
    }

    /// Works until no hole misses α, but for those that are stuck.
    fn clear_color(&mut self, chains: &mut Chains, alpha: u32) -> Result<()> {
        chains.steps +=
            1 + self.waiting.len() as u64 * u64::from(1 + chains.table.palette / 2048) / 2;
        self.freed.extend(
            self.waiting
                .ends()
                .filter(|&end| chains.table.is_missing(end, alpha)),
        );
        self.freed.sort_unstable();
        self.freed.dedup();
        let (mut walking, mut turn, mut lone_beta) = (Vec::new(), FIRST_TURN, None);
        while chains.steps < self.deadline
            && lone_beta.is_none()
            && walking.len() + self.freed.len() > 0
        {
            self.take_turns(chains, alpha, &mut walking, turn);
            walking.retain(|&index| self.states[index] == State::Walking);
            turn = LONGEST_TURN.min(2 * turn);
            lone_beta = self.lone_beta(&walking);
        }
        (0..self.walkers.len()).for_each(|index| self.dismiss(index));
        self.first_number = self.first_number.wrapping_add(self.walkers.len() as u32);
        self.walkers.clear();
        self.states.clear();
        self.freed.clear();
        // The holes that a survey leaves stuck come up again under its second color.
        let settled = self.settled.take();
        if let Some(beta) =
            lone_beta.filter(|&beta| settled != Some(([beta, alpha], self.waiting.len())))
        {
            let mut holes = self.waiting.take_all();
            survey::settle(chains, &mut holes, [alpha, beta], self.marks.len())?;
            self.settled = Some(([alpha, beta], holes.len()));
            holes.into_iter().for_each(|hole| self.waiting.add(hole));
        }
        self.waiting.tidy();
        Ok(())
    }

    /// The second color, if all walkers share it and have gone far. Such lines never cross, so a survey is quicker.
    fn lone_beta(&self, walking: &[usize]) -> Option<u32> {
        let paths = walking.iter().map(|&index| &self.walkers[index].path);
        let beta = paths.clone().next()?.colors()[1];
        let lengths = paths.clone().map(Path::length);
        let effort = lengths
            .clone()
            .sum::<usize>()
            .max(LANES / 2 * lengths.max()?);
        (effort > LANES * LONGEST_TURN + self.marks.len() / 16
            && paths.map(Path::colors).all(|colors| colors[1] == beta))
        .then_some(beta)
    }

    /// Lets each of the `walking` take so many `steps`, and the holes at freed vertices too, which join them.
    fn take_turns(
        &mut self,
        chains: &mut Chains,
        alpha: u32,
        walking: &mut Vec<usize>,
        steps: usize,
    ) {
        // Each lane holds a walker, and the length at which its turn ends.
        let (mut lanes, mut next) = (Vec::with_capacity(LANES), 0);
        while chains.steps < self.deadline {
            while lanes.len() < LANES
                && (next < walking.len() || self.recruit(&chains.table, alpha, walking))
            {
                let index = walking[next];
                next += 1;
                if self.is_fit_to_walk(&chains.table, index, steps) {
                    self.prefetch(&chains.table, index);
                    lanes.push((index, self.walkers[index].path.length() + steps));
                }
            }
            if lanes.is_empty() {
                return;
            }
            chains.steps += lanes.len() as u64;
            lanes.retain(|&(index, last)| {
                let goes_on =
                    self.states[index] == State::Walking && self.step(&mut chains.table, index);
                goes_on && self.walkers[index].path.length() < last
            });
        }
    }

    /// Starts one hole walking from a freed vertex. False if there is none.
    fn recruit(&mut self, table: &Table, alpha: u32, walking: &mut Vec<usize>) -> bool {
        while let Some(u) = self.freed.pop() {
            if let Some(&soon) = self.freed.iter().nth_back(LANES / 2) {
                self.waiting.prefetch_at(soon);
            }
            if table.is_missing(u, alpha)
                && let Some(ends) = self.waiting.take_at(u)
            {
                let v = if ends.0 == u { ends.1 } else { ends.0 };
                let beta = table.missing(v, alpha + 1).or_else(|| table.missing(v, 0));
                let mut path = self.spare_paths.pop().unwrap_or_default();
                path.start(v, [alpha, beta.unwrap_or(alpha)]);
                walking.push(self.walkers.len());
                self.walkers.push(Walker { hole: (u, v), path });
                self.states.push(State::Walking);
                return true;
            }
        }
        false
    }

    /// A stale trail may run in circles. Checking it whenever its length doubles costs little.
    fn is_fit_to_walk(&mut self, table: &Table, index: usize, steps: usize) -> bool {
        let walker = &self.walkers[index];
        let doubles =
            |length: usize| length > 2 * LONGEST_TURN && (length + steps).ilog2() > length.ilog2();
        if self.states[index] == State::Walking
            && doubles(walker.path.length())
            && !walker.is_sound(table)
        {
            self.restart(index);
        }
        self.states[index] == State::Walking
    }

    #[inline(always)]
    fn prefetch(&self, table: &Table, index: usize) {
        let path = &self.walkers[index].path;
        table.prefetch_slot(path.end(), path.colors()[path.length() % 2]);
        prefetch(&self.marks, path.end() as usize);
    }

    /// False if the walker has stopped.
    #[inline(always)]
    fn step(&mut self, table: &mut Table, index: usize) -> bool {
        let Walker { hole, path, .. } = &self.walkers[index];
        let at = path.end();
        if path.length() % 2 == 1 {
            self.marks[at as usize] = self.first_number.wrapping_add(index as u32);
        } else if at != hole.0 {
            let other = self.marks[at as usize].wrapping_sub(self.first_number) as usize;
            let is_crossing = other != index
                && self
                    .states
                    .get(other)
                    .is_some_and(|&state| state != State::Gone);
            // A slide can spoil the asker's own trail, and two walkers could do that to each other
            // for ever. Passing some crossings breaks the rhythm.
            if is_crossing
                && (self.setbacks < MOST_SETBACKS || mix(index as u64 + u64::from(at)) & 1 == 0)
            {
                self.slide_to(table, other, at);
            }
        }
        let goes_on = self.walkers[index].path.step(table);
        if goes_on {
            self.prefetch(table, index);
        } else {
            self.finish(table, index);
        }
        goes_on
    }

    /// Slides a walker's hole until α is missing at `vertex`, if that is on its trail.
    #[inline(never)]
    fn slide_to(&mut self, table: &mut Table, index: usize, vertex: u32) {
        let walker = &mut self.walkers[index];
        if let Some(edge) = walker
            .path
            .vertices()
            .iter()
            .position(|&v| v == vertex)
            .filter(|edge| edge % 2 == 1)
        {
            walker.path.truncate(edge);
            if walker.is_sound(table) {
                walker.hole = slide(table, &mut walker.path, walker.hole, edge);
            }
            self.restart(index);
        }
    }

    /// Deals with a walker whose line has ended.
    #[inline(never)]
    fn finish(&mut self, table: &mut Table, index: usize) {
        let walker = &mut self.walkers[index];
        let ((u, v), [alpha, _], end) = (walker.hole, walker.path.colors(), walker.path.end());
        if !walker.is_sound(table) {
            self.setbacks += 1;
            self.restart(index);
        } else if end == u {
            self.states[index] = State::Stuck;
            if walker.path.length() < LONGEST_TURN {
                // Nobody is likely to cross so short a cycle, and there may be millions of them.
                self.dismiss(index);
            }
        } else {
            walker.path.flip(table);
            table.color(u, v, alpha);
            self.setbacks = 0;
            if walker.path.length() % 2 == 1 {
                self.freed.push(end);
            }
            self.states[index] = State::Gone;
            self.spare_paths.push(std::mem::take(&mut walker.path));
        }
    }

    /// Sends a hole back to wait, to walk again if it still misses α.
    fn restart(&mut self, index: usize) {
        let (u, v) = self.walkers[index].hole;
        self.freed.extend([u, v]);
        self.dismiss(index);
    }

    fn dismiss(&mut self, index: usize) {
        let walker = &mut self.walkers[index];
        if std::mem::replace(&mut self.states[index], State::Gone) != State::Gone {
            self.waiting.add(walker.hole);
            self.spare_paths.push(std::mem::take(&mut walker.path));
        }
    }
}

impl Walker {
    fn is_sound(&self, table: &Table) -> bool {
        table.is_missing(self.hole.0, self.path.colors()[0]) && self.path.is_intact(table)
    }
}
