//! Hands a small [`Problem`] to a SAT solver, which needs no narrow cuts. It does not know that
//! colors are alike, so it is the weaker search where there are many.
//!
//! There is one variable for each bundle and each color that is open to it.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::{Verdict, problem::Problem};
use crate::{context::Context, error::Result};

/// Up to this many literals, "at most one" is a clause for each pair, which propagates fastest.
const MAX_PAIRWISE: usize = 24;
/// A conflict costs about 64 steps, and one more for every 8 variables.
const STEPS_PER_CONFLICT: u64 = 64;
const VARIABLES_PER_STEP: u64 = 8;

/// Stops the solver.
struct ConflictLimit<'a> {
    conflicts_left: u64,
    context: &'a Context,
}

impl Callbacks for ConflictLimit<'_> {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
            self.context.report_time();
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.context.is_cancelled() || self.context.is_late()
    }
}

pub struct Formula<'a> {
    solver: Solver<ConflictLimit<'a>>,
    problem: &'a Problem,
    /// For each bundle and each of its open colors, that one of its edges has the color.
    has_color: Vec<Vec<Lit>>,
    clauses_left: u64,
    context: &'a Context,
}

impl<'a> Formula<'a> {
    /// `None` if it takes more than `max_clauses`.
    pub fn new(problem: &'a Problem, max_clauses: u64, context: &'a Context) -> Option<Self> {
        let conflict_limit = ConflictLimit {
            conflicts_left: u64::MAX,
            context,
        };
        let mut formula = Self {
            solver: Solver::new(SolverOpts::default(), conflict_limit),
            problem,
            has_color: Vec::new(),
            clauses_left: max_clauses,
            context,
        };
        for bundle in &problem.bundles {
            let colors = formula.new_literals(bundle.open_colors.len());
            formula.at_most(bundle.copies, &colors)?;
            formula.at_least(bundle.copies, &colors)?;
            formula.has_color.push(colors);
        }
        for star in problem.stars().values() {
            formula.add_vertex(star)?;
        }
        formula.add_quotas()?;
        Some(formula)
    }

    /// Where all colors are alike, they can be renamed to suit any one vertex.
    pub fn break_symmetry(&mut self) {
        let problem = self.problem;
        let stars = problem.stars();
        let fullest = stars.values().max_by_key(|star| problem.edge_count(star));
        let copies = |&bundle: &usize| std::iter::repeat_n(bundle, problem.bundles[bundle].copies);
        for (color, bundle) in (0..).zip(fullest.into_iter().flatten().flat_map(copies)) {
            self.add_clause(vec![self.literal(bundle, color)]);
        }
    }

    /// Whether the edges can be colored, if about `budget` steps can tell.
    pub fn run(&mut self, budget: u64) -> Result<Verdict> {
        self.solver.cb_mut().conflicts_left = budget / self.steps_per_conflict();
        let answer = self.solver.solve_limited(&[]);
        self.context.check()?;
        Ok(if answer == lbool::TRUE {
            Verdict::Colored
        } else if answer == lbool::FALSE {
            Verdict::Impossible
        } else {
            Verdict::Undecided
        })
    }

    pub fn steps(&self) -> u64 {
        self.solver.num_clauses() + self.solver.num_conflicts() * self.steps_per_conflict()
    }

    /// The colors of a bundle, after the verdict [`Verdict::Colored`].
    pub fn colors_of(&self, bundle: usize) -> impl Iterator<Item = u32> {
        let open_colors = self.problem.bundles[bundle].open_colors.iter().copied();
        open_colors.filter(move |&color| {
            SolverInterface::value_lit(&self.solver, self.literal(bundle, color)) == lbool::TRUE
        })
    }

    fn steps_per_conflict(&self) -> u64 {
        STEPS_PER_CONFLICT + u64::from(self.solver.num_vars()) / VARIABLES_PER_STEP
    }

    /// The color must be open to the bundle.
    fn literal(&self, bundle: usize, color: u32) -> Lit {
        let open_colors = &self.problem.bundles[bundle].open_colors;
        self.has_color[bundle][open_colors.partition_point(|&open| open < color)]
    }

    fn literals(&self, bundles: &[usize], color: u32) -> Vec<Lit> {
        bundles
            .iter()
            .map(|&bundle| self.literal(bundle, color))
            .collect()
    }

    fn add_vertex(&mut self, star: &[usize]) -> Option<()> {
        let takers = self.problem.takers(star);
        let needs_all_colors = self.problem.edge_count(star) == takers.len();
        for (color, bundles) in takers {
            let literals = self.literals(&bundles, color);
            self.at_most(1, &literals)?;
            // This follows from the rest, but the solver would be slow to see it.
            if needs_all_colors {
                self.at_least(1, &literals)?;
            }
        }
        Some(())
    }

    fn add_quotas(&mut self) -> Option<()> {
        let all: Vec<usize> = (0..self.problem.bundles.len()).collect();
        for (color, bundles) in self.problem.takers(&all) {
            let quota = self.problem.quotas[color as usize];
            self.at_most(quota as usize, &self.literals(&bundles, color))?;
        }
        Some(())
    }

    fn at_least(&mut self, count: usize, literals: &[Lit]) -> Option<()> {
        if count > literals.len() {
            self.add_clause(Vec::new());
        } else if count == 1 {
            self.add_clause(literals.to_vec());
        } else {
            let negations: Vec<Lit> = literals.iter().map(|&literal| !literal).collect();
            self.at_most(literals.len() - count, &negations)?;
        }
        Some(())
    }

    fn at_most(&mut self, count: usize, literals: &[Lit]) -> Option<()> {
        if count >= literals.len() {
            return Some(());
        }
        let excess = literals.len() - count;
        if count == 1 && literals.len() <= MAX_PAIRWISE {
            self.spend(literals.len() * excess / 2)?;
            for (place, &one) in literals.iter().enumerate() {
                for &other in &literals[..place] {
                    self.add_clause(vec![!one, !other]);
                }
            }
        } else {
            self.spend(excess * (2 * count + 1))?;
            self.add_counter(count, literals);
        }
        Some(())
    }

    /// Sinz's sequential counter, less the cells that cannot matter. In row `falses`, cell `trues`
    /// says that more than `trues` of the literals up to place `falses + trues` hold.
    fn add_counter(&mut self, most: usize, literals: &[Lit]) {
        let mut previous_row: Vec<Lit> = Vec::new();
        for falses in 0..literals.len() - most {
            let row = self.new_literals(most);
            for (&before, &after) in previous_row.iter().zip(&row) {
                self.add_clause(vec![!before, after]);
            }
            for trues in 0..=most {
                let mut clause = vec![!literals[falses + trues]];
                if trues > 0 {
                    clause.push(!row[trues - 1]);
                }
                clause.extend(row.get(trues));
                self.add_clause(clause);
            }
            previous_row = row;
        }
    }

    fn spend(&mut self, clauses: usize) -> Option<()> {
        self.clauses_left = self.clauses_left.checked_sub(clauses as u64)?;
        Some(())
    }

    fn new_literals(&mut self, count: usize) -> Vec<Lit> {
        let mut literals = Vec::with_capacity(count);
        for _ in 0..count {
            literals.push(Lit::new(self.solver.new_var_default(), true));
        }
        literals
    }

    fn add_clause(&mut self, mut literals: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut literals);
    }
}
