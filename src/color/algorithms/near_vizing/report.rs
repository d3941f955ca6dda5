//! The parameters of the paper's algorithm, and the record of a run.

use crate::{color::options::ColorOptions, csr::GraphInfo};

/// The default κ and ℓ, in units of the expected wait for a missing color at a vertex of degree Δ.
const KAPPA_WAITS: u64 = 16;
const ELL_WAITS: u64 = 16;
/// The theorem needs Δ ≥ 500 ln n / ε,
const THEOREM_DEGREE_FACTOR: f64 = 500.0;
/// κ ≥ 50 ln n / ε and ℓ ≥ 50 κ² ln n / ε.
const THEOREM_PARAMETER_FACTOR: f64 = 50.0;

/// What happened in the paper's algorithm.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearVizingReport {
    /// κ, the most colors sampled for an edge before its sample is redrawn.
    pub kappa: u64,
    /// ℓ, the length at which paths are cut.
    pub ell: u64,
    /// Whether a first pass colored what it could before Stage 1.
    pub warm_start: bool,
    /// The number of edges given to Stage 1: all of them, or those that the warm start left.
    pub stage_1_edges: u64,
    /// Whether paths were cut at all. They are not where εΔ < 6, which leaves Stage 2 no room.
    pub cutting: bool,
    /// The number of edges flagged in Stage 1.
    pub flagged: u64,
    /// Δ(G*), the largest number of flagged edges at one vertex.
    pub flagged_max_degree: u32,
    /// The most edges walked along one path in Stage 1.
    pub longest_path: u64,
    /// The most samples drawn for one edge: 1 unless one was exhausted.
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

impl NearVizingReport {
    /// The report before a run: κ, ℓ and what the theorem says of them.
    pub(super) fn with_parameters(
        graph: &GraphInfo,
        options: &ColorOptions,
        stage_1_colors: u32,
    ) -> Self {
        let theorem = Theorem::new(graph.vertices, options.epsilon);
        let spare_colors = stage_1_colors - graph.max_degree;
        let wait = u64::from(stage_1_colors.div_ceil(spare_colors));
        let kappa = match options.kappa {
            Some(kappa) => kappa,
            None if options.paper_constants => theorem.min_kappa(),
            None => KAPPA_WAITS * wait,
        };
        let ell = match options.ell {
            Some(ell) => ell,
            None if options.paper_constants => theorem.min_ell(kappa),
            None => ELL_WAITS * wait,
        };
        let degree_suffices = f64::from(graph.max_degree) >= theorem.min_degree();
        let parameters_suffice = kappa >= theorem.min_kappa() && ell >= theorem.min_ell(kappa);
        Self {
            kappa,
            ell,
            warm_start: options.warm_start,
            attempts: 1,
            theorem_applies: degree_suffices,
            theorem_conditions_met: degree_suffices && parameters_suffice && options.epsilon < 1.0,
            ..Self::default()
        }
    }
}

/// What the paper's theorem asks for, at one n and ε.
struct Theorem {
    log_n_over_epsilon: f64,
}

impl Theorem {
    fn new(vertices: u64, epsilon: f64) -> Self {
        Self {
            log_n_over_epsilon: (vertices.max(2) as f64).ln() / epsilon,
        }
    }

    fn min_degree(&self) -> f64 {
        THEOREM_DEGREE_FACTOR * self.log_n_over_epsilon
    }

    fn min_kappa(&self) -> u64 {
        (THEOREM_PARAMETER_FACTOR * self.log_n_over_epsilon).ceil() as u64
    }

    fn min_ell(&self, kappa: u64) -> u64 {
        let kappa = kappa as f64;
        (THEOREM_PARAMETER_FACTOR * kappa * kappa * self.log_n_over_epsilon).ceil() as u64
    }
}
