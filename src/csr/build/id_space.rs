//! The labels of one id space, sorted: its small numbers, then its large numbers, then its texts.

use std::borrow::Cow;

use super::{
    ids::{Bitmap, SMALL_IDS},
    sort::sort_texts,
};
use crate::{
    context::Context,
    csr::{
        labels::Store,
        limits::{MAX_COUNT, check_limit},
        section::Section,
    },
    error::Result,
    support::{memory, sort},
};

/// The label that an interned [`Entry`](super::intern::Entry) spells, once it is decoded.
/// Several entries can spell one label, as `7` and `7.0` may.
pub enum Name<'a> {
    Number(u64),
    Text(Cow<'a, str>),
}

pub struct IdSpace<'a> {
    table: VertexTable,
    first_vertex: u64,
    next_vertex: u64,
    large_numbers: Vec<u64>,
    texts: Vec<&'a str>,
}

/// The vertex of each token of one id space.
pub struct VertexTable {
    small_numbers: Bitmap,
    /// The vertex of the first number in each word of `small_numbers`.
    ranks: Vec<u32>,
    /// The vertex of each interned entry.
    interned: Vec<u32>,
}

impl<'a> IdSpace<'a> {
    /// Gives a vertex, from `first_vertex` on, to each of the `small_numbers` and of the `names`
    /// that are `present`.
    pub fn new(
        first_vertex: u64,
        mut small_numbers: Bitmap,
        present: &Bitmap,
        names: &'a [Name<'_>],
        context: &Context,
    ) -> Result<Self> {
        // Each label goes with the index of its entry.
        let mut spelled_small = Vec::new();
        let mut large = Vec::new();
        let mut texts = Vec::new();
        for (index, name) in names.iter().enumerate() {
            context.check_at(index)?;
            if !present.contains(index) {
                continue;
            }
            match *name {
                Name::Number(number) if number < u64::from(SMALL_IDS) => {
                    small_numbers.insert(number as u32);
                    memory::push(&mut spelled_small, (number as u32, index))?;
                }
                Name::Number(number) => memory::push(&mut large, (number, index as u32))?,
                Name::Text(ref text) => memory::push(&mut texts, (text.as_ref(), index as u32))?,
            }
        }

        let mut next_vertex = first_vertex;
        let mut ranks = memory::zeroed::<u32>(small_numbers.0.len())?;
        for (rank, &word) in ranks.iter_mut().zip(&small_numbers.0) {
            // Pages of ranks that are never touched cost nothing.
            if word != 0 {
                *rank = next_vertex as u32;
                next_vertex += u64::from(word.count_ones());
            }
        }
        let mut table = VertexTable {
            small_numbers,
            ranks,
            interned: memory::zeroed(names.len())?,
        };
        for (step, (number, index)) in spelled_small.into_iter().enumerate() {
            context.check_at(step)?;
            table.interned[index] = table.vertex(number);
        }
        sort::by_key(&mut large, |&(number, _)| number, context)?;
        sort_texts(&mut texts, context)?;
        let large_numbers = table.assign(large, &mut next_vertex, context)?;
        let texts = table.assign(texts, &mut next_vertex, context)?;
        check_limit(next_vertex, MAX_COUNT, "vertices")?;
        Ok(Self {
            table,
            first_vertex,
            next_vertex,
            large_numbers,
            texts,
        })
    }

    pub fn len(&self) -> u64 {
        self.next_vertex - self.first_vertex
    }

    pub fn texts(&self) -> &[&'a str] {
        &self.texts
    }

    pub fn into_table(self) -> VertexTable {
        self.table
    }

    fn numbers(&self) -> impl Iterator<Item = u64> {
        let large = self.large_numbers.iter().copied();
        members(&self.table.small_numbers).chain(large)
    }

    /// The first number, if the others follow without a gap. The space must have no texts.
    fn range_start(&self) -> Option<u64> {
        if self.len() == 0 {
            return Some(0);
        }
        let small = &self.table.small_numbers;
        let first = small.first().or(self.large_numbers.first().copied())?;
        let last = self.large_numbers.last().copied().or(small.last())?;
        (last - first == self.len() - 1).then_some(first)
    }
}

impl VertexTable {
    #[inline]
    pub fn vertex(&self, token: u32) -> u32 {
        if token >= SMALL_IDS {
            return self.interned[(token - SMALL_IDS) as usize];
        }
        let word = token as usize / 64;
        let lower_bits = !(u64::MAX << (token % 64));
        self.ranks[word] + (self.small_numbers.0[word] & lower_bits).count_ones()
    }

    /// Gives the next vertex to each distinct label of some `sorted` entries. Returns those labels.
    fn assign<T: PartialEq>(
        &mut self,
        sorted: Vec<(T, u32)>,
        next_vertex: &mut u64,
        context: &Context,
    ) -> Result<Vec<T>> {
        let mut distinct = memory::with_capacity(sorted.len())?;
        for (step, (label, index)) in sorted.into_iter().enumerate() {
            context.check_at(step)?;
            if distinct.last() != Some(&label) {
                distinct.push(label);
                *next_vertex += 1;
            }
            self.interned[index as usize] = (*next_vertex - 1) as u32;
        }
        Ok(distinct)
    }
}

/// The members of a set, ascending.
fn members(set: &Bitmap) -> impl Iterator<Item = u64> {
    let words = set.0.iter().enumerate();
    words.flat_map(|(index, &word)| SetBits(word).map(move |bit| index as u64 * 64 + bit))
}

/// The places of the bits that are set in a word, ascending.
struct SetBits(u64);

impl Iterator for SetBits {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        if self.0 == 0 {
            return None;
        }
        let lowest = self.0.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lowest.into())
    }
}

/// The most compact store that can hold the labels of one or two id spaces.
pub fn store_labels(spaces: &[IdSpace<'_>], context: &Context) -> Result<Store> {
    let count = spaces.iter().map(IdSpace::len).sum::<u64>() as usize;
    if spaces.iter().any(|space| !space.texts.is_empty()) {
        return store_as_text(spaces, count, context);
    }
    if let Some(first) = spaces[0].range_start()
        && let Some(second) = spaces[spaces.len() - 1].range_start()
    {
        return Ok(Store::Range([first, second]));
    }
    let mut numbers = memory::with_capacity(count)?;
    for space in spaces {
        for number in space.numbers() {
            context.check_at(numbers.len())?;
            numbers.push(number);
        }
    }
    Ok(Store::Numbers(Section::Owned(numbers)))
}

fn store_as_text(spaces: &[IdSpace<'_>], count: usize, context: &Context) -> Result<Store> {
    let mut bytes = Vec::new();
    let mut offsets = memory::with_capacity(count + 1)?;
    offsets.push(0);
    for space in spaces {
        let numbers = space.numbers().map(|number| Cow::from(number.to_string()));
        let texts = space.texts.iter().map(|&text| Cow::from(text));
        for label in numbers.chain(texts) {
            context.check()?;
            memory::append(&mut bytes, label.as_bytes())?;
            offsets.push(bytes.len() as u64);
        }
    }
    Ok(Store::Text {
        offsets: Section::Owned(offsets),
        bytes: Section::Owned(bytes),
    })
}
