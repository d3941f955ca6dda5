//! Hall's condition: some edges must find room among their open colors, each of which can take only
//! so many of them. It settles the pigeonhole problems that a SAT solver would need ages for.

use std::{cmp::Reverse, collections::VecDeque};

use foldhash::{HashMap, HashSet};

use super::problem::Problem;
use crate::{context::Context, error::Result};

/// Every odd set among this many vertices of the highest degree is tried.
const BUSIEST_VERTICES: usize = 9;

/// Whether about `steps` suffice to show that some edges lack room: those at one vertex, all of
/// them, or those within a small odd set.
pub fn is_violated(problem: &Problem, steps: u64, context: &Context) -> Result<bool> {
    let all = (0..problem.bundles.len()).collect();
    let mut steps_left = steps;
    let stars = problem.stars().into_values();
    for bundles in stars.chain([all]).chain(odd_sets(problem)) {
        let mut assignment = Assignment::new(problem, &bundles);
        for &bundle in &bundles {
            for _ in 0..problem.bundles[bundle].copies {
                context.check()?;
                if assignment.steps > steps_left || context.is_late() {
                    return Ok(false);
                }
                if !assignment.add_edge(bundle) {
                    return Ok(true);
                }
            }
        }
        steps_left = steps_left.saturating_sub(assignment.steps);
    }
    Ok(false)
}

/// The bundles within each.
fn odd_sets(problem: &Problem) -> impl Iterator<Item = Vec<usize>> {
    let mut busiest: Vec<(u32, Vec<usize>)> = problem.stars().into_iter().collect();
    busiest.sort_by_cached_key(|(_, star)| Reverse(problem.edge_count(star)));
    busiest.truncate(BUSIEST_VERTICES);
    // Each bundle between two of those, with a bit for each of its ends.
    let mut among_them = Vec::new();
    for (number, bundle) in problem.bundles.iter().enumerate() {
        let places = bundle
            .ends
            .map(|end| busiest.iter().position(|&(vertex, _)| vertex == end));
        if let [Some(u), Some(v)] = places {
            among_them.push((number, 1_u32 << u | 1 << v));
        }
    }
    let sets = (0..1_u32 << busiest.len()).filter(|set| set.count_ones() % 2 == 1);
    sets.map(move |set| {
        let within = among_them.iter().filter(|&&(_, ends)| ends & set == ends);
        within.map(|&(number, _)| number).collect()
    })
}

/// Colors for some edges that keep to the room in each, and differ within a bundle.
struct Assignment<'a> {
    problem: &'a Problem,
    room: HashMap<u32, usize>,
    /// The bundles that have each color.
    holders: HashMap<u32, Vec<usize>>,
    steps: u64,
}

impl<'a> Assignment<'a> {
    fn new(problem: &'a Problem, bundles: &[usize]) -> Self {
        let mut room = HashMap::default();
        let mut steps = 0;
        for (color, takers) in problem.takers(bundles) {
            steps += takers.len() as u64;
            let quota = problem.quotas[color as usize] as usize;
            room.insert(color, quota.min(matching_bound(problem, &takers)));
        }
        Self {
            problem,
            room,
            holders: HashMap::default(),
            steps,
        }
    }

    /// Searches breadth first for an augmenting path. Returns whether there is one.
    fn add_edge(&mut self, first: usize) -> bool {
        // For each bundle reached, the color that it would give up, and to whom.
        let mut gives_up: HashMap<usize, (u32, usize)> = HashMap::default();
        let mut seen_colors = HashSet::default();
        let mut queue = VecDeque::from([first]);
        while let Some(bundle) = queue.pop_front() {
            for &color in &self.problem.bundles[bundle].open_colors {
                let holders = self.holders.entry(color).or_default();
                self.steps += 1 + holders.len() as u64;
                if holders.contains(&bundle) || !seen_colors.insert(color) {
                    continue;
                }
                if holders.len() < self.room[&color] {
                    holders.push(bundle);
                    self.pass_colors_back(bundle, &gives_up);
                    return true;
                }
                for &holder in holders.iter() {
                    if holder != first && !gives_up.contains_key(&holder) {
                        gives_up.insert(holder, (color, bundle));
                        queue.push_back(holder);
                    }
                }
            }
        }
        false
    }

    fn pass_colors_back(&mut self, last: usize, gives_up: &HashMap<usize, (u32, usize)>) {
        let mut giver = last;
        while let Some(&(color, taker)) = gives_up.get(&giver) {
            let holders = self.holders.entry(color).or_default();
            holders.retain(|&holder| holder != giver);
            holders.push(taker);
            giver = taker;
        }
    }
}

/// No matching among these bundles is larger: it takes at most half of their vertices, and a vertex
/// of any cover for each edge.
fn matching_bound(problem: &Problem, bundles: &[usize]) -> usize {
    let all_ends = || bundles.iter().map(|&bundle| problem.bundles[bundle].ends);
    let mut degrees: HashMap<u32, usize> = HashMap::default();
    for end in all_ends().flatten() {
        *degrees.entry(end).or_default() += 1;
    }
    let mut cover = HashSet::default();
    for [u, v] in all_ends() {
        if !cover.contains(&u) && !cover.contains(&v) {
            cover.insert(if degrees[&u] >= degrees[&v] { u } else { v });
        }
    }
    cover.len().min(degrees.len() / 2)
}
