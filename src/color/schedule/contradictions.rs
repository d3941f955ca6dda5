//! Says which constraint a pin contradicts, and where both were written.

use crate::{
    constraints::{Constraints, Pin},
    csr::Graph,
    error::Error,
};

/// The refusal of the pin with this `index`, which is the first to contradict anything.
#[cold]
pub fn explain(
    graph: &Graph,
    ends: &[(u32, u32)],
    constraints: &Constraints,
    index: usize,
) -> Error {
    let pin = &constraints.pins[index];
    let wording = Wording {
        graph,
        ends,
        constraints,
    };
    let earlier = &constraints.pins[..index];
    let objection = wording
        .other_pin(pin, earlier)
        .or_else(|| wording.forbidden(pin))
        .unwrap_or_else(|| wording.full_class(pin, earlier));
    let edge = wording.edge(pin);
    let color = constraints.shown_color(pin.color);
    constraints.refuse(
        pin.source,
        format!("the edge {edge} is pinned to color {color}, but {objection}"),
    )
}

struct Wording<'a> {
    graph: &'a Graph,
    ends: &'a [(u32, u32)],
    constraints: &'a Constraints,
}

impl Wording<'_> {
    fn other_pin(&self, pin: &Pin, earlier: &[Pin]) -> Option<String> {
        let (u, v) = self.ends[pin.edge as usize];
        for other in earlier {
            if other.edge == pin.edge {
                let cited = self.constraints.cite(other.source);
                let color = self.constraints.shown_color(other.color);
                return Some(format!("also to color {color}{cited}"));
            }
            let (a, b) = self.ends[other.edge as usize];
            let shared = [u, v].into_iter().find(|&end| end == a || end == b);
            if let Some(vertex) = shared.filter(|_| other.color == pin.color) {
                return Some(format!(
                    "so is {}{}, and they meet at {}",
                    self.edge(other),
                    self.constraints.cite(other.source),
                    self.graph.labels.shown(vertex)
                ));
            }
        }
        None
    }

    fn forbidden(&self, pin: &Pin) -> Option<String> {
        let (u, v) = self.ends[pin.edge as usize];
        for absence in &self.constraints.absences {
            if absence.color == pin.color && [u, v].contains(&absence.vertex) {
                let vertex = self.graph.labels.shown(absence.vertex);
                let cited = self.constraints.cite(absence.source);
                return Some(format!("that is forbidden at {vertex}{cited}"));
            }
        }
        let is_directed = self.graph.info.directed;
        let mut bans = self.constraints.bans.iter();
        let ban = bans.find(|ban| ban.color == pin.color && ban.arc(is_directed) == (u, v))?;
        let cited = self.constraints.cite(ban.source);
        Some(format!("that is forbidden for it{cited}"))
    }

    fn full_class(&self, pin: &Pin, earlier: &[Pin]) -> String {
        let size = self.constraints.max_class_size.unwrap_or_default();
        let mut objection = format!("earlier pins fill that color under ⟨max_class_size = {size}⟩");
        if let Some(last) = earlier.iter().rfind(|other| other.color == pin.color) {
            let cited = self.constraints.cite(last.source);
            objection += &format!("; the last is {}{cited}", self.edge(last));
        }
        objection
    }

    /// With its ends as the pin's row has them.
    fn edge(&self, pin: &Pin) -> String {
        let (u, v) = self.ends[pin.edge as usize];
        let ends = if pin.is_reversed {
            (u.max(v), u.min(v))
        } else {
            (u, v)
        };
        self.graph.labels.shown_edge(ends)
    }
}
