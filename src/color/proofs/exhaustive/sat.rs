//! Hands a small component to a SAT solver, which needs no narrow cuts. It does not know that
//! colors are alike, or parallel edges, so it is the weaker search where there are many of either.
//!
//! There is one variable for each edge and color.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::Verdict;
use crate::{context::Context, error::Result};

pub const MAX_EDGES: u64 = 2000;
pub const MAX_COLORS: u32 = 16;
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
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.context.check().is_err()
    }
}

pub struct Formula<'a> {
    solver: Solver<ConflictLimit<'a>>,
    /// For each edge and color, that the edge has the color.
    has_color: Vec<Vec<Lit>>,
    palette: usize,
    context: &'a Context,
}

impl<'a> Formula<'a> {
    /// That this many `edges` fit the palette. `edges_at` has their numbers at each vertex, and no
    /// more at any than there are colors.
    pub fn new(edges: usize, edges_at: &[Vec<usize>], palette: u32, context: &'a Context) -> Self {
        let conflict_limit = ConflictLimit {
            conflicts_left: u64::MAX,
            context,
        };
        let mut formula = Self {
            solver: Solver::new(SolverOpts::default(), conflict_limit),
            has_color: Vec::new(),
            palette: palette as usize,
            context,
        };
        for _ in 0..edges {
            formula.add_edge();
        }
        for edges in edges_at {
            formula.add_vertex(edges);
        }
        // The colors can be renamed to suit any one vertex.
        let fullest = edges_at.iter().max_by_key(|edges| edges.len());
        for (color, &edge) in fullest.into_iter().flatten().enumerate() {
            formula.at_least_one(vec![formula.has_color[edge][color]]);
        }
        formula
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

    /// The color of an edge, after the verdict [`Verdict::Colored`].
    pub fn color_of(&self, edge: usize) -> u32 {
        let is_true =
            |&literal: &Lit| SolverInterface::value_lit(&self.solver, literal) == lbool::TRUE;
        let color = self.has_color[edge].iter().position(is_true);
        color.expect("the formula gives each edge a color") as u32
    }

    fn steps_per_conflict(&self) -> u64 {
        STEPS_PER_CONFLICT + u64::from(self.solver.num_vars()) / VARIABLES_PER_STEP
    }

    fn add_edge(&mut self) {
        let mut colors = Vec::new();
        for _ in 0..self.palette {
            colors.push(Lit::new(self.solver.new_var_default(), true));
        }
        self.at_most_one(&colors);
        self.at_least_one(colors.clone());
        self.has_color.push(colors);
    }

    fn add_vertex(&mut self, edges: &[usize]) {
        for color in 0..self.palette {
            let takers: Vec<Lit> = edges
                .iter()
                .map(|&edge| self.has_color[edge][color])
                .collect();
            self.at_most_one(&takers);
            // This follows from the rest, but the solver would be slow to see it.
            if edges.len() == self.palette {
                self.at_least_one(takers);
            }
        }
    }

    fn at_least_one(&mut self, mut literals: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut literals);
    }

    fn at_most_one(&mut self, literals: &[Lit]) {
        for (place, &one) in literals.iter().enumerate() {
            for &other in &literals[..place] {
                self.at_least_one(vec![!one, !other]);
            }
        }
    }
}
