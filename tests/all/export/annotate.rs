//! `--annotate` gives users their own rows back, with a color.

use crate::helpers::support::*;

#[test]
fn rows_keep_their_order_columns_and_line_ends() {
    for (input, expected) in [
        (
            "# note\n3 2 x\n\n1\t2\n2 3 # again\n4 4",
            "# note\n3 2 x 1\n\n1\t2\t0\n2 3 1 # again\n4 4 ",
        ),
        (
            "Title;;\r\nw;To;From\r\n9;\"a\r\nb\";c\r\n8;d;c\r\n7;d;d\r\n",
            "Title;;\r\nw;To;From;color\r\n9;\"a\r\nb\";c;0\r\n8;d;c;1\r\n7;d;d;\r\n",
        ),
        (
            "source,target,color\n1.0,2.0\n2.0,3.0,red\n",
            "source,target,color,edge_color\n1.0,2.0,,0\n2.0,3.0,red,1\n",
        ),
        ("\u{feff}1,2,5\n2,3\n", "\u{feff}1,2,5,0\n2,3,,1\n"),
        ("3 2\n1 2 0.5\n2 3 0.5\n", "3 2\n1 2 0.5 0\n2 3 0.5 1\n"),
    ] {
        assert_eq!(pipe("color --annotate", input).text(), expected);
        assert_eq!(
            Folder::new()
                .with("rows.gz", gzip(input.as_bytes()))
                .run("color rows.gz --annotate")
                .text(),
            expected
        );
    }
}

#[test]
fn parallel_rows_get_colors_of_their_own() {
    let folder = Folder::new().with("games", fixture("games.csv"));
    let annotated = folder.run("color games --annotate --multigraph").text();
    let report = folder
        .pipe("verify --graph games --multigraph --json", annotated)
        .ok()
        .json();
    assert_eq!(
        (&report["edges"], &report["colors"]),
        (&8.into(), &4.into())
    );
}

#[test]
fn other_formats_are_refused() {
    assert!(
        pipe("color --annotate", fixture("formats/house.col"))
            .fails(2, &["needs a table"])
            .stdout
            .is_empty()
    );
}

#[test]
fn labels_of_every_kind_find_their_edges_in_any_order() {
    let kinds: [fn(usize) -> String; 4] = [
        |v| (3 * v).to_string(),
        |v| (v << 40).to_string(),
        |v| format!("v{v}"),
        |v| format!("a-long-label-{v}"),
    ];
    let mut dice = crate::helpers::graphs::Dice::new(2);
    for (kind, label) in kinds.into_iter().cycle().take(8).enumerate() {
        let mut pairs: Vec<_> = (0..900).map(|_| (dice.below(90), dice.below(90))).collect();
        if kind >= 4 {
            pairs.sort();
        }
        let text: String = pairs
            .iter()
            .map(|&(u, v)| format!("{} {}\n", label(u), label(v)))
            .collect();
        let folder = Folder::new().with("in", &text);
        let annotated = folder.run("color in --multigraph --annotate").text();
        assert!(
            annotated
                .lines()
                .map(|line| line.rsplit_once(' ').unwrap().0)
                .eq(text.lines())
        );
        folder
            .pipe("verify --graph in --multigraph", annotated)
            .ok();
    }
}
