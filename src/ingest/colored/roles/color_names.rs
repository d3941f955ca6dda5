//! The names that people give to a column of colors.

use crate::ingest::{bytes::cursor::is_any_of, table::column_names::normalized};

/// How surely a name marks the colors, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Color,
    Round,
    /// A day or a week may well hold several rounds.
    Day,
}

const ROUND_WORDS: &[&str] = &[
    "color", "colour", "round", "period", "slot", "step", "layer",
];
const DAY_WORDS: &[&str] = &["day", "week"];
/// Words that may go with those, as in `matchday` and `Round Number`.
const PREFIXES: &[&str] = &["", "match", "game", "time", "edge"];
const SUFFIXES: &[&str] = &["", "number", "num", "no", "nr", "id", "index"];
/// Words for the numbers in a schedule that are no rounds.
const OTHER_WORDS: &[&str] = &[
    "pitch", "court", "field", "room", "table", "board", "lane", "venue", "weight", "score",
    "count", "cost", "priority", "year", "season", "team", "teacher", "class", "vertex", "node",
    "id", "index", "no", "number", "game", "match", "edge",
];

/// The names that `--annotate` writes.
pub fn is_ours(name: &[u8]) -> bool {
    is_any_of(name, &["color", "edge_color"])
}

pub fn rank(name: &[u8]) -> Option<Rank> {
    if is_ours(name) || is_any_of(name, &["colour"]) {
        Some(Rank::Color)
    } else if is_made_of(name, ROUND_WORDS) {
        Some(Rank::Round)
    } else {
        is_made_of(name, DAY_WORDS).then_some(Rank::Day)
    }
}

pub fn is_something_else(name: &[u8]) -> bool {
    is_made_of(name, OTHER_WORDS)
}

/// The name without a number at its end, which `round1` and `round2` have in common.
pub fn stem(name: &[u8]) -> String {
    let name = normalized(name);
    name.trim_end_matches(|c: char| c.is_ascii_digit())
        .to_owned()
}

fn is_made_of(name: &[u8], words: &[&str]) -> bool {
    let stem = stem(name);
    let without_prefix = PREFIXES
        .iter()
        .filter_map(|prefix| stem.strip_prefix(prefix));
    without_prefix
        .flat_map(|rest| {
            SUFFIXES
                .iter()
                .filter_map(|suffix| rest.strip_suffix(suffix))
        })
        .any(|word| words.contains(&word))
}
