use super::{Gathering, Meeting, Partners, slide_a_little, waiting::Waiting};
use crate::{
    color::{
        algorithms::fewest::{random_walk::flip_from_an_end, sliding::slide_holes},
        engine::{
            UNCOLORED,
            testing::{Scene, alternating_path},
        },
    },
    context::Context,
    support::random::Random,
};

const ALPHA: u32 = 0;
const BETA: u32 = 1;
const GAMMA: u32 = 2;

fn meeting_for(scene: &Scene<'_>) -> Meeting {
    Meeting::new(scene.graph.adjacency().vertex_count()).unwrap()
}

#[test]
fn two_holes_become_one_where_their_chains_cross() {
    // The module's diagram, with a longer way from t to x, so that the mark on x is there in time.
    let [u, v, b, x] = [0, 1, 3, 4];
    let [s, t, beside_t] = [100, 101, 107];
    let mut edges = vec![(u, v, UNCOLORED), (s, t, UNCOLORED), (t, beside_t, BETA)];
    let far_part = alternating_path(x..100, [BETA, ALPHA]);
    edges.extend(alternating_path(v..=x, [ALPHA, BETA]));
    edges.extend(&far_part);
    edges.extend(alternating_path((t..beside_t).chain([x]), [ALPHA, GAMMA]));

    let context = Context::default();
    let mut scene = Scene::new(&edges, 3, &context);
    let mut meeting = meeting_for(&scene);
    meeting.step_limit = u64::MAX;
    meeting.waiting.add_all(&scene.holes, &context).unwrap();
    meeting.clear_color(&mut scene.chains, ALPHA).unwrap();
    scene.holes = meeting.waiting.take_all(&context).unwrap();

    assert_eq!(scene.holes, [(b, x)]);
    scene.assert_consistent();
    let table = &scene.chains.table;
    assert!(!table.is_missing(b, ALPHA) && !table.is_missing(x, ALPHA));
    for (one, other, color) in far_part {
        assert_eq!(table.neighbor(one, color), Some(other));
    }
}

#[test]
fn a_hole_on_an_odd_cycle_stays() {
    // The walker is dismissed, gets stuck, or leaves it to `last_two_colors`.
    for size in [5, 101, 5001] {
        let mut edges = alternating_path(0..size, [ALPHA, BETA]);
        edges.push((0, size - 1, UNCOLORED));
        let context = Context::default();
        let mut scene = Scene::new(&edges, 2, &context);
        let mut meeting = meeting_for(&scene);
        meeting
            .run(
                &mut scene.chains,
                &mut scene.holes,
                size.into(),
                Partners::Allowed,
            )
            .unwrap();
        assert_eq!(scene.holes.len(), 1);
        scene.assert_consistent();
    }
}

#[test]
fn meeting_leaves_few_holes_and_perturbing_closes_them() {
    let context = Context::default();
    let mut perturbed = 0;
    for seed in 0..12 {
        let mut scene = Scene::swept_regular(4000, 3 + seed as u32 % 4, seed, &context);
        let edges = scene.graph.info.edges;
        let mut meeting = meeting_for(&scene);
        let before = scene.holes.len();
        meeting
            .run(
                &mut scene.chains,
                &mut scene.holes,
                edges,
                Partners::Allowed,
            )
            .unwrap();
        scene.assert_consistent();
        assert!(
            10 * scene.holes.len() < before,
            "{:?} of {before}",
            scene.holes
        );

        perturbed += scene.holes.len();
        let random = &mut Random::new(seed);
        meeting
            .perturb(&mut scene.chains, &mut scene.holes, edges, random)
            .unwrap();
        scene.assert_consistent();
        assert_eq!(scene.holes, [], "seed {seed}");
    }
    assert!(perturbed > 0);
}

/// A torus of triangles, in which each line has two colors of its own.
fn triangles(side: u32) -> Vec<(u32, u32, u32)> {
    let id = |row: u32, column: u32| row % side * side + column % side;
    let mut edges = Vec::new();
    for (row, column) in (0..side * side).map(|cell| (cell / side, cell % side)) {
        let here = id(row, column);
        edges.push((here, id(row, column + 1), column % 2));
        edges.push((here, id(row + 1, column), 2 + row % 2));
        edges.push((here, id(row + 1, column + 1), 4 + row % 2));
    }
    edges
}

#[test]
fn walkers_that_undo_each_other_stop_crossing() {
    let context = Context::default();
    // These seeds give two chains that cross so often that ignoring half of that is not enough.
    for (seed, moves) in [(139, 1500), (258, 400)] {
        let random = &mut Random::new(seed);
        let mut edges = triangles(120);
        let size = edges.len();
        for _ in 0..12 {
            edges[random.index(size)].2 = UNCOLORED;
        }
        let mut scene = Scene::new(&edges, 6, &context);
        let mut meeting = meeting_for(&scene);
        let Scene { chains, holes, .. } = &mut scene;
        for _ in 0..moves {
            let place = random.index(holes.len());
            holes[place] = slide_a_little(chains, holes[place], random).unwrap();
            let third = random.color(6);
            flip_from_an_end(chains, holes[place], third, usize::MAX, random).unwrap();
        }
        chains.steps = 0;
        let run = meeting.run(chains, holes, size as u64, Partners::Allowed);
        run.unwrap();
        assert!(4 * chains.steps < meeting.step_limit, "{}", chains.steps);
        scene.assert_consistent();
    }
}

#[test]
fn a_lone_walker_gets_a_partner_only_where_that_is_allowed() {
    // The hole's chain runs along the path. Only w misses α and has γ, so wx is the partner.
    let [u, v, crossing, last] = [0, 1, 401, 1000];
    let [w, x, beside_x] = [1001, 1002, 1003];
    let mut edges = alternating_path(v..=last, [ALPHA, BETA]);
    edges.extend([(u, v, UNCOLORED), (w, x, GAMMA)]);
    edges.extend(alternating_path([x, beside_x, crossing], [ALPHA, GAMMA]));

    let gamma_neighbor_of_x = |partners| {
        let context = Context::default();
        let mut scene = Scene::new(&edges, 3, &context);
        let mut meeting = meeting_for(&scene);
        meeting.step_limit = u64::MAX;
        meeting.partners = partners;
        meeting.waiting.add_all(&scene.holes, &context).unwrap();
        meeting.clear_color(&mut scene.chains, ALPHA).unwrap();
        scene.holes = meeting.waiting.take_all(&context).unwrap();
        scene.assert_consistent();
        scene.chains.table.neighbor(x, GAMMA)
    };
    assert_eq!(gamma_neighbor_of_x(Partners::Forbidden), Some(w));
    assert_ne!(gamma_neighbor_of_x(Partners::Allowed), Some(w));
}

#[test]
fn no_hole_is_lost_when_the_steps_run_out() {
    let context = Context::default();
    let mut scene = Scene::swept_regular(4000, 5, 0, &context);
    let before = scene.holes.len();
    let pretended_edges = before as u64 / 8;
    let mut meeting = meeting_for(&scene);
    meeting
        .run(
            &mut scene.chains,
            &mut scene.holes,
            pretended_edges,
            Partners::Allowed,
        )
        .unwrap();
    assert!(scene.chains.steps >= meeting.step_limit);
    assert!((1..before).contains(&scene.holes.len()));
    scene.assert_consistent();
}

/// Runs a meeting that only gathers, at the ends of all holes.
fn gather(scene: &mut Scene<'_>, max_holes: usize) {
    let Scene { chains, holes, .. } = scene;
    let mut meeting = Meeting::new(scene.graph.adjacency().vertex_count()).unwrap();
    meeting.gathering = Gathering::new(&chains.table, holes, max_holes, chains.context).unwrap();
    let mut new_holes = Vec::new();
    let edges = scene.graph.info.edges;
    meeting
        .run(chains, &mut new_holes, edges, Partners::Forbidden)
        .unwrap();
    holes.append(&mut new_holes);
    scene.assert_consistent();
}

#[test]
fn gathering_leaves_few_low_colors_missing_unless_it_has_no_room() {
    let low_colors_missing = |scene: &Scene<'_>| {
        let table = &scene.chains.table;
        let vertices = scene.graph.adjacency().vertices();
        vertices
            .filter(|&v| table.missing_among(v, 0..9).is_some())
            .count()
    };
    let context = Context::default();
    for seed in 0..2 {
        let mut scene = Scene::swept_regular(30_000, 12, seed, &context);
        slide_holes(&mut scene.chains, &mut scene.holes, &mut Random::new(seed)).unwrap();
        let holes_before = scene.holes.len();
        let before = low_colors_missing(&scene);
        gather(&mut scene, 0);
        assert_eq!(low_colors_missing(&scene), before);

        gather(&mut scene, usize::MAX);
        let after = low_colors_missing(&scene);
        assert!(20 * after < before, "{after} of {before}");
        assert!(scene.holes.len() < holes_before + 10);
    }
}

#[test]
fn a_waiting_hole_is_taken_once_by_either_end() {
    let context = Context::default();
    let mut waiting = Waiting::new(5).unwrap();
    let holes = [(0, 1), (2, 1), (1, 2), (3, 4)];
    waiting.add_all(&holes, &context).unwrap();
    assert_eq!(waiting.take_at(2), Some(1));
    assert_eq!(waiting.take_at(1), Some(2));
    assert_eq!(waiting.take_at(2), None);
    assert!(waiting.ends().eq([0, 1, 3, 4]));
    assert_eq!(waiting.take_at(1), Some(0));

    waiting.tidy(&context).unwrap();
    assert_eq!(waiting.take_at(0), None);
    assert_eq!(waiting.take_all(&context).unwrap(), [(3, 4)]);
    assert_eq!(waiting.take_at(4), None);
    assert_eq!(waiting.len(), 0);
}
