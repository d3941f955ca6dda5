//! The contract of the command line: streams, flags, reports and exit codes.

use crate::helpers::support::*;

#[test]
fn the_pipeline_works_through_files_and_through_pipes() {
    let folder = Folder::new().with("house.gz", fixture("formats/house.txt.gz"));
    assert!(
        folder
            .run("convert house.gz -o house.csr")
            .ok()
            .stdout
            .is_empty()
    );
    let summary = folder.run("color house.csr -o house.colors").ok().stderr;
    assert_mentions(
        &summary,
        &[
            "9 vertices, 11 edges",
            "4 colors: optimal, vertex 4 has 4 edges",
            "audit passed",
        ],
    );
    assert_mentions(
        &folder.run("verify house.colors --graph house.csr").text(),
        &["valid: 11 edges in 4 colors"],
    );

    let csr = pipe("convert - -o -", fixture("formats/house.mtx"))
        .ok()
        .stdout;
    let quiet = pipe("color --quiet", gzip(&csr));
    assert_eq!(quiet.stderr, "");
    assert_eq!(quiet.text(), folder.text("house.colors"));
}

#[test]
fn reports_have_the_promised_keys() {
    let has_keys = |object: &serde_json::Value, keys: &str| {
        keys.split(' ')
            .for_each(|key| assert!(!object[key].is_null(), "{key} in {object}"))
    };
    let folder = Folder::new().with("graph", fixture("petersen.txt"));
    let color = folder
        .run("color graph --epsilon 0.5 -o colors --report -")
        .json();
    has_keys(
        &color,
        "algorithm seed colors lower_bound optimal reason checksum",
    );
    has_keys(&color["seconds"], "read color audit write");
    has_keys(
        &color["near_vizing"],
        "kappa ell flagged flagged_max_degree longest_path attempts fallback theorem_applies",
    );
    assert_eq!(color["algorithm"], "near-vizing");
    let verify = folder.run("verify colors --json").json();
    has_keys(
        &verify,
        "valid colors problems smallest_class largest_class",
    );
    assert_eq!(verify["checksum"], color["checksum"]);
    let others = [
        "info graph --json",
        "convert graph -o csr --report -",
        "export colors -o out --report -",
    ]
    .map(|arguments| folder.run(arguments).json());
    for report in others.iter().chain([&verify]) {
        has_keys(
            report,
            "format vertices edges max_degree self_loops duplicates",
        );
        assert_eq!(report["fingerprint"], color["fingerprint"]);
    }
}

#[test]
fn a_dense_graph_goes_through_stage_2() {
    let graph = pipe("generate random --vertices 300 --density 0.9", "")
        .ok()
        .stdout;
    let run = pipe("color --epsilon 0.3 --ell 16 -o out --report -", graph).ok();
    let report = run.json()["near_vizing"].clone();
    assert!(
        report["flagged"].as_u64() > Some(0) && report["fallback"] == false,
        "{report}"
    );
    assert_mentions(&run.stderr, &["Stage 2 colored", "below the theorem's"]);
}

#[test]
fn parallel_edges_pass_through_every_stage() {
    let folder = Folder::new().with("games", fixture("games.csv"));
    assert_mentions(
        &folder.run("color games").ok().stderr,
        &["merged 2 repeats (--multigraph keeps them)"],
    );
    folder.run("convert games --multigraph -o games.csr").ok();
    let colors = folder.run("color games.csr").text();
    assert_eq!(
        folder
            .pipe("verify --graph games.csr --json", &colors)
            .ok()
            .json()["edges"],
        8
    );
    assert_eq!(
        folder
            .pipe("export --to classes", &colors)
            .text()
            .lines()
            .count(),
        4
    );
    folder
        .pipe("verify --graph games", &colors)
        .fails(1, &["--multigraph"]);
    folder
        .run("color games.csr --epsilon 0.1")
        .fails(2, &["simple graphs"]);
}

#[test]
fn a_graph_without_edges_gets_no_colors() {
    for form in [
        "edges", "csv", "json", "dimacs", "mtx", "classes", "binary", "dot", "svg",
    ] {
        for graph in ["p edge 3 0\n", "# nothing\n"] {
            assert_mentions(
                &pipe(&format!("color --balance --to {form}"), graph)
                    .ok()
                    .stderr,
                &["0 colors: optimal"],
            );
        }
    }
    assert_eq!(
        pipe("verify --json", pipe("color", "p edge 3 0\n").stdout)
            .ok()
            .json()["colors"],
        0
    );
}

#[test]
fn info_shows_degrees_and_memory() {
    let text = pipe("info", fixture("formats/house.col")).text();
    let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_mentions(
        &squeezed,
        &[
            "format dimacs",
            "max degree 4",
            "memory to color",
            "degree vertices 1 2 #",
            " 2-3 5 #",
            " 4 2 #",
        ],
    );
}

#[test]
fn misuse_exits_with_2() {
    for (arguments, message) in [
        ("color --epsilom 0.1", "--epsilon"),
        ("color --epsilon 0", "above 0"),
        ("color --epsilon NaN", "above 0"),
        ("color --ell 0", "at least 1"),
        ("color --algorithm vizing --epsilon 0.1", "does not apply"),
        ("color --threads 0", "--threads"),
        ("color --memory lots", "512M"),
        ("color --memory 10", "memory"),
        ("color --report -", "same place"),
        ("color -o a --report ./a", "same place"),
        ("color -o out.xz", "only .gz"),
        ("color --pick 1", "graph6"),
        ("verify --graph -", "both come from stdin"),
        ("generate random --vertices 3 --edges 9", "room for 3"),
    ] {
        assert!(
            pipe(arguments, "1 2\n")
                .fails(2, &[message])
                .stdout
                .is_empty()
        );
    }
}

#[test]
fn help_completions_and_man_pages_come_from_the_flags() {
    let folder = Folder::new();
    folder.run("man pages").ok();
    for command in ["color", "convert", "verify", "export", "info", "generate"] {
        assert_mentions(
            &folder.run(&format!("{command} --help")).text(),
            &["Examples:", &format!("  vizing {command} ")],
        );
        assert_mentions(
            &folder.text(&format!("pages/vizing-{command}.1")),
            &[".SH OPTIONS"],
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        assert_mentions(
            &folder.run(&format!("completions {shell}")).text(),
            &["max-colors"],
        );
    }
}
