//! Checks colors against the constraints of a schedule. It shares no code with the search that
//! keeps them.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use super::findings::Findings;
use crate::{
    constraints::{Constraints, Source},
    context::Context,
    csr::{Graph, Labels},
    error::{Problem, Result},
    support::{memory, sort},
};

type Ends = (u32, u32);

/// Colored edges, in any order.
pub struct Schedule<'a> {
    pub labels: &'a Labels,
    pub colors: &'a [u32],
    /// The ends of an edge, by its number.
    pub ends: &'a dyn Fn(usize) -> Ends,
    /// Whether any of parallel edges can stand for the pinned one, as no file can tell them apart.
    pub are_copies_alike: bool,
    pub is_directed: bool,
}

/// `colors` are in CSR order.
pub fn find_breaches(
    graph: &Graph,
    colors: &[u32],
    constraints: &Constraints,
    context: &Context,
) -> Result<Findings> {
    graph.try_adjacency(context)?;
    let schedule = Schedule {
        labels: &graph.labels,
        colors,
        ends: &|edge| graph.arc(edge),
        are_copies_alike: true,
        is_directed: graph.info.directed,
    };
    schedule.breaches(|| graph.arcs(), constraints, context)
}

impl Schedule<'_> {
    /// `edges` must give the ends of all edges, in order, on each call.
    pub fn breaches<I: Iterator<Item = Ends>>(
        &self,
        edges: impl Fn() -> I,
        constraints: &Constraints,
        context: &Context,
    ) -> Result<Findings> {
        constraints.check(self.labels.count().into(), self.colors.len() as u64)?;
        let mut findings = Findings::default();
        self.check_pins(edges(), constraints, &mut findings, context)?;
        self.check_forbidden(edges(), constraints, &mut findings, context)?;
        if let Some(most) = constraints.max_class_size {
            self.check_sizes(most, constraints, &mut findings, context)?;
        }
        Ok(findings)
    }

    /// What like edges have in common.
    fn key(&self, (u, v): Ends) -> Ends {
        if self.is_directed {
            (u, v)
        } else {
            (u.min(v), u.max(v))
        }
    }

    fn check_pins(
        &self,
        edges: impl Iterator<Item = Ends>,
        constraints: &Constraints,
        findings: &mut Findings,
        context: &Context,
    ) -> Result<()> {
        let mut missed = Vec::new();
        let mut wanted = HashSet::new();
        for (step, pin) in constraints.pins.iter().enumerate() {
            context.check_at(step)?;
            if self.colors[pin.edge as usize] != pin.color {
                let ends = (self.ends)(pin.edge as usize);
                missed.push((pin, ends));
                wanted.insert((self.key(ends), pin.color));
            }
        }
        if !missed.is_empty() {
            for (step, (ends, &color)) in edges.zip(self.colors).enumerate() {
                context.check_at(step)?;
                wanted.remove(&(self.key(ends), color));
            }
        }
        for (pin, ends) in missed {
            context.check()?;
            let takes_any_copy = self.are_copies_alike || pin.is_for_any_copy;
            if !takes_any_copy || wanted.contains(&(self.key(ends), pin.color)) {
                findings.add_with(|| {
                    problem(format!(
                        "the edge {} has color {}, but is pinned to {}{}",
                        self.labels.shown_edge(ends),
                        constraints.shown_color(self.colors[pin.edge as usize]),
                        constraints.shown_color(pin.color),
                        constraints.cite(pin.source)
                    ))
                });
            }
        }
        Ok(())
    }

    fn check_forbidden(
        &self,
        edges: impl Iterator<Item = Ends>,
        constraints: &Constraints,
        findings: &mut Findings,
        context: &Context,
    ) -> Result<()> {
        if constraints.absences.is_empty() && constraints.bans.is_empty() {
            return Ok(());
        }
        let mut absences = HashMap::new();
        for (step, absence) in constraints.absences.iter().enumerate() {
            context.check_at(step)?;
            absences.insert((absence.vertex, absence.color), absence.source);
        }
        let mut bans = HashMap::new();
        for (step, ban) in constraints.bans.iter().enumerate() {
            context.check_at(step)?;
            bans.insert((ban.arc(self.is_directed), ban.color), ban.source);
        }
        for (step, ((u, v), &color)) in edges.zip(self.colors).enumerate() {
            context.check_at(step)?;
            let breach = |place: &str, source: Source| {
                let edge = self.labels.shown_edge((u, v));
                let cited = constraints.cite(source);
                let color = constraints.shown_color(color);
                problem(format!(
                    "the edge {edge} has color {color}, which is forbidden {place}{cited}"
                ))
            };
            let ends = if u == v { &[u][..] } else { &[u, v] };
            for &end in ends {
                if let Some(&source) = absences.get(&(end, color)) {
                    findings.add_with(|| breach(&format!("at {}", self.labels.shown(end)), source));
                }
            }
            if let Some(&source) = bans.get(&(self.key((u, v)), color)) {
                findings.add_with(|| breach("for it", source));
            }
        }
        Ok(())
    }

    fn check_sizes(
        &self,
        most: u64,
        constraints: &Constraints,
        findings: &mut Findings,
        context: &Context,
    ) -> Result<()> {
        let mut sizes: HashMap<u32, u64> = HashMap::new();
        let mut too_large = Vec::new();
        for (step, &color) in self.colors.iter().enumerate() {
            context.check_at(step)?;
            let size = sizes.entry(color).or_default();
            if *size == most {
                too_large.push(color);
            }
            *size += 1;
        }
        too_large.sort_unstable();
        for color in too_large {
            let size = sizes[&color];
            let color = constraints.shown_color(color);
            findings.add_with(|| {
                problem(format!(
                    "color {color} has {size} edges, more than ⟨max_class_size = {most}⟩ allows"
                ))
            });
        }
        Ok(())
    }
}

fn problem(message: String) -> Problem {
    Problem {
        line: None,
        message,
    }
}

/// The least difference between the colors of two parallel edges, if there are any.
pub fn smallest_gap(graph: &Graph, colors: &[u32], context: &Context) -> Result<Option<u32>> {
    let adjacency = graph.try_adjacency(context)?;
    let mut smallest = None;
    let mut sorted = Vec::new();
    let mut later_colors = colors;
    for vertex in adjacency.vertices() {
        context.check()?;
        for copies in adjacency.upper_neighbors(vertex).chunk_by(|a, b| a == b) {
            let (own_colors, rest) = later_colors.split_at(copies.len());
            later_colors = rest;
            sorted.clear();
            sorted.extend_from_slice(own_colors);
            sorted.sort_unstable();
            let gaps = sorted.windows(2).map(|pair| pair[1] - pair[0]);
            smallest = gaps.chain(smallest).min();
        }
    }
    Ok(smallest)
}

/// The most edges in a row, by color, that all start or all end at one vertex.
pub fn longest_run(
    arcs: impl Iterator<Item = Ends>,
    colors: &[u32],
    context: &Context,
) -> Result<u32> {
    let mut games = memory::with_capacity(2 * colors.len())?;
    for ((home, away), &color) in arcs.zip(colors) {
        games.push((home, color, true));
        if away != home {
            games.push((away, color, false));
        }
    }
    sort::by_key(&mut games, |&game| game, context)?;
    let runs = games.chunk_by(|a, b| (a.0, a.2) == (b.0, b.2));
    Ok(runs.map(|run| run.len() as u32).max().unwrap_or(0))
}
