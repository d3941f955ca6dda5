//! Which row gets which color, among the rows of one pair.
//!
//! A graph forgets the order of an edge's ends, but to its user `Ajax,Bury` and `Bury,Ajax` are a
//! game and its rematch.

use foldhash::HashSet;

use super::cuts::{Addition, Table};
use crate::{
    audit::Audited,
    constraints::Constraints,
    context::Context,
    csr::{Copies, Graph},
    error::Result,
    ingest::{Input, ReadOptions},
    matching::{Direction, Match, match_rows},
    support::memory,
};

/// The colors, with those of parallel edges in the order of the rows that are to get them.
pub fn in_order_of_rows(
    input: Input<'_>,
    options: &ReadOptions,
    coloring: &Audited<'_>,
    constraints: &Constraints,
    context: &Context,
) -> Result<Vec<u32>> {
    let graph = coloring.graph;
    let are_reversed = orders_of_rows(input, options, coloring, context)?;
    let pinned = pinned_colors(graph, &are_reversed, constraints, context)?;
    let mut colors = Vec::new();
    memory::append(&mut colors, coloring.colors)?;

    let adjacency = graph.adjacency();
    let mut start = 0;
    for vertex in adjacency.vertices() {
        context.check()?;
        for copies in adjacency.upper_neighbors(vertex).chunk_by(|a, b| a == b) {
            let edges = start..start + copies.len();
            start = edges.end;
            if edges.len() > 1 {
                let colors = &mut colors[edges.clone()];
                deal(colors, &are_reversed[edges.clone()], &pinned[edges]);
            }
        }
    }
    Ok(colors)
}

/// For the rows of each pair in turn, the color of the pin that names it.
fn pinned_colors(
    graph: &Graph,
    are_reversed: &[bool],
    constraints: &Constraints,
    context: &Context,
) -> Result<Vec<Option<u32>>> {
    let in_order = |(u, v), is_reversed| if is_reversed { (v, u) } else { (u, v) };
    let mut pin_ends = memory::with_capacity(constraints.pins.len())?;
    for (step, pin) in constraints.pins.iter().enumerate() {
        context.check_at(step)?;
        let ends = graph.adjacency().ends(pin.edge as usize);
        pin_ends.push(in_order(ends, pin.is_reversed));
    }
    let rows = || {
        let orders = graph.edges().zip(are_reversed);
        orders
            .map(|(ends, &is_reversed)| in_order(ends, is_reversed))
            .enumerate()
    };
    let vertex_count = graph.info.vertices as usize;
    let matches = match_rows(&pin_ends, vertex_count, rows, Direction::Preferred, context)?;
    let mut colors = memory::filled(None, are_reversed.len())?;
    for (pin, found) in constraints.pins.iter().zip(matches) {
        if let Match::Own(row) = found {
            colors[row as usize] = Some(pin.color);
        }
    }
    Ok(colors)
}

/// For the rows of each pair in turn, whether they name the higher vertex first.
fn orders_of_rows(
    input: Input<'_>,
    options: &ReadOptions,
    coloring: &Audited<'_>,
    context: &Context,
) -> Result<Vec<bool>> {
    let mut are_reversed = memory::zeroed::<bool>(coloring.colors.len())?;
    let mut copies = Copies::new(coloring.graph)?;
    input.read_with(options, context, |opened| {
        let (sample, is_whole) = opened.stream.sample()?;
        let table = Table::decide(sample, is_whole, &opened.options, coloring.graph)?;
        table.cut_rows(&mut opened.stream, coloring, context, |_, cuts| {
            for cut in cuts {
                if let Addition::NextOf {
                    edges,
                    count,
                    is_reversed,
                } = &cut.addition
                {
                    for _ in 0..*count {
                        are_reversed[copies.next(edges.clone())] = *is_reversed;
                    }
                }
            }
            Ok(())
        })
    })?;
    Ok(are_reversed)
}

/// Reorders the `colors` of one pair. Those that are not `pinned` ascend, and take turns between
/// the two orders.
fn deal(colors: &mut [u32], are_reversed: &[bool], pinned: &[Option<u32>]) {
    let mut undealt: HashSet<u32> = colors.iter().copied().collect();
    let mut turns_so_far = [0, 0];
    let mut turns = Vec::new();
    for (row, &is_reversed) in are_reversed.iter().enumerate() {
        if let Some(color) = pinned[row]
            && undealt.remove(&color)
        {
            colors[row] = color;
            continue;
        }
        let turn = &mut turns_so_far[usize::from(is_reversed)];
        turns.push((*turn, row));
        *turn += 1;
    }
    turns.sort_unstable();

    let mut ascending: Vec<u32> = undealt.into_iter().collect();
    ascending.sort_unstable();
    for ((_, row), color) in turns.into_iter().zip(ascending) {
        colors[row] = color;
    }
}
