//! A coloring as a schedule: one line per color, with its edges.

use std::ops::Range;

use super::{decimal::push_number, sink::Sink, vertex_text::VertexText};
use crate::{
    audit::Audited,
    context::Context,
    error::Result,
    stored::escape::Spaces,
    support::{hints::return_freed_memory, memory},
};

type Edge = [u32; 2];

/// However little room there is, the passes over the edges are about this many at most.
const MAX_PASSES: u64 = 8;

/// Writes as many classes at a time as there is room to sort.
pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let sizes = coloring.class_sizes(sink.context)?;
    let vertex_text = VertexText::escaped(&coloring.graph.labels, Spaces::All, sink.context)?;
    let affordable = coloring.storage.room / size_of::<Edge>() as u64;
    let max_edges = affordable.max(coloring.graph.info.edges / MAX_PASSES);
    let mut first = 0;
    while first < sizes.len() {
        let colors = first..first + fitting(&sizes[first..], max_edges);
        first = colors.end;
        return_freed_memory();
        Classes::sort(coloring, colors, &sizes, sink.context)?.write(&vertex_text, sink)?;
    }
    Ok(())
}

/// How many of these classes have `max_edges` between them; at least one.
fn fitting(sizes: &[u64], max_edges: u64) -> usize {
    let mut edges = 0;
    for (count, size) in sizes.iter().enumerate() {
        edges += size;
        if edges > max_edges {
            return count.max(1);
        }
    }
    sizes.len()
}

/// The edges of consecutive colors.
struct Classes {
    /// The number that the first of them is written as.
    first_color: usize,
    edges: Vec<Edge>,
    /// The place among the edges where each class ends.
    ends: Vec<usize>,
}

impl Classes {
    /// A counting sort.
    fn sort(
        coloring: &Audited<'_>,
        wanted: Range<usize>,
        sizes: &[u64],
        context: &Context,
    ) -> Result<Self> {
        let lowest = wanted.start;
        let mut cursors = memory::with_capacity(wanted.len())?;
        let mut total = 0;
        for &size in &sizes[wanted] {
            cursors.push(total);
            total += size as usize;
        }
        let mut edges = memory::zeroed::<Edge>(total)?;
        let graph = coloring.graph;
        let colors = coloring.paged_colors();
        graph.for_each_batch(
            graph.all_vertices(),
            colors,
            context,
            |batch, lower, upper| {
                for ((&u, &v), edge) in lower.iter().zip(upper).zip(batch) {
                    let class = (colors[edge] as usize).wrapping_sub(lowest);
                    if let Some(cursor) = cursors.get_mut(class) {
                        edges[*cursor] = graph.oriented(edge, (u, v)).into();
                        *cursor += 1;
                    }
                }
            },
        )?;
        Ok(Self {
            first_color: lowest + coloring.first_color as usize,
            edges,
            ends: cursors,
        })
    }

    fn write(&self, vertex_text: &VertexText<'_>, sink: &mut Sink<'_>) -> Result<()> {
        sink.write_items(self.edges.len(), vertex_text, |places, text| {
            let mut class = self.ends.partition_point(|&end| end <= places.start);
            for place in places {
                // An empty color has no line.
                while self.ends[class] == place {
                    class += 1;
                }
                let class_start = if class == 0 { 0 } else { self.ends[class - 1] };
                if place == class_start {
                    push_number((self.first_color + class) as u64, text);
                }
                let [u, v] = self.edges[place];
                text.push(b'\t');
                vertex_text.push(u, text);
                text.push(b' ');
                vertex_text.push(v, text);
                if place + 1 == self.ends[class] {
                    text.push(b'\n');
                }
            }
        })
    }
}
