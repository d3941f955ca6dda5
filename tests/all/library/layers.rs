//! Each stage imports only the stages that `docs/architecture.md` lists for it.

use std::{fs, path::Path};

use crate::helpers::support::project_file;

const STAGES: [(&str, &[&str]); 7] = [
    ("ingest", &["stored", "matching", "csr"]),
    ("export", &["audit", "stored", "csr"]),
    ("color", &["csr"]),
    ("audit", &["stored", "matching", "csr"]),
    ("stored", &["matching", "csr"]),
    ("matching", &["csr"]),
    ("csr", &[]),
];

/// All code below `path`, without comments and unit tests.
fn code_in(path: &Path) -> String {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries
            .map(|entry| code_in(&entry.unwrap().path()))
            .collect();
    }
    if path.ends_with("tests.rs") {
        return String::new();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|&line| line != "mod tests {");
    lines
        .filter(|line| !line.trim().starts_with("//"))
        .collect()
}

#[test]
fn stages_import_one_way() {
    for (stage, allowed) in STAGES {
        let code = code_in(&project_file(&format!("src/{stage}")));
        for (other, _) in STAGES {
            let path = format!("{other}::");
            let is_imported = code
                .match_indices(&path)
                .any(|(at, _)| code[..at].ends_with([' ', '{']) || code[..at].ends_with("crate::"));
            let is_listed = allowed.contains(&other);
            assert!(
                other == stage || is_imported == is_listed,
                "{stage} and {other}"
            );
        }
    }
}
