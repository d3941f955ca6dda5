//! Makes the color classes differ in size by at most one edge.
//!
//! If class a is larger than class b, some maximal ab-path starts and ends with an a-edge, and
//! flipping it moves one edge from a to b. Each pairing of two classes brings one of them to its
//! final size and looks at few more edges than that, so the whole takes O(m) steps.

use std::cmp::Reverse;

use super::engine::{chain::UNLIMITED, path::Path, table::Table};
use crate::{
    context::{Context, Stage},
    csr::Graph,
    error::Result,
    support::{memory, sort},
};

/// A class that is too large.
struct Giver {
    color: u32,
    surplus: usize,
    /// The ends of its edges, and of some that have left it since.
    edges: Vec<(u32, u32)>,
}

/// A class that is too small.
struct Taker {
    color: u32,
    shortage: usize,
}

pub fn balance(
    graph: &Graph,
    colors: &mut [u32],
    color_count: u32,
    context: &Context,
) -> Result<()> {
    let (mut givers, mut takers) = uneven_classes(colors, color_count, context)?;
    if givers.is_empty() {
        return Ok(());
    }
    list_edges(&mut givers, graph, colors, color_count, context)?;
    let mut table = Table::filled(graph, colors, color_count, context)?;
    let total = givers.iter().map(|giver| giver.surplus).sum();
    let mut moved = 0;
    while let (Some(giver), Some(taker)) = (givers.last_mut(), takers.last_mut()) {
        context.advance(Stage::Balance, moved, total);
        let count = giver.surplus.min(taker.shortage);
        move_edges(&mut table, giver, taker.color, count, context)?;
        moved += count;
        giver.surplus -= count;
        taker.shortage -= count;
        givers.pop_if(|giver| giver.surplus == 0);
        takers.pop_if(|taker| taker.shortage == 0);
    }
    table.read_colors(graph, colors, context)
}

/// The classes that are not of their final size, the largest first. No giver has its edges yet.
fn uneven_classes(
    colors: &[u32],
    color_count: u32,
    context: &Context,
) -> Result<(Vec<Giver>, Vec<Taker>)> {
    let class_count = color_count as usize;
    let mut sizes = memory::zeroed::<usize>(class_count)?;
    for piece in context.steps(0..colors.len()) {
        for &color in &colors[piece?] {
            sizes[color as usize] += 1;
        }
    }
    let mut by_size = memory::with_capacity(class_count)?;
    by_size.extend(0..color_count);
    let largest_first = |&color: &u32| (Reverse(sizes[color as usize]), color);
    sort::by_key(&mut by_size, largest_first, context)?;

    let mut givers = Vec::new();
    let mut takers = Vec::new();
    for (rank, color) in by_size.into_iter().enumerate() {
        let size = sizes[color as usize];
        // The edges that do not divide evenly stay with the largest classes.
        let has_extra_edge = rank < colors.len() % class_count;
        let target = colors.len() / class_count + usize::from(has_extra_edge);
        if size > target {
            memory::push(
                &mut givers,
                Giver {
                    color,
                    surplus: size - target,
                    edges: memory::with_capacity(size)?,
                },
            )?;
        } else if size < target {
            memory::push(
                &mut takers,
                Taker {
                    color,
                    shortage: target - size,
                },
            )?;
        }
    }
    Ok((givers, takers))
}

/// Tells each giver its edges.
fn list_edges(
    givers: &mut [Giver],
    graph: &Graph,
    colors: &[u32],
    color_count: u32,
    context: &Context,
) -> Result<()> {
    let mut giver_by_color = memory::filled(None, color_count as usize)?;
    for (index, giver) in givers.iter().enumerate() {
        giver_by_color[giver.color as usize] = Some(index);
    }
    for (number, (ends, &color)) in graph.edges().zip(colors).enumerate() {
        context.check_at(number)?;
        if let Some(index) = giver_by_color[color as usize] {
            givers[index].edges.push(ends);
        }
    }
    Ok(())
}

/// Flips `count` paths that have one more edge of the giver's color than of `taker`.
fn move_edges(
    table: &mut Table,
    giver: &mut Giver,
    taker: u32,
    mut count: usize,
    context: &Context,
) -> Result<()> {
    let mut path = Path::default();
    // The giver's edges that are of no more use with this taker.
    let mut set_aside = Vec::new();
    while count > 0
        && let Some((u, v)) = giver.edges.pop()
    {
        context.check()?;
        let has_left = table.neighbor(u, giver.color) != Some(v);
        if has_left {
            continue;
        }
        let start = [u, v].into_iter().find(|&end| table.is_missing(end, taker));
        if let Some(start) = start {
            path.walk(table, start, [giver.color, taker], UNLIMITED, context)?;
        }
        if start.is_some() && path.is_odd() {
            path.flip(table, context)?;
            count -= 1;
            // Every second edge of the path has just joined the giver.
            let (joined, _) = path.vertices()[1..].as_chunks();
            memory::reserve(&mut set_aside, joined.len())?;
            set_aside.extend(joined.iter().map(|&[a, b]| (a, b)));
        } else {
            memory::push(&mut set_aside, (u, v))?;
        }
    }
    memory::append(&mut giver.edges, &set_aside)
}
