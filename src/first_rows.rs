//! Hashes of the first rows of a graph's table, by which an annotated copy of it is recognized.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;

#[derive(Debug, Clone, Default)]
pub struct FirstRows {
    /// The rows above the first edge that are no header: titles, and any line of counts.
    titles: Vec<u64>,
    /// The hash of each row's ends and of all its cells, ascending.
    edges: Vec<(u64, u64)>,
    /// The fewest cells that any of those has.
    pub min_width: usize,
}

/// How a row compares with the graph's.
#[derive(PartialEq)]
pub enum Comparison {
    Same,
    /// The graph's rows with these ends have other cells.
    Different,
    /// None of the first rows has these ends.
    Unknown,
}

impl FirstRows {
    /// `ends` are columns, from 0.
    pub fn new<'r, Cell: AsRef<[u8]> + 'r>(
        titles: impl Iterator<Item = &'r [Cell]>,
        rows: impl Iterator<Item = &'r [Cell]> + Clone,
        ends: [usize; 2],
    ) -> Self {
        let mut edges: Vec<_> = rows.clone().map(|row| hashes(row, ends)).collect();
        edges.sort_unstable();
        Self {
            titles: titles.map(|title| hash(filled(title))).collect(),
            edges,
            min_width: rows.map(|row| filled(row).len()).min().unwrap_or(0),
        }
    }

    pub fn has_title(&self, cells: &[impl AsRef<[u8]>]) -> bool {
        self.titles.contains(&hash(filled(cells)))
    }

    pub fn compare(&self, cells: &[impl AsRef<[u8]>], ends: [usize; 2]) -> Comparison {
        let wanted = hashes(cells, ends);
        let has_the_ends = || self.edges.binary_search_by_key(&wanted.0, |edge| edge.0);
        if self.edges.binary_search(&wanted).is_ok() {
            Comparison::Same
        } else if has_the_ends().is_ok() {
            Comparison::Different
        } else {
            Comparison::Unknown
        }
    }
}

fn hashes(cells: &[impl AsRef<[u8]>], ends: [usize; 2]) -> (u64, u64) {
    let ends = ends.map(|column| cells.get(column).map_or(&[][..], AsRef::as_ref));
    (hash(&ends), hash(filled(cells)))
}

/// Less the empty cells at its end, with which `annotate` pads a short row.
fn filled<Cell: AsRef<[u8]>>(cells: &[Cell]) -> &[Cell] {
    let last = cells.iter().rposition(|cell| !cell.as_ref().is_empty());
    &cells[..last.map_or(0, |last| last + 1)]
}

fn hash(cells: &[impl AsRef<[u8]>]) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    for cell in cells {
        cell.as_ref().hash(&mut hasher);
    }
    hasher.finish()
}
