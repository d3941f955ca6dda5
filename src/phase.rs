//! Runs of consecutive colors that have the same edges.

use std::ops::Range;

use crate::{
    context::Context,
    csr::pack,
    error::Result,
    support::{memory, random::mix},
};

/// A run of consecutive colors with the same edges: one setting of a switch, held for so many slots.
/// Parallel edges count as the same, unless their directions differ.
///
/// [`ColorOptions::group`](crate::ColorOptions::group) makes the phases few, and has an example.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phase {
    /// Its lowest color, counted from 0.
    pub first_color: u32,
    /// How many colors it has.
    pub length: u32,
    /// The numbers of the edges that have its first color, ascending. Empty colors have none.
    pub edges: Vec<usize>,
}

/// For each color, a hash of its edges that does not depend on their order.
pub struct ClassHashes(pub Vec<u64>);

impl ClassHashes {
    /// Like `arcs` must have their ends in one order.
    pub fn new(
        arcs: impl Iterator<Item = (u32, u32)>,
        colors: &[u32],
        color_count: u32,
        context: &Context,
    ) -> Result<Self> {
        let mut hashes = Self::of_empty_classes(color_count)?;
        for (edge, (arc, &color)) in arcs.zip(colors).enumerate() {
            context.check_at(edge)?;
            hashes.add(arc, color);
        }
        Ok(hashes)
    }

    pub fn of_empty_classes(color_count: u32) -> Result<Self> {
        memory::zeroed(color_count as usize).map(Self)
    }

    #[inline]
    pub fn add(&mut self, (u, v): (u32, u32), color: u32) {
        let hash = &mut self.0[color as usize];
        // `mix` keeps 0, which would hide a loop at vertex 0.
        *hash = hash.wrapping_add(mix(!pack(u, v)));
    }

    /// The colors of each phase.
    pub fn runs(&self) -> impl Iterator<Item = Range<u32>> {
        let mut start = 0;
        self.0.chunk_by(|a, b| a == b).map(move |run| {
            let colors = start..start + run.len() as u32;
            start = colors.end;
            colors
        })
    }

    /// `colors` are those that were hashed.
    pub fn phases(&self, colors: &[u32], context: &Context) -> Result<Vec<Phase>> {
        let mut phases = Vec::new();
        let mut phase_started_by = memory::filled(None, self.0.len())?;
        for (number, run) in (0_u32..).zip(self.runs()) {
            phase_started_by[run.start as usize] = Some(number);
            let phase = Phase {
                first_color: run.start,
                length: run.end - run.start,
                edges: Vec::new(),
            };
            memory::push(&mut phases, phase)?;
        }
        for (edge, &color) in colors.iter().enumerate() {
            context.check_at(edge)?;
            if let Some(number) = phase_started_by[color as usize] {
                memory::push(&mut phases[number as usize].edges, edge)?;
            }
        }
        Ok(phases)
    }
}
