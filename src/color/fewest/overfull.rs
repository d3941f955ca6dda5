//! Looks for a small overfull subgraph: an odd set of vertices with more edges than the palette can cover.
//!
//! Such a set always holds a hole. From a hole this grows a set, always adding the vertex with the
//! most edges into it, and then shrinks it, always dropping the vertex with the fewest.

use std::{cmp::Reverse, collections::BinaryHeap};

use foldhash::{HashMap, HashMapExt};

use super::super::{Hole, proof::Proof};
use crate::{
    csr::{Adjacency, Graph},
    support::random::Random,
};

const ATTEMPTS: usize = 4;
/// "Small" means at most this many vertices more than twice the palette, and this many arcs.
const EXTRA_VERTICES: usize = 64;
const MOST_ARCS: u64 = 1 << 17;

/// Improves `proof` if a set around one of the holes needs more than `palette` colors.
pub fn look_around(
    graph: &Graph,
    holes: &[Hole],
    palette: u32,
    proof: &mut Proof,
    random: &mut Random,
) {
    // Most members of an overfull set have about this many neighbors in it, or more.
    let fewest_vertices = u64::from(palette / graph.info.max_multiplicity);
    if holes.is_empty() || fewest_vertices * fewest_vertices > MOST_ARCS {
        return;
    }
    for _ in 0..ATTEMPTS {
        if proof.colors <= palette {
            let mut set = Set {
                graph: graph.adjacency(),
                members: Vec::new(),
                links: HashMap::new(),
                edges: 0,
            };
            set.grow(
                holes[random.index(holes.len())],
                2 * palette as usize + EXTRA_VERTICES,
                proof,
                random,
            );
            set.shrink(proof);
        }
    }
}

struct Set<'a> {
    graph: Adjacency<'a>,
    members: Vec<u32>,
    /// For members and their neighbors: the number of edges into the set, and whether it is a member.
    links: HashMap<u32, (u32, bool)>,
    edges: u64,
}

impl Set<'_> {
    fn grow(&mut self, (u, v): Hole, most_vertices: usize, proof: &mut Proof, random: &mut Random) {
        let mut candidates = BinaryHeap::from([(u32::MAX, 0, u), (u32::MAX, 0, v)]);
        let mut arcs = 0;
        while let Some((_, _, next)) = candidates.pop() {
            let (links, is_member) = self.links.entry(next).or_default();
            if std::mem::replace(is_member, true) {
                continue;
            }
            self.edges += u64::from(*links);
            self.members.push(next);
            self.offer(next, self.members.len(), proof);
            for copies in self.graph.neighbors(next).chunk_by(|a, b| a == b) {
                let (links, is_member) = self.links.entry(copies[0]).or_default();
                *links += copies.len() as u32;
                if !*is_member {
                    candidates.push((*links, random.bits(), copies[0]));
                }
                arcs += 1;
            }
            if self.members.len() >= most_vertices || arcs > MOST_ARCS {
                break;
            }
        }
    }

    fn shrink(&mut self, proof: &mut Proof) {
        let mut weakest: BinaryHeap<_> = self
            .members
            .iter()
            .map(|&v| Reverse((self.links[&v].0, v)))
            .collect();
        let mut size = self.members.len();
        while let Some(Reverse((links, v))) = weakest.pop() {
            if self.links[&v] != (links, true) {
                continue;
            }
            self.offer(v, size, proof);
            self.links.insert(v, (links, false));
            (size, self.edges) = (size - 1, self.edges - u64::from(links));
            for copies in self.graph.neighbors(v).chunk_by(|a, b| a == b) {
                if let Some((links, true)) = self.links.get_mut(&copies[0]) {
                    *links -= copies.len() as u32;
                    weakest.push(Reverse((*links, copies[0])));
                }
            }
        }
    }

    fn offer(&self, member: u32, size: usize, proof: &mut Proof) {
        if size >= 3 {
            proof.improve(Proof::overfull(member, size as u64, self.edges));
        }
    }
}
