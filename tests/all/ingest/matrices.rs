//! Matrices as text, and alist.

use vizing::{Column, Format, Setting};

use crate::helpers::support::*;

const ALIST: &str = "4 2\n2 3\n1 2 1 1\n3 2\n1 0\n1 2\n1 0\n2 0\n1 2 3\n2 4 0\n";

#[test]
fn a_matrix_is_recognized_in_any_dress() {
    for (text, expected) in [
        ("0 1 0\n1 0 1\n0 1 0\n", "0-1 1-2"),
        (
            "0.0e+00,2.5e+00,0.0e+00,\n2.5e+00,0.0e+00,1.0e+00,\n0.0e+00,1.0e+00,0.0e+00,\n",
            "0-1 1-2",
        ),
        (",,1\n,,\n1,,\n", "0-2"),
        ("\ta\tb\tc\na\t\t1\t\nb\t1\t\t1\nc\t\t1\t\n", "a-b b-c"),
        ("a b c\nb 1 0 1\na 0 1 0\nc 0 1 0\n", "a-b b-c"),
        ("Links;;;\n;5;7;9\n5;0;1;0\n7;1;0;1\n9;0;1;0\n", "5-7 7-9"),
        (
            "Links,,,\nYear:,2027,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
            "a-b b-c",
        ),
        ("0,0,1,0,0\n1,1,0,1,0\n2,0,1,0,0\n3,0,0,0,0\n", "0-1 1-2"),
        ("0 2 inf\n2 0 5\ninf 5 0\n", "0-1 1-2"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b b-c"),
        ("team|x|y|z\nA|1|0|1\nB|0|1|1\n", "A-x A-z B-y B-z"),
    ] {
        let graph = read(text);
        assert_eq!(
            (graph.info().format, edges(&graph).as_str()),
            (Format::Matrix, expected),
            "{text}"
        );
        assert_eq!(graph.interpretation().doubts, [], "{text}");
    }
}

#[test]
fn what_may_be_meant_otherwise_gets_its_option() {
    for (text, cure) in [
        ("0 1 0\n0 0 1\n1 0 0\n", Setting::Bipartite(true)),
        (
            "V1 V2 V3\n1 0 1 1\n2 1 0 0\n3 1 0 0\n",
            Setting::Bipartite(false),
        ),
        (
            "5 3 0 2 9\n1 1 4 0 2\n7 0 3 3 1\n2 2 2 8 0\n4 9 1 1 3\n",
            Setting::Format(Format::Matrix),
        ),
    ] {
        assert_eq!(
            read(text).interpretation().doubts[0].cure,
            Some(cure),
            "{text}"
        );
        let settled = read_with(text, &options(|options| options.set(cure))).unwrap();
        assert_eq!(settled.interpretation().doubts, [], "{text}");
    }
    let numbered = "0,1,2\n0,1,0\n1,0,1\n0,1,0\n";
    assert_eq!(refusal(numbered).cures()[0], Setting::Header(true));
    let with_header = options(|options| options.header = Some(true));
    assert_eq!(
        edges(&read_with(numbered, &with_header).unwrap()),
        "0-1 1-2"
    );
}

#[test]
fn a_flawed_matrix_is_never_taken_for_edges_in_silence() {
    let as_matrix = Setting::Format(Format::Matrix);
    for (text, flaw) in [
        (",x,y,z\na,#REF!,0,2\nb,0,3,1\nc,1,1,0\n", "`#REF!`"),
        (",x,y,z,\u{2713}\na,1,0,2,ok\nb,0,3,1,ok\n", "`ok`"),
    ] {
        assert_eq!(read(text).interpretation().doubts[0].cure, Some(as_matrix));
        let error = read_with(text, &options(|options| options.set(as_matrix))).unwrap_err();
        assert_mentions(&error.to_string(), &["line 2", flaw]);
    }
    let cut_off = refusal(",x,y,z\na,1,0,2\nb,0,3,1\nc,1,");
    assert_mentions(&cut_off.to_string(), &["line 4", "cut off"]);
}

#[test]
fn a_cross_table_of_one_set_is_joined_by_its_labels() {
    let text = "from\\to,b,c,d\na,1,1,0\nb,0,1,0\nc,0,0,1\n";
    let cure = Setting::Bipartite(false);
    assert_eq!(read(text).interpretation().doubts[0].cure, Some(cure));
    let joined = read_with(text, &options(|options| options.set(cure))).unwrap();
    assert_eq!(edges(&joined), "a-b a-c b-c c-d");
    let respelled = ",a,b,c.d\na,0,1,0\nb,1,0,1\nc_d,0,1,0\n";
    let by_position = read_with(respelled, &options(|options| options.set(cure))).unwrap();
    assert_eq!(edges(&by_position), "a-b b-c_d");
}

#[test]
fn entries_can_be_counts() {
    let by_value = options(|options| options.count = Some(Column::Name("value".to_owned())));
    let counted = |text| read_with(text, &by_value);
    assert_eq!(
        edges(&counted(",x,y\na,2,\nb,1,1\n").unwrap()),
        "a-x a-x b-x b-y"
    );
    assert_eq!(
        edges(&counted("0 2 0\n2 0 1\n0 1 0\n").unwrap()),
        "0-1 0-1 1-2"
    );
    let fraction = counted(",x,y\na,2,0.5\nb,1,1\n").unwrap_err();
    assert_mentions(&fraction.to_string(), &["whole number", "0.5"]);
    let edge_list = counted("1 2 3\n2 3 4\n").unwrap_err();
    assert_eq!(edge_list.cures(), [Setting::Format(Format::Matrix)]);
}

#[test]
fn an_alist_is_read_with_or_without_padding_and_checked() {
    for text in [ALIST.to_owned(), ALIST.replace(" 0\n", "\n")] {
        let graph = read(text);
        assert_eq!(
            (graph.info().format, graph.info().rows),
            (Format::Alist, Some(2))
        );
        assert_eq!(edges(&graph), "1-1 1-2 1-3 2-2 2-4");
    }
    assert_mentions(
        &refusal(&ALIST[..ALIST.len() - 6]).to_string(),
        &["cut off"],
    );
    assert_mentions(
        &refusal(ALIST.replace("2 4 0", "2 3 0")).to_string(),
        &["do not match"],
    );
}
