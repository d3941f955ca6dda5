//! The text that stands for each vertex in an output.

use std::borrow::Cow;

use super::decimal::push_number;
use crate::{
    csr::{Label, Labels},
    error::Result,
    stored::escape::escape,
    support::{hints::prefetch, memory},
};

const LONGEST_NUMBER: usize = 20;

pub enum Names<'a> {
    /// Vertex v is this number plus v.
    Counting(u64),
    Numbers(Cow<'a, [u64]>),
    /// Already escaped: vertex v is `bytes[offsets[v]..offsets[v + 1]]`.
    Texts {
        offsets: Vec<usize>,
        bytes: Vec<u8>,
        longest: usize,
    },
}

impl<'a> Names<'a> {
    /// The labels themselves. `protect` appends a text label as the format needs it.
    pub fn of(labels: &'a Labels, mut protect: impl FnMut(&str, &mut Vec<u8>)) -> Result<Self> {
        if let Some(numbers) = Self::numbers(labels) {
            return Ok(numbers);
        }
        Self::spelled(labels, |label, bytes| match label {
            Label::Number(number) => push_number(number, bytes),
            Label::Text(text) => protect(text, bytes),
        })
    }

    /// The labels, with backslash escapes.
    pub fn escaped(labels: &'a Labels, all_spaces: bool) -> Result<Self> {
        Self::of(labels, |text, bytes| escape(text, all_spaces, bytes))
    }

    /// The labels, if all are numbers.
    pub fn numbers(labels: &'a Labels) -> Option<Self> {
        if let Some(first) = labels.plain_range() {
            return Some(Self::Counting(first));
        }
        let number = |v: u32| {
            if let Label::Number(number) = labels.get(v) {
                Some(number)
            } else {
                None
            }
        };
        labels
            .numbers()
            .map(Cow::from)
            .or_else(|| (0..labels.count()).map(number).collect())
            .map(Self::Numbers)
    }

    /// Whatever `spell` appends for each label.
    pub fn spelled(
        labels: &Labels,
        mut spell: impl FnMut(Label<'_>, &mut Vec<u8>),
    ) -> Result<Self> {
        let mut offsets = memory::with_capacity(labels.count() as usize + 1)?;
        let (mut bytes, mut name, mut longest) = (Vec::new(), Vec::new(), 0);
        offsets.push(0);
        for v in 0..labels.count() {
            name.clear();
            spell(labels.get(v), &mut name);
            longest = longest.max(name.len());
            memory::append(&mut bytes, &name)?;
            offsets.push(bytes.len());
        }
        Ok(Self::Texts {
            offsets,
            bytes,
            longest,
        })
    }

    pub fn longest(&self) -> usize {
        if let Self::Texts { longest, .. } = self {
            *longest
        } else {
            LONGEST_NUMBER
        }
    }

    /// Puts the names of `vertices` in `out`, if all are numbers below `limit`. Else they are at least in the cache.
    pub fn small_numbers(&self, vertices: &[u32], limit: u32, out: &mut [u32]) -> bool {
        let mut all_small = true;
        let mut set = |slot: &mut u32, number: u64| {
            all_small &= number < limit.into();
            *slot = number as u32;
        };
        match self {
            Self::Counting(first) => out
                .iter_mut()
                .zip(vertices)
                .for_each(|(slot, &v)| set(slot, first + u64::from(v))),
            Self::Numbers(numbers) => out
                .iter_mut()
                .zip(vertices)
                .for_each(|(slot, &v)| set(slot, numbers[v as usize])),
            Self::Texts { offsets, bytes, .. } => {
                for ends in vertices
                    .iter()
                    .map(|&v| &offsets[v as usize..=v as usize + 1])
                {
                    prefetch(bytes, ends[0]);
                    prefetch(bytes, ends[1] + 15);
                }
                return false;
            }
        }
        all_small
    }

    #[inline(always)]
    pub fn push(&self, v: u32, text: &mut Vec<u8>) {
        match self {
            Self::Counting(first) => push_number(first + u64::from(v), text),
            Self::Numbers(numbers) => push_number(numbers[v as usize], text),
            Self::Texts { offsets, bytes, .. } => {
                let (start, len) = (
                    offsets[v as usize],
                    offsets[v as usize + 1] - offsets[v as usize],
                );
                // Copying a fixed length and cutting it back spares a call and a branch on the length.
                match bytes[start..].first_chunk::<16>() {
                    Some(padded) if len <= padded.len() => {
                        let end = text.len() + len;
                        text.extend_from_slice(padded);
                        text.truncate(end);
                    }
                    _ => text.extend_from_slice(&bytes[start..start + len]),
                }
            }
        }
    }
}
