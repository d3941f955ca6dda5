//! Files of format version 1 keep opening. Never regenerate these fixtures.

use vizing::Format;

use crate::helpers::support::*;

/// Each file's name, edges and fingerprint.
const GOLDEN: [(&str, &str, u64); 4] = [
    (
        "range",
        "1-2 1-4 2-3 2-4 3-4 3-5 4-5 5-6 5-7 7-8 8-9",
        0x0fa3_4835_e7a4_7fbc,
    ),
    (
        "numbers",
        "0-18446744073709551615 5-70 70-18446744073709551615",
        0x6eb0_401f_3bb2_26ff,
    ),
    (
        "text",
        "7-Zürich #1-a\tb Zürich-a\tb",
        0xd010_b511_ce39_11f6,
    ),
    (
        "two-spaces-multigraph",
        "1-1 1-1 1-3 2-2",
        0x77d3_eb37_b688_5789,
    ),
];

#[test]
fn version_1_graphs_open_and_are_written_the_same() {
    for (name, expected, fingerprint) in GOLDEN {
        let file = fixture(&format!("golden/v1-{name}.csr"));
        let graph = read(&file);
        assert_eq!(
            (edges(&graph).as_str(), graph.info().fingerprint),
            (expected, fingerprint)
        );
        assert_eq!(written(&graph, Format::Csr), file);
    }
    assert_eq!(
        written(&read(fixture("formats/house.graph")), Format::Csr),
        fixture("golden/v1-range.csr")
    );
}

#[test]
fn version_1_colorings_verify_and_convert_into_each_other() {
    for (name, ..) in GOLDEN {
        let [graph, text, binary] = ["csr", "colors", "bin"]
            .map(|extension| fixture(&format!("golden/v1-{name}.{extension}")));
        let folder = Folder::new().with("graph", graph);
        assert_eq!(folder.pipe("export", &text).ok().stdout, text);
        assert_eq!(
            folder
                .pipe("export --graph graph --to binary", &text)
                .ok()
                .stdout,
            binary
        );
        assert_eq!(
            folder.pipe("export --graph graph", &binary).ok().stdout,
            text
        );
    }
}

/// This holds the random generator, and the draws made from it, to one result on every platform.
/// A deliberate change to an algorithm may change its checksum here.
#[test]
fn a_seed_gives_known_results() {
    let graph = pipe("generate regular --vertices 200 --degree 70 --seed 5", "")
        .ok()
        .stdout;
    let checksums = ["auto", "vizing", "near-vizing", "greedy"].map(|algorithm| {
        let report = pipe(
            &format!("color --algorithm {algorithm} --seed 9 -o out --report -"),
            &graph,
        )
        .json();
        report["checksum"].as_str().unwrap().to_owned()
    });
    assert_eq!(
        checksums,
        [
            "d31040e3a0098782",
            "8500d46ec9cf0e8a",
            "0cebfa358eea5d11",
            "96cc607cf5695b17",
        ]
    );
}
