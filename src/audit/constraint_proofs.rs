//! Recounts the lower bounds that rest on constraints. Nothing here uses the code that found them.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use crate::{
    constraints::Constraints, context::Context, csr::Graph, error::Result, support::memory,
};

/// The number of colors that a proof shows, or what is wrong with it.
pub type Verdict = std::result::Result<u64, String>;

/// A method for each kind of proof. The constraints must have passed their check.
pub struct LimitRecount<'a> {
    pub graph: &'a Graph,
    pub constraints: &'a Constraints,
    pub context: &'a Context,
}

impl LimitRecount<'_> {
    pub fn class_size(&self, edges: u64, size: u64) -> Verdict {
        self.require_edges(edges)?;
        if self.constraints.max_class_size != Some(size) {
            return Err(format!("no constraint keeps a color to {size} edges"));
        }
        Ok(edges.div_ceil(size))
    }

    pub fn pinned(&self, ends: (u32, u32), color: u32) -> Verdict {
        let adjacency = self.graph.adjacency();
        let mut pins = self.constraints.pins.iter();
        if !pins.any(|pin| pin.color == color && adjacency.ends(pin.edge as usize) == ends) {
            return Err(format!("its edge is not pinned to color {color}"));
        }
        Ok(u64::from(color) + 1)
    }

    pub fn blocked(&self, vertex: u32, neighbors: &[u32], colors: u32) -> Result<Verdict> {
        let neighbors: HashSet<u32> = neighbors.iter().copied().collect();
        // The other end of an edge from the vertex to one of the neighbors.
        let far_end = |(u, v): (u32, u32)| {
            let far = if u == vertex { v } else { u };
            ((u == vertex || v == vertex) && neighbors.contains(&far)).then_some(far)
        };
        let mut closed = HashSet::new();
        let mut close = |at: u32, color: u32| {
            if color < colors && (at == vertex || neighbors.contains(&at)) {
                closed.insert((at, color));
            }
        };

        let mut pinned = memory::filled(None, self.graph.info.edges as usize)?;
        for pin in &self.constraints.pins {
            pinned[pin.edge as usize] = Some(pin.color);
        }
        let mut unpinned = 0;
        for (step, ((u, v), pin)) in self.graph.edges().zip(pinned).enumerate() {
            self.context.check_at(step)?;
            if let Some(color) = pin {
                close(u, color);
                close(v, color);
            } else if far_end((u, v)).is_some() {
                unpinned += 1;
            }
        }
        for absence in &self.constraints.absences {
            close(absence.vertex, absence.color);
        }
        let is_directed = self.graph.info.directed;
        let bans = self.constraints.bans.iter();
        let bans: HashSet<_> = bans.map(|ban| (ban.arc(is_directed), ban.color)).collect();
        for &((u, v), color) in &bans {
            let holds_both_ways = !is_directed
                || bans.contains(&((v, u), color))
                || self.graph.edges_named(v, u).is_empty();
            // For the edges in question, that is as good as an absence of their far end.
            if let Some(far) = far_end((u, v)).filter(|&far| far != vertex && holds_both_ways) {
                close(far, color);
            }
        }

        let mut closers: HashMap<u32, usize> = HashMap::new();
        for &(_, color) in &closed {
            *closers.entry(color).or_default() += 1;
        }
        let is_closed_to_all = |&(&color, &count): &(&u32, &usize)| {
            closed.contains(&(vertex, color)) || count == neighbors.len()
        };
        let open = u64::from(colors) - closers.iter().filter(is_closed_to_all).count() as u64;
        Ok(if open < unpinned {
            Ok(u64::from(colors) + 1)
        } else {
            Err(format!("{open} colors are open to its {unpinned} edges"))
        })
    }

    pub fn attendance(&self, edges: u64, colors: u32) -> Verdict {
        self.require_edges(edges)?;
        let adjacency = self.graph.adjacency();
        let has_edges = |&vertex: &u32| adjacency.degree(vertex) > 0;
        let vertices = adjacency.vertices().filter(has_edges).count();
        let mut absent: HashMap<u32, HashSet<u32>> = HashMap::new();
        for absence in &self.constraints.absences {
            if absence.color < colors && has_edges(&absence.vertex) {
                absent
                    .entry(absence.color)
                    .or_default()
                    .insert(absence.vertex);
            }
        }
        let most = self.constraints.max_class_size.unwrap_or(u64::MAX);
        let room_without = |absent: usize| most.min((vertices - absent) as u64 / 2);
        let mut room = (u64::from(colors) - absent.len() as u64) * room_without(0);
        for vertices in absent.values() {
            room += room_without(vertices.len());
        }
        if room >= edges {
            return Err(format!("{colors} colors have room for {room} edges"));
        }
        Ok(u64::from(colors) + 1)
    }

    fn require_edges(&self, claimed: u64) -> std::result::Result<(), String> {
        let edges = self.graph.info.edges;
        if edges != claimed {
            return Err(format!("the graph has {edges} edges, not {claimed}"));
        }
        Ok(())
    }
}
