//! Vizing chains: a fan and a path that together make room for one more edge.

use super::{
    Hole,
    fan::{AllColors, ColorSource, Fan, FanEnd},
    path::Path,
    table::Table,
};
use crate::{
    context::{Context, Stage},
    csr::GraphInfo,
    error::Result,
};

/// No limit on a fan's offers or a path's length.
pub const UNLIMITED: usize = usize::MAX;
/// A happy fan is worth looking for at both ends of a hole, but not for long.
const QUICK_OFFERS: usize = 64;
/// How many holes ahead a vertex is prefetched, and then its row.
const VERTEX_LOOKAHEAD: usize = 9;
const ROW_LOOKAHEAD: usize = 4;

/// The bounds of Vizing and Shannon: with this many colors, no chain fails.
pub fn guaranteed_colors(graph: &GraphInfo) -> u32 {
    graph.max_degree + graph.max_multiplicity.min(graph.max_degree / 2)
}

/// A partial coloring, with all that it takes to extend it.
pub struct Chains<'a> {
    pub table: Table,
    /// The path walked last.
    pub path: Path,
    /// The fan made last.
    fan: Fan,
    /// The edges and leaves looked at so far: the measure of work that bounds the search.
    pub steps: u64,
    pub context: &'a Context,
}

/// A chain that has been found but not yet used. Its fan and path are in [`Chains`].
#[derive(Clone, Copy)]
pub struct Chain {
    end: FanEnd,
    /// A color missing at the pivot.
    beta: u32,
    /// Whether the path reached the length limit, so that it must be cut before augmenting.
    pub is_long: bool,
}

/// Which part of the fan an augmentation shifted.
pub enum Shift {
    /// All of it, without a path.
    Happy,
    /// The paper's Case 1: F′, up to y_{j-1}.
    UpToRepeat,
    /// The paper's Case 2: all of F, because the path ended at y_{j-1}.
    Whole,
}

impl<'a> Chains<'a> {
    /// Make this while the table's palette is at its widest.
    pub fn new(table: Table, context: &'a Context) -> Result<Self> {
        Ok(Self {
            fan: Fan::new(table.palette)?,
            table,
            path: Path::default(),
            steps: 0,
            context,
        })
    }

    /// The paper's Vizing Chain algorithm, for the hole `xy` with pivot `x`. The path stops at
    /// `ell` edges. `None` is the paper's FAIL.
    #[inline]
    pub fn find(
        &mut self,
        (x, y): Hole,
        source: &mut impl ColorSource,
        max_offers: usize,
        ell: usize,
    ) -> Result<Option<Chain>> {
        let end = self.fan.make(&self.table, (x, y), source, max_offers);
        self.steps += self.fan.leaves.len() as u64;
        let Some(end) = end else {
            return Ok(None);
        };
        if end.repeated.is_none() {
            return Ok(Some(Chain {
                end,
                beta: end.alpha,
                is_long: false,
            }));
        }
        let Some(beta) = source.missing_at_pivot(&self.table, x) else {
            return Ok(None);
        };
        let is_long = !self.walk(x, [end.alpha, beta], ell)?;
        self.steps += self.path.length() as u64;
        Ok(Some(Chain { end, beta, is_long }))
    }

    /// Flips the path and shifts the fan, which colors the hole.
    #[inline]
    pub fn augment(&mut self, Chain { end, beta, .. }: Chain) -> Result<Shift> {
        let mut last = end.last;
        let mut shift = Shift::Happy;
        if let Some(j) = end.repeated {
            self.flip()?;
            // The path began with the edge to leaf j.
            self.fan.leaves[j].color = beta;
            if self.path.end() == self.fan.parent_vertex(j) {
                shift = Shift::Whole;
            } else {
                shift = Shift::UpToRepeat;
                last = self.fan.leaves[j].parent;
            }
        }
        self.fan.shift(&mut self.table, last, end.alpha);
        Ok(shift)
    }

    /// [Walks](Path::walk) a new [`Self::path`]. True if it ended short of the limit.
    #[inline]
    pub fn walk(&mut self, from: u32, colors: [u32; 2], limit: usize) -> Result<bool> {
        self.path
            .walk(&self.table, from, colors, limit, self.context)
    }

    /// [Flips](Path::flip) [`Self::path`].
    #[inline]
    pub fn flip(&mut self) -> Result<()> {
        self.path.flip(&mut self.table, self.context)
    }

    /// Tries to color a hole by a chain at its first end. With [`guaranteed_colors`] it succeeds.
    pub fn fill(&mut self, hole: Hole) -> Result<bool> {
        let Some(chain) = self.find(hole, &mut AllColors, UNLIMITED, UNLIMITED)? else {
            return Ok(false);
        };
        self.augment(chain)?;
        Ok(true)
    }

    /// Colors a hole if a small fan at either end, with a path shorter than `ell`, can do it.
    #[inline]
    pub fn fill_quickly(&mut self, (u, v): Hole, ell: usize) -> Result<bool> {
        for hole in [(u, v), (v, u)] {
            let chain = self.find(hole, &mut AllColors, QUICK_OFFERS, ell)?;
            if let Some(chain) = chain
                && !chain.is_long
            {
                self.augment(chain)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Like [`Self::fill_each`], and reports its progress.
    pub fn repair(
        &mut self,
        holes: &mut Vec<Hole>,
        mut fill: impl FnMut(&mut Self, Hole) -> Result<bool>,
    ) -> Result<()> {
        let total = holes.len();
        let mut tried = 0;
        self.fill_each(holes, |chains, hole| {
            chains.context.tick(Stage::Repair, tried, total);
            tried += 1;
            fill(chains, hole)
        })
    }

    /// Tries `fill` on each hole in turn, and keeps those that it cannot color.
    pub fn fill_each(
        &mut self,
        holes: &mut Vec<Hole>,
        mut fill: impl FnMut(&mut Self, Hole) -> Result<bool>,
    ) -> Result<()> {
        let mut kept = 0;
        for index in 0..holes.len() {
            self.context.check()?;
            self.prefetch(&holes[index..]);
            if !fill(self, holes[index])? {
                holes[kept] = holes[index];
                kept += 1;
            }
        }
        holes.truncate(kept);
        Ok(())
    }

    #[inline(always)]
    fn prefetch(&self, coming: &[Hole]) {
        if coming.len() > VERTEX_LOOKAHEAD {
            let later = coming[VERTEX_LOOKAHEAD];
            self.table.prefetch_vertex(later.0);
            self.table.prefetch_vertex(later.1);
            let soon = coming[ROW_LOOKAHEAD];
            self.table.prefetch_row(soon.0);
            self.table.prefetch_row(soon.1);
        }
    }
}
