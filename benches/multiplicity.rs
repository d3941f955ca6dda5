//! Heavy multigraphs: ten times the multiplicity may cost at most twenty times the time.

use vizing::{Algorithm, ColorOptions, Context, Graph};

use crate::measure::{Result, print_row, print_table_head, timed};

const FACTOR: usize = 10;
const MAX_SLOWDOWN: f64 = 20.0;
/// About so many edges are in the lighter graph of each pair.
const EDGES: usize = 200_000;
const RUNS: usize = 3;

/// The ends of each bundle, and its share of the edges.
type Shape = Vec<((u32, u32), usize)>;

struct Run {
    seconds: f64,
    /// The colors beyond the lower bound.
    excess: u32,
}

pub fn measure() -> Result<()> {
    let shapes = [
        ("Petersen", petersen()),
        ("ring of triangles", ring_of_triangles(20)),
        ("unequal odd ring", unequal_ring(101)),
    ];
    print_table_head(&[
        "Graph",
        "Algorithm",
        "Seconds",
        "With ten times the edges",
        "Ratio",
        "Colors over the bound",
    ]);
    let mut worst: f64 = 0.0;
    for (name, shape) in shapes {
        let scale = EDGES / shape.iter().map(|(_, share)| share).sum::<usize>();
        let light = multigraph(&shape, scale)?;
        let heavy = multigraph(&shape, FACTOR * scale)?;
        for algorithm in [Algorithm::Auto, Algorithm::Vizing] {
            let light = quickest(&light, algorithm)?;
            let heavy = quickest(&heavy, algorithm)?;
            let ratio = heavy.seconds / light.seconds;
            worst = worst.max(ratio);
            print_row(&[
                name.to_owned(),
                algorithm.to_string(),
                format!("{:.3}", light.seconds),
                format!("{:.3}", heavy.seconds),
                format!("{ratio:.1}"),
                format!("{} and {}", light.excess, heavy.excess),
            ]);
        }
    }
    if worst > MAX_SLOWDOWN {
        return Err(format!("{FACTOR} times the edges took {worst:.1} times as long").into());
    }
    Ok(())
}

fn quickest(graph: &Graph, algorithm: Algorithm) -> Result<Run> {
    let mut options = ColorOptions::default();
    options.algorithm = algorithm;
    let mut run = Run {
        seconds: f64::INFINITY,
        excess: 0,
    };
    for _ in 0..RUNS {
        let (seconds, coloring) = timed(|| vizing::color(graph, &options, &Context::default()));
        let coloring = coloring?;
        run.seconds = run.seconds.min(seconds);
        run.excess = coloring.color_count - coloring.lower_bound;
    }
    Ok(run)
}

/// The scale is made odd, which is the hard case: halving it leaves an edge over in each bundle.
fn multigraph(shape: &Shape, scale: usize) -> Result<Graph> {
    let mut edges = Vec::new();
    for &(ends, share) in shape {
        edges.resize(edges.len() + share * (scale | 1), ends);
    }
    Ok(Graph::from_edges(&edges)?)
}

/// It needs one color more than its degree, and no set shows that, so every search runs to its end.
fn petersen() -> Shape {
    let from = |v| [(v, (v + 1) % 5), (v, 5 + v), (5 + v, 5 + (v + 2) % 5)];
    (0..5).flat_map(from).map(|ends| (ends, 1)).collect()
}

/// An even number of triangles, each tied to both neighbors and to the one opposite. It fits its
/// degree only if every color has an edge in every triangle.
fn ring_of_triangles(count: u32) -> Shape {
    let mut shape = Shape::new();
    for index in 0..count {
        let [a, b, c] = [0, 1, 2].map(|corner| 3 * index + corner);
        let next = 3 * ((index + 1) % count);
        shape.extend([((a, b), 5), ((b, c), 3), ((a, c), 3), ((b, next), 3)]);
        if index < count / 2 {
            shape.push(((c, c + 3 * count / 2), 5));
        }
    }
    shape
}

/// It is overfull, and a tail keeps the counts of the whole graph from showing that.
fn unequal_ring(length: u32) -> Shape {
    let bundle = |v| ((v, (v + 1) % length), 200 + v as usize % 2);
    (0..length).map(bundle).chain([((0, length), 1)]).collect()
}
