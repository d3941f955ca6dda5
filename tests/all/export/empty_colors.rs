//! Colorings with empty colors come through every form unchanged, and other gaps do not.

use crate::helpers::support::*;

/// `season` has the colors 0, 2 and 5.
fn folder() -> Folder {
    let folder = Folder::new()
        .with("graph", "1 2\n2 3\n3 4\n")
        .with("pins", "1 2 5\n2 3 0\n3 4 2\n");
    folder
        .run("color graph --pin pins -o season --report report")
        .ok();
    folder
}

#[test]
fn they_verify_and_export_unchanged() {
    let folder = folder();
    let season = folder.text("season");
    assert_mentions(&season, &["colors=6 empty_colors=3 "]);
    assert_mentions(
        &folder.text("report"),
        &["\"colors\": 6", "\"empty_colors\": 3"],
    );
    for form in ["edges", "csv", "dimacs", "binary"] {
        folder
            .run(&format!("export season --to {form} -o copy"))
            .ok();
        let found = folder.run("verify copy --graph graph --json").ok().json();
        assert_eq!([&found["colors"], &found["empty_colors"]], [6, 3], "{form}");
        assert_eq!(
            folder.run("export copy --graph graph").text(),
            season,
            "{form}"
        );
    }
    for form in ["csv", "json", "dimacs", "mtx", "classes", "dot", "svg"] {
        let direct = folder.run(&format!("color graph --pin pins --to {form}"));
        let exported = folder.run(&format!("export season --to {form}"));
        assert_eq!(direct.text(), exported.text(), "{form}");
    }
    assert_eq!(
        folder.run("export season --to classes").text(),
        "0\t2 3\n2\t3 4\n5\t1 2\n"
    );
    assert_eq!(
        folder.run("export season --to json").json()["empty_colors"],
        3
    );
}

#[test]
fn a_gap_that_is_not_declared_fails() {
    let folder = folder();
    let season = folder.text("season");
    for wrong in ["", " empty_colors=2", " empty_colors=x"] {
        let changed = season.replace(" empty_colors=3", wrong);
        folder.pipe("verify", changed).fails(1, &["the header has"]);
    }

    let mut binary = folder.run("export season --to binary").ok().stdout;
    let crc_at = binary.len() - 4;
    for (empty_colors, words) in [(0, "color 1 is unused"), (2, "header's checksum and count")] {
        binary[40] = empty_colors;
        let crc = crc32fast::hash(&binary[..crc_at]);
        binary[crc_at..].copy_from_slice(&crc.to_le_bytes());
        folder
            .pipe("verify --graph graph", &binary)
            .fails(1, &[words]);
    }
}

#[test]
fn a_strangers_colors_are_renumbered_unless_constraints_name_them() {
    let folder = folder();
    let csv = "source,target,color\n1,2,5\n2,3,0\n3,4,2\n";
    assert_mentions(&folder.pipe("export --to csv", csv).text(), &["1,2,2\n"]);
    assert_eq!(
        folder.pipe("export --pin pins", csv).text(),
        folder.text("season")
    );

    let absurd = csv.replace("3,4,2", "3,4,4000000000");
    folder
        .pipe("verify --pin pins", &absurd)
        .fails(2, &["too high"]);
    let marked = absurd.replace("color", "\"color\"");
    // Only another tool can have written this, so the mark is chance.
    assert_eq!(
        folder.pipe("verify --json", marked).ok().json()["empty_colors"],
        0
    );
}
