use super::{settle, waypoints::Waypoints};
use crate::{
    color::engine::{UNCOLORED, testing::Scene},
    context::Context,
    support::random::Random,
};

/// A cycle or a path with scattered ids, in which the colors 0 and 1 alternate as if the holes were
/// not there. So no hole can be colored as things are. `colored` is even, and twice `holes` or
/// more.
fn alternating_path(colored: u32, holes: u32, is_cycle: bool, seed: u64) -> Vec<(u32, u32, u32)> {
    let context = Context::default();
    let mut random = Random::new(seed);
    let mut has_hole_after: Vec<bool> = (1..colored).map(|edge| edge <= holes).collect();
    random.shuffle(&mut has_hole_after, &context).unwrap();
    has_hole_after.push(false);
    let mut colors = Vec::new();
    for (edge, has_hole) in has_hole_after.into_iter().enumerate() {
        colors.push(edge as u32 % 2);
        if has_hole {
            colors.push(UNCOLORED);
        }
    }
    let vertices = colors.len() as u32 + u32::from(!is_cycle);
    let mut ids: Vec<u32> = (0..vertices).collect();
    random.shuffle(&mut ids, &context).unwrap();
    let edges = colors.into_iter().enumerate();
    edges
        .map(|(edge, color)| (ids[edge], ids[(edge + 1) % ids.len()], color))
        .collect()
}

/// Settles the colors 0 and 1, and returns the number of holes left.
#[track_caller]
fn holes_left(edges: &[(u32, u32, u32)], palette: u32) -> usize {
    let context = Context::default();
    let mut scene = Scene::new(edges, palette, &context);
    let vertices = scene.graph.adjacency().vertex_count();
    settle(&mut scene.chains, &mut scene.holes, [0, 1], vertices).unwrap();
    scene.assert_consistent();
    scene.holes.len()
}

#[test]
fn a_path_keeps_no_hole() {
    for (seed, holes) in [1, 2, 7, 300].into_iter().enumerate() {
        assert_eq!(
            holes_left(&alternating_path(5000, holes, false, seed as u64), 2),
            0
        );
    }
}

#[test]
fn a_cycle_keeps_one_hole_if_it_has_an_odd_number() {
    for colored in [20, 5000] {
        for holes in 1..10 {
            let edges = alternating_path(colored, holes, true, holes.into());
            assert_eq!(holes_left(&edges, 2), holes as usize % 2);
        }
    }
}

#[test]
fn a_hole_of_other_colors_is_left_alone() {
    // Vertex 0 misses only the color 2, and vertex 1 only 0.
    let edges = [
        (0, 1, UNCOLORED),
        (0, 2, 0),
        (0, 3, 1),
        (1, 4, 1),
        (1, 5, 2),
    ];
    assert_eq!(holes_left(&edges, 3), 1);
}

#[test]
fn stations_are_numbered_in_order() {
    let waypoints = Waypoints::new(130, &[127, 3, 64, 3], &Context::default()).unwrap();
    let expected = [0, 3, 64, 127, 128];
    assert!((0..130).filter(|&v| waypoints.contains(v)).eq(expected));
    assert_eq!(waypoints.len(), expected.len());
    for (number, v) in expected.into_iter().enumerate() {
        assert_eq!(waypoints.number(v), number);
        assert_eq!(waypoints.vertex(number), v);
    }
}
