//! A table that gives each distinct large number or text a small index.
//!
//! It is not a `HashMap` because a whole batch of lookups is prefetched: on a large graph nearly
//! all of the time goes to cache misses. Hashes are keyed in secret, so no choice of labels makes
//! them collide, and indexes depend only on the order of arrival.

use std::{hash::BuildHasher, sync::LazyLock};

use bytemuck::Zeroable;
use foldhash::quality::FixedState;

use crate::{
    error::Result,
    support::{
        hints::prefetch,
        memory,
        random::{mix, secret},
    },
};

const FIRST_SLOTS: usize = 16;
/// The table grows once more than this many eighths of its slots are taken.
const MOST_EIGHTHS_TAKEN: usize = 5;

static TEXT_HASHER: LazyLock<FixedState> = LazyLock::new(|| FixedState::with_seed(secret()));

/// A number or a text of up to 8 bytes is its own key, so looking it up touches one cache line.
#[derive(Clone, Copy, PartialEq, Zeroable)]
pub struct Key {
    /// The number, the short text, or the hash of a long text.
    word: u64,
    /// The length of the text, or [`Key::NUMBER`]; 0 marks an empty slot.
    len: u32,
}

impl Key {
    const NUMBER: u32 = u32::MAX;
    const INLINE_BYTES: usize = 8;

    pub fn number(number: u64) -> Self {
        Self {
            word: number,
            len: Self::NUMBER,
        }
    }

    /// The key of a text that is not empty.
    #[inline]
    pub fn text(text: &[u8]) -> Self {
        let word = if text.len() <= Self::INLINE_BYTES {
            let bytes = text.iter().map(|&byte| u64::from(byte));
            bytes.fold(0, |word, byte| word << 8 | byte)
        } else {
            TEXT_HASHER.hash_one(text)
        };
        Self {
            word,
            len: text.len() as u32,
        }
    }

    /// The length of a text that the key does not hold itself, or else 0.
    #[inline]
    pub fn long_len(self) -> usize {
        if self.len == Self::NUMBER || self.len as usize <= Self::INLINE_BYTES {
            0
        } else {
            self.len as usize
        }
    }
}

/// The fields of a [`Key`] and its index, side by side so that they take 16 bytes.
#[derive(Clone, Copy, Zeroable)]
struct Slot {
    word: u64,
    len: u32,
    index: u32,
}

impl Slot {
    fn is_empty(self) -> bool {
        self.len == 0
    }

    fn has(self, key: Key) -> bool {
        self.word == key.word && self.len == key.len
    }
}

/// What an index stands for.
pub enum Entry<'a> {
    Number(u64),
    Text(&'a [u8]),
}

pub struct Interner {
    slots: Vec<Slot>,
    salt: u64,
    /// By index: the number, or where the text starts in `texts`.
    entries: Vec<Key>,
    texts: Vec<u8>,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            slots: vec![Slot::zeroed(); FIRST_SLOTS],
            salt: secret(),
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
        let Key { word, len } = self.entries[index];
        if len == Key::NUMBER {
            return Entry::Number(word);
        }
        Entry::Text(&self.texts[word as usize..][..len as usize])
    }

    /// Frees the lookup table; the entries stay.
    pub fn close(&mut self) {
        self.slots = Vec::new();
    }

    /// Looking up a long text takes three loads, each of which tells where the next is: the slot,
    /// the entry and the text. This starts one of them for each of three coming keys.
    #[inline]
    pub fn prefetch(&self, soon: Key, later: Key, last: Key) {
        prefetch(&self.slots, self.home(last.word));
        if later.long_len() > 0 {
            prefetch(&self.entries, self.likely_index(later));
        }
        if soon.long_len() > 0
            && let Some(entry) = self.entries.get(self.likely_index(soon))
        {
            let start = entry.word as usize;
            prefetch(&self.texts, start);
            prefetch(&self.texts, start.wrapping_add(soon.long_len() - 1));
        }
    }

    #[inline]
    fn likely_index(&self, key: Key) -> usize {
        let place = self.probe(key, self.home(key.word));
        self.slots[place].index as usize
    }

    /// The first slot from `place` on that is empty or has this key.
    #[inline]
    fn probe(&self, key: Key, mut place: usize) -> usize {
        loop {
            place &= self.slots.len() - 1;
            let slot = self.slots[place];
            if slot.is_empty() || slot.has(key) {
                return place;
            }
            place += 1;
        }
    }

    /// The index of `key`. `long_text` is empty unless the key is the hash of one.
    #[inline]
    pub fn intern(&mut self, key: Key, long_text: &[u8]) -> Result<u32> {
        let mut place = self.probe(key, self.home(key.word));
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

    fn insert(&mut self, place: usize, key: Key, long_text: &[u8]) -> Result<u32> {
        let mut entry = key;
        if key.len != Key::NUMBER {
            entry.word = self.texts.len() as u64;
            let inline = key.word.to_be_bytes();
            let text = if long_text.is_empty() {
                &inline[Key::INLINE_BYTES - key.len as usize..]
            } else {
                long_text
            };
            memory::append(&mut self.texts, text)?;
        }
        let index = self.entries.len() as u32;
        memory::push(&mut self.entries, entry)?;
        self.slots[place] = Slot {
            word: key.word,
            len: key.len,
            index,
        };
        if self.entries.len() * 8 > self.slots.len() * MOST_EIGHTHS_TAKEN {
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
            let mut place = self.home(slot.word);
            while !self.slots[place].is_empty() {
                place = (place + 1) & (size - 1);
            }
            self.slots[place] = slot;
        }
        Ok(())
    }

    /// The top bits choose the slot, so growing the table writes it front to back.
    #[inline]
    fn home(&self, word: u64) -> usize {
        let place_bits = self.slots.len().trailing_zeros();
        (mix(word ^ self.salt) >> (u64::BITS - place_bits)) as usize
    }
}
