//! Labels as they stream in, before the set of vertices is known.
//!
//! Each end of an edge becomes a 32-bit *token*: a small number stands for itself, and anything
//! else is [`SMALL_IDS`] plus an index into a table. Plain numeric files never touch a hash table.

use super::intern::{Interner, Key};
use crate::{
    csr::{
        labels::Label,
        limits::{MAX_COUNT, MAX_LABEL_BYTES, check_limit},
        pair::{pack, unpack},
    },
    error::Result,
    text::{parse_plain_number, quoted},
};

/// Numbers below this are their own tokens. A bitmap of them takes at most 32 MiB.
pub const SMALL_IDS: u32 = 1 << 28;
/// How many labels ahead each of the three steps of a lookup is prefetched.
const LOOKAHEAD: usize = 10;

/// The edges of one block of input. Any thread can fill it; [`Ids::absorb`] completes the tokens.
#[derive(Default)]
pub struct IdBatch {
    pub pairs: Vec<u64>,
    pending: Vec<PendingEnd>,
    /// The long texts of the pending ends, end to end.
    texts: Vec<u8>,
    /// The pairs whose first end is pending like that of the pair before. Most files are grouped by
    /// their first ends, so this spares half the lookups.
    repeats: Vec<usize>,
    /// The key of the latest first end that was pending, and the pair after it.
    latest_first: Option<(Key, usize)>,
}

/// An end whose label has yet to be interned. Until then its token is 0.
#[derive(Clone, Copy)]
struct PendingEnd {
    /// Twice the pair's index, plus one for its second end.
    place: usize,
    key: Key,
}

impl IdBatch {
    pub fn clear(&mut self) {
        self.pairs.clear();
        self.pending.clear();
        self.texts.clear();
        self.repeats.clear();
        self.latest_first = None;
    }

    /// Adds an edge between two labels, or says what is wrong with one of them.
    #[inline(always)]
    pub fn push(&mut self, labels: [&[u8]; 2]) -> std::result::Result<(), String> {
        Self::check_label(labels[0])?;
        Self::check_label(labels[1])?;
        let pair = pack(self.token(labels[0], 0), self.token(labels[1], 1));
        self.pairs.push(pair);
        Ok(())
    }

    /// Says what is wrong with a label, if anything.
    #[inline(always)]
    pub fn check_label(label: &[u8]) -> std::result::Result<(), String> {
        match label.len() {
            1..=MAX_LABEL_BYTES => Ok(()),
            _ => Err(Self::fault_of(label)),
        }
    }

    #[cold]
    fn fault_of(label: &[u8]) -> String {
        match label.len() {
            0 => "one end of the edge is empty; fill it in or remove the row".to_owned(),
            len => format!(
                "the label {} has {len} bytes, and the limit is {MAX_LABEL_BYTES}",
                quoted(label)
            ),
        }
    }

    #[inline(always)]
    pub fn push_numbers(&mut self, [first, second]: [u64; 2]) {
        let pair = pack(self.number_token(first, 0), self.number_token(second, 1));
        self.pairs.push(pair);
    }

    /// Faster than edge by edge.
    pub fn push_all_numbers(&mut self, firsts: &[u64], seconds: &[u64]) {
        let ends = firsts.iter().zip(seconds);
        let all_bits = ends
            .clone()
            .fold(0, |bits, (first, second)| bits | first | second);
        if all_bits < u64::from(SMALL_IDS) {
            self.pairs
                .extend(ends.map(|(&first, &second)| pack(first as u32, second as u32)));
        } else {
            ends.for_each(|(&first, &second)| self.push_numbers([first, second]));
        }
    }

    /// Adds an edge between two labels that a caller gave.
    #[inline]
    pub fn push_labels(&mut self, labels: [Label<'_>; 2]) -> Result<()> {
        labels[0].check()?;
        labels[1].check()?;
        let [first, second] = [0, 1].map(|end| match labels[end] {
            Label::Number(number) => self.number_token(number, end),
            Label::Text(text) => self.token(text.as_bytes(), end),
        });
        self.pairs.push(pack(first, second));
        Ok(())
    }

    #[inline(always)]
    fn token(&mut self, label: &[u8], end: usize) -> u32 {
        if let Some(number) = parse_plain_number(label) {
            return self.number_token(number, end);
        }
        let key = Key::text(label);
        self.defer(key, end);
        if key.long_len() > 0 {
            self.texts.extend_from_slice(label);
        }
        0
    }

    #[inline(always)]
    fn number_token(&mut self, number: u64, end: usize) -> u32 {
        if number < u64::from(SMALL_IDS) {
            return number as u32;
        }
        self.defer(Key::number(number), end);
        0
    }

    #[inline(always)]
    fn defer(&mut self, key: Key, end: usize) {
        let pair = self.pairs.len();
        // The key of a long text is only its hash.
        if end == 0 && key.long_len() == 0 {
            let is_repeat = self.latest_first == Some((key, pair));
            self.latest_first = Some((key, pair + 1));
            if is_repeat {
                self.repeats.push(pair);
                return;
            }
        }
        self.pending.push(PendingEnd {
            place: pair * 2 + end,
            key,
        });
    }
}

/// A set of small numbers that grows as needed.
#[derive(Default, Clone)]
pub struct Bitmap(pub Vec<u64>);

impl Bitmap {
    #[inline]
    pub fn insert(&mut self, index: u32) {
        let word = index as usize / 64;
        let bit = 1 << (index % 64);
        match self.0.get_mut(word) {
            // Looking first avoids a chain of writes to one word.
            Some(bits) if *bits & bit != 0 => {}
            Some(bits) => *bits |= bit,
            None => self.extend_to(word, bit),
        }
    }

    #[cold]
    fn extend_to(&mut self, word: usize, bits: u64) {
        self.0.resize(word, 0);
        self.0.push(bits);
    }

    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        self.0
            .get(index / 64)
            .is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// Moves every member of `other` here.
    pub fn take_from(&mut self, other: &mut Self) {
        if other.0.len() > self.0.len() {
            std::mem::swap(self, other);
        }
        let more = std::mem::take(&mut other.0);
        for (word, more) in self.0.iter_mut().zip(more) {
            *word |= more;
        }
    }

    fn count(&self) -> u64 {
        self.count_shared(self)
    }

    fn count_shared(&self, other: &Self) -> u64 {
        let words = self.0.iter().zip(&other.0);
        words.map(|(a, b)| u64::from((a & b).count_ones())).sum()
    }

    fn count_above(&self, bound: u64) -> u64 {
        let Some([word, later @ ..]) = self.0.get(bound as usize / 64..) else {
            return 0;
        };
        let in_later_words: u64 = later.iter().map(|word| u64::from(word.count_ones())).sum();
        u64::from((word >> (bound % 64) >> 1).count_ones()) + in_later_words
    }

    pub fn first(&self) -> Option<u64> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word as u64 * 64 + u64::from(self.0[word].trailing_zeros()))
    }

    pub fn last(&self) -> Option<u64> {
        let word = self.0.iter().rposition(|&word| word != 0)?;
        Some(word as u64 * 64 + u64::from(self.0[word].ilog2()))
    }
}

/// How the labels at the first ends of some edges compare with those at the second ends.
#[derive(Clone, Copy)]
pub struct EndCounts {
    pub distinct: [u64; 2],
    /// How many labels occur at both ends.
    pub shared: u64,
    /// At each end, how many distinct numbers exceed all of the other end's.
    pub above_the_other: [u64; 2],
    /// The least and greatest label at each end, if all are numbers.
    pub extents: Option<[(u64, u64); 2]>,
}

/// Every label seen so far, at each end of an edge apart: the ends may turn out to be two id
/// spaces.
#[derive(Default)]
pub struct Ids {
    pub(super) small: [Bitmap; 2],
    pub(super) interned: [Bitmap; 2],
    pub(super) interner: Interner,
}

impl Ids {
    /// Moves all labels of the second end to the first, for a graph with one id space.
    pub(super) fn join_ends(&mut self) {
        for [first, second] in [&mut self.small, &mut self.interned] {
            first.take_from(second);
        }
    }

    /// Gives every end in `batch` its token and remembers it.
    pub fn absorb(&mut self, batch: &mut IdBatch) -> Result<()> {
        let mut texts = batch.texts.as_slice();
        let has_long_texts = !texts.is_empty();
        for (done, &PendingEnd { place, key }) in batch.pending.iter().enumerate() {
            if done + 3 * LOOKAHEAD < batch.pending.len() {
                let ahead = |steps: usize| batch.pending[done + steps * LOOKAHEAD].key;
                self.interner.prefetch_slot(ahead(3));
                if has_long_texts {
                    self.interner.prefetch_texts(ahead(1), ahead(2));
                }
            }
            let (text, later_texts) = texts.split_at(key.long_len());
            texts = later_texts;
            let end = place % 2;
            let token = self.insert_key(key, text, end)?;
            let shift = if end == 0 { u32::BITS } else { 0 };
            batch.pairs[place / 2] |= u64::from(token) << shift;
        }
        for &pair in &batch.repeats {
            batch.pairs[pair] |= pack(unpack(batch.pairs[pair - 1]).0, 0);
        }
        let has_small_numbers = batch.pending.len() + batch.repeats.len() < 2 * batch.pairs.len();
        if !has_small_numbers {
            return Ok(());
        }
        let [firsts, seconds] = &mut self.small;
        for &pair in &batch.pairs {
            let (first, second) = unpack(pair);
            if first < SMALL_IDS {
                firsts.insert(first);
            }
            if second < SMALL_IDS {
                seconds.insert(second);
            }
        }
        Ok(())
    }

    /// Remembers one label that is not empty at one end (0 or 1), and returns its token.
    pub fn insert(&mut self, label: &[u8], end: usize) -> Result<u32> {
        if let Some(number) = parse_plain_number(label) {
            return self.insert_number(number, end);
        }
        let key = Key::text(label);
        self.insert_key(key, &label[..key.long_len()], end)
    }

    /// Like [`Self::insert`], for a number.
    pub fn insert_number(&mut self, number: u64, end: usize) -> Result<u32> {
        if number >= u64::from(SMALL_IDS) {
            return self.insert_key(Key::number(number), &[], end);
        }
        self.small[end].insert(number as u32);
        Ok(number as u32)
    }

    #[inline(always)]
    fn insert_key(&mut self, key: Key, text: &[u8], end: usize) -> Result<u32> {
        let index = self.interner.intern(key, text)?;
        check_limit(u64::from(index) + 1, MAX_COUNT, "labels or more")?;
        self.interned[end].insert(index);
        Ok(SMALL_IDS + index)
    }

    /// How the labels at the two ends compare.
    pub fn compare_ends(&self) -> EndCounts {
        let [small, interned] = [&self.small, &self.interned];
        let above = |end: usize| {
            small[1 - end]
                .last()
                .map_or(0, |last| small[end].count_above(last))
        };
        EndCounts {
            distinct: [0, 1].map(|end| small[end].count() + interned[end].count()),
            shared: small[0].count_shared(&small[1]) + interned[0].count_shared(&interned[1]),
            above_the_other: [above(0), above(1)],
            extents: self.small_extents(),
        }
    }

    /// The least and greatest id at each end, if there are edges and every id is a small number.
    pub fn small_extents(&self) -> Option<[(u64, u64); 2]> {
        let extent = |end: usize| self.small[end].first().zip(self.small[end].last());
        (self.interner.len() == 0).then_some([extent(0)?, extent(1)?])
    }
}
