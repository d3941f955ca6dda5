//! What a caller can ask of the coloring, and what follows from it.

use std::fmt;

use super::{
    table::{Room, Table},
    vizing::guaranteed_colors,
};
use crate::{
    csr::GraphInfo,
    error::{Error, Result},
};

/// A way to color edges. Δ is the largest degree, and μ the most edges between two vertices.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Algorithm {
    /// As few colors as it can: usually Δ, and never more than [`Vizing`](Self::Vizing) may use.
    #[default]
    Auto,
    /// The quickest way to Δ + 1 colors, or min(Δ + μ, ⌊3Δ/2⌋) with parallel edges.
    Vizing,
    /// Dhawan's randomized algorithm: max(Δ + 1, ⌊(1 + ε)Δ⌋) colors, for simple graphs.
    NearVizing,
    /// The folklore random algorithm: ⌊(2 + ε)Δ⌋ colors.
    Greedy,
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::Vizing => "vizing",
            Self::NearVizing => "near-vizing",
            Self::Greedy => "greedy",
        })
    }
}

/// How to color. Start from the default and set what you need.
///
/// ```
/// let mut options = vizing::ColorOptions::default();
/// options.algorithm = vizing::Algorithm::NearVizing;
/// options.epsilon = 0.25;
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ColorOptions {
    /// By default [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// The seed of every random choice; by default 0.
    pub seed: u64,
    /// ε for `NearVizing` and `Greedy`, above 0 and at most 1; by default 0.1.
    pub epsilon: f64,
    /// Scales the steps that `Auto` may spend searching; by default 1, and at 0 it does not search.
    pub effort: u32,
    /// Fail with [`Error::TooManyColors`] rather than use more colors than this.
    pub max_colors: Option<u32>,
    /// Make the color classes differ in size by at most one edge.
    pub balance: bool,
    /// κ for `NearVizing`: the most colors sampled for one edge.
    pub kappa: Option<u64>,
    /// ℓ for `NearVizing`: the length at which a path is cut.
    pub ell: Option<u64>,
    /// Take κ and ℓ, where not given, from the paper's theorem.
    pub paper_constants: bool,
    /// Refuse to start if the work may need more bytes than this, or than the system has left.
    pub memory: Option<u64>,
}

impl Default for ColorOptions {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            seed: 0,
            epsilon: 0.1,
            effort: 1,
            max_colors: None,
            balance: false,
            kappa: None,
            ell: None,
            paper_constants: false,
            memory: None,
        }
    }
}

impl ColorOptions {
    /// About how many bytes coloring and auditing such a graph may need, beside the graph itself.
    pub fn memory_needed(&self, graph: &GraphInfo) -> u64 {
        let (room, per_edge, per_vertex) = match self.algorithm {
            Algorithm::Auto => (Room::Tight, 5, 24),
            Algorithm::Vizing => (Room::Tight, 5, 4),
            Algorithm::NearVizing => (Room::Ample, 8, 4),
            Algorithm::Greedy => (Room::Ample, 4, 4),
        };
        let per_edge = per_edge + if self.balance { 12 } else { 0 };
        Table::bytes(graph, self.upper_bound(graph), room)
            + per_edge * graph.edges
            + per_vertex * graph.vertices
    }

    pub(super) fn upper_bound(&self, graph: &GraphInfo) -> u32 {
        let degree = graph.max_degree;
        let extra = share_of(self.epsilon, degree);
        match self.algorithm {
            Algorithm::Auto | Algorithm::Vizing => guaranteed_colors(graph),
            Algorithm::NearVizing => degree + extra.max(1),
            Algorithm::Greedy => 2 * degree + extra,
        }
    }

    pub(super) fn check(&self, graph: &GraphInfo) -> Result<()> {
        let fault = if !(self.epsilon > 0.0 && self.epsilon <= 1.0) {
            "⟨epsilon⟩ must be above 0 and at most 1"
        } else if self.kappa == Some(0) || self.ell == Some(0) {
            "⟨kappa⟩ and ⟨ell⟩ must be at least 1"
        } else if self.algorithm == Algorithm::NearVizing && graph.multigraph {
            "near-vizing is for simple graphs, and this is a multigraph; \
             use ⟨algorithm = auto⟩, or read it without ⟨multigraph⟩"
        } else {
            return Ok(());
        };
        Err(Error::Options(fault.to_owned()))
    }

    /// What to try when the result has too many colors.
    pub(super) fn advice(&self) -> &'static str {
        if self.algorithm == Algorithm::Auto {
            "try a higher ⟨effort⟩ or another ⟨seed⟩"
        } else {
            "try ⟨algorithm = auto⟩"
        }
    }
}

/// ⌊fraction × degree⌋, for a fraction of at most 1. A decimal such as 0.29 is a little less as a
/// float, which must not cost a color.
pub(super) fn share_of(fraction: f64, degree: u32) -> u32 {
    degree.min((fraction * f64::from(degree) * (1.0 + f64::EPSILON)) as u32)
}
