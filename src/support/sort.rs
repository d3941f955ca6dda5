//! Sorting that can be cancelled.

use super::random::{Random, secret};
use crate::{context::Context, error::Result};

/// The standard library sorts this many items in some tens of milliseconds.
const MAX_UNINTERRUPTED_ITEMS: usize = 1 << 21;
const SAMPLE: usize = 63;

pub fn is_sorted(numbers: &[u64], context: &Context) -> Result<bool> {
    for places in context.steps(1..numbers.len()) {
        let places = places?;
        if !numbers[places.start - 1..places.end].is_sorted() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Sorts by `key`. Items with equal keys end up in an order that may differ from run to run.
///
/// A long slice is first partitioned around pivots, with checks for cancellation.
pub fn by_key<T, K: Ord + Copy>(
    items: &mut [T],
    key: impl Fn(&T) -> K,
    context: &Context,
) -> Result<()> {
    in_pieces(items, MAX_UNINTERRUPTED_ITEMS, key, context)
}

fn in_pieces<T, K: Ord + Copy>(
    items: &mut [T],
    longest: usize,
    key: impl Fn(&T) -> K,
    context: &Context,
) -> Result<()> {
    if items.len() <= longest {
        items.sort_unstable_by_key(key);
        return context.check();
    }
    // Random pivots, so that no input can make them bad.
    let mut random = Random::new(secret());
    let mut unsorted = vec![items];
    while let Some(piece) = unsorted.pop() {
        context.check()?;
        if piece.len() <= longest {
            piece.sort_unstable_by_key(&key);
            continue;
        }
        let mut sample = [(); SAMPLE].map(|()| key(&piece[random.index(piece.len())]));
        sample.sort_unstable();
        let pivot = sample[SAMPLE / 2];
        let below = move_to_front(piece, |item| key(item) < pivot, context)?;
        if below == 0 {
            // The pivot is the least key, so its items are in place once they are in front.
            let equal = move_to_front(piece, |item| key(item) == pivot, context)?;
            unsorted.push(&mut piece[equal..]);
        } else {
            let (low, high) = piece.split_at_mut(below);
            unsorted.extend([high, low]);
        }
    }
    Ok(())
}

/// Returns how many items were chosen.
fn move_to_front<T>(
    items: &mut [T],
    is_chosen: impl Fn(&T) -> bool,
    context: &Context,
) -> Result<usize> {
    let mut chosen = 0;
    for places in context.steps(0..items.len()) {
        for place in places? {
            // Swapping every item saves a branch that would be mispredicted half the time.
            let moves = is_chosen(&items[place]);
            items.swap(chosen, place);
            chosen += usize::from(moves);
        }
    }
    Ok(chosen)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_sort_as_the_whole_would() {
        let mut random = Random::new(1);
        for distinct in [1, 2, 10, 1000, u64::MAX] {
            let mut items: Vec<u64> = (0..5000).map(|_| random.below(distinct)).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            in_pieces(&mut items, 16, |&item| item, &Context::default()).unwrap();
            assert_eq!(items, expected);
        }
    }
}
