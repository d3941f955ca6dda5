//! The edges of a range of vertices, in memory, while the rows that color them are looked up.

use std::ops::Range;

use super::clashes::ABSENT;
use crate::{
    context::Context,
    csr::{Graph, Paged},
    error::Result,
    support::{hints::prefetch, memory},
};

/// The row of an edge that no row colors.
pub const NO_ROW: u32 = u32::MAX;

/// An edge, with the row that colors it and the code of that color.
#[derive(Clone, Copy)]
pub struct Slot {
    upper: u32,
    pub row: u32,
    pub code: u32,
}

/// The edges whose lower ends are some consecutive vertices.
pub struct Part {
    pub vertices: Range<u32>,
    pub first_edge: usize,
    pub slots: Vec<Slot>,
}

/// A row in search of its slot.
pub struct Lookup {
    pub row: usize,
    upper: u32,
    /// The slots at its lower end, less some whose upper ends are too low.
    places: Range<usize>,
    /// How many of those may still be too low.
    undecided: usize,
}

impl Lookup {
    /// `places` are the slots at the row's lower end.
    pub fn new(row: usize, upper: u32, places: Range<usize>) -> Self {
        Self {
            row,
            upper,
            undecided: places.len(),
            places,
        }
    }
}

impl Part {
    pub fn load(graph: &Graph, vertices: Range<u32>, context: &Context) -> Result<Self> {
        let edges = graph.adjacency().edges_from(vertices.clone());
        let mut slots = memory::with_capacity(edges.len())?;
        graph.for_each_batch(
            vertices.clone(),
            Paged::held(&[]),
            context,
            |_, _, upper| {
                slots.extend(upper.iter().map(|&upper| Slot {
                    upper,
                    row: NO_ROW,
                    code: ABSENT,
                }));
            },
        )?;
        Ok(Self {
            vertices,
            first_edge: edges.start,
            slots,
        })
    }

    /// Binary searches that take their steps in turn, so that their cache misses overlap.
    pub fn narrow(&self, lookups: &mut [Lookup]) {
        let mut is_open = true;
        while is_open {
            is_open = false;
            for lookup in lookups.iter() {
                prefetch(&self.slots, lookup.places.start + lookup.undecided / 2);
            }
            for lookup in lookups.iter_mut().filter(|lookup| lookup.undecided > 0) {
                let half = lookup.undecided / 2;
                let is_too_low = self.slots[lookup.places.start + half].upper < lookup.upper;
                lookup.places.start += usize::from(is_too_low) * (lookup.undecided - half);
                lookup.undecided = half;
                is_open |= half > 0;
            }
        }
    }

    /// Gives a [narrowed](Self::narrow) row the first free slot with its ends. If there is none,
    /// the error has the row that took the last one, if any did.
    pub fn claim(&mut self, lookup: &Lookup, code: u32) -> std::result::Result<(), Option<u32>> {
        let slots = &mut self.slots[lookup.places.clone()];
        let is_taken = |slot: &Slot| slot.upper == lookup.upper && slot.row != NO_ROW;
        let mut taken = 0;
        if slots.first().is_some_and(is_taken) {
            taken = slots.partition_point(is_taken);
        }
        match slots.get_mut(taken) {
            Some(slot) if slot.upper == lookup.upper => {
                slot.row = lookup.row as u32;
                slot.code = code;
                Ok(())
            }
            _ => Err(slots[..taken].last().map(|slot| slot.row)),
        }
    }
}
