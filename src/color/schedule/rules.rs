//! The constraints in the form that the search asks them: which colors are closed where.

use foldhash::{HashSet, HashSetExt};

use super::{color_sets::ColorSets, contradictions};
use crate::{
    constraints::Constraints,
    context::Context,
    csr::{Graph, pack},
    error::Result,
    support::memory,
};

/// The color of an edge that has none.
pub const NO_COLOR: u32 = u32::MAX;
/// A vertex's set has at most this many bits for each of its edges and absences.
const BITS_PER_LOAD: u64 = 32;

/// The highest color plus one. Edges without a color do not count.
pub fn span(colors: &[u32]) -> u32 {
    let colored = colors.iter().filter(|&&color| color != NO_COLOR);
    colored.max().map_or(0, |highest| highest + 1)
}

pub struct Rules {
    /// The ends of each edge, as [`Graph::arcs`] has them.
    pub ends: Vec<(u32, u32)>,
    is_directed: bool,
    /// Each edge's pinned color, or [`NO_COLOR`] for a *movable* one.
    pub pinned: Vec<u32>,
    /// The colors that a vertex has lost to pins and absences.
    pub closed: ColorSets,
    /// Those beyond the width of its set, as pairs of vertex and color.
    closed_beyond: HashSet<u64>,
    bans: HashSet<((u32, u32), u32)>,
    /// How many movable edges each color may have. It ends with the last color that is special.
    pub quotas: Vec<u32>,
    /// The same for all later colors.
    pub usual_quota: u32,
}

impl Rules {
    /// Refuses pins that contradict each other or another constraint.
    pub fn new(graph: &Graph, constraints: &Constraints, context: &Context) -> Result<Self> {
        let edges = graph.try_adjacency(context)?.edge_count();
        let mut ends = memory::with_capacity(edges)?;
        for (edge, pair) in graph.arcs().enumerate() {
            context.check_at(edge)?;
            ends.push(pair);
        }
        let max_class_size = constraints.max_class_size.unwrap_or(u64::MAX);
        let mut rules = Self {
            ends,
            is_directed: graph.info.directed,
            pinned: memory::filled(NO_COLOR, edges)?,
            closed: empty_sets(graph, constraints)?,
            closed_beyond: HashSet::new(),
            bans: HashSet::new(),
            quotas: Vec::new(),
            usual_quota: max_class_size.try_into().unwrap_or(u32::MAX),
        };
        for (step, absence) in constraints.absences.iter().enumerate() {
            context.check_at(step)?;
            rules.close(absence.vertex, absence.color);
        }
        for (step, ban) in constraints.bans.iter().enumerate() {
            context.check_at(step)?;
            let (u, v) = ban.arc(rules.is_directed);
            rules.bans.insert(((u, v), ban.color));
            // This spares `allows_either_way` a look at the graph.
            if rules.is_directed && graph.edges_named(v, u).is_empty() {
                rules.bans.insert(((v, u), ban.color));
            }
        }
        for (index, pin) in constraints.pins.iter().enumerate() {
            context.check_at(index)?;
            if !rules.try_pin(pin.edge as usize, pin.color)? {
                return Err(contradictions::explain(
                    graph,
                    &rules.ends,
                    constraints,
                    index,
                ));
            }
        }
        Ok(rules)
    }

    /// Lets no class grow beyond its size in `colors`. Without pins, none can then shrink either.
    pub fn keep_class_sizes(&mut self, colors: &[u32], count: u32) -> Result<()> {
        self.quotas = memory::zeroed(count as usize)?;
        for &color in colors {
            self.quotas[color as usize] += 1;
        }
        self.usual_quota = 0;
        Ok(())
    }

    pub fn is_movable(&self, edge: u32) -> bool {
        self.pinned[edge as usize] == NO_COLOR
    }

    /// Whether the constraints let a movable edge have a color, whatever the other movable edges
    /// have.
    #[inline]
    pub fn allows(&self, edge: u32, color: u32) -> bool {
        let (u, v) = self.ends[edge as usize];
        !self.is_closed(u, color) && !self.is_closed(v, color) && !self.is_banned((u, v), color)
    }

    /// The same for the edge or any parallel one, whatever its direction.
    pub fn allows_either_way(&self, edge: u32, color: u32) -> bool {
        let (u, v) = self.ends[edge as usize];
        let is_open_backwards = self.is_directed && !self.is_banned((v, u), color);
        let is_open = is_open_backwards || !self.is_banned((u, v), color);
        is_open && !self.is_closed(u, color) && !self.is_closed(v, color)
    }

    /// Whether the classes have a cap on their size.
    pub fn has_quotas(&self) -> bool {
        self.usual_quota != u32::MAX
    }

    pub fn quota(&self, color: u32) -> u32 {
        let special = self.quotas.get(color as usize);
        special.copied().unwrap_or(self.usual_quota)
    }

    #[inline]
    pub fn is_closed(&self, vertex: u32, color: u32) -> bool {
        match self.closed.contains(vertex, color) {
            Some(is_closed) => is_closed,
            None => self.closed_beyond.contains(&pack(vertex, color)),
        }
    }

    #[inline]
    fn is_banned(&self, ends: (u32, u32), color: u32) -> bool {
        !self.bans.is_empty() && self.bans.contains(&(ends, color))
    }

    /// Returns whether the color was open.
    #[inline]
    fn close(&mut self, vertex: u32, color: u32) -> bool {
        match self.closed.contains(vertex, color) {
            Some(true) => false,
            Some(false) => {
                self.closed.toggle(vertex, color);
                true
            }
            None => self.closed_beyond.insert(pack(vertex, color)),
        }
    }

    /// Returns false if the pin contradicts what is known so far.
    fn try_pin(&mut self, edge: usize, color: u32) -> Result<bool> {
        if self.pinned[edge] != NO_COLOR {
            return Ok(self.pinned[edge] == color);
        }
        self.pinned[edge] = color;
        let (u, v) = self.ends[edge];
        if self.is_banned((u, v), color) || !self.close(u, color) || !self.close(v, color) {
            return Ok(false);
        }
        if !self.has_quotas() {
            return Ok(true);
        }
        if self.quota(color) == 0 {
            return Ok(false);
        }
        if self.quotas.len() <= color as usize {
            memory::resize(&mut self.quotas, color as usize + 1, self.usual_quota)?;
        }
        self.quotas[color as usize] -= 1;
        Ok(true)
    }
}

/// Sets as wide as the colors that an edge can need, unless that is out of all proportion to the
/// vertex.
fn empty_sets(graph: &Graph, constraints: &Constraints) -> Result<ColorSets> {
    let adjacency = graph.adjacency();
    let mut loads = memory::with_capacity(adjacency.vertex_count())?;
    loads.extend(adjacency.vertices().map(|v| u64::from(adjacency.degree(v))));
    for absence in &constraints.absences {
        loads[absence.vertex as usize] += 1;
    }
    let heaviest = loads.iter().copied().max().unwrap_or(0);
    let full_classes = graph.info.edges / constraints.max_class_size.unwrap_or(u64::MAX);
    let palette = 2 * heaviest + full_classes;
    ColorSets::new(loads.iter().map(|load| palette.min(load * BITS_PER_LOAD)))
}
