//! Heavy multigraphs, thin graphs and hidden proofs, each with an optimum that its construction gives.

use vizing::{Algorithm, Coloring, Proof};

use crate::helpers::{graphs::*, support::*};

fn auto(edges: &[(u32, u32)]) -> Coloring {
    checked_coloring(&Dice::new(7).scramble(edges), &color_options(|_| {})).0
}

#[track_caller]
fn assert_optimal(edges: &[(u32, u32)], colors: u32) -> Proof {
    let coloring = auto(edges);
    assert_eq!(coloring.color_count, colors);
    assert_eq!(coloring.lower_bound, colors);
    coloring.proof
}

fn petersen() -> Edges {
    read(fixture("petersen.txt")).edges().collect()
}

/// Each vertex of a cubic graph becomes a triangle, which keeps the number of colors.
fn truncated(cubic: &[(u32, u32)]) -> Edges {
    let vertices = cubic.len() * 2 / 3;
    let mut edges = side_by_side(&vec![cycle(3); vertices]);
    let mut corners_used = vec![0; vertices];
    for &(u, v) in cubic {
        edges.push((
            3 * u + corners_used[u as usize],
            3 * v + corners_used[v as usize],
        ));
        corners_used[u as usize] += 1;
        corners_used[v as usize] += 1;
    }
    edges
}

fn circulant(vertices: u32, steps: &[u32]) -> Edges {
    let from = |v| steps.iter().map(move |step| (v, (v + step) % vertices));
    (0..vertices).flat_map(from).collect()
}

fn torus(width: u32, length: u32) -> Edges {
    let cell = |along: u32, around: u32| along % length * width + around % width;
    let from = |v| [(v, cell(v / width + 1, v)), (v, cell(v / width, v + 1))];
    (0..width * length).flat_map(from).collect()
}

/// Two graphs that trade the ends of one edge each, which keeps all degrees.
fn tied(one: Edges, other: Edges) -> Edges {
    let first_of_other = one.len();
    let mut edges = side_by_side(&[one, other]);
    let (a, b) = edges[0];
    let (c, d) = edges[first_of_other];
    edges[0] = (a, c);
    edges[first_of_other] = (b, d);
    edges
}

/// Goldberg's snark: a ring of an odd number of `blocks`, each of eight vertices.
fn goldberg_snark(blocks: u32) -> Edges {
    let within = [
        (0, 1),
        (0, 6),
        (1, 7),
        (2, 3),
        (2, 7),
        (3, 6),
        (4, 5),
        (5, 6),
        (5, 7),
    ];
    let to_the_next = [(1, 0), (3, 2), (4, 4)];
    let mut edges = Edges::new();
    for block in 0..blocks {
        let [this, next] = [block, (block + 1) % blocks].map(|number| 8 * number);
        edges.extend(within.map(|(u, v)| (this + u, this + v)));
        edges.extend(to_the_next.map(|(u, v)| (this + u, next + v)));
    }
    edges
}

/// Meredith's graph: Petersen's with a perfect matching doubled, and then each vertex replaced by
/// K(4,3). It is 4-regular, and needs five colors.
fn meredith() -> Edges {
    let mut edges = Edges::new();
    for v in 0..10 {
        for outer in 0..4 {
            edges.extend((4..7).map(|inner| (7 * v + outer, 7 * v + inner)));
        }
    }
    for v in 0..5 {
        edges.push((7 * v, 7 * ((v + 1) % 5) + 1));
        edges.push((7 * (v + 5), 7 * ((v + 2) % 5 + 5) + 1));
        edges.extend([2, 3].map(|outer| (7 * v + outer, 7 * (v + 5) + outer)));
    }
    edges
}

/// Isaacs's product of two snarks, which is a snark. One loses two disjoint edges and the other two
/// adjacent vertices, and the loose ends are joined.
fn dot_product(one: &[(u32, u32)], other: &[(u32, u32)], dice: &mut Dice) -> Edges {
    let mut edges = side_by_side(&[one.to_vec(), other.to_vec()]);
    let mut other = edges.split_off(one.len());
    dice.shuffle(&mut edges);
    let (a, b) = edges.pop().unwrap();
    let is_apart = |&(u, v): &(u32, u32)| ![a, b].contains(&u) && ![a, b].contains(&v);
    let (c, d) = edges.remove(edges.iter().position(is_apart).unwrap());
    let (x, y) = other.remove(dice.below(other.len()));
    let mut for_x = vec![a, b];
    let mut for_y = vec![c, d];
    for (mut u, mut v) in other {
        for end in [&mut u, &mut v] {
            if *end == x {
                *end = for_x.pop().unwrap();
            } else if *end == y {
                *end = for_y.pop().unwrap();
            }
        }
        edges.push((u, v));
    }
    edges
}

/// A sum of perfect matchings, each repeated up to `most` times, that leave each of these odd blocks
/// by one edge. Returns it with its degree, which is its number of colors.
fn odd_blocks(sizes: &[u32], matchings: usize, most: usize, dice: &mut Dice) -> (Edges, u32) {
    let mut edges = Edges::new();
    let mut degree = 0;
    for _ in 0..matchings {
        let mut paired = Vec::new();
        let mut left_over = Vec::new();
        let mut first = 0;
        for size in sizes {
            let mut block: Vec<u32> = (first..first + size).collect();
            dice.shuffle(&mut block);
            left_over.extend(block.pop());
            paired.extend(block);
            first += size;
        }
        dice.shuffle(&mut left_over);
        paired.extend(left_over);
        let matching: Edges = paired.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        let repeats = 1 + dice.below(most);
        edges.extend(matching.repeat(repeats));
        degree += repeats as u32;
    }
    (edges, degree)
}

#[test]
fn heavy_graphs_full_of_tight_sets_reach_their_degree() {
    assert_optimal(&truncated(&clique(4)).repeat(1001), 3003);
    assert_optimal(&truncated(&truncated(&clique(4))).repeat(333), 999);
    let mut dice = Dice::new(1);
    for sizes in [&[3; 6][..], &[3, 5, 7, 9], &[21, 1, 5, 3]] {
        let (edges, degree) = odd_blocks(sizes, 9, 500, &mut dice);
        assert_optimal(&edges, degree);
    }
}

#[test]
fn a_heavy_petersen_graph_gets_the_one_color_more_that_it_needs() {
    let edges = petersen().repeat(2001);
    for algorithm in [Algorithm::Auto, Algorithm::Vizing] {
        let options = color_options(|options| options.algorithm = algorithm);
        let coloring = checked_coloring(&edges, &options).0;
        assert_eq!((coloring.lower_bound, coloring.color_count), (6003, 6004));
    }
}

#[test]
fn a_multigraph_needs_no_effort_to_come_within_one_color() {
    let options = color_options(|options| options.effort = 0);
    for copies in [3, 41] {
        let edges = Dice::new(4).scramble(&torus(5, 200).repeat(copies));
        let (coloring, degree) = checked_coloring(&edges, &options);
        assert!(coloring.color_count <= degree + 1, "{copies} copies");
    }
}

#[test]
fn a_heavy_part_of_a_light_graph_is_colored_as_well() {
    // A matching ties each of the 12 heavy vertices to the light part, and takes one more color.
    let mut edges = side_by_side(&[truncated(&clique(4)).repeat(999), regular(3000, 5, 1)]);
    edges.extend((0..12).map(|v| (v, 12 + v)));
    assert_optimal(&edges, 2998);
}

#[test]
fn a_long_heavy_ring_is_found_in_a_longer_one() {
    // No small set shows that 301 vertices with 60 edges between neighbors need 121 colors.
    let ring = cycle(301).repeat(60);
    let proof = assert_optimal(&tied(ring, cycle(501).repeat(60)), 121);
    assert_eq!(proof.kind(), "overfull");
}

#[test]
fn small_multigraphs_of_any_weight_meet_their_bound() {
    let mut dice = Dice::new(2);
    for round in 0..600 {
        let max_copies = [4, 12, 150][round % 3];
        let mut edges = Edges::new();
        for pair in clique(3 + dice.below(6) as u32) {
            if dice.below(3) > 0 {
                edges.extend(vec![pair; max_copies - dice.below(max_copies / 2)]);
            }
        }
        let options = color_options(|options| options.effort = round as u32 % 2);
        assert!(checked_coloring(&edges, &options).0.is_optimal(), "{round}");
    }
}

#[test]
fn small_multigraphs_agree_with_brute_force() {
    let mut dice = Dice::new(3);
    for _ in 0..3000 {
        let pairs = clique(3 + dice.below(4) as u32);
        let edges: Edges = (0..4 + dice.below(9))
            .map(|_| pairs[dice.below(pairs.len())])
            .collect();
        assert_optimal(&edges, chromatic_index(&edges));
    }
}

#[test]
fn thin_graphs_reach_their_degree() {
    assert_optimal(&torus(3, 2000), 4);
    assert_optimal(&torus(7, 1000), 4);
    assert_optimal(&torus(6, 1001), 4);
    assert_optimal(&torus(5, 400).repeat(3), 12);
    assert_optimal(&circulant(6000, &[3, 8]), 4);
    assert_optimal(&circulant(4002, &[1, 3, 4, 9]), 8);
}

#[test]
fn overfull_sets_are_found_whatever_their_size() {
    for (piece, rest, degree) in [
        (regular(1001, 4, 1), regular(2001, 4, 2), 4),
        (circulant(501, &[1, 2]), circulant(801, &[1, 2]), 4),
        (clique(101), circulant(301, &Vec::from_iter(1..=50)), 100),
    ] {
        let proof = assert_optimal(&tied(piece, rest), degree + 1);
        assert_eq!(proof.kind(), "overfull");
    }
}

#[test]
fn an_unsettled_component_does_not_hide_the_proof_in_a_larger_one() {
    let proof = assert_optimal(
        &side_by_side(&[wide_snark(), tied(petersen(), regular(4000, 3, 1))]),
        4,
    );
    assert_eq!(proof.kind(), "exhaustive");
}

#[test]
fn snarks_with_narrow_cuts_are_proven() {
    for (edges, colors) in [
        (flower_snark(25), 4),
        (flower_snark(201), 4),
        (goldberg_snark(5), 4),
        (goldberg_snark(31), 4),
        (meredith(), 5),
        (truncated(&truncated(&petersen())), 4),
        (tied(petersen(), regular(2000, 3, 1)), 4),
        (petersen().repeat(5), 16),
    ] {
        assert_eq!(assert_optimal(&edges, colors).kind(), "exhaustive");
    }
}

#[test]
fn snarks_without_a_narrow_order_are_proven() {
    let mut dice = Dice::new(5);
    for _ in 0..2 {
        let mut snark = petersen();
        for _ in 0..10 {
            snark = dot_product(&petersen(), &snark, &mut dice);
            snark = dot_product(&snark, &petersen(), &mut dice);
        }
        assert_eq!(assert_optimal(&snark, 4).kind(), "exhaustive");
    }
}

#[test]
fn many_small_components_are_settled_one_by_one() {
    let prism = circulant(6, &[2])
        .into_iter()
        .chain([(0, 3), (1, 4), (2, 5)]);
    let mut edges = Edges::new();
    for copy in 0..30_000 {
        edges.extend(prism.clone().map(|(u, v)| (6 * copy + u, 6 * copy + v)));
    }
    assert_optimal(&edges, 3);
    assert_optimal(&side_by_side(&[edges, petersen()]), 4);
}
