//! Schedules of the kinds that people make get the fewest rounds, and rematches far apart.

use vizing::{Algorithm, Family, Proof, Solution};

use super::random_puzzles::Puzzle;
use crate::helpers::graphs::*;

/// A puzzle whose constraints a hidden coloring keeps, and the number of its colors.
fn planted(edges: Edges, pinned_percent: usize, absent_percent: usize) -> (Puzzle, u32) {
    let mut dice = Dice::new(edges.len() as u64);
    let mut puzzle = Puzzle::new(edges);
    let hidden = puzzle.solve(|options| options.seed = 99).unwrap();
    let mut renamed: Vec<u32> = (0..hidden.color_count()).collect();
    dice.shuffle(&mut renamed);
    let vertices = hidden.graph().csr().info().vertices as usize;
    for (class, &color) in hidden.classes().iter().zip(&renamed) {
        let mut is_busy = vec![false; vertices];
        for &edge in class {
            let (u, v) = puzzle.edges[edge];
            is_busy[u as usize] = true;
            is_busy[v as usize] = true;
            if dice.below(100) < pinned_percent {
                puzzle.pins.push((edge, color));
            }
        }
        for vertex in (0..vertices).filter(|&vertex| !is_busy[vertex]) {
            if dice.below(100) < absent_percent {
                puzzle.absences.push((vertex as u32, color));
            }
        }
    }
    (puzzle, hidden.color_count())
}

fn latin_square(order: u32) -> Edges {
    (0..order * order)
        .map(|cell| (cell / order, order + cell % order))
        .collect()
}

/// Every class has a lesson in every period.
fn timetable(teachers: u32, classes: usize, periods: u32) -> Edges {
    let mut dice = Dice::new(7);
    let mut staff: Vec<u32> = (0..teachers).collect();
    let mut lessons = Vec::new();
    for _ in 0..periods {
        dice.shuffle(&mut staff);
        lessons.extend(staff[..classes].iter().copied().zip(teachers..));
    }
    lessons
}

#[track_caller]
fn solved(puzzle: &Puzzle) -> Solution {
    puzzle.solve(|_| {}).unwrap()
}

#[test]
fn planted_constraints_cost_no_color() {
    for (edges, pinned, absent) in [
        (clique(20), 50, 0),
        (clique(21), 30, 100),
        (latin_square(20), 55, 0),
        (timetable(20, 15, 25), 10, 80),
        (regular(1000, 6, 1), 5, 0),
        (
            generated(
                Family::Rmat {
                    scale: 9,
                    edges: 4000,
                },
                1,
            ),
            70,
            0,
        ),
    ] {
        let (puzzle, colors) = planted(edges, pinned, absent);
        let solution = solved(&puzzle);
        assert_eq!(solution.color_count(), colors, "{pinned}% and {absent}%");
        assert!(solution.is_optimal());
    }
}

#[test]
fn courts_take_as_many_rounds_as_counting_says() {
    for (teams, courts, rounds) in [(8, 2, 14), (9, 3, 12), (9, 4, 9), (20, 7, 28), (6, 1, 15)] {
        let mut puzzle = Puzzle::new(clique(teams));
        puzzle.max_class_size = Some(courts);
        let solution = solved(&puzzle);
        assert_eq!(solution.color_count(), rounds);
        assert!(solution.is_optimal());
        for algorithm in [Algorithm::Vizing, Algorithm::NearVizing, Algorithm::Greedy] {
            puzzle
                .solve(|options| options.algorithm = algorithm)
                .unwrap();
        }
    }
}

#[test]
fn a_holiday_stays_empty() {
    let mut puzzle = Puzzle::new(clique(9));
    puzzle.absences = (0..9).map(|team| (team, 4)).collect();
    let solution = solved(&puzzle);
    assert!(solution.classes()[4].is_empty());
    assert_eq!(
        *solution.proof(),
        Proof::Attendance {
            edges: 36,
            colors: 9
        }
    );
    assert!(solution.is_optimal());
}

#[test]
fn a_far_pin_leaves_the_other_rounds_together() {
    let mut puzzle = Puzzle::new(clique(10));
    puzzle.pins.push((3, 2_000_000));
    let solution = solved(&puzzle);
    assert_eq!(
        solution
            .colors()
            .iter()
            .filter(|&&color| color >= 9)
            .count(),
        1
    );
    assert!(solution.is_optimal());
}

#[test]
fn equal_multiplicities_are_spread_evenly() {
    for (teams, legs, rounds_in_a_leg) in [(20, 2, 19), (9, 2, 9), (10, 3, 9), (7, 4, 7)] {
        let mut puzzle = Puzzle::new(clique(teams).repeat(legs));
        puzzle.spread = true;
        // The second game is in the last leg, whose rounds follow those of the others.
        for pins in [vec![], vec![(0, 2), (1, rounds_in_a_leg * legs as u32 - 1)]] {
            puzzle.pins = pins;
            let solution = solved(&puzzle);
            assert_eq!(solution.color_count(), legs as u32 * rounds_in_a_leg);
            assert_eq!(
                puzzle.smallest_gap(solution.colors()),
                Some(rounds_in_a_leg)
            );
        }
    }
}

#[test]
fn unequal_multiplicities_are_spread_too() {
    // Rivals in a division meet twice, in 16 rounds.
    let mut puzzle = Puzzle::new([clique(12), side_by_side(&[clique(6), clique(6)])].concat());
    puzzle.spread = true;
    for balance in [false, true] {
        let solution = puzzle.solve(|options| options.balance = balance).unwrap();
        assert_eq!(solution.color_count(), 16);
        assert!(puzzle.smallest_gap(solution.colors()) >= Some(7));
    }

    puzzle.edges = timetable(8, 5, 20)[..93].to_vec();
    let classes = puzzle
        .solve(|options| options.balance = true)
        .unwrap()
        .classes();
    assert!(classes.iter().all(|class| [4, 5].contains(&class.len())));
}

#[test]
fn large_bundles_are_interleaved() {
    let counts = [(1, 500), (2, 500), (3, 500), (4, 501)];
    let edges = counts.map(|(leaf, count)| vec![(0, leaf); count]).concat();
    let mut puzzle = Puzzle::new(edges);
    puzzle.spread = true;
    let solution = solved(&puzzle);
    let audited = solution.audited().unwrap();
    let gap = audited.smallest_gap(&vizing::Context::default()).unwrap();
    assert!(gap >= Some(3), "{gap:?}");
}

#[test]
fn a_large_bundle_keeps_its_distance_from_a_pin() {
    let mut puzzle = Puzzle::new([vec![(0, 1); 400], vec![(2, 3); 1601]].concat());
    puzzle.spread = true;
    puzzle.pins.push((0, 800));
    let solution = solved(&puzzle);
    let mut colors = solution.colors()[..400].to_vec();
    colors.sort_unstable();
    assert!(colors.windows(2).all(|pair| pair[1] - pair[0] >= 2));
}

#[test]
fn colors_forbidden_for_a_whole_bundle_are_passed_over() {
    let mut puzzle = Puzzle::new(vec![(0, 1); 3000]);
    puzzle.bans.extend((0..3000).map(|color| ((0, 1), color)));
    let solution = solved(&puzzle);
    assert_eq!(
        (solution.color_count(), solution.is_optimal()),
        (6000, true)
    );
}

#[test]
fn large_counts_with_absences_reach_their_bound() {
    const COUNT: u32 = 3000;
    let mut puzzle = Puzzle::new([(0, 1), (1, 2), (2, 3)].repeat(COUNT as usize));
    puzzle.absences.extend((0..COUNT).map(|color| (0, color)));
    puzzle
        .absences
        .extend((COUNT..2 * COUNT).map(|color| (3, color)));
    let solution = solved(&puzzle);
    assert_eq!(solution.color_count(), 5 * COUNT / 2);
    let is_on_blocks = |step: &vizing::Step| step.name == "evictions" && step.colors < COUNT;
    assert!(solution.steps().iter().any(is_on_blocks));
}
