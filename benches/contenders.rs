//! One contender on one graph, in a process of its own so that it can be stopped and its memory read.

use std::fs;

use rustworkx_core::{coloring::misra_gries_edge_color, petgraph::graph::UnGraph};
use vizing::{Algorithm, ColorOptions, Context, Graph, Input, ReadOptions};

use crate::{
    measure::{Result, timed},
    textbook,
};

pub const OURS: [Algorithm; 4] = [
    Algorithm::Auto,
    Algorithm::Vizing,
    Algorithm::NearVizing,
    Algorithm::Greedy,
];

/// Prints the seconds of coloring alone, the colors used, and the peak memory in KiB.
pub fn run(contender: &str, path: &str) -> Result<()> {
    let context = Context::default();
    let graph = vizing::read_graph(Input::path(path), &ReadOptions::default(), &context)?;
    let algorithm = OURS.into_iter().find(|ours| ours.to_string() == contender);
    let (seconds, colors) = match algorithm {
        Some(algorithm) => ours(&graph, algorithm, &context)?,
        None if contender == "textbook" => textbook::color(&graph)?,
        None => rustworkx(&graph),
    };
    let peak_kib = peak_kib().unwrap_or(0);
    let ranks = without_gaps(&colors);
    let color_count = vizing::audit(&graph, &ranks, None, &context)?.color_count();
    println!("{seconds} {color_count} {peak_kib}");
    Ok(())
}

fn ours(graph: &Graph, algorithm: Algorithm, context: &Context) -> Result<(f64, Vec<u32>)> {
    let mut options = ColorOptions::default();
    options.algorithm = algorithm;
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
fn without_gaps(colors: &[u32]) -> Vec<u32> {
    let mut palette = colors.to_vec();
    palette.sort_unstable();
    palette.dedup();
    let rank = |color: &u32| palette.partition_point(|lower| lower < color) as u32;
    colors.iter().map(rank).collect()
}
