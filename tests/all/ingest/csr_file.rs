//! No damaged CSR file is accepted. The offsets here are those of `formats/csr.md`.

use vizing::{Format, InputFault, ReadOptions};

use crate::helpers::{exercise::reseal, support::*};

const TABLE: usize = 232;

fn get(file: &[u8], at: usize) -> usize {
    u64::from_le_bytes(file[at..at + 8].try_into().unwrap()) as usize
}

fn section_start(file: &[u8], index: usize) -> usize {
    get(file, TABLE + 24 * index + 8)
}

/// The file with some bytes replaced, and checksums that fit.
fn forged(file: &[u8], at: usize, bytes: &[u8]) -> Vec<u8> {
    let mut file = file.to_vec();
    file[at..at + bytes.len()].copy_from_slice(bytes);
    reseal(&mut file);
    file
}

#[test]
fn every_flipped_byte_and_every_cut_is_refused() {
    let (file, folder) = (written(&read("a b\nb c\n"), Format::Csr), Folder::new());
    let flips = (0..file.len()).map(|at| [&file[..at], &[!file[at]], &file[at + 1..]].concat());
    let cuts = (0..file.len()).map(|length| file[..length].to_vec());
    let all = flips.chain(cuts).chain([[&file[..], &[0]].concat()]);
    for (case, damaged) in all.enumerate() {
        // Starting the command takes far longer than reading.
        if case % 7 == 0 {
            std::fs::write(folder.path("graph.csr"), &damaged).unwrap();
            let run = folder.run("color graph.csr").fails(2, &[]);
            assert!(run.stdout.is_empty());
        }
        assert!(read_with(&damaged, &ReadOptions::default()).is_err());
    }
}

#[test]
fn broken_structure_is_refused_even_with_good_checksums() {
    let numbers = written(&read("10 20\n20 30\n30 45\n"), Format::Csr);
    let texts = written(&read("a b\nb c\n"), Format::Csr);
    let [offsets, neighbors, labels] = [0, 1, 2].map(|index| section_start(&numbers, index));
    assert_eq!(forged(&numbers, 0, &[]), numbers);
    for (file, message) in [
        (forged(&numbers, 8, &[2]), "version 2"),
        (forged(&numbers, 12, &[4]), "feature flags"),
        (forged(&numbers, 12, &[2]), "row 0"),
        (forged(&numbers, 24, &[5]), "counts"),
        (forged(&numbers, 32, &[2]), "wrong length"),
        (forged(&numbers, 64, &[0; 8]), "does not describe"),
        (forged(&numbers, 88, &[1]), "does not describe"),
        (forged(&numbers, TABLE, &[9]), "kind 9"),
        (forged(&numbers, TABLE + 8, &[1]), "out of place"),
        (forged(&numbers, TABLE + 16, &[0xff; 8]), "out of place"),
        (forged(&numbers, offsets + 8, &[9]), "offsets"),
        (forged(&numbers, neighbors, &[4]), "row 0"),
        (forged(&numbers, neighbors, &[0]), "row 0"),
        (forged(&numbers, neighbors + 4, &[3]), "row 1"),
        (forged(&numbers, neighbors, &[2]), "reverse"),
        (forged(&numbers, labels, &[20]), "labels"),
        (forged(&texts, section_start(&texts, 2) + 8, &[7]), "labels"),
        (
            forged(&texts, section_start(&texts, 3) + 2, &[0xff]),
            "labels",
        ),
    ] {
        let expected = match message {
            "version 2" | "feature flags" | "kind 9" => InputFault::OtherVersion,
            _ => InputFault::Damaged,
        };
        let error = read_with(&file, &ReadOptions::default()).unwrap_err();
        assert_eq!(error.input_fault(), Some(expected), "{message}");
        pipe("color", file).fails(2, &[message]);
    }
}

#[test]
fn an_unknown_optional_section_is_skipped() {
    // The header has room for a third entry before the first section.
    let mut file = written(&read("1 2\n2 3\n"), Format::Csr);
    let start = (file.len() - 4).next_multiple_of(64);
    file.resize(start + 8 + 4, 0);
    let entry = [77, start as u64, 8].map(u64::to_le_bytes).concat();
    let file = forged(
        &forged(&file, 16, &(file.len() as u64).to_le_bytes()),
        224,
        &[3],
    );
    assert_eq!(edges(&read(forged(&file, TABLE + 48, &entry))), "1-2 2-3");
}

#[test]
fn info_reads_only_the_header_unless_asked_to_check() {
    let mut file = written(&read("1 2\n2 3\n2 1\n"), Format::Csr);
    let last_neighbor = file.len() - 8;
    file[last_neighbor] ^= 1;
    let folder = Folder::new()
        .with("graph.csr", &file)
        .with("short.csr", &file[..last_neighbor]);
    let info = folder.run("info graph.csr --json").json();
    assert_eq!(
        (&info["format"], &info["edges"], &info["duplicates"]),
        (&"csr".into(), &2.into(), &1.into())
    );
    folder.run("info graph.csr --check").fails(2, &["checksum"]);
    folder.run("info short.csr").fails(2, &["cut off"]);
    folder
        .run("color graph.csr --multigraph")
        .fails(2, &["made without --multigraph"]);
}
