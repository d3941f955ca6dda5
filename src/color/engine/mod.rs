//! What all algorithms share: a partial coloring, and the moves that change it.
//!
//! The [`table`] holds the coloring. A [`fan`] and a [`path`] make a Vizing [`chain`], which colors
//! one more edge; [`kempe`] has the moves that need only paths.

pub mod bundles;
pub mod chain;
pub mod components;
pub mod fan;
pub mod kempe;
pub mod path;
pub mod short_row;
pub mod small_component;
pub mod table;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

use crate::{context::Context, error::Result, support::memory};

/// An edge without a color, by its ends.
pub type Hole = (u32, u32);

/// The color of a hole.
pub const UNCOLORED: u32 = u32::MAX;

/// A list of one color for each edge, in which every edge is a hole.
pub fn all_uncolored(edges: usize, context: &Context) -> Result<Vec<u32>> {
    let mut colors = memory::with_capacity(edges)?;
    for piece in context.steps(0..edges) {
        colors.resize(piece?.end, UNCOLORED);
    }
    Ok(colors)
}
