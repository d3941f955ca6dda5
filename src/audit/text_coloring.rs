//! Audits a coloring that came as rows of text, naming the lines at fault.

use super::{
    clashes::{self, Origin},
    coverage::{Coverage, Matches},
    declarations::{Figures, UNUSED_DIRECTIONS, check_figures, check_outline},
    findings::Findings,
    palette::Palette,
    sums::Sums,
    verification::{Subject, Verification},
};
use crate::{
    constraints::max_colors,
    context::Context,
    csr::{
        Budget, Builder, Ends, Graph, Labels, MAX_COUNT, Section, Spool, fingerprint::VertexHashes,
    },
    error::Result,
    format::Format,
    stored::{colored_rows::ColoredRows, row_store::Rows},
    support::hints::return_freed_memory,
    text::counted,
};

/// Renumbered colors stay in memory if they take at most 1/6 of the budget.
const RANK_PARTS: u64 = 6;

/// What a graph that is rebuilt from the rows keeps of them.
#[derive(Clone, Copy)]
pub struct Keeps {
    pub parallel_edges: bool,
    pub directions: bool,
}

/// Compares the rows with the `given` graph, or else with the graph that they form themselves.
pub fn verify_text<'g>(
    coloring: ColoredRows,
    given: Option<&'g Graph>,
    keeps: Keeps,
    budget: &Budget,
    context: &Context,
) -> Result<Verification<'g>> {
    let ColoredRows {
        labels,
        ends,
        rows,
        declarations,
        mut told,
        ..
    } = coloring;
    let (subject, own_labels) = match given {
        Some(graph) => (Subject::Given(graph), Some(labels)),
        None => {
            let keeps = Keeps {
                parallel_edges: keeps.parallel_edges || declarations.is_multigraph(),
                directions: keeps.directions || declarations.is_directed(),
            };
            let graph = rebuild(&rows, labels, &ends, keeps, budget, context)?;
            (Subject::Rebuilt(Box::new(graph)), None)
        }
    };
    let graph = subject.graph();

    let coverage = Coverage::new(graph, &rows, &ends, own_labels.as_ref(), context)?;
    let sums_in_step = coverage.sums_in_step()?;
    let mut sums = match sums_in_step {
        Some(sums) => sums,
        None => coverage.sums_of_rows()?,
    };
    let mut findings = check_outline(&declarations, given, rows.last_line());
    let mut matches = None;
    if sums_in_step.is_none() {
        return_freed_memory();
        let own_label_bytes = size_of::<u64>() as u64 * graph.info.vertices;
        let held = graph.held_bytes() + rows.held_bytes() + coverage.held_bytes() + own_label_bytes;
        let may_repeat =
            given.is_some() && !declarations.is_ours() && graph.info.merged_repeats() > 0;
        let found = coverage.look_up(may_repeat, &budget.beside(held), &mut findings)?;
        if findings.is_empty() && !declarations.is_ours() {
            // The rows may repeat an edge, or have a column before its row.
            sums = coverage.sums_of_edges(&found)?;
        }
        if findings.is_empty() && rows.len() as u64 > graph.info.edges {
            let repeats = counted(rows.len() as u64 - graph.info.edges, "repeat");
            told.notes.push(format!(
                "merged {repeats} of an edge with its color, as in the graph; \
                 if they are parallel edges, pass ⟨multigraph⟩"
            ));
        }
        matches = Some(found);
    }
    if graph.info.directed && findings.is_empty() {
        matches = Some(coverage.match_directions(&mut findings)?);
    } else if declarations.is_directed() && !graph.info.directed {
        told.notes.push(UNUSED_DIRECTIONS.to_owned());
    } else if given.is_none()
        && graph.info.multigraph
        && graph.had_both_orders
        && !graph.info.directed
    {
        let note = "some edges come in both orders, which count only with ⟨directed⟩";
        told.notes.push(note.to_owned());
    }
    drop(coverage);
    drop(own_labels);
    return_freed_memory();

    let edges = rows.len() as u64;
    let colors = check_colors(graph, rows, matches, budget, &mut findings, context)?;
    let actual = Figures {
        sums,
        edges,
        colors: colors.count.into(),
        span: colors.span.unwrap_or(colors.count).into(),
        max_degree: graph.info.max_degree.into(),
    };
    check_figures(&declarations, &actual, &mut findings);

    let mut checksum = sums.checksum;
    if colors.are_renumbered && findings.is_empty() {
        let hashes = VertexHashes::new(&graph.labels, context)?;
        let ranks = colors.ranks.paged();
        checksum = Sums::of(graph, &hashes, ranks, graph.all_vertices(), context)?.checksum;
    }
    let mut verification =
        Verification::new(subject, colors.ranks, checksum, findings, budget, context)?;
    verification.checksum = sums.checksum;
    verification.as_written = colors.as_written;
    verification.interpretation = told;
    // Another tool's CSV may have our mark by chance, and colors too high to be rounds.
    let can_be_kept = verification.as_written.is_some() || declarations.heading.is_some();
    if declarations.has_empty_colors() && can_be_kept && verification.is_valid() {
        verification.keep_colors(context)?;
    }
    verification.has_checksum = declarations.checksum.is_some();
    if given.is_none()
        && let Some(vertices) = declarations.vertices()
    {
        verification.vertices = verification.vertices.max(vertices.min(MAX_COUNT));
    }
    Ok(verification)
}

/// The graph that the rows form.
fn rebuild(
    rows: &Rows,
    labels: Labels,
    ends: &Ends,
    keeps: Keeps,
    budget: &Budget,
    context: &Context,
) -> Result<Graph> {
    let mut builder = Builder::new(budget.beside(rows.held_bytes()));
    builder.expect(rows.len() as u64);
    let pairs = rows.pairs.paged();
    pairs.for_each_piece(context, |_, piece| builder.add(piece))?;
    let mut arcs = None;
    if keeps.directions {
        arcs = Some(builder.arcs(|pair| ends.of(pair), context)?);
    }
    let keep_parallel = keeps.parallel_edges || keeps.directions;
    let mut graph = builder.finish_for(labels, ends, keep_parallel, context)?;
    if let Some(arcs) = arcs {
        graph.set_directions(&arcs, context)?;
    }
    graph.info.format = Format::EdgeList;
    Ok(graph)
}

/// The colors of a graph's edges in CSR order, counting from 0 without gaps.
struct Colors {
    ranks: Section<u32>,
    count: u32,
    are_renumbered: bool,
    /// The highest color in the file plus one, unless that is absurd.
    span: Option<u32>,
    /// With a span, the colors before they were renumbered.
    as_written: Option<Section<u32>>,
}

/// Finds the clashes. Without `matches`, each row colors the edge of its own number.
fn check_colors(
    graph: &Graph,
    rows: Rows,
    matches: Option<Matches>,
    budget: &Budget,
    findings: &mut Findings,
    context: &Context,
) -> Result<Colors> {
    let mut held = rows.held_bytes();
    let mut codes = rows.codes.paged();
    if let Some(matches) = &matches {
        held += matches.rows.held_bytes() + matches.codes.held_bytes();
        codes = matches.codes.paged();
    }
    let palette = Palette::of(codes, &rows, context)?;
    let mut renumbered = None;
    if palette.has_gaps {
        let spool = Spool::new(&budget.beside(graph.held_bytes() + held), RANK_PARTS);
        let ranks = palette.ranks(codes, spool, context)?;
        held += ranks.held_bytes();
        renumbered = Some(ranks);
    }

    let origin = |edge: usize| {
        let row = match &matches {
            Some(matches) => matches.rows.paged().fetch(edge) as usize,
            None => edge,
        };
        Some(Origin {
            line: rows.line(row),
            color: rows.color_of(codes.fetch(edge)) + u64::from(rows.first_color),
        })
    };
    let ranks = renumbered.as_ref().map_or(codes, Section::paged);
    let room = graph.room_in(budget, held);
    findings.append(clashes::find(
        graph,
        ranks,
        palette.len,
        room,
        origin,
        context,
    )?);

    let codes = matches.map_or(rows.codes, |matches| matches.codes);
    let span = palette
        .span
        .filter(|&span| u64::from(span) <= max_colors(graph.info.edges));
    let (ranks, as_written) = match renumbered {
        Some(ranks) => (ranks, span.and(Some(codes))),
        None => (codes, None),
    };
    Ok(Colors {
        ranks,
        span,
        as_written,
        count: palette.len,
        are_renumbered: palette.has_gaps,
    })
}
