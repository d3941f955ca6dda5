//! Recolors so that some vertices miss one of the highest colors, and none of the lower.
//!
//! A table with a few of the colors cannot close a hole unless both its ends miss one of those. But
//! if each such table *gathers* the missing colors in the same few, then soon one table can close
//! all holes.
//!
//! A vertex that misses a low color α gives up an edge of a high color. That hole walks like any
//! other, and once it has α, the vertex misses the high color.

use std::ops::Range;

use crate::{
    color::engine::{Hole, table::Table},
    context::Context,
    error::Result,
    support::{memory, random::mix, sort},
};

/// One color in this many is high. With fewer, the chains are too short to cross.
const COLORS_PER_HIGH_COLOR: u32 = 4;
/// A small palette has this many, or else half of its colors. With only two, every second chain
/// would retrace the one before.
const MIN_HIGH_COLORS: u32 = 3;
/// A vertex that misses this many high colors in a row needs no more of them.
const MAX_COLORS_TRIED: usize = 8;

/// By default there is nothing to gather.
#[derive(Default)]
pub struct Gathering {
    /// Ascending.
    vertices: Vec<u32>,
    high_colors: Range<u32>,
    /// It makes no more holes once a round has this many, which is all that memory allows.
    pub max_holes: usize,
}

impl Gathering {
    /// For the ends of these `holes`, which take no part in the meeting.
    pub fn new(table: &Table, holes: &[Hole], max_holes: usize, context: &Context) -> Result<Self> {
        let mut vertices = Vec::new();
        for (index, &(u, v)) in holes.iter().enumerate() {
            context.check_at(index)?;
            for end in [u, v] {
                if table.missing(end, 0).is_some() {
                    memory::push(&mut vertices, end)?;
                }
            }
        }
        sort::by_key(&mut vertices, |&v| v, context)?;
        vertices.dedup();
        vertices.shrink_to_fit();
        let high_count = (table.palette / COLORS_PER_HIGH_COLOR)
            .max(MIN_HIGH_COLORS)
            .min(table.palette / 2);
        Ok(Self {
            vertices,
            high_colors: table.palette - high_count..table.palette,
            max_holes,
        })
    }

    /// The vertices that should not miss α.
    pub fn vertices(&self, alpha: u32) -> &[u32] {
        if alpha < self.high_colors.start {
            &self.vertices
        } else {
            &[]
        }
    }

    /// If `u` should not miss α, this uncolors an edge of a high color there, and returns its other
    /// end. The `seed` chooses the color.
    pub fn make_hole(&self, table: &mut Table, u: u32, alpha: u32, seed: u64) -> Option<u32> {
        self.vertices(alpha).binary_search(&u).ok()?;
        let Range { start, end } = self.high_colors;
        let first = start + (mix(seed) % u64::from(end - start)) as u32;
        for color in (first..end).chain(start..first).take(MAX_COLORS_TRIED) {
            if let Some(v) = table.neighbor(u, color) {
                table.uncolor(u, v, color);
                return Some(v);
            }
        }
        None
    }
}
