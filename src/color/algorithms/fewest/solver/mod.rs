//! Closes the holes within one palette, or shows that it is too small.
//!
//! Over the whole graph it tries short chains, and then lets the holes [meet](super::meet). Each
//! component that still has holes gets the theorems of König and Fournier, a look for proofs, and
//! the bounded [`attempts`].

mod attempts;

use super::{
    breadth_first::Order, fournier, konig, meet::Meeting, random_walk::search,
    search_budget::Budget,
};
use crate::{
    color::{
        engine::{
            Hole,
            chain::Chains,
            components::{self, Component, Members},
            small_component,
            table::Table,
        },
        proofs::{bound::LowerBound, bridge, exhaustive, overfull},
        trace::{Technique, Trace},
    },
    context::Context,
    csr::Graph,
    error::Result,
    proof::Proof,
    support::{memory, random::Random, sort},
};

/// Paths shorter than this are flipped at once. Longer ones are cheaper to leave to the meeting.
const SHORT_PATH: usize = 4;
/// A component is *small* up to this many edges.
const SMALL_EDGES: u64 = 300;
/// Up to this many edges there are no cache misses for a meeting to overlap, and moving one hole at
/// a time takes a third less.
const CACHED_EDGES: u64 = 1000;
/// Fewer holes than this take no memory to speak of.
const MANY_HOLES: usize = 1 << 12;
/// The palette grows by one color, and one more for every 4 that it has beyond the lower bound.
const EXCESS_PER_COLOR: u32 = 4;

/// With more components than this, the trace has one step for each technique, not for each attempt.
const MAX_TRACED_COMPONENTS: usize = 4;

pub struct Solver<'a, 'trace> {
    graph: &'a Graph,
    chains: Chains<'a>,
    meeting: Meeting,
    /// Made on first use, and then shared by all components.
    order: Option<Order<'a>>,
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

    /// Colors what it can of the holes of one level of a heavy graph. The table has only the edges
    /// of that level, so no theorem about the whole graph applies.
    pub fn close_level(&mut self, edges: u64, bundles: u64, holes: &mut Vec<Hole>) -> Result<()> {
        self.fill_by_short_chains(holes)?;
        self.meeting.run(&mut self.chains, holes, edges)?;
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
        self.chains
            .repair(holes, |chains, hole| chains.fill_quickly(hole, SHORT_PATH))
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
            self.meeting.run(&mut self.chains, &mut holes, edges)?;
            self.record(Technique::Meeting, &holes);
            if !holes.is_empty() {
                self.meeting
                    .perturb(&mut self.chains, &mut holes, edges, self.random)?;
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

    fn close_by_component(&mut self, holes: Vec<Hole>) -> Result<Vec<Hole>> {
        let (order, mut components) =
            components::around(self.graph.adjacency(), holes, self.context)?;
        for component in &components {
            let vertices = order.members(component).vertices;
            let members = vertices.iter().copied();
            self.bound
                .offer_set(members, vertices.len(), component.edges, self.context)?;
            self.chains.steps += component.edges;
        }
        // Small components first: a proof is cheapest there, and ends all work on this palette.
        let by_size = |component: &Component| (component.edges, component.span.start);
        sort::by_key(&mut components, by_size, self.context)?;
        let work = self.take_work();
        self.trace
            .record_change(Technique::Components, self.palette(), 0, work);
        if components.len() > MAX_TRACED_COMPONENTS {
            self.trace.start_summing();
        }
        for component in &mut components {
            if self.is_ruled_out() {
                break;
            }
            self.context.check()?;
            let members = order.members(component);
            self.apply_theorems(component, members)?;
            // A small component is usually colored sooner than examined.
            let is_worth_a_look = !self.budget.allows_search() || !self.is_small(component);
            if is_worth_a_look && !component.holes.is_empty() {
                self.look_for_proof(component, members)?;
                self.record_in(Technique::QuickProofs, component, component.holes.len());
            }
        }
        if self.budget.allows_search() {
            self.search_each(&mut components, &order)?;
        }

        self.trace.finish_summing();

        let mut remaining = Vec::new();
        for component in components {
            memory::append(&mut remaining, &component.holes)?;
        }
        self.chains
            .table
            .debug_assert_valid(self.graph.adjacency(), &remaining);
        Ok(remaining)
    }

    /// Finishes a component if a theorem says that it fits the palette.
    fn apply_theorems(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let holes = &mut component.holes;
        let holes_before = holes.len();
        if component.is_bipartite {
            // Meeting is much quicker than König's flips, and has not run yet at effort 0.
            if !self.budget.allows_search() {
                self.meeting.run(&mut self.chains, holes, component.edges)?;
            }
            konig::fill_bipartite(&mut self.chains, holes, self.random)?;
            debug_assert!(holes.is_empty(), "König's theorem leaves no hole");
            self.record_in(Technique::Konig, component, holes_before);
        } else if self.graph.info.max_multiplicity == 1 {
            let graph = self.graph.adjacency();
            fournier::fill_if_core_is_a_forest(&mut self.chains, graph, members, holes)?;
            self.record_in(Technique::Fournier, component, holes_before);
        }
        Ok(())
    }

    /// Looks for the cheap proofs that a component does not fit the palette.
    fn look_for_proof(&mut self, component: &Component, members: Members<'_>) -> Result<()> {
        if component.holes.is_empty() {
            return Ok(());
        }
        let palette = self.palette();
        // A regular graph of even degree has no bridge.
        let is_regular = component.min_degree == palette;
        if is_regular
            && palette % 2 == 1
            && let Some(ends) = bridge::find(self.graph.adjacency(), members, self.context)?
        {
            let degree = palette;
            self.bound
                .offer(palette + 1, Proof::Bridge { ends, degree });
        }
        overfull::look_around(
            self.graph,
            &component.holes,
            palette,
            self.bound,
            self.random,
            self.context,
        )
    }

    fn is_ruled_out(&self) -> bool {
        self.bound.colors > self.palette()
    }

    fn is_small(&self, component: &Component) -> bool {
        component.edges <= SMALL_EDGES && self.palette() <= exhaustive::MAX_COLORS
    }
}
