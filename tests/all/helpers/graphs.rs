//! Graph families, and a checker that shares nothing with the crate.

use std::collections::{BTreeSet, HashSet};

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
use vizing::{ColorOptions, Coloring, Context, Family, Graph};

pub type Edges = Vec<(u32, u32)>;

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|index| items.swap(index, self.below(index + 1)));
    }

    /// The same graph under other ids.
    pub fn scramble(&mut self, edges: &[(u32, u32)]) -> Edges {
        let mut ids: Vec<u32> =
            (0..=edges.iter().map(|&(u, v)| u.max(v)).max().unwrap_or(0)).collect();
        self.shuffle(&mut ids);
        edges
            .iter()
            .map(|&(u, v)| (ids[u as usize], ids[v as usize]))
            .collect()
    }
}

pub fn generated(family: Family, seed: u64) -> Edges {
    vizing::generate(family, seed, &Context::default())
        .unwrap()
        .edges()
        .collect()
}

pub fn regular(vertices: u32, degree: u32, seed: u64) -> Edges {
    generated(Family::Regular { vertices, degree }, seed)
}

pub fn clique(size: u32) -> Edges {
    (0..size)
        .flat_map(|v| (0..v).map(move |u| (u, v)))
        .collect()
}

pub fn cycle(size: u32) -> Edges {
    (0..size).map(|v| (v, (v + 1) % size)).collect()
}

pub fn star(leaves: u32) -> Edges {
    (1..=leaves).map(|leaf| (0, leaf)).collect()
}

/// Needs four colors for odd `petals`, and has no bridge and no overfull part.
pub fn flower_snark(petals: u32) -> Edges {
    let outer: Vec<u32> = [2, 3]
        .into_iter()
        .flat_map(|tip| (0..petals).map(move |petal| 4 * petal + tip))
        .collect();
    let petal = |i: u32| {
        [
            (4 * i, 4 * i + 1),
            (4 * i, 4 * i + 2),
            (4 * i, 4 * i + 3),
            (4 * i + 1, 4 * ((i + 1) % petals) + 1),
        ]
    };
    (0..petals)
        .flat_map(petal)
        .chain(
            cycle(2 * petals)
                .into_iter()
                .map(|(a, b)| (outer[a as usize], outer[b as usize])),
        )
        .collect()
}

/// Needs four colors, and has no narrow cut but those round its parts, which are too large to search.
/// It is the flower snark of three petals, with each vertex replaced by a cubic graph less a vertex.
pub fn wide_snark() -> Edges {
    const SIZE: u32 = 200;
    let mut edges = Edges::new();
    let mut loose_ends = Vec::new();
    for part in 0..12 {
        let first = part * SIZE;
        let mut ends = Vec::new();
        for (u, v) in regular(SIZE, 3, part.into()) {
            if u == 0 {
                ends.push(first + v);
            } else {
                edges.push((first + u, first + v));
            }
        }
        loose_ends.push(ends);
    }
    for (u, v) in flower_snark(3) {
        let one = loose_ends[u as usize].pop().unwrap();
        let other = loose_ends[v as usize].pop().unwrap();
        edges.push((one, other));
    }
    edges
}

pub fn side_by_side(parts: &[Edges]) -> Edges {
    let mut all = Edges::new();
    for part in parts {
        let first = all.iter().map(|&(u, v)| u.max(v) + 1).max().unwrap_or(0);
        all.extend(part.iter().map(|&(u, v)| (first + u, first + v)));
    }
    all
}

/// Simple graphs of many shapes, different for each seed.
pub fn zoo(seed: u64) -> Vec<Edges> {
    let mut dice = Dice::new(seed);
    let mut size = |most: usize| 3 + dice.below(most) as u32;
    let core = generated(
        Family::Random {
            vertices: 40,
            edges: 700,
        },
        seed,
    );
    let hubs = (40..44).flat_map(|hub| {
        (0..400)
            .filter(move |v| !(40..=hub).contains(v))
            .map(move |v| (hub, v))
    });
    let shapes = [
        Edges::new(),
        star(1),
        star(size(300)),
        cycle(2 * size(40) + 1),
        cycle(2 * size(40)),
        clique(size(12)),
        clique(size(140)),
        clique(size(70))
            .into_iter()
            .filter(|&(u, v)| (u * 7 + v * 13) % 31 != 0)
            .collect(),
        regular(2 * size(200), 3, seed),
        regular(2 * size(100) + 40, size(40), seed),
        generated(
            Family::Random {
                vertices: 150,
                edges: 60 * u64::from(size(170)),
            },
            seed,
        ),
        generated(
            Family::Bipartite {
                left: 30,
                right: 50,
                edges: 10 * u64::from(size(140)),
            },
            seed,
        ),
        generated(
            Family::Grid {
                rows: size(20),
                columns: size(20),
            },
            seed,
        ),
        generated(
            Family::Rmat {
                scale: 10,
                edges: 5000,
            },
            seed,
        ),
        core.into_iter()
            .chain(hubs)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .filter(|&(u, v)| u < v || v < 40)
            .collect(),
        side_by_side(&[clique(130), star(129), star(128), cycle(900), star(60)]),
        flower_snark(2 * size(3) + 1),
    ];
    shapes
        .iter()
        .map(|edges| {
            if seed.is_multiple_of(2) {
                edges.clone()
            } else {
                dice.scramble(edges)
            }
        })
        .collect()
}

pub fn color_options(set: impl FnOnce(&mut ColorOptions)) -> ColorOptions {
    let mut options = ColorOptions::default();
    set(&mut options);
    options
}

/// Colors a graph and checks the result naively. Returns it with the graph's Δ.
#[track_caller]
pub fn checked_coloring(edges: &[(u32, u32)], options: &ColorOptions) -> (Coloring, u32) {
    let graph = Graph::from_edges(edges).unwrap();
    let coloring = vizing::color(&graph, options, &Context::default()).unwrap();
    assert_eq!(
        (coloring.colors.len(), graph.edges().count()),
        (edges.len(), edges.len())
    );
    let mut seen = HashSet::new();
    for ((u, v), &color) in graph.edges().zip(&coloring.colors) {
        assert!(
            seen.insert((u, color)) && seen.insert((v, color)),
            "clash at {u}-{v} under {options:?}"
        );
    }
    assert!(
        coloring
            .colors
            .iter()
            .copied()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .eq(0..coloring.color_count)
    );

    let mut ends: Vec<u32> = edges.iter().flat_map(|&(u, v)| [u, v]).collect();
    ends.sort_unstable();
    let max_degree = ends
        .chunk_by(|a, b| a == b)
        .map(|run| run.len() as u32)
        .max()
        .unwrap_or(0);
    assert!((max_degree..=coloring.color_count).contains(&coloring.lower_bound));
    vizing::audit_proof(
        &graph,
        &coloring.proof,
        coloring.lower_bound,
        &Context::default(),
    )
    .unwrap();
    (coloring, max_degree)
}

/// The fewest colors, by trying everything. It is meant to be plainly right, not quick.
pub fn chromatic_index(edges: &[(u32, u32)]) -> u32 {
    fn fits(edges: &[(u32, u32)], used: &mut [u32; 16], colors: u32, so_far: u32) -> bool {
        let Some((&(u, v), rest)) = edges.split_first() else {
            return true;
        };
        (0..colors.min(so_far + 1)).any(|color| {
            let (before, bit) = (*used, 1 << color);
            let is_free = (used[u as usize] | used[v as usize]) & bit == 0;
            used[u as usize] |= bit;
            used[v as usize] |= bit;
            let found = is_free && fits(rest, used, colors, so_far.max(color + 1));
            *used = before;
            found
        })
    }
    let degree = |v: u32| {
        edges
            .iter()
            .filter(|edge| edge.0 == v || edge.1 == v)
            .count() as u32
    };
    let mut by_degree = edges.to_vec();
    by_degree.sort_by_key(|&(u, v)| std::cmp::Reverse((degree(u), u).max((degree(v), v))));
    let touched = (0..16).filter(|&v| degree(v) > 0).count() as u32;
    let has_room = |colors: u32| colors * (touched / 2) >= edges.len() as u32;
    ((0..16).map(degree).max().unwrap()..)
        .find(|&colors| has_room(colors) && fits(&by_degree, &mut [0; 16], colors, 0))
        .unwrap()
}
