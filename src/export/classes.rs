//! A coloring as a schedule: one line per color or per phase, with its edges.

use std::ops::Range;

use super::{decimal::push_number, edge_list::heading_of, sink::Sink, vertex_text::VertexText};
use crate::{
    audit::Audited,
    context::Context,
    error::Result,
    stored::{escape::Spaces, heading::checksum_line},
    support::{hints::return_freed_memory, memory},
};

type Edge = [u32; 2];
/// Writes what comes before the edges of a color.
type Opening<'a> = &'a (dyn Fn(usize, &mut Vec<u8>) + Sync);

/// However little room there is, the passes over the edges are about this many at most.
const MAX_PASSES: u64 = 8;

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let sizes = coloring.class_sizes(sink.context)?;
    let first_color = u64::from(coloring.first_color);
    let opening = |color: usize, text: &mut Vec<u8>| push_number(color as u64 + first_color, text);
    write_lines(coloring, &sizes, &opening, sink)
}

pub fn write_phases(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let mut sizes = coloring.class_sizes(sink.context)?;
    let mut phases = Vec::new();
    for colors in coloring.class_hashes(sink.context)?.runs() {
        sizes[colors.start as usize + 1..colors.end as usize].fill(0);
        memory::push(&mut phases, colors)?;
    }
    let push_phase = |colors: &Range<u32>, text: &mut Vec<u8>| {
        push_number(
            u64::from(colors.start) + u64::from(coloring.first_color),
            text,
        );
        text.push(b'\t');
        push_number(colors.len() as u64, text);
    };
    let opening = |color: usize, text: &mut Vec<u8>| {
        let number = phases.partition_point(|colors| (colors.start as usize) < color);
        // A phase without edges is never the last, and never follows another.
        if let Some(before) = phases[..number].last()
            && sizes[before.start as usize] == 0
        {
            push_phase(before, text);
            text.push(b'\n');
        }
        push_phase(&phases[number], text);
    };
    sink.line(format_args!("# {}", heading_of(coloring)))?;
    write_lines(coloring, &sizes, &opening, sink)?;
    sink.line(checksum_line(coloring.checksum))
}

/// Writes the classes whose `sizes` are not 0, as many at a time as there is room to sort.
fn write_lines(
    coloring: &Audited<'_>,
    sizes: &[u64],
    opening: Opening<'_>,
    sink: &mut Sink<'_>,
) -> Result<()> {
    let vertex_text = VertexText::escaped(&coloring.graph.labels, Spaces::All, sink.context)?;
    let affordable = coloring.storage.room / size_of::<Edge>() as u64;
    let max_edges = affordable.max(coloring.graph.info.edges / MAX_PASSES);
    let mut first = 0;
    while first < sizes.len() {
        let colors = first..first + fitting(&sizes[first..], max_edges);
        first = colors.end;
        return_freed_memory();
        Classes::sort(coloring, colors, sizes, sink.context)?.write(opening, &vertex_text, sink)?;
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
                    if let Some(cursor) = cursors.get_mut(class)
                        && sizes[lowest + class] > 0
                    {
                        edges[*cursor] = graph.oriented(edge, (u, v)).into();
                        *cursor += 1;
                    }
                }
            },
        )?;
        Ok(Self {
            first_color: lowest,
            edges,
            ends: cursors,
        })
    }

    fn write(
        &self,
        opening: Opening<'_>,
        vertex_text: &VertexText<'_>,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        sink.write_items(self.edges.len(), vertex_text, |places, text| {
            let mut class = self.ends.partition_point(|&end| end <= places.start);
            for place in places {
                // An empty color has no line.
                while self.ends[class] == place {
                    class += 1;
                }
                let class_start = if class == 0 { 0 } else { self.ends[class - 1] };
                if place == class_start {
                    opening(self.first_color + class, text);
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
