//! A coloring as one JSON object.

use super::{Sink, decimal::push_number, names::Names};
use crate::{audit::Audited, csr::Label, error::Result};

/// Larger numbers lose digits in JavaScript and jq.
const LARGEST_SAFE_NUMBER: u64 = (1 << 53) - 1;

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let Audited {
        graph,
        colors,
        color_count,
        checksum,
        vertices,
    } = *coloring;
    let (info, labels, adjacency) = (&graph.info, &graph.labels, graph.adjacency());
    // Numbers sort first, so the last label of each id space speaks for all.
    let mut lasts = labels.spaces().into_iter().filter_map(|space| space.last());
    let all_safe = lasts.all(|v| labels.get(v) <= Label::Number(LARGEST_SAFE_NUMBER));
    let names = match Names::numbers(labels).filter(|_| all_safe) {
        Some(numbers) => numbers,
        None => Names::spelled(labels, |label, out| {
            out.extend(
                serde_json::Value::from(label.to_string())
                    .to_string()
                    .bytes(),
            )
        })?,
    };
    let figures = serde_json::json!({
        "vertices": vertices,
        "max_degree": info.max_degree,
        "colors": color_count,
        "id_spaces": 1 + u8::from(info.rows.is_some()),
        "multigraph": info.multigraph,
        "fingerprint": format!("{:016x}", info.fingerprint),
        "checksum": format!("{checksum:016x}"),
    });
    // The edges are streamed into the object, as its last key.
    sink.line(format_args!(
        r#"{},"edges":["#,
        figures.to_string().trim_end_matches('}')
    ))?;
    sink.write_items(colors.len(), &names, |edges, text| {
        adjacency.for_each_batch(edges, |batch, lower, upper| {
            for ((&u, &v), edge) in lower.iter().zip(upper).zip(batch) {
                text.extend_from_slice(br#"{"source":"#);
                names.push(u, text);
                text.extend_from_slice(br#","target":"#);
                names.push(v, text);
                text.extend_from_slice(br#","color":"#);
                push_number(colors[edge].into(), text);
                text.extend_from_slice(if edge + 1 < colors.len() {
                    b"},\n"
                } else {
                    b"}\n"
                });
            }
        });
    })?;
    sink.line("]}")
}
