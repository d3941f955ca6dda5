//! The costly ways to settle one component, each within a
//! [budget](crate::color::algorithms::fewest::search_budget).

use super::Solver;
use crate::{
    color::{
        algorithms::fewest::{
            breadth_first::{self, Order, Steering},
            density,
            random_walk::search,
        },
        engine::{
            bundles::is_heavy,
            components::{Component, Members, SearchOrder},
        },
        proofs::exhaustive::{self, Verdict},
    },
    error::Result,
    proof::Proof,
    support::{memory, sort},
};

/// With a wider palette, a restart leaves a heavy graph more holes than halving did.
const MAX_RESTARTED_COLORS: u32 = 64;

/// It may color the component's holes, or raise the bound.
type Attempt<S> = fn(&mut S, &mut Component, Members<'_>) -> Result<()>;

impl Solver<'_> {
    /// Gives each component its attempts, the cheap ones first, until it is settled.
    pub(super) fn search_each(
        &mut self,
        components: &mut [Component],
        order: &SearchOrder,
    ) -> Result<()> {
        let all: &[Attempt<Self>] = &[
            Self::search_briefly,
            Self::look_for_odd_cut,
            Self::restart_if_thin,
            Self::search_on_own_steps,
            Self::restart,
            Self::backtrack,
            Self::ask_sat_solver,
            Self::search_on_reserve,
        ];
        let proofs: &[Attempt<Self>] = &[
            Self::look_for_odd_cut,
            Self::backtrack,
            Self::ask_sat_solver,
        ];
        let mut has_failed = false;
        for component in components {
            // Once one component has failed, only a proof can still improve the answer.
            let attempts = if has_failed && !self.is_small(component) {
                proofs
            } else {
                all
            };
            let members = order.members(component);
            for attempt in attempts {
                if component.holes.is_empty() || self.is_ruled_out() {
                    break;
                }
                attempt(self, component, members)?;
            }
            has_failed |= !component.holes.is_empty();
        }
        Ok(())
    }

    fn search_briefly(&mut self, component: &mut Component, _: Members<'_>) -> Result<()> {
        let steps = self.budget.first_try(component.edges);
        search(&mut self.chains, &mut component.holes, steps, self.random)
    }

    fn look_for_odd_cut(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        // A heavy graph has been examined already.
        if is_heavy(self.graph) {
            return Ok(());
        }
        let graph = self.graph.adjacency();
        density::examine(
            graph,
            component,
            members,
            &mut self.budget,
            self.bound,
            self.random,
            self.context,
        )
    }

    fn search_on_own_steps(
        &mut self,
        component: &mut Component,
        members: Members<'_>,
    ) -> Result<()> {
        let steps = self.budget.own(component.edges);
        search(&mut self.chains, &mut component.holes, steps, self.random)?;
        // The holes have wandered, and may now sit in the part that is overfull.
        self.look_for_proof(component, members)
    }

    fn restart_if_thin(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        if breadth_first::is_thin(self.graph.adjacency(), members, self.context)? {
            self.restart(component, members)?;
        }
        Ok(())
    }

    fn restart(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let would_undo_halving = is_heavy(self.graph) && self.palette() > MAX_RESTARTED_COLORS;
        if self.is_small(component) || would_undo_halving {
            return Ok(());
        }
        let steering = Steering {
            members,
            random: self.random,
            step_limit: self.chains.steps + self.budget.restart(component.edges),
        };
        let order = match &mut self.order {
            Some(order) => order,
            none => none.insert(Order::new(self.graph.adjacency(), self.context)?),
        };
        component.holes =
            breadth_first::recolor_component(&mut self.chains, order, steering, component.edges)?;
        self.meeting
            .run(&mut self.chains, &mut component.holes, component.edges)
    }

    fn backtrack(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let steps_before = self.chains.steps;
        let graph = self.graph.adjacency();
        let steps = self.budget.extra();
        let verdict = exhaustive::by_backtracking(
            &mut self.chains,
            graph,
            component,
            members,
            steps,
            self.random,
        )?;
        self.budget.spend(self.chains.steps - steps_before);
        self.accept(verdict, component, members)
    }

    fn ask_sat_solver(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let steps_before = self.chains.steps;
        let graph = self.graph.adjacency();
        let steps = self.budget.extra();
        let verdict = exhaustive::by_sat(&mut self.chains, graph, component, members, steps)?;
        self.budget.spend(self.chains.steps - steps_before);
        self.accept(verdict, component, members)
    }

    fn accept(
        &mut self,
        verdict: Verdict,
        component: &mut Component,
        members: Members<'_>,
    ) -> Result<()> {
        let colors = self.palette();
        match verdict {
            Verdict::Colored => component.holes.clear(),
            Verdict::Impossible => {
                let mut vertices = Vec::new();
                memory::append(&mut vertices, members.vertices)?;
                sort::by_key(&mut vertices, |&v| v, self.context)?;
                self.bound
                    .offer(colors + 1, Proof::Exhaustive { vertices, colors });
            }
            Verdict::Undecided => {}
        }
        Ok(())
    }

    fn search_on_reserve(&mut self, component: &mut Component, _: Members<'_>) -> Result<()> {
        let steps_before = self.chains.steps;
        let steps = self.budget.extra();
        search(&mut self.chains, &mut component.holes, steps, self.random)?;
        self.budget.spend(self.chains.steps - steps_before);
        Ok(())
    }
}
