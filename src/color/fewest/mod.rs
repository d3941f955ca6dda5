//! `auto`: as few colors as can be had, with a proof where one is found.
//!
//! It sweeps with the fewest colors not yet ruled out, and closes the holes in ever costlier ways:
//! short chains; sliding holes into each other ([`meet`]); then, component by component, the
//! theorems of König and Fournier, proofs that the palette is too small, and a bounded [`search`].
//! Only if holes remain does the palette grow.

mod bridge;
mod components;
mod exhaustive;
mod fournier;
mod kempe;
mod meet;
mod overfull;
mod restart;
mod search;
mod survey;
mod waiting;

use super::{
    Hole,
    chain::Chains,
    proof::LowerBound,
    sweep::{Swept, sweep},
    table::Table,
    vizing,
};
use crate::{
    context::{Context, Stage},
    csr::Graph,
    error::Result,
    proof::Proof,
    support::random::Random,
};
use components::{Component, Components};
use exhaustive::Exhausted;
use meet::Meeting;

/// Paths shorter than this are flipped at once; longer ones are cheaper to resolve together.
const SHORT_PATH: usize = 4;
/// At effort 1, a component's search may take this many steps for each of its edges,
const STEPS_PER_EDGE: u64 = 16;
/// this many more for each of its first edges, where steps stay in the cache and are cheap,
const STEPS_PER_EARLY_EDGE: u64 = 112;
const EARLY_EDGES: u64 = 1 << 16;
/// and then a part of this reserve, which matters to small components.
const RESERVE_STEPS: u64 = 1 << 26;
/// The palette sizes that a multigraph may try in earnest. A simple graph has only Δ to try.
const MOST_ROUNDS: usize = 4;

/// Returns one color per edge, and improves `proof` where it can.
pub fn color(
    graph: &Graph,
    effort: u32,
    proof: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<u32>> {
    let guaranteed = vizing::guaranteed_colors(&graph.info);
    let Swept {
        mut colors,
        mut holes,
    } = sweep_within_reach(graph, proof, random, context)?;
    if holes.is_empty() {
        return Ok(colors);
    }
    let mut chains = Chains::new(Table::filled(graph, &colors, guaranteed, context)?);
    chains.table.palette = proof.colors;
    let (effort, meeting) = (
        u64::from(effort),
        Meeting::new(graph.adjacency().vertex_count())?,
    );
    let mut solver = Solver {
        graph,
        chains,
        meeting,
        effort,
        reserve: effort * RESERVE_STEPS,
        proof,
        random,
        context,
    };
    for _ in 0..MOST_ROUNDS {
        if !holes.is_empty() && solver.chains.table.palette < guaranteed {
            holes = solver.close_holes(holes)?;
            if !holes.is_empty() {
                solver.chains.table.palette =
                    solver.proof.colors.max(solver.chains.table.palette + 1);
            }
        }
    }
    vizing::fill_all(&mut solver.chains, holes, context);
    solver.chains.table.read_colors(graph, &mut colors, context);
    Ok(colors)
}

/// Sweeps with the fewest colors not ruled out. A multigraph may need far more than Δ, which the
/// first holes can show; sweeping again is then much cheaper than widening the palette hole by hole.
fn sweep_within_reach(
    graph: &Graph,
    proof: &mut LowerBound,
    random: &mut Random,
    context: &Context,
) -> Result<Swept> {
    loop {
        let palette = proof.colors;
        let swept = sweep(graph, palette, random, context)?;
        if graph.info.max_multiplicity > 1 {
            overfull::look_around(graph, &swept.holes, palette, proof, random)?;
        }
        if proof.colors - palette <= palette / 64 {
            return Ok(swept);
        }
    }
}

struct Solver<'a> {
    graph: &'a Graph,
    chains: Chains,
    meeting: Meeting,
    effort: u64,
    reserve: u64,
    proof: &'a mut LowerBound,
    random: &'a mut Random,
    context: &'a Context,
}

impl Solver<'_> {
    /// Colors holes within the present palette, and returns those it cannot.
    fn close_holes(&mut self, mut holes: Vec<Hole>) -> Result<Vec<Hole>> {
        let (adjacency, total, context) = (self.graph.adjacency(), holes.len(), self.context);
        self.chains.fill_each(&mut holes, |chains, index, hole| {
            context.tick(Stage::Repair, index, total);
            chains.fill_quickly(hole, SHORT_PATH)
        });
        if self.effort > 0 {
            self.meeting
                .run(&mut self.chains, &mut holes, self.graph.info.edges, context)?;
            self.meeting.shake(
                &mut self.chains,
                &mut holes,
                self.graph.info.edges,
                self.random,
            )?;
        }
        if holes.is_empty() {
            return Ok(holes);
        }

        let (components, mut list) = Components::around(adjacency, holes)?;
        for component in &list {
            let vertices = components.vertices(component);
            self.proof
                .offer_set(vertices.iter().copied(), vertices.len(), component.edges)?;
        }
        list.sort_by_key(|component| component.edges);
        for component in &mut list {
            if !self.is_ruled_out() {
                self.apply_theorems(&components, component)?;
            }
        }
        let mut given_up = false;
        for component in list
            .iter_mut()
            .filter(|component| !component.holes.is_empty())
        {
            // Once one component has failed, only a proof can still improve the answer.
            if self.effort > 0
                && !self.is_ruled_out()
                && (!given_up || exhaustive::is_small(component, &self.chains))
            {
                self.search(&components, component)?;
                given_up |= !component.holes.is_empty();
            }
        }
        Ok(list
            .into_iter()
            .flat_map(|component| component.holes)
            .collect())
    }

    fn is_ruled_out(&self) -> bool {
        self.proof.colors > self.chains.table.palette
    }

    /// Finishes a component that is sure to fit the palette, or looks for a cheap proof that it cannot.
    fn apply_theorems(&mut self, components: &Components, component: &mut Component) -> Result<()> {
        let (vertices, holes) = (components.vertices(component), &mut component.holes);
        if component.is_bipartite {
            if self.effort == 0 {
                self.meeting
                    .run(&mut self.chains, holes, component.edges, self.context)?;
            }
            kempe::fill_bipartite(&mut self.chains, holes, self.random);
        } else if self.graph.info.max_multiplicity == 1 {
            fournier::fill_if_core_is_a_forest(
                &mut self.chains,
                self.graph.adjacency(),
                vertices,
                holes,
            );
        }
        // A small component is usually colored sooner than examined.
        if self.effort == 0 || !exhaustive::is_small(component, &self.chains) {
            self.look_for_proof(components, component)?;
        }
        Ok(())
    }

    fn look_for_proof(&mut self, components: &Components, component: &Component) -> Result<()> {
        let palette = self.chains.table.palette;
        // Only a regular graph of odd degree can have a bridge.
        let may_have_bridge =
            !component.holes.is_empty() && component.min_degree == palette && palette % 2 == 1;
        if may_have_bridge
            && let Some((u, v)) = bridge::find(self.graph.adjacency(), components, component)?
        {
            self.proof.offer(
                palette + 1,
                Proof::Bridge {
                    ends: (u, v),
                    degree: palette,
                },
            );
        }
        overfull::look_around(
            self.graph,
            &component.holes,
            palette,
            self.proof,
            self.random,
        )
    }

    /// Spends the component's own budget on the search, and then some of the reserve.
    fn search(&mut self, components: &Components, component: &mut Component) -> Result<()> {
        let own_steps = STEPS_PER_EDGE * component.edges
            + STEPS_PER_EARLY_EDGE * component.edges.min(EARLY_EDGES);
        search::search(
            &mut self.chains,
            &mut component.holes,
            own_steps.saturating_mul(self.effort),
            self.random,
            self.context,
        );
        // The holes have wandered, and may now sit in the part that is overfull.
        self.look_for_proof(components, component)?;
        if component.holes.is_empty() || self.is_ruled_out() {
            return Ok(());
        }
        let (before, share, palette) = (
            self.chains.steps,
            self.reserve / 4,
            self.chains.table.palette,
        );
        let vertices = components.vertices(component);
        let outcome = if exhaustive::is_small(component, &self.chains) {
            exhaustive::solve(&mut self.chains, self.graph.adjacency(), vertices, share)
        } else {
            restart::in_breadth_first_order(
                &mut self.chains,
                self.graph.adjacency(),
                components,
                component,
            );
            self.meeting.run(
                &mut self.chains,
                &mut component.holes,
                component.edges,
                self.context,
            )?;
            Exhausted::Undecided
        };
        match outcome {
            Exhausted::Colored => component.holes.clear(),
            Exhausted::Impossible => {
                let mut vertices = vertices.to_vec();
                vertices.sort_unstable();
                self.proof.offer(
                    palette + 1,
                    Proof::Exhaustive {
                        vertices,
                        colors: palette,
                    },
                );
            }
            Exhausted::Undecided => {
                search::search(
                    &mut self.chains,
                    &mut component.holes,
                    share,
                    self.random,
                    self.context,
                );
            }
        }
        self.reserve = self.reserve.saturating_sub(self.chains.steps - before);
        Ok(())
    }
}
