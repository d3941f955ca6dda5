//! A *slice*: some colors, whose classes are in a table while all others stay in the file.
//!
//! No edge of a slice can clash with one outside it, so the engine may recolor it as it likes.

use super::{
    color_file::{ColorFile, Page},
    missing::{ColorAtVertex, UsedAt},
};
use crate::{
    color::engine::{Hole, UNCOLORED, chain::guaranteed_colors, table::Table},
    csr::{Graph, pack, share::Picked, unpack},
    error::Result,
    support::{memory, random::mix},
};

/// The place of a color that is not in the slice, and that of a hole.
const OUTSIDE: u32 = u32::MAX - 1;
const HOLE: u32 = u32::MAX;
/// How many edges ahead the table is prefetched.
const LOOKAHEAD: usize = 16;

pub struct Slice {
    /// In the table, a color goes by its *place* in this list.
    colors: Vec<u32>,
    /// The place of each color, and last [`HOLE`].
    places: Vec<u32>,
    holes: HoleChoice,
}

/// The holes that come with a slice: about one in `stride`, chosen by a hash.
#[derive(Clone, Copy)]
pub struct HoleChoice {
    pub stride: u64,
    pub salt: u64,
}

impl HoleChoice {
    /// As good as none.
    pub const NONE: Self = Self {
        stride: u64::MAX,
        salt: 0,
    };
}

/// An edge of the slice, or a hole.
#[derive(Clone, Copy, Default)]
struct Member {
    lower: u32,
    upper: u32,
    place: u32,
}

impl Slice {
    pub fn new(graph: &Graph, colors: Vec<u32>, holes: HoleChoice) -> Result<Self> {
        let mut places = memory::filled(OUTSIDE, guaranteed_colors(&graph.info) as usize + 1)?;
        for (place, &color) in (0..).zip(&colors) {
            places[color as usize] = place;
        }
        let last = places.len() - 1;
        places[last] = HOLE;
        Ok(Self {
            colors,
            places,
            holes,
        })
    }

    pub fn width(&self) -> u32 {
        self.colors.len() as u32
    }

    /// The edges and chosen holes at each vertex, and last a zero.
    pub fn degrees(&self, file: &mut ColorFile<'_>) -> Result<Vec<usize>> {
        let mut degrees = memory::zeroed::<usize>(file.graph.info.vertices as usize + 1)?;
        self.read_members(file, |members| {
            for member in members {
                degrees[member.lower as usize] += 1;
                degrees[member.upper as usize] += 1;
            }
            Ok(())
        })?;
        Ok(degrees)
    }

    /// Puts the classes into an empty table, and returns the chosen holes.
    pub fn load(&self, file: &mut ColorFile<'_>, table: &mut Table) -> Result<Vec<Hole>> {
        let mut holes = Vec::new();
        self.read_members(file, |members| {
            for (index, member) in members.iter().enumerate() {
                if let Some(later) = members.get(index + 2 * LOOKAHEAD) {
                    table.prefetch_vertex(later.upper);
                    let soon = members[index + LOOKAHEAD];
                    table.prefetch_slot(soon.upper, soon.place.min(self.width() - 1));
                }
                if member.place == HOLE {
                    memory::push(&mut holes, (member.lower, member.upper))?;
                } else {
                    table.color(member.lower, member.upper, member.place);
                }
            }
            Ok(())
        })?;
        Ok(holes)
    }

    /// Writes the table's colors back to the file. The same pass finds the colors at `watched`.
    pub fn store(
        &self,
        file: &mut ColorFile<'_>,
        table: &Table,
        watched: impl Iterator<Item = u32>,
    ) -> Result<UsedAt> {
        let graph = file.graph;
        let (mut used, watch) = UsedAt::watch(graph, watched)?;
        let update = |page: &mut Page, found_colors: &mut Vec<ColorAtVertex>| {
            let is_changed = self.update(graph, page, table);
            watch.look(graph, page, found_colors);
            is_changed
        };
        file.pass(update, |found_colors| {
            used.note(found_colors);
            Ok(())
        })?;
        Ok(used)
    }

    fn read_members(
        &self,
        file: &mut ColorFile<'_>,
        mut take: impl FnMut(&[Member]) -> Result<()> + Send,
    ) -> Result<()> {
        let graph = file.graph;
        let find = |page: &mut Page, members: &mut Vec<Member>| {
            members.clear();
            self.for_each_batch(graph, page, |batch| {
                members.extend(batch.iter().filter(|member| self.is_chosen(member)));
            });
            false
        };
        file.pass(find, |members| take(members))
    }

    #[inline]
    fn is_chosen(&self, member: &Member) -> bool {
        let hash = || mix(pack(member.lower, member.upper) ^ self.holes.salt);
        member.place != HOLE || hash().is_multiple_of(self.holes.stride)
    }

    /// Shows the slice's edges and all holes in a page to `visit`.
    #[inline]
    fn for_each_batch(&self, graph: &Graph, page: &Page, mut visit: impl FnMut(&[Member])) {
        let mut picked = Picked::new();
        page.for_each_batch(graph, |lower, upper, colors| {
            let edges = lower.iter().zip(upper).zip(colors);
            visit(picked.pick(edges.map(|((&lower, &upper), &color)| {
                let place = self.place_of(color);
                (
                    Member {
                        lower,
                        upper,
                        place,
                    },
                    place != OUTSIDE,
                )
            })));
        });
    }

    #[inline]
    fn place_of(&self, color: u32) -> u32 {
        self.places[(color as usize).min(self.places.len() - 1)]
    }

    /// Rewrites each bundle of a page that has a hole or differs from the table. Says whether one
    /// does.
    fn update(&self, graph: &Graph, page: &mut Page, table: &Table) -> bool {
        let mut stale_bundles = Vec::new();
        self.for_each_batch(graph, page, |batch| {
            for member in batch {
                let Member {
                    lower,
                    upper,
                    place,
                } = *member;
                let is_stale = place == HOLE || table.neighbor(lower, place) != Some(upper);
                if is_stale && stale_bundles.last() != Some(&(lower, upper)) {
                    stale_bundles.push((lower, upper));
                }
            }
        });
        let mut by_neighbor = Vec::new();
        for bundles in stale_bundles.chunk_by(|a, b| a.0 == b.0) {
            let (u, _) = bundles[0];
            by_neighbor.clear();
            table.visit_edges(u, |place, v| {
                if bundles
                    .binary_search_by_key(&v, |&(_, upper)| upper)
                    .is_ok()
                {
                    by_neighbor.push(pack(v, self.colors[place as usize]));
                }
            });
            by_neighbor.sort_unstable();
            let neighbors = graph.adjacency().upper_neighbors(u);
            self.rewrite_bundles(bundles, neighbors, page.row_mut(graph, u), &by_neighbor);
        }
        !stale_bundles.is_empty()
    }

    /// Deals the sorted pairs of neighbor and color to those edges of some `bundles` in one row
    /// that are not outside.
    fn rewrite_bundles(
        &self,
        bundles: &[(u32, u32)],
        neighbors: &[u32],
        colors: &mut [u32],
        by_neighbor: &[u64],
    ) {
        let mut entries = by_neighbor.iter().map(|&entry| unpack(entry)).peekable();
        for &(_, v) in bundles {
            let first = neighbors.partition_point(|&neighbor| neighbor < v);
            let copies = neighbors[first..]
                .iter()
                .take_while(|&&neighbor| neighbor == v);
            for (_, color) in copies.zip(&mut colors[first..]) {
                if self.place_of(*color) != OUTSIDE {
                    let entry = entries.next_if(|&(neighbor, _)| neighbor == v);
                    *color = entry.map_or(UNCOLORED, |(_, color)| color);
                }
            }
        }
    }
}
