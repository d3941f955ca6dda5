//! The independent check of a coloring, and its checksum.
//!
//! Nothing here uses the coloring engine. An audit proves that
//! - there is one color for each edge, and the edges add up to the graph's fingerprint;
//! - the colors are 0 to k - 1, all used, with k within the limit given;
//! - no two edges at a vertex share a color.

mod binary;
mod claims;
mod clashes;
mod findings;
mod listing;
mod proof;
mod verification;

pub(crate) use binary::{BINARY_MAGIC, BinaryColoring};
pub(crate) use claims::Claims;
pub(crate) use listing::Listing;
pub use proof::audit_proof;
pub use verification::Verification;

use crate::{
    context::{Context, Stage},
    csr::{Graph, fingerprint::VertexHashes},
    error::{Error, Result},
    support::{parallel, random::mix},
};
use findings::Findings;

const CHUNK: usize = 1 << 18;

/// A coloring that has passed its audit. Only such a coloring can be written.
#[derive(Debug, Clone, Copy)]
pub struct Audited<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) colors: &'a [u32],
    pub(crate) color_count: u32,
    pub(crate) checksum: u64,
    /// A graph rebuilt from a coloring file lacks the isolated vertices that this still counts.
    pub(crate) vertices: u64,
}

impl Audited<'_> {
    /// A hash of the labeled, colored edges that does not depend on their order.
    pub fn checksum(&self) -> u64 {
        self.checksum
    }
}

/// Checks one color per edge, in CSR order, and that at most `max_colors` are used.
///
/// ```
/// use vizing::{Context, Error, Graph, audit};
///
/// let context = Context::default();
/// let path = Graph::from_edges(&[(0, 1), (1, 2)])?;
/// assert!(audit(&path, &[0, 1], None, &context).is_ok());
/// assert!(matches!(audit(&path, &[0, 0], None, &context), Err(Error::Audit(_))));
/// # Ok::<(), Error>(())
/// ```
pub fn audit<'a>(
    graph: &'a Graph,
    colors: &'a [u32],
    max_colors: Option<u32>,
    context: &Context,
) -> Result<Audited<'a>> {
    let mut findings = Findings::default();
    let edges = graph.info.edges;
    let color_count = colors
        .iter()
        .copied()
        .reduce(u32::max)
        .map_or(0, |highest| u64::from(highest) + 1);
    if colors.len() as u64 != edges {
        findings.add(None, || {
            format!("there are {} colors for {edges} edges", colors.len())
        });
    } else if let Some(unused) = first_unused(colors, color_count) {
        findings.add(None, || {
            format!("color {unused} is unused, though higher ones are used")
        });
    } else if let Some(limit) = max_colors.filter(|&limit| color_count > limit.into()) {
        findings.add(None, || {
            format!("{color_count} colors are used, and the bound is {limit}")
        });
    }
    findings.clone().into_result()?;

    let hashes = VertexHashes::new(&graph.labels)?;
    // One thread looks for clashes while the others hash.
    let tasks = [None]
        .into_iter()
        .chain(parallel::chunks(colors.len(), CHUNK).map(Some));
    let outcomes = parallel::map(
        context.threads_for(colors.len()),
        tasks,
        |task| match task {
            None => clashes::find(graph, colors, color_count as u32, |_| None)
                .map(|clashes| (clashes, Sums::default())),
            Some(edges) => {
                context.advance(Stage::Audit, edges.start, colors.len());
                Ok((Findings::default(), Sums::of(graph, &hashes, colors, edges)))
            }
        },
    );
    let mut sums = Sums::default();
    for outcome in outcomes {
        let (clashes, part) = outcome?;
        clashes.into_result()?;
        sums.fingerprint = sums.fingerprint.wrapping_add(part.fingerprint);
        sums.checksum = sums.checksum.wrapping_add(part.checksum);
    }
    if sums.fingerprint != graph.info.fingerprint {
        findings.add(None, || {
            "the colored edges do not add up to the graph's fingerprint".to_owned()
        });
        return Err(Error::Audit(findings.problems));
    }
    Ok(Audited {
        graph,
        colors,
        color_count: color_count as u32,
        checksum: sums.checksum,
        vertices: graph.info.vertices,
    })
}

/// The lowest color below `color_count` that no edge has.
fn first_unused(colors: &[u32], color_count: u64) -> Option<usize> {
    let mut used = vec![false; color_count.min(colors.len() as u64 + 1) as usize];
    for chunk in colors.chunks(CHUNK.max(used.len())) {
        for &color in chunk {
            if let Some(used) = used.get_mut(color as usize) {
                *used = true;
            }
        }
        if !used.contains(&false) {
            break;
        }
    }
    used.iter().position(|used| !used)
}

/// The fingerprint and checksum of some colored edges.
#[derive(Default)]
struct Sums {
    fingerprint: u64,
    checksum: u64,
}

impl Sums {
    #[inline]
    fn add(&mut self, edge_hash: u64, color: u64) {
        self.fingerprint = self.fingerprint.wrapping_add(edge_hash);
        self.checksum = self
            .checksum
            .wrapping_add(mix(edge_hash.wrapping_add(color)));
    }

    fn of(
        graph: &Graph,
        hashes: &VertexHashes,
        colors: &[u32],
        edges: std::ops::Range<usize>,
    ) -> Self {
        let mut sums = Self::default();
        graph
            .adjacency()
            .for_each_batch(edges, |batch, lower, upper| {
                hashes.prefetch(upper.iter().copied());
                for ((&u, &v), &color) in lower.iter().zip(upper).zip(&colors[batch]) {
                    sums.add(hashes.of_edge(u, v), color.into());
                }
            });
        sums
    }
}
