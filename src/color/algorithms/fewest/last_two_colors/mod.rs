//! Settles all holes that miss the same two colors, by mapping every line of those colors at once.
//!
//! Following one long line is a chain of cache misses. So the ends of the holes and some other
//! vertices are made *stations*, and the *stretches* between them are walked many at a time. The
//! lines are then followed from station to station. At each hole the two colors must trade places,
//! so every second part of a line is flipped; only a cycle with an odd number of holes keeps one.
//!
//! ```text
//! … ─β─ S ─α─ S ··· S ─β─ • ─α─ S ─β─ S ··· S ─α─ • ─β─ …      S is a station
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
use waypoints::Stations;

/// How many stretches are walked at once.
const LANES: usize = 32;

/// Colors the holes that miss one of `colors` at each end, as far as that is possible, in a graph of
/// so many `vertices`.
pub fn settle(
    chains: &mut Chains<'_>,
    holes: &mut Vec<Hole>,
    colors: [u32; 2],
    vertices: usize,
) -> Result<()> {
    chains.fill_each(holes, fill_if_happy)?;
    let table = &mut chains.table;
    let mut survey = Survey::new(table, holes, colors, vertices, chains.context)?;
    let all_ports = (0..survey.links.len()).map(Port);
    chains.steps += survey.walk(table, all_ports, Errand::Map)?;

    let plan = survey.plan()?;
    chains.steps += survey.walk(table, plan.stretches.into_iter(), Errand::Flip)?;
    for (index, station) in plan.stations.into_iter().enumerate() {
        chains.context.check_at(index)?;
        table.exchange(survey.stations.vertex(station), colors);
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

/// One of a station's two ways out. Its *side* is 0 for the first color, and 1 for the second.
#[derive(Clone, Copy, PartialEq)]
struct Port(usize);

impl Port {
    fn new(station: usize, side: usize) -> Self {
        Self(2 * station + side)
    }

    fn station(self) -> usize {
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
    /// The line ends before any station.
    DeadEnd,
    Stretch(Port),
    Hole(Port),
}

/// What a walk does along each stretch.
#[derive(Clone, Copy, PartialEq)]
enum Errand {
    /// It only learns the link, unless that is known.
    Map,
    /// It also flips the vertices between the stations.
    Flip,
}

/// One stretch that is being walked.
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
    stations: Vec<usize>,
    /// Each by the port at one of its ends.
    stretches: Vec<Port>,
}

struct Survey<'a> {
    colors: [u32; 2],
    stations: Stations,
    /// For each port.
    links: Vec<Link>,
    context: &'a Context,
}

impl<'a> Survey<'a> {
    /// A survey that knows only the links across holes.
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
        let stations = Stations::new(vertices, &ends, context)?;
        let mut links = memory::filled(Link::Unknown, 2 * stations.len())?;
        let port_at = |end: usize| Port::new(stations.number(ends[end]), sides[end]);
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
            stations,
            links,
            context,
        })
    }

    /// Walks from each port to the next station. Returns the steps taken.
    fn walk(
        &mut self,
        table: &mut Table,
        mut ports: impl Iterator<Item = Port>,
        errand: Errand,
    ) -> Result<u64> {
        let mut lanes = Vec::with_capacity(LANES);
        let mut steps = 0;
        loop {
            self.context.check()?;
            while lanes.len() < LANES
                && let Some(from) = ports.next()
            {
                if errand == Errand::Map && self.links[from.0] != Link::Unknown {
                    continue;
                }
                let side = from.side();
                match table.neighbor(self.stations.vertex(from.station()), self.colors[side]) {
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
                if let Some(moved) = self.step(table, lanes[place], errand) {
                    lanes[kept] = moved;
                    kept += 1;
                }
            }
            lanes.truncate(kept);
        }
    }

    /// The lane one edge further on. If its stretch ends here, this records the link instead.
    #[inline(always)]
    fn step(&mut self, table: &mut Table, lane: Lane, errand: Errand) -> Option<Lane> {
        let Lane { from, at, side } = lane;
        if self.stations.contains(at) {
            let arrival = Port::new(self.stations.number(at), side);
            self.links[from.0] = Link::Stretch(arrival);
            self.links[arrival.0] = Link::Stretch(from);
            return None;
        }
        let next_side = side ^ 1;
        let next = table.neighbor(at, self.colors[next_side]);
        if errand == Errand::Flip {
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

    /// Follows each line that has a hole.
    fn plan(&self) -> Result<Plan> {
        let mut plan = Plan::default();
        let mut is_planned = memory::zeroed::<bool>(self.stations.len())?;
        for (port, &link) in self.links.iter().enumerate() {
            if let Link::Hole(across) = link {
                // One side of the hole stays as it is. The other flips, unless the first came round.
                self.follow(Port(port), false, &mut is_planned, &mut plan)?;
                self.follow(across, true, &mut is_planned, &mut plan)?;
            }
        }
        Ok(plan)
    }

    /// Plans a line from the station that it enters by `entry`, until it ends or comes round.
    fn follow(
        &self,
        mut entry: Port,
        mut flips: bool,
        is_planned: &mut [bool],
        plan: &mut Plan,
    ) -> Result<()> {
        while !is_planned[entry.station()] {
            self.context.check()?;
            is_planned[entry.station()] = true;
            let exit = entry.opposite();
            let link = self.links[exit.0];
            if flips {
                memory::push(&mut plan.stations, entry.station())?;
                if !matches!(link, Link::Hole(_)) {
                    memory::push(&mut plan.stretches, exit)?;
                }
            }
            match link {
                Link::Stretch(next) => entry = next,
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
