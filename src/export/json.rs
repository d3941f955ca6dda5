//! A coloring as one JSON object.

use serde_json::{Value, json};

use super::{decimal::push_number, sink::Sink, vertex_text::VertexText};
use crate::{
    audit::Audited,
    context::Context,
    csr::{Label, Labels},
    error::Result,
};

/// Larger numbers lose digits in JavaScript and jq.
const MAX_SAFE_NUMBER: u64 = (1 << 53) - 1;

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let colors = coloring.paged_colors();
    let graph = coloring.graph;
    graph.try_adjacency(sink.context)?;
    let values = label_values(&graph.labels, sink.context)?;

    // The edges are streamed into the object, as its last key.
    let figures = figures(coloring).to_string();
    let open_object = figures.trim_end_matches('}');
    sink.line(format_args!(r#"{open_object},"edges":["#))?;
    sink.write_edges(graph, colors, &values, |edges, text| {
        graph.for_each_batch_of_arcs(edges, |batch, firsts, seconds| {
            for ((&u, &v), edge) in firsts.iter().zip(seconds).zip(batch) {
                text.extend_from_slice(br#"{"source":"#);
                values.push(u, text);
                text.extend_from_slice(br#","target":"#);
                values.push(v, text);
                text.extend_from_slice(br#","color":"#);
                push_number((colors[edge] + coloring.first_color).into(), text);
                let is_last = edge + 1 == colors.len();
                text.extend_from_slice(if is_last { b"}\n" } else { b"},\n" });
            }
        });
    })?;
    sink.line("]}")
}

fn figures(coloring: &Audited<'_>) -> Value {
    let info = &coloring.graph.info;
    let mut figures = json!({
        "vertices": coloring.vertices,
        "max_degree": info.max_degree,
        "colors": coloring.color_count,
        "id_spaces": 1 + u8::from(info.rows.is_some()),
        "multigraph": info.multigraph,
        "fingerprint": format!("{:016x}", info.fingerprint),
        "checksum": format!("{:016x}", coloring.checksum),
    });
    if info.directed {
        figures["directed"] = true.into();
    }
    if coloring.empty_colors > 0 {
        figures["empty_colors"] = coloring.empty_colors.into();
    }
    if coloring.first_color > 0 {
        figures["first_color"] = coloring.first_color.into();
    }
    figures
}

/// The labels as JSON: all of them numbers if that is safe, and else all of them strings.
fn label_values<'a>(labels: &'a Labels, context: &Context) -> Result<VertexText<'a>> {
    // Numbers sort first, so it is enough to check the last label of each id space.
    let mut lasts = labels.spaces().into_iter().filter_map(|space| space.last());
    let all_safe = lasts.all(|v| labels.get(v) <= Label::Number(MAX_SAFE_NUMBER));
    if all_safe && let Some(numbers) = VertexText::numbers(labels, context)? {
        return Ok(numbers);
    }
    let push_string = |label: Label<'_>, out: &mut Vec<u8>| {
        let string = Value::from(label.to_string());
        out.extend_from_slice(string.to_string().as_bytes());
    };
    VertexText::spelled(labels, push_string, context)
}
