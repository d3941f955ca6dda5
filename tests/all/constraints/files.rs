//! `--pin`, `--forbid` and the other constraints, as users drive them.

use crate::helpers::support::*;

const PATH: &str = "home,away\nAjax,Bury\nBury,St Ives\n";

fn with_constraints(flag: &str, constraints: impl AsRef<[u8]>) -> Run {
    let folder = Folder::new().with("constraints", constraints);
    folder.pipe(&format!("color --annotate --{flag} constraints"), PATH)
}

fn utf_16(text: &str) -> Vec<u8> {
    let units = std::iter::once(0xfeff).chain(text.encode_utf16());
    units.flat_map(u16::to_le_bytes).collect()
}

#[test]
fn pins_are_read_like_any_table() {
    let tables = [
        "\"St Ives\" Bury 7\n",
        "St Ives\tBury\t7.0\r\n",
        "# fixed by television\nu;v;round\nBury;St Ives;7",
        "Fixtures for 2027\nround,away,home\n7,St Ives,Bury\n",
        ",home,away,venue,color\n0,Ajax,Bury,North,\n1,Bury,St Ives,Ajax,7\n",
        "kickoff,one,other,when\nnoon,Bury,St Ives,7\n",
        "u,v,color\nBury,St Ives,7\n#Ajax,Bury,7\nu,v,color\nBury,St Ives,7\n",
    ];
    let encoded = [gzip(tables[0].as_bytes()), utf_16(tables[2])];
    for pins in tables.map(Vec::from).into_iter().chain(encoded) {
        let shown = String::from_utf8_lossy(&pins).into_owned();
        let run = with_constraints("pin", pins).ok();
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        assert!(run.text().ends_with("St Ives,7\n"), "{shown}");
    }
}

#[test]
fn forbidden_colors_are_read_like_any_table() {
    for table in [
        "Ajax 0\n",
        "St Ives\t1\n",
        "Ajax,Bury,0\nSt Ives,1\n",
        "team,round,reason\nAjax,0,Bury\n",
        "u,v,color\n,Ajax,0\n",
    ] {
        let text = with_constraints("forbid", table).text();
        assert!(
            text.ends_with("Ajax,Bury,1\nBury,St Ives,0\n"),
            "{table}: {text}"
        );
    }
    assert_mentions(
        &with_constraints("forbid", "").ok().stderr,
        &["adds no constraints"],
    );
}

#[test]
fn limit_files_may_have_the_graphs_encoding_or_ours() {
    let moscow = b"\xcc\xee\xf1\xea\xe2\xe0";
    let folder = Folder::new()
        .with("graph", [&moscow[..], b" Kazan\n"].concat())
        .with("legacy", [&moscow[..], b" 0\n"].concat())
        .with("unicode", "Москва 1\n");
    let run = folder.run("color graph --encoding cp1251 --forbid legacy --forbid unicode");
    assert_mentions(&run.text(), &["Москва\t2\n"]);
}

#[test]
fn any_text_coloring_of_ours_can_be_pinned() {
    for (graph, flags) in [
        ("1 2\n2 3\n3 1\n1 2\n", "--multigraph"),
        ("0 1\n1 2\n2 0\n", "--no-header"),
        ("=a,b c\nb c,\"#d\"\n\"#d\",=a\n=a,\\e\n", "--no-header"),
        ("0 0\n0 1\n1 0\n1 1\n2 0\n", "--bipartite"),
    ] {
        let folder = Folder::new().with("graph", graph);
        let color = |more: &str| folder.run(&format!("color graph {flags} {more}"));
        color("--max-class-size 1 -o old").ok();
        for form in ["edges", "csv", "json", "dimacs", "mtx", "classes"] {
            folder.run(&format!("export old --to {form} -o pins")).ok();
            let run = color("--pin pins --no-guess").ok();
            assert!(!run.stderr.contains("pins:"), "{}", run.stderr);
            assert_eq!(run.text(), folder.text("old"), "{form}");
        }
        folder.run("export old --to binary -o pins").ok();
        color("--pin pins").fails(2, &["export"]);
    }
}

#[test]
fn a_long_file_of_pins_keeps_its_lines() {
    let graph: String = (0..40_000).map(|v| format!("v{v} v{}\n", v + 1)).collect();
    let mut pins: String = (0..40_000)
        .map(|v| format!("v{v} v{} {}\n", v + 1, v % 3))
        .collect();
    let folder = Folder::new().with("graph", graph).with("pins", &pins);
    assert_eq!(folder.run("color graph --pin pins --annotate").text(), pins);
    pins += "v30001 v30000 1\n";
    let folder = folder.with("pins", pins);
    folder
        .run("color graph --pin pins")
        .fails(2, &["line 40001", "line 30001"]);
}

#[test]
fn what_the_graph_lacks_is_named() {
    let pins = "Ajax,St Ives,0\nAjaks,Bury,1\nBury,Cork,1\nAjax,Bury,3\n";
    let folder = Folder::new().with("graph", PATH).with("pins", pins);
    let run = folder.run("color graph --pin pins --report report").ok();
    let gone = "pins: line 1: the graph has no edge `Ajax`–`St Ives`";
    let unknown = "pins: line 2: the graph has no vertex `Ajaks`, nor `Cork` (line 3)";
    assert_mentions(
        &run.stderr,
        &[&format!("note: {gone}"), &format!("warning: {unknown}")],
    );
    assert_mentions(&folder.text("report"), &[gone, unknown]);
    assert_mentions(&run.text(), &["Ajax\tBury\t3"]);
    folder
        .run("color graph --pin pins --no-guess")
        .fails(2, &["`Ajaks`"]);
}

#[test]
fn contradictions_are_refused_with_both_lines() {
    let folder = Folder::new()
        .with("graph", "a b\nb c\nd e\n")
        .with("meet", "a b 0\n\nc b 0\n")
        .with("twice", "a b 0\n\nb a 1\n")
        .with("apart", "d e 0\n\na b 0\n")
        .with("absent", "c 1\nb 0\n")
        .with("banned", "c 1\nb a 0\n");
    for (flags, words) in [
        ("--pin meet", ["meet: line 3", "(meet, line 1)"]),
        ("--pin twice", ["twice: line 3", "(twice, line 1)"]),
        (
            "--pin apart --forbid absent",
            ["apart: line 3", "(absent, line 2)"],
        ),
        (
            "--pin apart --forbid banned",
            ["apart: line 3", "(banned, line 2)"],
        ),
        (
            "--pin apart --max-class-size 1",
            ["apart: line 3", "(apart, line 1)"],
        ),
        ("--pin apart --balance", ["--balance", "--max-class-size"]),
        (
            "--forbid absent --epsilon 0.5",
            ["near-vizing", "--algorithm auto"],
        ),
        ("--pin apart --memory 100", ["constraints", "memory"]),
        ("--pin apart -o apart", ["output", "input"]),
    ] {
        let run = folder.run(&format!("color graph {flags}")).fails(2, &words);
        assert!(run.stdout.is_empty());
    }
    folder.pipe("color --pin -", "a b\n").fails(2, &["stdin"]);
    for (flags, words) in [
        ("--forbid absent --max-colors 2", "vertex `b`"),
        ("--max-class-size 1 --max-colors 2", "only 1 of the 3 edges"),
        ("--pin apart --max-colors 0", "(apart, line 1)"),
    ] {
        folder
            .run(&format!("color graph {flags}"))
            .fails(1, &["impossible", words]);
    }
}

#[test]
fn a_row_that_is_no_limit_is_refused() {
    for color in ["-1", "0.5", "red", "20270314", "99999999999999999999999"] {
        with_constraints("pin", format!("Ajax,Bury,{color}\n")).fails(2, &["line 1", "color"]);
        with_constraints("forbid", format!("Ajax,0\nBury,{color}\n"))
            .fails(2, &["line 2", "color"]);
    }
    with_constraints("pin", "Ajax 0\n").fails(2, &["`u v color`"]);
    with_constraints("pin", "nothing to see\n").fails(2, &["line 1"]);
    with_constraints("forbid", "Ajax 0\nBury\n").fails(2, &["line 2", "`vertex color`"]);
}

#[test]
fn a_vertex_in_two_id_spaces_needs_its_side() {
    let color = |closed: &str| {
        let folder = Folder::new().with("closed", closed);
        folder.pipe(
            "color --bipartite --annotate --forbid closed",
            "in,out\n1,1\n2,1\n",
        )
    };
    color("1 0\n").fails(2, &["both a row and a column"]);
    for closed in ["in,slot\n1,0\n", "row,color\n1,0\n", "1,,0\n", "2 1\n"] {
        assert!(color(closed).text().ends_with("1,1,1\n2,1,0\n"), "{closed}");
    }
    assert!(!color("out,slot\n1,0\n").text().contains(",0\n"));
}

#[test]
fn annotation_tells_a_game_from_its_rematch() {
    let games = "home,away\nAjax,Bury\nAjax,Bury\nBury,Ajax\nBury,Ajax\n";
    for (flags, pins, colors) in [
        ("", "Bury Ajax 0\nBury Ajax 1\nAjax Bury 3\n", "3201"),
        ("", "Bury Ajax 3\nBury Ajax 1\nBury Ajax 2\n", "2031"),
        ("", "Ajax Bury 3\n", "3012"),
        (" --spread", "", "0213"),
    ] {
        let folder = Folder::new().with("pins", pins);
        let run = folder.pipe(
            &format!("color --multigraph --annotate --pin pins{flags}"),
            games,
        );
        let text = run.text();
        let found: String = text.chars().filter(char::is_ascii_digit).collect();
        assert_eq!(found, colors, "{pins}");

        let folder = folder.with("pins", &text);
        let again = folder.pipe("color --multigraph --annotate --pin pins --seed 1", games);
        assert_eq!(again.text(), text);
    }
}

#[test]
fn verify_checks_each_limit() {
    let rounds = "a b 1\nc d 1\nb a 4\n";
    let folder = Folder::new()
        .with("kept", "a b 4\nd c 1\n")
        .with("moved", "a b 4\nc d 0\n")
        .with("free", "a 0\nc d 4\n")
        .with("absent", "a 0\nd 1\n")
        .with("banned", "b a 4\n");
    for memory in ["", " --memory 64"] {
        let verify =
            |flags: &str| folder.pipe(&format!("verify --multigraph{memory} {flags}"), rounds);
        let found = verify("--pin kept --forbid free --max-class-size 2 --spread --json");
        let found = found.ok().json();
        assert_eq!([&found["colors"], &found["smallest_gap"]], [5, 3]);
        verify("--pin moved").fails(1, &["`c`–`d` has color 1", "(moved, line 2)"]);
        verify("--forbid absent").fails(1, &["at vertex `d` (absent, line 2)"]);
        verify("--forbid banned").fails(1, &["color 4", "(banned, line 1)"]);
        verify("--max-class-size 1").fails(1, &["color 1 has 2 edges"]);
    }
}
