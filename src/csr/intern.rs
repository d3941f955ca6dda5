//! A table that gives each distinct large number or text a small index.
//!
//! It is not a `HashMap` because a whole batch of lookups is prefetched: on a large graph nearly
//! all of the time goes to cache misses. Hashes are keyed in secret, so no choice of labels makes
//! them collide, and indexes depend only on the order of arrival.

use std::hash::BuildHasher;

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
        static HASHER: std::sync::LazyLock<FixedState> =
            std::sync::LazyLock::new(|| FixedState::with_seed(secret()));
        let word = match text.len() {
            ..=Self::INLINE_BYTES => text
                .iter()
                .fold(0, |word, &byte| word << 8 | u64::from(byte)),
            _ => HASHER.hash_one(text),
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

#[derive(Clone, Copy, Zeroable)]
struct Slot {
    word: u64,
    len: u32,
    index: u32,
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
            slots: vec![Slot::zeroed(); 16],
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
        match self.entries[index] {
            Key {
                word,
                len: Key::NUMBER,
            } => Entry::Number(word),
            Key { word, len } => Entry::Text(&self.texts[word as usize..][..len as usize]),
        }
    }

    /// Frees the lookup table; the entries stay.
    pub fn close(&mut self) {
        self.slots = Vec::new();
    }

    /// Prefetches for keys that are coming up: the slot of the last, and for long texts the next links of the chain.
    #[inline]
    pub fn prefetch(&self, [soon, later, last]: [Key; 3]) {
        prefetch(&self.slots, self.home(last.word));
        if later.long_len() > 0 {
            prefetch(
                &self.entries,
                self.slots[self.probe(later, self.home(later.word))].index as usize,
            );
        }
        if soon.long_len() > 0
            && let Some(entry) = self
                .entries
                .get(self.slots[self.probe(soon, self.home(soon.word))].index as usize)
        {
            prefetch(&self.texts, entry.word as usize);
            prefetch(
                &self.texts,
                (entry.word as usize).wrapping_add(soon.long_len() - 1),
            );
        }
    }

    /// The first slot from `place` on that is empty or has this key.
    #[inline]
    fn probe(&self, key: Key, mut place: usize) -> usize {
        loop {
            place &= self.slots.len() - 1;
            let slot = self.slots[place];
            if slot.len == 0 || (slot.word, slot.len) == (key.word, key.len) {
                return place;
            }
            place += 1;
        }
    }

    /// The index of `key`. `text` is empty unless the key stands for a long one.
    #[inline]
    pub fn intern(&mut self, key: Key, text: &[u8]) -> Result<u32> {
        let mut place = self.probe(key, self.home(key.word));
        while let Slot {
            len: 1.., index, ..
        } = self.slots[place]
        {
            if text.is_empty()
                || matches!(self.entry(index as usize), Entry::Text(known) if known == text)
            {
                return Ok(index);
            }
            place = self.probe(key, place + 1);
        }
        self.insert(place, key, text)
    }

    fn insert(&mut self, place: usize, key: Key, text: &[u8]) -> Result<u32> {
        let (index, inline) = (self.entries.len() as u32, key.word.to_be_bytes());
        let text = Key::INLINE_BYTES
            .checked_sub(key.len as usize)
            .map_or(text, |start| &inline[start..]);
        let word = if text.is_empty() {
            key.word
        } else {
            self.texts.len() as u64
        };
        memory::append(&mut self.entries, &[Key { word, ..key }])?;
        memory::append(&mut self.texts, text)?;
        self.slots[place] = Slot {
            word: key.word,
            len: key.len,
            index,
        };
        if self.entries.len() * 8 > self.slots.len() * 5 {
            self.grow()?;
        }
        Ok(index)
    }

    fn grow(&mut self) -> Result<()> {
        let size = self.slots.len() * 2;
        memory::require(
            "the table of labels",
            (size * size_of::<Slot>()) as u64,
            None,
        )?;
        for slot in std::mem::replace(&mut self.slots, memory::zeroed(size)?) {
            if slot.len != 0 {
                let mut place = self.home(slot.word);
                while self.slots[place].len != 0 {
                    place = (place + 1) & (size - 1);
                }
                self.slots[place] = slot;
            }
        }
        Ok(())
    }

    /// The top bits choose the slot, so growing the table writes it front to back.
    #[inline]
    fn home(&self, word: u64) -> usize {
        (mix(word ^ self.salt) >> (u64::BITS - self.slots.len().trailing_zeros())) as usize
    }
}
