//! Seeded graphs, for trying things without a download.

use foldhash::{HashSet, HashSetExt};

use crate::{
    context::Context,
    csr::{Budget, Builder, Graph, MAX_COUNT, Numbering, pack, unpack},
    error::{Error, Result},
    support::{memory, random::Random},
};

/// The chances in hundredths, summed up, of the first three quadrants in Graph500's R-MAT.
const QUADRANTS: [u64; 3] = [57, 76, 95];
/// Failed switches in a row after which a regular graph is started afresh.
const MOST_FAILED_SWITCHES: usize = 1000;

/// A kind of graph that [`generate`] can make.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text covers its fields")]
pub enum Family {
    /// Every two of the `vertices` are joined.
    Complete { vertices: u32 },
    /// So many `edges`, chosen uniformly among all pairs of the `vertices`.
    Random { vertices: u32, edges: u64 },
    /// A random graph in which each of the `vertices` has `degree` edges.
    Regular { vertices: u32, degree: u32 },
    /// So many `edges`, chosen uniformly between `left` vertices and `right` others.
    Bipartite { left: u32, right: u32, edges: u64 },
    /// A rectangular grid of `rows` by `columns` vertices.
    Grid { rows: u32, columns: u32 },
    /// R-MAT with Graph500's probabilities on 2^`scale` vertices: `edges` draws, less loops and repeats.
    Rmat { scale: u32, edges: u64 },
}

/// Makes a simple graph with labels from 1. A seed gives the same graph on every platform.
///
/// ```
/// use vizing::{Context, Family, generate};
///
/// let graph = generate(Family::Regular { vertices: 100, degree: 7 }, 42, &Context::default())?;
/// assert_eq!((graph.info().edges, graph.info().max_degree), (350, 7));
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn generate(family: Family, seed: u64, context: &Context) -> Result<Graph> {
    let (vertices, count) = family.size()?;
    if vertices.max(count) > MAX_COUNT {
        return Err(Error::Options(format!(
            "that graph would have more than {MAX_COUNT} vertices or edges, which is the limit"
        )));
    }
    memory::require("generating this graph", 32 * count + 16 * vertices, None)?;
    let random = &mut Random::new(seed);
    let mut edges = match family {
        Family::Complete { .. } | Family::Random { .. } => {
            choose(count, pairs_among(vertices), random)
                .into_iter()
                .map(nth_pair)
                .collect()
        }
        Family::Regular { vertices, degree } => regular(vertices, degree, random),
        Family::Bipartite { left, right, .. } => {
            let pair = |index: u64| {
                pack(
                    (index / u64::from(right)) as u32,
                    left + (index % u64::from(right)) as u32,
                )
            };
            choose(count, u64::from(left) * u64::from(right), random)
                .into_iter()
                .map(pair)
                .collect()
        }
        Family::Grid { columns, .. } => {
            let steps = |v: u32| {
                [
                    (!(v + 1).is_multiple_of(columns)).then(|| v + 1),
                    v.checked_add(columns).filter(|&w| u64::from(w) < vertices),
                ]
            };
            (0..vertices as u32)
                .flat_map(|v| steps(v).into_iter().flatten().map(move |w| pack(v, w)))
                .collect()
        }
        Family::Rmat { scale, .. } => rmat(scale, count, random),
    };
    edges.iter_mut().for_each(|edge| *edge += pack(1, 1));
    let (mut graph, _) = Builder::holding(edges, Budget::unlimited()).finish(
        Numbering::declared(1, vertices, None)?,
        false,
        context,
    )?;
    (graph.info.self_loops, graph.info.duplicates) = (0, 0);
    Ok(graph)
}

impl Family {
    /// The numbers of vertices and edges, if there is such a graph.
    fn size(self) -> Result<(u64, u64)> {
        let wide = u64::from;
        let (vertices, edges, room) = match self {
            Self::Complete { vertices } => (wide(vertices), pairs_among(wide(vertices)), u64::MAX),
            Self::Random { vertices, edges } => {
                (wide(vertices), edges, pairs_among(wide(vertices)))
            }
            Self::Regular { vertices, degree } if vertices % 2 == 1 && degree % 2 == 1 => {
                return Err(Error::Options(
                    "a regular graph of odd degree needs an even number of vertices".to_owned(),
                ));
            }
            Self::Regular { vertices, degree } => (
                wide(vertices),
                wide(vertices) * wide(degree) / 2,
                pairs_among(wide(vertices)),
            ),
            Self::Bipartite { left, right, edges } => {
                (wide(left) + wide(right), edges, wide(left) * wide(right))
            }
            Self::Grid { rows, columns } => {
                let cells = wide(rows) * wide(columns);
                (
                    cells,
                    cells
                        .saturating_mul(2)
                        .saturating_sub(wide(rows) + wide(columns)),
                    u64::MAX,
                )
            }
            Self::Rmat { scale, edges } => (1 << scale.min(63), edges, u64::MAX),
        };
        if edges > room {
            return Err(Error::Options(format!(
                "that takes {edges} edges, but those vertices have room for {room}"
            )));
        }
        Ok((vertices, edges))
    }
}

fn pairs_among(vertices: u64) -> u64 {
    vertices * vertices.saturating_sub(1) / 2
}

/// Pairs are numbered 0–1, 0–2, 1–2, 0–3 and so on.
fn nth_pair(index: u64) -> u64 {
    let high = ((8 * u128::from(index) + 1).isqrt() as u64).div_ceil(2);
    pack((index - pairs_among(high)) as u32, high as u32)
}

/// A uniformly random set of `count` numbers below `universe`.
fn choose(count: u64, universe: u64, random: &mut Random) -> Vec<u64> {
    let mut chosen = Vec::with_capacity(count as usize);
    if count > universe / 4 {
        for candidate in 0..universe {
            if random.below(universe - candidate) < count - chosen.len() as u64 {
                chosen.push(candidate);
            }
        }
    }
    while chosen.len() < count as usize {
        chosen.resize_with(count as usize, || random.below(universe));
        chosen.sort();
        chosen.dedup();
    }
    chosen
}

/// Pairs up the ends at random, then mends each loop or repeat by switching ends with another edge.
fn regular(vertices: u32, degree: u32, random: &mut Random) -> Vec<u64> {
    let edge = |u: u32, v: u32| pack(u.min(v), u.max(v));
    if degree > vertices / 2 {
        let absent: HashSet<u64> = regular(vertices, vertices.saturating_sub(degree + 1), random)
            .into_iter()
            .collect();
        return (0..pairs_among(vertices.into()))
            .map(nth_pair)
            .filter(|pair| !absent.contains(pair))
            .collect();
    }
    'afresh: loop {
        let mut ends: Vec<u32> = (0..vertices)
            .flat_map(|v| std::iter::repeat_n(v, degree as usize))
            .collect();
        random.shuffle(&mut ends);
        let mut present = HashSet::with_capacity(ends.len() / 2);
        let pairs = ends.chunks_exact(2).map(|pair| edge(pair[0], pair[1]));
        let (mut edges, faulty): (Vec<u64>, Vec<u64>) =
            pairs.partition(|&pair| unpack(pair).0 != unpack(pair).1 && present.insert(pair));
        for (a, b) in faulty.into_iter().map(unpack) {
            let mut attempts = (0..MOST_FAILED_SWITCHES)
                .take_while(|_| !edges.is_empty())
                .map(|_| {
                    let index = random.index(edges.len());
                    let (c, d) = unpack(if random.coin() {
                        edges[index]
                    } else {
                        edges[index].rotate_left(32)
                    });
                    (index, a != c && b != d, [edge(a, c), edge(b, d)])
                });
            let fits = |(_, no_loop, new): &(usize, bool, [u64; 2])| {
                *no_loop && new[0] != new[1] && !new.iter().any(|pair| present.contains(pair))
            };
            let Some((index, _, new)) = attempts.find(fits) else {
                continue 'afresh;
            };
            present.remove(&edges.swap_remove(index));
            present.extend(new);
            edges.extend(new);
        }
        return edges;
    }
}

fn rmat(scale: u32, count: u64, random: &mut Random) -> Vec<u64> {
    // Without scrambling, the hubs would be the lowest ids.
    let mut ids: Vec<u32> = (0..1 << scale).collect();
    random.shuffle(&mut ids);
    let draw = |_| {
        let (u, v) = (0..scale).fold((0, 0), |(u, v), _| {
            let chance = random.below(100);
            let quadrant = QUADRANTS.iter().filter(|&&limit| chance >= limit).count();
            (2 * u + quadrant / 2, 2 * v + quadrant % 2)
        });
        pack(ids[u], ids[v])
    };
    (0..count).map(draw).collect()
}
