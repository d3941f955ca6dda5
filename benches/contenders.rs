//! One contender on one graph, in a process of its own so that it can be stopped and its memory read.

use std::{fs, io};

use rustworkx_core::{coloring::misra_gries_edge_color, petgraph::graph::UnGraph};
use vizing::{Algorithm, ColorOptions, ColoringFormat, Context, Graph, Input, ReadOptions};

use crate::{
    measure::{Result, timed},
    textbook,
};

pub const OURS: [&str; 5] = ["auto", "vizing", "near-vizing", "warm start", "greedy"];
pub const TEXTBOOK: &str = "textbook";
pub const RUSTWORKX: &str = "rustworkx";
/// This one is a program of its own, `boost.cpp`.
pub const BOOST: &str = "Boost";

/// Does what `vizing color` does: reads, colors, audits and writes text, which it throws away.
/// Prints the seconds of coloring alone, the colors used, and the peak memory in KiB.
pub fn run(contender: &str, path: &str) -> Result<()> {
    let context = Context::default();
    let graph = vizing::read_graph(Input::path(path), &ReadOptions::default(), &context)?;
    let (seconds, colors) = match contender {
        TEXTBOOK => without_gaps(textbook::color(&graph)?),
        RUSTWORKX => without_gaps(rustworkx(&graph)),
        _ => ours(&graph, contender, &context)?,
    };
    let audited = vizing::audit(&graph, &colors, None, &context)?;
    vizing::write_coloring(&audited, ColoringFormat::Edges, io::sink(), &context)?;
    let peak_kib = peak_kib().unwrap_or(0);
    println!("{seconds} {} {peak_kib}", audited.color_count());
    Ok(())
}

fn ours(graph: &Graph, contender: &str, context: &Context) -> Result<(f64, Vec<u32>)> {
    let mut options = ColorOptions::default();
    options.algorithm = match contender {
        "auto" => Algorithm::Auto,
        "vizing" => Algorithm::Vizing,
        "near-vizing" | "warm start" => Algorithm::NearVizing,
        "greedy" => Algorithm::Greedy,
        _ => return Err(format!("no contender is called `{contender}`").into()),
    };
    options.warm_start = contender == "warm start";
    let (seconds, coloring) = timed(|| vizing::color(graph, &options, context));
    Ok((seconds, coloring?.colors))
}

fn rustworkx(graph: &Graph) -> (f64, Vec<u32>) {
    let theirs: UnGraph<(), ()> = UnGraph::from_edges(graph.edges());
    let (seconds, colors) = timed(|| misra_gries_edge_color(&theirs));
    let in_order = theirs.edge_indices().map(|edge| colors[&edge] as u32);
    (seconds, in_order.collect())
}

/// Only Linux tells.
fn peak_kib() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse().ok()
}

/// Peers may skip colors, which the audit does not allow.
fn without_gaps((seconds, mut colors): (f64, Vec<u32>)) -> (f64, Vec<u32>) {
    let highest = colors.iter().copied().max().unwrap_or(0);
    let mut new_numbers = vec![None; highest as usize + 1];
    let mut count = 0;
    for color in &mut colors {
        let number = *new_numbers[*color as usize].get_or_insert(count);
        count = count.max(number + 1);
        *color = number;
    }
    (seconds, colors)
}
