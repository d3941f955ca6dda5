//! The flags that say how to color.

use std::time::Duration;

use clap::ValueEnum;
use vizing::{Algorithm, ColorOptions, Error, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Coloring")]
pub struct MethodFlags {
    /// The coloring algorithm; Δ is the max degree [default: auto, or near-vizing if one of its
    /// flags is given]
    #[arg(short, long, ignore_case = true)]
    pub algorithm: Option<AlgorithmName>,
    /// Seed the random choices; the same seed gives the same coloring
    #[arg(long, default_value_t = ColorOptions::default().seed)]
    pub seed: u64,
    /// Exit with status 1 rather than use more than K colors
    #[arg(long, value_name = "K")]
    pub max_colors: Option<u32>,
    /// Make the color classes differ in size by at most one edge
    #[arg(long)]
    pub balance: bool,
    /// Repeat each color class for as long as possible, so that there are few phases
    #[arg(long)]
    pub group: bool,
    /// Multiply the search budget of auto by N; 0 turns the search off for simple graphs [default:
    /// 1]
    #[arg(long, value_name = "N")]
    pub effort: Option<u32>,
    /// Search until a proof or for this long, then take the best coloring, which can depend on the
    /// machine; reading and writing are not counted
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    pub time_limit: Option<f64>,
    /// Set ε, the share of extra colors that near-vizing and greedy may use; above 0 and at most 1
    /// [default: 0.1]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    pub epsilon: Option<f64>,
    /// Set κ for near-vizing: the max number of colors sampled for one edge
    #[arg(long, value_name = "N")]
    pub kappa: Option<u64>,
    /// Set ℓ for near-vizing: the length at which paths are cut
    #[arg(long, value_name = "N")]
    pub ell: Option<u64>,
    /// Give near-vizing the κ and ℓ of the theorem in Dhawan's paper
    #[arg(long)]
    pub paper_constants: bool,
    /// Start near-vizing with a quick greedy pass, and give it only the edges that remain
    #[arg(long)]
    pub warm_start: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum AlgorithmName {
    /// The fewest colors: Δ wherever it can; at most Δ+1, or Δ+μ with up to μ parallel edges
    Auto,
    /// The quickest way to at most Δ+1 colors, or Δ+μ
    Vizing,
    /// At most (1+ε)Δ colors, or Δ+1 if that is more; from Abhishek Dhawan, "A Simple Algorithm for
    /// Near-Vizing Edge-Coloring in Near-Linear Time"
    NearVizing,
    /// Random greedy: at most (2+ε)Δ colors
    Greedy,
}

impl MethodFlags {
    pub fn into_options(self) -> Result<ColorOptions> {
        let algorithm = self.algorithm();
        let refuse = |flag_does: &str| {
            Err(Error::Options(format!(
                "{flag_does} not apply to the algorithm {algorithm}"
            )))
        };
        if self.tunes_the_paper() && algorithm != Algorithm::NearVizing {
            return refuse("⟨kappa⟩, ⟨ell⟩ and ⟨paper_constants⟩ do");
        }
        if self.warm_start && algorithm != Algorithm::NearVizing {
            return refuse("⟨warm_start⟩ does");
        }
        if self.epsilon.is_some() && !matches!(algorithm, Algorithm::NearVizing | Algorithm::Greedy)
        {
            return refuse("⟨epsilon⟩ does");
        }
        if self.effort.is_some() && algorithm != Algorithm::Auto {
            return refuse("⟨effort⟩ does");
        }
        if self.time_limit.is_some() && algorithm != Algorithm::Auto {
            return refuse("⟨time_limit⟩ does");
        }

        let mut options = ColorOptions::default();
        options.algorithm = algorithm;
        options.seed = self.seed;
        options.max_colors = self.max_colors;
        options.balance = self.balance;
        options.group = self.group;
        options.effort = self.effort.unwrap_or(options.effort);
        options.time_limit = self.time_limit.map(duration).transpose()?;
        options.epsilon = self.epsilon.unwrap_or(options.epsilon);
        options.kappa = self.kappa;
        options.ell = self.ell;
        options.paper_constants = self.paper_constants;
        options.warm_start = self.warm_start;
        Ok(options)
    }

    fn algorithm(&self) -> Algorithm {
        let implies_the_paper = self.tunes_the_paper() || self.warm_start || self.epsilon.is_some();
        match self.algorithm {
            None if implies_the_paper => Algorithm::NearVizing,
            None | Some(AlgorithmName::Auto) => Algorithm::Auto,
            Some(AlgorithmName::Vizing) => Algorithm::Vizing,
            Some(AlgorithmName::NearVizing) => Algorithm::NearVizing,
            Some(AlgorithmName::Greedy) => Algorithm::Greedy,
        }
    }

    fn tunes_the_paper(&self) -> bool {
        self.kappa.is_some() || self.ell.is_some() || self.paper_constants
    }
}

fn duration(seconds: f64) -> Result<Duration> {
    if seconds >= 0.0 {
        return Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }
    let message = "⟨time_limit⟩ must be a number of seconds, 0 or more";
    Err(Error::Options(message.to_owned()))
}
