//! The gap in color that each bundle of two or more parallel edges must keep. Its edges lie side by
//! side in CSR order.

use std::ops::Range;

use super::rules::Rules;
use crate::{context::Context, error::Result, support::memory};

const NO_BUNDLE: u32 = u32::MAX;

pub struct Bundle {
    pub edges: Range<u32>,
    /// A movable edge must differ in color from each of the others by at least this.
    pub gap: u32,
    /// The color and number of each pinned edge, ascending.
    pub pins: Vec<(u32, u32)>,
}

/// By default there are none, and so no gaps to keep.
#[derive(Default)]
pub struct Bundles {
    pub list: Vec<Bundle>,
    /// The number of colors after which the schedule starts over, if it does.
    pub period: Option<u32>,
    /// Each edge's place in the list.
    places: Vec<u32>,
}

impl Bundles {
    pub fn find(rules: &Rules, period: Option<u32>, context: &Context) -> Result<Self> {
        let ends = &rules.ends;
        let mut list = Vec::new();
        let mut places = memory::filled(NO_BUNDLE, ends.len())?;
        for (step, edges) in runs(ends).enumerate() {
            context.check_at(step)?;
            if edges.len() > 1 {
                places[edges.clone()].fill(list.len() as u32);
                let edges = edges.start as u32..edges.end as u32;
                let mut pins = Vec::new();
                for edge in edges.clone().filter(|&edge| !rules.is_movable(edge)) {
                    memory::push(&mut pins, (rules.pinned[edge as usize], edge))?;
                }
                pins.sort_unstable();
                memory::push(
                    &mut list,
                    Bundle {
                        edges,
                        gap: 1,
                        pins,
                    },
                )?;
            }
        }
        Ok(Self {
            list,
            period,
            places,
        })
    }

    /// How far apart two colors are, the shorter way round if there is a period.
    #[inline]
    pub fn distance(&self, one: u32, other: u32) -> u32 {
        let direct = one.abs_diff(other);
        match self.period {
            Some(period) if direct < period => direct.min(period - direct),
            _ => direct,
        }
    }

    /// The edge's bundle, if that asks for more than different colors.
    #[inline]
    pub fn with_gap(&self, edge: u32) -> Option<&Bundle> {
        let place = *self.places.get(edge as usize)?;
        let bundle = self.list.get(place as usize)?;
        (bundle.gap > 1).then_some(bundle)
    }
}

/// The edges between each two neighbors, be it one or several.
pub fn runs(ends: &[(u32, u32)]) -> impl Iterator<Item = Range<usize>> {
    runs_by(ends, |&(u, v), &other| other == (u, v) || other == (v, u))
}

/// The same for each direction apart. The constraints treat the movable edges of such a run alike.
pub fn one_way_runs(ends: &[(u32, u32)]) -> impl Iterator<Item = Range<usize>> {
    runs_by(ends, |a, b| a == b)
}

fn runs_by<T>(
    items: &[T],
    are_alike: impl FnMut(&T, &T) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    items.chunk_by(are_alike).map(move |run| {
        let places = start..start + run.len();
        start = places.end;
        places
    })
}
