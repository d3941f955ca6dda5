//! The paper's Make Fan.
//!
//! A fan is a set of edges at the *pivot* x, whose other ends are its *leaves*. The first edge is
//! the hole. A leaf *offers* a color that it misses, and the pivot's edge of that color joins the
//! fan, as that leaf's child. Where each leaf offers one color, as in the paper, the leaves form
//! the sequence y₀, y₁, …. Where it offers all it misses, they form a tree: Vizing's multi-fan,
//! which also handles parallel edges and finds more ways to avoid a path.

use super::{Hole, UNCOLORED, table::Table};
use crate::{error::Result, support::memory};

/// A fan that already allows a chain keeps growing up to this many offers, since a larger one may
/// need no path.
const HOPEFUL_OFFERS: usize = 48;

/// Decides which missing colors a fan may use: the paper's C.
pub trait ColorSource {
    /// The next color missing at `leaf` to try, after `previous`.
    fn offer(&mut self, table: &Table, pivot: u32, leaf: u32, previous: Option<u32>)
    -> Option<u32>;

    /// A color missing at the pivot.
    fn missing_at_pivot(&mut self, table: &Table, pivot: u32) -> Option<u32>;
}

/// Every color of the table's palette.
pub struct AllColors;

impl ColorSource for AllColors {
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
    /// The number j of the leaf whose edge has the color α. If there is none, α is missing at the
    /// pivot: the fan is *happy*.
    pub repeated: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Leaf {
    pub vertex: u32,
    /// The color of the edge from the pivot.
    pub color: u32,
    /// The number of the leaf that offered this color.
    pub parent: usize,
}

pub struct Fan {
    pivot: u32,
    pub leaves: Vec<Leaf>,
    /// For each color, the leaf that had it last. Old entries are harmless, so it is never cleared.
    leaf_by_color: Vec<u32>,
}

impl Fan {
    pub fn new(colors: u32) -> Result<Self> {
        Ok(Self {
            pivot: 0,
            leaves: Vec::new(),
            leaf_by_color: memory::zeroed(colors as usize)?,
        })
    }

    /// Grows a fan from a hole, whose first end is the pivot. `None` is the paper's FAIL.
    #[inline]
    pub fn make(
        &mut self,
        table: &Table,
        (pivot, first): Hole,
        source: &mut impl ColorSource,
        max_offers: usize,
    ) -> Option<FanEnd> {
        self.pivot = pivot;
        self.leaves.clear();
        self.leaves.push(Leaf {
            vertex: first,
            color: UNCOLORED,
            parent: 0,
        });
        let mut first_repeat = None;
        let mut offers = 0;
        let mut offer_limit = max_offers;
        let mut asked = Some(0);
        while let Some(last) = asked {
            let vertex = self.leaves[last].vertex;
            let mut previous = None;
            while let Some(alpha) = source.offer(table, pivot, vertex, previous) {
                let end = |repeated| FanEnd {
                    last,
                    alpha,
                    repeated,
                };
                let Some(neighbor) = table.neighbor(pivot, alpha) else {
                    return Some(end(None));
                };
                match self.leaf_with(alpha) {
                    None => self.add_leaf(table, neighbor, alpha, last),
                    // A parallel edge has led to a vertex that has made its offers already.
                    Some(j) if self.parent_vertex(j) == vertex => break,
                    Some(j) if first_repeat.is_none() => {
                        first_repeat = Some(end(Some(j)));
                        offer_limit = HOPEFUL_OFFERS;
                    }
                    Some(_) => {}
                }
                previous = Some(alpha);
                offers += 1;
                if offers >= offer_limit {
                    return first_repeat;
                }
            }
            // Parallel edges come in runs, and asking their vertex again would give nothing.
            asked = (last + 1..self.leaves.len()).find(|&next| self.leaves[next].vertex != vertex);
        }
        first_repeat
    }

    /// The vertex that offered the color of leaf number `leaf`.
    #[inline]
    pub fn parent_vertex(&self, leaf: usize) -> u32 {
        self.leaves[self.leaves[leaf].parent].vertex
    }

    /// Gives the edge to leaf `last` a color that is missing at both its ends, and passes each
    /// color on the way from there to the hole on to its parent's edge, which fills the hole.
    #[inline]
    pub fn shift(&self, table: &mut Table, mut last: usize, mut color: u32) {
        while last != 0 {
            let leaf = self.leaves[last];
            debug_assert!(leaf.parent < last, "a fan is a tree");
            table.uncolor(self.pivot, leaf.vertex, leaf.color);
            table.color(self.pivot, leaf.vertex, color);
            last = leaf.parent;
            color = leaf.color;
        }
        table.color(self.pivot, self.leaves[0].vertex, color);
    }

    /// The number of the leaf whose edge has this color.
    #[inline(always)]
    fn leaf_with(&self, color: u32) -> Option<usize> {
        let number = self.leaf_by_color[color as usize] as usize;
        let leaf = self.leaves.get(number)?;
        (leaf.color == color).then_some(number)
    }

    #[inline(always)]
    fn add_leaf(&mut self, table: &Table, vertex: u32, color: u32, parent: usize) {
        self.leaf_by_color[color as usize] = self.leaves.len() as u32;
        table.prefetch_vertex(vertex);
        self.leaves.push(Leaf {
            vertex,
            color,
            parent,
        });
    }
}
