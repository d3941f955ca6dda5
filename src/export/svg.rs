//! A picture of a small colored graph, with a legend.

use std::io::Write;

use super::{
    picture::{Stroke, caption, look, require_small},
    placement::{Point, place},
};
use crate::{audit::Audited, error::Result};

const LETTER_WIDTH: f64 = 7.5;
const NODE_HEIGHT: f64 = 26.0;
const LEGEND_WIDTH: f64 = 130.0;
const LEGEND_ROW: f64 = 22.0;
/// How far apart parallel edges bend.
const BEND: f64 = 28.0;

pub fn write(coloring: &Audited<'_>, out: &mut dyn Write) -> Result<()> {
    require_small(coloring)?;
    let Audited {
        graph,
        colors,
        color_count,
        ..
    } = *coloring;
    let captions: Vec<String> = (0..graph.labels.count())
        .map(|v| caption(&graph.labels, v))
        .collect();
    let node_width =
        |caption: &String| NODE_HEIGHT.max(caption.chars().count() as f64 * LETTER_WIDTH + 14.0);
    let widest = captions.iter().map(node_width).fold(NODE_HEIGHT, f64::max);
    let side = ((captions.len() as f64).sqrt() * (100.0 + widest / 2.0))
        .max(280.0)
        .round();
    let margin = [widest / 2.0 + 16.0, NODE_HEIGHT + 4.0];
    let points: Vec<Point> = place(graph)
        .iter()
        .map(|point| [0, 1].map(|axis| margin[axis] + side * point[axis]))
        .collect();
    let legend_left = side + 2.0 * margin[0];
    let (width, height) = (
        legend_left + LEGEND_WIDTH,
        side.max(f64::from(color_count) * LEGEND_ROW) + 2.0 * margin[1],
    );

    let size =
        format!(r#"width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}""#);
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
    ];
    for (edge, ((u, v), &color)) in graph.edges().zip(colors).enumerate() {
        let ([x1, y1], [x2, y2]) = (points[u as usize], points[v as usize]);
        let copies = graph.adjacency().edges_between(u, v);
        let length = ((x2 - x1) * (x2 - x1) + (y2 - y1) * (y2 - y1))
            .sqrt()
            .max(1.0);
        let bend = BEND * ((edge - copies.start) as f64 - (copies.len() - 1) as f64 / 2.0) / length;
        let (x, y) = (
            (x1 + x2) / 2.0 + bend * (y1 - y2),
            (y1 + y2) / 2.0 + bend * (x2 - x1),
        );
        lines.push(stroke(
            &format!("M{x1:.1} {y1:.1}Q{x:.1} {y:.1} {x2:.1} {y2:.1}"),
            color,
        ));
    }
    for (v, (caption, [x, y])) in (0..).zip(captions.iter().zip(&points)) {
        let (width, corner) = (
            node_width(caption),
            [NODE_HEIGHT / 2.0, 3.0][graph.labels.space_of(v)],
        );
        let (left, top) = (x - width / 2.0, y - NODE_HEIGHT / 2.0);
        let text = caption
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;");
        let frame = format!(
            r#"x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{NODE_HEIGHT}" rx="{corner}""#
        );
        lines.push(format!(r##"<rect {frame} fill="white" stroke="#333"/>"##));
        lines.push(format!(
            r#"<text x="{x:.1}" y="{:.1}" text-anchor="middle">{text}</text>"#,
            y + 4.5
        ));
    }
    for color in 0..color_count {
        let y = margin[1] + f64::from(color) * LEGEND_ROW;
        lines.push(stroke(&format!("M{legend_left:.1} {y:.1}h44"), color));
        lines.push(format!(
            r#"<text x="{:.1}" y="{:.1}">color {color}</text>"#,
            legend_left + 54.0,
            y + 4.5
        ));
    }
    Ok(out.write_all((lines.join("\n") + "\n</svg>\n").as_bytes())?)
}

fn stroke(path: &str, color: u32) -> String {
    let (hue, stroke) = look(color);
    let style = match stroke {
        Stroke::Solid => r#"stroke-width="3""#,
        Stroke::Dashed => r#"stroke-width="3" stroke-dasharray="10 6""#,
        Stroke::Dotted => r#"stroke-width="3" stroke-dasharray="3 4""#,
        Stroke::Bold => r#"stroke-width="7""#,
    };
    format!(
        r#"<path d="{path}" fill="none" stroke="{hue}" {style}><title>color {color}</title></path>"#
    )
}
