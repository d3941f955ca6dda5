//! Tries every way to solve a small puzzle, one color after another.

use std::collections::HashSet;

use super::random_puzzles::Puzzle;

const MAX_STEPS: u32 = 30_000;

/// Whether this many colors will do, or `None` if that takes too long to tell.
pub fn fits(puzzle: &Puzzle, palette: u32) -> Option<bool> {
    let mut search = Search {
        puzzle,
        palette,
        dead_ends: HashSet::new(),
        steps: 0,
    };
    let fits = search.can_finish(0, (0..puzzle.edges.len()).collect());
    (fits || search.steps < MAX_STEPS).then_some(fits)
}

struct Search<'a> {
    puzzle: &'a Puzzle,
    palette: u32,
    dead_ends: HashSet<(u32, Vec<usize>)>,
    steps: u32,
}

impl Search<'_> {
    /// Whether the edges that are `left` fit the colors from this one on.
    fn can_finish(&mut self, color: u32, left: Vec<usize>) -> bool {
        if left.is_empty() {
            return true;
        }
        let colors_left = (self.palette - color) as usize;
        let ends = || left.iter().map(|&edge| self.puzzle.edges[edge]);
        let degree = |vertex| ends().filter(|&(u, v)| u == vertex || v == vertex).count();
        let room = self.puzzle.max_class_size.unwrap_or(64) as usize * colors_left;
        if left.len() > room || ends().any(|(u, v)| degree(u).max(degree(v)) > colors_left) {
            return false;
        }
        let mut class = vec![None; self.puzzle.edges.len()];
        self.dead_ends.insert((color, left.clone())) && self.can_fill(color, &left, 0, &mut class)
    }

    /// Tries each way to add edges from `left[next..]` to a `class`, until no more can join it.
    fn can_fill(
        &mut self,
        color: u32,
        left: &[usize],
        next: usize,
        class: &mut [Option<u32>],
    ) -> bool {
        self.steps += 1;
        let puzzle = self.puzzle;
        let may_join = |&place: &usize| puzzle.may_have(left[place], color, class);
        let candidates: Vec<usize> = (0..left.len()).filter(may_join).collect();
        if candidates.is_empty() {
            let later = left.iter().copied().filter(|&edge| class[edge].is_none());
            return self.can_finish(color + 1, later.collect());
        }
        for place in candidates.into_iter().filter(|&place| place >= next) {
            class[left[place]] = Some(color);
            if self.steps < MAX_STEPS && self.can_fill(color, left, place + 1, class) {
                return true;
            }
            class[left[place]] = None;
        }
        false
    }
}
