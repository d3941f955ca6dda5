//! What separates the columns of a table.

use super::column_names;
use crate::{
    error::{Error, Result},
    format::Format,
    ingest::{
        bytes::{
            blocks::Stop,
            cursor::{Cursor, is_filler, is_numeric, trim, words},
            fields::{Delimiter, Fields},
        },
        options::ReadOptions,
    },
    setting::Setting,
    stored::heading::{CSV_HEADERS, CSV_HEADERS_WITH_GAPS},
    text::quoted,
};

const LINES_TO_JUDGE: usize = 200;
/// In order of preference: a comma is the likeliest to be part of a field, as in `0,5`.
pub const CANDIDATES: [u8; 4] = [b'\t', b';', b',', b'|'];
const TAB: Delimiter = Delimiter::Byte(b'\t');

pub fn decide(text: &[u8], options: &ReadOptions) -> Result<Delimiter> {
    let delimiter = match (options.delimiter, options.format) {
        _ if options.container.is_some() => Delimiter::Byte(b','),
        (Some(b' '), _) => return Ok(Delimiter::Blanks),
        (Some(byte @ (b'"' | b'\n' | b'\r' | b'0'..=b'9' | 0x80..)), _) => {
            return Err(Error::Options(format!(
                "{} cannot be a delimiter",
                quoted(&[byte])
            )));
        }
        (Some(byte), _) => Delimiter::Byte(byte),
        (None, Some(Format::Tsv)) => TAB,
        (None, format) => guess(text, format == Some(Format::Csv))?,
    };
    if delimiter != Delimiter::Blanks {
        return Ok(delimiter);
    }
    let needs_tabs = match &options.column_names()[..] {
        [] => are_indented_with_spaces(text),
        wanted => line_up_under(wanted, text),
    };
    Ok(if needs_tabs { TAB } else { delimiter })
}

fn guess(text: &[u8], is_csv: bool) -> Result<Delimiter> {
    let first_line = Cursor::new(text).next().unwrap_or_default();
    if CSV_HEADERS
        .iter()
        .chain(&CSV_HEADERS_WITH_GAPS)
        .any(|header| header.as_bytes() == first_line)
    {
        return Ok(Delimiter::Byte(b','));
    }
    if !is_csv && rows(text).next().is_some() && rows(text).all(starts_with_two_tuples) {
        return Ok(Delimiter::Brackets);
    }
    let mut best = Trial::run(text, CANDIDATES[0]);
    for &byte in &CANDIDATES[1..] {
        let trial = Trial::run(text, byte);
        if (trial.split, trial.numeric) > (best.split, best.numeric) {
            best = trial;
        }
    }
    if is_csv {
        return Ok(Delimiter::Byte(if best.split > 0 {
            best.byte
        } else {
            b','
        }));
    }
    if best.rows > 0 && best.doubtful == best.rows {
        let [one, other] = [best.byte, b' '].map(Setting::Delimiter);
        let message = format!(
            "the rows can be split in two ways; say what separates the ends with {one} or {other}"
        );
        return Err(Error::ambiguous(message, [one, other]));
    }
    // Rows that it does not split are titles, or faults that the reader will name.
    let splits_most = best.split > 0 && 2 * best.split >= best.rows;
    let is_padding = best.byte == b'\t' && best.split < best.rows && tabs_are_mere_blanks(text);
    Ok(if splits_most && !is_padding {
        Delimiter::Byte(best.byte)
    } else {
        Delimiter::Blanks
    })
}

/// The first lines that are no comments, with the blanks at their ends.
fn rows(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    Cursor::new(text)
        .filter(|line| !is_filler(trim(line)))
        .take(LINES_TO_JUDGE)
}

/// As NetworkX writes the edges of a grid: `(0, 0) (0, 1) {}`.
fn starts_with_two_tuples(line: &[u8]) -> bool {
    let mut fields = Fields::default();
    let is_split = Delimiter::Brackets
        .split(&mut Cursor::new(line), &mut fields, true)
        .is_ok();
    let is_tuple = |field: &[u8]| matches!(field, [b'(', .., b')']) && field.contains(&b' ');
    is_split && !line.contains(&b'\t') && is_tuple(fields.get(0)) && is_tuple(fields.get(1))
}

fn cells(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| byte == b'\t').map(trim).collect()
}

/// Whether each row starts with a tab, and some end holds a space.
fn are_indented_with_spaces(text: &[u8]) -> bool {
    let has_two_words = |cell| words(cell).filter(|word| !is_numeric(word)).count() > 1;
    let mut has_a_space = false;
    for line in rows(text) {
        let [[], first @ [_, ..], second @ [_, ..], ..] = cells(line)[..] else {
            return false;
        };
        has_a_space |= has_two_words(first) || has_two_words(second);
    }
    has_a_space
}

/// Whether tabs put each cell under a header that has the `wanted` names, empty cells included.
fn line_up_under(wanted: &[&str], text: &[u8]) -> bool {
    let has_the_names = |line| {
        wanted
            .iter()
            .all(|name| column_names::position(name, &cells(line)).is_some())
    };
    let mut lines = rows(text).skip_while(|&line| !has_the_names(line));
    let width = lines.next().map_or(0, |header| cells(header).len());
    width > 1 && lines.all(|line| cells(line).len() == width)
}

/// Whether some rows use one tab, as in `a<TAB>b`, and others spaces or several tabs, as in `c d`,
/// while no row has a label with a space, as in `New York<TAB>b`.
fn tabs_are_mere_blanks(text: &[u8]) -> bool {
    let usual_words = rows(text).last().map_or(0, |line| words(line).count());
    let mut has_other_separators = false;
    for line in rows(text) {
        let first_cells = line.split(|&byte| byte == b'\t').take(2);
        let words_by_cell: Vec<usize> = first_cells.map(|cell| words(cell).count()).collect();
        match words_by_cell[..] {
            [1, 1] => {}
            [_] | [0, _] | [_, 0] => has_other_separators |= words(line).count() == usual_words,
            _ => return false,
        }
    }
    has_other_separators
}

/// How one candidate would split the first rows.
#[derive(Default)]
struct Trial {
    byte: u8,
    rows: usize,
    /// Rows that it splits sensibly, and those among them that start with a number.
    split: usize,
    numeric: usize,
    /// Rows that would do as well if blanks separated the ends.
    doubtful: usize,
}

impl Trial {
    fn run(text: &[u8], byte: u8) -> Self {
        let mut trial = Self {
            byte,
            ..Self::default()
        };
        let mut cursor = Cursor::new(text);
        let mut fields = Fields::default();
        while trial.rows < LINES_TO_JUDGE
            && let Some(line) = cursor.peek_line().map(trim)
        {
            let is_empty_row = line.iter().all(|byte| CANDIDATES.contains(byte));
            // `#tag,b` may be a row, but not if it has a space or lacks the delimiter.
            let is_remark = is_filler(line) && (line.contains(&b' ') || !line.contains(&byte));
            if is_empty_row || is_remark {
                cursor.next();
                continue;
            }
            trial.rows += 1;
            if let Err(stop) = Delimiter::Byte(byte).split(&mut cursor, &mut fields, true) {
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

/// Whether blanks would split the row as well.
fn is_doubtful(fields: &Fields<'_>, byte: u8, line: &[u8]) -> bool {
    let [first_words, second_words] = [0, 1].map(|column| words(fields.get(column)).count());
    if byte == b'\t' {
        // `a b<TAB>0.5`
        return first_words == 2 && fields.width() == 2 && is_numeric(fields.get(1));
    }
    let parts = |word: &[u8]| {
        word.split(|&other| other == byte)
            .filter(|part| !part.is_empty())
            .count()
    };
    match words(line).take(2).collect::<Vec<_>>()[..] {
        // `0,0 0,1`, but not `a,b, c,d`
        [one, other] if parts(one) > 1 && parts(one) == parts(other) => !one.ends_with(&[byte]),
        // `a b red,green`
        _ => first_words > 2 && second_words == 1,
    }
}

/// False where the delimiter is absent, or merely pads a blank-separated row or sits in its later
/// columns.
fn is_sensible(fields: &Fields<'_>, byte: u8, line: &[u8]) -> bool {
    let [first, second] = [0, 1].map(|column| fields.get(column));
    let may_have_decimal_comma = byte == b',' && fields.width() == 2 && is_numeric(second);
    let first_holds_both_ends = match words(first).take(4).collect::<Vec<_>>()[..] {
        // A quoted field has lost its quotes. One that still has them is followed by more words.
        _ if line.starts_with(b"\"") => first.starts_with(b"\"") && line.starts_with(first),
        [one, other, ..] if is_numeric(one) && is_numeric(other) => true,
        [_, _, third] if may_have_decimal_comma && is_numeric(third) => true,
        [_, _, third, ..] => third.starts_with(b"{") || is_filler(third),
        _ => false,
    };
    let follows_another_delimiter = first.ends_with(b",") || first.ends_with(b";");
    let is_padding =
        byte == b'\t' && (follows_another_delimiter || first.is_empty() || second.is_empty());
    fields.list.len() >= 2 && !first_holds_both_ends && !is_padding
}
