//! What the names of columns say.
//!
//! Names are compared in lower case, and without anything but letters and digits.

use crate::ingest::spelling::Spelling;

/// How surely two names mark the ends of an edge.
#[derive(PartialEq, Clone, Copy)]
pub enum Naming {
    Standard,
    /// They could be labels, or name something else, as `start` and `end` could name times.
    Likely,
    /// They belong together. That is evidence, but does not choose the columns.
    Paired,
}

const STANDARD_PAIRS: &[&str] = &[
    "source target",
    "source destination",
    "source dest",
    "src dst",
    "src dest",
    "src tgt",
    "src trg",
    "src target",
];
const LIKELY_PAIRS: &[&str] = &[
    "from to",
    "u v",
    "origin destination",
    "origin dest",
    "head tail",
    "parent child",
    "sender receiver",
    "sender recipient",
    "follower followee",
    "home away",
    "row column",
    "row col",
    "start end",
];
const OTHER_PAIRS: &str = "winner loser, white black, caller callee, client server, citing cited, init term, \
    subject object, left right, home visitor, pickup dropoff, ego alter, pre post, i j, a b, 1 2";
/// Words that may follow a name, as in `source_id` and `FromNodeId`.
const SUFFIXES: &[&str] = &[
    "", "id", "node", "nodeid", "vertex", "name", "label", "team", "user", "port",
];
/// Words that make a pair with 1 and 2, or with A and B.
const STEMS: &str = "id node nodeid vertex name user person team player character gene protein";
const INDEX_NAMES: &[&str] = &["", "id", "index", "edge", "edgeid", "unnamed0", "no"];
const ATTRIBUTES: &str = "time timestamp date datetime day week month year season round layer \
    weight score rating count cost distance length type relation";
/// Things that are usually one side of a bipartite graph.
const KINDS: &str = "user customer student teacher author actor person member worker employee patient \
    item product movie film book song artist course class room paper group job task machine tag";
/// Things that are of the same kind as whatever they stand beside.
const RELATIVES: &str = "friend follower followee following followed neighbor neighbour parent child \
    manager boss partner opponent other next previous";
const MAX_NAMES: usize = 256;
const MAX_NAME_LEN: usize = 40;

pub fn normalized(name: &[u8]) -> String {
    let kept = name
        .iter()
        .filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
    kept.take(MAX_NAME_LEN)
        .map(|byte| char::from(byte.to_ascii_lowercase()))
        .collect()
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The column with this name, in any letter case and with or without a comment's `#`.
pub fn position(wanted: &str, names: &[impl AsRef<[u8]>]) -> Option<usize> {
    let wanted = wanted.to_lowercase();
    let names: Vec<String> = names
        .iter()
        .map(|name| Spelling::Literal.decode(name.as_ref()).to_lowercase())
        .collect();
    let bare = |name: &str| name.trim_start_matches(['#', '%', ' ']).to_owned();
    let exact = names.iter().position(|name| *name == wanted);
    exact.or_else(|| names.iter().position(|name| bare(name) == bare(&wanted)))
}

/// The columns that hold an edge's ends, if they are named in a well-known way.
pub fn known_ends(names: &[impl AsRef<[u8]>]) -> Option<([usize; 2], Naming)> {
    let names: Vec<String> = names
        .iter()
        .take(MAX_NAMES)
        .map(|name| normalized(name.as_ref()))
        .collect();
    let find = |stem: &str, suffix: &str| {
        names
            .iter()
            .position(|name| name.strip_prefix(stem) == Some(suffix))
    };
    let find_pair = |pair: &&str| {
        let (from, to) = pair.split_once(' ')?;
        SUFFIXES
            .iter()
            .find_map(|suffix| Some([find(from, suffix)?, find(to, suffix)?]))
    };
    let find_marked = |stem: &str| {
        let mut marks = [["1", "2"], ["a", "b"]].into_iter();
        marks.find_map(|[one, two]| Some([find(stem, one)?, find(stem, two)?]))
    };

    if let Some(columns) = STANDARD_PAIRS.iter().find_map(find_pair) {
        return Some((columns, Naming::Standard));
    }
    let marked = STEMS.split(' ').find_map(find_marked);
    let columns = marked.or_else(|| LIKELY_PAIRS.iter().find_map(find_pair))?;
    Some((columns, Naming::Likely))
}

/// The columns that are named `source` and `target`, or in another way that leaves no doubt.
pub fn standard_ends(names: &[impl AsRef<[u8]>]) -> Option<[usize; 2]> {
    let (columns, naming) = known_ends(names)?;
    (naming == Naming::Standard).then_some(columns)
}

/// How surely these two names, in either order, are those of an edge's ends.
pub fn naming(one: &[u8], other: &[u8]) -> Option<Naming> {
    if let Some((_, naming)) = known_ends(&[one, other]) {
        return Some(naming);
    }
    let [one, other] = [one, other].map(normalized);
    let known_pairs = STANDARD_PAIRS.iter().chain(LIKELY_PAIRS).copied();
    let mut pairs = known_pairs
        .chain(OTHER_PAIRS.split(", "))
        .filter_map(|pair| pair.split_once(' '));
    let is_paired = pairs
        .any(|(from, to)| differ_by(&one, &other, from, to) || differ_by(&other, &one, from, to));
    is_paired.then_some(Naming::Paired)
}

/// Whether `one` becomes `other` when its first or last word `from` becomes `to`.
fn differ_by(one: &str, other: &str, from: &str, to: &str) -> bool {
    let is_same_rest = |rests: (Option<&str>, Option<&str>)| match rests {
        (Some(rest), Some(other_rest)) => rest == other_rest && !is_among(rest, ATTRIBUTES),
        _ => false,
    };
    is_same_rest((one.strip_prefix(from), other.strip_prefix(to)))
        || is_same_rest((one.strip_suffix(from), other.strip_suffix(to)))
}

/// Whether two names are those of different things, as `userId` and `movieId` are.
pub fn are_two_kinds(one: &[u8], other: &[u8]) -> bool {
    let noun = |name: &[u8]| {
        let name = normalized(name);
        match name.strip_suffix("id") {
            Some(noun) if noun.len() > 2 => Some(noun.to_owned()),
            _ => is_among(&name, KINDS).then_some(name),
        }
    };
    let (Some(first), Some(second)) = (noun(one), noun(other)) else {
        return false;
    };
    let are_related = first.contains(&second)
        || second.contains(&first)
        || is_among(&first, RELATIVES)
        || is_among(&second, RELATIVES);
    !are_related && naming(one, other).is_none()
}

/// Whether `label` is `name`, or another of its family, as `node7` is to `node1`.
pub fn is_same_family(name: &[u8], label: &[u8]) -> bool {
    let is_family = match name.split_last() {
        Some((b'1' | b'2', stem @ [_, ..])) => label
            .strip_prefix(stem)
            .is_some_and(|mark| mark.iter().all(u8::is_ascii_digit)),
        Some((b'a' | b'A' | b'b' | b'B', stem @ [_, ..])) => {
            label.strip_prefix(stem).is_some_and(|mark| mark.len() == 1)
        }
        _ => false,
    };
    is_family || (name == label && !name.is_empty())
}

/// Whether a first column by this name numbers the rows.
pub fn is_index(name: &[u8]) -> bool {
    INDEX_NAMES.contains(&normalized(name).as_str())
}

/// Whether a column by this name describes an edge, and so is no end.
pub fn is_attribute(name: &[u8]) -> bool {
    is_among(&normalized(name), ATTRIBUTES)
}

/// Whether the names are 0, 1 and so on, as pandas calls columns that have none.
pub fn are_numbered(names: &[impl AsRef<[u8]>]) -> bool {
    let is_its_place = |(place, name): (usize, &[u8])| name == place.to_string().as_bytes();
    names.len() > 1
        && names
            .iter()
            .map(AsRef::as_ref)
            .enumerate()
            .all(is_its_place)
}
