//! GraphML, GML and Pajek: the formats that declare their nodes and may name them.

use vizing::{Graph, InputFault, ReadOptions, Setting};

use crate::helpers::support::*;

/// The same nodes and edges in each format. A node is its name, and an edge has the nodes' places.
fn in_each_format(names: &[&str], pairs: &[(usize, usize)]) -> [String; 3] {
    let mut graphml = "<graphml><key id='k' attr.name='name'/><graph>\n".to_owned();
    let mut gml = "graph [\n".to_owned();
    let mut pajek = format!("*Vertices {}\n", names.len());
    for (id, name) in (1..).zip(names) {
        graphml += &format!("<node id='n{id}'><data key='k'>{name}</data></node>\n");
        gml += &format!("node [ id {id} label \"{name}\" ]\n");
        pajek += &format!("{id} \"{name}\"\n");
    }
    pajek += "*Edges\n";
    for (u, v) in pairs {
        graphml += &format!("<edge source='n{u}' target='n{v}'/>\n");
        gml += &format!("edge [ source {u} target {v} ]\n");
        pajek += &format!("{u} {v}\n");
    }
    [graphml + "</graph></graphml>\n", gml + "]\n", pajek]
}

fn labels(graph: &Graph) -> String {
    let vertices = 0..graph.info().vertices as u32;
    let labels: Vec<_> = vertices.map(|v| graph.label(v).to_string()).collect();
    labels.join("|")
}

#[test]
fn names_are_the_labels_and_isolated_nodes_stay() {
    for text in in_each_format(
        &["Zo&#235; &amp; co", "1", "1.0", "東 ]"],
        &[(1, 2), (2, 3)],
    ) {
        let graph = read(&text);
        assert_eq!(labels(&graph), "1|1.0|Zoë & co|東 ]", "{text}");
        assert_eq!(edges(&graph), "1-1.0 1-Zoë & co");
        assert!(graph.notes().is_empty());
    }
}

#[test]
fn equal_or_missing_names_give_way_to_ids_with_a_note() {
    for (names, why) in [
        (["a", "b", "a"], "the name `a`"),
        (["a", "b", ""], "no name"),
    ] {
        for text in in_each_format(&names, &[(1, 2), (2, 3)]) {
            let graph = read(&text);
            assert_eq!(edges(&graph).replace('n', ""), "1-2 2-3", "{text}");
            assert_mentions(&graph.notes().join("\n"), &[why, "by their ids"]);
        }
    }
}

#[test]
fn repeats_are_merged_kept_or_refused_with_their_line() {
    for text in in_each_format(&["a", "b"], &[(1, 2), (2, 1)]) {
        assert_eq!(edges(&read(&text)), "a-b");
        let multigraph = read_with(&text, &options(|options| options.multigraph = true));
        assert_eq!(edges(&multigraph.unwrap()), "a-b a-b");
        let line = if text.starts_with('*') { 5 } else { 4 };
        let places = [format!("line {}:", line + 1), format!("on line {line}")];
        pipe("info --strict", &text).fails(2, &[&places[0], &places[1]]);
        pipe("info --bipartite", &text).fails(2, &["one id space"]);
    }
}

#[test]
fn one_of_many_graphs_can_be_picked() {
    let firsts = in_each_format(&["a", "b"], &[(1, 2)]);
    let seconds = in_each_format(&["c", "d"], &[(1, 2)]);
    for (first, second) in firsts.iter().zip(seconds) {
        let both = format!("{first}{second}");
        assert_eq!(refusal(&both).cures(), [Setting::Pick(1)]);
        let picked = |pick| read_with(&both, &options(|options| options.pick = Some(pick)));
        assert_eq!(edges(&picked(1).unwrap()), "a-b");
        assert_eq!(edges(&picked(2).unwrap()), "c-d");
        assert_mentions(&picked(3).unwrap_err().to_string(), &["holds 2"]);
    }
}

#[test]
fn markup_that_is_cut_off_anywhere_is_refused() {
    for (name, opening) in [("house.graphml", "<graphml"), ("house.gml", "graph [")] {
        let text = String::from_utf8(fixture(&format!("formats/{name}"))).unwrap();
        for length in text.find(opening).unwrap() + opening.len()..text.trim_end().len() {
            let error = refusal(&text[..length]);
            assert_mentions(&error.to_string(), &["line ", "cut off"]);
            assert_eq!(error.input_fault(), Some(InputFault::Damaged));
        }
    }
}

#[test]
fn graphml_goes_by_structure_and_namespace() {
    let graph = read(
        r#"<!DOCTYPE graphml SYSTEM "graphml.dtd"><!-- <edge source="a" target="c"/> -->
        <g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:other">
        <g:key id="k" for="node" attr.name="name"/><g:graph>
          <g:edge target="b" source="a"/><y:edge source="a" target="c"/>
          <g:node id="a"><g:data key="k">other<g:node id="hidden"/></g:data></g:node>
          <g:node id="b"><g:graph><g:node id="c"/><g:edge source="c" target="b"/></g:graph></g:node>
        </g:graph></g:graphml>"#,
    );
    assert_eq!(labels(&graph), "a|b|c");
    assert_eq!(edges(&graph), "a-b b-c");
    assert_mentions(&graph.notes()[0], &["line 6", "nested"]);
}

#[test]
fn graphml_is_read_in_the_encoding_that_it_declares() {
    let declared = |encoding: &str, id: &[u8]| {
        let start =
            format!("<?xml version='1.0' encoding='{encoding}'?><graphml><graph><node id='");
        [start.as_bytes(), id, b"'/></graph></graphml>"].concat()
    };
    assert_eq!(labels(&read(declared("ISO-8859-1", b"Zo\xeb"))), "Zoë");
    assert_eq!(labels(&read(declared("windows-1251", b"\xdf"))), "Я");
    assert_eq!(labels(&read(declared("utf-16", "ë".as_bytes()))), "ë");
    pipe("info", declared("utf-8", b"Zo\xeb")).fails(2, &["not UTF-8", "--encoding"]);
    pipe("info --encoding latin1", declared("utf-8", b"Zo\xeb")).ok();
    pipe("info", declared("klingon", b"a")).fails(2, &["`klingon`", "--encoding"]);
    pipe("info --encoding utf8", declared("klingon", b"a")).ok();
}

#[test]
fn pajek_has_lists_matrices_two_modes_and_projects() {
    for (text, expected, rows) in [
        (
            "*Vertices 4\n*Arcslist\n1 2 -3\n4\n*Edges :2 \"x\"\n2: 3 4 0.5 c Red\n",
            "1-2 1-3 3-4",
            None,
        ),
        (
            "*Vertices 3\n*Matrix\n0 1 0\n1 0\n2.5\n0 2.5 0.000\n",
            "1-2 2-3",
            None,
        ),
        ("*Vertices 3 1\n*Edges\n1 2\n3 1\n", "1-2 1-3", Some(1)),
        (
            "*Vertices 4 2\n1 a\n2 b\n3 a\n4 c\n*Matrix\n1 0\n1 1\n",
            "a-a b-a b-c",
            Some(2),
        ),
        (
            "*Partition p\n*Vertices 2\n1\n1\n*Network n\n*Vertices 2\n*Arcs\n1 2\n*Vector v\n*Vertices 2\n0.5\n7\n",
            "1-2",
            None,
        ),
    ] {
        let graph = read_with(text, &options(|options| options.multigraph = true)).unwrap();
        assert_eq!(
            (edges(&graph).as_str(), graph.info().rows),
            (expected, rows),
            "{text}"
        );
    }
}

#[test]
fn faults_are_given_with_their_line_and_kind() {
    use InputFault::{Damaged, Limit, Unsupported};
    let graphml =
        |inside: &str| format!("<graphml><graph><node id='a'/>\n{inside}</graph></graphml>");
    let gml = |inside: &str| format!("graph [ node [ id 1 ]\r\n{inside} ]");
    let entities = "<!DOCTYPE graphml [<!ENTITY e \"<node id='b'/>\">]>";
    for (text, cause, fault) in [
        (graphml("<hyperedge/>"), "hyperedge", Unsupported),
        (
            entities.to_owned() + &graphml("&e;"),
            "`&e;` is not expanded",
            Unsupported,
        ),
        (
            graphml("<node id='&e;'/>"),
            "`&e;` is not expanded",
            Unsupported,
        ),
        (graphml("<node id='a'/>"), "has the id `a` too", Damaged),
        (graphml("<edge source='a'/>"), "lacks", Damaged),
        (
            graphml("<edge source='a' target='b'/>"),
            "no node has that id",
            Damaged,
        ),
        (
            graphml("<node id='b'><edge source='a' target='b'/></node>"),
            "directly inside",
            Damaged,
        ),
        (graphml("<node id='b'></edge>"), "not well-formed", Damaged),
        (graphml(&"<data>".repeat(1000)), "limit of 1000", Limit),
        (gml("node [ id 01 ]"), "has the id `1` too", Damaged),
        (gml("node [ label \"a\" ]"), "no `id`", Damaged),
        (gml("node [ id 2 node [ id 3 ] ]"), "missing", Damaged),
        (
            gml("] edge [ source 1 target 1 ]"),
            "outside the graph",
            Damaged,
        ),
        (
            gml("edge [ source 1 target 1 target 2 ]"),
            "second",
            Damaged,
        ),
        (
            gml(&format!("node [ id {} ]", "x".repeat(2 << 20))),
            "limit is 1048576",
            Limit,
        ),
        ("*Vertices 2\n1 \"a b\n".to_owned(), "never closes", Damaged),
        ("*Vertices 2\n3 c\n".to_owned(), "out of range", Damaged),
        (
            "*Network\n*Edges\n1 2\n".to_owned(),
            "`*Vertices N`",
            Damaged,
        ),
        (
            "*Network\n*Vertices 2\n1 a\n".to_owned(),
            "cut off",
            Damaged,
        ),
        (
            "*Vertices 2\n*Matrix\n0 1\n1\n".to_owned(),
            "cut off",
            Damaged,
        ),
        (
            "*Vertices 2\n*Events\n".to_owned(),
            "`*Events`",
            Unsupported,
        ),
    ] {
        let error = read_with(&text, &ReadOptions::default()).unwrap_err();
        assert_mentions(&error.to_string(), &["line 2:", cause]);
        assert_eq!(error.input_fault(), Some(fault), "{error}");
    }
    let stray = "*Vertices 2\n*Edges\n*Vector v\n*Vertices 2\n1\n1\n*Edges\n1 2\n";
    pipe("info", stray).fails(2, &["line 7", "`*Vertices N`"]);
    pipe("info", "*Vertices 3 1\n*Edges\n2 3\n").fails(2, &["line 3", "same mode"]);
}

#[test]
fn pasted_gml_may_have_no_break_spaces() {
    let text = String::from_utf8(fixture("formats/house.gml")).unwrap();
    assert_eq!(
        edges(&read(text.replace(' ', "\u{a0}"))),
        edges(&read(text))
    );
}

#[test]
fn gml_attributes_may_be_named_like_its_keys() {
    let text = r#"graph [ node [ ID "q" id 0 label "M&uuml;nchen" Label "x" ] node [ id 1 label "b" ]
        edge [ Source "s" source 0 target 1 TARGET 5 ] ]"#;
    assert_eq!(edges(&read(text)), "München-b");
}

#[test]
fn a_pajek_name_needs_no_quotes() {
    let text = "*Vertices 3\n1 New York 0.1 0.2\n2 Route 66\n3 b ellipse\n*Edges\n1 2\n2 3\n";
    assert_eq!(edges(&read(text)), "New York-Route 66 Route 66-b");
}
