//! The paper's Make Fan.
//!
//! A fan is a set of edges at the *pivot* x. The first is the hole, and each other has a color that
//! is missing at an earlier *leaf*, its parent. Where each leaf offers one color, as in the paper,
//! the leaves form the sequence y₀, y₁, …. Where it offers all it misses, they form a tree: Vizing's
//! multi-fan, which also handles parallel edges and finds more ways to avoid a path.

use super::{UNCOLORED, table::Table};

/// Once a fan allows a chain, it grows on for this many offers, in the hope of needing no path.
const HOPEFUL_OFFERS: usize = 48;

/// Decides which missing colors a fan may use: the paper's C.
pub trait Palette {
    /// The next color missing at `leaf` to try, after `previous`.
    fn offer(&mut self, table: &Table, pivot: u32, leaf: u32, previous: Option<u32>)
    -> Option<u32>;

    /// A color missing at the pivot.
    fn missing_at_pivot(&mut self, table: &Table, pivot: u32) -> Option<u32>;
}

/// Every color of the table's palette.
pub struct AllColors;

impl Palette for AllColors {
    #[inline]
    fn offer(
        &mut self,
        table: &Table,
        pivot: u32,
        leaf: u32,
        previous: Option<u32>,
    ) -> Option<u32> {
        match previous {
            None => table
                .common_missing(pivot, leaf)
                .or_else(|| table.missing(leaf, 0)),
            Some(previous) => table.missing(leaf, previous + 1),
        }
    }

    #[inline]
    fn missing_at_pivot(&mut self, table: &Table, pivot: u32) -> Option<u32> {
        table.missing(pivot, 0)
    }
}

/// How a fan ends: with a color α that is missing at the leaf numbered `last`.
#[derive(Clone, Copy)]
pub struct FanEnd {
    pub last: usize,
    pub alpha: u32,
    /// The leaf y_j whose edge has the color α. If there is none, α is missing at the pivot: the fan is *happy*.
    pub repeated: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Leaf {
    pub vertex: u32,
    /// The color of the edge from the pivot.
    pub color: u32,
    pub parent: usize,
}

pub struct Fan {
    pub pivot: u32,
    pub leaves: Vec<Leaf>,
    /// For each color, the leaf that had it last. Stale entries are harmless, so it is never cleared.
    leaf_by_color: Vec<u32>,
}

impl Fan {
    pub fn new(colors: u32) -> Self {
        Self {
            pivot: 0,
            leaves: Vec::new(),
            leaf_by_color: vec![0; colors as usize],
        }
    }

    /// Grows a fan at `pivot` from the hole towards `first`, by at most `limit` offers. `None` is the paper's FAIL.
    #[inline]
    pub fn make(
        &mut self,
        table: &Table,
        pivot: u32,
        first: u32,
        palette: &mut impl Palette,
        limit: usize,
    ) -> Option<FanEnd> {
        self.pivot = pivot;
        self.leaves.clear();
        self.leaves.push(Leaf {
            vertex: first,
            color: UNCOLORED,
            parent: 0,
        });
        let (mut end, mut offers, mut last) = (None, 0, 0);
        while let Some(&Leaf { vertex, .. }) = self.leaves.get(last) {
            // Parallel edges come in runs, and asking their vertex again would be slow and give nothing.
            if last > 0 && self.leaves[last - 1].vertex == vertex {
                last += 1;
                continue;
            }
            let mut previous = None;
            while let Some(alpha) = palette.offer(table, pivot, vertex, previous) {
                let Some(next) = table.neighbor(pivot, alpha) else {
                    return Some(FanEnd {
                        last,
                        alpha,
                        repeated: None,
                    });
                };
                let known = self.leaf_by_color[alpha as usize] as usize;
                match self.leaves.get(known).filter(|leaf| leaf.color == alpha) {
                    // A parallel edge has led to a vertex that has made its offers already.
                    Some(leaf) if self.leaves[leaf.parent].vertex == vertex => break,
                    Some(_) => {
                        end = end.or(Some(FanEnd {
                            last,
                            alpha,
                            repeated: Some(known),
                        }))
                    }
                    None => {
                        self.leaf_by_color[alpha as usize] = self.leaves.len() as u32;
                        table.prefetch_vertex(next);
                        self.leaves.push(Leaf {
                            vertex: next,
                            color: alpha,
                            parent: last,
                        });
                    }
                }
                (previous, offers) = (Some(alpha), offers + 1);
                if offers >= if end.is_some() { HOPEFUL_OFFERS } else { limit } {
                    return end;
                }
            }
            last += 1;
        }
        end
    }

    /// Gives the edge to leaf `last` a color that is missing at both its ends, and shifts each color
    /// on the way from the hole to that leaf back by one edge, which fills the hole.
    #[inline]
    pub fn shift(&self, table: &mut Table, mut last: usize, mut color: u32) {
        while last != 0 {
            let leaf = self.leaves[last];
            table.uncolor(self.pivot, leaf.vertex, leaf.color);
            table.color(self.pivot, leaf.vertex, color);
            (last, color) = (leaf.parent, leaf.color);
        }
        table.color(self.pivot, self.leaves[0].vertex, color);
    }
}
