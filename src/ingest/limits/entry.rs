//! One row of a limit file, in the graph's terms.

use crate::{ingest::bytes::numbers::whole_number, limits::absurdity, text::quoted};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Pins,
    Forbidden,
}

pub struct Entry {
    pub target: Target,
    pub color: u32,
    pub line: u64,
}

pub enum Target {
    Vertex(u32),
    /// Two vertices in the row's order. They need not be neighbors.
    Edge(u32, u32),
    /// The row has this label, as a message shows it, and the graph has not.
    Unknown(Box<str>),
    /// The row's color is left empty, so it pins nothing.
    Colorless,
}

/// The color in a cell, or what is wrong with it. The graph has so many `edges`.
#[inline]
pub fn parse_color(cell: &[u8], edges: u64) -> Result<u32, String> {
    match whole_number(cell) {
        Some(color) => check_color(color, edges),
        None => Err(format!(
            "a color must be a whole number from 0, not {}",
            quoted(cell)
        )),
    }
}

#[inline]
pub fn check_color(color: u64, edges: u64) -> Result<u32, String> {
    absurdity(color, edges).map_or(Ok(color as u32), Err)
}
