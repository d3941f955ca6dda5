//! The costly ways to settle one component, each within a
//! [budget](crate::color::algorithms::fewest::search_budget).

use super::Solver;
use crate::{
    color::{
        algorithms::fewest::{
            breadth_first::{self, Order, Steering},
            density,
            meet::Partners,
            random_walk::search,
        },
        engine::components::{Component, Members, SearchOrder},
        proofs::exhaustive::{self, Verdict},
        trace::Technique,
    },
    error::Result,
    proof::Proof,
    support::{memory, sort},
};

/// With more colors, starting over leaves a heavy graph more holes than halving did.
const MAX_RECOLORED_PALETTE: u32 = 64;
/// In a thin component of this size, holes lie too far apart to meet on a short walk, and starting
/// over takes less time than that or a search for odd cuts.
const LARGE_EDGES: u64 = 1 << 16;

/// It may color the component's holes, or raise the bound. If it does not apply, it does no work.
type Attempt<S> = fn(&mut S, &mut Component, Members<'_>) -> Result<()>;

impl Solver<'_, '_> {
    /// Gives each component its attempts, the cheap ones first, until it is colored or the palette
    /// is ruled out.
    pub(super) fn search_each(
        &mut self,
        components: &mut [Component],
        order: &SearchOrder,
    ) -> Result<()> {
        let attempts: [(Technique, Attempt<Self>); 9] = [
            (Technique::RecolorThin, Self::recolor_briefly),
            (Technique::ShortWalk, Self::search_briefly),
            (Technique::OddCuts, Self::look_for_odd_cut),
            (Technique::RecolorThin, Self::recolor_if_thin),
            (Technique::Walk, Self::search_on_own_steps),
            (Technique::Recolor, Self::recolor),
            (Technique::Backtracking, Self::backtrack),
            (Technique::Sat, Self::ask_sat_solver),
            (Technique::LongWalk, Self::search_on_reserve),
        ];
        let proofs = [Technique::OddCuts, Technique::Backtracking, Technique::Sat];
        let mut has_failed = false;
        for component in components {
            // Once one component has failed, only a proof can still improve the answer.
            let wants_only_proofs = has_failed && !self.is_small(component);
            let members = order.members(component);
            for (technique, attempt) in attempts {
                let holes_before = component.holes.len();
                if holes_before == 0 || self.is_ruled_out() {
                    break;
                }
                if wants_only_proofs && !proofs.contains(&technique) {
                    continue;
                }
                attempt(self, component, members)?;
                if self.chains.steps > self.traced_steps {
                    self.record_in(technique, component, holes_before);
                }
            }
            has_failed |= !component.holes.is_empty();
        }
        Ok(())
    }

    pub(super) fn search_briefly(
        &mut self,
        component: &mut Component,
        _: Members<'_>,
    ) -> Result<()> {
        let steps = self.budget.first_try(component.edges);
        search(&mut self.chains, &mut component.holes, steps, self.random)
    }

    fn look_for_odd_cut(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        if self.has_tried_odd_cuts {
            return Ok(());
        }
        let graph = self.graph.adjacency();
        self.chains.steps += density::examine(
            graph,
            component,
            members,
            &mut self.budget,
            self.bound,
            self.random,
            self.context,
        )?;
        Ok(())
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

    fn recolor_briefly(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let is_large = component.edges >= LARGE_EDGES && !self.is_halved;
        if is_large && breadth_first::is_thin(self.graph.adjacency(), members, self.context)? {
            let steps = self.budget.first_try(component.edges);
            self.recolor_within(steps, component, members)?;
        }
        Ok(())
    }

    fn recolor_if_thin(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        if breadth_first::is_thin(self.graph.adjacency(), members, self.context)? {
            self.recolor(component, members)?;
        }
        Ok(())
    }

    fn recolor(&mut self, component: &mut Component, members: Members<'_>) -> Result<()> {
        let steps = self.budget.recoloring(component.edges);
        self.recolor_within(steps, component, members)
    }

    fn recolor_within(
        &mut self,
        steps: u64,
        component: &mut Component,
        members: Members<'_>,
    ) -> Result<()> {
        let would_undo_halving = self.is_halved && self.palette() > MAX_RECOLORED_PALETTE;
        if self.is_small(component) || would_undo_halving {
            return Ok(());
        }
        let steering = Steering {
            direction: Some(members),
            random: self.random,
            step_limit: self.chains.steps + steps,
        };
        let order = match &mut self.order {
            Some(order) => order,
            none => none.insert(Order::new(self.graph.adjacency(), self.context)?),
        };
        component.holes = breadth_first::recolor_component(
            &mut self.chains,
            order,
            steering,
            members.vertices,
            component.edges,
        )?;
        self.meeting.run(
            &mut self.chains,
            &mut component.holes,
            component.edges,
            Partners::Forbidden,
        )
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
