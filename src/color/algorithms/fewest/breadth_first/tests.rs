use super::*;
use crate::{
    audit::audit,
    color::{
        self, ColorOptions,
        algorithms::sweep::sweep,
        engine::table::{Room, Table},
    },
    context::Context,
    csr::Graph,
    generate::{Family, generate},
    support::random::Random,
};

/// Tori side by side with scrambled ids, in which each cell is joined to those `steps` away.
fn tori(count: u32, rows: u32, columns: u32, steps: &[(u32, u32)]) -> Graph {
    let cells = rows * columns;
    let mut ids: Vec<u32> = (0..count * cells).collect();
    let context = Context::default();
    Random::new(1).shuffle(&mut ids, &context).unwrap();
    let mut edges = Vec::new();
    for ids in ids.chunks(cells as usize) {
        let id = |row, column| ids[(row % rows * columns + column % columns) as usize];
        for cell in 0..cells {
            let row = cell / columns;
            let column = cell % columns;
            for &(down, right) in steps {
                edges.push((id(row, column), id(row + down, column + right)));
            }
        }
    }
    Graph::from_edges(&edges).unwrap()
}

const SQUARES: &[(u32, u32)] = &[(0, 1), (1, 0)];
const TRIANGLES: &[(u32, u32)] = &[(0, 1), (1, 0), (1, 1)];

fn holes_of_sweep(graph: &Graph) -> Vec<Hole> {
    let palette = graph.info.max_degree;
    let swept = sweep(graph, palette, &mut Random::new(0), &Context::default());
    swept.unwrap().holes
}

#[test]
fn only_large_meshes_are_colored_breadth_first() {
    let context = Context::default();
    let is_suited =
        |graph: &Graph| is_scrambled_mesh(graph, &holes_of_sweep(graph), &context).unwrap();
    assert!(is_suited(&tori(1, 100, 100, SQUARES)));
    assert!(!is_suited(&tori(100, 10, 10, SQUARES)));
    let random = Family::Regular {
        vertices: 30_000,
        degree: 3,
    };
    assert!(!is_suited(&generate(random, 0, &context).unwrap()));
}

/// The number of holes that are left, with this many steps for each edge to steer them.
fn holes_left(graph: &Graph, steps_per_edge: u64) -> usize {
    let context = Context::default();
    let table = Table::new(graph, graph.info.max_degree, Room::Tight, &context).unwrap();
    let mut chains = Chains::new(table, &context).unwrap();
    let steering = Steering {
        direction: None,
        random: &mut Random::new(1),
        step_limit: steps_per_edge * graph.info.edges,
    };
    let holes = color_graph(&mut chains, graph.adjacency(), steering).unwrap();
    chains.table.debug_assert_valid(graph.adjacency(), &holes);
    holes.len()
}

#[test]
fn it_leaves_far_fewer_holes_than_the_sweep() {
    for steps in [SQUARES, TRIANGLES] {
        let graph = tori(2, 100, 100, steps);
        assert!(holes_left(&graph, 0) < holes_of_sweep(&graph).len() / 20);
    }
}

#[test]
fn steering_closes_most_of_the_seam_of_a_torus() {
    let graph = tori(1, 250, 250, TRIANGLES);
    let [plain, steered] = [0, 2].map(|steps| holes_left(&graph, steps));
    assert!(4 * steered < plain, "{steered} of {plain}");
}

#[test]
fn scrambled_tori_get_their_degree_with_any_number_of_threads() {
    for (rows, steps) in [(130, SQUARES), (131, SQUARES), (110, TRIANGLES)] {
        let graph = tori(2, rows, 130, steps);
        let [alone, together] = [1, 3].map(|threads| {
            let context = Context::default().with_threads(threads);
            color::color(&graph, &ColorOptions::default(), &context).unwrap()
        });
        assert_eq!(alone.colors, together.colors);
        let degree = Some(graph.info.max_degree);
        audit(&graph, &alone.colors, degree, &Context::default()).unwrap();
    }
}

#[test]
fn a_ring_of_high_degree_counts_as_a_mesh() {
    let steps: Vec<(u32, u32)> = (1..=48).map(|right| (0, right)).collect();
    let ring = tori(1, 1, 10_000, &steps);
    let holes = holes_of_sweep(&ring);
    assert!(is_scrambled_mesh(&ring, &holes, &Context::default()).unwrap());
}
