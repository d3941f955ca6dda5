//! Colors the holes within one palette, or shows that it is too small.
//!
//! Over the whole graph it tries short chains, and then lets the holes [slide](super::sliding) and
//! [meet](super::meet). What is left is handled [`by_component`], and last by the costly
//! [`attempts`].

mod attempts;
mod by_component;

use super::{
    breadth_first::{self, Order, Steering},
    meet::{Meeting, Partners},
    random_walk::search,
    search_budget::Budget,
    sliding::slide_holes,
};
use crate::{
    color::{
        engine::{Hole, chain::Chains, components::Component, small_component, table::Table},
        proofs::{bound::LowerBound, exhaustive, overfull},
        trace::{Technique, Trace},
    },
    context::Context,
    csr::Graph,
    error::Result,
    support::random::Random,
};

/// Paths shorter than this are flipped at once. Longer ones are cheaper to leave to the meeting.
const SHORT_PATH: usize = 4;
/// Where fewer than one hole in this many has such a path, looking for it costs more than it saves.
const MAX_TRIES_PER_SHORT_CHAIN: usize = 8;
/// A component is *small* up to this many edges.
const SMALL_EDGES: u64 = 300;
/// Up to this many edges there are no cache misses for a meeting to overlap, and moving one hole at
/// a time takes a third less.
const CACHED_EDGES: u64 = 1000;
/// Fewer holes than this take no time or memory to speak of.
const MANY_HOLES: usize = 1 << 12;
/// The palette grows by one color, and one more for every 4 that it has beyond the lower bound.
const EXCESS_PER_COLOR: u32 = 4;

pub struct Solver<'a, 'trace> {
    graph: &'a Graph,
    chains: Chains<'a>,
    meeting: Meeting,
    /// Made on first use, and then shared by all components.
    order: Option<Order<'a>>,
    /// Whether the graph is colored by halving.
    pub is_halved: bool,
    pub has_tried_odd_cuts: bool,
    budget: Budget,
    bound: &'a mut LowerBound,
    random: &'a mut Random,
    trace: &'a mut Trace<'trace>,
    /// The part of [`Chains::steps`] that is in the trace.
    traced_steps: u64,
    context: &'a Context,
}

impl<'a, 'trace> Solver<'a, 'trace> {
    /// It starts with the fewest colors not ruled out.
    pub fn new(
        graph: &'a Graph,
        table: Table,
        budget: Budget,
        bound: &'a mut LowerBound,
        random: &'a mut Random,
        trace: &'a mut Trace<'trace>,
        context: &'a Context,
    ) -> Result<Self> {
        let mut chains = Chains::new(table, context)?;
        chains.table.palette = bound.colors;
        Ok(Self {
            graph,
            context,
            chains,
            meeting: Meeting::new(graph.adjacency().vertex_count())?,
            order: None,
            is_halved: false,
            has_tried_odd_cuts: false,
            budget,
            bound,
            random,
            trace,
            traced_steps: 0,
        })
    }

    pub fn into_table(self) -> Table {
        self.chains.table
    }

    pub fn palette(&self) -> u32 {
        self.chains.table.palette
    }

    pub fn chains(&mut self) -> &mut Chains<'a> {
        &mut self.chains
    }

    pub fn lower_bound(&self) -> u32 {
        self.bound.colors
    }

    /// Ends a step on the whole graph, which has left these `holes`.
    pub fn record(&mut self, technique: Technique, holes: &[Hole]) {
        let table = &self.chains.table;
        table.debug_assert_valid(self.graph.adjacency(), holes);
        let work = self.take_work();
        self.trace
            .record(technique, self.palette(), holes.len(), work);
    }

    /// Ends a step on one component, which had this many `holes_before`.
    fn record_in(&mut self, technique: Technique, component: &Component, holes_before: usize) {
        let newly_colored = holes_before as i64 - component.holes.len() as i64;
        let work = self.take_work();
        self.trace
            .record_change(technique, self.palette(), newly_colored, work);
    }

    fn take_work(&mut self) -> u64 {
        self.chains.steps - std::mem::replace(&mut self.traced_steps, self.chains.steps)
    }

    /// Goes on to a palette that is not ruled out, of `most` colors at most.
    pub fn widen_palette(&mut self, most: u32) {
        let excess = self.palette().saturating_sub(self.bound.colors);
        let wider = self.palette() + 1 + excess / EXCESS_PER_COLOR;
        self.chains.table.palette = wider.clamp(self.bound.colors, most);
    }

    /// Colors a mesh whose table is still empty, and returns its holes.
    pub fn color_mesh(&mut self) -> Result<Vec<Hole>> {
        let steering = Steering {
            direction: None,
            random: self.random,
            step_limit: self.chains.steps + self.budget.mesh(self.graph.info.edges),
        };
        breadth_first::color_graph(&mut self.chains, self.graph.adjacency(), steering)
    }

    /// Colors what it can of the holes of one level of a heavy graph. The table has only the edges
    /// of that level, so no theorem about the whole graph applies.
    pub fn close_level(&mut self, edges: u64, bundles: u64, holes: &mut Vec<Hole>) -> Result<()> {
        self.fill_by_short_chains(holes)?;
        slide_holes(&mut self.chains, holes, self.random)?;
        self.meeting
            .run(&mut self.chains, holes, edges, Partners::Forbidden)?;
        let steps = self.budget.level(edges, bundles);
        search(&mut self.chains, holes, steps, self.random)?;
        // The holes that resist show where an overfull set may have been missed.
        let palette = self.bound.colors;
        overfull::look_around(
            self.graph,
            holes,
            palette,
            self.bound,
            self.random,
            self.context,
        )
    }

    fn fill_by_short_chains(&mut self, holes: &mut Vec<Hole>) -> Result<()> {
        let meeting_follows = self.budget.allows_search();
        let mut tried = 0;
        let mut filled = 0;
        self.chains.repair(holes, |chains, hole| {
            let is_futile = tried >= MANY_HOLES && tried > MAX_TRIES_PER_SHORT_CHAIN * filled;
            if is_futile && meeting_follows {
                return Ok(false);
            }
            let is_filled = chains.fill_quickly(hole, SHORT_PATH)?;
            tried += 1;
            filled += usize::from(is_filled);
            Ok(is_filled)
        })
    }

    /// Colors holes within the present palette, and returns those it cannot.
    pub fn close_holes(&mut self, mut holes: Vec<Hole>) -> Result<Vec<Hole>> {
        let edges = self.graph.info.edges;
        let allows_search = self.budget.allows_search();
        self.fill_by_short_chains(&mut holes)?;
        self.record(Technique::ShortChains, &holes);
        if allows_search && edges <= CACHED_EDGES {
            self.walk_in_whole_graph(&mut holes)?;
        }
        if allows_search && !holes.is_empty() && !self.are_in_many_small_components(&holes)? {
            slide_holes(&mut self.chains, &mut holes, self.random)?;
            if self.chains.steps > self.traced_steps {
                self.record(Technique::Sliding, &holes);
            }
            self.meeting
                .run(&mut self.chains, &mut holes, edges, Partners::Allowed)?;
            self.record(Technique::Meeting, &holes);
            self.meeting
                .perturb(&mut self.chains, &mut holes, edges, self.random)?;
            if self.chains.steps > self.traced_steps {
                self.record(Technique::Perturbation, &holes);
            }
        }
        // Only a multigraph gets here with a color to spare, and then a walk is quick at any
        // effort.
        if !allows_search && self.palette() > self.bound.colors {
            self.walk_in_whole_graph(&mut holes)?;
        }
        if holes.is_empty() {
            return Ok(holes);
        }
        self.close_by_component(holes)
    }

    fn walk_in_whole_graph(&mut self, holes: &mut Vec<Hole>) -> Result<()> {
        if !holes.is_empty() {
            let steps = self.budget.own(self.graph.info.edges);
            search(&mut self.chains, holes, steps, self.random)?;
            self.record(Technique::Walk, holes);
        }
        Ok(())
    }

    /// Holes in different components cannot meet, and trying would take more memory than all else.
    fn are_in_many_small_components(&self, holes: &[Hole]) -> Result<bool> {
        if holes.len() < MANY_HOLES {
            return Ok(false);
        }
        for root in small_component::roots(holes) {
            if small_component::of(
                self.graph.adjacency(),
                root,
                SMALL_EDGES as usize,
                self.context,
            )?
            .is_none()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether it is proven that the palette is too small.
    fn is_ruled_out(&self) -> bool {
        self.bound.colors > self.palette()
    }

    fn is_small(&self, component: &Component) -> bool {
        component.edges <= SMALL_EDGES && self.palette() <= exhaustive::MAX_COLORS
    }
}
