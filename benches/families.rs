//! The time to color over the time to read, for several families of graphs at many degrees.

use std::{fs, path::Path};

use vizing::{ColorOptions, Context, Family, Input, ReadOptions};

use crate::{
    chart::{self, Curve},
    graphs::Recipe,
    measure::{Result, print_row, print_table_head, timed},
};

const EDGES: u32 = 2_000_000;
const DEGREES: [u32; 12] = [3, 4, 6, 8, 12, 16, 24, 32, 64, 128, 256, 512];
const RUNS: usize = 3;

/// The graph of a family with about this mean degree, if it has one.
type ByDegree = fn(u32) -> Option<Recipe>;

const FAMILIES: [(&str, ByDegree); 6] = [
    ("random", random),
    ("bipartite", bipartite),
    ("R-MAT", rmat),
    ("regular", regular),
    ("torus", torus),
    ("ring", ring),
];

pub fn measure() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let text = folder.path().join("graph.txt");
    let mut curves = Vec::new();
    print_table_head(&["Family", "Best", "Worst", "At mean degree"]);
    for (name, by_degree) in FAMILIES {
        let mut points = Vec::new();
        for degree in DEGREES {
            if let Some(recipe) = by_degree(degree) {
                recipe.write(&text)?;
                points.push((degree, color_over_read(&text)?));
            }
        }
        let mut ranked = points.clone();
        ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (_, best) = ranked[0];
        let (degree, worst) = ranked[ranked.len() - 1];
        print_row(&[
            name.to_owned(),
            format!("{best:.2}"),
            format!("{worst:.2}"),
            degree.to_string(),
        ]);
        curves.push(Curve { name, points });
    }
    let picture = Path::new(env!("CARGO_TARGET_TMPDIR")).join("families.svg");
    fs::write(&picture, chart::draw_curves(&curves, &DEGREES))?;
    eprintln!("the chart is in {}", picture.display());
    Ok(())
}

/// From the quickest of several runs of each stage.
fn color_over_read(text: &Path) -> Result<f64> {
    let context = Context::default();
    let mut reading = f64::INFINITY;
    let mut coloring = f64::INFINITY;
    for _ in 0..RUNS {
        let input = Input::path(text);
        let (seconds, graph) =
            timed(|| vizing::read_graph(input, &ReadOptions::default(), &context));
        reading = reading.min(seconds);
        let graph = graph?;
        let (seconds, result) = timed(|| vizing::color(&graph, &ColorOptions::default(), &context));
        coloring = coloring.min(seconds);
        if !result?.is_optimal() {
            return Err(format!(
                "a graph of degree {} is not optimal",
                graph.info().max_degree
            )
            .into());
        }
    }
    Ok(coloring / reading)
}

/// An even number, or a regular graph would need one color more, which is easy.
fn vertices_for(degree: u32) -> u32 {
    2 * (EDGES / degree)
}

fn random(degree: u32) -> Option<Recipe> {
    Some(Recipe::Scrambled(Family::Random {
        vertices: vertices_for(degree),
        edges: EDGES.into(),
    }))
}

fn bipartite(degree: u32) -> Option<Recipe> {
    let side = vertices_for(degree) / 2;
    Some(Recipe::Scrambled(Family::Bipartite {
        left: side,
        right: side,
        edges: EDGES.into(),
    }))
}

fn rmat(degree: u32) -> Option<Recipe> {
    degree.is_power_of_two().then(|| {
        Recipe::Scrambled(Family::Rmat {
            scale: vertices_for(degree).next_power_of_two().ilog2(),
            edges: EDGES.into(),
        })
    })
}

fn regular(degree: u32) -> Option<Recipe> {
    Some(Recipe::Scrambled(Family::Regular {
        vertices: vertices_for(degree),
        degree,
    }))
}

fn torus(degree: u32) -> Option<Recipe> {
    let dimensions = degree / 2;
    let root = f64::from(vertices_for(degree)).powf(1.0 / f64::from(dimensions));
    let side = (root / 2.0).round() as u32 * 2;
    let exists = degree.is_multiple_of(2) && side >= 4;
    exists.then_some(Recipe::ScrambledTorus { dimensions, side })
}

fn ring(degree: u32) -> Option<Recipe> {
    degree.is_multiple_of(2).then_some(Recipe::ScrambledRing {
        vertices: vertices_for(degree),
        reach: degree / 2,
    })
}
