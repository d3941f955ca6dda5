//! Makes the color classes differ in size by at most one edge.
//!
//! If class a is larger than class b, some maximal ab-path starts and ends with an a-edge, and
//! flipping it moves one edge from a to b. Each pairing of two classes brings one of them to its
//! final size and looks at few more edges than that, so the whole takes O(m) steps.

use std::cmp::Reverse;

use super::{Hole, chain::UNLIMITED, path::Path, table::Table};
use crate::{
    context::{Context, Stage},
    csr::Graph,
    error::Result,
};

struct Class {
    color: u32,
    /// How many edges it must give up, or take.
    surplus: usize,
    /// Of a class that gives: its edges, and some that have left it since.
    edges: Vec<Hole>,
}

pub fn balance(
    graph: &Graph,
    colors: &mut [u32],
    color_count: u32,
    context: &Context,
) -> Result<()> {
    let mut sizes = vec![0_usize; color_count as usize];
    colors.iter().for_each(|&color| sizes[color as usize] += 1);
    let mut by_size: Vec<u32> = (0..color_count).collect();
    by_size.sort_by_key(|&color| Reverse(sizes[color as usize]));
    let (mut givers, mut takers, mut giver_of) = (Vec::new(), Vec::new(), vec![None; sizes.len()]);
    for (rank, color) in by_size.into_iter().enumerate() {
        let (size, target) = (
            sizes[color as usize],
            colors.len() / sizes.len() + usize::from(rank < colors.len() % sizes.len()),
        );
        if size > target {
            giver_of[color as usize] = Some(givers.len());
            givers.push(Class {
                color,
                surplus: size - target,
                edges: Vec::with_capacity(size),
            });
        } else if size < target {
            takers.push(Class {
                color,
                surplus: target - size,
                edges: Vec::new(),
            });
        }
    }
    if givers.is_empty() {
        return Ok(());
    }
    for (edge, &color) in graph.edges().zip(&*colors) {
        giver_of[color as usize].inspect(|&giver| givers[giver].edges.push(edge));
    }

    let mut table = Table::filled(graph, colors, color_count, context)?;
    let remaining = |givers: &[Class]| givers.iter().map(|giver| giver.surplus).sum::<usize>();
    let (total, mut moved) = (remaining(&givers), 0);
    while let (Some(giver), Some(taker)) = (givers.last_mut(), takers.last_mut()) {
        context.advance(Stage::Balance, moved, total);
        let count = giver.surplus.min(taker.surplus);
        transfer(&mut table, giver, taker.color, count);
        (giver.surplus, taker.surplus, moved) =
            (giver.surplus - count, taker.surplus - count, moved + count);
        givers.pop_if(|giver| giver.surplus == 0);
        takers.pop_if(|taker| taker.surplus == 0);
    }
    table.read_colors(graph, colors, context);
    Ok(())
}

/// Flips `count` paths that have more edges of the giver's color than of `taker`.
fn transfer(table: &mut Table, giver: &mut Class, taker: u32, mut count: usize) {
    let (mut path, mut kept) = (Path::default(), Vec::new());
    while count > 0
        && let Some((u, v)) = giver.edges.pop()
    {
        if table.neighbor(u, giver.color) != Some(v) {
            continue;
        }
        let start = [u, v].into_iter().find(|&end| table.is_missing(end, taker));
        if start.is_some_and(|start| {
            path.walk(table, start, [giver.color, taker], UNLIMITED) && path.length() % 2 == 1
        }) {
            path.flip(table);
            kept.extend(
                path.vertices()[1..]
                    .chunks_exact(2)
                    .map(|ends| (ends[0], ends[1])),
            );
            count -= 1;
        } else {
            kept.push((u, v));
        }
    }
    giver.edges.append(&mut kept);
}
