//! The text that stands for each vertex in an output.

use std::borrow::Cow;

use crate::{
    csr::{Label, Labels},
    error::Result,
    support::{escape::escape, memory},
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
        let number = |v: u32| if let Label::Number(number) = labels.get(v) { Some(number) } else { None };
        labels.numbers().map(Cow::from).or_else(|| (0..labels.count()).map(number).collect()).map(Self::Numbers)
    }

    /// Whatever `spell` appends for each label.
    pub fn spelled(labels: &Labels, mut spell: impl FnMut(Label<'_>, &mut Vec<u8>)) -> Result<Self> {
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
        Ok(Self::Texts { offsets, bytes, longest })
    }

    pub fn longest(&self) -> usize {
        if let Self::Texts { longest, .. } = self { *longest } else { LONGEST_NUMBER }
    }

    #[inline(always)]
    pub fn push(&self, v: u32, text: &mut Vec<u8>) {
        match self {
            Self::Counting(first) => push_number(first + u64::from(v), text),
            Self::Numbers(numbers) => push_number(numbers[v as usize], text),
            Self::Texts { offsets, bytes, .. } => {
                text.extend_from_slice(&bytes[offsets[v as usize]..offsets[v as usize + 1]])
            }
        }
    }
}

/// Appends a number in decimal, making eight digits at a time as the bytes of one word.
#[inline(always)]
pub fn push_number(number: u64, text: &mut Vec<u8>) {
    if number >= 100_000_000 {
        return push_long_number(number, text);
    }
    let digits = eight_digits(number);
    let zeros = (digits.trailing_zeros() / 8).min(7);
    let end = text.len() + 8 - zeros as usize;
    text.extend_from_slice(&((digits | ASCII_ZEROS) >> (8 * zeros)).to_le_bytes());
    text.truncate(end);
}

const ASCII_ZEROS: u64 = 0x3030_3030_3030_3030;

#[inline(never)]
fn push_long_number(number: u64, text: &mut Vec<u8>) {
    push_number(number / 100_000_000, text);
    text.extend_from_slice(&(eight_digits(number % 100_000_000) | ASCII_ZEROS).to_le_bytes());
}

/// The digits of a number below 10^8, the first in the lowest byte. Each step halves every lane.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let high = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = high | (fours - 100 * high) << 16;
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    high | (twos - 10 * high) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_the_standard_library_prints_them() {
        let powers = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
        for number in (0..10_000).flat_map(|n| [n, n * 10_001]).chain(powers).chain([u64::MAX]) {
            let mut text = b"x".to_vec();
            push_number(number, &mut text);
            assert_eq!(text, format!("x{number}").as_bytes());
        }
    }
}
