//! Edge lists and CSV files, as people make them.

use vizing::Column;

use crate::helpers::{graphs::Dice, support::*};

#[track_caller]
fn assert_all_give(expected: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(edges(&read(text)), expected, "{text:?}");
    }
}

#[test]
fn numeric_tables() {
    assert_all_give(
        "1-2 2-30",
        &[
            "1 2\n2 30",
            "1\t\t2\n\t2 \t30\t\n",
            "1 2 {'weight': 1, 'kind': 'a'}\n2 30 {'weight': 2, 'kind': 'b'}\n",
            "1 2 retweet #tag #more\n2 30 reply\n",
            "1 2 # first\n// second\n2 30 % third\n",
            "1.000000000000000000e+00 2.000000000000000000e+00\n2.000000000000000000e+00 3.000000000000000000e+01\n",
            "1.0,2\n2,3e+01\n",
            "1 -> 2\n2 -> 30\n",
            "1,2,-5\n,,\n\n2,30,7\n",
            "1;2;0,5\n2;30;1,5\n",
            "1 2 0,5\n2 30 1,5\n",
            "\"1\", \"2\"\n\"2\", \"30\"\n",
            "left right\n1 2\n2 30\n",
            "Links of 2026,,\n,,\nweight,SOURCE,Target\n9,1,2\n9,2,30\n",
            "sep=;\nid_1;id_2\n1;2\n2;30\n",
            "My little network\n1 2\n2 30\n",
            ",0,1\n0,1,2\n1,2,30\n",
            "\"a\" \"b\"\n\"1\" 1 2\n\"2\" 2 30\n",
            "source,target\n1,2\nsource,target\n2,30 # joined\n",
            "Report,2024\nu,v\n1,2\n#7,8\n2,30\n",
            "# time source target\n100 1 2\n101 2 30\n",
            "1 2 5\n2 30\n",
        ],
    );
}

#[test]
fn text_labels() {
    assert_all_give(
        "a#1-b b-c",
        &[
            "a#1 b\nb c\n",
            "from,to\na#1,b\nc,b\n",
            "one,other,weight\na#1,b,2\nc,b,3\n",
        ],
    );
    assert_all_give(
        "Boston-New York New York-Salem, MA",
        &[
            "New York\tBoston\nNew York\tSalem, MA\n",
            "New York,Boston\nNew York , \"Salem, MA\"\n",
            "\"New York\" Boston\n\"New York\" \"Salem, MA\"\n",
        ],
    );
    assert_all_give("c-e c-p", &["c p\ne c\n"]);
    assert_all_give("node1-node2 node3-node4", &["node1 node2\nnode3 node4\n"]);
    assert_all_give("a-source source-target", &["source target\nsource a\n"]);
    assert_all_give("#go-#rust #rust-ann", &["#rust,#go\nann,#rust\n"]);
    assert_all_give("7-007 1.0-1.5", &["007 7\n1.0 1.5\n"]);
    assert_all_give(
        "0-18446744073709551615 1-18446744073709551616",
        &["0 18446744073709551615\n1 18446744073709551616\n"],
    );
    assert_eq!(
        read(b"Z\xfcrich Gen\xe8ve\n").info().fingerprint,
        read("Zürich Genève\n").info().fingerprint
    );
}

#[test]
fn no_row_is_lost_to_a_guess() {
    assert_all_give(
        "a-b c-d e-f head-tail",
        &[
            "a b\nc d\nhead tail\ne f\n",
            "a\t\tb\n\tc\td\nhead\ttail\ne\tf\n",
        ],
    );
    assert_all_give(
        "source-x x-y",
        &[
            "source,target\nsource,x\nx,y\n",
            "from to\n1 source x\n2 x y\n",
            "source x # a, b\nx y # c, d\n",
        ],
    );
    assert_all_give(
        "#1-b %2-b //c-b a-b",
        &["source,target\na,b\n#1,b\n# a comment, too\n%2,b\n//c,b\n"],
    );
    let descending: String = (1..=20).rev().map(|v| format!("{v} {}\n", v + 1)).collect();
    assert_eq!(read(descending).info().edges, 20);
    let tree: String = (2..=12).map(|v| format!("{} {v}\n", v / 2)).collect();
    assert_eq!(read(format!("12 11\n{tree}")).info().max_degree, 3);
    assert_eq!(
        read("4 6\n0 1 4\n1 3 1\n0 2 7\n0 3 8\n1 2 3\n2 3 1\n")
            .info()
            .edges,
        6
    );
}

#[test]
fn each_doubtful_guess_comes_with_a_note() {
    for (text, note) in [
        ("Person,Friend\nAl,Bo\nBo,Cy\nCy,Al\n", "⟨header = true⟩"),
        ("gene1,gene2\ngene7,gene8\n", "⟨header = true⟩"),
        (
            "caller,callee,start,end\nal,bo,9,10\n",
            "3 (`start`) and 4 (`end`)",
        ),
        ("#rust alice\nbob carol\n", "for a comment"),
        ("#some words\nalice #rust\n", "for a row"),
        ("1 2\n2 3\nTotal 2\n", "`Total`"),
        ("1.0 2.0\n3.0 -1.0\n", "`-1.0`"),
        ("# Nodes: 9 Edges: 7\n1 2\n", "declares 7 edges"),
    ] {
        assert_mentions(&read(text).notes().concat(), &[note]);
    }
}

#[test]
fn flags_settle_what_content_cannot() {
    let by_name = options(|options| {
        options.columns = Some(["B", "c"].map(|name| Column::Name(name.to_owned())))
    });
    assert_eq!(
        edges(&read_with("a,b,c\nx,y,z\n", &by_name).unwrap()),
        "y-z"
    );
    let listed =
        |arguments: &str, text: &str| pipe(&format!("convert --to edges {arguments}"), text).text();
    assert_eq!(listed("--columns 3,1", "1 2 3\n4 5 6\n"), "1\t3\n4\t6\n");
    assert!(listed("--header", "x,y\np,q\n").ends_with("\np\tq\n"));
    assert!(listed("--no-header", "x,y\n1,2\n").ends_with("\n1\t2\nx\ty\n"));
    assert!(
        pipe("convert --to edges --encoding sjis", b"\x95\x5c a\n")
            .text()
            .ends_with("\na\t表\n")
    );
    assert_eq!(listed("--delimiter :", "1:2\n"), "1\t2\n");
    assert_eq!(
        listed("--from edgelist", "3 2\n1 2\n1 3\n"),
        "1\t2\n1\t3\n2\t3\n"
    );
    assert_eq!(
        listed("--from edgelist-nm", "3 2\n1 2\n1 3\n"),
        "1\t2\n1\t3\n"
    );
}

/// The file is many blocks long, so quoted line breaks fall on the seams between threads.
#[test]
fn whatever_the_csv_crate_writes_is_read_back() {
    let mut dice = Dice::new(11);
    let pieces = [
        "a", "b", "é", ",", ";", "\t", "\"", "\n", "\r\n", " x", "1", "#z",
    ];
    for delimiter in *b",;\t" {
        let mut label = |id: usize| {
            format!(
                "v{}{id}",
                (0..dice.below(6))
                    .map(|_| pieces[dice.below(pieces.len())])
                    .collect::<String>()
            )
        };
        let rows: Vec<[String; 2]> = (0..40_000)
            .map(|row| [label(2 * row), label(2 * row + 1)].map(|label| format!("{label}.{row}")))
            .collect();
        let mut writer = csv::WriterBuilder::new()
            .delimiter(delimiter)
            .from_writer(Vec::new());
        writer.write_record(["source", "target"]).unwrap();
        rows.iter()
            .for_each(|row| writer.write_record(row).unwrap());

        let graph = read(writer.into_inner().unwrap());
        let mut expected: Vec<_> = rows
            .into_iter()
            .map(|[a, b]| (a.clone().min(b.clone()), a.max(b)))
            .collect();
        expected.sort();
        assert!(
            graph
                .edges()
                .map(|(u, v)| (graph.label(u).to_string(), graph.label(v).to_string()))
                .eq(expected)
        );
    }
}

#[test]
fn a_row_with_neither_end_is_skipped_but_not_all_rows() {
    let text = "Round,Home,Away\n1,a,b\n1,,\n2,b,c\n";
    let graph = read(text);
    assert_eq!(edges(&graph), "a-b b-c");
    assert_mentions(
        &graph.interpretation().notes.concat(),
        &["line 3: both ends are empty"],
    );
    assert_mentions(&pipe("color --annotate", text).text(), &["\n1,,,\n"]);
    pipe("info --strict", text).fails(2, &["line 3"]);
    pipe("info", "Round,Home,Away\n1,,\n2,,\n").fails(2, &["--columns"]);
}

#[test]
fn a_wide_table_of_only_loops_is_refused() {
    let text = "class_id,class_name,teacher_id\n7A,7A,T1\n7A,7A,T2\n7B,7B,T1\n7B,7B,T3\n";
    pipe("info", text).fails(2, &["equal in every row", "--columns 1,3"]);
}

#[test]
fn a_long_quoted_field_may_stand_near_the_top() {
    let text = format!(
        "source,target,note\na,b,\"{}\"\nb,c,d\n",
        "x y\n".repeat(200_000)
    );
    assert_eq!(edges(&read(text)), "a-b b-c");
}
