//! The fast path for rows whose labels are text or long numbers: `label label [more]`.
//!
//! It takes only visible ASCII without quotes, and single separators. Whatever is unusual in any
//! way is left for [`Layout::read_row`](super::Layout::read_row), so this decides nothing.

use crate::{ingest::bytes::cursor::line_ending, text::EACH_BYTE};

const HIGH_BITS: u64 = EACH_BYTE * 0x80;

pub struct SimpleRows {
    pub separators: [u8; 2],
    /// The columns of the ends, from 0.
    pub columns: [usize; 2],
    /// Where a wider row would be refused, the most fields that one may have.
    pub max_fields: Option<usize>,
    /// The first name of a header that may come again.
    pub first_name: Option<Vec<u8>>,
}

pub struct SimpleRow<'a> {
    pub ends: [&'a [u8]; 2],
    /// Its length with its line ending.
    pub len: usize,
    /// The length of that ending, if the later of the two ends is the row's last field.
    pub ending_after_the_ends: Option<usize>,
}

impl SimpleRows {
    /// The row that `text` starts with, if it is simple.
    #[inline(always)]
    pub fn read<'a>(&self, text: &'a [u8]) -> Option<SimpleRow<'a>> {
        let last = self.columns[0].max(self.columns[1]);
        let mut ends = [&text[..0]; 2];
        let mut at = 0;
        for column in 0..=last {
            if column > 0 {
                at = self.past_separator(text, at)?;
            }
            let field = self.field(&text[at..])?;
            if column == 0
                && self
                    .first_name
                    .as_ref()
                    .is_some_and(|name| name.eq_ignore_ascii_case(field))
            {
                return None;
            }
            if column == self.columns[0] {
                ends[0] = field;
            } else if column == self.columns[1] {
                ends[1] = field;
            }
            at += field.len();
        }

        if let ending @ 1.. = line_ending(&text[at..]) {
            return Some(SimpleRow {
                ends,
                len: at + ending,
                ending_after_the_ends: Some(ending),
            });
        }
        let more = self.other_fields(&text[self.past_separator(text, at)?..], last + 1)?;
        Some(SimpleRow {
            ends,
            len: at + 1 + more,
            ending_after_the_ends: None,
        })
    }

    #[inline]
    fn past_separator(&self, text: &[u8], at: usize) -> Option<usize> {
        self.separators.contains(text.get(at)?).then_some(at + 1)
    }

    /// The visible ASCII that `text` starts with, up to a separator or a quote, unless it is empty
    /// or starts as a comment may. It is passed eight bytes at a time.
    #[inline(always)]
    fn field<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        if matches!(text.first()?, b'#' | b'%' | b'/') {
            return None;
        }
        let mut len = 0;
        loop {
            let word = u64::from_le_bytes(*text.get(len..)?.first_chunk()?);
            // Blanks, control characters and the quote come before `#`.
            let below = word.wrapping_sub(EACH_BYTE * u64::from(b'#'));
            let separators =
                (word ^ (EACH_BYTE * u64::from(self.separators[0]))).wrapping_sub(EACH_BYTE);
            let stops = (word | below | separators) & HIGH_BITS;
            if stops != 0 {
                len += stops.trailing_zeros() as usize / 8;
                return text.get(..len).filter(|field| !field.is_empty());
            }
            // A fixed step lets the next load start before this word has been judged.
            len += 8;
        }
    }

    /// The length of the rest of a row, after `earlier_fields`, with its ending.
    fn other_fields(&self, text: &[u8], earlier_fields: usize) -> Option<usize> {
        // A quote may hide a line break.
        let len = memchr::memchr3(b'\n', b'\r', b'"', text)?;
        if let Some(most) = self.max_fields {
            let separators = text[..len]
                .iter()
                .filter(|&&byte| byte == self.separators[0])
                .count();
            if earlier_fields + 1 + separators > most {
                return None;
            }
        }
        let ending = line_ending(&text[len..]);
        (ending > 0).then_some(len + ending)
    }
}
