//! The exact finish: where the local search stops above the lower bound, the movable edges go to
//! the SAT solver, which finds a coloring with one color fewer or proves that there is none.

use super::{
    bundle_gaps::one_way_runs,
    rules::{Rules, span},
};
use crate::{
    color::{
        options::ColorOptions,
        proofs::{
            bound::LowerBound,
            exhaustive::{
                Verdict, hall,
                problem::{Bundle, Problem},
                sat::Formula,
            },
        },
        trace::{Technique, Trace},
    },
    context::Context,
    csr::Graph,
    error::Result,
    proof::Proof,
    support::memory,
};

/// At effort 1. They take less time than the local search does before it gives up.
const STEPS: u64 = 1 << 22;
/// Writing down the formula, and trying Hall's condition, may each take 1/4 as many.
const PREPARATION_SHARE: u64 = 4;
/// However many steps there are, a larger formula is hopeless.
const MAX_CLAUSES: u64 = 1 << 22;
/// With the solver's lists, and what it learns.
const BYTES_PER_CLAUSE: u64 = 64;

/// Lowers the number of `colors`, or raises `bound`, until they meet or the steps run out.
pub fn finish(
    graph: &Graph,
    rules: &Rules,
    colors: &mut [u32],
    bound: &mut LowerBound,
    options: &ColorOptions,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<()> {
    let budget = STEPS * u64::from(options.effort);
    let spare_bytes = options.memory.unwrap_or(u64::MAX);
    let spare_bytes = spare_bytes.saturating_sub(options.memory_needed(&graph.info));
    let max_clauses = (budget / PREPARATION_SHARE).min(MAX_CLAUSES);
    let mut finish = Finish {
        graph,
        rules,
        max_clauses: max_clauses.min(spare_bytes / BYTES_PER_CLAUSE),
        steps_left: budget,
        context,
    };
    while finish.steps_left > 0 && span(colors) > bound.colors && !context.is_late() {
        context.report_bounds(span(colors), bound.colors);
        let palette = (span(colors) - 1).min(options.max_colors.unwrap_or(u32::MAX));
        if palette < bound.colors {
            break;
        }
        let vertices = finish.vertices_to_recolor(colors, palette)?;
        match finish.decide(&vertices, colors, palette)? {
            Verdict::Colored => {}
            Verdict::Impossible => rule_out(palette, &vertices, bound),
            Verdict::Undecided => {
                finish.raise_by_hall(&vertices, palette, bound)?;
                break;
            }
        }
    }
    if finish.steps_left < budget {
        trace.record(Technique::Sat, span(colors), 0, budget - finish.steps_left);
    }
    Ok(())
}

fn rule_out(colors: u32, vertices: &[u32], bound: &mut LowerBound) {
    let vertices = vertices.to_vec();
    bound.offer(colors + 1, Proof::Exhaustive { vertices, colors });
}

struct Finish<'a> {
    graph: &'a Graph,
    rules: &'a Rules,
    max_clauses: u64,
    steps_left: u64,
    context: &'a Context,
}

impl Finish<'_> {
    /// Those that movable edges connect to a color beyond the `palette`, ascending. A cap on the
    /// classes ties all together.
    fn vertices_to_recolor(&self, colors: &[u32], palette: u32) -> Result<Vec<u32>> {
        let adjacency = self.graph.adjacency();
        let mut is_reached = memory::zeroed::<bool>(adjacency.vertex_count())?;
        let mut stack = Vec::new();
        for (&color, &(u, _)) in colors.iter().zip(&self.rules.ends) {
            if color >= palette || self.rules.has_quotas() {
                memory::push(&mut stack, u)?;
            }
        }
        while let Some(u) = stack.pop() {
            self.context.check()?;
            if std::mem::replace(&mut is_reached[u as usize], true) {
                continue;
            }
            for copies in adjacency.neighbors(u).chunk_by(|a, b| a == b) {
                let v = copies[0];
                let is_movable = |edge: usize| self.rules.is_movable(edge as u32);
                if !is_reached[v as usize] && adjacency.edges_between(u, v).any(is_movable) {
                    memory::push(&mut stack, v)?;
                }
            }
        }
        Ok(adjacency
            .vertices()
            .filter(|&v| is_reached[v as usize])
            .collect())
    }

    /// If the movable edges at these `vertices` fit the `palette`, they get those `colors`.
    fn decide(&mut self, vertices: &[u32], colors: &mut [u32], palette: u32) -> Result<Verdict> {
        let Some((problem, edges)) = self.problem(vertices, palette) else {
            return Ok(Verdict::Undecided);
        };
        self.spend(problem.bundles.len() as u64 * u64::from(palette));
        if hall::is_violated(&problem, self.max_clauses, self.context)? {
            return Ok(Verdict::Impossible);
        }
        let Some(mut formula) = Formula::new(&problem, self.max_clauses, self.context) else {
            return Ok(Verdict::Undecided);
        };
        let verdict = formula.run(self.steps_left)?;
        self.spend(formula.steps());
        if verdict == Verdict::Colored {
            let found = (0..problem.bundles.len()).flat_map(|bundle| formula.colors_of(bundle));
            for (edge, color) in edges.into_iter().zip(found) {
                colors[edge as usize] = color;
            }
        }
        Ok(verdict)
    }

    /// Bisects for the most colors, below a `palette` that is undecided, which lack room.
    fn raise_by_hall(
        &self,
        vertices: &[u32],
        mut palette: u32,
        bound: &mut LowerBound,
    ) -> Result<()> {
        while bound.colors < palette {
            let middle = bound.colors.midpoint(palette - 1);
            let Some((problem, _)) = self.problem(vertices, middle) else {
                break;
            };
            if hall::is_violated(&problem, self.max_clauses, self.context)? {
                rule_out(middle, vertices, bound);
            } else {
                palette = middle;
            }
        }
        Ok(())
    }

    /// With the numbers of its edges, bundle after bundle. `None` if it is too large.
    fn problem(&self, vertices: &[u32], palette: u32) -> Option<(Problem, Vec<u32>)> {
        let rules = self.rules;
        let mut bundles = Vec::new();
        let mut edges = Vec::new();
        for run in one_way_runs(&rules.ends) {
            let (u, v) = rules.ends[run.start];
            if vertices.binary_search(&u).is_err() {
                continue;
            }
            let first = edges.len();
            edges.extend((run.start as u32..run.end as u32).filter(|&edge| rules.is_movable(edge)));
            let Some(&edge) = edges.get(first) else {
                continue;
            };
            if (bundles.len() as u64 + 1) * u64::from(palette) > self.max_clauses {
                return None;
            }
            let is_open = |&color: &u32| rules.allows(edge, color) && rules.quota(color) > 0;
            bundles.push(Bundle {
                ends: [u, v],
                copies: edges.len() - first,
                open_colors: (0..palette).filter(is_open).collect(),
            });
        }
        let quotas = (0..palette).map(|color| rules.quota(color)).collect();
        Some((Problem { bundles, quotas }, edges))
    }

    fn spend(&mut self, steps: u64) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }
}
