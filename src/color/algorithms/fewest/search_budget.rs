//! How many steps each part of the search may take.

/// While a mesh is first colored, its holes are steered for up to this many steps for each edge.
const MESH_STEPS_PER_EDGE: u64 = 1;
/// A first try, before any costly proof, may take this many steps for each edge.
const FIRST_STEPS_PER_EDGE: u64 = 8;
/// At effort 1, a component's search may take this many steps for each of its edges,
const STEPS_PER_EDGE: u64 = 16;
/// this many more for each of its first edges, where steps stay in the cache and are cheap,
const STEPS_PER_EARLY_EDGE: u64 = 112;
const EARLY_EDGES: u64 = 1 << 16;
/// and then a part of this reserve, which matters to small components.
const RESERVE_STEPS: u64 = 1 << 26;
/// One attempt may take 1/4 of what is left of the reserve.
const RESERVE_PARTS: u64 = 4;
/// Recoloring breadth first colors every edge again, so it gets this many times a component's own
/// steps.
const RECOLORING_FACTOR: u64 = 4;
/// A level of a heavy graph has this many steps for each of its first bundles.
const STEPS_PER_EARLY_BUNDLE: u64 = 1 << 10;
const EARLY_BUNDLES: u64 = 1 << 10;

pub struct Budget {
    effort: u64,
    /// The steps left for components that have spent their own.
    reserve: u64,
}

impl Budget {
    pub fn new(effort: u32) -> Self {
        let effort = u64::from(effort);
        Self {
            effort,
            reserve: effort.max(1) * RESERVE_STEPS,
        }
    }

    pub fn allows_search(&self) -> bool {
        self.effort > 0
    }

    pub fn mesh(&self, edges: u64) -> u64 {
        MESH_STEPS_PER_EDGE * edges * self.effort.min(1)
    }

    pub fn first_try(&self, edges: u64) -> u64 {
        FIRST_STEPS_PER_EDGE * edges
    }

    /// The steps that a component of this many `edges` has to itself.
    pub fn own(&self, edges: u64) -> u64 {
        self.scaled(STEPS_PER_EDGE * edges + STEPS_PER_EARLY_EDGE * edges.min(EARLY_EDGES))
    }

    pub fn recoloring(&self, edges: u64) -> u64 {
        RECOLORING_FACTOR * self.own(edges)
    }

    pub fn level(&self, edges: u64, bundles: u64) -> u64 {
        let early_bundles = bundles.min(EARLY_BUNDLES);
        self.scaled(STEPS_PER_EDGE * edges + STEPS_PER_EARLY_BUNDLE * early_bundles)
    }

    /// What one try may take from the reserve. It must then [`spend`](Self::spend) what it took.
    pub fn extra(&self) -> u64 {
        self.reserve / RESERVE_PARTS
    }

    pub fn spend(&mut self, steps: u64) {
        self.reserve = self.reserve.saturating_sub(steps);
    }

    /// What is done even at effort 0 gets the steps of effort 1. Sums of these cannot overflow.
    fn scaled(&self, steps: u64) -> u64 {
        const MAX_STEPS: u64 = 1 << 60;
        steps.saturating_mul(self.effort.max(1)).min(MAX_STEPS)
    }
}
