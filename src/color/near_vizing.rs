//! Abhishek Dhawan's (1 + ε)Δ-edge-coloring algorithm, under the paper's names.
//!
//! Stage 1 takes the edges in random order and colors each by a Vizing chain over a small sample of
//! (1 + ε/2)Δ colors. A path that reaches ℓ edges is cut at a random edge, which is *flagged*.
//! Stage 2 colors the graph G* of flagged edges greedily, with 3Δ(G*) fresh colors.
//! `docs/paper.md` lists each departure from the paper, with its reason.

use super::{
    ColorOptions, Hole, UNCOLORED,
    chain::{Chains, Shift, UNLIMITED},
    fan::Palette,
    greedy,
    options::share_of,
    table::{Room, Table},
    vizing,
};
use crate::{
    context::{Context, Stage},
    csr::{Graph, GraphInfo},
    error::Result,
    support::{memory, random::Random},
};

/// The default κ and ℓ, in units of the expected wait for a missing color at a full vertex.
const KAPPA_WAITS: u64 = 16;
const ELL_WAITS: u64 = 16;
/// A sample can be too small for any chain, so it doubles after this many failures on one edge.
const FAILURES_PER_SIZE: u64 = 4;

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
    /// Whether Δ ≥ 500 ln n / ε, which the theorem's running time assumes.
    pub theorem_applies: bool,
    pub(super) cases: Cases,
}

/// How often the rarer branches were taken, so that tests can tell that they reached them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Cases {
    pub cut_at_first_edge: u64,
    pub shifted_up_to_repeat: u64,
    pub shifted_whole: u64,
}

/// The palette C: up to κ colors drawn with replacement, ordered as drawn, and drawn only when needed.
struct SampledPalette {
    drawn: Vec<u32>,
    kappa: u64,
    random: Random,
}

impl SampledPalette {
    /// min M(φ, v) ∩ C.
    #[inline(always)]
    fn first_missing(&mut self, table: &Table, v: u32) -> Option<u32> {
        if let Some(&color) = self.drawn.iter().find(|&&color| table.is_missing(v, color)) {
            return Some(color);
        }
        while (self.drawn.len() as u64) < self.kappa {
            let color = self.random.color(table.palette);
            self.drawn.push(color);
            if table.is_missing(v, color) {
                return Some(color);
            }
        }
        None
    }
}

impl Palette for SampledPalette {
    #[inline(always)]
    fn offer(&mut self, table: &Table, _pivot: u32, leaf: u32, previous: Option<u32>) -> Option<u32> {
        if previous.is_none() { self.first_missing(table, leaf) } else { None }
    }

    #[inline(always)]
    fn missing_at_pivot(&mut self, table: &Table, pivot: u32) -> Option<u32> {
        self.first_missing(table, pivot)
    }
}

pub fn color(
    graph: &Graph,
    options: &ColorOptions,
    random: Random,
    context: &Context,
) -> Result<(Vec<u32>, NearVizingReport)> {
    let degree = graph.info.max_degree;
    let budget = options.upper_bound(&graph.info);
    let first_colors = degree + share_of(options.epsilon / 2.0, degree).max(1);
    let allowed_flagged_degree = share_of(options.epsilon, degree) / 6;
    let mut report = parameters(&graph.info, options, first_colors);
    report.cutting = allowed_flagged_degree > 0;

    let mut chains = Chains::new(Table::new(graph, if report.cutting { budget } else { first_colors }, Room::Ample)?);
    chains.table.palette = first_colors;
    let mut palette = SampledPalette { drawn: Vec::new(), kappa: report.kappa, random };
    let flagged = stage_1(graph, &mut chains, &mut palette, &mut report, context)?;

    report.flagged = flagged.len() as u64;
    report.flagged_max_degree = max_degree(&flagged);
    report.fallback = report.flagged_max_degree > allowed_flagged_degree;
    if report.fallback {
        vizing::fill_all(&mut chains, flagged, context);
    } else {
        let fresh = first_colors..first_colors + 3 * report.flagged_max_degree;
        chains.table.palette = fresh.end;
        for edge in flagged {
            greedy::color_edge(&mut chains.table, edge, fresh.clone(), &mut palette.random);
        }
    }
    let mut colors = memory::with_capacity(graph.adjacency().edge_count())?;
    colors.resize(graph.adjacency().edge_count(), UNCOLORED);
    chains.table.read_colors(graph.adjacency(), &mut colors, context);
    Ok((colors, report))
}

/// A report with κ, ℓ and the theorem's condition filled in.
fn parameters(graph: &GraphInfo, options: &ColorOptions, first_colors: u32) -> NearVizingReport {
    let log_n_over_epsilon = (graph.vertices.max(2) as f64).ln() / options.epsilon;
    let wait = u64::from(first_colors.div_ceil(first_colors - graph.max_degree));
    let (kappa, ell) = if options.paper_constants {
        let kappa = options.kappa.unwrap_or((50.0 * log_n_over_epsilon).ceil() as u64);
        (kappa, (50.0 * kappa as f64 * kappa as f64 * log_n_over_epsilon).ceil() as u64)
    } else {
        (options.kappa.unwrap_or(KAPPA_WAITS * wait), ELL_WAITS * wait)
    };
    let theorem_applies = f64::from(graph.max_degree) >= 500.0 * log_n_over_epsilon;
    NearVizingReport {
        kappa,
        ell: options.ell.unwrap_or(ell),
        attempts: 1,
        theorem_applies,
        ..NearVizingReport::default()
    }
}

/// Colors every edge but those it returns: the flagged ones.
fn stage_1(
    graph: &Graph,
    chains: &mut Chains,
    palette: &mut SampledPalette,
    report: &mut NearVizingReport,
    context: &Context,
) -> Result<Vec<Hole>> {
    // One shuffle is the same as picking from U at random each time. The pivot comes first.
    let mut unprocessed = memory::with_capacity(graph.adjacency().edge_count())?;
    graph
        .edges()
        .for_each(|(u, v)| unprocessed.push(std::hint::select_unpredictable(palette.random.coin(), (u, v), (v, u))));
    palette.random.shuffle(&mut unprocessed);

    let ell = if report.cutting { usize::try_from(report.ell).unwrap_or(UNLIMITED) } else { UNLIMITED };
    let mut flagged = Vec::new();
    for (index, &edge) in unprocessed.iter().enumerate() {
        context.tick(Stage::Color, index, unprocessed.len());
        chains.prefetch_ahead(&unprocessed, index);
        let mut failures = 0;
        let chain = loop {
            palette.drawn.clear();
            palette.kappa = report.kappa.saturating_mul(1 << (failures / FAILURES_PER_SIZE).min(32));
            match chains.find(edge, palette, UNLIMITED, ell) {
                Some(chain) => break chain,
                None => failures += 1,
            }
            report.attempts = report.attempts.max(failures + 1);
        };
        if chain.is_long {
            let ell_prime = 1 + palette.random.index(ell);
            flagged.push(chains.path.cut(&mut chains.table, ell_prime));
            report.longest_path = ell as u64;
            report.cases.cut_at_first_edge += u64::from(ell_prime == 1);
        }
        match chains.augment(chain) {
            Shift::Happy => continue,
            Shift::UpToRepeat => report.cases.shifted_up_to_repeat += 1,
            Shift::Whole => report.cases.shifted_whole += 1,
        }
        report.longest_path = report.longest_path.max(chains.path.length() as u64);
    }
    Ok(flagged)
}

fn max_degree(edges: &[Hole]) -> u32 {
    let mut ends: Vec<u32> = edges.iter().flat_map(|&(u, v)| [u, v]).collect();
    ends.sort_unstable();
    ends.chunk_by(|a, b| a == b).map(|run| run.len() as u32).max().unwrap_or(0)
}
