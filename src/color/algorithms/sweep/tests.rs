use std::collections::HashSet;

use super::{
    Swept, hubs,
    start::{Latin, Start},
    sweep,
    used_colors::{ManyWords, OneWord, UsedColors},
};
use crate::{color::engine::UNCOLORED, context::Context, csr::Graph, support::random::Random};

/// Sweeps with Δ colors, and checks that nothing clashes and that the holes are the uncolored
/// edges.
#[track_caller]
fn checked_sweep(edges: &[(u32, u32)]) -> Swept {
    let graph = Graph::from_edges(edges).unwrap();
    let palette = graph.info.max_degree;
    let swept = sweep(&graph, palette, &mut Random::new(1), &Context::default()).unwrap();
    let mut seen = HashSet::new();
    let mut uncolored = Vec::new();
    for ((u, v), &color) in graph.edges().zip(&swept.colors) {
        if color == UNCOLORED {
            uncolored.push((u, v));
        } else {
            assert!(color < palette);
            assert!(seen.insert((u, color)) && seen.insert((v, color)));
        }
    }
    assert_eq!(swept.holes, uncolored);
    swept
}

fn clique(size: u32) -> Vec<(u32, u32)> {
    let pairs = (0..size).flat_map(|v| (0..v).map(move |u| (u, v)));
    pairs.collect()
}

/// Vertex 0 joined to all of a ring.
fn wheel(spokes: u32) -> Vec<(u32, u32)> {
    let edges = (1..=spokes).flat_map(|v| [(0, v), (v, 1 + v % spokes)]);
    edges.collect()
}

#[test]
fn the_holes_are_listed_at_the_limits_of_every_layout() {
    // An odd clique is overfull, so it must have holes.
    for size in [3, 9, 11, 33, 35, 65, 67, 129, 131] {
        assert!(!checked_sweep(&clique(size)).holes.is_empty());
    }
}

#[test]
fn parallel_holes_are_each_listed() {
    // Runs of 1500 parallel edges cross the ends of batches.
    for copies in [2, 40, 1500] {
        let triangle = clique(3).repeat(copies);
        assert_eq!(checked_sweep(&triangle).holes.len(), copies);
    }
}

#[test]
fn a_swap_frees_a_color() {
    // On the path 4–0–5–1–2, the edges in CSR order take the lowest color that they can: 0–4 has 0,
    // 0–5 has 1 and 1–2 has 0. That leaves none for 1–5, unless 1–2 takes 1 instead.
    let swept = checked_sweep(&[(0, 4), (0, 5), (1, 2), (1, 5)]);
    assert_eq!(swept.colors, [0, 1, 1, 0]);
}

#[test]
fn hubs_go_first_by_falling_degree_while_they_have_few_of_the_edges() {
    let hubs_of = |edges: &[(u32, u32)]| {
        let graph = Graph::from_edges(edges).unwrap();
        hubs::by_falling_degree(&graph, graph.info.max_degree, &Context::default()).unwrap()
    };
    let mut stars = Vec::new();
    for (center, leaves) in [(0, 6), (1, 5), (2, 10), (3, 6)] {
        stars.extend((0..leaves).map(|leaf| (center, 4 + leaf)));
    }
    assert_eq!(hubs_of(&stars), [2]);
    stars.extend((100..2000).map(|v| (v, v + 1)));
    assert_eq!(hubs_of(&stars), [2, 0, 3]);
    assert!(hubs_of(&clique(7)).is_empty());
    assert!(hubs_of(&clique(9)).is_empty());
}

#[test]
fn a_hub_over_folded_bitsets_leaves_no_hole() {
    let edges = wheel(3000);
    let graph = Graph::from_edges(&edges).unwrap();
    let used = ManyWords::new(graph.adjacency(), 3000, &Context::default()).unwrap();
    assert!(used.is_folded());
    assert!(checked_sweep(&edges).holes.is_empty());
}

#[test]
fn the_latin_start_is_a_remainder() {
    let mut random = Random::new(2);
    for palette in [9, 64, 1000, 65_537] {
        let latin = Latin::new(palette, &mut random);
        let offset = latin.color(0, 0, None);
        for _ in 0..1000 {
            let u = random.color(1 << 30);
            let v = random.color(1 << 30);
            assert_eq!(latin.color(u, v, None), (u + v + offset) % palette);
        }
    }
}

#[test]
fn take_goes_round_the_palette_once() {
    fn drain(mut used: impl UsedColors, palette: u32) {
        let start = palette - 3;
        for color in (start..palette).chain(0..start) {
            assert_eq!(used.take(0, 1, start), Some(color));
        }
        assert_eq!(used.take(1, 2, start), None);
        used.toggle(1, 4);
        assert!(used.is_missing(1, 4) && !used.is_missing(0, 4));
        assert_eq!(used.take(1, 2, start), Some(4));
    }
    drain(OneWord::<u8>::new(3, 8).unwrap(), 8);
    drain(OneWord::<u64>::new(3, 40).unwrap(), 40);
    drain(OneWord::<u128>::new(3, 128).unwrap(), 128);
    let graph = Graph::from_edges(&clique(3).repeat(100)).unwrap();
    let many = ManyWords::new(graph.adjacency(), 200, &Context::default()).unwrap();
    drain(many, 200);
}
