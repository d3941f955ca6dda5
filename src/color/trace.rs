//! Records the [`Step`]s of one run, and passes each to the context as it ends.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use crate::{context::Context, step::Step};

/// The kinds of step. Those from `Konig` to `LongWalk` are in the order that a component gets them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Technique {
    Sweep,
    Table,
    Halving,
    BreadthFirst,
    ShortChains,
    Sliding,
    Meeting,
    Perturbation,
    Components,
    Konig,
    Fournier,
    QuickProofs,
    ShortWalk,
    OddCuts,
    RecolorThin,
    Walk,
    Recolor,
    Backtracking,
    Sat,
    LongWalk,
    VizingChains,
    Slices,
    NearVizing,
    Greedy,
    Balance,
    Birkhoff,
    Grouping,
    Constraints,
    FirstFit,
    Evictions,
    Spread,
    HomeAndAway,
}

impl Technique {
    /// As in `docs/algorithms.md`.
    fn name(self) -> &'static str {
        match self {
            Self::Sweep => "sweep",
            Self::Table => "table",
            Self::Halving => "halving",
            Self::BreadthFirst | Self::RecolorThin | Self::Recolor => "breadth first",
            Self::ShortChains => "short chains",
            Self::Sliding => "sliding",
            Self::Meeting => "meeting",
            Self::Perturbation => "perturbation",
            Self::Components => "components",
            Self::Konig => "König",
            Self::Fournier => "Fournier",
            Self::QuickProofs => "quick proofs",
            Self::ShortWalk | Self::Walk | Self::LongWalk => "random walk",
            Self::OddCuts => "odd cuts",
            Self::Backtracking => "backtracking",
            Self::Sat => "SAT",
            Self::VizingChains => "Vizing chains",
            Self::Slices => "slices",
            Self::NearVizing => "near-vizing",
            Self::Greedy => "greedy",
            Self::Balance => "balance",
            Self::Birkhoff => "Birkhoff",
            Self::Grouping => "grouping",
            Self::Constraints => "constraints",
            Self::FirstFit => "first fit",
            Self::Evictions => "evictions",
            Self::Spread => "spread",
            Self::HomeAndAway => "home and away",
        }
    }
}

pub struct Trace<'a> {
    steps: Vec<Step>,
    uncolored: u64,
    /// When the last step ended. All time since then counts for the next.
    lap_start: Instant,
    /// Set between [`Self::start_summing`] and [`Self::finish_summing`].
    sums: Option<BTreeMap<Technique, Outcome>>,
    context: &'a Context,
}

#[derive(Clone, Copy, Default)]
struct Outcome {
    colors: u32,
    /// Negative if it left more edges uncolored than it found.
    newly_colored: i64,
    work: u64,
    time: Duration,
}

impl<'a> Trace<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self {
            steps: Vec::new(),
            uncolored: 0,
            lap_start: Instant::now(),
            sums: None,
            context,
        }
    }

    /// Says that the next step starts from nothing, on a graph with this many `edges`.
    pub fn start(&mut self, edges: u64) {
        self.uncolored = edges;
    }

    /// Records a step that has just ended, and has left this many `holes` in the whole graph.
    pub fn record(&mut self, technique: Technique, colors: u32, holes: usize, work: u64) {
        let newly_colored = self.uncolored as i64 - holes as i64;
        self.record_change(technique, colors, newly_colored, work);
    }

    /// The same for a step that knows only a part of the graph.
    pub fn record_change(
        &mut self,
        technique: Technique,
        colors: u32,
        newly_colored: i64,
        work: u64,
    ) {
        let start = std::mem::replace(&mut self.lap_start, Instant::now());
        let time = self.lap_start - start;
        let Some(sums) = &mut self.sums else {
            let outcome = Outcome {
                colors,
                newly_colored,
                work,
                time,
            };
            return self.push(technique, outcome);
        };
        let sum = sums.entry(technique).or_default();
        sum.colors = colors;
        sum.newly_colored += newly_colored;
        sum.work += work;
        sum.time += time;
    }

    /// Adds up the steps of each technique from now on, as there may be millions of components.
    pub fn start_summing(&mut self) {
        self.sums = Some(BTreeMap::new());
    }

    pub fn finish_summing(&mut self) {
        for (technique, sum) in self.sums.take().into_iter().flatten() {
            self.push(technique, sum);
        }
    }

    pub fn into_steps(self) -> Vec<Step> {
        self.steps
    }

    fn push(&mut self, technique: Technique, outcome: Outcome) {
        let uncolored_before = self.uncolored;
        self.uncolored = uncolored_before.saturating_add_signed(-outcome.newly_colored);
        let step = Step {
            name: technique.name(),
            colors: outcome.colors,
            uncolored_before,
            uncolored_after: self.uncolored,
            work: outcome.work,
            time: outcome.time,
        };
        self.context.report_step(&step);
        self.steps.push(step);
    }
}
