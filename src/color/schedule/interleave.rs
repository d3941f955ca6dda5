//! Spreads large bundles by reordering whole classes, which is possible if no color is named.
//!
//! Copy k of a bundle of c edges belongs k/c of the way through the schedule. Each class goes where
//! the copy of its largest bundle belongs. That takes one sort, however large the bundles are.

use super::{bundle_gaps::runs, rules::Rules};
use crate::{
    context::Context,
    error::Result,
    support::{memory, sort},
};

/// 2^32 over the golden ratio. Its multiples keep the bundles out of step with each other.
const OFFSET_STEP: u32 = 0x9e37_79b9;

/// Where a class belongs.
#[derive(Clone, Copy, Default)]
struct Wish {
    /// The size of the bundle that asks for it.
    copies: usize,
    /// A fraction of the schedule, in units of 2^-32.
    position: u32,
}

/// Renumbers the `count` colors, if that widens the smallest gap between parallel edges.
pub fn reorder_classes(
    rules: &Rules,
    colors: &mut Vec<u32>,
    count: u32,
    context: &Context,
) -> Result<()> {
    let mut wishes = memory::filled(Wish::default(), count as usize)?;
    let mut offset = 0_u32;
    let old_gap = for_each_bundle(rules, colors, context, |ascending| {
        offset = offset.wrapping_add(OFFSET_STEP);
        let copies = ascending.len();
        for (copy, &color) in (0_u64..).zip(ascending) {
            let position = (((copy << 32) + u64::from(offset)) / copies as u64) as u32;
            if copies > wishes[color as usize].copies {
                wishes[color as usize] = Wish { copies, position };
            }
        }
    })?;

    let mut order = memory::with_capacity(count as usize)?;
    order.extend(0..count);
    let key = |&color: &u32| (wishes[color as usize].position, color);
    sort::by_key(&mut order, key, context)?;
    let mut new_numbers = memory::zeroed::<u32>(count as usize)?;
    for (number, color) in (0..).zip(order) {
        new_numbers[color as usize] = number;
    }
    let mut reordered = memory::with_capacity(colors.len())?;
    reordered.extend(colors.iter().map(|&color| new_numbers[color as usize]));
    if for_each_bundle(rules, &reordered, context, |_| {})? > old_gap {
        *colors = reordered;
    }
    Ok(())
}

/// Shows the ascending colors of each bundle to `visit`. Returns the smallest gap in any.
fn for_each_bundle(
    rules: &Rules,
    colors: &[u32],
    context: &Context,
    mut visit: impl FnMut(&[u32]),
) -> Result<u32> {
    let mut smallest_gap = u32::MAX;
    let mut ascending = Vec::new();
    for (step, edges) in runs(&rules.ends).enumerate() {
        context.check_at(step)?;
        ascending.clear();
        memory::append(&mut ascending, &colors[edges])?;
        sort::by_key(&mut ascending, |&color| color, context)?;
        for pair in ascending.windows(2) {
            smallest_gap = smallest_gap.min(pair[1] - pair[0]);
        }
        visit(&ascending);
    }
    Ok(smallest_gap)
}
