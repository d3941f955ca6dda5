//! Labels that differ only in letter case or in how their accents are composed.
//!
//! They stay different vertices. But in a schedule they are likely one team, which may then play
//! twice at once, so the user hears of a pair.

use std::{hash::BuildHasher, ops::Range};

use foldhash::fast::FixedState;
use unicode_normalization::UnicodeNormalization;

use crate::{
    context::Context,
    csr::{Label, Labels, pack, unpack},
    error::Result,
    support::memory,
};

/// A note that names a pair, if there is one.
pub fn note(labels: &Labels, context: &Context) -> Result<Option<String>> {
    if !labels.is_text() {
        return Ok(None);
    }
    for space in labels.spaces() {
        if let Some(twins) = find(labels, space, context)? {
            let [one, other] = twins.map(|vertex| labels.get(vertex));
            let are_composed_alike = text(one).nfd().eq(text(other).nfd());
            let difference = if are_composed_alike {
                "how their accents are encoded"
            } else {
                "letter case"
            };
            return Ok(Some(format!(
                "the labels {} and {} differ only in {difference}, and are different vertices; \
                 if they mean one, spell them alike",
                one.shown(),
                other.shown()
            )));
        }
    }
    Ok(None)
}

/// One of two twins changes when folded. Often no label does; else each is hashed once, and the
/// hashes meet in a bitmap, so that only the few that collide are sorted and compared.
fn find(labels: &Labels, vertices: Range<u32>, context: &Context) -> Result<Option<[u32; 2]>> {
    let label = |vertex: u32| text(labels.get(vertex));
    let may_change = |vertex| {
        label(vertex)
            .bytes()
            .any(|byte| !byte.is_ascii() || byte.is_ascii_uppercase())
    };
    if !vertices.clone().any(may_change) {
        return Ok(None);
    }

    let bits = (16 * vertices.len()).next_power_of_two().max(64);
    let place = |hash: u32| (hash as usize % bits / 64, 1_u64 << (hash % 64));
    let mut seen = memory::zeroed::<u64>(bits / 64)?;
    let mut seen_twice = memory::zeroed::<u64>(bits / 64)?;
    let mut hashed = memory::with_capacity(vertices.len())?;
    let mut folded = String::new();
    for vertex in vertices {
        context.check_at(vertex as usize)?;
        if !label(vertex).is_empty() {
            fold(label(vertex), &mut folded);
            hashed.push(pack(FixedState::default().hash_one(&folded) as u32, vertex));
        }
    }
    for &entry in &hashed {
        let (word, bit) = place(unpack(entry).0);
        seen_twice[word] |= seen[word] & bit;
        seen[word] |= bit;
    }
    hashed.retain(|&entry| {
        let (word, bit) = place(unpack(entry).0);
        seen_twice[word] & bit != 0
    });
    hashed.sort_unstable();

    let mut earliest: Option<[u32; 2]> = None;
    for run in hashed
        .chunk_by(|&a, &b| unpack(a).0 == unpack(b).0)
        .filter(|run| run.len() > 1)
    {
        let mut spellings = Vec::new();
        for &entry in run {
            let vertex = unpack(entry).1;
            fold(label(vertex), &mut folded);
            spellings.push((folded.clone(), vertex));
        }
        spellings.sort_unstable();
        for pair in spellings.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let twins = [pair[0].1, pair[1].1];
            earliest = Some(earliest.map_or(twins, |earlier| earlier.min(twins)));
        }
    }
    Ok(earliest)
}

/// Empty for a number, which has no twin.
fn text(label: Label<'_>) -> &str {
    match label {
        Label::Text(text) => text,
        Label::Number(_) => "",
    }
}

/// Replaces `folded` with the form that a label has in common with its twins.
pub fn fold(label: &str, folded: &mut String) {
    folded.clear();
    if label.is_ascii() {
        folded.push_str(label);
        folded.make_ascii_lowercase();
    } else {
        // By way of capitals, `ß` meets `SS`, and the two small sigmas meet.
        let capitals = label.nfd().flat_map(char::to_uppercase);
        folded.extend(capitals.flat_map(char::to_lowercase).nfd());
    }
}
