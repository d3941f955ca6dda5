//! A limit lands where its file's header puts it, or is refused.

use crate::support::*;

fn folder(limits: &str) -> Folder {
    Folder::new()
        .with("graph", "teacher,class\n1,2\n2,1\n")
        .with("limits", limits)
}

fn annotated(flag: &str, limits: &str) -> String {
    folder(limits)
        .run(&format!("color graph --bipartite --annotate {flag} limits"))
        .text()
}

#[test]
fn named_columns_may_come_in_any_order() {
    for limits in [
        "class,teacher,period\n2,1,3\n",
        "when,teacher,class\n3,1,2\n",
        "teacher,class,day,room\n1,2,3,4\n",
    ] {
        assert_mentions(&annotated("--pin", limits), &["\n1,2,3\n"]);
    }
    assert_mentions(
        &annotated("--forbid", "class,teacher,period\n2,,0\n"),
        &["\n1,2,1\n"],
    );
    let path = Folder::new()
        .with("graph", "1 2\n")
        .with("limits", "vertex,color,priority\n1,0,2\n");
    assert_eq!(
        path.run("color graph --annotate --forbid limits").text(),
        "1 2 1\n"
    );
}

#[test]
fn a_forbidden_row_must_be_as_wide_as_its_header() {
    for limits in ["u,v,color\n1,2,0\n1,2\n", "vertex,color\n1,0\n2,0\n1,2,0\n"] {
        folder(limits)
            .run("color graph --forbid limits")
            .fails(2, &["expected"]);
    }
}

#[test]
fn a_coloring_that_lacks_rows_pins_the_rest_with_a_note() {
    let folder = Folder::new().with("graph", "a b\nb c\n");
    let whole = folder.run("color graph").text();
    let start: String = whole.split_inclusive('\n').take(2).collect();
    let run = folder
        .with("limits", start)
        .run("color graph --pin limits")
        .ok();
    assert_mentions(&run.stderr, &["1 of its 2 edges"]);
}

#[test]
fn limits_are_checked_against_the_labels_of_renumbered_vertices() {
    let folder = Folder::new()
        .with("graph", "0 1\n1 2\n")
        .with("limits", "0 1 1\n");
    folder.run("color graph --pin limits -o out.col").ok();
    folder.run("verify out.col --pin limits").ok();
    folder
        .with("limits", "1 2 1\n")
        .run("verify out.col --pin limits")
        .fails(1, &["1–2 has color 0"]);
}

#[test]
fn empty_rounds_count_under_any_limit_on_rounds() {
    let folder = Folder::new()
        .with("colors", "a b 0\na b 9\n")
        .with("limits", "");
    assert_eq!(
        folder
            .run("verify colors --multigraph --spread --json")
            .json()["smallest_gap"],
        9
    );
    assert_mentions(
        &folder.run("export colors --multigraph --pin limits").text(),
        &["a\tb\t9\n"],
    );
}
