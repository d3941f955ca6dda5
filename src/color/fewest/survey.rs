//! Settles all holes that miss the same two colors, by mapping every line of those colors at once.
//!
//! Following one long line is a chain of cache misses. So a share of the vertices are made
//! *stations*, and the stretches between them are walked many at a time. The lines are then followed
//! from station to station. At each hole the two colors must trade places, which says what to flip;
//! only a cycle with an odd number of holes keeps one.

use super::super::{Hole, chain::Chains, table::Table};
use crate::{error::Result, support::memory};

/// Every so-manyth vertex is a station, and so are the ends of the holes.
const STATION_SPACING: usize = 64;
const LANES: usize = 32;

/// One of a station's two ways out, numbered twice the station plus 0 for α or 1 for β.
type Port = usize;

#[derive(Clone, Copy, PartialEq)]
enum Link {
    Unknown,
    /// The line ends before any station.
    DeadEnd,
    Stretch(Port),
    Hole(Port),
}

struct Survey {
    colors: [u32; 2],
    /// Ascending.
    stations: Vec<u32>,
    /// A bit for each vertex that is a station, and the number of stations before each word.
    is_station: Vec<(u64, usize)>,
    links: Vec<Link>,
}

/// Colors the holes that miss one of `colors` at each end, as far as that is possible.
pub fn settle(
    chains: &mut Chains,
    holes: &mut Vec<Hole>,
    colors: [u32; 2],
    vertices: usize,
) -> Result<()> {
    let table = &mut chains.table;
    color_if_happy(table, holes);
    let side = |table: &Table, v: u32| colors.iter().position(|&color| table.is_missing(v, color));
    let sides = |table: &Table, (u, v): Hole| Some([side(table, u)?, side(table, v)?]);
    let ends = holes
        .iter()
        .filter(|&&hole| sides(table, hole).is_some())
        .flat_map(|&(u, v)| [u, v]);
    let mut survey = Survey::new(colors, vertices, ends)?;
    for &(u, v) in holes.iter() {
        let Some(sides) = sides(table, (u, v)) else {
            continue;
        };
        let [one, other] =
            [(u, sides[0]), (v, sides[1])].map(|(end, side)| 2 * survey.station(end) + side);
        if survey.links[one] == Link::Unknown && survey.links[other] == Link::Unknown {
            (survey.links[one], survey.links[other]) = (Link::Hole(other), Link::Hole(one));
        }
    }
    chains.steps += survey.walk(table, 0..survey.links.len(), false);
    let (stations, stretches) = survey.plan();
    chains.steps += survey.walk(table, stretches.into_iter(), true);
    stations
        .into_iter()
        .for_each(|station| table.exchange(survey.stations[station], colors));

    color_if_happy(table, holes);
    Ok(())
}

fn color_if_happy(table: &mut Table, holes: &mut Vec<Hole>) {
    holes.retain(|&(u, v)| {
        table
            .common_missing(u, v)
            .map(|color| table.color(u, v, color))
            .is_none()
    });
}

impl Survey {
    fn new(colors: [u32; 2], vertices: usize, ends: impl Iterator<Item = u32>) -> Result<Self> {
        let mut stations: Vec<u32> = (0..vertices as u32)
            .step_by(STATION_SPACING)
            .chain(ends)
            .collect();
        stations.sort_unstable();
        stations.dedup();
        let mut is_station = memory::zeroed::<(u64, usize)>(vertices.div_ceil(64))?;
        for (index, &v) in stations.iter().enumerate().rev() {
            let word = &mut is_station[v as usize / 64];
            *word = (word.0 | 1 << (v % 64), index);
        }
        Ok(Self {
            colors,
            links: vec![Link::Unknown; 2 * stations.len()],
            stations,
            is_station,
        })
    }

    fn station(&self, v: u32) -> usize {
        let (bits, before) = self.is_station[v as usize / 64];
        before + (bits & !(u64::MAX << (v % 64))).count_ones() as usize
    }

    /// Walks from each port to the next station, and either links the two or flips all between them.
    /// Returns the steps taken.
    fn walk(
        &mut self,
        table: &mut Table,
        mut ports: impl Iterator<Item = Port>,
        flip: bool,
    ) -> u64 {
        // Each lane has the port it left by, the vertex it has come to, and the side of the color it came by.
        let mut lanes: Vec<(Port, u32, usize)> = Vec::with_capacity(LANES);
        let mut steps = 0;
        loop {
            while lanes.len() < LANES
                && let Some(port) = ports.next()
            {
                if flip || self.links[port] == Link::Unknown {
                    match table.neighbor(self.stations[port / 2], self.colors[port % 2]) {
                        Some(next) => lanes.push((port, next, port % 2)),
                        None => self.links[port] = Link::DeadEnd,
                    }
                }
            }
            if lanes.is_empty() {
                return steps;
            }
            steps += lanes.len() as u64;
            lanes.retain_mut(|(port, at, side)| {
                if self.is_station[*at as usize / 64].0 >> (*at % 64) & 1 == 1 {
                    let arrival = 2 * self.station(*at) + *side;
                    (self.links[*port], self.links[arrival]) =
                        (Link::Stretch(arrival), Link::Stretch(*port));
                    return false;
                }
                *side ^= 1;
                let next = table.neighbor(*at, self.colors[*side]);
                if flip {
                    table.exchange(*at, self.colors);
                }
                let Some(next) = next else {
                    self.links[*port] = Link::DeadEnd;
                    return false;
                };
                *at = next;
                table.prefetch_slot(next, self.colors[*side ^ 1]);
                true
            });
        }
    }

    /// The stations and the stretches to flip.
    fn plan(&self) -> (Vec<usize>, Vec<Port>) {
        let (mut stations, mut stretches) = (Vec::new(), Vec::new());
        let mut seen = vec![false; self.stations.len()];
        for (start, &link) in self.links.iter().enumerate() {
            let Link::Hole(across) = link else { continue };
            // First away from the hole as things are, then, unless that came round, across it.
            for (mut entry, mut flipped) in [(start, false), (across, true)] {
                while !std::mem::replace(&mut seen[entry / 2], true) {
                    let exit = entry ^ 1;
                    stations.extend(flipped.then_some(entry / 2));
                    if let Link::Hole(next) = self.links[exit] {
                        (entry, flipped) = (next, !flipped);
                        continue;
                    }
                    stretches.extend(flipped.then_some(exit));
                    let Link::Stretch(next) = self.links[exit] else {
                        break;
                    };
                    entry = next;
                }
            }
        }
        (stations, stretches)
    }
}
