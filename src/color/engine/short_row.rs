//! The colors at a vertex whose degree is far below the number of colors: a hash table with linear
//! probing. It must always have a free place.
//!
//! The engine's table maps each color to a neighbor, and the solver for constraints maps it to an
//! edge.

/// A color, and its value plus one, so that zero can mean free.
pub type Pair = [u32; SLOTS_PER_PAIR];
pub const SLOTS_PER_PAIR: usize = 2;

const COLOR: usize = 0;
const VALUE: usize = 1;
const FREE: Pair = [0, 0];
/// 2^32 over the golden ratio. As a multiplier it spreads runs of colors evenly.
const FIBONACCI_MULTIPLIER: u32 = 0x9e37_79b9;

/// How many slots a vertex of this degree gets. They are at most three quarters full.
pub fn slots(degree: u32) -> usize {
    let degree = degree as usize;
    SLOTS_PER_PAIR * (degree + degree / 3 + 1)
}

/// What is stored for this color, or zero.
#[inline]
pub fn get(row: &[Pair], color: u32) -> u32 {
    row[find(row, color)][VALUE]
}

#[inline]
pub fn insert(row: &mut [Pair], color: u32, stored: u32) {
    debug_assert_eq!(get(row, color), 0, "the row has color {color} already");
    row[find(row, color)] = [color, stored];
}

/// Frees a color's place, and moves later pairs back so that no search stops short of them.
#[inline]
pub fn remove(row: &mut [Pair], color: u32) {
    let mut gap = find(row, color);
    debug_assert!(!is_free(row[gap]), "the row lacks color {color}");
    let mut place = next(row, gap);
    while !is_free(row[place]) {
        let from_home = distance(row, home(row, row[place][COLOR]), place);
        let search_passes_gap = from_home >= distance(row, gap, place);
        if search_passes_gap {
            row[gap] = row[place];
            gap = place;
        }
        place = next(row, place);
    }
    row[gap] = FREE;
}

/// What is stored in a place, or zero.
#[inline]
pub fn stored_at(row: &[Pair], place: usize) -> u32 {
    row[place][VALUE]
}

/// The place where the search for a color starts.
#[inline]
pub fn home(row: &[Pair], color: u32) -> usize {
    let hash = color.wrapping_mul(FIBONACCI_MULTIPLIER);
    ((u64::from(hash) * row.len() as u64) >> 32) as usize
}

/// Where the pair with this color is, or else the free place where it would go.
#[inline]
fn find(row: &[Pair], color: u32) -> usize {
    let mut place = home(row, color);
    while !is_free(row[place]) && row[place][COLOR] != color {
        place = next(row, place);
    }
    place
}

#[inline]
fn is_free(pair: Pair) -> bool {
    pair[VALUE] == 0
}

#[inline]
fn next(row: &[Pair], place: usize) -> usize {
    if place + 1 == row.len() { 0 } else { place + 1 }
}

/// How many places forward it is from one to another, going round the end if need be.
#[inline]
fn distance(row: &[Pair], from: usize, to: usize) -> usize {
    if from <= to {
        to - from
    } else {
        to + row.len() - from
    }
}
