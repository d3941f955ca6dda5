//! Random mixes of constraints, against a naive checker and brute force.

use std::collections::BTreeSet;

use vizing::{ColorOptions, Constraints, Context, Error, Graph, GraphBuilder, Proof, Solution};

use super::brute_force::fits;
use crate::helpers::graphs::*;

/// A graph with constraints. Its vertices count from 0, and it may have loops.
#[derive(Debug, Clone, Default)]
pub struct Puzzle {
    pub edges: Edges,
    pub max_class_size: Option<u64>,
    pub pins: Vec<(usize, u32)>,
    pub absences: Vec<(u32, u32)>,
    pub bans: Vec<((u32, u32), u32)>,
    pub spread: bool,
    pub is_directed: bool,
}

impl Puzzle {
    pub fn new(edges: Edges) -> Self {
        Self {
            edges,
            ..Self::default()
        }
    }

    fn random(dice: &mut Dice, max_edges: usize, has_loops: bool) -> Self {
        let vertices = 2 + dice.below(1 + max_edges / 2);
        let mut edges = Vec::new();
        for _ in 0..1 + dice.below(max_edges) {
            let u = dice.below(vertices);
            let step = usize::from(!has_loops) + dice.below(vertices - 1);
            edges.push((u as u32, ((u + step) % vertices) as u32));
        }
        if dice.below(4) == 0 {
            edges.truncate(max_edges / 2);
            let rematches: Edges = edges.iter().map(|&(u, v)| (v, u)).collect();
            edges.extend(rematches);
        }
        let mut puzzle = Self::new(edges.clone());
        puzzle.spread = dice.below(3) == 0;
        puzzle.is_directed = dice.below(2) == 0;
        if dice.below(3) == 0 {
            puzzle.max_class_size = Some(1 + dice.below(3) as u64);
        }
        let colors = 2 + dice.below(5.max(max_edges / 2));
        for _ in 0..dice.below(3) * dice.below(max_edges) {
            let edge = dice.below(edges.len());
            let color = dice.below(colors) as u32;
            match dice.below(5) {
                0 => puzzle.pins.push((edge, color)),
                1 | 2 => puzzle.bans.push((edges[edge], color)),
                _ => puzzle.absences.push((edges[edge].0, color)),
            }
        }
        puzzle
    }

    fn constraints(&self) -> Constraints {
        let mut constraints = Constraints::default();
        constraints.max_class_size = self.max_class_size;
        constraints.spread = self.spread;
        for &(edge, color) in &self.pins {
            constraints.pin(edge, color);
        }
        for &(vertex, color) in &self.absences {
            constraints.forbid_at(vertex, color);
        }
        for &((u, v), color) in &self.bans {
            constraints.forbid_between(u, v, color);
        }
        constraints
    }

    fn graph(&self) -> vizing::OrderedGraph {
        let mut builder = GraphBuilder::new();
        let highest = self.edges.iter().map(|&(u, v)| u.max(v)).max();
        for vertex in 0..=highest.unwrap_or(0) {
            builder.add_vertex(vertex).unwrap();
        }
        builder.add_edges(self.edges.iter().copied()).unwrap();
        let graph = builder.build(&Context::default()).unwrap();
        if self.is_directed {
            return graph.directed(&Context::default()).unwrap();
        }
        graph
    }

    /// Any solution is checked.
    #[track_caller]
    pub fn solve(&self, set: impl FnOnce(&mut ColorOptions)) -> vizing::Result<Solution> {
        let mut options = color_options(set);
        *options.constraints_mut() = self.constraints();
        let solution = vizing::solve(self.graph(), &options, &Context::default())?;
        let colors = solution.colors();
        assert!(self.is_solved_by(colors), "{colors:?} for {self:?}");
        assert_eq!(colors.iter().max().unwrap() + 1, solution.color_count());
        if self.pins.is_empty() && self.absences.is_empty() && self.bans.is_empty() {
            assert!(solution.classes().iter().all(|class| !class.is_empty()));
        }
        Ok(solution)
    }

    fn is_solved_by(&self, colors: &[u32]) -> bool {
        let colors: Vec<Option<u32>> = colors.iter().copied().map(Some).collect();
        (0..colors.len()).all(|edge| self.may_have(edge, colors[edge].unwrap(), &colors[..edge]))
    }

    /// Whether an edge may have a color, beside the `earlier` edges that have theirs.
    pub fn may_have(&self, edge: usize, color: u32, earlier: &[Option<u32>]) -> bool {
        let (u, v) = self.edges[edge];
        let classmates = (0..earlier.len()).filter(|&other| earlier[other] == Some(color));
        let meets = |other: usize| {
            let (a, b) = self.edges[other];
            a == u || a == v || b == u || b == v
        };
        !classmates.clone().any(meets)
            && (classmates.count() as u64) < self.max_class_size.unwrap_or(u64::MAX)
            && self.pins.iter().all(|&pin| pin.0 != edge || pin.1 == color)
            && !self.absences.contains(&(u, color))
            && !self.absences.contains(&(v, color))
            && !self.bans.contains(&((u, v), color))
            && (self.is_directed || !self.bans.contains(&((v, u), color)))
    }

    fn pins_can_hold(&self) -> bool {
        let mut colors = vec![None; self.edges.len()];
        for &(edge, color) in &self.pins {
            colors[edge] = None;
            if !self.may_have(edge, color, &colors) {
                return false;
            }
            colors[edge] = Some(color);
        }
        true
    }

    /// The least difference between the colors of parallel edges.
    pub fn smallest_gap(&self, colors: &[u32]) -> Option<u32> {
        let pair = |edge: usize| {
            let (u, v) = self.edges[edge];
            (u != v).then_some((u.min(v), u.max(v)))
        };
        let mut gaps = Vec::new();
        for edge in 0..colors.len() {
            for other in
                (0..edge).filter(|&other| pair(edge).is_some() && pair(other) == pair(edge))
            {
                gaps.push(colors[edge].abs_diff(colors[other]));
            }
        }
        gaps.into_iter().min()
    }
}

#[test]
fn no_lower_bound_is_beaten_by_brute_force() {
    let mut dice = Dice::new(1);
    let mut kinds = BTreeSet::new();
    let mut refused = 0;
    for seed in 0..3000 {
        let puzzle = Puzzle::random(&mut dice, 7, seed % 3 == 0);
        let outcome = puzzle.solve(|options| options.seed = seed);
        if !puzzle.pins_can_hold() {
            assert!(matches!(outcome, Err(Error::Input { .. })), "{puzzle:?}");
            refused += 1;
            continue;
        }
        let solution = outcome.unwrap_or_else(|error| panic!("{error} for {puzzle:?}"));
        let fewer = solution.color_count() - 1;
        assert_eq!(fits(&puzzle, fewer), Some(false), "{puzzle:?}");
        assert!(solution.is_optimal(), "{puzzle:?}");
        kinds.insert(solution.proof().kind());

        match puzzle.solve(|options| options.max_colors = Some(fewer)) {
            Err(Error::TooManyColors {
                impossible: true, ..
            }) => {}
            other => panic!("{other:?} for {puzzle:?}"),
        }
    }
    assert!(refused > 100);
    for kind in [
        "degree",
        "overfull",
        "class_size",
        "pinned",
        "blocked",
        "attendance",
        "exhaustive",
    ] {
        assert!(kinds.contains(kind), "{kind} is not in {kinds:?}");
    }
}

#[test]
fn every_mix_of_up_to_30_edges_is_proven() {
    let mut dice = Dice::new(5);
    let cases = 120;
    let mut confirmed = 0;
    for seed in 0..cases {
        let mut puzzle = Puzzle::random(&mut dice, 30, seed % 5 == 0);
        while !puzzle.pins_can_hold() {
            puzzle.pins.pop();
        }
        puzzle.spread &= seed % 4 == 0;
        let solution = puzzle.solve(|options| options.seed = seed).unwrap();
        assert!(solution.is_optimal(), "{puzzle:?}");
        let fits_in_fewer = fits(&puzzle, solution.color_count() - 1);
        assert_ne!(fits_in_fewer, Some(true), "{puzzle:?}");
        confirmed += u64::from(fits_in_fewer.is_some());
    }
    assert!(confirmed > cases * 3 / 4, "{confirmed}");
}

#[test]
fn larger_mixes_are_kept_and_spreading_costs_nothing() {
    let mut dice = Dice::new(2);
    for seed in 0..20 {
        let mut puzzle = Puzzle::random(&mut dice, 60, seed % 3 == 0);
        while !puzzle.pins_can_hold() {
            puzzle.pins.pop();
        }
        let set = |options: &mut ColorOptions| {
            options.seed = seed;
            options.effort = 0;
        };
        puzzle.spread = false;
        let plain = puzzle.solve(set).unwrap();
        puzzle.spread = true;
        let spread = puzzle.solve(set).unwrap();
        assert!(spread.color_count() <= plain.color_count(), "{puzzle:?}");
        assert_eq!(spread.colors(), puzzle.solve(set).unwrap().colors());
    }
}

#[test]
fn the_audit_agrees_with_the_naive_checker() {
    let mut dice = Dice::new(3);
    let context = Context::default();
    let mut verdicts = [0; 2];
    for seed in 0..3000 {
        let puzzle = Puzzle::random(&mut dice, 6, seed % 3 == 0);
        let colors: Vec<u32> = puzzle.edges.iter().map(|_| dice.below(6) as u32).collect();
        let graph = puzzle.graph();
        if graph.clashes(&colors, &context).unwrap().is_empty() {
            let breaches = graph
                .breaches(&colors, &puzzle.constraints(), &context)
                .unwrap();
            let is_valid = puzzle.is_solved_by(&colors);
            assert_eq!(breaches.is_empty(), is_valid, "{colors:?} for {puzzle:?}");
            verdicts[usize::from(is_valid)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn no_forged_proof_passes_its_recount() {
    let mut dice = Dice::new(4);
    let context = Context::default();
    let mut passed = BTreeSet::new();
    for _ in 0..4000 {
        let mut puzzle = Puzzle::random(&mut dice, 6, false);
        // In CSR order, the edges have the same numbers for the audit.
        let graph = puzzle.graph();
        let graph: &Graph = graph.csr();
        puzzle.edges = graph.arcs().collect();
        let vertices = graph.info().vertices as usize + 1;
        let edges = graph.info().edges + u64::from(dice.below(8) == 0);
        let colors = dice.below(6) as u32;
        let mut vertex = || dice.below(vertices) as u32;
        for proof in [
            Proof::ClassSize {
                edges,
                size: vertex().into(),
            },
            Proof::Pinned {
                ends: (vertex(), vertex()),
                color: colors,
            },
            Proof::Blocked {
                vertex: vertex(),
                neighbors: vec![vertex(), vertex()],
                colors,
            },
            Proof::Attendance { edges, colors },
        ] {
            if puzzle
                .constraints()
                .audit_proof(graph, &proof, colors + 1, &context)
                .is_ok()
            {
                assert_eq!(
                    fits(&puzzle, colors),
                    Some(false),
                    "{proof:?} for {puzzle:?}"
                );
                passed.insert(proof.kind());
            }
        }
    }
    assert_eq!(passed.len(), 4);
}

#[test]
fn constraints_on_what_is_not_there_are_refused() {
    let path = Puzzle::new(vec![(0, 1), (1, 2)]);
    let changes: [fn(&mut Puzzle); 6] = [
        |puzzle| puzzle.max_class_size = Some(0),
        |puzzle| puzzle.pins.push((2, 0)),
        |puzzle| puzzle.pins.push((0, u32::MAX)),
        |puzzle| puzzle.absences.push((3, 0)),
        |puzzle| puzzle.absences.push((0, 10_000_000)),
        |puzzle| puzzle.bans.push(((3, 0), 0)),
    ];
    for change in changes {
        let mut puzzle = path.clone();
        change(&mut puzzle);
        assert!(
            matches!(puzzle.solve(|_| {}), Err(Error::Options(_))),
            "{puzzle:?}"
        );
    }
}
