//! Audits a coloring that came as rows of text, naming the lines at fault.

use super::{
    clashes::{self, ABSENT, Origin},
    declarations::{Figures, check_figures, check_outline},
    findings::Findings,
    sums::Sums,
    verification::{Subject, Verification},
};
use crate::{
    context::{Context, Stage},
    csr::{Budget, Builder, Graph, Labels, MAX_COUNT, Numbering, fingerprint::VertexHashes},
    error::{Error, InputFault, Problem, Result},
    format::Format,
    stored::text::TextColoring,
    support::{memory, sort},
};

/// The row of an edge that no row colors.
const NO_ROW: u32 = u32::MAX;

/// Compares the rows with the `given` graph, or else with the graph that they form themselves.
pub fn verify_text<'g>(
    coloring: TextColoring,
    given: Option<&'g Graph>,
    multigraph: bool,
    context: &Context,
) -> Result<Verification<'g>> {
    let TextColoring {
        numbering,
        pairs,
        colors,
        lines,
        declarations,
    } = coloring;
    if pairs.len() as u64 > MAX_COUNT {
        let message = format!("the coloring has more than {MAX_COUNT} edges, which is the limit");
        return Err(Error::refusal(InputFault::Limit, message));
    }
    let (ends, sums) = ends_and_sums(&numbering, &pairs, &colors, context)?;
    let mut findings = check_outline(&declarations, given, sums, lines.last().copied())?;

    let (subject, own_labels) = match given {
        Some(graph) => {
            drop(pairs);
            (Subject::Given(graph), Some(numbering.labels))
        }
        None => {
            let keep_parallel = multigraph || declarations.is_multigraph();
            let builder = Builder::holding(pairs, Budget::unlimited());
            let (mut graph, _) = builder.finish(numbering, keep_parallel, context)?;
            graph.info.format = Format::EdgeList;
            (Subject::Rebuilt(Box::new(graph)), None)
        }
    };
    let graph = subject.graph();
    let own_labels = own_labels.as_ref();
    let rows = match_rows(graph, own_labels, ends, &lines, &mut findings, context)?;
    let palette = Palette::of(&rows, &colors, context)?;
    let ranks = palette.ranks(&rows, &colors, context)?;
    let origin = |edge: usize| {
        let row = rows[edge] as usize;
        Some(Origin {
            line: lines[row],
            color: colors[row],
        })
    };
    findings.append(clashes::find(
        graph,
        &ranks,
        palette.len(),
        origin,
        context,
    )?);
    let actual = Figures {
        sums,
        edges: colors.len() as u64,
        colors: palette.len().into(),
        max_degree: graph.info.max_degree.into(),
    };
    check_figures(&declarations, &actual, &mut findings);

    let checksum_of_ranks = if palette.has_gaps() && findings.is_empty() {
        checksum(graph, &ranks, context)?
    } else {
        sums.checksum
    };
    let mut verification = Verification::new(subject, ranks, checksum_of_ranks, findings, context)?;
    verification.checksum = sums.checksum;
    verification.has_checksum = declarations.checksum.is_some();
    if given.is_none()
        && let Some(vertices) = declarations.vertices()
    {
        verification.vertices = verification.vertices.max(vertices.min(MAX_COUNT));
    }
    Ok(verification)
}

/// The rows' ends as vertices, and their fingerprint and checksum.
fn ends_and_sums(
    numbering: &Numbering,
    pairs: &[u64],
    colors: &[u64],
    context: &Context,
) -> Result<(Vec<(u32, u32)>, Sums)> {
    let hashes = VertexHashes::new(&numbering.labels, context)?;
    let mut ends = memory::with_capacity(pairs.len())?;
    let mut sums = Sums::default();
    for rows in context.steps(0..pairs.len()) {
        let rows = rows?;
        let batch = &pairs[rows.clone()];
        ends.extend(batch.iter().map(|&pair| numbering.vertices(pair)));
        for (&(u, v), &color) in ends[rows.clone()].iter().zip(&colors[rows]) {
            sums.add(hashes.of_edge(u, v), color);
        }
    }
    Ok((ends, sums))
}

fn checksum(graph: &Graph, colors: &[u32], context: &Context) -> Result<u64> {
    let hashes = VertexHashes::new(&graph.labels, context)?;
    let mut sums = Sums::default();
    for edges in context.steps(0..colors.len()) {
        sums.merge(Sums::of(graph.adjacency(), &hashes, colors, edges?));
    }
    Ok(sums.checksum)
}

/// For each edge of the graph, the row that colors it, or [`NO_ROW`].
/// The rows' `ends` are vertices of the graph, unless they have their `own_labels`.
fn match_rows(
    graph: &Graph,
    own_labels: Option<&Labels>,
    ends: Vec<(u32, u32)>,
    lines: &[u64],
    findings: &mut Findings,
    context: &Context,
) -> Result<Vec<u32>> {
    let adjacency = graph.try_adjacency(context)?;
    let translation = match own_labels {
        Some(labels) => Some(translate(labels, &graph.labels, context)?),
        None => None,
    };
    let in_graph = |v: u32| match &translation {
        Some(translation) => translation[v as usize],
        None => Some(v),
    };
    let mut rows = memory::filled(NO_ROW, adjacency.edge_count())?;
    for (row, (&(u, v), &line)) in ends.iter().zip(lines).enumerate() {
        context.tick(Stage::Audit, row, ends.len());
        context.check_at(row)?;
        let copies = match (in_graph(u), in_graph(v)) {
            (Some(u), Some(v)) => &mut rows[adjacency.edges_between(u, v)],
            _ => &mut [],
        };
        let taken = copies.partition_point(|&row| row != NO_ROW);
        if taken < copies.len() {
            copies[taken] = row as u32;
            continue;
        }
        findings.add_with(|| {
            let edge = own_labels.unwrap_or(&graph.labels).shown_edge((u, v));
            let fault = match copies.last() {
                Some(&earlier) => repeated(graph, lines[earlier as usize]),
                None if u == v => "is a loop, which cannot be colored".to_owned(),
                None => "is not in the graph".to_owned(),
            };
            Problem {
                line: Some(line),
                message: format!("the edge {edge} {fault}"),
            }
        });
    }
    for edges in context.steps(0..rows.len()) {
        for edge in edges? {
            if rows[edge] == NO_ROW {
                findings.add_with(|| missing(graph, edge));
            }
        }
    }
    Ok(rows)
}

/// For each vertex of `from`, the vertex of `to` that has its label.
fn translate(from: &Labels, to: &Labels, context: &Context) -> Result<Vec<Option<u32>>> {
    let mut translation = memory::with_capacity(from.count() as usize)?;
    for v in 0..from.count() {
        context.check_at(v as usize)?;
        translation.push(to.find(from.get(v), from.space_of(v)));
    }
    Ok(translation)
}

fn repeated(graph: &Graph, earlier_line: u64) -> String {
    let mut fault = format!("is repeated; it was colored on line {earlier_line}");
    if !graph.info.multigraph {
        fault += " (parallel edges need ⟨multigraph⟩)";
    }
    fault
}

fn missing(graph: &Graph, edge: usize) -> Problem {
    let edge = graph.labels.shown_edge(graph.adjacency().ends(edge));
    Problem {
        line: None,
        message: format!("the edge {edge} of the graph is missing"),
    }
}

/// The colors that a file gives to a graph's edges, ascending. They may be any numbers.
struct Palette(Vec<u64>);

impl Palette {
    fn of(rows: &[u32], colors: &[u64], context: &Context) -> Result<Self> {
        // Colors are nearly always small, and then a table spares sorting them.
        let mut is_used = memory::zeroed::<bool>(colors.len() + 1)?;
        let mut highest_small = 0;
        let mut large = Vec::new();
        for (edge, &row) in rows.iter().enumerate() {
            context.check_at(edge)?;
            if row == NO_ROW {
                continue;
            }
            let color = colors[row as usize];
            if color < is_used.len() as u64 {
                is_used[color as usize] = true;
                highest_small = highest_small.max(color);
            } else {
                memory::push(&mut large, color)?;
            }
        }
        let mut palette = Vec::new();
        for color in 0..=highest_small {
            if is_used[color as usize] {
                memory::push(&mut palette, color)?;
            }
        }
        sort::by_key(&mut large, |&color| color, context)?;
        large.dedup();
        memory::append(&mut palette, &large)?;
        Ok(Self(palette))
    }

    fn len(&self) -> u32 {
        self.0.len() as u32
    }

    fn has_gaps(&self) -> bool {
        matches!(self.0.last(), Some(&highest) if highest >= self.len().into())
    }

    /// Each edge's color as its place in the palette, or [`ABSENT`].
    fn ranks(&self, rows: &[u32], colors: &[u64], context: &Context) -> Result<Vec<u32>> {
        let has_gaps = self.has_gaps();
        let rank = |&row: &u32| {
            if row == NO_ROW {
                return ABSENT;
            }
            let color = colors[row as usize];
            if has_gaps {
                self.0.partition_point(|&lower| lower < color) as u32
            } else {
                color as u32
            }
        };
        let mut ranks = memory::with_capacity(rows.len())?;
        for edges in context.steps(0..rows.len()) {
            ranks.extend(rows[edges?].iter().map(rank));
        }
        Ok(ranks)
    }
}
