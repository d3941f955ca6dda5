//! Seeded damage to every fixture, and the inputs that once broke something under `cargo fuzz`.

use crate::helpers::{exercise::*, graphs::Dice, support::*};

const SPLINTERS: [&[u8]; 14] = [
    b"\n",
    b"\r",
    b" ",
    b"\t",
    b",",
    b"\"",
    b"#",
    b"%",
    b"0",
    b"1",
    b"\\",
    b"\xff",
    b"e+",
    b"99999999999999999999",
];

fn mutants(original: &[u8], count: usize, dice: &mut Dice, keep_length: bool) -> Vec<Vec<u8>> {
    let mutate = |_| {
        let mut bytes = original.to_vec();
        for _ in 0..=dice.below(3) {
            let at = dice.below(bytes.len());
            let end = bytes.len().min(at + dice.below(8));
            match if keep_length { 0 } else { dice.below(4) } {
                0 => bytes[at] ^= 1 << dice.below(8),
                1 => drop(bytes.splice(
                    at..at,
                    SPLINTERS[dice.below(SPLINTERS.len())].iter().copied(),
                )),
                2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
                _ => drop(bytes.drain(at.max(1).min(end)..end)),
            }
        }
        bytes
    };
    (0..count).map(mutate).collect()
}

/// Chooses no format and no other option.
const PLAIN: u8 = 2;

/// If all mutants were refused, nothing behind the reader would be tested. If none were, the reader
/// would check nothing.
#[track_caller]
fn assert_mixed(verdicts: &[bool]) {
    let accepted = verdicts.iter().filter(|&&is_accepted| is_accepted).count();
    let percent = 100 * accepted / verdicts.len();
    assert!((2..98).contains(&percent), "{percent}% were accepted");
}

#[test]
fn damaged_graphs_are_refused_or_handled() {
    let mut dice = Dice::new(12);
    let mut originals = fixtures_in("formats");
    originals.push(("games.csv".to_owned(), fixture("games.csv")));
    originals.push((
        "alist".to_owned(),
        b"3 1\n1 3\n1 1 1\n3\n1\n1\n1\n1 2 3\n".to_vec(),
    ));
    originals.push((
        "matrix".to_owned(),
        b",a,b,c\na,0,1,\nb,1,0,1\nc,,1,0\n".to_vec(),
    ));
    let mut verdicts = Vec::new();
    for (name, original) in originals {
        let mut formats = FORMATS.map(Some).into_iter().chain([None]);
        let is_readable = formats.any(|format| read_anything_as(format, PLAIN, &original));
        assert!(is_readable, "{name} is refused even without damage");
        for mut bytes in mutants(&original, 150, &mut dice, false) {
            bytes.push(dice.below(256) as u8);
            verdicts.push(read_anything(&bytes));
        }
    }
    assert_mixed(&verdicts);
}

#[test]
fn damaged_containers_are_refused_or_handled() {
    let mut dice = Dice::new(14);
    let mut verdicts = Vec::new();
    for (_, original) in fixtures_in("containers") {
        for bytes in mutants(&original, 60, &mut dice, false) {
            verdicts.push(read_anything_as(None, PLAIN, &bytes));
        }
    }
    assert_mixed(&verdicts);
}

#[test]
fn damaged_files_of_ours_are_refused_or_handled() {
    let mut dice = Dice::new(13);
    let mut graph_verdicts = Vec::new();
    let mut coloring_verdicts = Vec::new();
    for (name, original) in fixtures_in("golden") {
        let is_csr = name.ends_with(".csr");
        for bytes in mutants(&original, 250, &mut dice, is_csr) {
            if is_csr {
                graph_verdicts.push(open_anything(&bytes));
            } else {
                coloring_verdicts.push(verify_anything(&bytes));
            }
        }
    }
    assert_mixed(&graph_verdicts);
    assert_mixed(&coloring_verdicts);
}

#[test]
fn saved_fuzz_inputs_stay_harmless() {
    for (_, bytes) in fixtures_in("fuzz") {
        read_anything(&bytes);
        open_anything(&bytes);
        verify_anything(&bytes);
    }
}
