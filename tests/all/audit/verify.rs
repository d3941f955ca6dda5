//! `verify` accepts exactly the right colorings, and names what is wrong with the others.

use vizing::{Context, Error, Graph};

use crate::helpers::{graphs, support::*};

fn house() -> (Folder, Vec<String>) {
    let text = String::from_utf8(fixture("golden/v1-range.colors")).unwrap();
    (
        Folder::new().with("house", fixture("formats/house.col")),
        text.lines().map(|line| format!("{line}\n")).collect(),
    )
}

#[test]
fn sorting_gzip_and_crlf_do_no_harm() {
    let (folder, mut lines) = house();
    let crlf = lines.concat().replace('\n', "\r\n");
    lines.sort_by(|a, b| b.cmp(a));
    let swapped = |line: &String| match line.split('\t').collect::<Vec<_>>()[..] {
        [u, v, color] => format!("{v} {u} {color}"),
        _ => line.clone(),
    };
    for text in [
        crlf.into_bytes(),
        gzip(lines.concat().as_bytes()),
        lines.iter().map(swapped).collect::<String>().into_bytes(),
    ] {
        for arguments in ["verify --json", "verify --json --graph house"] {
            let report = folder.pipe(arguments, &text).ok().json();
            assert_eq!(
                (&report["valid"], &report["colors"], &report["has_checksum"]),
                (&true.into(), &4.into(), &true.into())
            );
        }
    }
}

#[test]
fn every_kind_of_change_fails_with_or_without_the_graph() {
    let (folder, lines) = house();
    let edited = |edit: &dyn Fn(&mut Vec<String>)| {
        let mut lines = lines.clone();
        edit(&mut lines);
        lines.concat()
    };
    let color_of = |line: usize| lines[line].split('\t').nth(2).unwrap();
    for (text, alone, with_graph) in [
        (
            edited(&|lines| lines[2] = format!("1\t4\t{}", color_of(1))),
            "1–2 (line 2) and 1–4 (line 3) share color",
            "at vertex 1",
        ),
        (
            edited(&|lines| lines[11] = "8\t9\t3\n".to_owned()),
            "checksum does not match",
            "checksum does not match",
        ),
        (
            edited(&|lines| drop(lines.remove(3))),
            "checksum does not match",
            "2–3 of the graph is missing",
        ),
        (
            edited(&|lines| lines.insert(1, "6\t9\t3\n".to_owned())),
            "checksum does not match",
            "line 2: the edge 6–9 is not in the graph",
        ),
        (
            edited(&|lines| lines.insert(5, lines[1].clone())),
            "line 6: the edge 1–2 is repeated",
            "colored on line 2",
        ),
        (
            edited(&|lines| lines[4] = "2\t4\tx\n".to_owned()),
            "line 5",
            "line 5",
        ),
        (
            edited(&|lines| lines[0] = lines[0].replace("colors=4", "colors=3")),
            "3 for colors",
            "3 for colors",
        ),
        (lines.concat().repeat(2), "two colorings", "repeated"),
    ] {
        folder.pipe("verify", &text).fails(1, &[alone]);
        folder
            .pipe("verify --graph house", &text)
            .fails(1, &[with_graph]);
        assert!(
            folder
                .pipe("export --to csv", &text)
                .fails(1, &[])
                .stdout
                .is_empty()
        );
    }
    let report = folder
        .pipe(
            "verify --json",
            edited(&|lines| lines.insert(5, lines[1].clone())),
        )
        .fails(1, &[])
        .json();
    assert_eq!(
        (&report["valid"], &report["problems"][0]["line"]),
        (&false.into(), &6.into())
    );
}

#[test]
fn a_file_cut_anywhere_fails() {
    let (folder, lines) = house();
    let text = lines.concat();
    for length in 0..text.len() - 1 {
        let run = folder.pipe("verify", &text[..length]);
        // Before the version is through, nothing says that this is a coloring.
        run.fails(
            if length < "# vizing coloring 1".len() {
                2
            } else {
                1
            },
            &[],
        );
    }
    let binary = fixture("golden/v1-range.bin");
    for at in 12..binary.len() {
        folder
            .pipe("verify --graph house", &binary[..at])
            .fails(1, &["cut off"]);
        folder
            .pipe(
                "verify --graph house",
                [&binary[..at], &[!binary[at]], &binary[at + 1..]].concat(),
            )
            .fails(1, &[]);
    }
}

#[test]
fn the_wrong_graph_fails() {
    let folder = Folder::new().with("other", fixture("petersen.txt"));
    for coloring in ["golden/v1-range.colors", "golden/v1-range.bin"] {
        folder
            .pipe("verify --graph other", fixture(coloring))
            .fails(1, &["another graph"]);
    }
    folder
        .pipe("verify", fixture("golden/v1-range.bin"))
        .fails(2, &["--graph"]);
    folder
        .run("verify other")
        .fails(2, &["line 2", "u v color"]);
    folder
        .pipe("verify", "# vizing coloring 2\n")
        .fails(2, &["version 2"]);
}

#[test]
fn another_tools_coloring_is_audited_all_the_same() {
    let folder = Folder::new().with("path", "a b\nb c\nc d\n");
    for text in [
        "a b 1\nc b 70000000000\nc d 1\n",
        "color,from,to\n5,a,b\n6,b,c\n5,c,d\n",
    ] {
        assert_mentions(
            &folder.pipe("verify --graph path", text).text(),
            &[
                "3 edges in 2 colors",
                "no checksum",
                "smallest color class 1 edge, largest 2",
            ],
        );
        assert_eq!(
            folder.pipe("export --to csv", text).text(),
            "source,target,color\na,b,0\nb,c,1\nc,d,0\n"
        );
    }
    folder
        .pipe("verify", "a b 7\nb c 7\n")
        .fails(1, &["share color 7 at vertex `b`"]);
    for hidden_clash in [
        "a b 0\nb c 0\nhead tail 1\n",
        "source,target,color\na,b,0\n#x,b,0\n",
        "a\tb\t0\n%x\tb\t0\n",
    ] {
        folder
            .pipe("verify", hidden_clash)
            .fails(1, &["share color 0"]);
    }
    folder
        .pipe("verify", "p edge 3 3\ne 1 2 0\n")
        .fails(1, &["3 edges are declared"]);
    folder
        .pipe("verify", "1 2 5 0\n2 3 6 0\n")
        .fails(2, &["which column"]);
    folder.pipe("verify", "a a 0\n").fails(1, &["loop"]);
    folder
        .pipe("verify", "a b 0\nb a 1\n")
        .fails(1, &["repeated"]);
    folder.pipe("verify --multigraph", "a b 0\nb a 1\n").ok();
    folder
        .pipe("verify --multigraph", "a b 0\nb a 0\n")
        .fails(1, &["share color 0"]);
}

/// Hubs take the audit down another road than regular graphs do.
#[test]
fn the_audit_in_memory_misses_no_clash() {
    let context = Context::default();
    let fails = |graph: &Graph, colors: &[u32], bound| {
        matches!(
            vizing::audit(graph, colors, bound, &context),
            Err(Error::Audit(_))
        )
    };
    for edges in [
        graphs::clique(8),
        graphs::side_by_side(&[graphs::star(300), graphs::clique(8)]),
    ] {
        let graph = Graph::from_edges(&edges).unwrap();
        let colors = vizing::color(&graph, &graphs::color_options(|_| {}), &context)
            .unwrap()
            .colors;
        let (ends, count): (Vec<_>, _) = (graph.edges().collect(), graph.info().max_degree);
        assert!(!fails(&graph, &colors, Some(count)));
        assert!(fails(&graph, &colors, Some(count - 1)) && fails(&graph, &colors[1..], None));
        assert!(fails(&graph, &[&[u32::MAX], &colors[1..]].concat(), None));
        for (a, b) in graphs::clique(28)
            .into_iter()
            .map(|(a, b)| (ends.len() - 1 - a as usize, ends.len() - 1 - b as usize))
        {
            if [ends[a].0, ends[a].1]
                .iter()
                .any(|end| [ends[b].0, ends[b].1].contains(end))
            {
                let mut changed = colors.clone();
                changed[a] = changed[b];
                assert!(fails(&graph, &changed, None));
            }
        }
    }
}
