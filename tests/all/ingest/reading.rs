//! Every format gives the same graph, however it was saved.

use vizing::{Context, Format, Graph, Input, ReadOptions};

use crate::helpers::support::*;

const HOUSE: &str = "1-2 1-4 2-3 2-4 3-4 3-5 4-5 5-6 5-7 7-8 8-9";
const HOUSE_FROM_ZERO: &str = "0-1 0-3 1-2 1-3 2-3 2-4 3-4 4-5 4-6 6-7 7-8";

fn house_in(name: &str) -> &'static str {
    if name.ends_with('6') {
        HOUSE_FROM_ZERO
    } else {
        HOUSE
    }
}

/// Content cannot tell two of the formats from a table.
#[track_caller]
fn read_fixture(name: &str, bytes: &[u8]) -> Graph {
    let format = match name {
        "house.adjlist" => Some(Format::AdjacencyList),
        "house.edge-index" => Some(Format::EdgeIndex),
        _ => None,
    };
    let outcome = read_with(bytes, &options(|options| options.format = format));
    outcome.unwrap_or_else(|error| {
        panic!("{name}: {error}\nin {:?}", bytes.escape_ascii().to_string())
    })
}

fn text_fixtures() -> impl Iterator<Item = (String, String)> {
    fixtures_in("formats")
        .into_iter()
        .filter(|(name, _)| !name.ends_with(".b") && !name.starts_with("house.txt."))
        .map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap()))
}

#[test]
fn each_format_is_recognized_by_content() {
    let found: Vec<_> = fixtures_in("formats")
        .into_iter()
        .map(|(name, bytes)| {
            let graph = read_fixture(&name, &bytes);
            assert_eq!(
                (edges(&graph).as_str(), graph.info().vertices),
                (house_in(&name), 9),
                "{name}"
            );
            let named = read_with(
                &bytes,
                &options(|options| options.format = Some(graph.info().format)),
            )
            .unwrap();
            assert_eq!(named.info(), graph.info());
            graph.info().format.name()
        })
        .collect();
    let expected = "adjlist dimacs dimacs-bin csv edge-index graph6 gml pace metis graphml mtx pajek edgelist-nm \
                    sparse6 sif tsv edgelist edgelist edgelist edgelist edgelist konect";
    assert_eq!(found.join(" "), expected);
}

#[test]
fn other_ways_of_saving_change_nothing() {
    for (name, text) in text_fixtures() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let (front, back) = text.as_bytes().split_at(text.len() / 2);
        let comment = if name.ends_with(".col") || name.ends_with(".gr") {
            "c"
        } else {
            "%"
        };
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            text.replace(' ', " \t  ")
                .replace('\n', " \n ")
                .into_bytes(),
            text.replace('\n', &format!("\n{comment} a remark, 1 2\n"))
                .into_bytes(),
            format!("\n\n{text}\n\n\x1a").into_bytes(),
            if name.ends_with('6') {
                text.clone()
            } else {
                text.to_uppercase()
            }
            .into_bytes(),
            [gzip(front), gzip(b""), gzip(back), vec![0; 700]].concat(),
            gzip(&gzip(&utf16(&format!("\u{feff}{text}"), u16::to_le_bytes))),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(
                edges(&read_fixture(&name, variant)),
                house_in(&name),
                "variant {index} of {name}"
            );
        }
    }
}

#[test]
fn metis_is_read_with_every_fmt() {
    let neighbors: [&[u32]; 5] = [&[2, 3], &[1, 3], &[1, 2, 5], &[], &[3]];
    for (fmt, ncon) in [
        "0", "1", "10", "11", "100", "101", "110", "111", "001", "010",
    ]
    .into_iter()
    .flat_map(|fmt| [(fmt, 1), (fmt, 3)])
    {
        let digit = |place: u32| fmt.parse::<usize>().unwrap() / 10_usize.pow(place) % 10;
        let ncon_field = if digit(1) == 1 && ncon > 1 { " 3" } else { "" };
        let mut text = format!("5 4 {fmt}{ncon_field}\n");
        for row in neighbors {
            text += &"7 ".repeat(digit(2) + digit(1) * ncon);
            text.extend(row.iter().map(|v| format!("{v} {}", "2 ".repeat(digit(0)))));
            text.push('\n');
        }
        let graph = read(&text);
        assert_eq!(
            (edges(&graph).as_str(), graph.info().vertices),
            ("1-2 1-3 2-3 3-5", 5),
            "{text}"
        );
    }
}

#[test]
fn the_name_breaks_a_tie_between_metis_and_an_edge_list() {
    let text = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    let read_as = |name: &str| {
        vizing::read_graph(
            Input::reader(name, text.as_bytes()),
            &ReadOptions::default(),
            &Context::default(),
        )
    };
    assert_eq!(edges(&read_as("cycle.graph").unwrap()), "1-2 1-4 2-3 3-4");
    assert_eq!(edges(&read_as("pairs.edges").unwrap()), "1-3 2-4");
    assert_mentions(
        &read_as("stdin").unwrap_err().to_string(),
        &["⟨format = metis⟩", "⟨format = edgelist⟩"],
    );
}

#[test]
fn a_dimacs_count_may_mean_lines_edges_or_both_directions() {
    let (once, twice) = (
        "e 1 2\ne 2 3\ne 3 4\n",
        "e 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\n",
    );
    let strict = options(|options| options.strict = true);
    for (count, body, is_doubtful) in [
        (3, once, false),
        (6, twice, false),
        (3, twice, false),
        (6, once, true),
        (2, once, true),
    ] {
        let graph = read(format!("p edge 5 {count}\n{body}"));
        assert_eq!(
            (edges(&graph).as_str(), graph.info().vertices),
            ("1-2 2-3 3-4", 5)
        );
        assert_eq!(graph.notes().len(), usize::from(is_doubtful));
        assert_eq!(
            read_with(format!("p edge 5 {count}\n{body}"), &strict).is_ok(),
            !is_doubtful && body == once
        );
    }
    let cut_off = format!("p edge 5 5\n{once}");
    pipe("info", &cut_off).fails(2, &["line 1", "cut off", "--ignore-counts"]);
    assert_eq!(
        pipe("info --json --ignore-counts", &cut_off).json()["edges"],
        3
    );
}

#[test]
fn loops_and_repeats_are_counted_or_refused_with_their_line() {
    let text = "1 2\n# note\n2 3\n3 3\n2 1\n9 9\n";
    let info = read(text).info().clone();
    assert_eq!(
        (info.vertices, info.edges, info.self_loops, info.duplicates),
        (4, 2, 2, 1)
    );
    pipe("info --strict", text).fails(2, &["line 4", "3–3 is a loop"]);
    pipe("info --strict", "1 2\n2 3\n\n2 1\n").fails(2, &["line 4", "repeats the one on line 1"]);
    pipe("info --strict --multigraph", "1 2\n2 3\n\n2 1\n").ok();
}

#[test]
fn two_id_spaces_stay_apart() {
    let bipartite = options(|options| options.bipartite = true);
    let graphs = [
        read("% bip unweighted\n% 3 2 3\n1 1\n1 3\n2 2\n"),
        read("% bip unweighted\n1 1\n1 3\n2 2\n"),
        read("%%MatrixMarket matrix coordinate pattern general\n2 3 3\n1 1\n1 3\n2 2\n"),
        read("2 3 3\n1 1\n1 3\n2 2\n"),
        read_with("1 1\n1 3\n2 2\n", &bipartite).unwrap(),
    ];
    for graph in &graphs {
        assert_eq!(
            (
                edges(graph).as_str(),
                graph.info().rows,
                graph.info().vertices
            ),
            ("1-1 1-3 2-2", Some(2), 5)
        );
        assert_eq!(graph.info().fingerprint, graphs[0].info().fingerprint);
    }
    let fingerprint = |text: &str| read_with(text, &bipartite).unwrap().info().fingerprint;
    assert_ne!(fingerprint("1 2\n"), fingerprint("2 1\n"));
}

#[test]
fn a_mirrored_listing_is_one_edge_of_a_multigraph() {
    let multigraph = options(|options| options.multigraph = true);
    let matrix = |kind: &str, entries: &str| {
        format!(
            "%%MatrixMarket matrix coordinate pattern {kind}\n3 3 {}\n{entries}",
            entries.lines().count()
        )
    };
    for (text, expected) in [
        ("3 3\n2 2\n1 1 3\n2\n".to_owned(), "1-2 1-2 2-3"),
        (matrix("symmetric", "2 1\n2 1\n1 2\n3 2\n"), "1-2 1-2 2-3"),
        (matrix("general", "2 1\n1 2\n3 2\n2 3\n"), "1-2 2-3"),
        (matrix("general", "2 1\n1 2\n3 2\n"), "1-2 1-2 2-3"),
        ("a b\nb a\nb c\n".to_owned(), "a-b a-b b-c"),
    ] {
        assert_eq!(
            edges(&read_with(&text, &multigraph).unwrap()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn hand_edited_matrices_and_other_dialects_are_read() {
    for (text, format) in [
        (
            "%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
            Format::MatrixMarket,
        ),
        ("3 3 2\n2 1\n3 2\n", Format::MatrixMarket),
        (
            "%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 2\n1 2\n3 2\n",
            Format::EdgeList,
        ),
        (
            "p sp 3 2\nn 1 s\na 1 2 7\na 2 3 -1\nf 1 2\n",
            Format::Dimacs,
        ),
        ("My graph\np col 3 2\ne 1 2\ne 2.0 3\n", Format::Dimacs),
        ("3 2\n1 2 0.5\n2 3 0.5\n", Format::CountedEdgeList),
        ("My graph\n3 2 1\n2 5\n1 5 3 7\n2 7\n", Format::Metis),
        ("My graph\n% sym unweighted\n1 2\n2 3\n", Format::Konect),
        (
            "My graph\n%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n,,\n2 3\n",
            Format::MatrixMarket,
        ),
    ] {
        let graph = read(text);
        assert_eq!(
            (edges(&graph).as_str(), graph.info().format),
            ("1-2 2-3", format),
            "{text}"
        );
    }
}

#[test]
fn one_of_many_graphs_can_be_picked() {
    let text = ">>graph6<<Bw\nA_\n:Bc\n";
    pipe("info", text).fails(2, &["line 2", "many graphs", "--pick"]);
    pipe("info --pick 4", text).fails(2, &["holds 3"]);
    let picked = [1, 2, 3].map(|pick| {
        edges(&read_with(text, &options(|options| options.pick = Some(pick))).unwrap())
    });
    assert_eq!(picked, ["0-1 0-2 1-2", "0-1", "0-1 0-2"]);
}

#[test]
fn a_symmetric_matrix_has_both_triangles_in_two_id_spaces() {
    let text = "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 4\n2 1 5\n3 2 6\n";
    for multigraph in [false, true] {
        let mut options = options(|options| options.bipartite = true);
        options.multigraph = multigraph;
        options.strict = true;
        let graph = read_with(text, &options).unwrap();
        assert_eq!(edges(&graph), "1-1 1-2 2-1 2-3 3-2");
        assert_eq!((graph.info().vertices, graph.notes().len()), (6, 0));
    }
}

#[test]
fn konect_multiplicities_get_a_note_in_a_multigraph() {
    let multigraph = options(|options| options.multigraph = true);
    let notes = |text: &str| read_with(text, &multigraph).unwrap().notes().join("\n");
    let counted = "% sym positive\n1 2 1\n2 3 4\n";
    assert_mentions(&notes(counted), &["line 1", "third column"]);
    assert_eq!(notes("% sym positive\n1 2 1\n2 3 1\n"), "");
    assert_eq!(notes("% sym posweighted\n1 2 1\n2 3 4\n"), "");
    assert!(read(counted).notes().is_empty());
}
