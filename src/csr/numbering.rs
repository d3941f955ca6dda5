//! From tokens to vertices: numbered in label order, so the order of the input's lines is immaterial.

use std::borrow::Cow;

use super::{
    Ids, Labels, MAX_COUNT, SMALL_IDS, ids::Bitmap, intern::Entry, labels::Store, pack,
    section::Section, sort::sort_texts, tally::check_limit, unpack,
};
use crate::{context::Context, error::Result, support::memory, text::quoted};

/// Memory per vertex that any use of a graph takes: offsets, edge numbers and counters.
const BYTES_PER_VERTEX: u64 = 16;

/// The vertices of a graph: their labels, and which token is which vertex.
pub struct Numbering {
    pub labels: Labels,
    /// What was assumed about the labels, for the user.
    pub notes: Vec<String>,
    pub(super) tokens: TokenMap,
}

/// What an interned label means.
pub enum Name<'a> {
    Number(u64),
    Text(Cow<'a, str>),
}

pub(super) enum TokenMap {
    /// At each end, the vertex is the token plus a constant.
    Shift([u32; 2]),
    /// One entry per id space.
    Ranked(Vec<Space>),
}

/// One id space: its small numbers, then its large numbers, then its texts.
pub(super) struct Space {
    small: Bitmap,
    /// The vertex of the first number in each word of `small`.
    ranks: Vec<u32>,
    /// The vertex of each interned token.
    interned: Vec<u32>,
}

impl Numbering {
    /// Vertices that a header declares: ids count from `first`, and the tokens are the ids.
    pub fn declared(first: u32, rows: u64, columns: Option<u64>) -> Result<Self> {
        let count = rows.saturating_add(columns.unwrap_or(0));
        check_limit(count, MAX_COUNT, "vertices")?;
        memory::require(
            &format!("a graph of {count} vertices"),
            count * BYTES_PER_VERTEX,
            None,
        )?;
        let rows = columns.map(|_| rows as u32);
        let labels = Labels {
            store: Store::Range([first.into(); 2]),
            count: count as u32,
            rows,
        };
        let shifts = [0, rows.unwrap_or(0)].map(|start| start.wrapping_sub(first));
        Ok(Self {
            labels,
            notes: Vec::new(),
            tokens: TokenMap::Shift(shifts),
        })
    }

    /// The same declared vertices, with labels that count from `first` whatever their tokens are.
    pub fn labeled_from(mut self, first: u64) -> Self {
        self.labels.store = Store::Range([first; 2]);
        self
    }

    /// One vertex for each distinct label among `ids`. `resolve` gives the meaning of each interned
    /// label, in order, and may add notes.
    pub fn discovered(
        mut ids: Ids,
        two_spaces: bool,
        context: &Context,
        resolve: impl for<'a> FnOnce(&[Entry<'a>], &mut Vec<String>) -> Result<Vec<Name<'a>>>,
    ) -> Result<Self> {
        context.check()?;
        ids.interner.close();
        let Ids {
            mut small,
            mut interned,
            interner,
        } = ids;
        if !two_spaces {
            for [first, second] in [&mut small, &mut interned] {
                first.take_from(second);
            }
        }
        let mut notes = Vec::new();
        let entries: Vec<Entry<'_>> = (0..interner.len())
            .map(|index| interner.entry(index))
            .collect();
        let names = resolve(&entries, &mut notes)?;
        drop(entries);

        let mut list = LabelList::default();
        let mut spaces = Vec::new();
        let mut rows = None;
        for (small, interned) in small
            .into_iter()
            .zip(&interned)
            .take(1 + usize::from(two_spaces))
        {
            rows = (!spaces.is_empty()).then_some(list.count as u32);
            spaces.push(Space::new(small, interned, &names, &mut list)?);
        }
        let texts = list.parts.iter().flat_map(|part| &part.texts);
        if let Some(text) = texts
            .clone()
            .next()
            .filter(|_| texts.count() as u64 * 2 < list.count)
        {
            let text = quoted(text.as_bytes());
            notes.push(format!(
                "most labels are numbers, but {text} is not; it is a vertex like the others"
            ));
        }
        let labels = Labels {
            count: list.count as u32,
            rows,
            store: list.into_store(&spaces)?,
        };
        let tokens = match labels.store {
            Store::Range(firsts) if names.is_empty() => {
                let shift = |space: usize| {
                    labels.spaces()[space]
                        .start
                        .wrapping_sub(firsts[space] as u32)
                };
                TokenMap::Shift([shift(0), shift(spaces.len() - 1)])
            }
            _ => TokenMap::Ranked(spaces),
        };
        Ok(Self {
            labels,
            notes,
            tokens,
        })
    }

    /// The two vertices that a pair of tokens stands for, in the same order.
    #[inline]
    pub fn vertices(&self, pair: u64) -> (u32, u32) {
        self.tokens.vertices(pair)
    }
}

impl TokenMap {
    #[inline(always)]
    fn vertices(&self, pair: u64) -> (u32, u32) {
        let (first, second) = unpack(pair);
        match self {
            Self::Shift(shifts) => (
                first.wrapping_add(shifts[0]),
                second.wrapping_add(shifts[1]),
            ),
            Self::Ranked(spaces) => (
                spaces[0].vertex(first),
                spaces[spaces.len() - 1].vertex(second),
            ),
        }
    }

    /// Turns pairs of tokens into edges with the lower vertex first.
    pub fn renumber(&self, pairs: &mut [u64]) {
        let ordered = |(u, v): (u32, u32)| pack(u.min(v), u.max(v));
        // With the choice made outside the loop, the common case is vectorized.
        match *self {
            Self::Shift(shifts) => pairs
                .iter_mut()
                .for_each(|pair| *pair = ordered(Self::Shift(shifts).vertices(*pair))),
            Self::Ranked(_) => pairs
                .iter_mut()
                .for_each(|pair| *pair = ordered(self.vertices(*pair))),
        }
    }
}

impl Space {
    fn new<'a>(
        mut small: Bitmap,
        present: &Bitmap,
        names: &'a [Name<'_>],
        list: &mut LabelList<'a>,
    ) -> Result<Self> {
        let (mut aliases, mut numbers, mut texts) = (Vec::new(), Vec::new(), Vec::new());
        for (index, name) in names
            .iter()
            .enumerate()
            .filter(|&(index, _)| present.contains(index))
        {
            match name {
                &Name::Number(number) if number < u64::from(SMALL_IDS) => {
                    small.insert(number as u32);
                    aliases.push((number as u32, index));
                }
                &Name::Number(number) => numbers.push((number, index as u32)),
                Name::Text(text) => texts.push((text.as_ref(), index as u32)),
            }
        }
        let first = list.count;
        let mut ranks = memory::zeroed::<u32>(small.0.len())?;
        for (rank, word) in ranks
            .iter_mut()
            .zip(&small.0)
            .filter(|&(_, &word)| word != 0)
        {
            *rank = list.count as u32;
            list.count += u64::from(word.count_ones());
        }
        let mut part = Part {
            small: list.count - first,
            ..Part::default()
        };
        let mut space = Self {
            small,
            ranks,
            interned: memory::zeroed(names.len())?,
        };
        for (number, index) in aliases {
            space.interned[index] = space.vertex(number);
        }
        numbers.sort_unstable();
        sort_texts(&mut texts);
        part.numbers = space.number_sorted(numbers, &mut list.count);
        part.texts = space.number_sorted(texts, &mut list.count);
        list.parts.push(part);
        check_limit(list.count, MAX_COUNT, "vertices")?;
        Ok(space)
    }

    /// Gives the next vertices to sorted labels, one to each distinct label, and returns those.
    fn number_sorted<T: PartialEq>(&mut self, sorted: Vec<(T, u32)>, count: &mut u64) -> Vec<T> {
        let mut distinct = Vec::with_capacity(sorted.len());
        for (label, index) in sorted {
            if distinct.last() != Some(&label) {
                distinct.push(label);
                *count += 1;
            }
            self.interned[index as usize] = (*count - 1) as u32;
        }
        distinct
    }

    #[inline]
    fn vertex(&self, token: u32) -> u32 {
        match token.checked_sub(SMALL_IDS) {
            Some(index) => self.interned[index as usize],
            None => {
                let word = token as usize / 64;
                self.ranks[word] + (self.small.0[word] & !(u64::MAX << (token % 64))).count_ones()
            }
        }
    }

    fn small_numbers(&self) -> impl Iterator<Item = u64> + '_ {
        self.small.0.iter().enumerate().flat_map(|(index, &word)| {
            let rest = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rest.take_while(|&rest| rest != 0)
                .map(move |rest| index as u64 * 64 + u64::from(rest.trailing_zeros()))
        })
    }
}

/// The labels of all id spaces, in vertex order.
#[derive(Default)]
struct LabelList<'a> {
    count: u64,
    parts: Vec<Part<'a>>,
}

#[derive(Default)]
struct Part<'a> {
    /// How many labels the space's bitmap holds.
    small: u64,
    numbers: Vec<u64>,
    texts: Vec<&'a str>,
}

impl LabelList<'_> {
    /// The most compact store that can hold these labels.
    fn into_store(self, spaces: &[Space]) -> Result<Store> {
        let parts = || self.parts.iter().zip(spaces);
        if self.parts.iter().any(|part| !part.texts.is_empty()) {
            let (mut offsets, mut bytes) =
                (memory::with_capacity(self.count as usize + 1)?, Vec::new());
            offsets.push(0);
            for (part, space) in parts() {
                let numbers = space.small_numbers().chain(part.numbers.iter().copied());
                for text in numbers
                    .map(|number| Cow::from(number.to_string()))
                    .chain(part.texts.iter().map(|&text| text.into()))
                {
                    memory::append(&mut bytes, text.as_bytes())?;
                    offsets.push(bytes.len() as u64);
                }
            }
            return Ok(Store::Text {
                offsets: Section::Owned(offsets),
                bytes: Section::Owned(bytes),
            });
        }
        let range_start = |(part, space): (&Part<'_>, &Space)| {
            let first = space.small.first().or(part.numbers.first().copied());
            let last = part.numbers.last().copied().or(space.small.last());
            match first.zip(last) {
                Some((first, last)) => {
                    (last - first == part.small + part.numbers.len() as u64 - 1).then_some(first)
                }
                None => Some(0),
            }
        };
        if let Some(firsts) = parts().map(range_start).collect::<Option<Vec<u64>>>() {
            return Ok(Store::Range([firsts[0], firsts[firsts.len() - 1]]));
        }
        let mut numbers = memory::with_capacity(self.count as usize)?;
        for (part, space) in parts() {
            numbers.extend(space.small_numbers());
            numbers.extend(&part.numbers);
        }
        Ok(Store::Numbers(Section::Owned(numbers)))
    }
}
