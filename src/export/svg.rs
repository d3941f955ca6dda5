//! A picture of a small colored graph, with a legend. Lengths are in pixels.

use std::ops::Range;

use super::{
    picture::{Stroke, caption, look, require_small},
    placement::{Point, distance, place},
    sink::Sink,
};
use crate::{audit::Audited, error::Result};

const LETTER_WIDTH: f64 = 7.5;
/// From the middle of a line of text down to its baseline.
const BASELINE: f64 = 4.5;
const NODE_HEIGHT: f64 = 26.0;
const NODE_PADDING: f64 = 14.0;
/// Columns are boxes, where other vertices are rounded.
const BOX_CORNER: f64 = 3.0;
/// The side of the square that each vertex gets, before its caption widens it.
const ROOM_PER_NODE: f64 = 100.0;
const MIN_SIDE: f64 = 280.0;
const SIDE_MARGIN: f64 = 16.0;
const TOP_MARGIN: f64 = NODE_HEIGHT + 4.0;
const LEGEND_WIDTH: f64 = 130.0;
const LEGEND_ROW: f64 = 22.0;
const LEGEND_STROKE: f64 = 44.0;
const LEGEND_GAP: f64 = 10.0;
/// How far apart parallel edges bend.
const BEND: f64 = 28.0;

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    require_small(&coloring.graph.info, coloring.color_count)?;
    let graph = coloring.graph;
    let labels = &graph.labels;
    let captions: Vec<String> = (0..labels.count()).map(|v| caption(labels, v)).collect();
    let widths = captions.iter().map(|caption| node_width(caption));
    let widest = widths.fold(NODE_HEIGHT, f64::max);

    // The graph fills a square, with the legend to its right.
    let wanted_side = (captions.len() as f64).sqrt() * (ROOM_PER_NODE + widest / 2.0);
    let side = wanted_side.max(MIN_SIDE).round();
    let margin = widest / 2.0 + SIDE_MARGIN;
    let on_page = |[x, y]: Point| [margin + side * x, TOP_MARGIN + side * y];
    let points: Vec<Point> = place(graph, sink.context)?
        .into_iter()
        .map(on_page)
        .collect();
    let legend_left = side + 2.0 * margin;
    let legend_height = f64::from(coloring.color_count) * LEGEND_ROW;
    let height = side.max(legend_height) + 2.0 * TOP_MARGIN;

    let mut lines = vec![opening(legend_left + LEGEND_WIDTH, height)];
    for (edge, (u, v)) in graph.edges().enumerate() {
        let copies = graph.adjacency().edges_between(u, v);
        let path = curve(points[u as usize], points[v as usize], edge, copies);
        lines.push(stroke(&path, coloring.colors[edge], coloring.first_color));
    }
    for (v, caption) in captions.iter().enumerate() {
        let is_column = labels.space_of(v as u32) == 1;
        lines.push(node(caption, points[v], is_column));
    }
    for color in 0..coloring.color_count {
        lines.push(legend_row(color, coloring.first_color, legend_left));
    }
    lines.push("</svg>".to_owned());
    sink.line(lines.join("\n"))
}

fn node_width(caption: &str) -> f64 {
    NODE_HEIGHT.max(caption.chars().count() as f64 * LETTER_WIDTH + NODE_PADDING)
}

fn opening(width: f64, height: f64) -> String {
    let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
    let view = format!(r#"viewBox="0 0 {width:.0} {height:.0}""#);
    let font = r#"font-family="sans-serif" font-size="13""#;
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {view} {font}>
<rect width="100%" height="100%" fill="white"/>"#
    )
}

/// The path of `edge`, which is one of the parallel `copies`. They fan out around the straight
/// line.
fn curve(from: Point, to: Point, edge: usize, copies: Range<usize>) -> String {
    let [x1, y1] = from;
    let [x2, y2] = to;
    let from_middle = (edge - copies.start) as f64 - (copies.len() - 1) as f64 / 2.0;
    let bend = BEND * from_middle / distance(from, to).max(1.0);
    let x = (x1 + x2) / 2.0 + bend * (y1 - y2);
    let y = (y1 + y2) / 2.0 + bend * (x2 - x1);
    format!("M{x1:.1} {y1:.1}Q{x:.1} {y:.1} {x2:.1} {y2:.1}")
}

fn node(caption: &str, [x, y]: Point, is_column: bool) -> String {
    let width = node_width(caption);
    let left = x - width / 2.0;
    let top = y - NODE_HEIGHT / 2.0;
    let baseline = y + BASELINE;
    let corner = if is_column {
        BOX_CORNER
    } else {
        NODE_HEIGHT / 2.0
    };
    let text = caption
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    let frame = format!(r#"x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{NODE_HEIGHT}""#);
    format!(
        r##"<rect {frame} rx="{corner}" fill="white" stroke="#333"/>
<text x="{x:.1}" y="{baseline:.1}" text-anchor="middle">{text}</text>"##
    )
}

fn legend_row(color: u32, first_color: u32, left: f64) -> String {
    let y = TOP_MARGIN + f64::from(color) * LEGEND_ROW;
    let sample = stroke(
        &format!("M{left:.1} {y:.1}h{LEGEND_STROKE}"),
        color,
        first_color,
    );
    let number = color + first_color;
    let x = left + (LEGEND_STROKE + LEGEND_GAP);
    let baseline = y + BASELINE;
    format!("{sample}\n<text x=\"{x:.1}\" y=\"{baseline:.1}\">color {number}</text>")
}

fn stroke(path: &str, color: u32, first_color: u32) -> String {
    let (hue, stroke) = look(color);
    let number = color + first_color;
    let style = match stroke {
        Stroke::Solid => r#"stroke-width="3""#,
        Stroke::Dashed => r#"stroke-width="3" stroke-dasharray="10 6""#,
        Stroke::Dotted => r#"stroke-width="3" stroke-dasharray="3 4""#,
        Stroke::Bold => r#"stroke-width="7""#,
    };
    format!(
        r#"<path d="{path}" fill="none" stroke="{hue}" {style}><title>color {number}</title></path>"#
    )
}
