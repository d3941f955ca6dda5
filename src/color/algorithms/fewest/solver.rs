//! Closes the holes within one palette, or shows that it is too small.
//!
//! Over the whole graph it tries short chains, and then lets the holes [meet](super::meet). Each
//! component that still has holes gets the theorems of König and Fournier, a look for proofs, and a
//! bounded search.

use super::{fournier, konig, meet::Meeting, restart, search::search};
use crate::{
    color::{
        engine::{
            Hole,
            chain::Chains,
            components::{self, Component, Members, SearchOrder},
        },
        proofs::{
            bound::LowerBound,
            bridge,
            exhaustive::{self, Verdict},
            overfull,
        },
    },
    context::Context,
    csr::Graph,
    error::Result,
    proof::Proof,
    support::{memory, random::Random, sort},
};

/// Paths shorter than this are flipped at once; longer ones are cheaper to resolve together.
const SHORT_PATH: usize = 4;
/// At effort 1, a component's search may take this many steps for each of its edges,
const STEPS_PER_EDGE: u64 = 16;
/// this many more for each of its first edges, where steps stay in the cache and are cheap,
const STEPS_PER_EARLY_EDGE: u64 = 112;
const EARLY_EDGES: u64 = 1 << 16;
/// and then a part of this reserve, which matters to small components.
const RESERVE_STEPS: u64 = 1 << 26;
/// One try may take one of so many parts of what is left of the reserve.
const RESERVE_PARTS: u64 = 4;

pub struct Solver<'a> {
    graph: &'a Graph,
    chains: Chains<'a>,
    meeting: Meeting,
    effort: u64,
    /// The steps left for components that have spent their own.
    reserve: u64,
    bound: &'a mut LowerBound,
    random: &'a mut Random,
    context: &'a Context,
}

impl<'a> Solver<'a> {
    pub fn new(
        graph: &'a Graph,
        chains: Chains<'a>,
        effort: u32,
        bound: &'a mut LowerBound,
        random: &'a mut Random,
    ) -> Result<Self> {
        Ok(Self {
            graph,
            context: chains.context,
            chains,
            meeting: Meeting::new(graph.adjacency().vertex_count())?,
            effort: effort.into(),
            reserve: u64::from(effort) * RESERVE_STEPS,
            bound,
            random,
        })
    }

    pub fn into_chains(self) -> Chains<'a> {
        self.chains
    }

    pub fn palette(&self) -> u32 {
        self.chains.table.palette
    }

    /// Goes on to the next palette that is not ruled out.
    pub fn widen_palette(&mut self) {
        self.chains.table.palette = self.bound.colors.max(self.palette() + 1);
    }

    /// Colors holes within the present palette, and returns those it cannot.
    pub fn close_holes(&mut self, mut holes: Vec<Hole>) -> Result<Vec<Hole>> {
        let chains = &mut self.chains;
        chains.repair(&mut holes, |chains, hole| {
            chains.fill_quickly(hole, SHORT_PATH)
        })?;
        if self.effort > 0 {
            let edges = self.graph.info.edges;
            self.meeting.run(chains, &mut holes, edges)?;
            self.meeting.shake(chains, &mut holes, edges, self.random)?;
        }
        if holes.is_empty() {
            return Ok(holes);
        }
        self.close_by_component(holes)
    }

    fn close_by_component(&mut self, holes: Vec<Hole>) -> Result<Vec<Hole>> {
        let (order, mut components) =
            components::around(self.graph.adjacency(), holes, self.context)?;
        for component in &components {
            let vertices = order.members(component).vertices;
            let members = vertices.iter().copied();
            self.bound
                .offer_set(members, vertices.len(), component.edges, self.context)?;
        }
        // Small components first: a proof is cheapest there, and ends all work on this palette.
        let by_size = |component: &Component| (component.edges, component.span.start);
        sort::by_key(&mut components, by_size, self.context)?;
        for component in &mut components {
            if self.is_ruled_out() {
                break;
            }
            self.context.check()?;
            let members = order.members(component);
            self.apply_theorems(component, members)?;
            // A small component is usually colored sooner than examined.
            if self.effort == 0 || !self.is_small(component) {
                self.look_for_proof(component, members)?;
            }
        }
        if self.effort > 0 {
            self.search_each(&mut components, &order)?;
        }

        let mut remaining = Vec::new();
        for component in components {
            memory::append(&mut remaining, &component.holes)?;
        }
        Ok(remaining)
    }

    /// Finishes a component if a theorem says that it fits the palette.
    fn apply_theorems(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let holes = &mut component.holes;
        if component.is_bipartite {
            // Meeting is much quicker than König's flips, and has not run yet at effort 0.
            if self.effort == 0 {
                self.meeting.run(&mut self.chains, holes, component.edges)?;
            }
            konig::fill_bipartite(&mut self.chains, holes, self.random)?;
        } else if self.graph.info.max_multiplicity == 1 {
            let graph = self.graph.adjacency();
            fournier::fill_if_core_is_a_forest(&mut self.chains, graph, members, holes)?;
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

    fn search_each(&mut self, components: &mut [Component], order: &SearchOrder) -> Result<()> {
        let mut has_failed = false;
        for component in components {
            if self.is_ruled_out() {
                break;
            }
            // Once one component has failed, only a proof can still improve the answer.
            let is_worthwhile = !has_failed || self.is_small(component);
            if is_worthwhile && !component.holes.is_empty() {
                let members = order.members(component);
                self.search_component(component, members)?;
                has_failed |= !component.holes.is_empty();
            }
        }
        Ok(())
    }

    /// Spends the component's own budget on the search, and then some of the reserve.
    fn search_component(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let early_edges = component.edges.min(EARLY_EDGES);
        let own_steps = STEPS_PER_EDGE * component.edges + STEPS_PER_EARLY_EDGE * early_edges;
        let own_steps = own_steps.saturating_mul(self.effort);
        search(
            &mut self.chains,
            &mut component.holes,
            own_steps,
            self.random,
        )?;
        // The holes have wandered, and may now sit in the part that is overfull.
        self.look_for_proof(component, members)?;
        if component.holes.is_empty() || self.is_ruled_out() {
            return Ok(());
        }

        let steps_before = self.chains.steps;
        let extra_steps = self.reserve / RESERVE_PARTS;
        if self.is_small(component) {
            self.backtrack(component, members, extra_steps)?;
        } else {
            let chains = &mut self.chains;
            let holes = &mut component.holes;
            *holes = restart::in_breadth_first_order(chains, self.graph.adjacency(), members)?;
            self.meeting.run(chains, holes, component.edges)?;
            search(chains, holes, extra_steps, self.random)?;
        }
        let spent = self.chains.steps - steps_before;
        self.reserve = self.reserve.saturating_sub(spent);
        Ok(())
    }

    /// Gives a small component `steps` for an exhaustive search, and as many again for the random
    /// one if that decides nothing.
    fn backtrack(
        &mut self,
        component: &mut Component,
        members: Members<'_>,
        steps: u64,
    ) -> Result<()> {
        match exhaustive::solve(&mut self.chains, self.graph.adjacency(), members, steps)? {
            Verdict::Colored => component.holes.clear(),
            Verdict::Impossible => {
                let colors = self.palette();
                let mut vertices = members.vertices.to_vec();
                vertices.sort_unstable();
                self.bound
                    .offer(colors + 1, Proof::Exhaustive { vertices, colors });
            }
            Verdict::Undecided => {
                search(&mut self.chains, &mut component.holes, steps, self.random)?;
            }
        }
        Ok(())
    }

    fn is_ruled_out(&self) -> bool {
        self.bound.colors > self.palette()
    }

    fn is_small(&self, component: &Component) -> bool {
        exhaustive::is_small(component, self.palette())
    }
}
