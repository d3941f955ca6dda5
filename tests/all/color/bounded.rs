//! The bounded path, forced on small graphs by the least budget that is accepted.

use std::collections::HashSet;

use vizing::{
    Algorithm, ColorOptions, ColoringFormat, Context, Error, Family, Format, Graph, GraphInfo,
    Input, ReadOptions, Verification,
};

use crate::helpers::{graphs::*, support::*};

fn min_budget(info: &GraphInfo) -> u64 {
    2 * info.edges + 24 * info.vertices
}

fn on_disk(graph: &Graph, algorithm: Algorithm, seed: u64) -> ColorOptions {
    color_options(|options| {
        options.algorithm = algorithm;
        options.seed = seed;
        options.memory = Some(min_budget(graph.info()));
    })
}

/// Colors on disk and checks the result naively. Returns the colors' number.
#[track_caller]
fn colors_on_disk(graph: &Graph, options: &ColorOptions) -> u32 {
    let context = Context::default();
    let coloring = vizing::color_within(graph, options, &context).unwrap();
    assert_mentions(&coloring.notes.concat(), &["on disk"]);
    let colors = coloring.audit(&context).unwrap().colors();
    assert_eq!(colors.len() as u64, graph.info().edges);
    let mut seen = HashSet::new();
    for ((u, v), &color) in graph.edges().zip(colors) {
        assert!(seen.insert((u, color)) && seen.insert((v, color)));
    }
    let count = coloring.summary.color_count;
    assert!(colors.iter().all(|&color| color < count));
    count
}

/// Each edge is there up to `most` times.
fn with_copies(edges: &[(u32, u32)], most: usize, dice: &mut Dice) -> Edges {
    let mut all = Edges::new();
    for &edge in edges {
        all.extend(vec![edge; 1 + dice.below(most)]);
    }
    all
}

fn read_as(edges: &[(u32, u32)], prefix: &str, options: &ReadOptions) -> Graph {
    let line = |(u, v): &(u32, u32)| format!("{prefix}{u} {prefix}{v}\n");
    let mut options = options.clone();
    options.format = Some(Format::EdgeList);
    options.header = Some(false);
    options.no_bipartite = !options.bipartite;
    read_with(edges.iter().map(line).collect::<String>(), &options).unwrap()
}

#[test]
fn every_family_keeps_vizings_bound() {
    for seed in 0..3 {
        for edges in zoo(seed).iter().filter(|edges| !edges.is_empty()) {
            let graph = Graph::from_edges(edges).unwrap();
            for algorithm in [Algorithm::Auto, Algorithm::Vizing] {
                let colors = colors_on_disk(&graph, &on_disk(&graph, algorithm, seed));
                assert!(colors <= graph.info().max_degree + 1);
            }
        }
    }
}

#[test]
fn multigraphs_keep_the_bounds_of_vizing_and_shannon() {
    let mut dice = Dice::new(1);
    let small = |edges: &Edges| (1..2000).contains(&edges.len());
    let mut shapes: Vec<_> = zoo(1).into_iter().filter(small).collect();
    shapes.push(side_by_side(&vec![cycle(3); 20]));
    for edges in shapes {
        for edges in [with_copies(&edges, 4, &mut dice), edges.repeat(5)] {
            let graph = Graph::from_edges(&edges).unwrap();
            let degree = graph.info().max_degree;
            let colors = colors_on_disk(&graph, &on_disk(&graph, Algorithm::Auto, 1));
            assert!(colors <= degree + graph.info().max_multiplicity.min(degree / 2));
        }
    }
}

#[test]
fn bipartite_graphs_get_delta_at_any_effort() {
    let mut dice = Dice::new(2);
    for degree in [2, 3, 7, 20] {
        let mut edges = Edges::new();
        for _ in 0..degree {
            let mut partners: Vec<u32> = (150..300).collect();
            dice.shuffle(&mut partners);
            edges.extend((0..).zip(partners));
        }
        let graph = Graph::from_edges(&dice.scramble(&edges)).unwrap();
        let mut options = on_disk(&graph, Algorithm::Auto, 0);
        options.effort = 0;
        assert_eq!(colors_on_disk(&graph, &options), degree);
    }
}

#[test]
fn repairs_reach_delta_where_the_sweep_leaves_holes() {
    let hubs =
        (0..60).flat_map(|hub| (0..400).map(move |step| (hub, 60 + (hub * 97 + step * 7) % 4001)));
    let with_triangle = side_by_side(&[hubs.collect(), cycle(3)]);
    for edges in [regular(2000, 32, 1), regular(300, 200, 2), with_triangle] {
        let small = options(|options| options.memory = Some(2000));
        let graph = read_as(&Dice::new(3).scramble(&edges), "", &small);
        let mut options = ColorOptions::default();
        options.memory = Some(options.memory_needed(graph.info()) * 2 / 3);
        assert_eq!(colors_on_disk(&graph, &options), graph.info().max_degree);
    }
}

#[test]
fn narrow_slices_reach_delta_in_few_passes() {
    let small = options(|options| options.memory = Some(2000));
    let graph = read_as(&regular(4000, 80, 1), "", &small);
    let info = graph.info();
    let options = on_disk(&graph, Algorithm::Auto, 0);
    let coloring = vizing::color_within(&graph, &options, &Context::default()).unwrap();
    assert_eq!(coloring.summary.color_count, info.max_degree);
    // Loading a slice counts as one unit of work for each edge.
    let slices = coloring.summary.steps.last().unwrap();
    assert_eq!(slices.name, "slices");
    assert!(slices.work < 75 * info.edges, "{slices:?}");
}

#[test]
fn a_budget_that_fits_the_table_keeps_the_proofs() {
    let graph = Graph::from_edges(&flower_snark(5)).unwrap();
    let mut options = ColorOptions::default();
    options.memory = Some(options.memory_needed(graph.info()));
    let coloring = vizing::color_within(&graph, &options, &Context::default()).unwrap();
    assert_eq!(coloring.summary.lower_bound, 4);
}

#[test]
fn what_needs_the_table_is_refused_with_a_budget_that_does() {
    let context = Context::default();
    let graph = Graph::from_edges(&regular(500, 20, 1)).unwrap();
    let wishes: [fn(&mut ColorOptions); 4] = [
        |options| options.balance = true,
        |options| options.in_memory = true,
        |options| options.algorithm = Algorithm::NearVizing,
        |options| options.algorithm = Algorithm::Greedy,
    ];
    for wish in wishes {
        let mut options = on_disk(&graph, Algorithm::Auto, 0);
        wish(&mut options);
        let Err(Error::Memory { needed, .. }) = vizing::color_within(&graph, &options, &context)
        else {
            panic!("{options:?} was not refused");
        };
        options.memory = Some(needed);
        let coloring = vizing::color_within(&graph, &options, &context).unwrap();
        assert!(coloring.notes.is_empty());
    }
}

fn verified<'g>(bytes: &[u8], graph: Option<&'g Graph>, memory: Option<u64>) -> Verification<'g> {
    let options = options(|options| options.memory = memory);
    vizing::verify(
        Input::reader("colors", bytes),
        graph,
        &options,
        &Context::default(),
    )
    .unwrap()
}

fn exported(found: &Verification<'_>, format: ColoringFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    vizing::write_coloring(
        &found.audited().unwrap(),
        format,
        &mut bytes,
        &Context::default(),
    )
    .unwrap();
    bytes
}

/// Graphs with each kind of label, read and colored on disk, and the lines of their colorings.
fn stored_colorings() -> Vec<(Graph, Vec<String>)> {
    let context = Context::default();
    let hubs = generated(
        Family::Rmat {
            scale: 9,
            edges: 3000,
        },
        1,
    );
    let parallel = with_copies(&regular(200, 6, 1), 3, &mut Dice::new(4));
    let small = options(|options| options.memory = Some(2000));
    let mut multigraph = small.clone();
    multigraph.multigraph = true;
    let mut bipartite = small.clone();
    bipartite.bipartite = true;
    let mut stored = Vec::new();
    for graph in [
        read_as(&regular(300, 20, 1), "", &small),
        read_as(&hubs, "7000000000", &small),
        read_as(&hubs, "", &bipartite),
        read_as(&parallel, "v", &multigraph),
    ] {
        let options = on_disk(&graph, Algorithm::Auto, 0);
        let coloring = vizing::color_within(&graph, &options, &context).unwrap();
        let audited = coloring.audit(&context).unwrap();
        let mut bytes = Vec::new();
        vizing::write_coloring(&audited, ColoringFormat::Edges, &mut bytes, &context).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        stored.push((
            graph,
            text.split_inclusive('\n').map(str::to_owned).collect(),
        ));
    }
    stored
}

#[test]
fn verify_on_disk_finds_each_kind_of_damage_as_in_memory() {
    let mut dice = Dice::new(5);
    for (graph, lines) in stored_colorings() {
        let field =
            |line: usize, place: usize| lines[line].trim_end().split('\t').nth(place).unwrap();
        let row = |u: &str, v: &str, color: &str| format!("{u}\t{v}\t{color}\n");
        for start in [1, lines.len() / 2, lines.len() * 9 / 10] {
            let at = (start..)
                .find(|&at| field(at, 0) == field(at + 1, 0))
                .unwrap();
            let [u, v, color] = [0, 1, 2].map(|place| field(at, place));
            let same = lines[at].clone();
            // What stands in the place of one line, and what is said of it with and without the graph.
            for (replacement, with_graph, alone) in [
                (row(u, v, field(at + 1, 2)), "share color", "share color"),
                (row(u, v, "99999999999"), "checksum", "checksum"),
                (String::new(), "is missing", "checksum"),
                (same.repeat(2), "is repeated", "checksum"),
                (row(u, "stranger", color), "not in the graph", "checksum"),
                (same.clone() + &row(u, u, color), "the edge", "checksum"),
                (row(u, v, "x"), "whole number", "whole number"),
            ] {
                let mut damaged = lines.clone();
                damaged[at] = replacement;
                for is_shuffled in [false, true] {
                    if is_shuffled {
                        dice.shuffle(&mut damaged);
                    }
                    let text = damaged.concat();
                    for (given, words) in [(Some(&graph), with_graph), (None, alone)] {
                        let found = verified(text.as_bytes(), given, Some(2000));
                        assert_mentions(&found.audited().unwrap_err().to_string(), &[words]);
                        let free = verified(text.as_bytes(), given, None);
                        assert_eq!(found.problems, free.problems);
                        assert_eq!(found.problem_count, free.problem_count);
                    }
                }
            }
        }
        let cut_off = lines[..lines.len() / 2].concat();
        let found = verified(cut_off.as_bytes(), Some(&graph), Some(2000));
        assert_mentions(&found.problems[0].message, &["cut off"]);
    }
}

#[test]
fn export_on_disk_gives_the_same_bytes() {
    use ColoringFormat::{Binary, Classes, Csv, Dimacs, Edges, Json, MatrixMarket};
    for (graph, mut lines) in stored_colorings() {
        for _ in 0..2 {
            let text = lines.concat();
            for given in [Some(&graph), None] {
                let found = verified(text.as_bytes(), given, Some(2000));
                let free = verified(text.as_bytes(), given, None);
                for format in [Edges, Csv, Json, Dimacs, MatrixMarket, Classes, Binary] {
                    assert!(exported(&found, format) == exported(&free, format));
                }
                let mut binary = exported(&found, Binary);
                assert_eq!(
                    verified(&binary, Some(&graph), Some(2000)).colors(),
                    found.colors()
                );
                binary[100] ^= 1;
                assert!(!verified(&binary, Some(&graph), Some(2000)).is_valid());
            }
            Dice::new(6).shuffle(&mut lines);
        }
    }
}

#[test]
fn a_graph_of_many_windows_goes_from_a_pipe_to_a_verified_coloring() {
    let folder = Folder::new();
    let script = "vizing generate regular -n 70000 -d 10 --to edges -o graph
        for threads in 1 3; do
            cat graph | vizing color -a vizing --memory 4M --temp-dir . --threads $threads -o $threads
        done
        cmp 1 3
        sort -r 1 | vizing verify --graph graph --memory 4M --temp-dir .";
    let run = folder.shell(script).ok();
    assert_mentions(&run.stderr, &["note: the colors were kept on disk"]);
    assert_mentions(&run.text(), &["valid: 350,000 edges"]);
    assert_eq!(folder.names(), ["1", "3", "graph"]);
}

#[test]
fn a_full_scratch_disk_leaves_nothing_behind() {
    let folder = Folder::new();
    folder
        .run("generate regular -n 2000 -d 40 -o graph.csr")
        .ok();
    folder.run("color graph.csr -o colors").ok();
    for command in [
        "color graph.csr -o out",
        "verify colors",
        "export colors --graph graph.csr -o out",
    ] {
        let script = format!("ulimit -f 64; vizing {command} --memory 200K --temp-dir .");
        folder
            .shell(&script)
            .fails(2, &["a temporary file", "--temp-dir"]);
        assert_eq!(folder.names(), ["colors", "graph.csr"]);
    }
}

#[test]
fn an_overfull_part_of_a_multigraph_is_proven_on_disk() {
    let edges = side_by_side(&[clique(3).repeat(2000), vec![(0, 1)]]);
    let graph = Graph::from_edges(&edges).unwrap();
    let options = on_disk(&graph, Algorithm::Auto, 0);
    assert_eq!(colors_on_disk(&graph, &options), 6000);
    let coloring = vizing::color_within(&graph, &options, &Context::default()).unwrap();
    assert!(coloring.summary.is_optimal());
}

#[test]
fn a_heavy_clique_reaches_its_degree_on_disk() {
    let edges = with_copies(&clique(12), 600, &mut Dice::new(1));
    let graph = Graph::from_edges(&edges).unwrap();
    let options = color_options(|options| options.memory = Some(560_000));
    assert_eq!(colors_on_disk(&graph, &options), graph.info().max_degree);
}
