//! Where to draw the vertices of a small graph.

use std::{collections::VecDeque, f64::consts::TAU, ops::Range};

use crate::{context::Context, csr::Graph, error::Result, support::random::Random};

pub type Point = [f64; 2];

/// Two id spaces are drawn as two columns if neither has more vertices than this.
const MAX_COLUMN_LEN: usize = 20;
const COLUMN_PLACES: [f64; 2] = [0.15, 0.85];
const STRESS_ROUNDS: usize = 300;
const STRESS_ATTEMPTS: u64 = 4;
const CLEARING_ROUNDS: usize = 30;
/// The room wanted between a vertex and an edge that passes it, where an edge has length 1.
const CLEARANCE: f64 = 0.22;
/// The share of the missing room that one nudge makes.
const NUDGE: f64 = 1.0 / 8.0;
/// Stands in for a length of zero, which could not be divided by.
const TINY: f64 = 1e-9;

/// A point in the unit square for each vertex.
pub fn place(graph: &Graph, context: &Context) -> Result<Vec<Point>> {
    let spaces = graph.labels.spaces();
    if graph.info.rows.is_some() && spaces.iter().all(|space| space.len() <= MAX_COLUMN_LEN) {
        return Ok(in_columns(spaces));
    }
    let count = graph.info.vertices;
    // With two fifths of all pairs joined, distances say too little to place by.
    if count <= 3 || 5 * graph.info.edges >= count * (count - 1) {
        return Ok(on_a_circle(count));
    }
    let wanted = path_lengths(graph);
    let mut best = relax(&wanted, Random::new(0), context)?;
    for seed in 1..STRESS_ATTEMPTS {
        let attempt = relax(&wanted, Random::new(seed), context)?;
        if attempt.stress < best.stress {
            best = attempt;
        }
    }
    for _ in 0..CLEARING_ROUNDS {
        clear_edges(graph, &mut best.points);
    }
    Ok(fit(&best.points))
}

pub fn distance([x1, y1]: Point, [x2, y2]: Point) -> f64 {
    // Unlike `hypot`, this gives the same bits on every platform.
    ((x2 - x1) * (x2 - x1) + (y2 - y1) * (y2 - y1)).sqrt()
}

fn in_columns(spaces: [Range<u32>; 2]) -> Vec<Point> {
    let mut points = Vec::new();
    for (x, space) in COLUMN_PLACES.into_iter().zip(spaces) {
        for place in 0..space.len() {
            points.push([x, (place as f64 + 0.5) / space.len() as f64]);
        }
    }
    points
}

fn on_a_circle(count: u64) -> Vec<Point> {
    let point = |v: u64| {
        let angle = TAU * v as f64 / count as f64;
        [0.5 + 0.5 * angle.sin(), 0.5 - 0.5 * angle.cos()]
    };
    (0..count).map(point).collect()
}

/// The length of the shortest path between each two vertices. Separate components stay just apart.
fn path_lengths(graph: &Graph) -> Vec<Vec<f64>> {
    let vertices = 0..graph.labels.count();
    let rows: Vec<_> = vertices.map(|v| path_lengths_from(graph, v)).collect();
    let longest = rows.iter().flatten().flatten().max();
    let apart = longest.unwrap_or(&0) + 1;
    let or_apart = |length: &Option<u32>| f64::from(length.unwrap_or(apart));
    rows.iter()
        .map(|row| row.iter().map(or_apart).collect())
        .collect()
}

fn path_lengths_from(graph: &Graph, start: u32) -> Vec<Option<u32>> {
    let mut lengths = vec![None; graph.labels.count() as usize];
    let mut queue = VecDeque::from([(start, 0)]);
    while let Some((v, length)) = queue.pop_front() {
        if lengths[v as usize].is_none() {
            lengths[v as usize] = Some(length);
            queue.extend(graph.neighbors(v).iter().map(|&w| (w, length + 1)));
        }
    }
    lengths
}

struct Drawing {
    points: Vec<Point>,
    /// How badly the distances on paper match the wanted ones.
    stress: f64,
}

/// Stress majorization: from a random start, moves each vertex in turn to where its distances on
/// paper best match the `wanted` ones.
fn relax(wanted: &[Vec<f64>], mut random: Random, context: &Context) -> Result<Drawing> {
    let mut points = Vec::new();
    for _ in wanted {
        let x = random.below(1000) as f64 / 100.0;
        let y = random.below(1000) as f64 / 100.0;
        points.push([x, y]);
    }
    let mut stress = 0.0;
    for _ in 0..STRESS_ROUNDS {
        context.check()?;
        stress = 0.0;
        for (v, row) in wanted.iter().enumerate() {
            let point = points[v];
            let mut sum = [0.0; 2];
            let mut total_weight = 0.0;
            for (w, &length) in row.iter().enumerate() {
                if w == v {
                    continue;
                }
                let other = points[w];
                let actual = distance(other, point).max(TINY);
                let weight = 1.0 / (length * length);
                for axis in 0..2 {
                    let ideal = other[axis] + length * (point[axis] - other[axis]) / actual;
                    sum[axis] += weight * ideal;
                }
                total_weight += weight;
                stress += weight * (actual - length) * (actual - length);
            }
            points[v] = sum.map(|coordinate| coordinate / total_weight);
        }
    }
    Ok(Drawing { points, stress })
}

/// Nudges vertices off the edges that pass them, which would seem to end there.
fn clear_edges(graph: &Graph, points: &mut [Point]) {
    for (u, v) in graph.edges() {
        let from = points[u as usize];
        let to = points[v as usize];
        let length = distance(from, to).max(TINY);
        let along_x = (to[0] - from[0]) / length;
        let along_y = (to[1] - from[1]) / length;
        for point in points.iter_mut() {
            let x = point[0] - from[0];
            let y = point[1] - from[1];
            let along = x * along_x + y * along_y;
            let aside = y * along_x - x * along_y;
            let is_between_ends = along > CLEARANCE && along < length - CLEARANCE;
            if is_between_ends && aside.abs() < CLEARANCE {
                let push = (CLEARANCE - aside.abs()).copysign(aside) * NUDGE;
                point[0] -= push * along_y;
                point[1] += push * along_x;
            }
        }
    }
}

/// Scales points, keeping their proportions, to the middle of the unit square.
fn fit(points: &[Point]) -> Vec<Point> {
    let mut middle = [0.0; 2];
    let mut size = TINY;
    for axis in 0..2 {
        let coordinates = points.iter().map(|point| point[axis]);
        let low = coordinates.clone().fold(f64::MAX, f64::min);
        let high = coordinates.fold(f64::MIN, f64::max);
        middle[axis] = (low + high) / 2.0;
        size = size.max(high - low);
    }
    let scaled = |point: &Point| [0, 1].map(|axis| 0.5 + (point[axis] - middle[axis]) / size);
    points.iter().map(scaled).collect()
}
