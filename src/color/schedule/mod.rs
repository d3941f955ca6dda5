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
//! | `fit`, `bounds` | Lowering the number of colors, and proofs that it cannot be lower |
//! | `blocks` | A start for large counts, from a smaller problem |
//! | `repeat`, `interleave`, `spread` | Keeping parallel edges far apart in color |

mod blocks;
mod board;
mod bounds;
mod bundle_gaps;
mod class_members;
mod color_sets;
mod contradictions;
mod edge_by_color;
mod eviction_budget;
mod fit;
mod interleave;
mod repeat;
mod rules;
mod search;
mod spread;

use super::{
    algorithms::near_vizing::NearVizingReport,
    balance::balance,
    coloring::{Coloring, close_gaps, reason, refuse_if_impossible, refuse_if_not_reached},
    options::{Algorithm, ColorOptions},
    proofs::bound::LowerBound,
    trace::{Technique, Trace},
};
use crate::{
    constraints::Constraints,
    context::Context,
    csr::{Budget, Builder, Graph, GraphInfo, Numbering, pack},
    error::{Error, Result},
    support::memory,
};
use blocks::Blocks;
use board::Board;
use repeat::Legs;
use rules::{Rules, span};

/// A graph with up to this many edges is colored without its constraints first, however much of it
/// is pinned: that costs nothing, and may bring a proof.
const SMALL_GRAPH: usize = 10_000;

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

        let should_spread = constraints.spread && info.max_multiplicity > 1;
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
            self.spread(rules, &mut draft, trace)?;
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
        let plain = (self.plain)(graph, &options, trace, context)?;
        bound.offer(plain.lower_bound, plain.proof);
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

    /// Keeps to pinned and forbidden colors too.
    fn color_around(
        &self,
        rules: &Rules,
        bound: &mut LowerBound,
        trace: &mut Trace<'_>,
    ) -> Result<Draft> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        let constraints = options.constraints();
        let mut fewest = bound.colors;
        refuse_pin_beyond_max_colors(graph, options)?;
        bounds::by_highest_pin(graph, constraints, bound);
        bounds::by_absences(graph, constraints, bound, context)?;
        refuse_if_impossible(graph, options, bound)?;

        let edges = rules.ends.len();
        let is_mostly_pinned = 2 * constraints.pins.len() > edges;
        let mut start = None;
        if edges <= SMALL_GRAPH || !is_mostly_pinned {
            let draft = self.color_with_cap(bound, trace)?;
            refuse_if_impossible(graph, options, bound)?;
            fewest = fewest.max(draft.color_count);
            start = Some(fit::renamed_to_suit_pins(draft.colors, rules, context)?);
        }
        let mut board = fit::first_fit(graph, rules, start, trace, context)?;
        if board.classes.span() > bound.colors {
            board = self.improve_by_blocks(board, trace)?;
        }
        let colors = fit::descend(board, fewest, bound, options, trace, context)?;
        let upper_bound =
            first_fit_bound(&graph.info, constraints).max(options.upper_bound(&graph.info));
        Ok(Draft {
            color_count: span(&colors),
            colors,
            upper_bound,
            near_vizing: None,
        })
    }

    /// Starts over from a coloring of [`blocks`], if there are any and that takes fewer colors.
    fn improve_by_blocks<'r>(
        &self,
        mut board: Board<'r>,
        trace: &mut Trace<'_>,
    ) -> Result<Board<'r>> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        let rules = board.rules;
        let palette = board.classes.span();
        let Some(blocks) = Blocks::find(rules, options.constraints(), palette, context)? else {
            return Ok(board);
        };
        // Only one board fits in the memory that was asked for.
        let first_colors = board.into_colors();
        let mut options = options.with_constraints(blocks.constraints(options.constraints()));
        options.max_colors = None;
        let job = Job {
            graph: &self.subgraph(blocks.ends())?,
            options: &options,
            ..*self
        };
        let start = blocks.expand(&job.run(trace)?.colors)?;
        let mut board = fit::first_fit(graph, rules, Some(start), trace, context)?;
        if board.classes.span() <= palette {
            return Ok(board);
        }
        drop(board);
        fit::first_fit(graph, rules, Some(first_colors), trace, context)
    }

    /// A graph with the same vertices and some of the edges, whose `ends` are in CSR order.
    fn subgraph(&self, ends: impl ExactSizeIterator<Item = (u32, u32)>) -> Result<Graph> {
        let mut pairs = memory::with_capacity(ends.len())?;
        pairs.extend(ends.map(|(u, v)| pack(u, v)));
        let numbering = Numbering::declared(0, self.graph.info.vertices, None)?;
        let builder = Builder::holding(pairs, Budget::unlimited());
        let (mut graph, repeats) = builder.finish(numbering, true, self.context)?;
        graph.info.multigraph = repeats > 0;
        Ok(graph)
    }

    fn spread(&self, rules: &mut Rules, draft: &mut Draft, trace: &mut Trace<'_>) -> Result<()> {
        let Self {
            graph,
            options,
            context,
            ..
        } = *self;
        // One edge that is pinned to a very high color must not spread all others up to it.
        let movable = (0..)
            .zip(&draft.colors)
            .filter(|&(edge, _)| rules.is_movable(edge));
        let season = movable.map(|(_, &color)| color + 1).max().unwrap_or(0);
        let season = season.max(graph.info.max_degree);
        let mut palette = draft.color_count.min(season.saturating_mul(2));
        if let Some(colors) = self.repeat_one_leg(rules, palette, trace)? {
            palette = palette.min(span(&colors));
            draft.colors = colors;
        } else if !options.constraints().names_colors() && !self.is_one_leg {
            interleave::reorder_classes(rules, &mut draft.colors, draft.color_count, context)?;
        }
        if options.balance {
            rules.keep_class_sizes(&draft.colors, palette)?;
        }
        let colors = &mut draft.colors;
        let work;
        (*colors, work) = spread::widen_gaps(
            graph,
            rules,
            colors,
            palette,
            self.is_one_leg,
            options,
            context,
        )?;
        spread::sort_copies(rules, colors, context)?;
        trace.record(Technique::Spread, palette, 0, work);
        draft.color_count = if options.constraints().names_colors() {
            span(colors)
        } else {
            close_gaps(colors, context)?
        };
        Ok(())
    }

    /// A coloring within `palette` that repeats one smaller coloring, if one is found.
    fn repeat_one_leg(
        &self,
        rules: &Rules,
        palette: u32,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Vec<u32>>> {
        let Some(legs) = Legs::find(self.graph, rules, palette, self.context)? else {
            return Ok(None);
        };
        let constraints = self.options.constraints();
        let mut period = legs.period();
        let Some(folded) = legs.fold(constraints) else {
            return Ok(None);
        };
        let mut options = self.options.with_constraints(folded);
        options.max_colors = Some(period);
        let graph = self.subgraph(legs.ends())?;
        let job = Job {
            graph: &graph,
            options: &options,
            is_one_leg: true,
            ..*self
        };
        let leg = match job.run(trace) {
            Ok(leg) => leg,
            // One repetition needs more than its share of the colors, or the pins of two
            // repetitions clash.
            Err(Error::TooManyColors { .. } | Error::Input { .. }) => return Ok(None),
            Err(error) => return Err(error),
        };
        if !constraints.names_colors() {
            period = leg.color_count;
        }
        legs.unfold(&leg.colors, period, self.context).map(Some)
    }
}

fn refuse_pin_beyond_max_colors(graph: &Graph, options: &ColorOptions) -> Result<()> {
    let constraints = options.constraints();
    let Some(limit) = options.max_colors else {
        return Ok(());
    };
    let Some(pin) = constraints.pins.iter().find(|pin| pin.color >= limit) else {
        return Ok(());
    };
    let edge = graph.labels.shown_edge(graph.arc(pin.edge as usize));
    let cited = constraints.cite(pin.source);
    let color = constraints.shown_color(pin.color);
    Err(Error::TooManyColors {
        limit,
        impossible: true,
        reason: format!("the edge {edge} is pinned to color {color}{cited}"),
    })
}

/// The most colors there can be if each edge that is not pinned takes the lowest that it may.
fn first_fit_bound(graph: &GraphInfo, constraints: &Constraints) -> u32 {
    let after = |highest: Option<u32>| highest.map_or(0, |color| u64::from(color) + 1);
    let forbidden = (constraints.absences.len() + constraints.bans.len()) as u64;
    let forbidden = forbidden.min(after(constraints.highest_forbidden()));
    let full_classes = graph.edges / constraints.max_class_size.unwrap_or(u64::MAX);
    let lowest_free = 2 * u64::from(graph.max_degree) + forbidden + full_classes;
    let bound = lowest_free.max(after(constraints.highest_pinned()));
    bound.try_into().unwrap_or(u32::MAX)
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
