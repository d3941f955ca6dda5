//! Closes holes in the table of one slice, in ever costlier ways.

use foldhash::HashMap;

use crate::{
    color::{
        algorithms::fewest::{
            meet::{Gathering, Meeting, Partners},
            random_walk::search,
            sliding::slide_holes,
        },
        engine::{
            Hole,
            chain::Chains,
            kempe::{flip_shorter_side, random_chain_colors},
            path::Path,
            table::Table,
        },
    },
    csr::GraphInfo,
    error::Result,
    support::random::Random,
};

/// Paths shorter than this are flipped before any others.
const SHORT_PATH: usize = 4;
/// With more colors than this for each vertex, whole Kempe chains are cheaper than the looks through
/// the palette that fans and the meeting take.
const MAX_COLORS_PER_VERTEX: u64 = 16;
/// The search in a slice may take a step for every 4 edges of the graph, plus a minimum.
const EDGES_PER_SEARCH_STEP: u64 = 4;
const MIN_SEARCH_STEPS: u64 = 1 << 12;
/// A slice is *narrow* if it takes this many to cover the palette.
const MIN_NARROW_SLICES: u32 = 4;

pub struct SliceSolver {
    /// Whether there is room for the marks by which holes meet.
    pub can_meet: bool,
    /// How many holes may meet, or be searched, at a time.
    pub max_moved: usize,
    /// Whether a hole's Kempe chain has been a cycle, which shows that the graph is not bipartite.
    pub has_odd_cycle: bool,
}

impl SliceSolver {
    /// Closes what it can of the `holes`. It may move the others. If it may
    /// [gather](Gathering), it can also leave a few more holes than there were.
    pub fn run(
        &mut self,
        graph: &GraphInfo,
        chains: &mut Chains<'_>,
        holes: &mut Vec<Hole>,
        may_gather: bool,
        random: &mut Random,
    ) -> Result<()> {
        let is_heavy = u64::from(chains.table.palette) > MAX_COLORS_PER_VERTEX * graph.vertices;
        if !is_heavy {
            slide_holes(chains, holes, random)?;
            chains.fill_each(holes, |chains, hole| {
                Ok(
                    has_kempe_chain(&chains.table, hole)
                        && chains.fill_quickly(hole, SHORT_PATH)?,
                )
            })?;
        }
        if self.can_meet && !is_heavy {
            let mut movable = self.take_movable(chains, holes)?;
            let mut meeting = Meeting::new(graph.vertices as usize)?;
            if may_gather && self.is_time_to_gather(graph, &chains.table, holes.len()) {
                meeting.gathering =
                    Gathering::new(&chains.table, holes, self.max_moved, chains.context)?;
            }
            meeting.run(chains, &mut movable, graph.edges, Partners::Forbidden)?;
            holes.append(&mut movable);
        }
        self.flip_kempe_chains(chains, holes, random)?;

        let mut movable = self.take_movable(chains, holes)?;
        let steps = MIN_SEARCH_STEPS + graph.edges / EDGES_PER_SEARCH_STEP;
        search(chains, &mut movable, steps, random)?;
        holes.append(&mut movable);
        Ok(())
    }

    /// Gathering is slow beside many `holes`, of which a wide slice closes a good part anyway.
    fn is_time_to_gather(&self, graph: &GraphInfo, table: &Table, holes: usize) -> bool {
        let is_narrow = table.palette * MIN_NARROW_SLICES <= graph.max_degree;
        let lacks_colors = table.palette < graph.max_degree;
        lacks_colors && (is_narrow || holes <= self.max_moved)
    }

    fn flip_kempe_chains(
        &mut self,
        chains: &mut Chains<'_>,
        holes: &mut Vec<Hole>,
        random: &mut Random,
    ) -> Result<()> {
        let mut scratch = Path::default();
        chains.fill_each(holes, |chains, hole| {
            if !has_kempe_chain(&chains.table, hole) {
                return Ok(false);
            }
            let colors = random_chain_colors(&chains.table, hole, random);
            let is_closed = flip_shorter_side(chains, hole, colors, &mut scratch)?;
            self.has_odd_cycle |= !is_closed;
            Ok(is_closed)
        })
    }

    /// Takes out holes that each have a missing color of their own at both ends. That stays so
    /// wherever they move, and the meeting and the search rely on it.
    fn take_movable(&self, chains: &mut Chains<'_>, holes: &mut Vec<Hole>) -> Result<Vec<Hole>> {
        let mut taken = Vec::new();
        // At each end of those, the lowest color that none of them has claimed.
        let mut unclaimed: HashMap<u32, u32> = HashMap::default();
        chains.fill_each(holes, |chains, (u, v)| {
            let claim = |end| {
                chains
                    .table
                    .missing(end, *unclaimed.get(&end).unwrap_or(&0))
            };
            if taken.len() < self.max_moved
                && let Some(at_u) = claim(u)
                && let Some(at_v) = claim(v)
            {
                unclaimed.extend([(u, at_u + 1), (v, at_v + 1)]);
                taken.push((u, v));
                return Ok(true);
            }
            Ok(false)
        })?;
        Ok(taken)
    }
}

/// Whether both ends of a hole miss a color of the slice.
#[inline]
fn has_kempe_chain(table: &Table, (u, v): Hole) -> bool {
    table.missing(u, 0).is_some() && table.missing(v, 0).is_some()
}
