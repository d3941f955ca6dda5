//! What a caller can ask of the coloring, and what follows from it.

use std::{fmt, path::PathBuf, time::Duration};

use super::engine::{chain::guaranteed_colors, table::Room};
use crate::{
    constraints::Constraints,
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
    /// Scales the steps that `Auto` may spend searching; by default 1, and at 0 it searches only
    /// in multigraphs, as `Vizing` does.
    pub effort: u32,
    /// Make `Auto` search until a proof or for this long, and then take its best coloring, which
    /// can thus depend on the machine. A first coloring and [spreading](Constraints::spread) are
    /// never cut short.
    pub time_limit: Option<Duration>,
    /// Fail with [`Error::TooManyColors`] rather than use more colors than this.
    pub max_colors: Option<u32>,
    /// Make the color classes differ in size by at most one edge.
    pub balance: bool,
    /// Make the [phases](crate::Phase) few, without using more colors. It cannot be combined with
    /// `balance` or any constraint.
    ///
    /// ```
    /// use vizing::{ColorOptions, Context, GraphBuilder, solve};
    ///
    /// let context = Context::default();
    /// let mut ports = GraphBuilder::bipartite();
    /// ports.add_edges([(0_u32, 0_u32), (0, 1), (1, 0), (1, 1)])?;
    /// let traffic = ports.build(&context)?.repeated(&[70, 30, 30, 70], &context)?;
    /// let mut options = ColorOptions::default();
    /// options.group = true;
    ///
    /// let slots = solve(traffic, &options, &context)?;
    /// let phases = slots.phases(&context)?;
    /// assert_eq!(phases.iter().map(|phase| phase.length).collect::<Vec<_>>(), [70, 30]);
    /// assert_eq!(slots.audited()?.phase_count(&context)?, 2);
    /// assert_eq!(slots.audited()?.phases(&context)?[1].first_color, 70);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub group: bool,
    /// Programs should use [`constraints`](Self::constraints) and
    /// [`constraints_mut`](Self::constraints_mut).
    #[doc(hidden)]
    pub limits: Constraints,
    /// κ for `NearVizing`: the most colors sampled for one edge.
    pub kappa: Option<u64>,
    /// ℓ for `NearVizing`: the length at which a path is cut.
    pub ell: Option<u64>,
    /// Take κ and ℓ, where not given, from the paper's theorem.
    pub paper_constants: bool,
    /// Start `NearVizing` with a quick first pass, and give the paper's stages only the edges that
    /// it leaves. The bound on colors and the paper's theorem hold as before.
    pub warm_start: bool,
    /// The bytes to stay within; by default what the system has left. [`color`](crate::color()) and
    /// [`solve`](crate::solve) count them beside the graph, and refuse to start if they may need
    /// more. [`color_within`](crate::color_within) counts the graph too, and goes to disk instead.
    pub memory: Option<u64>,
    /// Where `color_within` puts its files; by default the system's temporary folder.
    pub temp_dir: Option<PathBuf>,
    /// Make `color_within` refuse rather than go to disk, as for [`annotate`](crate::annotate()),
    /// which reads the colors in no order.
    pub in_memory: bool,
}

impl Default for ColorOptions {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            seed: 0,
            epsilon: 0.1,
            effort: 1,
            time_limit: None,
            max_colors: None,
            balance: false,
            group: false,
            limits: Constraints::default(),
            kappa: None,
            ell: None,
            paper_constants: false,
            warm_start: false,
            memory: None,
            temp_dir: None,
            in_memory: false,
        }
    }
}

impl ColorOptions {
    /// The constraints that the coloring must satisfy; by default none.
    pub fn constraints(&self) -> &Constraints {
        &self.limits
    }

    /// The same, to add or change some. [`Constraints`] has an example.
    pub fn constraints_mut(&mut self) -> &mut Constraints {
        &mut self.limits
    }

    /// About how many bytes coloring and auditing such a graph may need, beside the graph itself.
    pub fn memory_needed(&self, graph: &GraphInfo) -> u64 {
        let room = match self.algorithm {
            Algorithm::Auto | Algorithm::Vizing => Room::Tight,
            Algorithm::NearVizing | Algorithm::Greedy => Room::Ample,
        };
        let mut bytes_per_edge = match self.algorithm {
            // The colors, and some holes.
            Algorithm::Auto | Algorithm::Vizing => 5,
            // The shuffled edges, which are gone before the colors come.
            Algorithm::NearVizing => 8,
            Algorithm::Greedy => 4,
        };
        if self.balance || self.constraints().max_class_size.is_some() {
            // The edges of the classes that are too large.
            bytes_per_edge += 12;
        }
        if self.time_limit.is_some() {
            // The best colors so far.
            bytes_per_edge += 4;
        }
        let mut bytes_per_vertex = match self.algorithm {
            // Marks, waiting holes and components, beside the numbering of the edges.
            Algorithm::Auto => 24,
            _ => 4,
        };
        if self.constraints().names_colors() || self.constraints().spread {
            // The schedule's board, with its rules and the constraints themselves.
            bytes_per_edge += 100;
            bytes_per_vertex += 48;
        }
        room.table_bytes(graph, self.upper_bound(graph))
            + bytes_per_edge * graph.edges
            + bytes_per_vertex * graph.vertices
    }

    /// What is asked for that the bounded path cannot do, if anything.
    pub(super) fn need_of_whole_table(&self) -> Option<&'static str> {
        match self.algorithm {
            Algorithm::NearVizing => Some("⟨algorithm = near-vizing⟩ cannot work on disk, and"),
            Algorithm::Greedy => Some("⟨algorithm = greedy⟩ cannot work on disk, and"),
            _ if self.balance => Some("⟨balance⟩ cannot work on disk, and"),
            _ if self.group => Some("⟨group⟩ cannot work on disk, and"),
            _ if self.time_limit.is_some() => Some("⟨time_limit⟩ cannot work on disk, and"),
            _ if !self.constraints().is_empty() => Some(
                "the constraints of a schedule cannot be kept on disk, and keeping them in memory",
            ),
            _ if self.in_memory => Some("coloring in memory, as for ⟨annotate⟩,"),
            _ => None,
        }
    }

    /// The most colors that the algorithm may use on such a graph.
    pub(super) fn upper_bound(&self, graph: &GraphInfo) -> u32 {
        let degree = graph.max_degree;
        let extra = fraction_of(self.epsilon, degree);
        match self.algorithm {
            Algorithm::Auto | Algorithm::Vizing => guaranteed_colors(graph),
            Algorithm::NearVizing => degree + extra.max(1),
            Algorithm::Greedy => 2 * degree + extra,
        }
    }

    pub(super) fn check(&self, graph: &GraphInfo) -> Result<()> {
        let refuse = |fault: &str| Err(Error::Options(fault.to_owned()));
        let is_epsilon_in_range = self.epsilon > 0.0 && self.epsilon <= 1.0;
        if !is_epsilon_in_range {
            return refuse("⟨epsilon⟩ must be above 0 and at most 1");
        }
        if self.kappa == Some(0) || self.ell == Some(0) {
            return refuse("⟨kappa⟩ and ⟨ell⟩ must be at least 1");
        }
        if let Some(option) = self.rival_of_group().filter(|_| self.group) {
            return refuse(&format!(
                "⟨group⟩ cannot be combined with {option}, which it would not keep"
            ));
        }
        if self.time_limit.is_some() && self.algorithm != Algorithm::Auto {
            return refuse("⟨time_limit⟩ applies only to ⟨algorithm = auto⟩");
        }
        if self.algorithm == Algorithm::NearVizing && graph.multigraph {
            return refuse(
                "near-vizing is for simple graphs, and this is a multigraph; \
                 use ⟨algorithm = auto⟩, or read it without ⟨multigraph⟩",
            );
        }
        Ok(())
    }

    fn rival_of_group(&self) -> Option<&'static str> {
        let constraints = self.constraints();
        if self.balance {
            Some("⟨balance⟩")
        } else if constraints.spread {
            Some("⟨spread⟩")
        } else if constraints.max_class_size.is_some() {
            Some("⟨max_class_size⟩")
        } else if constraints.names_colors() || !constraints.files.is_empty() {
            Some("⟨pin⟩ or ⟨forbid⟩")
        } else {
            None
        }
    }

    pub(crate) fn with_constraints(&self, constraints: Constraints) -> Self {
        Self {
            limits: constraints,
            temp_dir: self.temp_dir.clone(),
            ..*self
        }
    }

    /// The options for one round of a search that starts again and again, from round 0 on: another
    /// seed each time, and an effort that has been doubled this often.
    pub(super) fn for_round(&self, round: u32, doublings: u32) -> Self {
        let mut options = self.with_constraints(Constraints::default());
        options.seed = self.seed.wrapping_add(round.into());
        options.effort = self
            .effort
            .max(1)
            .saturating_mul(2_u32.saturating_pow(doublings));
        options
    }

    /// What to try when the result has too many colors.
    pub(super) fn advice(&self) -> &'static str {
        if self.time_limit.is_some() {
            "try a longer ⟨time_limit⟩"
        } else if self.algorithm == Algorithm::Auto {
            "try a higher ⟨effort⟩ or another ⟨seed⟩"
        } else {
            "try ⟨algorithm = auto⟩"
        }
    }
}

/// ⌊fraction × degree⌋, for a fraction of at most 1. A decimal such as 0.29 is a little less as a
/// float, which must not cost a color.
pub(super) fn fraction_of(fraction: f64, degree: u32) -> u32 {
    let product = fraction * f64::from(degree) * (1.0 + f64::EPSILON);
    degree.min(product as u32)
}
