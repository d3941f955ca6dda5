//! The `proof` key of the report, which names vertices by their labels.

use serde_json::{Value, json};
use vizing::{Graph, Label, Proof};

/// A larger set is reported by its size alone.
const MAX_LISTED: usize = 100_000;
/// Larger numbers lose digits in JavaScript and jq.
const MAX_SAFE_NUMBER: u64 = (1 << 53) - 1;

pub fn to_json(proof: &Proof, graph: &Graph, first_color: u32) -> Value {
    let names = Names::of(graph);
    let mut object = match proof {
        Proof::Degree { vertex, degree } => json!({
            "vertex": names.one(*vertex),
            "side": side(graph, *vertex),
            "degree": degree,
        }),
        Proof::Overfull { vertices, edges } => json!({
            "vertices": names.list(vertices),
            "size": vertices.len(),
            "edges": edges,
        }),
        Proof::Bridge { ends, degree } => json!({
            "vertices": names.list(&[ends.0, ends.1]),
            "degree": degree,
        }),
        Proof::Exhaustive { vertices, colors } => json!({
            "vertices": names.list(vertices),
            "size": vertices.len(),
            "colors": colors,
        }),
        Proof::ClassSize { edges, size } => json!({"edges": edges, "max_class_size": size}),
        Proof::Pinned { ends, color } => json!({
            "vertices": names.list(&[ends.0, ends.1]),
            "color": color + first_color,
        }),
        Proof::Blocked {
            vertex,
            neighbors,
            colors,
        } => json!({
            "vertex": names.one(*vertex),
            "side": side(graph, *vertex),
            "vertices": names.list(neighbors),
            "colors": colors,
        }),
        Proof::Attendance { edges, colors } => json!({"edges": edges, "colors": colors}),
        _ => json!({}),
    };
    object["kind"] = json!(proof.kind());
    object["recounted"] = json!(!matches!(proof, Proof::Exhaustive { .. }));
    object
}

/// Tells a row from a column with the same label. A proof about a set needs no such thing, because
/// a graph with two id spaces is bipartite, and so has no set that is overfull.
fn side(graph: &Graph, vertex: u32) -> Option<&'static str> {
    let rows = graph.info().rows?;
    Some(if u64::from(vertex) < rows {
        "row"
    } else {
        "column"
    })
}

/// Labels as a coloring in JSON has them: numbers if all of the graph's are safe, or else strings.
struct Names<'a> {
    graph: &'a Graph,
    as_numbers: bool,
}

impl<'a> Names<'a> {
    fn of(graph: &'a Graph) -> Self {
        // Labels ascend and numbers come first, so it is enough to check the last of each id space.
        let info = graph.info();
        let space_ends = [info.rows.unwrap_or(0), info.vertices];
        let as_numbers = space_ends
            .into_iter()
            .filter(|&end| end > 0)
            .all(|end| graph.label(end as u32 - 1) <= Label::Number(MAX_SAFE_NUMBER));
        Self { graph, as_numbers }
    }

    fn one(&self, vertex: u32) -> Value {
        match self.graph.label(vertex) {
            Label::Number(number) if self.as_numbers => json!(number),
            label => json!(label.to_string()),
        }
    }

    fn list(&self, vertices: &[u32]) -> Value {
        if vertices.len() > MAX_LISTED {
            return Value::Null;
        }
        vertices.iter().map(|&v| self.one(v)).collect()
    }
}
