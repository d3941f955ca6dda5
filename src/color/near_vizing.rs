//! Abhishek Dhawan's (1 + ε)Δ-edge-coloring algorithm, under the paper's names.
//!
//! Stage 1 takes the edges in random order and colors each by a Vizing chain over a small sample of
//! (1 + ε/2)Δ colors. A path that reaches ℓ edges is cut at a random edge, which is *flagged*.
//! Stage 2 colors the graph G* of flagged edges greedily, with 3Δ(G*) fresh colors.
//! `docs/paper.md` lists each departure from the paper, with its reason.

use std::hint::select_unpredictable;

use super::{
    ColorOptions, Hole, UNCOLORED,
    chain::{Chains, Shift, UNLIMITED},
    greedy,
    options::share_of,
    sample::{Sample, SampledPalette},
    table::{Room, Table},
    vizing,
};
use crate::{
    context::{Context, Stage},
    csr::{Adjacency, Graph, GraphInfo},
    error::Result,
    support::{memory, parallel, random::Random},
};

/// The default κ and ℓ, in units of the expected wait for a missing color at a full vertex.
const KAPPA_WAITS: u64 = 16;
const ELL_WAITS: u64 = 16;
/// A sample can be too small for any chain, so it doubles after this many failures on one edge.
const FAILURES_PER_SIZE: u64 = 4;

/// Edges are prepared this many at a time, so that their cache misses overlap.
const BATCH: usize = 16;

/// What happened in the paper's algorithm.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearVizingReport {
    /// κ, the most colors sampled for an edge before its palette is redrawn.
    pub kappa: u64,
    /// ℓ, the length at which paths are cut.
    pub ell: u64,
    /// Whether paths were cut at all. They are not where εΔ < 6, which leaves Stage 2 no room.
    pub cutting: bool,
    /// The number of edges flagged in Stage 1.
    pub flagged: u64,
    /// Δ(G*), the largest number of flagged edges at one vertex.
    pub flagged_max_degree: u32,
    /// The most edges walked along one path in Stage 1.
    pub longest_path: u64,
    /// The most palettes drawn for one edge: 1 unless a palette was exhausted.
    pub attempts: u64,
    /// Whether Δ(G*) exceeded εΔ/6, so that uncut chains took the place of Stage 2.
    pub fallback: bool,
    /// Whether Δ ≥ 500 ln n / ε, which is the theorem's condition on the graph.
    pub theorem_applies: bool,
    /// Whether all of the theorem's conditions hold: that on Δ, ε < 1, κ ≥ 50 ln n / ε and
    /// ℓ ≥ 50 κ² ln n / ε.
    pub theorem_conditions_met: bool,
    pub(super) cases: Cases,
}

/// How often the rarer branches were taken, so that tests can tell that they reached them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Cases {
    pub cut_at_first_edge: u64,
    pub shifted_up_to_repeat: u64,
    pub shifted_whole: u64,
}

pub fn color(
    graph: &Graph,
    options: &ColorOptions,
    random: &mut Random,
    context: &Context,
) -> Result<(Vec<u32>, NearVizingReport)> {
    let degree = graph.info.max_degree;
    let budget = options.upper_bound(&graph.info);
    let first_colors = degree + share_of(options.epsilon / 2.0, degree).max(1);
    let allowed_flagged_degree = share_of(options.epsilon, degree) / 6;
    let mut report = parameters(&graph.info, options, first_colors);
    report.cutting = allowed_flagged_degree > 0;

    let mut chains = Chains::new(Table::new(
        graph,
        if report.cutting { budget } else { first_colors },
        Room::Ample,
    )?);
    chains.table.palette = first_colors;
    let threads = context.threads_for(graph.adjacency().edge_count());
    let edges = parallel::alongside(
        threads,
        || chains.table.touch(),
        || random_order(graph.adjacency(), random),
    )?;
    let ell = if report.cutting {
        usize::try_from(report.ell).unwrap_or(UNLIMITED)
    } else {
        UNLIMITED
    };
    let mut stage_1 = Stage1 {
        chains,
        ell,
        flagged: Vec::new(),
        report,
        random,
    };
    stage_1.run(edges, context);
    let Stage1 {
        mut chains,
        flagged,
        mut report,
        random,
        ..
    } = stage_1;
    report.flagged = flagged.len() as u64;
    report.flagged_max_degree = max_degree(&flagged);
    report.fallback = report.flagged_max_degree > allowed_flagged_degree;
    if report.fallback {
        vizing::fill_all(&mut chains, flagged, context);
    } else {
        let fresh = first_colors..first_colors + 3 * report.flagged_max_degree;
        chains.table.palette = fresh.end;
        for edge in flagged {
            greedy::color_edge(&mut chains.table, edge, fresh.clone(), random);
        }
    }
    let mut colors = memory::filled(UNCOLORED, graph.adjacency().edge_count())?;
    chains.table.read_colors(graph, &mut colors, context);
    Ok((colors, report))
}

/// A report with κ, ℓ and the theorem's condition filled in.
fn parameters(graph: &GraphInfo, options: &ColorOptions, first_colors: u32) -> NearVizingReport {
    let log_n_over_epsilon = (graph.vertices.max(2) as f64).ln() / options.epsilon;
    let wait = u64::from(first_colors.div_ceil(first_colors - graph.max_degree));
    let (kappa, ell) = if options.paper_constants {
        let kappa = options
            .kappa
            .unwrap_or((50.0 * log_n_over_epsilon).ceil() as u64);
        (
            kappa,
            (50.0 * kappa as f64 * kappa as f64 * log_n_over_epsilon).ceil() as u64,
        )
    } else {
        (
            options.kappa.unwrap_or(KAPPA_WAITS * wait),
            ELL_WAITS * wait,
        )
    };
    let theorem_applies = f64::from(graph.max_degree) >= 500.0 * log_n_over_epsilon;
    let ell = options.ell.unwrap_or(ell);
    let theorem_conditions_met = theorem_applies
        && options.epsilon < 1.0
        && kappa >= (50.0 * log_n_over_epsilon).ceil() as u64
        && ell >= (50.0 * kappa as f64 * kappa as f64 * log_n_over_epsilon).ceil() as u64;
    NearVizingReport {
        kappa,
        ell,
        attempts: 1,
        theorem_applies,
        theorem_conditions_met,
        ..NearVizingReport::default()
    }
}

struct Stage1<'a> {
    chains: Chains,
    ell: usize,
    flagged: Vec<Hole>,
    report: NearVizingReport,
    random: &'a mut Random,
}

impl Stage1<'_> {
    /// Colors every edge but the flagged ones.
    fn run(&mut self, edges: Vec<Hole>, context: &Context) {
        let mut samples: [(Sample, Option<u32>); BATCH] = Default::default();
        for (start, batch) in (0..).step_by(BATCH).zip(edges.chunks(BATCH)) {
            context.tick(Stage::Color, start, edges.len());
            self.prepare(&edges[start..], &mut samples);
            for (&(x, y), (sample, favorite)) in batch.iter().zip(&mut samples) {
                let table = &mut self.chains.table;
                match favorite
                    .filter(|&alpha| table.is_missing(x, alpha) & table.is_missing(y, alpha))
                {
                    // The fan would be happy at its first leaf.
                    Some(alpha) => table.color(x, y, alpha),
                    None => self.color_by_chain((x, y), sample),
                }
            }
        }
    }

    /// Draws the samples for the first batch of `edges`, finds their favorites as things stand, and
    /// prefetches what coloring them will touch.
    #[inline(never)]
    fn prepare(&mut self, edges: &[Hole], samples: &mut [(Sample, Option<u32>); BATCH]) {
        let table = &self.chains.table;
        for &(x, y) in edges.iter().skip(BATCH).take(BATCH) {
            table.prefetch_vertex(x);
            table.prefetch_vertex(y);
        }
        for (&(x, y), (sample, _)) in edges.iter().zip(samples.iter_mut()) {
            let mut palette = SampledPalette {
                sample,
                random: self.random,
            };
            palette.redraw(self.report.kappa);
            if table.has_short_rows() {
                let first = palette.peek(table);
                table.prefetch_slot(x, first);
                table.prefetch_slot(y, first);
            }
        }
        for (&(x, y), (sample, favorite)) in edges.iter().zip(samples) {
            let mut palette = SampledPalette {
                sample,
                random: self.random,
            };
            *favorite = palette.favorite(table, x, y);
            if favorite.is_none() {
                table.prefetch_row(x);
            }
            if let Some(alpha) = favorite.or_else(|| palette.first_missing(table, y)) {
                table.prefetch_slot(x, alpha);
                table.prefetch_slot(y, alpha);
            }
        }
    }

    /// One iteration of the paper's loop, for the edge `xy` with pivot `x`.
    #[inline(never)]
    fn color_by_chain(&mut self, edge: Hole, sample: &mut Sample) {
        let Self {
            chains,
            ell,
            flagged,
            report,
            random,
        } = self;
        let (mut palette, mut failures) = (SampledPalette { sample, random }, 0);
        let chain = loop {
            if let Some(chain) = chains.find(edge, &mut palette, UNLIMITED, *ell) {
                break chain;
            }
            failures += 1;
            report.attempts = report.attempts.max(failures + 1);
            palette.redraw(
                report
                    .kappa
                    .saturating_mul(1 << (failures / FAILURES_PER_SIZE).min(32)),
            );
        };
        if chain.is_long {
            let ell_prime = 1 + random.index(*ell);
            flagged.push(chains.path.cut(&mut chains.table, ell_prime));
            report.longest_path = *ell as u64;
            report.cases.cut_at_first_edge += u64::from(ell_prime == 1);
        }
        match chains.augment(chain) {
            Shift::Happy => return,
            Shift::UpToRepeat => report.cases.shifted_up_to_repeat += 1,
            Shift::Whole => report.cases.shifted_whole += 1,
        }
        report.longest_path = report.longest_path.max(chains.path.length() as u64);
    }
}

/// The edges, each with a random end first as its pivot. One shuffle equals picking from U at random each time.
fn random_order(graph: Adjacency<'_>, random: &mut Random) -> Result<Vec<Hole>> {
    let mut edges = memory::with_capacity(graph.edge_count())?;
    graph.for_each_batch(0..graph.edge_count(), |_, lower, upper| {
        for (lower, upper) in lower.chunks(64).zip(upper.chunks(64)) {
            let coins = random.bits();
            let ends = lower.iter().zip(upper).enumerate();
            edges.extend(ends.map(|(bit, (&u, &v))| {
                select_unpredictable(coins >> bit & 1 == 0, (u, v), (v, u))
            }));
        }
    });
    random.shuffle(&mut edges);
    Ok(edges)
}

fn max_degree(edges: &[Hole]) -> u32 {
    let mut ends: Vec<u32> = edges.iter().flat_map(|&(u, v)| [u, v]).collect();
    ends.sort_unstable();
    ends.chunk_by(|a, b| a == b)
        .map(|run| run.len() as u32)
        .max()
        .unwrap_or(0)
}
