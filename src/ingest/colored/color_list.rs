//! A cell with several colors, as people type them: `3`, `3-5` or `1, 4, 6..8`.

use std::ops::RangeInclusive;

use crate::{
    ingest::{bytes::numbers::whole_number, spelling::Spelling},
    text::parse_plain_number,
};

/// What may stand between the two ends of a range, beside a hyphen.
const DASHES: [&str; 3] = ["–", "—", ".."];

/// The ranges in a cell, if it holds at least one and nothing else.
pub fn parse(cell: &[u8]) -> Option<Vec<RangeInclusive<u64>>> {
    if let Some(color) = whole_number(cell) {
        return Some(vec![color..=color]);
    }
    if !cell.first()?.is_ascii_digit() {
        return None;
    }
    let mut text = Spelling::Literal.decode(cell).into_owned();
    text.truncate(text.find(" # ").unwrap_or(text.len()));
    for dash in DASHES {
        text = text.replace(dash, "-");
    }
    let without_padding: Vec<&str> = text.split('-').map(str::trim).collect();
    without_padding
        .join("-")
        .split([',', ';', ' '])
        .filter(|item| !item.is_empty())
        .map(parse_range)
        .collect()
}

/// Leading zeros are refused, so that neither `1,000` nor `03-05` passes for colors.
fn parse_range(item: &str) -> Option<RangeInclusive<u64>> {
    let (first, last) = item.split_once('-').unwrap_or((item, item));
    let first = parse_plain_number(first.as_bytes())?;
    let last = parse_plain_number(last.as_bytes())?;
    (first <= last).then_some(first..=last)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn lists_and_ranges_are_read() {
        for cell in ["1,3-5", "1 3–5", "1; 3 - 5,", "1, 3..5 # away"] {
            assert_eq!(parse(cell.as_bytes()), Some(vec![1..=1, 3..=5]), "{cell}");
        }
    }

    #[test]
    fn dates_and_other_numbers_are_not() {
        for cell in [
            "",
            "-1",
            "3-",
            "5-3",
            "0.5",
            "1,000",
            "2027-03-14",
            "1-2-3",
            "3a",
        ] {
            assert_eq!(parse(cell.as_bytes()), None, "{cell}");
        }
    }
}
