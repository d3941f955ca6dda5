//! A limit lands where its file's header puts it, or is refused.

use crate::helpers::support::*;

fn folder(constraints: &str) -> Folder {
    Folder::new()
        .with("graph", "teacher,class\n1,2\n2,1\n")
        .with("constraints", constraints)
}

fn annotated(flag: &str, constraints: &str) -> String {
    folder(constraints)
        .run(&format!(
            "color graph --bipartite --annotate {flag} constraints"
        ))
        .text()
}

#[test]
fn named_columns_may_come_in_any_order() {
    for constraints in [
        "class,teacher,period\n2,1,3\n",
        "when,teacher,class\n3,1,2\n",
        "teacher,class,day,room\n1,2,3,4\n",
    ] {
        assert_mentions(&annotated("--pin", constraints), &["\n1,2,3\n"]);
    }
    assert_mentions(
        &annotated("--forbid", "class,teacher,period\n2,,0\n"),
        &["\n1,2,1\n"],
    );
    let path = Folder::new()
        .with("graph", "1 2\n")
        .with("constraints", "vertex,color,priority\n1,0,2\n");
    assert_eq!(
        path.run("color graph --annotate --forbid constraints")
            .text(),
        "1 2 1\n"
    );
}

#[test]
fn a_forbidden_row_must_be_as_wide_as_its_header() {
    for constraints in ["u,v,color\n1,2,0\n1,2\n", "vertex,color\n1,0\n2,0\n1,2,0\n"] {
        folder(constraints)
            .run("color graph --forbid constraints")
            .fails(2, &["expected"]);
    }
}

#[test]
fn a_coloring_that_lacks_rows_pins_the_rest_with_a_note() {
    let folder = Folder::new().with("graph", "a b\nb c\n");
    let whole = folder.run("color graph").text();
    let start: String = whole.split_inclusive('\n').take(2).collect();
    let run = folder
        .with("constraints", start)
        .run("color graph --pin constraints")
        .ok();
    assert_mentions(&run.stderr, &["1 of its 2 edges"]);
}

#[test]
fn constraints_are_checked_against_the_labels_of_renumbered_vertices() {
    let folder = Folder::new()
        .with("graph", "0 1\n1 2\n")
        .with("constraints", "0 1 1\n");
    folder.run("color graph --pin constraints -o out.col").ok();
    folder.run("verify out.col --pin constraints").ok();
    folder
        .with("constraints", "1 2 1\n")
        .run("verify out.col --pin constraints")
        .fails(1, &["1–2 has color 0"]);
}

#[test]
fn empty_rounds_count_under_any_limit_on_rounds() {
    let folder = Folder::new()
        .with("colors", "a b 0\na b 9\n")
        .with("constraints", "");
    assert_eq!(
        folder
            .run("verify colors --multigraph --spread --json")
            .json()["smallest_gap"],
        9
    );
    assert_mentions(
        &folder
            .run("export colors --multigraph --pin constraints")
            .text(),
        &["a\tb\t9\n"],
    );
}
