//! Vizing chains: a fan and a path that together make room for one more edge.

use super::{
    Hole,
    fan::{AllColors, Fan, FanEnd, Palette},
    path::Path,
    table::Table,
};

pub const UNLIMITED: usize = usize::MAX;
/// A happy fan is worth looking for at both ends of a hole, but not for long.
const QUICK_OFFERS: usize = 64;

/// A partial coloring, with the scratch space to extend it.
pub struct Chains {
    pub table: Table,
    pub path: Path,
    fan: Fan,
    /// The edges and leaves looked at so far: the measure of work that bounds the search.
    pub steps: u64,
}

/// A chain that has been found but not yet used. Its fan and path are in [`Chains`].
#[derive(Clone, Copy)]
pub struct Chain {
    end: FanEnd,
    beta: u32,
    /// Whether the path reached the length limit, so that it must be cut before augmenting.
    pub is_long: bool,
}

/// Which part of the fan an augmentation shifted.
#[derive(PartialEq)]
pub enum Shift {
    /// All of it, without a path.
    Happy,
    /// The paper's Case 1: F′, up to y_{j-1}.
    UpToRepeat,
    /// The paper's Case 2: all of F, because the path ended at y_{j-1}.
    Whole,
}

impl Chains {
    /// Make this while the table's palette is at its widest.
    pub fn new(table: Table) -> Self {
        Self {
            fan: Fan::new(table.palette),
            table,
            path: Path::default(),
            steps: 0,
        }
    }

    /// The paper's Vizing Chain algorithm, for the hole `xy` with pivot `x`. `None` is FAIL.
    #[inline]
    pub fn find(
        &mut self,
        (x, y): Hole,
        palette: &mut impl Palette,
        most_offers: usize,
        ell: usize,
    ) -> Option<Chain> {
        let end = self.fan.make(&self.table, x, y, palette, most_offers);
        self.steps += self.fan.leaves.len() as u64;
        let end = end?;
        if end.repeated.is_none() {
            return Some(Chain {
                end,
                beta: end.alpha,
                is_long: false,
            });
        }
        let beta = palette.missing_at_pivot(&self.table, x)?;
        let is_long = !self.path.walk(&self.table, x, [end.alpha, beta], ell);
        self.steps += self.path.length() as u64;
        Some(Chain { end, beta, is_long })
    }

    /// Flips the path and shifts the fan, which colors the hole.
    #[inline]
    pub fn augment(&mut self, Chain { end, beta, .. }: Chain) -> Shift {
        let (last, shift) = match end.repeated {
            None => (end.last, Shift::Happy),
            Some(j) => {
                self.path.flip(&mut self.table);
                let before = self.fan.leaves[j].parent;
                self.fan.leaves[j].color = beta;
                if self.path.end() == self.fan.leaves[before].vertex {
                    (end.last, Shift::Whole)
                } else {
                    (before, Shift::UpToRepeat)
                }
            }
        };
        self.fan.shift(&mut self.table, last, end.alpha);
        shift
    }

    /// Colors a hole by a chain at its first end. With as many colors as Vizing guarantees, it cannot fail.
    pub fn fill(&mut self, hole: Hole) -> bool {
        self.find(hole, &mut AllColors, UNLIMITED, UNLIMITED)
            .map(|chain| self.augment(chain))
            .is_some()
    }

    /// Colors a hole if a small fan at either end, with a path shorter than `ell`, can do it.
    #[inline]
    pub fn fill_quickly(&mut self, (u, v): Hole, ell: usize) -> bool {
        [(u, v), (v, u)].into_iter().any(|hole| {
            let chain = self
                .find(hole, &mut AllColors, QUICK_OFFERS, ell)
                .filter(|chain| !chain.is_long);
            chain.map(|chain| self.augment(chain)).is_some()
        })
    }

    /// Keeps the holes that `fill` cannot color, prefetching the rows of those to come.
    pub fn fill_each(
        &mut self,
        holes: &mut Vec<Hole>,
        mut fill: impl FnMut(&mut Self, usize, Hole) -> bool,
    ) {
        let mut kept = 0;
        for index in 0..holes.len() {
            self.prefetch_ahead(holes, index);
            if !fill(self, index, holes[index]) {
                holes[kept] = holes[index];
                kept += 1;
            }
        }
        holes.truncate(kept);
    }

    #[inline(always)]
    fn prefetch_ahead(&self, holes: &[Hole], index: usize) {
        if let Some(&[soon, .., later]) = holes.get(index + 4..index + 10) {
            for (soon, later) in [(soon.0, later.0), (soon.1, later.1)] {
                self.table.prefetch_vertex(later);
                self.table.prefetch_row(soon);
            }
        }
    }
}
