//! A small colored graph for Graphviz.

use std::io::Write;

use super::picture::{Stroke, caption, look, require_small};
use crate::{audit::Audited, error::Result};

const LEGEND_COLUMNS: u32 = 12;

pub fn write(coloring: &Audited<'_>, out: &mut dyn Write) -> Result<()> {
    require_small(coloring)?;
    let Audited {
        graph,
        colors,
        color_count,
        ..
    } = *coloring;
    let mut lines = vec![
        "graph coloring {".to_owned(),
        r#"  graph [layout=neato, overlap=false, sep="+16", outputorder=edgesfirst, fontname="sans-serif"];"#
            .to_owned(),
        r#"  node [style=filled, fillcolor=white, fontname="sans-serif", width=0.4, height=0.4, margin=0.03];"#
            .to_owned(),
        "  edge [penwidth=2.5, len=1.4];".to_owned(),
    ];
    if color_count > 0 {
        lines.push(format!(
            r#"  label=<<table border="0">{}</table>>;"#,
            legend(color_count)
        ));
    }
    for v in 0..graph.labels.count() {
        // Graphviz expands entities and backslash sequences even in quoted strings.
        let label = caption(&graph.labels, v)
            .replace('&', "&amp;")
            .replace('\\', "\\\\")
            .replace('"', "\\\"");
        let shape = ["", ", shape=box"][graph.labels.space_of(v)];
        lines.push(format!(r#"  v{v} [label="{label}"{shape}];"#));
    }
    for ((u, v), &color) in graph.edges().zip(colors) {
        let (hue, stroke) = look(color);
        let style = match stroke {
            Stroke::Solid => "",
            Stroke::Dashed => ", style=dashed",
            Stroke::Dotted => ", style=dotted",
            Stroke::Bold => ", penwidth=6",
        };
        lines.push(format!(
            r#"  v{u} -- v{v} [color="{hue}", tooltip="color {color}"{style}];"#
        ));
    }
    Ok(out.write_all((lines.join("\n") + "\n}\n").as_bytes())?)
}

fn legend(color_count: u32) -> String {
    let cells = |color: u32| {
        let (hue, stroke) = look(color);
        let kind = ["", " dashed", " dotted", " bold"][stroke as usize];
        format!(r#"<td bgcolor="{hue}" width="24"></td><td align="left">{color}{kind}</td>"#)
    };
    let row = |first: u32| {
        format!(
            "<tr>{}</tr>",
            (first..color_count.min(first + LEGEND_COLUMNS))
                .map(cells)
                .collect::<String>()
        )
    };
    (0..color_count)
        .step_by(LEGEND_COLUMNS as usize)
        .map(row)
        .collect()
}
