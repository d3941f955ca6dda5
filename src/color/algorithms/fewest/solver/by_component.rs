//! The steps for each component that still has holes: theorems, quick proofs, and then attempts.

use super::Solver;
use crate::{
    color::{
        algorithms::fewest::{fournier, konig, meet::Partners},
        engine::{
            Hole,
            components::{self, Component, Members},
        },
        proofs::{bridge, overfull},
        trace::Technique,
    },
    error::Result,
    proof::Proof,
    support::{memory, sort},
};

/// With more components than this, the trace has one step for each technique, not for each attempt.
const MAX_TRACED_COMPONENTS: usize = 4;
/// Up to this many edges, a brief random walk costs less than the quick proofs.
const MAX_EDGES_TO_WALK_FIRST: u64 = 1 << 12;

impl Solver<'_, '_> {
    /// Returns the holes that remain.
    pub(super) fn close_by_component(&mut self, holes: Vec<Hole>) -> Result<Vec<Hole>> {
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
            if !self.budget.allows_search() || !self.is_small(component) {
                self.examine(component, members)?;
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
                self.meeting.run(
                    &mut self.chains,
                    holes,
                    component.edges,
                    Partners::Forbidden,
                )?;
            }
            konig::fill_bipartite(&mut self.chains, holes, self.random)?;
            debug_assert!(holes.is_empty(), "König's theorem leaves no hole");
            self.record_in(Technique::Konig, component, holes_before);
        } else if self.graph.info.max_multiplicity == 1 {
            let graph = self.graph.adjacency();
            if fournier::fill_if_core_is_a_forest(&mut self.chains, graph, members, holes)? {
                self.record_in(Technique::Fournier, component, holes_before);
            }
        }
        Ok(())
    }

    fn examine(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let holes_before = component.holes.len();
        let walk_is_cheaper = component.edges <= MAX_EDGES_TO_WALK_FIRST;
        if holes_before > 0 && walk_is_cheaper && self.budget.allows_search() {
            self.search_briefly(component, members)?;
            self.record_in(Technique::ShortWalk, component, holes_before);
        }
        if !component.holes.is_empty() {
            self.look_for_proof(component, members)?;
            self.record_in(Technique::QuickProofs, component, component.holes.len());
        }
        Ok(())
    }

    /// Looks for the cheap proofs that a component does not fit the palette.
    pub(super) fn look_for_proof(
        &mut self,
        component: &Component,
        members: Members<'_>,
    ) -> Result<()> {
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
}
