use super::{
    MIN_HOLES,
    pass::{Effort, Pass},
    slide_holes,
};
use crate::{
    color::engine::{
        UNCOLORED,
        testing::{Scene, alternating_path},
    },
    context::Context,
    support::random::Random,
};

/// Runs one pass with these colors, and returns its steps.
fn run_pass(scene: &mut Scene<'_>, colors: &[u32]) -> u64 {
    let Scene { chains, holes, .. } = scene;
    let context = chains.context;
    let mut effort = Effort::new();
    let pass = chains.table.share(context, |slots| {
        let left = Pass::run(slots, colors, holes, &mut effort, context)?;
        holes.truncate(left);
        Ok(())
    });
    pass.unwrap();
    scene.assert_consistent();
    effort.steps
}

#[test]
fn a_hole_slides_to_the_end_of_its_chain_with_the_colors_of_its_pass() {
    let mut edges = alternating_path(1..=4, [0, 1]);
    edges.extend([(0, 1, UNCOLORED), (0, 5, 1), (0, 6, 2), (1, 7, 2)]);
    let context = Context::default();
    let mut scene = Scene::new(&edges, 3, &context);

    run_pass(&mut scene, &[1, 2]);
    assert_eq!(scene.holes, [(0, 1)]);

    run_pass(&mut scene, &[0, 1]);
    assert_eq!(scene.holes, []);
    for (u, v, color) in alternating_path(0..=4, [0, 1]) {
        assert_eq!(scene.chains.table.neighbor(u, color), Some(v));
    }
}

#[test]
fn a_hole_stops_soon_on_an_odd_cycle() {
    for size in [3, 5, 101, 1025] {
        let mut edges = alternating_path(0..size, [0, 1]);
        edges.push((0, size - 1, UNCOLORED));
        let context = Context::default();
        let mut scene = Scene::new(&edges, 2, &context);
        let steps = run_pass(&mut scene, &[0, 1]);
        assert_eq!(scene.holes.len(), 1);
        assert!(steps <= 4 * u64::from(size), "{steps} steps");
    }
}

#[test]
fn no_hole_is_lost_when_the_credit_runs_out() {
    // Each hole is on a cycle, so none earns any credit.
    let size = 101;
    let mut edges = Vec::new();
    for first in (0..MIN_HOLES as u32).map(|cycle| cycle * size) {
        edges.extend(alternating_path(first..first + size, [0, 1]));
        edges.push((first, first + size - 1, UNCOLORED));
    }
    let context = Context::default();
    let mut scene = Scene::new(&edges, 2, &context);
    slide_holes(&mut scene.chains, &mut scene.holes, &mut Random::new(1)).unwrap();
    scene.assert_consistent();
    assert_eq!(scene.holes.len(), MIN_HOLES);
    assert!((1..edges.len() as u64).contains(&scene.chains.steps));
}

#[test]
fn most_holes_are_colored_in_the_same_way_on_any_number_of_threads() {
    for degree in [3, 4, 5, 16] {
        let slide_on = |threads| {
            let context = Context::default().with_threads(threads);
            let mut scene = Scene::swept_regular(300_000 / degree, degree, 1, &context);
            let before = scene.holes.len();
            slide_holes(&mut scene.chains, &mut scene.holes, &mut Random::new(1)).unwrap();
            scene.assert_consistent();
            assert!(4 * scene.holes.len() < before, "degree {degree}");
            (scene.holes, scene.chains.steps)
        };
        assert_eq!(slide_on(1), slide_on(2));
    }
}
