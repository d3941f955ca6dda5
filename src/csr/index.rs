//! Finds vertices by label in constant time, for work that looks up every edge.

use std::ops::Range;

use bytemuck::Zeroable;
use foldhash::HashMap;

use super::labels::{Label, Labels};
use crate::{context::Context, error::Result, support::memory};

/// Numbers are looked up in a bitmap if it needs at most this many bits for each.
const MAX_BITS_PER_LABEL: u64 = 64;
/// What a hash table takes for a label, with its slack.
const HASHED_BYTES_PER_LABEL: u64 = 64;

pub struct LabelIndex<'a> {
    /// One for each end of an edge; with one id space, only the first.
    spaces: Vec<Space<'a>>,
}

enum Space<'a> {
    /// A bit for each number from `first` on. It is small enough to stay in the cache.
    Dense {
        first: u64,
        words: Vec<Word>,
    },
    Hashed(HashMap<Label<'a>, u32>),
}

#[derive(Clone, Copy, Zeroable)]
struct Word {
    present: u32,
    /// The vertex of the first number that is present.
    first_vertex: u32,
}

impl<'a> LabelIndex<'a> {
    pub fn new(labels: &'a Labels, context: &Context) -> Result<Self> {
        let count = 1 + usize::from(labels.rows().is_some());
        let mut spaces = Vec::new();
        for vertices in labels.spaces().into_iter().take(count) {
            spaces.push(Space::new(labels, vertices, context)?);
        }
        Ok(Self { spaces })
    }

    /// The vertex that has this label when it stands at the given end (0 or 1) of an edge.
    #[inline(always)]
    pub fn find(&self, label: Label<'_>, end: usize) -> Option<u32> {
        match (&self.spaces[end.min(self.spaces.len() - 1)], label) {
            (Space::Dense { first, words }, Label::Number(number)) => {
                let place = usize::try_from(number.checked_sub(*first)?).ok()?;
                let word = words.get(place / 32)?;
                let bit = 1 << (place % 32);
                let earlier = (word.present & (bit - 1)).count_ones();
                (word.present & bit != 0).then_some(word.first_vertex + earlier)
            }
            (Space::Dense { .. }, Label::Text(_)) => None,
            (Space::Hashed(vertices), _) => find_hashed(vertices, label),
        }
    }
}

impl<'a> Space<'a> {
    fn new(labels: &'a Labels, vertices: Range<u32>, context: &Context) -> Result<Self> {
        let count = vertices.len() as u64;
        let first_and_last = vertices
            .clone()
            .last()
            .map(|last| (labels.get(vertices.start), labels.get(last)));
        if let Some((Label::Number(first), Label::Number(last))) = first_and_last
            && last - first < MAX_BITS_PER_LABEL * count
        {
            let mut words = memory::zeroed::<Word>((last - first) as usize / 32 + 1)?;
            // Downwards, so that each word is left with its lowest vertex.
            for vertex in vertices.rev() {
                context.check_at(vertex as usize)?;
                if let Label::Number(number) = labels.get(vertex) {
                    let place = (number - first) as usize;
                    words[place / 32].present |= 1 << (place % 32);
                    words[place / 32].first_vertex = vertex;
                }
            }
            return Ok(Self::Dense { first, words });
        }
        memory::require(
            "an index of the labels",
            count * HASHED_BYTES_PER_LABEL,
            None,
        )?;
        let mut by_label = HashMap::with_capacity_and_hasher(count as usize, Default::default());
        for vertex in vertices {
            context.check_at(vertex as usize)?;
            by_label.insert(labels.get(vertex), vertex);
        }
        Ok(Self::Hashed(by_label))
    }
}

/// Out of line, to keep the dense case small.
#[inline(never)]
fn find_hashed(vertices: &HashMap<Label<'_>, u32>, label: Label<'_>) -> Option<u32> {
    vertices.get(&label).copied()
}
