//! A graph as METIS adjacency lists.

use super::{Sink, numbered::Ids};
use crate::{
    csr::{Graph, Label},
    error::Result,
};

/// A graph this small could be taken for an edge list, so a comment says what it is.
const LARGEST_AMBIGUOUS: u64 = 4;

pub fn write(graph: &Graph, sink: &mut Sink<'_>) -> Result<()> {
    let labels = &graph.labels;
    let offsets = graph.offsets();
    let neighbors = graph.neighbor_array();
    let ids = Ids::new(labels, graph.info.vertices, false, sink);
    if ids.sizes[0] <= LARGEST_AMBIGUOUS {
        sink.line("% METIS")?;
    }
    ids.write_key(labels, '%', sink)?;
    if graph.info.max_multiplicity > 1 {
        sink.notes.push(
            "parallel edges were written as repeated neighbors, which METIS itself does not accept"
                .to_owned(),
        );
    }
    sink.line(format_args!("{} {}", ids.sizes[0], graph.info.edges))?;

    // The line of vertex v has this number among the vertex lines; those between are empty.
    let line_of = |v: usize| match labels.get(v as u32) {
        Label::Number(id) if ids.are_labels => id as usize,
        _ => v + 1,
    };
    let row_of = |arc: usize| offsets.partition_point(|&offset| offset as usize <= arc) - 1;
    sink.write_items(neighbors.len(), &ids.names, |arcs, text| {
        let mut row = arcs.start.checked_sub(1).map(row_of);
        for arc in arcs {
            match row {
                Some(v) if arc < offsets[v + 1] as usize => text.push(b' '),
                previous => {
                    let mut v = previous.unwrap_or(0);
                    while arc >= offsets[v + 1] as usize {
                        v += 1;
                    }
                    text.resize(text.len() + line_of(v) - previous.map_or(1, line_of), b'\n');
                    row = Some(v);
                }
            }
            ids.names.push(neighbors[arc], text);
        }
    })?;
    let last_line = neighbors
        .len()
        .checked_sub(1)
        .map_or(1, |arc| line_of(row_of(arc)));
    Ok(sink
        .out
        .write_all(&b"\n".repeat(ids.sizes[0] as usize + 1 - last_line))?)
}
