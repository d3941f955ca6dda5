//! Two color classes, a giver and a taker, and the paths that they form.

use bytemuck::Zeroable;

use super::uneven_classes::Member;
use crate::{
    context::Context,
    error::Result,
    support::{hints::prefetch, memory},
};

/// The *sides* of a vertex, which has an edge of either class at most.
const GIVER: usize = 0;
const TAKER: usize = 1;
/// How many items of a list ahead a vertex is prefetched.
const LOOKAHEAD: usize = 24;

/// An edge as seen from one end.
#[derive(Clone, Copy, Zeroable)]
struct Link {
    /// The color plus one. A link with another stamp than its side has now is no link, so a class
    /// that is done need not be cleared away.
    stamp: u32,
    neighbor: u32,
    edge: u32,
}

pub struct Pair<'a> {
    /// For each vertex and side.
    links: Vec<[Link; 2]>,
    /// For each side.
    stamps: [u32; 2],
    /// The vertices with an edge of the giver, and some that have lost it. None ever gains one.
    starts: Vec<u32>,
    /// Those of the `starts` that are of no use with the present taker.
    set_aside: Vec<u32>,
    /// The vertices of the path walked last.
    path: Vec<u32>,
    /// One for each edge of the graph.
    colors: &'a mut [u32],
    context: &'a Context,
}

impl<'a> Pair<'a> {
    pub fn new(vertices: usize, colors: &'a mut [u32], context: &'a Context) -> Result<Self> {
        Ok(Self {
            links: memory::zeroed(vertices)?,
            stamps: [0; 2],
            starts: Vec::new(),
            set_aside: Vec::new(),
            path: Vec::new(),
            colors,
            context,
        })
    }

    /// Replaces the giver by a class that has not been loaded before.
    pub fn load_giver(&mut self, color: u32, members: &[Member]) -> Result<()> {
        self.starts.clear();
        memory::reserve(&mut self.starts, 2 * members.len())?;
        for piece in self.context.steps(0..members.len()) {
            for member in &members[piece?] {
                self.starts.extend(member.ends);
            }
        }
        self.load(GIVER, color, members)
    }

    /// The same for the taker.
    pub fn load_taker(&mut self, color: u32, members: &[Member]) -> Result<()> {
        self.load(TAKER, color, members)
    }

    fn load(&mut self, side: usize, color: u32, members: &[Member]) -> Result<()> {
        let stamp = color + 1;
        self.stamps[side] = stamp;
        for member in members.iter().take(LOOKAHEAD) {
            self.prefetch_ends(member);
        }
        for (index, &Member { ends, edge }) in members.iter().enumerate() {
            self.context.check_at(index)?;
            if let Some(coming) = members.get(index + LOOKAHEAD) {
                self.prefetch_ends(coming);
            }
            let [u, v] = ends;
            let link_to = |neighbor| Link {
                stamp,
                neighbor,
                edge,
            };
            self.links[u as usize][side] = link_to(v);
            self.links[v as usize][side] = link_to(u);
        }
        Ok(())
    }

    /// Flips `count` paths that have one more edge of the giver than of the taker. If the giver has
    /// d more edges than the taker, there are at least d such paths.
    pub fn move_edges(&mut self, mut count: usize) -> Result<()> {
        while count > 0
            && let Some(start) = self.starts.pop()
        {
            self.context.check_at(self.starts.len())?;
            if let Some(place) = self.starts.len().checked_sub(LOOKAHEAD) {
                self.prefetch(self.starts[place]);
            }
            if self.link(start, GIVER).is_none() {
                continue;
            }
            let is_end_of_path = self.link(start, TAKER).is_none();
            if is_end_of_path && self.walk(start)? == GIVER {
                self.flip()?;
                count -= 1;
            } else {
                memory::push(&mut self.set_aside, start)?;
            }
        }
        debug_assert_eq!(count, 0);
        memory::append(&mut self.starts, &self.set_aside)?;
        self.set_aside.clear();
        Ok(())
    }

    /// Walks a new path that starts with an edge of the giver. Returns the side of its last edge.
    #[inline]
    fn walk(&mut self, start: u32) -> Result<usize> {
        self.path.clear();
        self.path.push(start);
        let mut end = start;
        let mut side = GIVER;
        while let Some(link) = self.link(end, side) {
            self.context.check_at(self.path.len())?;
            prefetch(self.colors, link.edge as usize);
            end = link.neighbor;
            side = other(side);
            memory::push(&mut self.path, end)?;
        }
        Ok(other(side))
    }

    /// Gives each edge of the path to the other class.
    #[inline]
    fn flip(&mut self) -> Result<()> {
        for (index, &v) in self.path.iter().enumerate() {
            self.context.check_at(index + 1)?;
            let mut flipped = [Link::zeroed(); 2];
            for side in [GIVER, TAKER] {
                if let Some(link) = self.link(v, side) {
                    let stamp = self.stamps[other(side)];
                    flipped[other(side)] = Link { stamp, ..link };
                    self.colors[link.edge as usize] = stamp - 1;
                }
            }
            self.links[v as usize] = flipped;
        }
        Ok(())
    }

    #[inline(always)]
    fn link(&self, v: u32, side: usize) -> Option<Link> {
        let link = self.links[v as usize][side];
        (link.stamp == self.stamps[side]).then_some(link)
    }

    #[inline(always)]
    fn prefetch_ends(&self, member: &Member) {
        self.prefetch(member.ends[0]);
        self.prefetch(member.ends[1]);
    }

    /// The links of a vertex may lie across two cache lines.
    #[inline(always)]
    fn prefetch(&self, v: u32) {
        prefetch(&self.links, v as usize);
        prefetch(&self.links, v as usize + 1);
    }
}

#[inline(always)]
fn other(side: usize) -> usize {
    side ^ 1
}
