//! Broken, foreign and ambiguous input is refused, with its cause and what to do.

use crate::helpers::support::*;

#[track_caller]
fn assert_refused(input: impl AsRef<[u8]>, message: &[&str]) {
    let folder = Folder::new().with("graph", input).with("out", "older");
    let run = folder
        .run("color graph -o out")
        .fails(2, message)
        .fails(2, &["error: graph: "]);
    assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
    assert_eq!(
        (folder.names(), folder.text("out")),
        (
            vec!["graph".to_owned(), "out".to_owned()],
            "older".to_owned()
        )
    );
}

#[test]
fn damaged_gzip() {
    let whole = gzip(
        (0..9000)
            .map(|v| format!("{v} {}\n", v * v))
            .collect::<String>()
            .as_bytes(),
    );
    for length in [2, 9, whole.len() / 2, whole.len() - 1] {
        assert_refused(&whole[..length], &["gzip", "cut off"]);
    }
    for place in [whole.len() / 2, whole.len() - 6] {
        let mut corrupt = whole.clone();
        corrupt[place] ^= 0x10;
        assert_refused(corrupt, &["gzip", "corrupt"]);
    }
    assert_refused(
        [&whole[..], b"1 2\n"].concat(),
        &["follows the end of the gzip data"],
    );
}

#[test]
fn archives_come_with_the_pipe_that_unpacks_them() {
    let tar = [vec![b'a'; 257], b"ustar\0".to_vec()].concat();
    assert_refused(&tar, &["tar -xOf"]);
    assert_refused(gzip(&tar), &["tar -xOf"]);
    assert_refused(b"\x04\x22\x4d\x18....", &["lz4 -dc"]);
}

#[test]
fn other_kinds_of_file_are_named() {
    for (input, kind) in [
        (&b"<?xml version=\"1.0\"?>\n<gexf>\n"[..], "GEXF"),
        (b"p aux sp co 1\nv 1 2 3\n", "coordinates"),
        (b"{\n \"nodes\": [], \"links\": []}\n", "JSON"),
        (b"[[1, 2], [2, 3]]\n", "JSON"),
        (b"digraph G {\n a -> b\n}\n", "DOT"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "spreadsheet"),
        (
            b"\n<!DOCTYPE html>\n<html><body>Not found</body></html>\n",
            "HTML",
        ),
        (b"404: Not Found", "error message"),
        (
            b"version https://git-lfs.example/spec/v1\noid sha256:ab\nsize 12\n",
            "Git LFS",
        ),
        (b"\x01\x02\x00\x00\x00\x07", "binary data"),
        (b"\xff\xfe\x00\x001\x00\x00\x00", "UTF-32"),
        (b"\xff\xfe1\x00 \x002", "UTF-16"),
        (b"", "empty"),
        (b"p cnf 3 2\n1 -2 0\n", "formula"),
        (
            b"%%MatrixMarket matrix array real general\n2 2\n1\n0\n0\n1\n",
            "dense",
        ),
        (b"% sym dynamic\n1 2 1\n1 2 -1\n", "removes edges"),
    ] {
        assert_refused(input, &[kind]);
    }
    Folder::new().run("color .").fails(2, &["directory"]);
    Folder::new()
        .run("color absent.txt")
        .fails(2, &["absent.txt"]);
}

#[test]
fn faults_are_given_with_their_line() {
    assert_refused(
        "p edge 3 2\ne 1 2\ne 2 4\n",
        &["line 3", "4 is out of range"],
    );
    assert_refused("p edge 3 2\ne 0 1\ne 1 2\n", &["line 2", "counts from 1"]);
    assert_refused("p edge 3 2\ne 1 2\ne 2\n", &["line 3", "`e 2`"]);
    assert_refused("p edge 3 2\ne 1 2\np 2 3\n", &["line 3", "second `p` line"]);
    assert_refused("e 1 2\ne 2 3\n", &["line 1", "p edge"]);
    assert_refused(
        "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n3 1\n",
        &["line 3", "out of range"],
    );
    assert_refused(
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n3 1\n",
        &["line 2", "cut off"],
    );
    assert_refused("% sym unweighted\n% 3 4 4\n1 2\n", &["line 2", "cut off"]);
    assert_refused(
        "4 3\n2 3\n1\n1 4\n\n",
        &["line 5", "vertex 3 lists 4, but 4 does not list 3"],
    );
    assert_refused(
        "4 4\n2 3\n1 3\n1 2 4\n",
        &["ends after 3", "--ignore-counts"],
    );
    assert_refused("3 9\n2\n1 3\n2\n", &["line 1", "declares 9 edges"]);
    assert_refused("1 2\r\n2 3\r\n\r\n4\r\n", &["line 4", "`4`"]);
    assert_refused("source,target\na,b\nc,\n", &["line 3"]);
    assert_refused("1\t2\t7\n2\t3\t8\n3\t\t9\n4\t1\t9\n", &["line 3"]);
    assert_refused(
        "source,target\n\"a\nb\",c\n\"d,e\nf,g\n",
        &["line 4", "never closes"],
    );
    assert_refused(
        "source,target\na,b\nb,c\nSmith, Jo,b\n",
        &["line 4", "more fields"],
    );
    assert_refused(&fixture("formats/house.col.b")[..20], &["cut off"]);
    let long = (0..100_000)
        .map(|v| format!("{v} {}\n", v + 1))
        .collect::<String>();
    assert_refused(format!("{long}7\n{long}"), &["line 100001"]);
}

#[test]
fn what_could_be_misread_is_not_guessed() {
    assert_refused("0 1 2 3\n1 2\n2 3\n3\n", &["adjacency list"]);
    assert_refused("a b c\nb c\nc d a\n", &["adjacency list"]);
    assert_refused("0 1 2 3\n1 0 2 3\n2 0 1 3\n3 0 1 2\n", &["adjacency list"]);
    assert_refused("1: 2\n2: 3\n", &["adjacency list"]);
    assert_refused("(0, 1)\n(1, 2)\n", &["tuples"]);
    assert_refused("3\n1 2 3\n2 3 4\n3 4 5\n", &["mesh"]);
    assert_refused("3 2\n1 2\n1 3\n", &["--from edgelist-nm"]);
    assert_refused("id,x,y\n1,5,6\n2,6,7\n", &["--columns"]);
    for two_ways in [
        "a b\t0.5\nb c\t1\n",
        "0,0 0,1\n0,1 1,1\n",
        "sp|P1|A sp|P2|B\n",
        "a b red,green\n",
    ] {
        assert_refused(two_ways, &["--delimiter"]);
    }
    assert_refused("1\t2,3,4\n2\t1,3\n3\t1,2\n4\t1\n", &["adjacency list"]);
    assert_refused("a pp b\nb pp c\nc pd a\n", &["--columns 1,3"]);
    assert_refused("1,2.0\n2,3.0\n3,1.0\n4,NaN\n", &["missing"]);
    assert_refused("5 5\n2 5\n1 3\n2 4\n3 5\n", &["cut off"]);
    assert_refused(
        format!("9 30\n{}", "1 2\n3 9\n".repeat(5)),
        &["cut off", "--from edgelist"],
    );
    assert_refused("# vizing graph 1 edges=2\na\tb\n", &["cut off"]);
}

#[test]
fn limits_are_checked_before_anything_is_allocated() {
    assert_refused(
        "p edge 999999999999 1\ne 1 2\n",
        &["line 1", "limit is 4000000000"],
    );
    assert_refused(
        "%%MatrixMarket matrix coordinate pattern general\n99999999999999999999999 1 1\n1 1\n",
        &["limit"],
    );
    assert_refused(
        format!("a {}\n", "b".repeat(2 << 20)),
        &["line 1", "limit is 1048576"],
    );
    assert_refused("p edge 2 999999999999\ne 1 2\n", &["cut off"]);
}

#[test]
fn quoted_labels_cannot_drive_the_terminal() {
    for run in [
        pipe("info", "1 2\n\x1b[2J\u{9b}\u{202e}\n"),
        pipe("color", "\x1b]0;x\x07 a\n\x1b]0;x\x07 b\n"),
        pipe("verify", "\x1b[1m a 0\n\x1b[1m b 0\n"),
        Folder::new().run("info \x1b[2J"),
    ] {
        assert_mentions(&run.stderr, &["\\u{1b}"]);
        assert!(!run.stderr.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']));
    }
}

#[test]
fn a_column_of_names_is_not_called_graph6() {
    for names in ["source\nAlice\nCarol\n", "team_name\n", "Dan\nEvelyn\n"] {
        assert_refused(names, &["two ends"]);
    }
    let folder = Folder::new().with("names.csv", "Dan\nBo\n");
    folder.run("info names.csv").fails(2, &["two ends"]);
}
