//! Guessing what separates the columns of a table.

use crate::{
    error::{Error, Result},
    ingest::bytes::{
        blocks::Stop,
        cursor::{Cursor, is_filler, is_numeric, trim, words},
        fields::{Delimiter, Fields},
    },
    stored::heading::CSV_HEADERS,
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
    /// Rows that would do as well if blanks separated the ends.
    doubtful: usize,
}

pub fn guess(sample: &[u8], is_csv: bool) -> Result<Delimiter> {
    if Cursor::new(sample)
        .next()
        .is_some_and(|first| CSV_HEADERS.iter().any(|header| header.as_bytes() == first))
    {
        return Ok(Delimiter::Byte(b','));
    }
    let trials = CANDIDATES.map(|byte| (byte, Trial::run(sample, byte)));
    match trials
        .iter()
        .rev()
        .max_by_key(|(_, trial)| (trial.split, trial.numeric))
    {
        Some((byte, trial)) if !is_csv && trial.rows > 0 && trial.doubtful == trial.rows => {
            let name = if *byte == b'\t' {
                "tab".to_owned()
            } else {
                format!("'{}'", char::from(*byte))
            };
            Err(Error::input(format!(
                "the rows can be split in two ways; \
                 say what separates the ends with ⟨delimiter = {name}⟩ or ⟨delimiter = space⟩"
            )))
        }
        Some((b'\t', trial))
            if !is_csv && trial.split < trial.rows && tabs_are_mere_blanks(sample) =>
        {
            Ok(Delimiter::Blanks)
        }
        // Rows that it does not split are titles, or faults that the reader will name.
        Some((byte, trial)) if trial.split > 0 && (is_csv || 2 * trial.split >= trial.rows) => {
            Ok(Delimiter::Byte(*byte))
        }
        _ => Ok(if is_csv {
            Delimiter::Byte(b',')
        } else {
            Delimiter::Blanks
        }),
    }
}

/// Whether spaces, or runs of tabs, take turns with single tabs as separators, and no label holds a space.
fn tabs_are_mere_blanks(sample: &[u8]) -> bool {
    let lines = || {
        Cursor::new(sample)
            .filter(|line| !is_filler(trim(line)))
            .take(LINES_TO_JUDGE)
    };
    let usual = lines().last().map_or(0, |line| words(line).count());
    let words_by_field = |line: &[u8]| {
        line.split(|&byte| byte == b'\t')
            .take(2)
            .map(|field| words(field).count())
            .collect::<Vec<usize>>()
    };
    let (mut odd, mut spaced) = (false, false);
    for line in lines() {
        match words_by_field(line)[..] {
            [1, 1] => {}
            [_] | [0, _] | [_, 0] => odd |= words(line).count() == usual,
            _ => spaced = true,
        }
    }
    odd && !spaced
}

impl Trial {
    fn run(sample: &[u8], byte: u8) -> Self {
        let (mut trial, mut cursor, mut fields) =
            (Self::default(), Cursor::new(sample), Fields::default());
        while trial.rows < LINES_TO_JUDGE
            && let Some(line) = cursor.peek_line().map(trim)
        {
            let is_empty_row = line.iter().all(|byte| CANDIDATES.contains(byte));
            // A row can start like a comment; such a one is all of a piece.
            let is_remark = is_filler(line) && (line.contains(&b' ') || !line.contains(&byte));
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
                trial.doubtful +=
                    usize::from(!line.contains(&b'"') && is_doubtful(&fields, byte, line));
            }
        }
        trial
    }
}

/// Such as `a b<TAB>0.5`, `a b red,green` and `0,0 0,1`.
fn is_doubtful(fields: &Fields<'_>, byte: u8, line: &[u8]) -> bool {
    let [first, second] = [0, 1].map(|column| words(fields.get(column)).count());
    let parts = |word: &[u8]| {
        word.split(|&other| other == byte)
            .filter(|part| !part.is_empty())
            .count()
    };
    match words(line).take(3).collect::<Vec<&[u8]>>()[..] {
        _ if byte == b'\t' => first == 2 && fields.width() == 2 && is_numeric(fields.get(1)),
        [a, b, ..] if parts(a) > 1 && parts(a) == parts(b) => !a.ends_with(&[byte]),
        _ => first > 2 && second == 1,
    }
}

/// False where the delimiter is absent, or merely pads a blank-separated row or sits in its later columns.
fn is_sensible(fields: &Fields<'_>, byte: u8, line: &[u8]) -> bool {
    let (first, second) = (fields.get(0), fields.get(1));
    let is_decimal_comma =
        |word: &[u8]| byte == b',' && fields.width() == 2 && is_numeric(word) && is_numeric(second);
    let holds_both_ends = match words(first).take(4).collect::<Vec<&[u8]>>()[..] {
        // A quoted field has lost its quotes. One that still has them is followed by more words.
        _ if line.starts_with(b"\"") => first.starts_with(b"\"") && line.starts_with(first),
        [a, b, ..] if is_numeric(a) && is_numeric(b) => true,
        [_, _, third] if is_decimal_comma(third) => true,
        [_, _, third, ..] => third.starts_with(b"{") || is_filler(third),
        _ => false,
    };
    let is_padding =
        first.ends_with(b",") || first.ends_with(b";") || first.is_empty() || second.is_empty();
    fields.list.len() >= 2 && !holds_both_ends && !(byte == b'\t' && is_padding)
}
