//! The order in which Stage 1 takes the edges of U, each with a random end first as its pivot.
//!
//! One uniform shuffle equals picking from U at random each time. To shuffle without a cache miss
//! for each edge, the edges are dealt to random *piles* that fit the cache, and then each pile is
//! shuffled. That is uniform too. A thread deals one *deck* of consecutive edges at a time. Each deck
//! and pile has a seed of its own, so that the number of threads does not matter.

use std::{hint::select_unpredictable, ops::Range, slice::IterMut};

use crate::{
    color::engine::Hole,
    context::Context,
    csr::Adjacency,
    error::Result,
    support::{memory, parallel, random::Random},
};

/// A pile has about this many edges at most, unless that would take too many piles.
const PILE_EDGES: usize = 1 << 15;
const MAX_PILES: usize = 1 << 10;
/// A deck has this many edges, unless that would take too many decks.
const DECK_EDGES: usize = 1 << 17;
const MAX_DECKS: usize = 128;

/// All edges of a graph.
pub fn of_graph(graph: Adjacency<'_>, random: &mut Random, context: &Context) -> Result<Vec<Hole>> {
    let edge_count = graph.edge_count();
    let threads = context.threads_for(edge_count);
    let pile_count = edge_count.div_ceil(PILE_EDGES).next_power_of_two();
    let pile_count = pile_count.min(MAX_PILES);
    let deck_len = edge_count.div_ceil(MAX_DECKS).max(DECK_EDGES);
    let mut decks = Vec::new();
    for edges in parallel::chunks(edge_count, deck_len) {
        decks.push(Deck {
            edges,
            pile_count,
            seed: random.bits(),
        });
    }
    let sizes = parallel::try_map(threads, &decks, |deck| deck.count(context))?;
    let parts_of = |pile: usize| sizes.iter().map(move |sizes| sizes[pile]);
    let pile_sizes = || (0..pile_count).map(|pile| parts_of(pile).sum());

    // Each pile has a part for each deck.
    let mut edges = memory::zeroed(edge_count)?;
    let mut parts_by_deck: Vec<Vec<_>> = decks.iter().map(|_| Vec::new()).collect();
    let all_parts = parallel::split(&mut edges, (0..pile_count).flat_map(parts_of));
    for (index, part) in all_parts.into_iter().enumerate() {
        parts_by_deck[index % decks.len()].push(part.iter_mut());
    }
    parallel::try_map(threads, decks.iter().zip(parts_by_deck), |(deck, parts)| {
        deck.deal(graph, parts, context)
    })?;

    let mut piles = Vec::new();
    for pile in parallel::split(&mut edges, pile_sizes()) {
        piles.push((pile, random.bits()));
    }
    parallel::try_map(threads, piles, |(pile, seed)| {
        Random::new(seed).shuffle(pile, context)
    })?;
    Ok(edges)
}

/// Some of its edges.
pub fn of_holes(mut holes: Vec<Hole>, random: &mut Random, context: &Context) -> Result<Vec<Hole>> {
    for (index, hole) in holes.iter_mut().enumerate() {
        context.check_at(index)?;
        *hole = turned(*hole, random.coin());
    }
    random.shuffle(&mut holes, context)?;
    Ok(holes)
}

struct Deck {
    edges: Range<usize>,
    /// A power of two.
    pile_count: usize,
    seed: u64,
}

/// What is drawn for one edge.
struct Lot {
    pile: usize,
    is_turned: bool,
}

impl Deck {
    /// How many edges it has for each pile.
    fn count(&self, context: &Context) -> Result<Vec<usize>> {
        let mut random = Random::new(self.seed);
        let mut sizes = vec![0; self.pile_count];
        for piece in context.steps(self.edges.clone()) {
            for _ in piece? {
                sizes[self.draw(&mut random).pile] += 1;
            }
        }
        Ok(sizes)
    }

    /// Draws the same lots again, and writes each edge to the deck's part of its pile.
    fn deal(
        &self,
        graph: Adjacency<'_>,
        mut parts: Vec<IterMut<'_, Hole>>,
        context: &Context,
    ) -> Result<()> {
        let mut random = Random::new(self.seed);
        for piece in context.steps(self.edges.clone()) {
            graph.for_each_batch(piece?, |_, lower, upper| {
                self.deal_batch(lower, upper, &mut parts, &mut random);
            });
        }
        Ok(())
    }

    #[inline(never)]
    fn deal_batch(
        &self,
        lower: &[u32],
        upper: &[u32],
        parts: &mut [IterMut<'_, Hole>],
        random: &mut Random,
    ) {
        for (&u, &v) in lower.iter().zip(upper) {
            let lot = self.draw(random);
            let place = parts[lot.pile].next().expect("the lots were counted");
            *place = turned((u, v), lot.is_turned);
        }
    }

    #[inline(always)]
    fn draw(&self, random: &mut Random) -> Lot {
        let bits = random.bits();
        Lot {
            pile: (bits >> 1) as usize & (self.pile_count - 1),
            is_turned: bits & 1 == 1,
        }
    }
}

#[inline(always)]
fn turned((u, v): Hole, is_turned: bool) -> Hole {
    select_unpredictable(is_turned, (v, u), (u, v))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::csr::Graph;

    #[test]
    fn the_order_is_a_uniform_shuffle_with_any_number_of_threads() {
        const PARTS: usize = 8;
        let edge_count = 2 * DECK_EDGES + 1000;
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
        let turned = order.iter().filter(|(u, v)| u > v).count();
        for half in [ascents, turned] {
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
