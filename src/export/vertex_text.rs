//! The text that stands for each vertex in an output.

use std::borrow::Cow;

use super::decimal::{SHORT_LIMIT, push_number, put_number};
use crate::{
    context::Context,
    csr::{Label, Labels},
    error::Result,
    stored::escape::{Spaces, escape},
    support::{hints::prefetch, memory},
};

const MAX_NUMBER_LEN: usize = 20;
/// A text up to this long is copied as a block of this size, which saves a call and a branch.
pub const BLOCK: usize = 24;

pub enum VertexText<'a> {
    /// Vertex v is this number plus v.
    Counting(u64),
    Numbers(Cow<'a, [u64]>),
    /// Already escaped: vertex v is `bytes[offsets[v]..offsets[v + 1]]`.
    Spelled {
        offsets: Vec<usize>,
        bytes: Vec<u8>,
        longest: usize,
    },
}

impl<'a> VertexText<'a> {
    /// The labels themselves. `protect` appends a text label as the format needs it.
    pub fn of(
        labels: &'a Labels,
        protect: impl Fn(&str, &mut Vec<u8>),
        context: &Context,
    ) -> Result<Self> {
        if let Some(numbers) = Self::numbers(labels, context)? {
            return Ok(numbers);
        }
        let spell = |label: Label<'_>, out: &mut Vec<u8>| match label {
            Label::Number(number) => push_number(number, out),
            Label::Text(text) => protect(text, out),
        };
        Self::spelled(labels, spell, context)
    }

    /// The labels, with backslash escapes.
    pub fn escaped(labels: &'a Labels, spaces: Spaces, context: &Context) -> Result<Self> {
        Self::of(labels, |text, out| escape(text, spaces, out), context)
    }

    /// The labels, if all are numbers.
    pub fn numbers(labels: &'a Labels, context: &Context) -> Result<Option<Self>> {
        if let Some(first) = labels.plain_range() {
            return Ok(Some(Self::Counting(first)));
        }
        if let Some(numbers) = labels.numbers() {
            return Ok(Some(Self::Numbers(numbers.into())));
        }
        let mut numbers = Vec::new();
        for v in 0..labels.count() {
            context.check_at(v as usize)?;
            match labels.get(v) {
                Label::Number(number) => memory::push(&mut numbers, number)?,
                Label::Text(_) => return Ok(None),
            }
        }
        Ok(Some(Self::Numbers(numbers.into())))
    }

    /// Whatever `spell` appends for each label.
    pub fn spelled(
        labels: &Labels,
        spell: impl Fn(Label<'_>, &mut Vec<u8>),
        context: &Context,
    ) -> Result<Self> {
        let mut offsets = memory::with_capacity(labels.count() as usize + 1)?;
        let mut bytes = Vec::new();
        let mut spelling = Vec::new();
        let mut longest = 0;
        offsets.push(0);
        for v in 0..labels.count() {
            context.check()?;
            spelling.clear();
            spell(labels.get(v), &mut spelling);
            longest = longest.max(spelling.len());
            memory::append(&mut bytes, &spelling)?;
            offsets.push(bytes.len());
        }
        // So that a block can be copied from any label's start.
        memory::append(&mut bytes, &[0; BLOCK])?;
        Ok(Self::Spelled {
            offsets,
            bytes,
            longest,
        })
    }

    pub fn longest(&self) -> usize {
        match self {
            Self::Counting(_) | Self::Numbers(_) => MAX_NUMBER_LEN,
            Self::Spelled { longest, .. } => *longest,
        }
    }

    /// Whether all `vertices` stand as numbers below [`SHORT_LIMIT`]. If so, `out` gets those.
    pub fn short_numbers(&self, vertices: &[u32], out: &mut [u32]) -> bool {
        match self {
            Self::Counting(first) => narrow(vertices.iter().map(|&v| first + u64::from(v)), out),
            Self::Numbers(numbers) => narrow(vertices.iter().map(|&v| numbers[v as usize]), out),
            Self::Spelled { .. } => false,
        }
    }

    pub fn prefetch(&self, vertices: &[u32]) {
        match self {
            Self::Counting(_) => {}
            Self::Numbers(numbers) => {
                for &v in vertices {
                    prefetch(numbers, v as usize);
                }
            }
            Self::Spelled { offsets, bytes, .. } => {
                for &v in vertices {
                    prefetch(offsets, v as usize);
                }
                for &v in vertices {
                    prefetch(bytes, offsets[v as usize]);
                    prefetch(bytes, offsets[v as usize] + BLOCK - 1);
                }
            }
        }
    }

    #[inline(always)]
    pub fn push(&self, v: u32, text: &mut Vec<u8>) {
        match self {
            Self::Counting(first) => push_number(first + u64::from(v), text),
            Self::Numbers(numbers) => push_number(numbers[v as usize], text),
            Self::Spelled { offsets, bytes, .. } => {
                let start = offsets[v as usize];
                let len = offsets[v as usize + 1] - start;
                if len <= BLOCK {
                    let end = text.len() + len;
                    text.extend_from_slice(&bytes[start..start + BLOCK]);
                    text.truncate(end);
                } else {
                    text.extend_from_slice(&bytes[start..start + len]);
                }
            }
        }
    }

    /// Writes a text that fits in a [`BLOCK`], and perhaps more of that block. Returns its length.
    #[inline(always)]
    pub fn put(&self, v: u32, out: &mut [u8]) -> usize {
        match self {
            Self::Counting(first) => put_number(first + u64::from(v), out),
            Self::Numbers(numbers) => put_number(numbers[v as usize], out),
            Self::Spelled { offsets, bytes, .. } => {
                let start = offsets[v as usize];
                out[..BLOCK].copy_from_slice(&bytes[start..start + BLOCK]);
                offsets[v as usize + 1] - start
            }
        }
    }
}

/// Copies `numbers` to `out`, and says whether all of them are short.
#[inline]
fn narrow(numbers: impl Iterator<Item = u64>, out: &mut [u32]) -> bool {
    let mut all_short = true;
    for (slot, number) in out.iter_mut().zip(numbers) {
        all_short &= number < SHORT_LIMIT.into();
        *slot = number as u32;
    }
    all_short
}
