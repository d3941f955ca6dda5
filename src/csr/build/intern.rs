//! A table that gives each distinct large number or text a small index.
//!
//! It is not a `HashMap` because a whole batch of lookups is prefetched: on a large graph nearly
//! all of the time goes to cache misses. Hashes have a secret random key, so no choice of labels
//! makes them collide, and indexes depend only on the order of arrival.

use std::{hash::BuildHasher, sync::LazyLock};

use bytemuck::Zeroable;
use foldhash::quality::FixedState;

use crate::{
    error::Result,
    support::{hints::prefetch, memory, random::secret},
};

const FIRST_SLOTS: usize = 16;
/// The table grows once more than this many eighths of its slots are taken.
const MAX_EIGHTHS_TAKEN: usize = 5;

static TEXT_HASHER: LazyLock<FixedState> = LazyLock::new(|| FixedState::with_seed(secret()));

/// A number or a short text is its own key, so looking it up touches one cache line.
///
/// | Label | `head` | `word` |
/// | --- | --- | --- |
/// | A text of up to 12 bytes | Its first four bytes | The others, padded with NUL |
/// | Any other text | A NUL byte, then its length | Its hash |
/// | A number | [`Key::NUMBER`] | The number |
/// | None, in an empty slot | 0 | 0 |
#[derive(Clone, Copy, PartialEq, Zeroable)]
#[repr(C, packed(4))]
pub struct Key {
    word: u64,
    head: u32,
}

impl Key {
    const NUMBER: u32 = u32::MAX << 8;
    const INLINE_BYTES: usize = 12;

    pub fn number(number: u64) -> Self {
        Self {
            word: number,
            head: Self::NUMBER,
        }
    }

    /// The key of a text that is neither empty nor past the limit for labels.
    #[inline(always)]
    pub fn text(text: &[u8]) -> Self {
        let len = text.len();
        // A NUL at either end would pass for the mark of another kind, or for padding.
        if len > Self::INLINE_BYTES || text[0] == 0 || text[len - 1] == 0 {
            return Self {
                word: TEXT_HASHER.hash_one(text),
                head: (len as u32) << 8,
            };
        }
        let Some(&first_four) = text.first_chunk() else {
            let head = text
                .iter()
                .rev()
                .fold(0, |head, &byte| head << 8 | u32::from(byte));
            return Self { word: 0, head };
        };
        // Loading the last bytes and shifting out those of the head needs no loop.
        let word = match (text.last_chunk(), text.last_chunk()) {
            (Some(&eight), _) => u64::from_le_bytes(eight) >> (8 * (12 - len)),
            (_, Some(&four)) => u64::from(u32::from_le_bytes(four)) >> (8 * (8 - len)),
            _ => 0,
        };
        Self {
            word,
            head: u32::from_le_bytes(first_four),
        }
    }

    /// The length of a text that the key does not hold itself, or else 0.
    #[inline]
    pub fn long_len(self) -> usize {
        let is_long = self.head & 0xff == 0 && self.head != Self::NUMBER;
        if is_long { self.head as usize >> 8 } else { 0 }
    }

    fn inline_text(self) -> impl Iterator<Item = u8> {
        let mut bytes = [0; Self::INLINE_BYTES];
        bytes[..4].copy_from_slice(&self.head.to_le_bytes());
        bytes[4..].copy_from_slice(&self.word.to_le_bytes());
        let padding = bytes.iter().rev().take_while(|&&byte| byte == 0).count();
        bytes.into_iter().take(Self::INLINE_BYTES - padding)
    }
}

#[derive(Clone, Copy, Zeroable)]
struct Slot {
    key: Key,
    index: u32,
}

impl Slot {
    fn is_empty(self) -> bool {
        self.key.head == 0
    }
}

/// Where the label of an index is kept.
#[derive(Clone, Copy)]
enum Place {
    Number(u64),
    Text { start: usize, len: u32 },
}

/// What an index stands for.
pub enum Entry<'a> {
    Number(u64),
    Text(&'a [u8]),
}

pub struct Interner {
    slots: Vec<Slot>,
    hasher: FixedState,
    entries: Vec<Place>,
    texts: Vec<u8>,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            slots: vec![Slot::zeroed(); FIRST_SLOTS],
            hasher: FixedState::with_seed(secret()),
            entries: Vec::new(),
            texts: Vec::new(),
        }
    }
}

impl Interner {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn entry(&self, index: usize) -> Entry<'_> {
        match self.entries[index] {
            Place::Number(number) => Entry::Number(number),
            Place::Text { start, len } => Entry::Text(&self.texts[start..][..len as usize]),
        }
    }

    /// Frees the lookup table; the entries stay.
    pub fn close(&mut self) {
        self.slots = Vec::new();
    }

    /// Starts to load the slot of a coming key.
    #[inline]
    pub fn prefetch_slot(&self, key: Key) {
        prefetch(&self.slots, self.home(key));
    }

    /// Looking up a long text takes two more loads, each of which the one before tells the place
    /// of: the entry and the text. This starts one of them for each of two coming keys.
    #[inline]
    pub fn prefetch_texts(&self, soon: Key, later: Key) {
        if later.long_len() > 0 {
            prefetch(&self.entries, self.likely_index(later));
        }
        if soon.long_len() > 0
            && let Some(&Place::Text { start, .. }) = self.entries.get(self.likely_index(soon))
        {
            prefetch(&self.texts, start);
            prefetch(&self.texts, start.wrapping_add(soon.long_len() - 1));
        }
    }

    #[inline]
    fn likely_index(&self, key: Key) -> usize {
        let place = self.probe(key, self.home(key));
        self.slots[place].index as usize
    }

    /// The first slot from `place` on that is empty or has this key.
    #[inline]
    fn probe(&self, key: Key, mut place: usize) -> usize {
        loop {
            place &= self.slots.len() - 1;
            let slot = self.slots[place];
            if slot.is_empty() || slot.key == key {
                return place;
            }
            place += 1;
        }
    }

    /// The index of `key`. `long_text` is empty unless the key is the hash of one.
    #[inline(always)]
    pub fn intern(&mut self, key: Key, long_text: &[u8]) -> Result<u32> {
        let mut place = self.probe(key, self.home(key));
        while !self.slots[place].is_empty() {
            let index = self.slots[place].index;
            if long_text.is_empty() || self.is_text(index, long_text) {
                return Ok(index);
            }
            place = self.probe(key, place + 1);
        }
        self.insert(place, key, long_text)
    }

    #[inline]
    fn is_text(&self, index: u32, text: &[u8]) -> bool {
        matches!(self.entry(index as usize), Entry::Text(known) if known == text)
    }

    #[cold]
    fn insert(&mut self, place: usize, key: Key, long_text: &[u8]) -> Result<u32> {
        let mut entry = Place::Number(key.word);
        if key.head != Key::NUMBER {
            let start = self.texts.len();
            if long_text.is_empty() {
                memory::reserve(&mut self.texts, Key::INLINE_BYTES)?;
                self.texts.extend(key.inline_text());
            } else {
                memory::append(&mut self.texts, long_text)?;
            }
            entry = Place::Text {
                start,
                len: (self.texts.len() - start) as u32,
            };
        }
        let index = self.entries.len() as u32;
        memory::push(&mut self.entries, entry)?;
        self.slots[place] = Slot { key, index };
        if self.entries.len() * 8 > self.slots.len() * MAX_EIGHTHS_TAKEN {
            self.grow()?;
        }
        Ok(index)
    }

    fn grow(&mut self) -> Result<()> {
        let size = self.slots.len() * 2;
        let bytes = size * size_of::<Slot>();
        memory::require("the table of labels", bytes as u64, None)?;
        let old_slots = std::mem::replace(&mut self.slots, memory::zeroed(size)?);
        for slot in old_slots {
            if slot.is_empty() {
                continue;
            }
            let mut place = self.home(slot.key);
            while !self.slots[place].is_empty() {
                place = (place + 1) & (size - 1);
            }
            self.slots[place] = slot;
        }
        Ok(())
    }

    /// The top bits choose the slot, so growing the table writes it front to back.
    #[inline]
    fn home(&self, key: Key) -> usize {
        let place_bits = self.slots.len().trailing_zeros();
        (self
            .hasher
            .hash_one(u128::from(key.head) << 64 | u128::from(key.word))
            >> (u64::BITS - place_bits)) as usize
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::support::random::Random;

    #[test]
    fn each_distinct_text_gets_one_index_and_comes_back_whole() {
        let mut random = Random::new(1);
        let mut interner = Interner::default();
        let mut expected = HashMap::new();
        for _ in 0..50_000 {
            let len = 1 + random.index(16);
            let text: Vec<u8> = (0..len).map(|_| [0, b'a', 0xff][random.index(3)]).collect();
            let key = Key::text(&text);
            let index = interner.intern(key, &text[..key.long_len()]).unwrap();
            assert!(matches!(interner.entry(index as usize), Entry::Text(known) if known == text));
            let next = expected.len() as u32;
            assert_eq!(index, *expected.entry(text).or_insert(next));
        }
    }
}
