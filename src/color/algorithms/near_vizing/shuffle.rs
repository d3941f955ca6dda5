//! The order in which Stage 1 takes the edges of U, each with a random end first as its pivot.
//!
//! One uniform shuffle is the same as picking from U at random each time. To avoid a cache miss for
//! each edge, the edges are first scattered to random buckets that fit the cache, and then each
//! bucket is shuffled. That is uniform too. A thread scatters one chunk of consecutive edges at a
//! time. Each chunk and bucket has its own seed, so the number of threads does not matter.

use std::{hint::select_unpredictable, ops::Range, slice::IterMut};

use crate::{
    color::engine::Hole,
    context::Context,
    csr::Adjacency,
    error::Result,
    support::{memory, parallel, random::Random},
};

/// A bucket has about this many edges at most, unless that would take too many buckets.
const BUCKET_EDGES: usize = 1 << 15;
const MAX_BUCKETS: usize = 1 << 10;
/// A chunk has this many edges, unless that would take too many chunks.
const CHUNK_EDGES: usize = 1 << 17;
const MAX_CHUNKS: usize = 128;

/// All edges of a graph.
pub fn of_graph(graph: Adjacency<'_>, random: &mut Random, context: &Context) -> Result<Vec<Hole>> {
    let edge_count = graph.edge_count();
    let threads = context.threads_for(edge_count);
    let bucket_count = edge_count.div_ceil(BUCKET_EDGES).next_power_of_two();
    let bucket_count = bucket_count.min(MAX_BUCKETS);
    let chunk_len = edge_count.div_ceil(MAX_CHUNKS).max(CHUNK_EDGES);
    let mut chunks = Vec::new();
    for edges in parallel::chunks(edge_count, chunk_len) {
        chunks.push(Chunk {
            edges,
            bucket_count,
            seed: random.bits(),
        });
    }
    let sizes = parallel::try_map(threads, &chunks, |chunk| chunk.count(context))?;
    let parts_of = |bucket: usize| sizes.iter().map(move |sizes| sizes[bucket]);
    let bucket_sizes = || (0..bucket_count).map(|bucket| parts_of(bucket).sum());

    // Each bucket has a part for each chunk.
    let mut edges = memory::zeroed(edge_count)?;
    let mut parts_by_chunk: Vec<Vec<_>> = chunks.iter().map(|_| Vec::new()).collect();
    let all_parts = parallel::split(&mut edges, (0..bucket_count).flat_map(parts_of));
    for (index, part) in all_parts.into_iter().enumerate() {
        parts_by_chunk[index % chunks.len()].push(part.iter_mut());
    }
    parallel::try_map(
        threads,
        chunks.iter().zip(parts_by_chunk),
        |(chunk, parts)| chunk.scatter(graph, parts, context),
    )?;

    let mut buckets = Vec::new();
    for bucket in parallel::split(&mut edges, bucket_sizes()) {
        buckets.push((bucket, random.bits()));
    }
    parallel::try_map(threads, buckets, |(bucket, seed)| {
        Random::new(seed).shuffle(bucket, context)
    })?;
    Ok(edges)
}

/// Some of its edges.
pub fn of_holes(mut holes: Vec<Hole>, random: &mut Random, context: &Context) -> Result<Vec<Hole>> {
    for (index, hole) in holes.iter_mut().enumerate() {
        context.check_at(index)?;
        *hole = reversed(*hole, random.coin());
    }
    random.shuffle(&mut holes, context)?;
    Ok(holes)
}

struct Chunk {
    edges: Range<usize>,
    /// A power of two.
    bucket_count: usize,
    seed: u64,
}

/// What is drawn for one edge.
struct Draw {
    bucket: usize,
    is_reversed: bool,
}

impl Chunk {
    /// How many edges it has for each bucket.
    fn count(&self, context: &Context) -> Result<Vec<usize>> {
        let mut random = Random::new(self.seed);
        let mut sizes = vec![0; self.bucket_count];
        for piece in context.steps(self.edges.clone()) {
            for _ in piece? {
                sizes[self.draw(&mut random).bucket] += 1;
            }
        }
        Ok(sizes)
    }

    /// Draws the same draws again, and writes each edge to the chunk's part of its bucket.
    fn scatter(
        &self,
        graph: Adjacency<'_>,
        mut parts: Vec<IterMut<'_, Hole>>,
        context: &Context,
    ) -> Result<()> {
        let mut random = Random::new(self.seed);
        for piece in context.steps(self.edges.clone()) {
            graph.for_each_batch(piece?, |_, lower, upper| {
                self.scatter_batch(lower, upper, &mut parts, &mut random);
            });
        }
        Ok(())
    }

    #[inline(never)]
    fn scatter_batch(
        &self,
        lower: &[u32],
        upper: &[u32],
        parts: &mut [IterMut<'_, Hole>],
        random: &mut Random,
    ) {
        for (&u, &v) in lower.iter().zip(upper) {
            let draw = self.draw(random);
            let place = parts[draw.bucket].next().expect("the draws were counted");
            *place = reversed((u, v), draw.is_reversed);
        }
    }

    #[inline(always)]
    fn draw(&self, random: &mut Random) -> Draw {
        let bits = random.bits();
        Draw {
            bucket: (bits >> 1) as usize & (self.bucket_count - 1),
            is_reversed: bits & 1 == 1,
        }
    }
}

#[inline(always)]
fn reversed((u, v): Hole, is_reversed: bool) -> Hole {
    select_unpredictable(is_reversed, (v, u), (u, v))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::csr::Graph;

    #[test]
    fn the_order_is_a_uniform_shuffle_with_any_number_of_threads() {
        const PARTS: usize = 8;
        let edge_count = 2 * CHUNK_EDGES + 1000;
        let path: Vec<Hole> = (0..edge_count as u32).map(|v| (v, v + 1)).collect();
        let graph = Graph::from_edges(&path).unwrap();
        let with_threads = |threads| {
            let context = Context::default().with_threads(threads);
            of_graph(graph.adjacency(), &mut Random::new(1), &context).unwrap()
        };
        let order = with_threads(1);
        assert_eq!(order, with_threads(3));

        let mut sorted: Vec<Hole> = order.iter().map(|&(u, v)| (u.min(v), u.max(v))).collect();
        let ascents = sorted.windows(2).filter(|two| two[0] < two[1]).count();
        let reversed = order.iter().filter(|(u, v)| u > v).count();
        for half in [ascents, reversed] {
            assert!(half.abs_diff(edge_count / 2) < edge_count / 200, "{half}");
        }
        // Each part of the path spreads evenly over the parts of the order.
        let mut counts = [[0_usize; PARTS]; PARTS];
        for (place, &(lower, _)) in sorted.iter().enumerate() {
            counts[lower as usize * PARTS / edge_count][place * PARTS / edge_count] += 1;
        }
        let expected = edge_count / PARTS / PARTS;
        for &count in counts.as_flattened() {
            assert!(count.abs_diff(expected) < expected / 12, "{counts:?}");
        }
        sorted.sort_unstable();
        assert_eq!(sorted, path);
    }
}
