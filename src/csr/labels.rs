//! The names of the vertices.

use std::{cmp::Ordering, fmt, ops::Range};

use super::{limits::MAX_LABEL_BYTES, section::Section};
use crate::{
    error::{Error, InputFault, Result},
    support::memory,
    text::{parse_plain_number, quoted},
};

/// The name of a vertex in the user's file. Numbers sort before text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label<'a> {
    /// A whole number written without sign or leading zeros.
    Number(u64),
    /// Anything else.
    Text(&'a str),
}

impl<'a> Label<'a> {
    pub(crate) fn parse(text: &'a str) -> Self {
        parse_plain_number(text.as_bytes()).map_or(Self::Text(text), Self::Number)
    }

    /// The form in which a graph stores this label.
    pub(crate) fn normalized(self) -> Self {
        match self {
            Self::Number(_) => self,
            Self::Text(text) => Self::parse(text),
        }
    }

    /// Refuses what no file could hold.
    #[inline]
    pub(crate) fn check(self) -> Result<()> {
        let Self::Text(text) = self else {
            return Ok(());
        };
        if text.len() > MAX_LABEL_BYTES {
            let message = format!(
                "the label {} is past the limit of {MAX_LABEL_BYTES} bytes",
                self.shown()
            );
            return Err(Error::refusal(InputFault::Limit, message));
        }
        if text.is_empty() || text.contains('\0') {
            let message = format!(
                "{} cannot be a label: it is empty or holds a NUL",
                self.shown()
            );
            return Err(Error::input(message));
        }
        Ok(())
    }

    /// The label as a message shows it: short, and safe for a terminal.
    pub(crate) fn shown(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => quoted(text.as_bytes()),
        }
    }
}

impl From<u64> for Label<'_> {
    fn from(number: u64) -> Self {
        Self::Number(number)
    }
}

impl From<u32> for Label<'_> {
    fn from(number: u32) -> Self {
        Self::Number(number.into())
    }
}

impl<'a> From<&'a str> for Label<'a> {
    fn from(text: &'a str) -> Self {
        Self::parse(text)
    }
}

impl<'a> From<&'a String> for Label<'a> {
    fn from(text: &'a String) -> Self {
        Self::parse(text)
    }
}

/// So that the cells of a column are labels as they lie in it.
impl<'a, T: Copy + Into<Label<'a>>> From<&T> for Label<'a> {
    fn from(label: &T) -> Self {
        (*label).into()
    }
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// One label per vertex, ascending within each id space.
pub struct Labels {
    pub(super) store: Store,
    pub(super) count: u32,
    /// Where the second id space starts, if there is one.
    pub(super) rows: Option<u32>,
}

pub(super) enum Store {
    /// Each id space counts up from its own first label.
    Range([u64; 2]),
    Numbers(Section<u64>),
    /// UTF-8, with numbers in decimal; label v is `bytes[offsets[v]..offsets[v + 1]]`.
    Text {
        offsets: Section<u64>,
        bytes: Section<u8>,
    },
}

impl Labels {
    pub fn count(&self) -> u32 {
        self.count
    }

    pub fn rows(&self) -> Option<u32> {
        self.rows
    }

    pub fn is_text(&self) -> bool {
        matches!(self.store, Store::Text { .. })
    }

    /// The vertices of each id space; the second range is empty if there is only one.
    pub fn spaces(&self) -> [Range<u32>; 2] {
        let rows = self.rows.unwrap_or(self.count);
        [0..rows, rows..self.count]
    }

    /// The id space of a vertex: 0, or 1 for a column.
    #[inline]
    pub fn space_of(&self, v: u32) -> usize {
        usize::from(self.rows.is_some_and(|rows| v >= rows))
    }

    /// The label of vertex 0, if each later vertex has the next number.
    pub fn plain_range(&self) -> Option<u64> {
        match self.store {
            Store::Range([first, _]) if self.rows.is_none() => Some(first),
            _ => None,
        }
    }

    /// Every label as a number, if they are stored that way.
    pub fn numbers(&self) -> Option<&[u64]> {
        if let Store::Numbers(numbers) = &self.store {
            Some(numbers)
        } else {
            None
        }
    }

    #[inline]
    pub fn get(&self, v: u32) -> Label<'_> {
        match &self.store {
            Store::Range(firsts) => {
                let space = self.space_of(v);
                Label::Number(firsts[space] + u64::from(v - self.spaces()[space].start))
            }
            Store::Numbers(numbers) => Label::Number(numbers[v as usize]),
            Store::Text { offsets, bytes } => {
                let text = &bytes[offsets[v as usize] as usize..offsets[v as usize + 1] as usize];
                Label::parse(str::from_utf8(text).unwrap_or_default())
            }
        }
    }

    /// These labels, and after them a second vertex with the label of each of `twins`.
    /// With any twins they do not ascend, so nothing can be found among them.
    pub fn extended(&self, twins: &[u32]) -> Result<Self> {
        let count = self.count + twins.len() as u32;
        let originals = (0..self.count).chain(twins.iter().copied());
        let store = match &self.store {
            Store::Range(firsts) if twins.is_empty() => Store::Range(*firsts),
            Store::Text { offsets, bytes } => {
                let mut new_offsets = memory::with_capacity(count as usize + 1)?;
                let mut new_bytes = memory::with_capacity(bytes.len())?;
                new_offsets.push(0);
                for v in originals.map(|v| v as usize) {
                    let text = &bytes[offsets[v] as usize..offsets[v + 1] as usize];
                    memory::append(&mut new_bytes, text)?;
                    new_offsets.push(new_bytes.len() as u64);
                }
                Store::Text {
                    offsets: Section::Owned(new_offsets),
                    bytes: Section::Owned(new_bytes),
                }
            }
            _ => {
                let mut numbers = memory::with_capacity(count as usize)?;
                for v in originals {
                    if let Label::Number(number) = self.get(v) {
                        numbers.push(number);
                    }
                }
                Store::Numbers(Section::Owned(numbers))
            }
        };
        Ok(Self {
            store,
            count,
            rows: self.rows,
        })
    }

    /// A vertex as a message names it.
    pub fn shown(&self, v: u32) -> String {
        let kind = if self.rows.is_some() {
            ["row", "column"][self.space_of(v)]
        } else {
            "vertex"
        };
        format!("{kind} {}", self.get(v).shown())
    }

    /// An edge as a message names it.
    pub fn shown_edge(&self, (u, v): (u32, u32)) -> String {
        format!("{}–{}", self.get(u).shown(), self.get(v).shown())
    }

    /// The vertex that has this label when it stands at the given end (0 or 1) of an edge.
    pub fn find(&self, label: Label<'_>, end: usize) -> Option<u32> {
        let space = if self.rows.is_some() { end } else { 0 };
        let vertices = &self.spaces()[space];
        let mut low = vertices.start;
        let mut high = vertices.end;
        if let Store::Range(firsts) = &self.store
            && let Label::Number(number) = label
        {
            let place = number.checked_sub(firsts[space])?;
            return (place < u64::from(high - low)).then(|| low + place as u32);
        }
        while low < high {
            let middle = low + (high - low) / 2;
            match self.get(middle).cmp(&label) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(middle),
                Ordering::Greater => high = middle,
            }
        }
        None
    }
}
