//! One contender on one graph, in a process of its own so that it can be stopped and its memory read.

use std::{collections::HashSet, fs, time::Instant};

use rustworkx_core::{coloring::misra_gries_edge_color, petgraph::graph::UnGraph};
use vizing::{Algorithm, ColorOptions, Context, Graph, Input, ReadOptions};

use crate::{Result, textbook};

pub const OURS: [Algorithm; 4] = [
    Algorithm::Auto,
    Algorithm::Vizing,
    Algorithm::NearVizing,
    Algorithm::Greedy,
];

/// Prints the seconds of coloring alone, the colors used, and the peak memory in KiB.
pub fn run(contender: &str, path: &str) -> Result<()> {
    let graph = vizing::read_graph(
        Input::path(path),
        &ReadOptions::default(),
        &Context::default(),
    )?;
    let (seconds, colors) = match (
        contender,
        OURS.into_iter().find(|ours| ours.to_string() == contender),
    ) {
        (_, Some(algorithm)) => {
            let mut options = ColorOptions::default();
            options.algorithm = algorithm;
            let (seconds, coloring) =
                timed(|| vizing::color(&graph, &options, &Context::default()));
            (seconds, coloring?.colors)
        }
        ("textbook", _) => textbook::color(&graph)?,
        _ => rustworkx(&graph),
    };
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());

    // Peers may skip colors, which the audit does not allow.
    let mut palette: Vec<u32> = colors
        .iter()
        .copied()
        .collect::<HashSet<u32>>()
        .into_iter()
        .collect();
    palette.sort_unstable();
    let ranks: Vec<u32> = colors
        .iter()
        .map(|color| palette.partition_point(|lower| lower < color) as u32)
        .collect();
    vizing::audit(&graph, &ranks, None, &Context::default())?;
    println!("{seconds} {} {}", palette.len(), peak.unwrap_or("0"));
    Ok(())
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

fn rustworkx(graph: &Graph) -> (f64, Vec<u32>) {
    let theirs: UnGraph<(), ()> = UnGraph::from_edges(graph.edges());
    let (seconds, colors) = timed(|| misra_gries_edge_color(&theirs));
    (
        seconds,
        theirs
            .edge_indices()
            .map(|edge| colors[&edge] as u32)
            .collect(),
    )
}
