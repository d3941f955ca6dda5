//! A partial coloring that keeps every constraint, and what stands in the way of one more edge.

use super::{
    bundle_gaps::Bundles,
    class_members::Classes,
    color_sets::{ColorSets, colors_in},
    edge_by_color::EdgeByColor,
    rules::{NO_COLOR, Rules, span},
};
use crate::{context::Context, error::Result, support::memory};

/// Parallel edges lie side by side, so that many are looked at in the time of one lookup.
const COPIES_PER_STEP: u64 = 4;

pub struct Board<'a> {
    pub rules: &'a Rules,
    /// Of all edges, the pinned ones too. The other fields know only the movable ones.
    pub colors: Vec<u32>,
    pub edge_by_color: EdgeByColor,
    pub classes: Classes<'a>,
    pub bundles: Bundles,
    /// The colors of the movable edges at each vertex, as far as its set reaches.
    taken: ColorSets,
    /// The words and edges looked at so far: the measure of work that bounds the search.
    pub steps: u64,
    /// A look through the palette gives up once `steps` reaches this.
    pub step_limit: u64,
}

impl<'a> Board<'a> {
    /// A board on which only the pinned edges have colors.
    pub fn new(rules: &'a Rules, vertices: usize, context: &Context) -> Result<Self> {
        let mut degrees = memory::zeroed::<u32>(vertices)?;
        for (edge, &(u, v)) in rules.ends.iter().enumerate() {
            context.check_at(edge)?;
            if rules.is_movable(edge as u32) {
                degrees[u as usize] += 1;
                degrees[v as usize] += 1;
            }
        }
        let mut colors = Vec::new();
        memory::append(&mut colors, &rules.pinned)?;
        Ok(Self {
            rules,
            colors,
            edge_by_color: EdgeByColor::new(&degrees)?,
            classes: Classes::new(rules)?,
            bundles: Bundles::default(),
            taken: rules.closed.empty_copy()?,
            steps: 0,
            step_limit: u64::MAX,
        })
    }

    /// Gives each movable edge its color from another coloring, where that fits.
    pub fn copy_what_fits(&mut self, colors: &[u32], context: &Context) -> Result<()> {
        for (edge, &color) in (0..).zip(colors) {
            context.check_at(edge as usize)?;
            if color != NO_COLOR && self.rules.is_movable(edge) && self.fits(edge, color) {
                self.assign(edge, color)?;
            }
        }
        Ok(())
    }

    pub fn into_colors(self) -> Vec<u32> {
        self.colors
    }

    #[inline]
    pub fn ends(&self, edge: u32) -> [u32; 2] {
        self.rules.ends[edge as usize].into()
    }

    /// The highest color of any edge, plus one.
    pub fn color_count(&self) -> u32 {
        span(&self.colors)
    }

    /// Colors a hole. The color must fit.
    pub fn assign(&mut self, edge: u32, color: u32) -> Result<()> {
        debug_assert_eq!(self.colors[edge as usize], NO_COLOR);
        debug_assert!(self.rules.allows(edge, color) && !self.classes.is_full(color));
        self.colors[edge as usize] = color;
        for end in self.ends(edge) {
            self.edge_by_color.insert(end, color, edge);
            self.taken.toggle(end, color);
        }
        self.classes.insert(edge, color)
    }

    /// Uncolors a movable edge, and returns the color that it had.
    pub fn uncolor(&mut self, edge: u32) -> u32 {
        debug_assert!(self.rules.is_movable(edge));
        let color = std::mem::replace(&mut self.colors[edge as usize], NO_COLOR);
        for end in self.ends(edge) {
            self.edge_by_color.remove(end, color);
            self.taken.toggle(end, color);
        }
        self.classes.remove(edge, color);
        color
    }

    /// One word of the colors that a vertex's movable edges have. Like all words it may lack some,
    /// so it only narrows down the colors to ask about.
    #[inline]
    pub fn taken_word(&self, vertex: u32, index: usize) -> u64 {
        self.taken.word(vertex, index)
    }

    /// One word of the colors that are closed or taken at a vertex.
    #[inline]
    pub fn busy_word(&self, vertex: u32, index: usize) -> u64 {
        self.rules.closed.word(vertex, index) | self.taken_word(vertex, index)
    }

    /// The first color among `words` that an edge can take without moving any other.
    pub fn free_color(
        &mut self,
        edge: u32,
        words: impl Iterator<Item = (usize, u64)>,
    ) -> Option<u32> {
        let [u, v] = self.ends(edge);
        for (index, bits) in words {
            self.steps += 1;
            let busy = self.busy_word(u, index) | self.busy_word(v, index);
            for color in colors_in(index, bits & !busy & !self.classes.full_word(index)) {
                if self.fits(edge, color) {
                    return Some(color);
                }
                if self.is_out_of_steps() {
                    return None;
                }
            }
        }
        None
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps >= self.step_limit
    }

    pub fn fits(&mut self, edge: u32, color: u32) -> bool {
        self.steps += 1;
        let is_free = |end: &u32| self.edge_by_color.get(*end, color).is_none();
        if self.classes.is_full(color)
            || !self.rules.allows(edge, color)
            || !self.ends(edge).iter().all(is_free)
        {
            return false;
        }
        let mut is_crowded = false;
        self.visit_close_copies(edge, color, |_| is_crowded = true);
        !is_crowded
    }

    /// Lists the edges at its ends that must go if a hole is to take `color`. Returns false if the
    /// constraints rule that out. Whether the class has room is left to the caller.
    pub fn find_conflicts(&mut self, edge: u32, color: u32, conflicts: &mut Vec<u32>) -> bool {
        self.steps += 2;
        conflicts.clear();
        if !self.rules.allows(edge, color) {
            return false;
        }
        for end in self.ends(edge) {
            conflicts.extend(self.edge_by_color.get(end, color));
        }
        // A parallel edge is met at both ends.
        conflicts.dedup();
        self.visit_close_copies(edge, color, |copy| conflicts.push(copy));
        conflicts
            .iter()
            .all(|&conflict| self.rules.is_movable(conflict))
    }

    /// Visits the edges parallel to `edge` whose colors are not `color`, but too near it.
    #[inline]
    fn visit_close_copies(&mut self, edge: u32, color: u32, mut visit: impl FnMut(u32)) {
        let Some(bundle) = self.bundles.with_gap(edge) else {
            return;
        };
        let steps_by_copies = bundle.edges.len() as u64 / COPIES_PER_STEP;
        let steps_by_colors = 2 * u64::from(bundle.gap);
        if steps_by_colors < steps_by_copies && self.bundles.period.is_none() {
            self.steps += steps_by_colors;
            let [end, _] = self.ends(edge);
            let too_near = (color + 1).saturating_sub(bundle.gap)..color + bundle.gap;
            for near in too_near.clone() {
                if let Some(copy) = self.edge_by_color.get(end, near)
                    && bundle.edges.contains(&copy)
                    && copy != edge
                    && near != color
                {
                    visit(copy);
                }
            }
            // `edge_by_color` has no pinned edge. One is enough, as it rules the color out.
            let next_pin = bundle.pins.partition_point(|pin| pin.0 < too_near.start);
            if let Some(&(near, pin)) = bundle.pins.get(next_pin)
                && too_near.contains(&near)
            {
                visit(pin);
            }
            return;
        }
        self.steps += steps_by_copies;
        for copy in bundle.edges.clone() {
            let distance = self.bundles.distance(self.colors[copy as usize], color);
            if copy != edge && (1..bundle.gap).contains(&distance) {
                visit(copy);
            }
        }
    }
}
