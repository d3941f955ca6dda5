//! Coloring and auditing in one call, with a result that owns all it needs.

use std::borrow::Cow;

use super::{graph::OrderedGraph, graph_builder::GraphBuilder, renumber};
use crate::{
    audit::Audited,
    color::{ColorOptions, Coloring, NearVizingReport, color},
    context::Context,
    error::{Error, Problem, Result},
    phase::{ClassHashes, Phase},
    proof::Proof,
    step::Step,
    support::memory,
};

/// An audited coloring, with its graph. It borrows nothing, and is `Send` and `Sync`.
#[derive(Debug, Clone)]
pub struct Solution {
    graph: OrderedGraph,
    /// In CSR order, and of the graph with dummy vertices if there are loops.
    coloring: Coloring,
    /// `None` if the order given is CSR order.
    colors_as_given: Option<Vec<u32>>,
    empty_colors: u32,
    checksum: u64,
}

/// Colors a graph, then audits the colors and recounts the proof.
/// [`Constraints`](crate::Constraints) number the edges in the order given.
///
/// ```
/// use vizing::{ColorOptions, ColoringFormat, Context, GraphBuilder, Proof, solve, write_coloring};
///
/// let context = Context::default();
/// let mut games = GraphBuilder::new();
/// games.add_edges([("Cork", "Bury"), ("Ajax", "Bury"), ("Cork", "Derry"), ("Bury", "Cork")])?;
/// let mut options = ColorOptions::default();
/// options.balance = true;
///
/// let rounds = solve(games.build(&context)?, &options, &context)?;
/// assert_eq!(rounds.colors()[1], rounds.colors()[2]);
/// assert!(rounds.classes().contains(&vec![1, 2]));
/// assert_eq!((rounds.color_count(), rounds.lower_bound(), rounds.upper_bound()), (3, 3, 4));
/// assert!(rounds.is_optimal() && rounds.near_vizing().is_none());
/// assert_eq!(rounds.reason(), "optimal, vertex `Bury` has 3 edges");
/// if let Proof::Degree { vertex, .. } = rounds.proof() {
///     assert_eq!(rounds.graph().label(*vertex).to_string(), "Bury");
/// }
/// write_coloring(&rounds.audited()?, ColoringFormat::Csv, std::io::sink(), &context)?;
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn solve(
    graph: impl Into<OrderedGraph>,
    options: &ColorOptions,
    context: &Context,
) -> Result<Solution> {
    let graph = graph.into();
    memory::require("solving this graph", bytes_to_check(&graph), options.memory)?;
    let loopless = if graph.has_loops() {
        graph.with_dummy_vertices(options.group, context)?
    } else {
        graph.clone()
    };
    let sorted = loopless.csr();
    let is_reordered = graph.given_ends().is_some();
    let given_constraints = options.constraints();
    let mut options = Cow::Borrowed(options);
    if is_reordered && given_constraints.names_colors() {
        let constraints = renumber::in_sorted_terms(given_constraints, &graph, &loopless, context)?;
        options = Cow::Owned(options.with_constraints(constraints));
    }
    let mut coloring = color(sorted, &options, context)?;
    let constraints = options.constraints();
    let audited = constraints.audit(
        sorted,
        &coloring.colors,
        Some(coloring.upper_bound),
        context,
    )?;
    let checksum = audited.checksum();
    let empty_colors = audited.empty_colors();
    constraints.audit_proof(sorted, &coloring.proof, coloring.lower_bound, context)?;
    renumber::hide_dummy_vertices(&mut coloring.proof, sorted, graph.csr().labels.count());

    let mut colors_as_given = None;
    if is_reordered {
        let mut colors = loopless.csr_numbers(context)?;
        for edges in context.steps(0..colors.len()) {
            for number in &mut colors[edges?] {
                *number = coloring.colors[*number as usize];
            }
        }
        require_no_clash(&graph, &colors, context)?;
        colors_as_given = Some(colors);
    }
    let solution = Solution {
        graph,
        coloring,
        colors_as_given,
        empty_colors,
        checksum,
    };
    let breaches = solution
        .graph
        .breaches(solution.colors(), given_constraints, context)?;
    if !breaches.is_empty() {
        return Err(Error::Audit(breaches));
    }
    Ok(solution)
}

/// Colors `edges` with as few colors as it can, audits the result, and returns the colors in the
/// same order.
///
/// A pair that occurs twice is two parallel edges, which get different colors. A loop is an error;
/// [`solve`] takes loops.
pub fn color_edges(edges: &[(u32, u32)]) -> Result<Vec<u32>> {
    if let Some(index) = edges.iter().position(|(u, v)| u == v) {
        return Err(Error::input(format!(
            "the edge at index {index} is a loop, which cannot be colored"
        )));
    }
    let context = Context::default();
    let mut builder = GraphBuilder::new();
    builder.add_edges(edges.iter().copied())?;
    Ok(solve(builder.build(&context)?, &ColorOptions::default(), &context)?.into_colors())
}

/// What `solve` takes once the table is gone: the colors in both orders, and the lists that
/// [`OrderedGraph::clashes`] sorts. With loops there is a second graph too.
fn bytes_to_check(graph: &OrderedGraph) -> u64 {
    const BYTES_PER_EDGE: u64 = 24;
    const BYTES_PER_VERTEX: u64 = 8;
    let Some(ends) = graph.given_ends() else {
        return 0;
    };
    let info = &graph.csr().info;
    let edges = ends.len() as u64;
    let graphs = 1 + u64::from(graph.has_loops());
    graphs * (BYTES_PER_EDGE * edges + BYTES_PER_VERTEX * info.vertices)
}

fn require_no_clash(graph: &OrderedGraph, colors: &[u32], context: &Context) -> Result<()> {
    let Some(clash) = graph.clashes(colors, context)?.into_iter().next() else {
        return Ok(());
    };
    let vertex = graph.csr().labels.shown(clash.vertex);
    let message = format!(
        "the edges {:?} have color {} at {vertex}",
        clash.edges, clash.color
    );
    Err(Error::Audit(vec![Problem {
        line: None,
        message,
    }]))
}

impl Solution {
    /// The graph that was colored.
    pub fn graph(&self) -> &OrderedGraph {
        &self.graph
    }

    /// The color of each edge, in the order in which the edges were given.
    pub fn colors(&self) -> &[u32] {
        self.colors_as_given
            .as_ref()
            .unwrap_or(&self.coloring.colors)
    }

    fn into_colors(self) -> Vec<u32> {
        self.colors_as_given.unwrap_or(self.coloring.colors)
    }

    /// For each color, the numbers of the edges that have it, ascending.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let mut classes = vec![Vec::new(); self.color_count() as usize];
        for (edge, &color) in self.colors().iter().enumerate() {
            classes[color as usize].push(edge);
        }
        classes
    }

    /// The runs of consecutive colors with the same edges, which are numbered in the order given.
    /// Two edges that were given with their ends in opposite orders are not the same.
    /// [`ColorOptions::group`] has an example.
    pub fn phases(&self, context: &Context) -> Result<Vec<Phase>> {
        let arcs = self.graph.edges();
        let colors = self.colors();
        ClassHashes::new(arcs, colors, self.color_count(), context)?.phases(colors, context)
    }

    /// The number of colors: the highest plus one.
    pub fn color_count(&self) -> u32 {
        self.coloring.color_count
    }

    /// It is proven that no coloring has fewer colors than this.
    pub fn lower_bound(&self) -> u32 {
        self.coloring.lower_bound
    }

    /// The most colors that the algorithm may use on this graph.
    pub fn upper_bound(&self) -> u32 {
        self.coloring.upper_bound
    }

    /// Whether it is proven that no coloring has fewer colors.
    pub fn is_optimal(&self) -> bool {
        self.coloring.is_optimal()
    }

    /// Whether the coloring is optimal and why, in plain words.
    pub fn reason(&self) -> &str {
        &self.coloring.reason
    }

    /// Why the lower bound holds. A degree in it counts each loop once.
    pub fn proof(&self) -> &Proof {
        &self.coloring.proof
    }

    /// What happened in the paper's algorithm, if that was used.
    pub fn near_vizing(&self) -> Option<&NearVizingReport> {
        self.coloring.near_vizing.as_ref()
    }

    /// The steps that led to the coloring, in order.
    pub fn steps(&self) -> &[Step] {
        &self.coloring.steps
    }

    /// The coloring as [`write_coloring`](crate::write_coloring) takes it. That fails if the graph
    /// has loops, which no stored form can hold.
    pub fn audited(&self) -> Result<Audited<'_>> {
        if self.graph.has_loops() {
            let message = "this graph has loops, which a coloring file cannot hold; store its colors yourself";
            return Err(Error::Options(message.to_owned()));
        }
        let graph = self.graph.csr();
        Ok(Audited {
            graph,
            colors: &self.coloring.colors,
            color_count: self.coloring.color_count,
            empty_colors: self.empty_colors,
            checksum: self.checksum,
            first_color: 0,
            vertices: graph.info.vertices,
            storage: crate::audit::Storage::IN_MEMORY,
        })
    }
}
