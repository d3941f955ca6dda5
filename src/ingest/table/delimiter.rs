//! Guessing what separates the columns of a table.

use super::fields::{Delimiter, Fields};
use crate::{
    error::{Error, Result},
    ingest::{blocks::Stop, cursor::{Cursor, is_filler, is_numeric, trim, words}},
};

const LINES_TO_JUDGE: usize = 200;
/// In order of preference: a comma is the likeliest to be part of a field, as in `0,5`.
const CANDIDATES: [u8; 4] = [b'\t', b';', b',', b'|'];

/// How one candidate would split the sample.
#[derive(Default)]
struct Trial {
    rows: usize,
    /// Rows that it splits sensibly, and those among them that start with a number.
    split: usize,
    numeric: usize,
    /// Rows like `a b<TAB>0.5`.
    two_words_and_a_number: usize,
}

pub fn guess(sample: &[u8], is_csv: bool) -> Result<Delimiter> {
    let trials = CANDIDATES.map(|byte| (byte, Trial::run(sample, byte)));
    let best = trials.iter().rev().max_by_key(|(_, trial)| (trial.split, trial.numeric));
    match best {
        Some((b'\t', trial)) if trial.rows > 0 && trial.two_words_and_a_number == trial.rows => Err(Error::input(
            "each row is two words, a tab and a number; pass --delimiter tab if the two words are one label, or --delimiter space if they are the ends",
        )),
        // Rows that it does not split are titles, or faults that the reader will name.
        Some((byte, trial)) if trial.split > 0 && (is_csv || 2 * trial.split >= trial.rows) => {
            let mixed_with_spaces = *byte == b'\t' && trial.split < trial.rows && has_spaced_row_after_tabs(sample);
            Ok(if mixed_with_spaces { Delimiter::Blanks } else { Delimiter::Byte(*byte) })
        }
        _ => Ok(if is_csv { Delimiter::Byte(b',') } else { Delimiter::Blanks }),
    }
}

/// Whether tabs and spaces take turns as separators, rather than spaces being part of labels.
fn has_spaced_row_after_tabs(sample: &[u8]) -> bool {
    let lines = || Cursor::new(sample).map(trim).filter(|line| !is_filler(line)).take(LINES_TO_JUDGE);
    let usual = lines().find(|line| line.contains(&b'\t')).map_or(0, |line| words(line).count());
    let has_spaced_label =
        |line: &[u8]| line.split(|&byte| byte == b'\t').take(2).any(|field| words(field).count() > 1);
    lines().any(|line| !line.contains(&b'\t') && words(line).count() == usual)
        && !lines().any(|line| line.contains(&b'\t') && has_spaced_label(line))
}

impl Trial {
    fn run(sample: &[u8], byte: u8) -> Self {
        let (mut trial, mut cursor, mut fields) = (Self::default(), Cursor::new(sample), Fields::default());
        while trial.rows < LINES_TO_JUDGE
            && let Some(line) = Cursor::new(cursor.rest()).next().map(trim)
        {
            let is_empty_row = line.iter().all(|byte| CANDIDATES.contains(byte));
            let is_remark =
                is_filler(line) && !line.get(1).is_some_and(|next| next.is_ascii_alphabetic() && line.contains(&byte));
            if is_empty_row || is_remark {
                cursor.next();
                continue;
            }
            trial.rows += 1;
            if let Err(stop) = Delimiter::Byte(byte).split(&mut cursor, &mut fields) {
                // An unclosed quote is for the reader to name.
                trial.split += usize::from(matches!(stop, Stop::OpenQuote) && line.contains(&byte));
                cursor.next();
            } else if is_sensible(&fields, byte, line) {
                trial.split += 1;
                trial.numeric += usize::from(is_numeric(fields.get(0)));
                let unquoted_pair = words(fields.get(0)).count() == 2 && line[0] != b'"';
                trial.two_words_and_a_number +=
                    usize::from(unquoted_pair && fields.width() == 2 && is_numeric(fields.get(1)));
            }
        }
        trial
    }
}

/// False where the delimiter is absent, or merely sits in a later column of a blank-separated row.
fn is_sensible(fields: &Fields<'_>, byte: u8, line: &[u8]) -> bool {
    let first = fields.get(0);
    let first_words: Vec<&[u8]> = words(first).take(4).collect();
    let holds_both_ends = line[0] != b'"'
        && match first_words[..] {
            [a, b, ..] if is_numeric(a) && is_numeric(b) => true,
            [_, _, third, ..] => {
                third.starts_with(b"{")
                    || (byte == b','
                        && first_words.len() == 3
                        && is_numeric(third)
                        && fields.width() == 2
                        && is_numeric(fields.get(1)))
            }
            _ => false,
        };
    let is_padding = byte == b'\t'
        && (first.ends_with(b",")
            || first.ends_with(b";")
            || (fields.get(1).is_empty() && !first.is_empty())
            || (first.is_empty() && fields.width() <= 3 && is_numeric(fields.get(1))));
    fields.list.len() >= 2 && !holds_both_ends && !is_padding
}
