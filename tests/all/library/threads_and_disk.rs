//! Threads and spilling to disk change no byte of any result.

use vizing::{Algorithm, ColoringFormat, Context, Family, Format, Input, ReadOptions};

use crate::helpers::{graphs::*, support::*};

/// Shuffled lines with loops, repeats and a hub, and the ids written by `label`.
fn messy_list(label: fn(u32) -> String) -> String {
    let mut edges = generated(
        Family::Random {
            vertices: 9000,
            edges: 100_000,
        },
        1,
    );
    edges.extend(
        star(8000)
            .into_iter()
            .chain((0..9100).step_by(7).map(|v| (v, v)))
            .chain(vec![(5, 3); 20_000]),
    );
    Dice::new(14).shuffle(&mut edges);
    edges
        .into_iter()
        .map(|(u, v)| format!("{} {}\n", label(u), label(v)))
        .collect()
}

#[test]
fn spilling_gives_the_same_csr_file() {
    let labels: [fn(u32) -> String; 3] = [
        |v| v.to_string(),
        |v| (u64::from(v) * 40_009 * u64::from(v)).to_string(),
        |v| format!("a-longer-label-{v}"),
    ];
    for (index, label) in labels.into_iter().enumerate() {
        let text = messy_list(label);
        let [in_memory, spilled] = [None, Some(100_000)].map(|memory| {
            let options = options(|options| {
                (options.memory, options.multigraph, options.bipartite) =
                    (memory, index == 1, index == 2)
            });
            read_with(&text, &options).unwrap()
        });
        let file = written(&in_memory, Format::Csr);
        assert!(file == written(&spilled, Format::Csr));
        assert!(written(&in_memory, Format::EdgeList) == written(&spilled, Format::EdgeList));
        assert!(
            file == written(
                &read_with(&file, &options(|options| options.memory = Some(100_000))).unwrap(),
                Format::Csr
            )
        );
    }
    let folder = Folder::new();
    folder
        .pipe(
            "convert --memory 64K --temp-dir absent",
            messy_list(labels[0]),
        )
        .fails(2, &["absent"]);
    folder
        .pipe("convert --memory 64K --temp-dir .", messy_list(labels[0]))
        .ok();
    assert!(folder.names().is_empty());
}

#[test]
fn the_thread_count_changes_nothing() {
    let regular: String = regular(30_000, 14, 1)
        .iter()
        .map(|(u, v)| format!("{u} {v}\n"))
        .collect();
    for (text, algorithm) in [
        (&regular, Algorithm::Auto),
        (&regular, Algorithm::Vizing),
        (&messy_list(|v| format!("v{v}")), Algorithm::NearVizing),
    ] {
        let outputs = [1, 2, 5].map(|threads| {
            let (context, mut bytes) = (Context::default().with_threads(threads), Vec::new());
            let graph = vizing::read_graph(
                Input::reader("text", text.as_bytes()),
                &ReadOptions::default(),
                &context,
            )
            .unwrap();
            let coloring = vizing::color(
                &graph,
                &color_options(|options| options.algorithm = algorithm),
                &context,
            )
            .unwrap();
            let audited = vizing::audit(&graph, &coloring.colors, None, &context).unwrap();
            vizing::write_graph(&graph, Format::Csr, &mut bytes, &context).unwrap();
            for format in [ColoringFormat::Edges, ColoringFormat::Classes] {
                vizing::write_coloring(&audited, format, &mut bytes, &context).unwrap();
            }
            bytes
        });
        assert!(outputs[0] == outputs[1] && outputs[0] == outputs[2]);
    }
}

#[test]
fn long_lines_and_long_files_of_every_format_are_read_whole() {
    for edges in [star(200_000), regular(40_000, 5, 2), cycle(100_000)] {
        let graph = read(
            edges
                .iter()
                .map(|(u, v)| format!("{} {}\n", u + 1, v + 1))
                .collect::<String>(),
        );
        for format in [Format::Metis, Format::Dimacs, Format::MatrixMarket] {
            let crlf = String::from_utf8(written(&graph, format))
                .unwrap()
                .replace('\n', "\r\n");
            assert_eq!(
                read(crlf).info().fingerprint,
                graph.info().fingerprint,
                "{format}"
            );
        }
    }
}
