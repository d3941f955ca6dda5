//! Real files, from the folder that `VIZING_CORPUS` names. Its `MANIFEST.tsv` has the right figures.

use std::{collections::HashMap, fs, path::PathBuf};

use crate::helpers::support::*;

#[test]
#[ignore = "needs the folder that VIZING_CORPUS names"]
fn the_corpus_matches_its_manifest() {
    let corpus =
        PathBuf::from(std::env::var_os("VIZING_CORPUS").expect("VIZING_CORPUS is not set"));
    let mut manifest = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .quoting(false)
        .from_path(corpus.join("MANIFEST.tsv"))
        .unwrap();
    let columns = manifest.headers().unwrap().clone();
    let rows: Vec<_> = manifest.records().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for row in &rows {
        let row: HashMap<&str, &str> = columns.iter().zip(row).collect();
        let (folder, path) = (Folder::new(), corpus.join(row["file"]));
        let by_path = finish(
            folder
                .command(BINARY)
                .args(["color", "-o", "out.bin", "--report", "-"])
                .arg(&path),
            b"",
        );
        let on_stdin = folder.pipe("info --json", fs::read(&path).unwrap());
        if row["vertices"] == "refuse" {
            assert_eq!(
                (by_path.code, on_stdin.code),
                (Some(2), Some(2)),
                "{}",
                row["file"]
            );
            continue;
        }
        for report in [by_path.json(), on_stdin.json()] {
            assert_eq!(report["format"], row["format"], "{}", row["file"]);
            for key in [
                "vertices",
                "edges",
                "max_degree",
                "self_loops",
                "duplicates",
            ] {
                assert_eq!(
                    report[key].to_string(),
                    row[key],
                    "{key} of {}",
                    row["file"]
                );
            }
        }
        assert_eq!(
            by_path.json()["colors"].to_string(),
            row["chromatic_index"],
            "{}",
            row["file"]
        );
    }
}
