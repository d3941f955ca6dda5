//! The graphs that are measured.

use std::{
    fs::File,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash},
    io::{BufWriter, Write},
    path::Path,
};

use vizing::{Context, Family};

use crate::measure::Result;

const SIDE: u32 = 1000;
const GRID: Family = Family::Grid {
    rows: SIDE,
    columns: SIDE,
};

#[derive(Clone, Copy)]
pub enum Recipe {
    Generated(Family),
    /// The same graph with its ids and its rows in random order.
    Scrambled(Family),
    /// A grid that wraps round, so that every vertex needs every color; also in random order.
    ScrambledTorus {
        dimensions: u32,
        side: u32,
    },
    /// A circle on which each vertex is joined to the next `reach` ones; also in random order.
    ScrambledRing {
        vertices: u32,
        reach: u32,
    },
}

pub const GRAPHS: [(&str, Recipe); 9] = [
    ("grid", Recipe::Generated(GRID)),
    ("scrambled grid", Recipe::Scrambled(GRID)),
    (
        "scrambled torus",
        Recipe::ScrambledTorus {
            dimensions: 2,
            side: SIDE,
        },
    ),
    (
        "3-regular",
        Recipe::Generated(Family::Regular {
            vertices: 1_000_000,
            degree: 3,
        }),
    ),
    (
        "32-regular",
        Recipe::Generated(Family::Regular {
            vertices: 250_000,
            degree: 32,
        }),
    ),
    (
        "bipartite",
        Recipe::Generated(Family::Bipartite {
            left: 50_000,
            right: 50_000,
            edges: 3_200_000,
        }),
    ),
    (
        "dense",
        Recipe::Generated(Family::Random {
            vertices: 4000,
            edges: 4_000_000,
        }),
    ),
    (
        "complete",
        Recipe::Generated(Family::Complete { vertices: 2000 }),
    ),
    (
        "R-MAT",
        Recipe::Generated(Family::Rmat {
            scale: 20,
            edges: 8_000_000,
        }),
    ),
];

type Edges = Vec<(u32, u32)>;

impl Recipe {
    /// Writes the graph as `u v` lines.
    pub fn write(self, path: &Path) -> Result<()> {
        let edges = match self {
            Self::Generated(family) => generated(family)?,
            Self::Scrambled(family) => scrambled(generated(family)?),
            Self::ScrambledTorus { dimensions, side } => scrambled(torus(dimensions, side)),
            Self::ScrambledRing { vertices, reach } => scrambled(ring(vertices, reach)),
        };
        let mut file = BufWriter::new(File::create(path)?);
        for (u, v) in edges {
            writeln!(file, "{u} {v}")?;
        }
        Ok(file.flush()?)
    }
}

fn generated(family: Family) -> Result<Edges> {
    let graph = vizing::generate(family, 1, &Context::default())?;
    Ok(graph.edges().collect())
}

fn torus(dimensions: u32, side: u32) -> Edges {
    let mut edges = Edges::new();
    for v in 0..side.pow(dimensions) {
        for dimension in 0..dimensions {
            let stride = side.pow(dimension);
            let place = v / stride % side;
            let next_place = (place + 1) % side;
            edges.push((v, v - place * stride + next_place * stride));
        }
    }
    edges
}

fn ring(vertices: u32, reach: u32) -> Edges {
    let from = |v| (1..=reach).map(move |step| (v, (v + step) % vertices));
    (0..vertices).flat_map(from).collect()
}

fn scrambled(mut edges: Edges) -> Edges {
    let highest = edges.iter().map(|&(u, v)| u.max(v)).max().unwrap_or(0);
    let mut ids: Vec<u32> = (0..=highest).collect();
    shuffle(&mut ids);
    for edge in &mut edges {
        *edge = (ids[edge.0 as usize], ids[edge.1 as usize]);
    }
    shuffle(&mut edges);
    edges
}

/// Sorts by a hash with a fixed key, so every run has the same order.
fn shuffle<T: Hash + Copy>(items: &mut [T]) {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    items.sort_by_cached_key(|&item| hasher.hash_one(item));
}
