//! Each output form holds the right coloring, and labels stay text in all of them.

use vizing::Format;

use crate::helpers::{graphs, support::*};

const PATH: &str = "1 2 0\n2 3 1\n3 5 0\n";
const LABELS: [&str; 13] = [
    "a\tb",
    "two\nlines\r",
    "#tag",
    "%x",
    "say \"hi\", ok",
    "<b>&amp;",
    "back\\t",
    " padded ",
    "=1+1",
    "'@cmd",
    "-5",
    "é\u{1b}",
    "9",
];

/// A CSV file of a star with the awkward labels as its leaves.
fn awkward_star() -> String {
    let rows = LABELS.map(|label| format!("hub,\"{}\"\n", label.replace('"', "\"\"")));
    format!("source,target\n{}", rows.concat())
}

fn sorted_leaves(ends: impl Iterator<Item = String>) -> Vec<String> {
    let mut leaves: Vec<String> = ends.filter(|label| label != "hub").collect();
    leaves.sort();
    leaves
}

#[test]
fn each_form_is_as_documented() {
    let export = |form: &str| pipe(&format!("export --to {form}"), PATH).text();
    assert_eq!(export("csv"), "source,target,color\n1,2,0\n2,3,1\n3,5,0\n");
    assert_eq!(export("dimacs"), "p edge 5 3\ne 1 2 0\ne 2 3 1\ne 3 5 0\n");
    assert_eq!(
        export("mtx"),
        "%%MatrixMarket matrix coordinate integer symmetric\n5 5 3\n2 1 1\n3 2 2\n5 3 1\n"
    );
    assert_eq!(export("classes"), "0\t1 2\t3 5\n1\t2 3\n");
    let json = pipe("export --to json", PATH).json();
    assert_eq!(
        (&json["colors"], &json["edges"][2]),
        (
            &2.into(),
            &serde_json::json!({"source": 3, "target": 5, "color": 0})
        )
    );
    assert_eq!(export("svg").matches("<title>color 0</title>").count(), 3);
    assert_eq!(export("dot").matches(" -- ").count(), 3);
    pipe("verify", export("dimacs")).ok();
    assert_eq!(
        pipe("color --to json", "0 18446744073709551615\n").json()["edges"][0]["target"],
        "18446744073709551615"
    );
}

#[test]
fn the_extension_chooses_the_form() {
    let folder = Folder::new().with("path", PATH);
    for (name, form) in [
        ("a.CSV", "csv"),
        ("a.json", "json"),
        ("a.col", "dimacs"),
        ("a.mtx", "mtx"),
        ("a.classes", "classes"),
        ("a.bin", "binary"),
        ("a.dot", "dot"),
        ("a.svg", "svg"),
        ("a.colors", "edges"),
    ] {
        folder.run(&format!("export path -o {name}")).ok();
        assert_eq!(
            std::fs::read(folder.path(name)).unwrap(),
            folder.run(&format!("export path --to {form}")).stdout
        );
    }
    folder.run("export path -o a.csv.gz").ok();
    let unpacked =
        flate2::read::GzDecoder::new(std::fs::File::open(folder.path("a.csv.gz")).unwrap());
    assert_eq!(
        std::io::read_to_string(unpacked).unwrap(),
        folder.text("a.CSV")
    );
    folder.run("convert path -o a.json").fails(2, &["--to"]);
}

#[test]
fn awkward_labels_survive_every_form() {
    let folder = Folder::new().with("star", awkward_star());
    let color = |form: &str| folder.run(&format!("color star --to {form}")).text();
    let expected = sorted_leaves(LABELS.map(str::to_owned).into_iter());

    let edges = color("edges");
    assert!(
        edges
            .lines()
            .filter(|line| !line.starts_with("# "))
            .all(|line| line.split('\t').count() == 3 && !line.contains('#'))
    );
    for text in [&edges, &color("csv")] {
        folder.pipe("verify --graph star", text).ok();
        assert_eq!(folder.pipe("export", text).text(), edges);
    }
    let json: serde_json::Value = serde_json::from_str(&color("json")).unwrap();
    let ends = json["edges"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|edge| [&edge["source"], &edge["target"]]);
    assert_eq!(
        sorted_leaves(ends.map(|end| end.as_str().unwrap().to_owned())),
        expected
    );

    let csv = color("csv");
    let records = csv::Reader::from_reader(csv.as_bytes())
        .into_records()
        .map(Result::unwrap);
    let guarded = expected.iter().map(|label| {
        if ["=1+1", "'@cmd"].contains(&label.as_str()) {
            format!("'{label}")
        } else {
            label.clone()
        }
    });
    assert_eq!(
        sorted_leaves(records.flat_map(|row| [row[0].to_owned(), row[1].to_owned()])),
        sorted_leaves(guarded)
    );

    assert!(
        color("classes")
            .lines()
            .all(|line| line.split([' ', '\t']).count() == 3)
    );
    assert_mentions(
        &color("svg"),
        &[">&lt;b&gt;&amp;amp;<", "say &quot;hi&quot;", "é\\u{1b}"],
    );
    assert_mentions(
        &color("dot"),
        &[
            r#"label="say \"hi\", ok""#,
            r#"label="back\\t""#,
            r#"label="<b>&amp;amp;""#,
        ],
    );
}

#[test]
fn graphs_come_back_from_every_format() {
    let multigraph = options(|options| options.multigraph = true);
    let listed = |edges: &graphs::Edges| {
        edges
            .iter()
            .map(|(u, v)| format!("{} {}\n", 2 * u + 1, 2 * v + 1))
            .collect::<String>()
    };
    let as_list =
        options(|options| (options.format, options.multigraph) = (Some(Format::EdgeList), true));
    for edges in graphs::zoo(3)
        .into_iter()
        .skip(1)
        .chain([graphs::cycle(5).repeat(2)])
    {
        let graph = read_with(listed(&edges), &as_list).unwrap();
        for format in [
            Format::Csr,
            Format::EdgeList,
            Format::Dimacs,
            Format::Metis,
            Format::MatrixMarket,
        ] {
            let back = read_with(written(&graph, format), &multigraph).unwrap();
            assert_eq!(
                (back.info().format, back.info().fingerprint),
                (format, graph.info().fingerprint)
            );
        }
    }
    let square = read_with(
        "1 1\n1 2\n2 2\n",
        &options(|options| options.bipartite = true),
    )
    .unwrap();
    for (graph, format) in [
        (&square, Format::MatrixMarket),
        (&square, Format::EdgeList),
        (&read(awkward_star()), Format::EdgeList),
    ] {
        assert_eq!(
            read(written(graph, format)).info().fingerprint,
            graph.info().fingerprint
        );
    }
}

#[test]
fn labels_that_a_format_cannot_hold_are_kept_in_comments() {
    let run = pipe("convert --to metis", "b a\nb c\n");
    assert_mentions(&run.stderr, &["renumbered"]);
    assert_eq!(
        run.text(),
        "% METIS\n% id 1 is the label a\n% id 2 is the label b\n% id 3 is the label c\n3 2\n2\n1 3\n2\n"
    );
    assert_eq!(
        pipe("convert --to dimacs", "0 1\n").text(),
        "c id 1 is the label 0, and so on\np edge 2 1\ne 1 2\n"
    );
    assert_eq!(
        pipe("convert --to metis", "p edge 5 1\ne 2 4\n").text(),
        "5 1\n\n4\n\n2\n\n"
    );
}

#[test]
fn a_large_graph_gets_advice_instead_of_a_picture() {
    let graph = pipe("generate complete --vertices 40", "").ok().stdout;
    for form in ["svg", "dot"] {
        assert!(
            pipe(&format!("color --to {form}"), &graph)
                .fails(2, &["500 edges", "--to csv"])
                .stdout
                .is_empty()
        );
    }
}
