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

#[test]
fn damaged_graphs_are_refused_or_handled() {
    let mut dice = Dice::new(12);
    for (_, original) in fixtures_in("formats")
        .into_iter()
        .chain([(String::new(), fixture("games.csv"))])
    {
        for mut bytes in mutants(&original, 400, &mut dice, false) {
            bytes.push(dice.below(256) as u8);
            read_anything(&bytes);
        }
    }
}

#[test]
fn damaged_files_of_ours_are_refused_or_handled() {
    let mut dice = Dice::new(13);
    for (name, original) in fixtures_in("golden") {
        let is_csr = name.ends_with(".csr");
        mutants(&original, 600, &mut dice, is_csr)
            .iter()
            .for_each(|bytes| {
                if is_csr {
                    open_anything(bytes)
                } else {
                    verify_anything(bytes)
                }
            });
    }
}

#[test]
fn saved_fuzz_inputs_stay_harmless() {
    for (_, bytes) in fixtures_in("fuzz") {
        read_anything(&bytes);
        open_anything(&bytes);
        verify_anything(&bytes);
    }
}
