//! Adjacency lists, two long rows and SIF: the formats that could pass for an edge list.

use vizing::{Format, Graph, Result};

use crate::helpers::support::*;

const NETWORKX_COMMENTS: &str = "#write.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n";

fn read_as(format: Format, text: &str) -> Result<Graph> {
    read_with(text, &options(|options| options.format = Some(format)))
}

#[test]
fn adjacency_lists_come_with_many_separators() {
    for text in [
        "1 2 3\n2 3 # the roof\n4\n",
        "1\t2\t3\n2\t3\t\n4\t\t\n",
        "1,2,3\n2, 3,\n4,,\n,,\n",
        "1;2;3\n2;3\n4\n",
        "1: 2 3\n2: 3\n4:\n",
        "1: [2, 3]\n2: [3]\n4: []\n",
        "1:2,3\n2:3\n4:\n",
        "1 2,3\n2 3\n4\n",
        "1 2\t3\n2\t3\n4\n",
        "1 -> 2 3\n2 -> 3\n4 ->\n",
        "1\t2,3\n2\t3\n4\n",
        "1\t2 3\n2\t1 3\n3\t1 2\n4\n",
        "\"1\" \"2\" \"3\"\n2 3.0\n4\n",
    ] {
        let graph = read_as(Format::AdjacencyList, text).unwrap();
        assert_eq!(
            (edges(&graph).as_str(), graph.info().vertices),
            ("1-2 1-3 2-3", 4),
            "{text}"
        );
    }
    for (text, expected) in [
        ("(0, 0) (0, 1) (1, 0)\n", "(0, 0)-(0, 1) (0, 0)-(1, 0)"),
        ("A b\tC, d\tE\nC, d\n", "A b-C, d A b-E"),
        ("x:1 x:2\n", "x:1-x:2"),
    ] {
        assert_eq!(
            edges(&read_as(Format::AdjacencyList, text).unwrap()),
            expected
        );
    }
}

#[test]
fn networkx_lists_are_held_to_a_line_for_each_vertex() {
    let whole = format!("{NETWORKX_COMMENTS}a b c\nb\nc\n");
    assert_eq!(
        edges(&read_as(Format::AdjacencyList, &whole).unwrap()),
        "a-b a-c"
    );
    for broken in ["a b c\nb\n", "Team A Team B\nTeam B\n"] {
        let text = format!("{NETWORKX_COMMENTS}{broken}");
        pipe("info --from adjlist", text).fails(2, &["cut off", "blanks"]);
    }
}

#[test]
fn a_networkx_list_is_never_taken_for_metis() {
    let body = "3 2\n2\n1 3\n2\n";
    assert_eq!(read(body).info().format, Format::Metis);
    let outcome = read_with(format!("{NETWORKX_COMMENTS}{body}"), &options(|_| {}));
    assert!(!outcome.is_ok_and(|graph| graph.info().format == Format::Metis));
}

#[test]
fn two_long_rows_are_read_in_pieces() {
    let row = |first: u32| (first..first + 60_000).map(|id| format!("{id}.000000000000000000e+00"));
    for separator in [" ", ","] {
        let [upper, lower] = [0, 1].map(|first| row(first).collect::<Vec<_>>().join(separator));
        let graph = read_as(Format::EdgeIndex, &format!("# ends\n{upper}\r\n{lower}")).unwrap();
        assert!(graph.edges().eq((0..60_000).map(|v| (v, v + 1))));
    }
    let spaced = read_as(Format::EdgeIndex, "a b,,c,\n,,,\nc,,d e,\n").unwrap();
    assert_eq!(edges(&spaced), "a b-c c-d e");
    pipe("info --from edge-index", "1,,3\n2,3,4\n").fails(2, &["column 2 is empty"]);
    pipe("info --from edge-index", "\"a,b\",c\nd,\"e,f\"\n").fails(2, &["inside its quotes"]);
    pipe("info --from edge-index", "1 2\n2 nan\n").fails(2, &["line 2", "missing"]);
    pipe("info --from edge-index", "1 2 3\n2 3\n").fails(2, &["line 2", "3 ids", "has 2"]);
}

#[test]
fn a_huge_first_line_is_judged_by_its_start() {
    use std::io::Read;
    for (piece, verdict) in [("12 ", "edge-index"), ("[[1,2]", "JSON")] {
        let text = piece.repeat((20 << 20) / piece.len());
        let mut rest = text.as_bytes();
        let input = vizing::Input::reader("line", rest.by_ref());
        let error = vizing::read_graph(input, &options(|_| {}), &Default::default()).unwrap_err();
        assert_mentions(&error.to_string(), &[verdict]);
        assert!(rest.len() > text.len() / 2);
    }
}

#[test]
fn an_edge_in_both_directions_is_one_edge_of_a_multigraph() {
    for (arguments, text, expected) in [
        ("adjlist", "1 2 2\n2 1 1 3\n3 2\n".to_owned(), 3),
        ("adjlist", "1 2 2\n2 1 3\n".to_owned(), 4),
        ("adjlist", format!("{NETWORKX_COMMENTS}1 2\n2 1\n"), 2),
        ("edge-index", "0 1 1 2\n1 0 2 1\n".to_owned(), 2),
        ("edge-index --bipartite", "0 1 1 2\n1 0 2 1\n".to_owned(), 4),
        ("sif", "a pp b\nb pd a\n".to_owned(), 2),
    ] {
        let run = pipe(
            &format!("info --json --multigraph --from {arguments}"),
            &text,
        );
        assert_eq!(run.json()["edges"], expected, "{text}");
    }
}

#[test]
fn lists_have_two_id_spaces_on_request_and_lines_when_strict() {
    let info = pipe("info --json --bipartite --from adjlist", "1 1 2\n2\n").json();
    assert_eq!([&info["vertices"], &info["edges"]], [4, 2]);
    pipe("info --strict --from adjlist", "1 2 3 4\n\n3 4 1\n").fails(2, &["line 3", "on line 1"]);
}

#[test]
fn sif_is_recognized_only_when_it_is_unmistakable() {
    let graph = read("gene a\tpp\tgene b\tc\nc\tpd\td\nlone\n");
    assert_eq!(
        (edges(&graph).as_str(), graph.info().vertices),
        ("c-d c-gene a gene a-gene b", 5)
    );
    let named = |text: &str| {
        let folder = Folder::new().with("x.sif", text);
        folder.run("info --json x.sif").json()["format"].clone()
    };
    assert_eq!(named("a binds b\n"), "sif");
    assert_eq!(named("a b\nb c\n"), "edgelist");
    for table in [
        "a b 1 2\nb c 3\nc a 4\n",
        "ann art x y\nbo art x\ncy art z\n",
        "a pp b 0.5\nb pp c\n",
    ] {
        let outcome = read_with(table, &options(|_| {}));
        assert!(
            !outcome.is_ok_and(|graph| graph.info().format == Format::Sif),
            "{table}"
        );
    }
    pipe("info --from sif", "a pp b\nb pp\n").fails(2, &["line 2", "`b pp`"]);
    pipe("info --from sif", "a\tpp\tb\nb pp c\n").fails(2, &["line 2", "separated by blanks"]);
    let headed = read_as(Format::Sif, "source interaction target\na pp b\n").unwrap();
    assert_eq!((edges(&headed).as_str(), headed.notes().len()), ("a-b", 1));
}

#[test]
fn lgl_is_refused_and_sections_of_an_edge_list_are_not() {
    for lgl in [
        "# a\nb\nc\n# b\nc\n",
        "# 0\n1\n2\n# 1\n2\n",
        "# 1\n2 0.5\n3 1\n# 2\n3 7\n",
        "# 1\n2 9\n3 9\n# 2\n3 9\n",
    ] {
        pipe("info", lgl).fails(2, &["LGL"]);
    }
    assert_eq!(edges(&read("# 1\n1 2\n1 3\n# 2\n2 3\n")), "1-2 1-3 2-3");
    assert!(read("# May\n1 2\n3 4\n# June\n1 3\n").notes().is_empty());
}

#[test]
fn the_name_sif_settles_any_relation() {
    for text in [
        "A interaction X\nB pp Y\n",
        "A 1 X\nB -1 Y\n",
        "node1 interaction node2\nA pp X\nB pp Y\n",
    ] {
        let report = Folder::new()
            .with("net.sif", text)
            .run("info --json net.sif")
            .ok()
            .json();
        assert_eq!(
            report["first_edges"],
            serde_json::json!([["A", "X"], ["B", "Y"]]),
            "{text}"
        );
    }
}

#[test]
fn printed_lists_are_right_or_refused() {
    let lists = pipe(
        "convert --from adjlist --to edges",
        "a: ['b', 'c']\nb: ['a']\n",
    );
    assert!(lists.text().ends_with("\na\tb\na\tc\n"));
    pipe("info --from adjlist", "[0, 1, 2]\n[1, 2]\n").fails(2, &["printed list"]);
    pipe("info --from adjlist", "0: {1, 2}\n").fails(2, &["printed list"]);
    pipe("info --from edge-index", "[[0 1]\n [1 2]]\n").fails(2, &["printed list"]);
}
