//! Turns the entries of one file into limits.

use super::{
    entry::{Entry, Kind, Target},
    strays::Strays,
};
use crate::{
    context::Context,
    csr::Graph,
    error::Result,
    limits::{Absence, Ban, Limits, Pin, Source},
    support::memory,
};

pub struct Collector<'a> {
    limits: &'a mut Limits,
    pub kind: Kind,
    pub graph: &'a Graph,
    file: u32,
    /// In a multigraph, which edges had a pin before this file.
    is_pinned: Vec<bool>,
    /// At the first of parallel edges, how many of them are known to have one by now.
    leading_pins: Vec<u32>,
    pub strays: Strays,
}

impl<'a> Collector<'a> {
    pub fn new(
        limits: &'a mut Limits,
        kind: Kind,
        graph: &'a Graph,
        file: &str,
        context: &Context,
    ) -> Result<Self> {
        let edges = graph.try_adjacency(context)?.edge_count();
        let counts_copies = kind == Kind::Pins && graph.info.multigraph;
        let len = if counts_copies { edges } else { 0 };
        let mut is_pinned = memory::zeroed::<bool>(len)?;
        for pin in &limits.pins {
            if let Some(is_pinned) = is_pinned.get_mut(pin.edge as usize) {
                *is_pinned = true;
            }
        }
        limits.files.push(file.to_owned());
        Ok(Self {
            file: limits.files.len() as u32 - 1,
            limits,
            kind,
            graph,
            is_pinned,
            leading_pins: memory::zeroed(len)?,
            strays: Strays::default(),
        })
    }

    #[inline]
    pub fn take(
        &mut self,
        Entry {
            target,
            color,
            line,
        }: Entry,
    ) -> Result<()> {
        let source = Source {
            file: self.file,
            line: line.try_into().unwrap_or(u32::MAX),
        };
        match target {
            Target::Unknown(label) => self.strays.add_unknown(label, line),
            Target::Colorless => self.strays.add_colorless(line),
            Target::Vertex(vertex) => {
                let absence = Absence {
                    vertex,
                    color,
                    source,
                };
                memory::push(&mut self.limits.absences, absence)?;
            }
            Target::Edge(u, v) => {
                if !self.take_edge(u, v, color, source)? {
                    let labels = &self.graph.labels;
                    self.strays.add_gone(line, || labels.shown_edge((u, v)));
                }
            }
        }
        Ok(())
    }

    /// Returns false if the graph has no edge for it.
    #[inline]
    fn take_edge(&mut self, u: u32, v: u32, color: u32, source: Source) -> Result<bool> {
        let edges = self.graph.adjacency().edges_between(u, v);
        if edges.is_empty() {
            return Ok(false);
        }
        if self.kind == Kind::Forbidden {
            let ends = (u.min(v), u.max(v));
            memory::push(
                &mut self.limits.bans,
                Ban {
                    ends,
                    color,
                    source,
                },
            )?;
            return Ok(true);
        }
        let mut edge = edges.start;
        if let Some(leading_pins) = self.leading_pins.get_mut(edges.start) {
            let mut later = edges.clone().skip(*leading_pins as usize);
            let Some(copy) = later.find(|&copy| !self.is_pinned[copy]) else {
                return Ok(false);
            };
            edge = copy;
            *leading_pins = (copy + 1 - edges.start) as u32;
        }
        let pin = Pin {
            edge: edge as u32,
            color,
            is_reversed: u > v,
            source,
        };
        memory::push(&mut self.limits.pins, pin)?;
        Ok(true)
    }
}
