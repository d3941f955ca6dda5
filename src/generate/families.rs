//! The edges of each family, packed, between vertices that count from 0.
//!
//! A seed must give the same graph for good, so the order of the random draws may never change.

use foldhash::{HashSet, HashSetExt};

use crate::{
    context::Context,
    csr::{pack, unpack},
    error::Result,
    support::{memory, random::Random, sort},
};

/// The chances in hundredths, summed up, of the first three quadrants in Graph500's R-MAT.
const QUADRANTS: [u64; 3] = [57, 76, 95];
/// Failed switches in a row after which a regular graph is started afresh.
const MAX_FAILED_SWITCHES: usize = 1000;

pub struct Generator<'a> {
    pub random: Random,
    pub context: &'a Context,
}

/// The edges of a simple graph, as a list to draw from and as a set to look up.
struct SimpleEdges {
    list: Vec<u64>,
    set: HashSet<u64>,
}

impl Generator<'_> {
    pub fn uniform(&mut self, vertices: u64, count: u64) -> Result<Vec<u64>> {
        self.choose_edges(count, pairs_among(vertices), nth_pair)
    }

    pub fn bipartite(&mut self, left: u32, right: u32, count: u64) -> Result<Vec<u64>> {
        let right = u64::from(right);
        let nth_edge = |index: u64| pack((index / right) as u32, left + (index % right) as u32);
        self.choose_edges(count, u64::from(left) * right, nth_edge)
    }

    pub fn grid(&self, rows: u32, columns: u32) -> Result<Vec<u64>> {
        let cells = rows * columns;
        let mut edges = memory::with_capacity(2 * cells as usize)?;
        for v in 0..cells {
            self.context.check_at(v as usize)?;
            if v % columns + 1 < columns {
                edges.push(pack(v, v + 1));
            }
            if v < cells - columns {
                edges.push(pack(v, v + columns));
            }
        }
        Ok(edges)
    }

    pub fn rmat(&mut self, scale: u32, count: u64) -> Result<Vec<u64>> {
        // Without scrambling, the hubs would be the lowest ids.
        let ids = self.shuffled_copies(1 << scale, 1)?;
        let mut edges = memory::with_capacity(count as usize)?;
        for step in 0..count as usize {
            self.context.check_at(step)?;
            let mut row = 0;
            let mut column = 0;
            for _ in 0..scale {
                let chance = self.random.below(100);
                let quadrant = QUADRANTS.iter().filter(|&&limit| chance >= limit).count();
                row = 2 * row + quadrant / 2;
                column = 2 * column + quadrant % 2;
            }
            edges.push(pack(ids[row], ids[column]));
        }
        Ok(edges)
    }

    pub fn regular(&mut self, vertices: u32, degree: u32) -> Result<Vec<u64>> {
        if degree > vertices / 2 {
            // Switches seldom succeed in a dense graph, so this makes the edges that it lacks.
            let absent = self.sparse_regular(vertices, vertices.saturating_sub(degree + 1))?;
            return self.complement(vertices, &absent.set);
        }
        Ok(self.sparse_regular(vertices, degree)?.list)
    }

    fn complement(&self, vertices: u32, absent: &HashSet<u64>) -> Result<Vec<u64>> {
        let pairs = pairs_among(vertices.into());
        let mut edges = memory::with_capacity(pairs as usize - absent.len())?;
        for index in 0..pairs {
            self.context.check_at(index as usize)?;
            let pair = nth_pair(index);
            if !absent.contains(&pair) {
                edges.push(pair);
            }
        }
        Ok(edges)
    }

    /// Pairs up the ends at random, then mends each loop or repeat by a switch with another edge.
    fn sparse_regular(&mut self, vertices: u32, degree: u32) -> Result<SimpleEdges> {
        'afresh: loop {
            let ends = self.shuffled_copies(vertices, degree)?;
            let mut edges = SimpleEdges::with_capacity(ends.len() / 2)?;
            let mut faulty = Vec::new();
            for (step, pair) in ends.chunks_exact(2).enumerate() {
                self.context.check_at(step)?;
                let edge = ordered(pair[0], pair[1]);
                let is_added = pair[0] != pair[1] && edges.insert(edge);
                if !is_added {
                    memory::push(&mut faulty, edge)?;
                }
            }
            for edge in faulty {
                self.context.check()?;
                if !self.switch_in(edge, &mut edges) {
                    continue 'afresh;
                }
            }
            return Ok(edges);
        }
    }

    /// Looks for an edge c–d that can make way for a–c and b–d, where a–b is `faulty`.
    /// Returns whether it found one, and switched.
    fn switch_in(&mut self, faulty: u64, edges: &mut SimpleEdges) -> bool {
        if edges.list.is_empty() {
            return false;
        }
        let (a, b) = unpack(faulty);
        for _ in 0..MAX_FAILED_SWITCHES {
            let index = self.random.index(edges.list.len());
            let (mut c, mut d) = unpack(edges.list[index]);
            if !self.random.coin() {
                std::mem::swap(&mut c, &mut d);
            }
            let first = ordered(a, c);
            let second = ordered(b, d);
            let makes_a_loop = a == c || b == d;
            let makes_a_repeat =
                first == second || edges.set.contains(&first) || edges.set.contains(&second);
            if !makes_a_loop && !makes_a_repeat {
                edges.remove(index);
                edges.insert(first);
                edges.insert(second);
                return true;
            }
        }
        false
    }

    /// This many `copies` of each number below `count`, in random order.
    fn shuffled_copies(&mut self, count: u32, copies: u32) -> Result<Vec<u32>> {
        let mut numbers = memory::with_capacity(count as usize * copies as usize)?;
        for number in 0..count {
            self.context.check()?;
            numbers.extend(std::iter::repeat_n(number, copies as usize));
        }
        self.random.shuffle(&mut numbers, self.context)?;
        Ok(numbers)
    }

    /// A uniformly random set of `count` of the `possible` edges, which `nth_edge` numbers.
    fn choose_edges(
        &mut self,
        count: u64,
        possible: u64,
        nth_edge: impl Fn(u64) -> u64,
    ) -> Result<Vec<u64>> {
        let mut chosen = if count > possible / 4 {
            self.choose_many(count, possible)?
        } else {
            self.choose_few(count as usize, possible)?
        };
        for (step, item) in chosen.iter_mut().enumerate() {
            self.context.check_at(step)?;
            *item = nth_edge(*item);
        }
        Ok(chosen)
    }

    /// Takes each number below `bound` with the chance that is left for it.
    fn choose_many(&mut self, count: u64, bound: u64) -> Result<Vec<u64>> {
        let mut chosen = memory::with_capacity(count as usize)?;
        for candidate in 0..bound {
            self.context.check_at(candidate as usize)?;
            let wanted = count - chosen.len() as u64;
            if self.random.below(bound - candidate) < wanted {
                chosen.push(candidate);
            }
        }
        Ok(chosen)
    }

    /// Draws numbers below `bound`, and again for those that came twice, until there are enough.
    fn choose_few(&mut self, count: usize, bound: u64) -> Result<Vec<u64>> {
        let mut chosen = Vec::new();
        while chosen.len() < count {
            let mut drawn = memory::with_capacity(count - chosen.len())?;
            for step in 0..count - chosen.len() {
                self.context.check_at(step)?;
                drawn.push(self.random.below(bound));
            }
            sort::by_key(&mut drawn, |&number| number, self.context)?;
            drawn.dedup();
            chosen = self.union(chosen, drawn)?;
        }
        Ok(chosen)
    }

    /// Merges two sets, each of them ascending.
    fn union(&self, old: Vec<u64>, new: Vec<u64>) -> Result<Vec<u64>> {
        if old.is_empty() {
            return Ok(new);
        }
        let mut both = memory::with_capacity(old.len() + new.len())?;
        let mut next_new = 0;
        for (step, &number) in old.iter().enumerate() {
            self.context.check_at(step)?;
            while next_new < new.len() && new[next_new] <= number {
                if new[next_new] < number {
                    both.push(new[next_new]);
                }
                next_new += 1;
            }
            both.push(number);
        }
        both.extend_from_slice(&new[next_new..]);
        Ok(both)
    }
}

impl SimpleEdges {
    fn with_capacity(capacity: usize) -> Result<Self> {
        let mut set = HashSet::new();
        if set.try_reserve(capacity).is_err() {
            return Err(memory::refused::<u64>(capacity));
        }
        let list = memory::with_capacity(capacity)?;
        Ok(Self { list, set })
    }

    /// Returns whether the edge is new.
    fn insert(&mut self, edge: u64) -> bool {
        let is_new = self.set.insert(edge);
        if is_new {
            self.list.push(edge);
        }
        is_new
    }

    fn remove(&mut self, index: usize) {
        let edge = self.list.swap_remove(index);
        self.set.remove(&edge);
    }
}

fn ordered(u: u32, v: u32) -> u64 {
    pack(u.min(v), u.max(v))
}

pub fn pairs_among(vertices: u64) -> u64 {
    vertices * vertices.saturating_sub(1) / 2
}

/// Pairs are numbered 0–1, 0–2, 1–2, 0–3 and so on.
fn nth_pair(index: u64) -> u64 {
    // The greatest number for which `pairs_among` is at most `index`.
    let high = ((8 * u128::from(index) + 1).isqrt() as u64).div_ceil(2);
    let low = index - pairs_among(high);
    pack(low as u32, high as u32)
}
