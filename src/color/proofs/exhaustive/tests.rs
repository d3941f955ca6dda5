use super::*;
use crate::{
    color::{
        engine::{UNCOLORED, components, testing::Scene},
        proofs::testing::connected_multigraph,
    },
    context::Context,
    csr::Graph,
};

/// Whether the `edges` fit the palette, beside the colors `used` at each vertex. Its only shortcut
/// is that colors beyond those used `so_far` are alike.
fn fits(edges: &[Hole], used: &mut [u32], palette: u32, so_far: u32) -> bool {
    let Some((&(u, v), rest)) = edges.split_first() else {
        return true;
    };
    for color in 0..palette.min(so_far + 1) {
        let bit = 1 << color;
        if (used[u as usize] | used[v as usize]) & bit != 0 {
            continue;
        }
        used[u as usize] ^= bit;
        used[v as usize] ^= bit;
        if fits(rest, used, palette, so_far.max(color + 1)) {
            return true;
        }
        used[u as usize] ^= bit;
        used[v as usize] ^= bit;
    }
    false
}

/// Runs one of the searches on an uncolored graph, and checks any coloring that it finds.
#[track_caller]
fn verdict(edges: &[Hole], palette: u32, steps: u64, way: Way, random: &mut Random) -> Verdict {
    let context = Context::default();
    let uncolored: Vec<_> = edges.iter().map(|&(u, v)| (u, v, UNCOLORED)).collect();
    let mut scene = Scene::new(&uncolored, palette, &context);
    let graph = scene.graph.adjacency();
    let (order, components) = components::around(graph, edges.to_vec(), &context).unwrap();
    let component = &components[0];
    let members = order.members(component);
    let chains = &mut scene.chains;
    let verdict = match way {
        Way::Backtracking => by_backtracking(chains, graph, component, members, steps, random),
        Way::Sat => by_sat(chains, graph, component, members, steps),
    }
    .unwrap();
    if verdict == Verdict::Colored {
        scene.holes.clear();
    }
    scene.assert_consistent();
    verdict
}

#[derive(Clone, Copy, Debug)]
enum Way {
    Backtracking,
    Sat,
}

/// Checks both searches against brute force. Returns whether the graph fits the palette.
#[track_caller]
fn check(graph: &Graph, palette: u32, random: &mut Random) -> bool {
    let edges: Vec<_> = graph.edges().collect();
    let vertices = graph.adjacency().vertex_count();
    let is_colorable = fits(&edges, &mut vec![0; vertices], palette, 0);
    let expected = if is_colorable {
        Verdict::Colored
    } else {
        Verdict::Impossible
    };
    for way in [Way::Backtracking, Way::Sat] {
        let found = verdict(&edges, palette, 1 << 30, way, random);
        assert_eq!(
            found, expected,
            "{way:?} with {palette} colors on {edges:?}"
        );
    }
    is_colorable
}

#[test]
fn verdicts_are_those_of_brute_force() {
    let random = &mut Random::new(2);
    let mut impossible = 0;
    for round in 0..6000 {
        let (max_vertices, degree) = [(22, 3), (11, 4), (7, 5), (5, 6)][round % 4];
        let vertices = 3 + random.index(max_vertices - 2);
        let graph = connected_multigraph(vertices, degree, 1 + round % 3, random);
        let mut palette = graph.info.max_degree;
        while !check(&graph, palette, random) {
            impossible += 1;
            palette += 1;
        }
    }
    assert!(
        impossible > 1000,
        "only {impossible} palettes were too small"
    );
}

#[test]
fn a_search_that_runs_out_of_steps_decides_nothing() {
    let random = &mut Random::new(3);
    let clique: Vec<_> = (0..5).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    for way in [Way::Backtracking, Way::Sat] {
        assert_eq!(verdict(&clique, 4, 20, way, random), Verdict::Undecided);
        assert_eq!(
            verdict(&clique, 4, 1 << 20, way, random),
            Verdict::Impossible
        );
    }
}
