//! Edges as slots that rows claim. Slots are sorted by lower end, then by upper end.

use std::ops::Range;

use super::Match;
use crate::support::hints::prefetch;

/// The row of an edge that no row has claimed.
pub const NO_ROW: u32 = u32::MAX;

/// An edge, the row that claimed it, and whatever the caller keeps beside them.
#[derive(Clone, Copy)]
pub struct Slot<T> {
    pub upper: u32,
    pub row: u32,
    pub data: T,
}

impl<T> Slot<T> {
    pub fn free(upper: u32, data: T) -> Self {
        Self {
            upper,
            row: NO_ROW,
            data,
        }
    }
}

/// A row in search of its slot.
pub struct Lookup {
    row: usize,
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

/// Gives each of a batch of rows the first free slot with its ends, and tells `found` the outcome.
#[inline]
pub fn claim_all<T>(
    slots: &mut [Slot<T>],
    lookups: &mut [Lookup],
    mut found: impl FnMut(usize, Match<&mut Slot<T>>),
) {
    narrow(slots, lookups);
    for lookup in lookups {
        found(lookup.row, claim(&mut slots[lookup.places.clone()], lookup));
    }
}

/// Binary searches that take their steps in turn, so that their cache misses overlap.
fn narrow<T>(slots: &[Slot<T>], lookups: &mut [Lookup]) {
    let mut is_open = true;
    while is_open {
        is_open = false;
        for lookup in lookups.iter() {
            prefetch(slots, lookup.places.start + lookup.undecided / 2);
        }
        for lookup in lookups.iter_mut().filter(|lookup| lookup.undecided > 0) {
            let half = lookup.undecided / 2;
            let is_too_low = slots[lookup.places.start + half].upper < lookup.upper;
            lookup.places.start += usize::from(is_too_low) * (lookup.undecided - half);
            lookup.undecided = half;
            is_open |= half > 0;
        }
    }
}

/// `slots` start with those that have the row's ends, if any do.
#[inline]
fn claim<'s, T>(slots: &'s mut [Slot<T>], lookup: &Lookup) -> Match<&'s mut Slot<T>> {
    let is_taken = |slot: &Slot<T>| slot.upper == lookup.upper && slot.row != NO_ROW;
    let mut taken_count = 0;
    if slots.first().is_some_and(is_taken) {
        taken_count = slots.partition_point(is_taken);
    }
    let (taken, later) = slots.split_at_mut(taken_count);
    match later.first_mut() {
        Some(slot) if slot.upper == lookup.upper => {
            slot.row = lookup.row as u32;
            Match::Own(slot)
        }
        _ => taken.last_mut().map_or(Match::Missing, Match::Taken),
    }
}
