//! Which row gets which color, among the rows of one pair.
//!
//! A graph forgets the order of an edge's ends, but to its user `Ajax,Bury` and `Bury,Ajax` are a
//! game and its rematch.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::cuts::{Addition, Table};
use crate::{
    audit::Audited,
    context::Context,
    csr::Copies,
    error::Result,
    ingest::{Input, ReadOptions},
    limits::{Limits, Pin},
    support::{memory, sort},
};

/// The colors, with those of parallel edges in the order of the rows that are to get them.
pub fn in_order_of_rows(
    input: Input<'_>,
    options: &ReadOptions,
    coloring: &Audited<'_>,
    limits: &Limits,
    context: &Context,
) -> Result<Vec<u32>> {
    let are_reversed = orders_of_rows(input, options, coloring, context)?;
    let mut pins = Vec::new();
    memory::append(&mut pins, &limits.pins)?;
    sort::by_key(
        &mut pins,
        |pin| (pin.edge, pin.source.file, pin.source.line),
        context,
    )?;
    let mut colors = Vec::new();
    memory::append(&mut colors, coloring.colors)?;

    let adjacency = coloring.graph.adjacency();
    let mut later_pins = &pins[..];
    let mut start = 0;
    for vertex in adjacency.vertices() {
        context.check()?;
        for copies in adjacency.upper_neighbors(vertex).chunk_by(|a, b| a == b) {
            let edges = start..start + copies.len();
            start = edges.end;
            let is_own = |pin: &&Pin| (pin.edge as usize) < edges.end;
            let (own_pins, rest) =
                later_pins.split_at(later_pins.iter().take_while(is_own).count());
            later_pins = rest;
            if edges.len() > 1 {
                deal(&mut colors[edges.clone()], &are_reversed[edges], own_pins);
            }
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
        let table = Table::decide(sample, is_whole, options, coloring.graph)?;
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

/// Reorders the `colors` of one pair, so that each is in the place of its row.
fn deal(colors: &mut [u32], are_reversed: &[bool], pins: &[Pin]) {
    let mut undealt: HashSet<u32> = colors.iter().copied().collect();
    let mut open_rows = [VecDeque::new(), VecDeque::new()];
    for (row, &is_reversed) in are_reversed.iter().enumerate() {
        open_rows[usize::from(is_reversed)].push_back(row);
    }
    // A pin takes a row of the other order only once each pin has had its chance at its own.
    for takes_other_order in [false, true] {
        for pin in pins {
            let order = usize::from(pin.is_reversed != takes_other_order);
            if undealt.contains(&pin.color)
                && let Some(row) = open_rows[order].pop_front()
            {
                undealt.remove(&pin.color);
                colors[row] = pin.color;
            }
        }
    }

    let mut ascending: Vec<u32> = undealt.into_iter().collect();
    ascending.sort_unstable();
    let mut turns = Vec::with_capacity(ascending.len());
    for rows in open_rows {
        turns.extend(rows.into_iter().enumerate());
    }
    turns.sort_unstable();
    for ((_, row), color) in turns.into_iter().zip(ascending) {
        colors[row] = color;
    }
}
