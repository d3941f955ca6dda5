//! Audits a coloring that comes as lines of text, naming the lines at fault.

use super::{
    Claims, Sums, Verification,
    clashes::{self, ABSENT, Origin},
    findings::Findings,
    verification::Subject,
};
use crate::{
    context::{Context, Stage},
    csr::{Budget, Builder, Graph, Labels, MAX_COUNT, Numbering, fingerprint::VertexHashes},
    error::{Error, Result},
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
    pub claims: Claims,
}

impl Listing {
    /// Compares the edges with `given`, or else with the graph that they form themselves.
    pub fn verify<'g>(
        self,
        given: Option<&'g Graph>,
        multigraph: bool,
        context: &Context,
    ) -> Result<Verification<'g>> {
        let Self {
            numbering,
            pairs,
            colors,
            lines,
            claims,
        } = self;
        if pairs.len() as u64 > MAX_COUNT {
            return Err(Error::input(format!(
                "the coloring has more than {MAX_COUNT} edges, which is the limit"
            )));
        }
        let (ends, sums) = vertices_and_sums(&numbering, &pairs, &colors)?;
        let mut findings = claims.check_outline(given, &sums, lines.last().copied())?;

        let builder = Builder::holding(pairs, Budget::unlimited());
        let (subject, own_labels) = match given {
            Some(graph) => (Subject::Given(graph), Some(numbering.labels)),
            None => {
                let (mut graph, _) =
                    builder.finish(numbering, multigraph || claims.is_multigraph(), context)?;
                graph.info.format = Format::EdgeList;
                (Subject::Rebuilt(Box::new(graph)), None)
            }
        };
        let graph = subject.graph();
        let entries = place(
            graph,
            own_labels.as_ref(),
            ends,
            &lines,
            &mut findings,
            context,
        )?;
        let (ranks, color_count, has_gaps) = rank_colors(&entries, &colors)?;
        let origin = |edge: usize| {
            Some(Origin {
                line: lines[entries[edge] as usize],
                color: colors[entries[edge] as usize],
            })
        };
        findings.append(clashes::find(graph, &ranks, color_count, origin)?);
        claims.check_figures(
            graph,
            &sums,
            [colors.len() as u64, color_count.into()],
            &mut findings,
        );

        let mut checksum_of_ranks = sums.checksum;
        if has_gaps && findings.count == 0 {
            checksum_of_ranks = Sums::of(
                graph,
                &VertexHashes::new(&graph.labels)?,
                &ranks,
                0..ranks.len(),
            )
            .checksum;
        }
        let mut verification = Verification::new(
            subject,
            ranks,
            checksum_of_ranks,
            claims.checksum.is_some(),
            findings,
        );
        verification.checksum = sums.checksum;
        if let Some(vertices) = claims.vertices().filter(|_| given.is_none()) {
            verification.vertices = verification.vertices.max(vertices.min(MAX_COUNT));
        }
        Ok(verification)
    }
}

/// The entries' ends as vertices, and their fingerprint and checksum.
fn vertices_and_sums(
    numbering: &Numbering,
    pairs: &[u64],
    colors: &[u64],
) -> Result<(Vec<(u32, u32)>, Sums)> {
    let (mut ends, mut sums) = (memory::with_capacity(pairs.len())?, Sums::default());
    ends.extend(pairs.iter().map(|&pair| numbering.vertices(pair)));
    let hashes = VertexHashes::new(&numbering.labels)?;
    ends.iter()
        .zip(colors)
        .for_each(|(&(u, v), &color)| sums.add(hashes.of_edge(u, v), color));
    Ok((ends, sums))
}

/// For each edge of the graph, the index of the entry that colors it, or [`ABSENT`].
/// The entries' vertices are the graph's own, unless they have `own_labels`.
fn place(
    graph: &Graph,
    own_labels: Option<&Labels>,
    ends: Vec<(u32, u32)>,
    lines: &[u64],
    findings: &mut Findings,
    context: &Context,
) -> Result<Vec<u32>> {
    let adjacency = graph.adjacency();
    let translation: Option<Vec<Option<u32>>> = own_labels.map(|own| {
        (0..own.count())
            .map(|v| graph.labels.find(own.get(v), own.space_of(v)))
            .collect()
    });
    let translate = |v: u32| {
        translation
            .as_ref()
            .map_or(Some(v), |translation| translation[v as usize])
    };
    let mut entries = memory::filled(ABSENT, adjacency.edge_count())?;
    for (index, (&(u, v), &line)) in ends.iter().zip(lines).enumerate() {
        context.tick(Stage::Audit, index, ends.len());

        let edges = translate(u)
            .zip(translate(v))
            .map_or(0..0, |(u, v)| adjacency.edges_between(u, v));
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
                    let hint = if graph.info.multigraph {
                        ""
                    } else {
                        " (parallel edges need ⟨multigraph⟩)"
                    };
                    format!(
                        "the edge {edge} is repeated; it was colored on line {}{hint}",
                        lines[earlier as usize]
                    )
                }
                None if u == v => format!("the edge {edge} is a loop, which cannot be colored"),
                None => format!("the edge {edge} is not in the graph"),
            }
        });
    }
    for edge in (0..entries.len()).filter(|&edge| entries[edge] == ABSENT) {
        findings.add(None, || {
            format!(
                "the edge {} of the graph is missing",
                graph.labels.shown_edge(adjacency.ends(edge))
            )
        });
    }
    Ok(entries)
}

/// Each edge's color as its rank among the colors used; their number; and whether any differs from its rank.
fn rank_colors(entries: &[u32], colors: &[u64]) -> Result<(Vec<u32>, u32, bool)> {
    let color_of = |entry: u32| (entry != ABSENT).then(|| colors[entry as usize]);
    let used = || entries.iter().filter_map(|&entry| color_of(entry));
    let mut small = vec![
        false;
        used()
            .max()
            .map_or(0, |highest| highest.min(colors.len() as u64) as usize + 1)
    ];
    let mut large = Vec::new();
    for color in used() {
        match small.get_mut(color as usize) {
            Some(seen) => *seen = true,
            None => large.push(color),
        }
    }
    large.sort_unstable();
    large.dedup();
    let palette: Vec<u64> = (0..small.len() as u64)
        .filter(|&color| small[color as usize])
        .chain(large)
        .collect();
    let has_gaps = palette
        .last()
        .is_some_and(|&highest| highest >= palette.len() as u64);
    let rank = |color: u64| {
        if has_gaps {
            palette.partition_point(|&lower| lower < color) as u32
        } else {
            color as u32
        }
    };
    let mut ranks = memory::with_capacity(entries.len())?;
    ranks.extend(
        entries
            .iter()
            .map(|&entry| color_of(entry).map_or(ABSENT, rank)),
    );
    Ok((ranks, palette.len() as u32, has_gaps))
}
