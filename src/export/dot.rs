//! A small colored graph for Graphviz.

use super::{
    picture::{Stroke, caption, look, require_small},
    sink::Sink,
};
use crate::{audit::Audited, error::Result};

const LEGEND_COLUMNS: u32 = 12;
const PREAMBLE: &str = r#"graph coloring {
  graph [layout=neato, overlap=false, sep="+16", outputorder=edgesfirst, fontname="sans-serif"];
  node [style=filled, fillcolor=white, fontname="sans-serif", width=0.4, height=0.4, margin=0.03];
  edge [penwidth=2.5, len=1.4];"#;

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    require_small(&coloring.graph.info, coloring.color_count)?;
    let labels = &coloring.graph.labels;
    let mut lines = vec![PREAMBLE.to_owned()];
    if coloring.graph.info.directed {
        lines.push("  edge [dir=forward];".to_owned());
    }
    if coloring.color_count > 0 {
        let rows = legend(coloring);
        lines.push(format!(r#"  label=<<table border="0">{rows}</table>>;"#));
    }
    for v in 0..labels.count() {
        // Graphviz expands entities and backslash sequences even in quoted strings.
        let label = caption(labels, v)
            .replace('&', "&amp;")
            .replace('\\', "\\\\")
            .replace('"', "\\\"");
        let is_column = labels.space_of(v) == 1;
        let shape = if is_column { ", shape=box" } else { "" };
        lines.push(format!(r#"  v{v} [label="{label}"{shape}];"#));
    }
    for ((u, v), &color) in coloring.graph.arcs().zip(coloring.colors) {
        let (hue, stroke) = look(color);
        let style = match stroke {
            Stroke::Solid => "",
            Stroke::Dashed => ", style=dashed",
            Stroke::Dotted => ", style=dotted",
            Stroke::Bold => ", penwidth=6",
        };
        let number = color + coloring.first_color;
        lines.push(format!(
            r#"  v{u} -- v{v} [color="{hue}", tooltip="color {number}"{style}];"#
        ));
    }
    lines.push("}".to_owned());
    sink.line(lines.join("\n"))
}

/// The rows of an HTML table.
fn legend(coloring: &Audited<'_>) -> String {
    let color_count = coloring.color_count;
    let mut rows = String::new();
    for first in (0..color_count).step_by(LEGEND_COLUMNS as usize) {
        rows += "<tr>";
        for color in first..color_count.min(first + LEGEND_COLUMNS) {
            let (hue, stroke) = look(color);
            let kind = match stroke {
                Stroke::Solid => "",
                Stroke::Dashed => " dashed",
                Stroke::Dotted => " dotted",
                Stroke::Bold => " bold",
            };
            rows += &format!(r#"<td bgcolor="{hue}" width="24"></td>"#);
            let number = color + coloring.first_color;
            rows += &format!(r#"<td align="left">{number}{kind}</td>"#);
        }
        rows += "</tr>";
    }
    rows
}
