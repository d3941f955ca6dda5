//! Abhishek Dhawan's (1 + ε)Δ-edge-coloring algorithm, under the paper's names.
//!
//! [Stage 1](stage_1) takes the edges in [random order](shuffle) and colors each by a Vizing chain
//! over a small [sample](sample_list) from (1 + ε/2)Δ colors. A path that reaches ℓ edges is cut at
//! a random edge, which is *flagged*. Stage 2 colors the graph G* of flagged edges greedily, with
//! 3Δ(G*) fresh colors. `docs/paper.md` lists each departure from the paper, with its reason.

mod prefetcher;
mod report;
mod sample_list;
mod sample_set;
mod shuffle;
mod stage_1;
#[cfg(test)]
mod tests;

pub use report::NearVizingReport;

use super::{
    greedy,
    sweep::{Swept, sweep},
    vizing,
};
use crate::{
    color::{
        engine::{
            Hole,
            chain::Chains,
            table::{Room, Table},
        },
        options::{ColorOptions, fraction_of},
    },
    context::Context,
    csr::Graph,
    error::Result,
    support::{memory, random::Random},
};

/// Stage 2 takes this many colors for each unit of Δ(G*). It has εΔ/2 of them.
const STAGE_2_COLORS_PER_DEGREE: u32 = 3;

pub fn color(
    graph: &Graph,
    options: &ColorOptions,
    random: &mut Random,
    context: &Context,
) -> Result<(Vec<u32>, NearVizingReport)> {
    let mut run = Run::new(graph, options, random, context);
    let colors = if options.warm_start {
        run.color_after_sweep()?
    } else {
        run.color_from_scratch()?
    };
    Ok((colors, run.report))
}

struct Run<'a> {
    graph: &'a Graph,
    stage_1_colors: u32,
    /// The colors of both stages.
    all_colors: u32,
    /// εΔ/6: the largest Δ(G*) that Stage 2 has room for.
    max_flagged_degree: u32,
    report: NearVizingReport,
    random: &'a mut Random,
    context: &'a Context,
}

impl<'a> Run<'a> {
    fn new(
        graph: &'a Graph,
        options: &ColorOptions,
        random: &'a mut Random,
        context: &'a Context,
    ) -> Self {
        let degree = graph.info.max_degree;
        let stage_1_colors = degree + fraction_of(options.epsilon / 2.0, degree).max(1);
        let max_flagged_degree =
            fraction_of(options.epsilon, degree) / (2 * STAGE_2_COLORS_PER_DEGREE);
        let mut report = NearVizingReport::with_parameters(&graph.info, options, stage_1_colors);
        report.cutting = max_flagged_degree > 0;
        let all_colors = if report.cutting {
            options.upper_bound(&graph.info)
        } else {
            stage_1_colors
        };
        Self {
            graph,
            stage_1_colors,
            all_colors,
            max_flagged_degree,
            report,
            random,
            context,
        }
    }

    /// The paper's own course, in which U starts as the set of all edges.
    fn color_from_scratch(&mut self) -> Result<Vec<u32>> {
        let context = self.context;
        let adjacency = self.graph.adjacency();
        let mut table = Table::new(self.graph, self.all_colors, Room::Ample, context)?;
        table.touch(context)?;
        let edges = shuffle::of_graph(adjacency, self.random, context)?;
        let table = self.both_stages(table, edges)?;
        table.colors(self.graph, context)
    }

    /// The warm start, in which U starts as the holes of a sweep with Stage 1's colors.
    fn color_after_sweep(&mut self) -> Result<Vec<u32>> {
        let context = self.context;
        let Swept { mut colors, holes } =
            sweep(self.graph, self.stage_1_colors, self.random, context)?;
        if holes.is_empty() {
            return Ok(colors);
        }
        let edges = shuffle::of_holes(holes, self.random, context)?;
        let table = Table::filled(self.graph, &colors, self.all_colors, context)?;
        let table = self.both_stages(table, edges)?;
        table.read_colors(self.graph, &mut colors, context)?;
        Ok(colors)
    }

    /// Completes the coloring in `table`, whose holes are the `edges`, in random order.
    fn both_stages(&mut self, table: Table, edges: Vec<Hole>) -> Result<Table> {
        let context = self.context;
        let report = &mut self.report;
        let mut chains = Chains::new(table, context)?;
        chains.table.palette = self.stage_1_colors;
        report.stage_1_edges = edges.len() as u64;
        let flagged = stage_1::run(&mut chains, edges, report, self.random)?;

        let vertices = self.graph.adjacency().vertex_count();
        let flagged_degree = max_degree(&flagged, vertices, context)?;
        report.flagged = flagged.len() as u64;
        report.flagged_max_degree = flagged_degree;
        report.fallback = flagged_degree > self.max_flagged_degree;
        if report.fallback {
            vizing::fill_all(&mut chains, flagged)?;
        } else {
            let table = &mut chains.table;
            stage_2(table, flagged, flagged_degree, self.random, context)?;
        }
        chains.table.debug_assert_valid(self.graph.adjacency(), []);
        Ok(chains.table)
    }
}

/// Colors the flagged edges with colors past those of Stage 1.
fn stage_2(
    table: &mut Table,
    flagged: Vec<Hole>,
    max_degree: u32,
    random: &mut Random,
    context: &Context,
) -> Result<()> {
    let fresh = table.palette..table.palette + STAGE_2_COLORS_PER_DEGREE * max_degree;
    table.palette = fresh.end;
    for (index, edge) in flagged.into_iter().enumerate() {
        context.check_at(index)?;
        greedy::color_edge(table, edge, fresh.clone(), random);
    }
    Ok(())
}

/// The most of these `edges` at one vertex.
fn max_degree(edges: &[Hole], vertices: usize, context: &Context) -> Result<u32> {
    if edges.is_empty() {
        return Ok(0);
    }
    let mut degrees = memory::zeroed::<u32>(vertices)?;
    let mut largest = 0;
    for (index, &(u, v)) in edges.iter().enumerate() {
        context.check_at(index)?;
        for end in [u, v] {
            degrees[end as usize] += 1;
            largest = largest.max(degrees[end as usize]);
        }
    }
    Ok(largest)
}
