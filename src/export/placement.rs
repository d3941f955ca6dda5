//! Where to draw the vertices of a small graph.

use std::{collections::VecDeque, f64::consts::TAU};

use crate::{csr::Graph, support::random::Random};

pub type Point = [f64; 2];

const STRESS_ROUNDS: usize = 300;
const STRESS_ATTEMPTS: u64 = 4;
const CLEARING_ROUNDS: usize = 30;
/// The room wanted between a vertex and an edge that passes it, where an edge has length 1.
const CLEARANCE: f64 = 0.22;

/// A point in the unit square for each vertex.
pub fn place(graph: &Graph) -> Vec<Point> {
    let (count, edges) = (graph.info.vertices, graph.info.edges);
    let spaces = graph.labels.spaces();
    if graph.info.rows.is_some() && spaces.iter().all(|space| space.len() <= 20) {
        let column = |(x, space): (f64, std::ops::Range<u32>)| {
            let len = space.len();
            (0..len).map(move |place| [x, (place as f64 + 0.5) / len as f64])
        };
        return [0.15, 0.85]
            .into_iter()
            .zip(spaces)
            .flat_map(column)
            .collect();
    }
    if count <= 3 || 5 * edges >= count * (count - 1) {
        let angles = (0..count).map(|v| TAU * v as f64 / count as f64);
        return angles
            .map(|angle| [0.5 + 0.5 * angle.sin(), 0.5 - 0.5 * angle.cos()])
            .collect();
    }
    let distances = distances(graph);
    let attempts = (0..STRESS_ATTEMPTS).map(|seed| relax(&distances, Random::new(seed)));
    let mut points = attempts
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, points)| points)
        .unwrap_or_default();
    (0..CLEARING_ROUNDS).for_each(|_| clear_edges(graph, &mut points));
    fit(points)
}

/// The length of the shortest path between each two vertices. Separate components stay just apart.
fn distances(graph: &Graph) -> Vec<Vec<f64>> {
    let adjacency = graph.adjacency();
    let from = |start: u32| {
        let mut steps = vec![None; adjacency.vertex_count()];
        let mut queue = VecDeque::from([(start, 0_u32)]);
        while let Some((v, length)) = queue.pop_front() {
            if steps[v as usize].is_none() {
                steps[v as usize] = Some(length);
                queue.extend(adjacency.neighbors(v).iter().map(|&w| (w, length + 1)));
            }
        }
        steps
    };
    let steps: Vec<Vec<Option<u32>>> = adjacency.vertices().map(from).collect();
    let apart = steps
        .iter()
        .flatten()
        .flatten()
        .max()
        .map_or(1, |longest| longest + 1);
    steps
        .iter()
        .map(|row| {
            row.iter()
                .map(|length| f64::from(length.unwrap_or(apart)))
                .collect()
        })
        .collect()
}

/// Stress majorization: moves each vertex to where its distances on paper best match those in the
/// graph. Returns the mismatch that is left, and the points.
fn relax(distances: &[Vec<f64>], mut random: Random) -> (f64, Vec<Point>) {
    let mut points: Vec<Point> = distances
        .iter()
        .map(|_| [(); 2].map(|()| random.below(1000) as f64 / 100.0))
        .collect();
    let mut stress = 0.0;
    for _ in 0..STRESS_ROUNDS {
        stress = 0.0;
        for (v, row) in distances.iter().enumerate() {
            let (mut sum, mut total_weight) = ([0.0; 2], 0.0);
            for (other, &wanted) in points.iter().zip(row).filter(|&(_, &wanted)| wanted > 0.0) {
                let offset = [points[v][0] - other[0], points[v][1] - other[1]];
                let actual = (offset[0] * offset[0] + offset[1] * offset[1])
                    .sqrt()
                    .max(1e-9);
                let weight = 1.0 / (wanted * wanted);
                sum = [0, 1].map(|axis| {
                    sum[axis] + weight * (other[axis] + wanted * offset[axis] / actual)
                });
                total_weight += weight;
                stress += weight * (actual - wanted) * (actual - wanted);
            }
            points[v] = sum.map(|coordinate| coordinate / total_weight);
        }
    }
    (stress, points)
}

/// Nudges vertices off the edges that pass them, which would seem to end there.
fn clear_edges(graph: &Graph, points: &mut [Point]) {
    for (u, v) in graph.edges() {
        let ([x, y], to) = (points[u as usize], points[v as usize]);
        let length = ((to[0] - x) * (to[0] - x) + (to[1] - y) * (to[1] - y))
            .sqrt()
            .max(1e-9);
        let (along_x, along_y) = ((to[0] - x) / length, (to[1] - y) / length);
        for point in points.iter_mut() {
            let along = (point[0] - x) * along_x + (point[1] - y) * along_y;
            let aside = (point[1] - y) * along_x - (point[0] - x) * along_y;
            if along > CLEARANCE && along < length - CLEARANCE && aside.abs() < CLEARANCE {
                let push = (CLEARANCE - aside.abs()).copysign(aside) / 8.0;
                *point = [point[0] - push * along_y, point[1] + push * along_x];
            }
        }
    }
}

/// Scales points, keeping their proportions, to the middle of the unit square.
fn fit(points: Vec<Point>) -> Vec<Point> {
    let extent = |axis: usize| {
        points
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), point| {
                (low.min(point[axis]), high.max(point[axis]))
            })
    };
    let extents = [extent(0), extent(1)];
    let size = extents
        .iter()
        .fold(1e-9_f64, |size, (low, high)| size.max(high - low));
    points
        .iter()
        .map(|point| {
            [0, 1]
                .map(|axis| 0.5 + (point[axis] - (extents[axis].0 + extents[axis].1) / 2.0) / size)
        })
        .collect()
}
