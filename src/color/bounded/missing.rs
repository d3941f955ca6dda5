//! The colors that are missing at a few vertices, as a pass over the file shows them.

use std::ops::Range;

use foldhash::HashMap;

use super::color_file::{ColorFile, Page};
use crate::{
    color::engine::{UNCOLORED, chain::guaranteed_colors},
    csr::Graph,
    error::Result,
    support::memory,
};

/// A vertex, and the color of an edge at it.
pub type ColorAtVertex = (u32, u32);

/// A set of colors, or of vertices.
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn new(len: u32) -> Result<Self> {
        memory::zeroed(len.div_ceil(64) as usize).map(Self)
    }

    #[inline]
    pub fn contains(&self, item: u32) -> bool {
        (self.0[item as usize / 64] >> (item % 64)) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, item: u32) {
        self.0[item as usize / 64] |= 1 << (item % 64);
    }

    /// Whether some item is here and not in `other`.
    pub fn exceeds(&self, other: &Self) -> bool {
        let mut words = self.0.iter().zip(&other.0);
        words.any(|(own, others)| own & !others != 0)
    }

    /// The items of a range that are not here, ascending.
    pub fn absent(&self, items: Range<u32>) -> impl Iterator<Item = u32> {
        let words = items.start / 64..items.end.div_ceil(64);
        let not_full = words.filter(|&word| self.0[word as usize] != u64::MAX);
        let candidates = not_full.flat_map(|word| word * 64..(word + 1) * 64);
        candidates.filter(move |item| items.contains(item) && !self.contains(*item))
    }
}

/// The vertices to look at.
pub struct WatchedVertices(Bits);

impl WatchedVertices {
    /// Replaces `found_colors` with those in a page.
    pub fn look(&self, graph: &Graph, page: &Page, found_colors: &mut Vec<ColorAtVertex>) {
        found_colors.clear();
        page.for_each_batch(graph, |lower, upper, colors| {
            for ends in [lower, upper] {
                for (&v, &color) in ends.iter().zip(colors) {
                    if self.0.contains(v) && color != UNCOLORED {
                        found_colors.push((v, color));
                    }
                }
            }
        });
    }
}

/// The colors used at each watched vertex.
#[derive(Default)]
pub struct UsedAt(HashMap<u32, Bits>);

impl UsedAt {
    /// How many vertices' colors fit in `room` bytes; those of a few holes always do.
    pub fn capacity(graph: &Graph, room: u64) -> usize {
        const BYTES_PER_ENTRY: u64 = 64;
        const MIN_ROOM: u64 = 1 << 16;
        let bytes = BYTES_PER_ENTRY + u64::from(guaranteed_colors(&graph.info) / 8);
        (room.max(MIN_ROOM) / bytes).max(2) as usize
    }

    /// Nothing is known yet: a pass has to [look](WatchedVertices::look), and [note](Self::note)
    /// what it sees.
    pub fn watch(
        graph: &Graph,
        vertices: impl Iterator<Item = u32>,
    ) -> Result<(Self, WatchedVertices)> {
        let mut watched = Bits::new(graph.all_vertices().end)?;
        let mut used = Self::default();
        for v in vertices {
            watched.insert(v);
            used.0.insert(v, Bits::new(guaranteed_colors(&graph.info))?);
        }
        Ok((used, WatchedVertices(watched)))
    }

    /// Makes a pass of its own.
    pub fn read(file: &mut ColorFile<'_>, vertices: impl Iterator<Item = u32>) -> Result<Self> {
        let graph = file.graph;
        let (mut used, watch) = Self::watch(graph, vertices)?;
        let look = |page: &mut Page, found_colors: &mut Vec<ColorAtVertex>| {
            watch.look(graph, page, found_colors);
            false
        };
        file.pass(look, |found_colors| {
            used.note(found_colors);
            Ok(())
        })?;
        Ok(used)
    }

    pub fn note(&mut self, found_colors: &[ColorAtVertex]) {
        for (v, color) in found_colors {
            if let Some(colors) = self.0.get_mut(v) {
                colors.insert(*color);
            }
        }
    }

    pub fn has(&self, v: u32) -> bool {
        self.0.contains_key(&v)
    }

    /// The colors at a vertex that was watched.
    pub fn at(&self, v: u32) -> &Bits {
        &self.0[&v]
    }
}
