//! Colors all holes that miss the same two colors, by mapping all their Kempe chains at once.
//!
//! Each step along one long chain waits for a cache miss. So the ends of the holes, and every 64th
//! vertex, are made *waypoints*, and many *segments* between waypoints are walked at a time. The
//! chains are then followed quickly, from waypoint to waypoint. At each hole the two colors must
//! trade places, so every second part between holes is flipped. Only a cycle with an odd number of
//! holes keeps one.
//!
//! ```text
//! … ─β─ W ─α─ W ··· W ─β─ • ─α─ W ─β─ W ··· W ─α─ • ─β─ …      W is a waypoint
//!        kept       └─── flipped ─────┘       kept
//! ```

#[cfg(test)]
mod tests;
mod waypoints;

use crate::{
    color::engine::{Hole, chain::Chains, table::Table},
    context::Context,
    error::Result,
    support::memory,
};
use waypoints::Waypoints;

/// How many segments are walked at once.
const LANES: usize = 32;

/// Colors the holes that miss one of `colors` at each end, as far as that is possible, in a graph
/// of this many `vertices`.
pub fn settle(
    chains: &mut Chains<'_>,
    holes: &mut Vec<Hole>,
    colors: [u32; 2],
    vertices: usize,
) -> Result<()> {
    chains.fill_each(holes, fill_if_happy)?;
    let table = &mut chains.table;
    let mut map = ChainMap::new(table, holes, colors, vertices, chains.context)?;
    let all_ports = (0..map.links.len()).map(Port);
    chains.steps += map.walk(table, all_ports, Task::Map)?;

    let plan = map.plan()?;
    chains.steps += map.walk(table, plan.segments.into_iter(), Task::Flip)?;
    for (index, waypoint) in plan.waypoints.into_iter().enumerate() {
        chains.context.check_at(index)?;
        table.exchange(map.waypoints.vertex(waypoint), colors);
    }
    chains.fill_each(holes, fill_if_happy)
}

/// Colors a hole if one color is missing at both its ends.
fn fill_if_happy(chains: &mut Chains<'_>, (u, v): Hole) -> Result<bool> {
    let Some(color) = chains.table.common_missing(u, v) else {
        return Ok(false);
    };
    chains.table.color(u, v, color);
    Ok(true)
}

/// One of a waypoint's two ways out. Its *side* is 0 for the first color, and 1 for the second.
#[derive(Clone, Copy, PartialEq)]
struct Port(usize);

impl Port {
    fn new(waypoint: usize, side: usize) -> Self {
        Self(2 * waypoint + side)
    }

    fn waypoint(self) -> usize {
        self.0 / 2
    }

    fn side(self) -> usize {
        self.0 % 2
    }

    fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Where a port leads.
#[derive(Clone, Copy, PartialEq)]
enum Link {
    Unknown,
    /// The Kempe chain ends before any waypoint.
    DeadEnd,
    Segment(Port),
    Hole(Port),
}

/// What a walk does along each segment.
#[derive(Clone, Copy, PartialEq)]
enum Task {
    /// It only learns the link, unless that is known.
    Map,
    /// It also flips the vertices between the waypoints.
    Flip,
}

/// One segment that is being walked.
#[derive(Clone, Copy)]
struct Lane {
    from: Port,
    at: u32,
    /// The side of the color by which it came to `at`.
    side: usize,
}

/// What to flip.
#[derive(Default)]
struct Plan {
    waypoints: Vec<usize>,
    /// Each by the port at one of its ends.
    segments: Vec<Port>,
}

struct ChainMap<'a> {
    colors: [u32; 2],
    waypoints: Waypoints,
    /// For each port.
    links: Vec<Link>,
    context: &'a Context,
}

impl<'a> ChainMap<'a> {
    /// A map that knows only the links across holes.
    fn new(
        table: &Table,
        holes: &[Hole],
        colors: [u32; 2],
        vertices: usize,
        context: &'a Context,
    ) -> Result<Self> {
        let missing_side = |v| colors.iter().position(|&color| table.is_missing(v, color));
        let mut ends = Vec::new();
        let mut sides = Vec::new();
        for (index, &(u, v)) in holes.iter().enumerate() {
            context.check_at(index)?;
            if let (Some(at_u), Some(at_v)) = (missing_side(u), missing_side(v)) {
                memory::append(&mut ends, &[u, v])?;
                memory::append(&mut sides, &[at_u, at_v])?;
            }
        }
        let waypoints = Waypoints::new(vertices, &ends, context)?;
        let mut links = memory::filled(Link::Unknown, 2 * waypoints.len())?;
        let port_at = |end: usize| Port::new(waypoints.number(ends[end]), sides[end]);
        for first_end in (0..ends.len()).step_by(2) {
            context.check_at(first_end)?;
            let one = port_at(first_end);
            let other = port_at(first_end + 1);
            // Of several holes that want one port, the first gets it.
            if links[one.0] == Link::Unknown && links[other.0] == Link::Unknown {
                links[one.0] = Link::Hole(other);
                links[other.0] = Link::Hole(one);
            }
        }
        Ok(Self {
            colors,
            waypoints,
            links,
            context,
        })
    }

    /// Walks from each port to the next waypoint. Returns the steps taken.
    fn walk(
        &mut self,
        table: &mut Table,
        mut ports: impl Iterator<Item = Port>,
        task: Task,
    ) -> Result<u64> {
        let mut lanes = Vec::with_capacity(LANES);
        let mut steps = 0;
        loop {
            self.context.check()?;
            while lanes.len() < LANES
                && let Some(from) = ports.next()
            {
                if task == Task::Map && self.links[from.0] != Link::Unknown {
                    continue;
                }
                let side = from.side();
                match table.neighbor(self.waypoints.vertex(from.waypoint()), self.colors[side]) {
                    Some(at) => lanes.push(Lane { from, at, side }),
                    None => self.links[from.0] = Link::DeadEnd,
                }
            }
            if lanes.is_empty() {
                return Ok(steps);
            }
            steps += lanes.len() as u64;
            let mut kept = 0;
            for place in 0..lanes.len() {
                if let Some(moved) = self.step(table, lanes[place], task) {
                    lanes[kept] = moved;
                    kept += 1;
                }
            }
            lanes.truncate(kept);
        }
    }

    /// The lane one edge further on. If its segment ends here, this records the link instead.
    #[inline(always)]
    fn step(&mut self, table: &mut Table, lane: Lane, task: Task) -> Option<Lane> {
        let Lane { from, at, side } = lane;
        if self.waypoints.contains(at) {
            let arrival = Port::new(self.waypoints.number(at), side);
            self.links[from.0] = Link::Segment(arrival);
            self.links[arrival.0] = Link::Segment(from);
            return None;
        }
        let next_side = side ^ 1;
        let next = table.neighbor(at, self.colors[next_side]);
        if task == Task::Flip {
            table.exchange(at, self.colors);
        }
        let Some(next) = next else {
            self.links[from.0] = Link::DeadEnd;
            return None;
        };
        table.prefetch_slot(next, self.colors[side]);
        Some(Lane {
            from,
            at: next,
            side: next_side,
        })
    }

    /// Follows each Kempe chain that has a hole.
    fn plan(&self) -> Result<Plan> {
        let mut plan = Plan::default();
        let mut is_planned = memory::zeroed::<bool>(self.waypoints.len())?;
        for (port, &link) in self.links.iter().enumerate() {
            if let Link::Hole(across) = link {
                // One side of the hole stays as it is. The other flips, unless the first came
                // round.
                self.follow(Port(port), false, &mut is_planned, &mut plan)?;
                self.follow(across, true, &mut is_planned, &mut plan)?;
            }
        }
        Ok(plan)
    }

    /// Plans a Kempe chain from the waypoint that it enters by `entry`, until it ends or comes
    /// round.
    fn follow(
        &self,
        mut entry: Port,
        mut flips: bool,
        is_planned: &mut [bool],
        plan: &mut Plan,
    ) -> Result<()> {
        while !is_planned[entry.waypoint()] {
            self.context.check()?;
            is_planned[entry.waypoint()] = true;
            let exit = entry.opposite();
            let link = self.links[exit.0];
            if flips {
                memory::push(&mut plan.waypoints, entry.waypoint())?;
                if !matches!(link, Link::Hole(_)) {
                    memory::push(&mut plan.segments, exit)?;
                }
            }
            match link {
                Link::Segment(next) => entry = next,
                Link::Hole(next) => {
                    entry = next;
                    flips = !flips;
                }
                Link::DeadEnd | Link::Unknown => break,
            }
        }
        Ok(())
    }
}
