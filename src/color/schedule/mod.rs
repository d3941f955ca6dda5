//! Colorings that satisfy [`Constraints`]. Without any, none of this runs.
//!
//! A maximum class size only needs enough colors, and then balancing. But with pinned or forbidden
//! colors, the colors are no longer interchangeable, which the engine relies on. So those have a
//! solver of their own, in which an edge that is not pinned is called *movable*:
//!
//! | Files | Job |
//! | --- | --- |
//! | `rules`, `contradictions` | The constraints indexed for lookup, and the error for pins that conflict |
//! | `board`, with `color_sets`, `edge_by_color`, `class_members`, `bundle_gaps` | A partial coloring that satisfies them |
//! | `search`, `eviction_budget` | A local search that recolors a few edges |
//! | `named_colors`, `fit`, `bounds`, `exact` | Lowering the number of colors, and proofs that it cannot be lower |
//! | `blocks` | A start for large counts, from a smaller problem |
//! | `season`, `repeat`, `interleave`, `spread` | Keeping parallel edges far apart in color |
//! | `home_away`, `fixtures` | Letting the directions at each vertex alternate |

mod blocks;
mod board;
mod bounds;
mod bundle_gaps;
mod class_members;
mod color_sets;
mod contradictions;
mod edge_by_color;
mod eviction_budget;
mod exact;
mod fit;
mod fixtures;
mod home_away;
mod interleave;
mod named_colors;
mod repeat;
mod rules;
mod search;
mod season;
mod spread;

use super::{
    algorithms::near_vizing::NearVizingReport,
    balance::balance,
    coloring::{Coloring, reason, refuse_if_impossible, refuse_if_not_reached},
    options::{Algorithm, ColorOptions},
    proofs::bound::LowerBound,
    timed,
    trace::{Technique, Trace},
};
use crate::{
    constraints::Constraints,
    context::Context,
    csr::Graph,
    error::{Error, Result},
    support::memory,
};
use rules::Rules;

/// Colors a graph whose options have no constraints.
pub type Plain = fn(&Graph, &ColorOptions, &mut Trace<'_>, &Context) -> Result<Coloring>;

pub fn color(
    graph: &Graph,
    options: &ColorOptions,
    plain: Plain,
    trace: &mut Trace<'_>,
    context: &Context,
) -> Result<Coloring> {
    let job = Job {
        graph,
        options,
        plain,
        is_one_leg: false,
        context,
    };
    job.run(trace)
}

fn refuse_what_cannot_work(options: &ColorOptions) -> Result<()> {
    if !options.constraints().names_colors() {
        return Ok(());
    }
    let message = match options.algorithm {
        Algorithm::Auto if options.balance => {
            "⟨balance⟩ trades edges between colors, which ⟨pin⟩ and ⟨forbid⟩ may rule out; \
             keep the classes small with ⟨max_class_size⟩ instead"
                .to_owned()
        }
        Algorithm::Auto => return Ok(()),
        algorithm => format!(
            "the algorithm {algorithm} treats colors as interchangeable, so it cannot honor ⟨pin⟩ or \
             ⟨forbid⟩; use ⟨algorithm = auto⟩, which is quickest with ⟨effort = 0⟩"
        ),
    };
    Err(Error::Options(message))
}

/// A [`Coloring`] before it is held against the lower bound.
struct Draft {
    colors: Vec<u32>,
    color_count: u32,
    upper_bound: u32,
    near_vizing: Option<NearVizingReport>,
}

struct Job<'a> {
    graph: &'a Graph,
    options: &'a ColorOptions,
    plain: Plain,
    /// Whether its result will be repeated, as one [leg](repeat) of a season is.
    is_one_leg: bool,
    context: &'a Context,
}

impl Job<'_> {
    fn run(&self, trace: &mut Trace<'_>) -> Result<Coloring> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        let info = &graph.info;
        let constraints = options.constraints();
        options.check(info)?;
        constraints.check(info.vertices, info.edges)?;
        refuse_what_cannot_work(options)?;
        let bytes = options.memory_needed(info);
        memory::require("keeping to the constraints", bytes, options.memory)?;

        let should_spread = constraints.spread && (info.max_multiplicity > 1 || info.directed);
        let mut rules = None;
        if constraints.names_colors() || should_spread {
            rules = Some(Rules::new(graph, constraints, context)?);
        }
        let mut bound = LowerBound::by_counting(graph, context)?;
        bounds::by_class_size(graph, constraints, &mut bound);
        let mut draft = match &rules {
            Some(rules) if constraints.names_colors() => {
                self.color_around(rules, &mut bound, trace)?
            }
            _ => self.color_with_cap(&mut bound, trace)?,
        };
        refuse_if_impossible(graph, options, &bound)?;
        if let Some(rules) = rules.as_mut().filter(|_| should_spread) {
            let unhurried = Job {
                context: &context.with_time_limit(None),
                ..*self
            };
            unhurried.spread(rules, &mut draft, trace)?;
        }
        refuse_if_not_reached(options, draft.color_count)?;
        Ok(Coloring {
            reason: reason(graph, options, draft.color_count, &bound),
            colors: draft.colors,
            color_count: draft.color_count,
            upper_bound: draft.upper_bound,
            lower_bound: bound.colors,
            proof: bound.proof,
            near_vizing: draft.near_vizing,
            steps: Vec::new(),
        })
    }

    /// Keeps to the cap on the classes, if there is one, and to no other constraint.
    fn color_with_cap(&self, bound: &mut LowerBound, trace: &mut Trace<'_>) -> Result<Draft> {
        let Self { graph, context, .. } = *self;
        refuse_if_impossible(graph, self.options, bound)?;
        let max_class_size = self
            .options
            .constraints()
            .max_class_size
            .unwrap_or(u64::MAX);
        let for_the_cap = graph.info.edges.div_ceil(max_class_size) as u32;
        let mut options = self.options.with_constraints(Constraints::default());
        options.max_colors = None;
        options.balance = false;
        if for_the_cap >= options.upper_bound(&graph.info) {
            options.effort = 0;
        }
        // Only a coloring that is the result, and may be improved, is worth all the time there is.
        let time_limit = options.time_limit.take();
        let mut plain = (self.plain)(graph, &options, trace, context)?;
        bound.offer(plain.lower_bound, plain.proof);
        let is_final = !self.options.constraints().names_colors();
        let is_settled = timed::is_settled(plain.color_count, bound, self.options, context);
        if time_limit.is_some() && is_final && !is_settled {
            options.time_limit = time_limit;
            let longer = (self.plain)(graph, &options, trace, context)?;
            bound.offer(longer.lower_bound, longer.proof);
            if longer.color_count < plain.color_count {
                plain.colors = longer.colors;
                plain.color_count = longer.color_count;
            }
        }
        let mut draft = Draft {
            colors: plain.colors,
            color_count: plain.color_count,
            upper_bound: plain.upper_bound.max(for_the_cap),
            near_vizing: plain.near_vizing,
        };
        if self.options.balance || largest_class(&draft, context)? > max_class_size {
            draft.color_count = draft.color_count.max(for_the_cap);
            balance(graph, &mut draft.colors, draft.color_count, context)?;
            trace.record(Technique::Balance, draft.color_count, 0, graph.info.edges);
        }
        Ok(draft)
    }
}

fn largest_class(draft: &Draft, context: &Context) -> Result<u64> {
    let mut sizes = memory::zeroed::<u64>(draft.color_count as usize)?;
    for edges in context.steps(0..draft.colors.len()) {
        for &color in &draft.colors[edges?] {
            sizes[color as usize] += 1;
        }
    }
    Ok(sizes.into_iter().max().unwrap_or(0))
}
