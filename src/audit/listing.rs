//! Audits a coloring that comes as lines of text, naming the lines at fault.

use super::{
    Heading, Sums, Verification,
    clashes::{self, ABSENT, Origin},
    findings::Findings,
    verification::Subject,
};
use crate::{
    context::{Context, Stage},
    csr::{Budget, Builder, Graph, Labels, MAX_COUNT, Numbering, fingerprint::VertexHashes, pack, unpack},
    error::{Error, Problem, Result},
    format::Format,
    support::memory,
};

/// The colored edges of a text file, in the file's order.
pub struct Listing {
    pub numbering: Numbering,
    /// Pairs of tokens.
    pub pairs: Vec<u64>,
    pub colors: Vec<u64>,
    pub lines: Vec<u64>,
    /// The heading and the checksum, each with its line.
    pub heading: Option<(u64, Heading)>,
    pub checksum: Option<(u64, u64)>,
    /// Lines that could not be read.
    pub problems: Vec<Problem>,
    /// Whether the file says that its ids stand for other labels.
    pub renumbered: bool,
}

pub(super) fn wrong_graph(fingerprint: u64, graph: &Graph) -> String {
    format!(
        "this coloring is of another graph: its fingerprint is {fingerprint:016x}, and the graph's is {:016x}",
        graph.info.fingerprint
    )
}

impl Listing {
    /// Compares the edges with `given`, or else with the graph that they form themselves.
    pub fn verify<'g>(self, given: Option<&'g Graph>, multigraph: bool, context: &Context) -> Result<Verification<'g>> {
        let Self { numbering, mut pairs, colors, lines, heading, checksum, problems, renumbered } = self;
        if pairs.len() as u64 > MAX_COUNT {
            return Err(Error::input(format!("the coloring has more than {MAX_COUNT} edges, which is the limit")));
        }
        let claims = heading.as_ref().map(|(_, heading)| heading.clone()).unwrap_or_default();
        let heading_line = heading.map(|(line, _)| line);
        let mut findings = Findings::default();
        if heading_line.is_some() && checksum.is_none() {
            findings.add(lines.last().copied().or(heading_line), || {
                "the checksum line is missing, so the file is cut off".to_owned()
            });
        }
        if let Some(graph) = given {
            if claims.multigraph && !graph.info.multigraph && graph.info.duplicates > 0 {
                findings.add(heading_line, || {
                    "this is a coloring of a multigraph; read the graph with --multigraph too".to_owned()
                });
            } else if let Some(fingerprint) = claims.fingerprint.filter(|&claimed| claimed != graph.info.fingerprint) {
                findings.add(heading_line, || wrong_graph(fingerprint, graph));
            }
        }
        problems.into_iter().for_each(|problem| findings.add_with(|| problem));

        let tokens = given.is_none().then(|| pairs.clone());
        for pair in &mut pairs {
            let (u, v) = numbering.vertices(*pair);
            *pair = pack(u, v);
        }
        let mut sums = Sums::default();
        let hashes = VertexHashes::new(&numbering.labels)?;
        pairs
            .iter()
            .zip(&colors)
            .for_each(|(&pair, &color)| sums.add(hashes.of_edge(unpack(pair).0, unpack(pair).1), color));
        drop(hashes);
        if renumbered && given.is_some_and(|graph| graph.info.fingerprint != sums.fingerprint) {
            let message = "this DIMACS coloring was renumbered from 1, so its ids are not the graph's labels; convert the graph to DIMACS too";
            return Err(Error::Options(message.to_owned()));
        }

        let (subject, own_labels) = match given {
            Some(graph) => (Subject::Given(graph), Some(numbering.labels)),
            None => {
                let builder = Builder::holding(tokens.unwrap_or_default(), Budget::unlimited());
                let (mut graph, _) = builder.finish(numbering, multigraph || claims.multigraph, context)?;
                graph.info.format = Format::EdgeList;
                (Subject::Rebuilt(Box::new(graph)), None)
            }
        };
        let graph = subject.graph();
        let entries = place(graph, own_labels.as_ref(), &pairs, &lines, &mut findings, context)?;
        drop(pairs);
        let (ranks, color_count, has_gaps) = rank_colors(&entries, &colors)?;
        let origin =
            |edge: usize| Some(Origin { line: lines[entries[edge] as usize], color: colors[entries[edge] as usize] });
        findings.append(clashes::find(graph, &ranks, color_count, origin)?);

        if let Some((line, _)) = checksum.filter(|&(_, stored)| stored != sums.checksum) {
            findings.add(Some(line), || {
                "the checksum does not match: an edge or a color was changed, added or dropped".to_owned()
            });
        }
        if heading_line.is_some() {
            let counts = [
                ("edges", claims.edges, colors.len() as u64),
                ("colors", claims.colors, color_count.into()),
                ("max_degree", claims.max_degree, graph.info.max_degree.into()),
            ];
            for (key, claimed, actual) in counts.into_iter().filter(|&(_, claimed, actual)| claimed != Some(actual)) {
                let claimed = claimed.map_or("no valid value".to_owned(), |count| count.to_string());
                findings.add(heading_line, || {
                    format!("the header has {claimed} for {key}, but the actual figure is {actual}")
                });
            }
            if claims.fingerprint != Some(sums.fingerprint) {
                findings.add(heading_line, || "the edges do not match the header's fingerprint".to_owned());
            }
        }

        let checksum_from_zero = match has_gaps && findings.count == 0 {
            true => Sums::of(graph, &VertexHashes::new(&graph.labels)?, &ranks, 0..ranks.len()).checksum,
            false => sums.checksum,
        };
        let mut verification = Verification::new(subject, ranks, checksum_from_zero, checksum.is_some(), findings);
        verification.checksum = sums.checksum;
        if given.is_none() {
            verification.vertices = verification.vertices.max(claims.vertices.unwrap_or(0).min(MAX_COUNT));
        }
        Ok(verification)
    }
}

/// For each edge of the graph, the index of the entry that colors it, or [`ABSENT`].
/// The entries' vertices are the graph's own, unless they have `own_labels`.
fn place(
    graph: &Graph,
    own_labels: Option<&Labels>,
    ends: &[u64],
    lines: &[u64],
    findings: &mut Findings,
    context: &Context,
) -> Result<Vec<u32>> {
    let adjacency = graph.adjacency();
    let translation: Option<Vec<Option<u32>>> =
        own_labels.map(|own| (0..own.count()).map(|v| graph.labels.find(own.get(v), own.space_of(v))).collect());
    let translate = |v: u32| translation.as_ref().map_or(Some(v), |translation| translation[v as usize]);
    let mut entries = memory::with_capacity(adjacency.edge_count())?;
    entries.resize(adjacency.edge_count(), ABSENT);
    for (index, (&pair, &line)) in ends.iter().zip(lines).enumerate() {
        context.tick(Stage::Audit, index, ends.len());
        let (u, v) = unpack(pair);
        let edges = translate(u).zip(translate(v)).map_or(0..0, |(u, v)| adjacency.edges_between(u, v));
        let copies = &mut entries[edges];
        let taken = copies.partition_point(|&entry| entry != ABSENT);
        if let Some(free) = copies.get_mut(taken) {
            *free = index as u32;
            continue;
        }
        findings.add(Some(line), || {
            let edge = own_labels.unwrap_or(&graph.labels).shown_edge((u, v));
            match copies.last() {
                Some(&earlier) => {
                    let hint = if graph.info.multigraph { "" } else { " (parallel edges need --multigraph)" };
                    format!("the edge {edge} is repeated; it was colored on line {}{hint}", lines[earlier as usize])
                }
                None if u == v => format!("the edge {edge} is a loop, which cannot be colored"),
                None => format!("the edge {edge} is not in the graph"),
            }
        });
    }
    for edge in (0..entries.len()).filter(|&edge| entries[edge] == ABSENT) {
        findings.add(None, || {
            format!("the edge {} of the graph is missing", graph.labels.shown_edge(adjacency.ends(edge)))
        });
    }
    Ok(entries)
}

/// Each edge's color as its rank among the colors used; their number; and whether any differs from its rank.
fn rank_colors(entries: &[u32], colors: &[u64]) -> Result<(Vec<u32>, u32, bool)> {
    let color_of = |entry: u32| (entry != ABSENT).then(|| colors[entry as usize]);
    let used = || entries.iter().filter_map(|&entry| color_of(entry));
    let mut small = vec![false; used().max().map_or(0, |highest| highest.min(colors.len() as u64) as usize + 1)];
    let mut large = Vec::new();
    for color in used() {
        match small.get_mut(color as usize) {
            Some(seen) => *seen = true,
            None => large.push(color),
        }
    }
    large.sort_unstable();
    large.dedup();
    let palette: Vec<u64> = (0..small.len() as u64).filter(|&color| small[color as usize]).chain(large).collect();
    let renumbered = palette.last().is_some_and(|&highest| highest >= palette.len() as u64);
    let rank =
        |color: u64| if renumbered { palette.partition_point(|&lower| lower < color) as u32 } else { color as u32 };
    let mut ranks = memory::with_capacity(entries.len())?;
    ranks.extend(entries.iter().map(|&entry| color_of(entry).map_or(ABSENT, rank)));
    Ok((ranks, palette.len() as u32, renumbered))
}
