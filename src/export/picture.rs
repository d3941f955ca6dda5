//! What the two picture formats share: their size limit, and how each color looks.

use crate::{
    csr::{GraphInfo, Labels},
    error::{Error, Result},
    text::printable,
};

const MAX_VERTICES: u64 = 200;
const MAX_EDGES: u64 = 500;
const MAX_COLORS: usize = HUES.len() * STROKES.len();
const MAX_CAPTION_LEN: usize = 40;

/// Far apart on white. The first seven are Okabe and Ito's, which suit color-blind readers too.
const HUES: [&str; 12] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#7a3fc4",
    "#8c8c8c", "#9ccc1f", "#7b4a12", "#ff1f8f",
];

/// Tells apart colors that share a hue.
#[derive(Clone, Copy)]
pub enum Stroke {
    Solid,
    Dashed,
    Dotted,
    Bold,
}

const STROKES: [Stroke; 4] = [Stroke::Solid, Stroke::Dashed, Stroke::Dotted, Stroke::Bold];

pub fn look(color: u32) -> (&'static str, Stroke) {
    let hue = HUES[color as usize % HUES.len()];
    let stroke = STROKES[color as usize / HUES.len()];
    (hue, stroke)
}

pub fn require_small(graph: &GraphInfo, colors: u32) -> Result<()> {
    let GraphInfo {
        vertices, edges, ..
    } = *graph;
    let colors = colors as usize;
    if vertices <= MAX_VERTICES && edges <= MAX_EDGES && colors <= MAX_COLORS {
        return Ok(());
    }
    Err(Error::Options(format!(
        "a picture can show {MAX_VERTICES} vertices, {MAX_EDGES} edges and {MAX_COLORS} colors, \
         and this graph has {vertices}, {edges} and at least {colors}; \
         use ⟨to = csv⟩ and open that in Gephi, or ⟨to = classes⟩ to read the schedule"
    )))
}

/// A vertex's label, shortened and without characters that XML forbids.
pub fn caption(labels: &Labels, v: u32) -> String {
    let text = printable(&labels.get(v).to_string()).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    match text.char_indices().nth(MAX_CAPTION_LEN) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}
