//! The names that people give to the two columns of an edge list.

use crate::ingest::bytes::fields::Fields;

/// How surely a pair of names marks a header, and the columns of the ends in it.
#[derive(PartialEq, Clone, Copy)]
pub enum Confidence {
    Standard,
    /// They could be labels, or name something else, as `start` and `end` could name times.
    Likely,
}

/// Names are compared in lower case, and without anything but letters and digits.
const STANDARD_PAIRS: &[[&str; 2]] = &[
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["src", "target"],
];
const LIKELY_PAIRS: &[[&str; 2]] = &[
    ["from", "to"],
    ["u", "v"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["head", "tail"],
    ["parent", "child"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["follower", "followee"],
    ["home", "away"],
    ["row", "column"],
    ["row", "col"],
    ["start", "end"],
];
/// Words that may follow a name, as in `source_id` and `FromNodeId`.
const SUFFIXES: &[&str] = &[
    "", "id", "node", "nodeid", "vertex", "name", "label", "team", "user", "port",
];
/// Words that make a pair with 1 and 2, or with A and B.
const STEMS: &[&str] = &[
    "id",
    "node",
    "nodeid",
    "vertex",
    "name",
    "user",
    "person",
    "team",
    "player",
    "character",
    "gene",
    "protein",
];
const INDEX_NAMES: &[&str] = &["", "id", "index", "edge", "edgeid", "unnamed0", "no"];

fn normalized(name: &[u8]) -> String {
    name.iter()
        .filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
        .take(40)
        .map(|byte| char::from(byte.to_ascii_lowercase()))
        .collect()
}

/// The columns that hold an edge's ends, if `row` names them in a well-known way.
pub fn endpoint_columns(row: &Fields<'_>) -> Option<([usize; 2], Confidence)> {
    let names: Vec<String> = row
        .list
        .iter()
        .take(256)
        .map(|name| normalized(name))
        .collect();
    let find = |stem: &str, suffix: &str| {
        names
            .iter()
            .position(|name| name.strip_prefix(stem) == Some(suffix))
    };
    let paired = |pairs: &[[&str; 2]]| {
        pairs.iter().find_map(|[from, to]| {
            SUFFIXES
                .iter()
                .find_map(|suffix| Some([find(from, suffix)?, find(to, suffix)?]))
        })
    };
    let marked = |stem: &&str| {
        [["1", "2"], ["a", "b"]]
            .into_iter()
            .find_map(|[one, two]| Some([find(stem, one)?, find(stem, two)?]))
    };
    let likely = || {
        STEMS
            .iter()
            .find_map(marked)
            .or_else(|| paired(LIKELY_PAIRS))
    };
    paired(STANDARD_PAIRS)
        .map(|columns| (columns, Confidence::Standard))
        .or_else(|| Some((likely()?, Confidence::Likely)))
}

/// Whether `label` is another of the family that `name` belongs to, as `node7` is to `node1`.
pub fn is_sibling(name: &[u8], label: &[u8]) -> bool {
    let Some((mark, stem)) = name.split_last() else {
        return false;
    };
    let is_mark = |rest: &[u8]| {
        if mark.is_ascii_digit() {
            rest.iter().all(u8::is_ascii_digit)
        } else {
            rest.len() == 1
        }
    };
    name == label
        || (!stem.is_empty()
            && b"12aAbB".contains(mark)
            && label.strip_prefix(stem).is_some_and(is_mark))
}

/// Whether a first column by this name numbers the rows.
pub fn is_index(name: &[u8]) -> bool {
    INDEX_NAMES.contains(&normalized(name).as_str())
}
