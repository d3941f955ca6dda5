//! The baseline: a Vizing chain for every edge in turn, on a table of vertices × (Δ + 1) entries.

use vizing::Graph;

use crate::measure::{Result, timed};

const MAX_ENTRIES: usize = 1 << 30;
const NONE: u32 = u32::MAX;

struct Table {
    rows: Vec<u32>,
    palette: usize,
    /// No lower color is missing at the vertex.
    floors: Vec<usize>,
}

/// Returns the seconds taken and the colors.
pub fn color(graph: &Graph) -> Result<(f64, Vec<u32>)> {
    let vertices = graph.info().vertices as usize;
    let palette = graph.info().max_degree as usize + 1;
    if vertices * palette > MAX_ENTRIES {
        let bytes = vertices * palette * size_of::<u32>();
        return Err(format!("needs {} GB", bytes / 1_000_000_000).into());
    }
    let (seconds, table) = timed(|| {
        let mut table = Table {
            rows: vec![NONE; vertices * palette],
            palette,
            floors: vec![0; vertices],
        };
        let mut fan = Vec::new();
        let mut in_fan = vec![false; palette];
        for edge in graph.edges() {
            table.add(edge, &mut fan, &mut in_fan);
        }
        table
    });
    let mut colors = Vec::new();
    for (u, row) in (0..).zip(table.rows.chunks(palette)) {
        let mut upper: Vec<(u32, u32)> = row
            .iter()
            .copied()
            .zip(0..)
            .filter(|&(v, _)| v != NONE && v > u)
            .collect();
        upper.sort_unstable();
        colors.extend(upper.into_iter().map(|(_, color)| color));
    }
    Ok((seconds, colors))
}

impl Table {
    /// `fan` holds each leaf with a color missing at it, which the next leaf's edge has.
    fn add(
        &mut self,
        (pivot, first): (u32, u32),
        fan: &mut Vec<(u32, usize)>,
        in_fan: &mut [bool],
    ) {
        let mut leaf = first;
        let alpha = loop {
            let color = self.missing(leaf);
            fan.push((leaf, color));
            leaf = self.get(pivot, color);
            if leaf == NONE || in_fan[color] {
                break color;
            }
            in_fan[color] = true;
        };
        for &(_, color) in fan.iter() {
            in_fan[color] = false;
        }
        if leaf != NONE {
            let beta = self.missing(pivot);
            let repeat = fan
                .iter()
                .position(|&(_, color)| color == alpha)
                .unwrap_or_default();
            if self.flip(pivot, alpha, beta) == fan[repeat].0 {
                fan[repeat].1 = beta;
            } else {
                fan.truncate(repeat + 1);
            }
        }
        while let Some((leaf, color)) = fan.pop() {
            if let Some(&(_, old)) = fan.last() {
                self.set(leaf, old, NONE);
            }
            self.set(leaf, color, pivot);
            self.set(pivot, color, leaf);
        }
    }

    /// Returns the far end of the path.
    fn flip(&mut self, mut at: u32, mut leaving: usize, mut arriving: usize) -> u32 {
        loop {
            let next = self.get(at, leaving);
            let previous = self.get(at, arriving);
            self.set(at, leaving, previous);
            self.set(at, arriving, next);
            if next == NONE {
                return at;
            }
            at = next;
            std::mem::swap(&mut leaving, &mut arriving);
        }
    }

    fn missing(&mut self, v: u32) -> usize {
        while self.get(v, self.floors[v as usize]) != NONE {
            self.floors[v as usize] += 1;
        }
        self.floors[v as usize]
    }

    fn get(&self, v: u32, color: usize) -> u32 {
        self.rows[v as usize * self.palette + color]
    }

    fn set(&mut self, v: u32, color: usize, neighbor: u32) {
        self.rows[v as usize * self.palette + color] = neighbor;
        if neighbor == NONE {
            self.floors[v as usize] = color.min(self.floors[v as usize]);
        }
    }
}
