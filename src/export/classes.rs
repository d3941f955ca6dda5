//! A coloring as a schedule: one line per color, with its edges.

use super::{Sink, decimal::push_number, names::Names};
use crate::{audit::Audited, error::Result, support::memory};

pub fn write(coloring: &Audited<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let Audited {
        graph,
        colors,
        color_count,
        ..
    } = *coloring;
    let mut ends = vec![0; color_count as usize + 1];
    colors
        .iter()
        .for_each(|&color| ends[color as usize + 1] += 1);
    (1..ends.len()).for_each(|color| ends[color] += ends[color - 1]);
    let mut by_color = memory::zeroed::<[u32; 2]>(colors.len())?;
    for ((u, v), &color) in graph.edges().zip(colors) {
        by_color[ends[color as usize]] = [u, v];
        ends[color as usize] += 1;
    }

    let names = Names::escaped(&graph.labels, true)?;
    sink.write_items(colors.len(), &names, |places, text| {
        let mut color = ends.partition_point(|&end| end <= places.start);
        for place in places {
            if place == color.checked_sub(1).map_or(0, |previous| ends[previous]) {
                push_number(color as u64, text);
            }
            for (v, before) in by_color[place].into_iter().zip(*b"\t ") {
                text.push(before);
                names.push(v, text);
            }
            if place + 1 == ends[color] {
                text.push(b'\n');
                color += 1;
            }
        }
    })
}
