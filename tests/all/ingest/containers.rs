//! Parquet, NumPy, workbooks and zip archives, as other programs write them.

use std::fs;

use vizing::{Column, Format, InputFault, Setting};

use crate::helpers::support::*;

fn container(name: &str) -> Vec<u8> {
    fixture(&format!("containers/{name}"))
}

fn houses() -> impl Iterator<Item = (String, Vec<u8>)> {
    let all = fixtures_in("containers").into_iter();
    all.filter(|(name, _)| name.starts_with("house."))
}

fn npy(description: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': {description}, 'fortran_order': False, 'shape': {shape}, }}\n");
    let len = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &len[..], header.as_bytes(), data].concat()
}

#[test]
fn each_container_is_read_from_a_pipe_and_from_a_file() {
    let house = edges(&read(fixture("formats/house.txt")));
    for (name, bytes) in houses() {
        let graph = read(&bytes);
        assert_eq!(edges(&graph), house, "{name}");
        assert_eq!(graph.interpretation().doubts, [], "{name}");
        assert_eq!(edges(&read(gzip(&bytes))), house, "{name}");
        let report = Folder::new()
            .with("file", &bytes)
            .run("info --json file")
            .ok()
            .json();
        let format = name.rsplit('.').next().unwrap().replace("zip", "dimacs");
        assert_eq!(report["format"], format);
        assert_eq!(report["edges"], graph.info().edges);
    }
}

#[test]
fn a_container_that_is_cut_off_is_refused() {
    for (name, bytes) in houses() {
        for len in [9, bytes.len() / 2, bytes.len() - 3] {
            let fault = refusal(&bytes[..len]).input_fault();
            assert_eq!(fault, Some(InputFault::Damaged), "{name} at {len}");
        }
    }
}

#[test]
fn an_array_is_pairs_a_table_or_a_matrix_by_its_shape() {
    let bytes = |shape, data: &[u8]| npy("'|i1'", shape, data);
    assert_eq!(edges(&read(bytes("(2, 2)", &[1, 2, 2, 255]))), "1-2 2--1");
    let weighted = bytes("(2, 3)", &[1, 2, 3, 4, 5, 6]);
    assert_eq!(edges(&read(weighted)), "1-4 2-5 3-6");
    let triples = bytes("(4, 3)", &[1, 2, 2, 2, 3, 0, 3, 4, 1, 4, 5, 1]);
    let by_value = options(|options| options.count = Some(Column::Name("value".to_owned())));
    assert_eq!(
        edges(&read_with(triples, &by_value).unwrap()),
        "1-2 1-2 3-4 4-5"
    );
    let two_ports = read_with(bytes("(2, 2)", &[0, 2, 2, 0]), &by_value).unwrap();
    assert_eq!(edges(&two_ports), "0-1 0-1");
    let checks = read(bytes("(4, 3)", &[1, 0, 1, 0, 0, 1, 0, 1, 0, 1, 1, 0]));
    assert_eq!((checks.info().rows, checks.info().edges), (Some(4), 6));
}

#[test]
fn arrays_that_hold_no_graph_are_refused() {
    for (bytes, cause) in [
        (npy("'|O'", "(1, 2)", b"\x80\x04"), "pickled"),
        (npy("[('u', '<i8')]", "(1,)", &[0; 8]), "named fields"),
        (npy("'|u1'", "(3,)", &[1, 2, 3]), "shape"),
        (npy("'|u1'", "(1, 2)", &[1, 2, 3]), "more data"),
        (npy("'<u8'", "(18446744073709551615, 2)", &[]), "cut off"),
    ] {
        assert_mentions(&refusal(bytes).to_string(), &[cause]);
    }
}

#[test]
fn sheets_and_zipped_files_are_picked_by_number_or_name() {
    assert_eq!(refusal(container("two.zip")).cures(), [Setting::Pick(1)]);
    let two = |pick: &str| {
        pipe(
            &format!("convert --to edges --pick {pick}"),
            container("two.zip"),
        )
    };
    assert_eq!(two("2").text(), "3\t4\n");
    assert_eq!(two("one.txt").text(), "1\t2\n");
    two("three").fails(2, &["no such file", "a/two.txt"]);

    pipe("info", container("league.xlsx")).fails(2, &["Games", "2027", "--pick"]);
    let counts = pipe(
        "info --json --pick 2027 --count value",
        container("league.xlsx"),
    );
    assert_eq!(counts.ok().json()["edges"], 6);
}

#[test]
fn a_sheet_comes_back_as_csv_with_its_pins_kept_and_its_text_guarded() {
    let folder = Folder::new()
        .with("league", container("league.xlsx"))
        .with("pins", container("pins.xlsx"));
    let rows = folder
        .run("color league --pick games --pin pins --annotate")
        .text();
    assert_eq!(
        rows,
        "Date,Home,Away,color\n2027-01-02,Ajax,\"'@Bury, FC\",4\n2027-01-09,\"'@Bury, FC\",7,0\n"
    );
    folder
        .run("color league --pick 1 --pin league")
        .fails(2, &["several sheets"]);
}

#[test]
fn a_folder_of_parts_is_one_table() {
    let folder = Folder::new();
    for (partition, codec) in [("week=1", "snappy"), ("week=2%3A", "zstd")] {
        let part = folder.path("table").join(partition);
        fs::create_dir_all(&part).unwrap();
        fs::write(
            part.join("part-0"),
            container(&format!("house.{codec}.parquet")),
        )
        .unwrap();
    }
    fs::write(folder.path("table/_SUCCESS"), "").unwrap();
    let report = folder.run("info --json table --multigraph").ok().json();
    assert_eq!(
        report["edges"],
        2 * read(fixture("formats/house.txt")).info().edges
    );
    let rows = folder.run("color table --annotate").text();
    assert_mentions(
        &rows,
        &[
            "day,source,target,week,color\n2024-10-04,1,2,1,",
            ",8,9,2:,",
        ],
    );

    fs::write(folder.path("table/more.csv"), "1,2\n").unwrap();
    folder.run("info table").fails(2, &["more.csv"]);
}

#[test]
fn parquet_that_we_write_is_read_back_whole() {
    for (text, flags) in [
        ("1 2\n2 3\n3 1\n", ""),
        ("1 18446744073709551615\n", "--first-color 1"),
        (
            "home,away\n=a,\"b, c\"\n=a,\"b, c\"\n7,'=a\n",
            "--multigraph",
        ),
        ("1 1\n1 2\n", "--bipartite"),
    ] {
        let folder = Folder::new().with("graph", text);
        let as_text = folder.run(&format!("color graph {flags}")).text();
        folder
            .run(&format!("color graph {flags} -o out.parquet"))
            .ok();
        assert_mentions(
            &folder.run("verify out.parquet").text(),
            &["checksum matches"],
        );
        assert_eq!(
            folder
                .run(&format!("export out.parquet --graph graph {flags}"))
                .text(),
            as_text
        );

        let graph = read(fs::read(folder.path("out.parquet")).unwrap());
        let again = read(written(&graph, Format::Parquet));
        assert_mentions(&as_text, &[&format!("{:016x}", again.info().fingerprint)]);
    }
}

#[test]
fn an_output_that_is_named_for_another_format_gets_a_warning() {
    let folder = Folder::new().with("graph", "1 2\n");
    for command in [
        "color graph -o a.npy",
        "convert graph -o a.xlsx",
        "color graph --annotate -o a.parquet",
    ] {
        assert_mentions(
            &folder.run(command).ok().stderr,
            &["warning: the output is named"],
        );
    }
}
