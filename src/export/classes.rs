//! A coloring as a schedule: one line per color, with its edges.

use super::{decimal::push_number, sink::Sink, vertex_text::VertexText};
use crate::{
    audit::Audited, context::Context, error::Result, stored::escape::Spaces, support::memory,
};

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let (edges, class_ends) = sort_by_color(coloring, sink.context)?;
    let vertex_text = VertexText::escaped(&coloring.graph.labels, Spaces::All, sink.context)?;
    sink.write_items(edges.len(), &vertex_text, |places, text| {
        let mut color = class_ends.partition_point(|&end| end <= places.start);
        for place in places {
            let class_start = if color == 0 { 0 } else { class_ends[color - 1] };
            if place == class_start {
                push_number(color as u64, text);
            }
            let [u, v] = edges[place];
            text.push(b'\t');
            vertex_text.push(u, text);
            text.push(b' ');
            vertex_text.push(v, text);
            if place + 1 == class_ends[color] {
                text.push(b'\n');
                color += 1;
            }
        }
    })
}

/// A counting sort. Returns the edges, and the place among them where each class ends.
fn sort_by_color(coloring: &Audited<'_>, context: &Context) -> Result<(Vec<[u32; 2]>, Vec<usize>)> {
    let mut cursors = memory::with_capacity(coloring.color_count as usize)?;
    let mut total = 0;
    for size in coloring.class_sizes(context)? {
        cursors.push(total);
        total += size as usize;
    }
    let mut sorted = memory::zeroed::<[u32; 2]>(total)?;
    let adjacency = coloring.graph.try_adjacency(context)?;
    for edges in context.steps(0..total) {
        adjacency.for_each_batch(edges?, |batch, lower, upper| {
            for ((&u, &v), &color) in lower.iter().zip(upper).zip(&coloring.colors[batch]) {
                let cursor = &mut cursors[color as usize];
                sorted[*cursor] = [u, v];
                *cursor += 1;
            }
        });
    }
    Ok((sorted, cursors))
}
