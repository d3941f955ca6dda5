//! A short row: the (color, neighbor) pairs of a vertex whose degree is far below the palette's size.
//!
//! A pair sits at the place its color scatters to, or in the next free one. A row always has a free
//! place, and a neighbor is stored plus one so that zero can mean free.

pub type Pair = [u32; 2];

/// How many pairs a vertex of this degree gets.
pub fn places(degree: u32) -> usize {
    degree as usize + degree as usize / 3 + 1
}

/// Where the pair with this color is, or else the free place where it would go.
#[inline]
pub fn find(row: &[Pair], color: u32) -> usize {
    let mut place = home(row, color);
    while row[place][1] != 0 && row[place][0] != color {
        place = next(row, place);
    }
    place
}

/// Frees a place, and moves later pairs back so that no search stops short of them.
#[inline]
pub fn remove(row: &mut [Pair], mut gap: usize) {
    let mut place = next(row, gap);
    while row[place][1] != 0 {
        let behind = |from: usize| {
            if from <= place {
                place - from
            } else {
                place + row.len() - from
            }
        };
        if behind(home(row, row[place][0])) >= behind(gap) {
            row[gap] = row[place];
            gap = place;
        }
        place = next(row, place);
    }
    row[gap] = [0, 0];
}

/// Fibonacci hashing, which spreads runs of colors evenly.
#[inline]
pub fn home(row: &[Pair], color: u32) -> usize {
    ((u64::from(color.wrapping_mul(0x9e37_79b9)) * row.len() as u64) >> 32) as usize
}

#[inline]
fn next(row: &[Pair], place: usize) -> usize {
    if place + 1 == row.len() { 0 } else { place + 1 }
}
