//! A graph as METIS adjacency lists: line i lists the neighbors of id i.

use super::{
    one_based::{IdSpaces, OneBasedIds},
    sink::Sink,
};
use crate::{
    csr::{Graph, Label},
    error::Result,
};

/// A graph this small could be taken for an edge list, so a comment says what it is.
const MAX_AMBIGUOUS_SIZE: u64 = 4;

pub fn write(graph: &Graph, sink: &mut Sink<'_>) -> Result<()> {
    let ids = OneBasedIds::new(&graph.labels, graph.info.vertices, IdSpaces::One, sink)?;
    if ids.sizes[0] <= MAX_AMBIGUOUS_SIZE {
        sink.line("% METIS")?;
    }
    ids.write_key(&graph.labels, '%', sink)?;
    if graph.info.max_multiplicity > 1 {
        sink.note(
            "parallel edges were written as repeated neighbors, which METIS itself does not accept",
        );
    }
    sink.line(format_args!("{} {}", ids.sizes[0], graph.info.edges))?;
    write_lists(graph, &ids, sink)
}

/// The items are arcs, not vertices, so that a hub is shared among the threads. The first arc of a
/// vertex is preceded by the line ends that lead to its line.
fn write_lists(graph: &Graph, ids: &OneBasedIds<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let offsets = graph.offsets();
    let neighbors = graph.neighbor_array();
    let line_of = |v: usize| match graph.labels.get(v as u32) {
        Label::Number(id) if ids.are_labels => id as usize,
        _ => v + 1,
    };
    let vertex_of = |arc: usize| offsets.partition_point(|&offset| offset as usize <= arc) - 1;
    let line_before = |arc: usize| match arc {
        0 => 1,
        _ => line_of(vertex_of(arc - 1)),
    };
    sink.write_items(neighbors.len(), &ids.text, |arcs, text| {
        let mut line = line_before(arcs.start);
        let mut v = vertex_of(arcs.start);
        for arc in arcs {
            while arc >= offsets[v + 1] as usize {
                v += 1;
            }
            if arc == offsets[v] as usize {
                let own_line = line_of(v);
                text.resize(text.len() + own_line - line, b'\n');
                line = own_line;
            } else {
                text.push(b' ');
            }
            ids.text.push(neighbors[arc], text);
        }
    })?;
    let open_lines = line_before(neighbors.len())..ids.sizes[0] as usize + 1;
    for lines in sink.context.steps(open_lines) {
        sink.out.write_all(&b"\n".repeat(lines?.len()))?;
    }
    Ok(())
}
