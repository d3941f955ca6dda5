//! A list edge coloring problem, which is what [`hall`](super::hall) and [`sat`](super::sat) decide.

use std::collections::BTreeMap;

/// Parallel edges to which the same colors are open.
pub struct Bundle {
    pub ends: [u32; 2],
    pub copies: usize,
    /// Ascending.
    pub open_colors: Vec<u32>,
}

pub struct Problem {
    pub bundles: Vec<Bundle>,
    /// For each color of the palette, the most edges that may have it.
    pub quotas: Vec<u32>,
}

impl Problem {
    /// For each vertex, the numbers of its bundles.
    pub fn stars(&self) -> BTreeMap<u32, Vec<usize>> {
        let mut stars: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for (number, bundle) in self.bundles.iter().enumerate() {
            for end in bundle.ends {
                stars.entry(end).or_default().push(number);
            }
        }
        stars
    }

    pub fn edge_count(&self, bundles: &[usize]) -> usize {
        bundles
            .iter()
            .map(|&bundle| self.bundles[bundle].copies)
            .sum()
    }

    /// For each color that is open to any of these `bundles`, those to which it is.
    pub fn takers(&self, bundles: &[usize]) -> BTreeMap<u32, Vec<usize>> {
        let mut takers: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for &bundle in bundles {
            for &color in &self.bundles[bundle].open_colors {
                takers.entry(color).or_default().push(bundle);
            }
        }
        takers
    }
}
