//! Rows that stand for several parallel edges.

use vizing::Column;

use crate::helpers::support::*;

fn read_counting(text: &str, column: &str) -> vizing::Result<vizing::Graph> {
    let column = column
        .parse()
        .map_or(Column::Name(column.to_owned()), Column::Number);
    read_with(text, &options(|options| options.count = Some(column)))
}

#[test]
fn a_count_multiplies_its_row() {
    let matrix =
        |kind: &str, body: &str| format!("%%MatrixMarket matrix coordinate {kind}\n{body}");
    for (text, column) in [
        ("from,to,n\n1,2,2\n1,3,0\n2,3,1\n", "N"),
        ("n;from;to\n2.0;1;2\n1;3;2\n", "n"),
        ("2 1 2\n1 2 3\n", "1"),
        ("1 2 1\n2 1 1\n3 3 4\n2 3 1\n", "3"),
        (
            "% sym positive\n% 2 3 3\n1 2 2\n2 3 1 1700000000\n",
            "value",
        ),
        ("% sym positive\n1 2 2\n2 3 1\n", "value"),
        (
            &matrix("real symmetric", "3 3 2\n2 1 2.000e+00\n3 2 1\n"),
            "value",
        ),
        (
            &matrix("integer general", "3 3 4\n2 1 2\n1 2 2\n3 2 1\n2 3 1\n"),
            "value",
        ),
    ] {
        let graph = read_counting(text, column).unwrap_or_else(|error| panic!("{error}: {text}"));
        assert_eq!(edges(&graph), "1-2 1-2 2-3", "{text}");
        assert!(graph.info().multigraph);
    }
    let rectangle = read_counting(&matrix("integer general", "1 2 2\n1 1 2\n1 2 1\n"), "value");
    assert_eq!(edges(&rectangle.unwrap()), "1-1 1-1 1-2");
}

#[test]
fn a_count_that_is_none_is_refused() {
    for count in [
        "-1",
        "1.5",
        "many",
        "10000001",
        "1e+30",
        "99999999999999999999999",
        "",
    ] {
        let error = read_counting(&format!("u,v,n\n1,2,1\n2,3,{count}\n"), "n").unwrap_err();
        assert_mentions(&error.to_string(), &["line 3", "count"]);
    }
    for (text, column, words) in [
        (&"1 2 10000000\n".repeat(401)[..], "3", "4010000000 edges"),
        ("u,v,n\n1,2,1\n", "lessons", "⟨count⟩ asks for `lessons`"),
        ("1 2 3 4\n", "2", "holds an edge's end"),
        ("p edge 2 1\ne 1 2 5\n", "value", "not to dimacs"),
        ("% sym positive\n1 2 2\n", "weight", "⟨count = value⟩"),
        ("% sym positive\n% 3 3 3\n1 2 5\n", "value", "cut off"),
    ] {
        assert_mentions(
            &read_counting(text, column).unwrap_err().to_string(),
            &[words],
        );
    }
}

#[test]
fn every_command_takes_counts() {
    let folder = Folder::new().with(
        "lessons.csv",
        "teacher,class,n\nLee,5a,3\nLee,5b,0\nRoy,5a,1",
    );
    assert_eq!(
        folder.run("info lessons.csv --count n --json").json()["edges"],
        4
    );
    folder
        .run("convert lessons.csv --count n --memory 16 -o lessons.csr")
        .ok();
    assert_eq!(
        folder.run("info lessons.csr --json").json()["max_multiplicity"],
        3
    );
    folder.run("color lessons.csr --count n").fails(2, &["CSR"]);

    // A row comes back once for each of its edges, and whole even if it has none.
    let folder = folder.with("pins", "Roy 5a 1\n");
    folder
        .run("color lessons.csv --count n --pin pins --spread --annotate -o week.csv")
        .ok();
    assert_eq!(
        folder.text("week.csv"),
        "teacher,class,n,color\nLee,5a,3,0\nLee,5a,3,2\nLee,5a,3,3\nLee,5b,0,\nRoy,5a,1,1"
    );
    folder
        .run("verify week.csv --graph lessons.csv --count n --pin week.csv")
        .ok();
}

#[test]
fn a_degree_past_the_limit_is_refused_before_the_counts_are_expanded() {
    let star: String = (1..102).map(|v| format!("0 {v} 10000000\n")).collect();
    let error = read_counting(&star, "3").unwrap_err();
    assert_mentions(&error.to_string(), &["1010000000 edges at one vertex"]);
}
