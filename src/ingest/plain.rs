//! The fast path for the lines that nearly all large files consist of: `[letter] id id [more]`.
//!
//! Whatever is unusual in any way is left for the format's own reader, so this decides nothing.

use std::ops::RangeInclusive;

use super::bytes::{
    cursor::{Cursor, line_ending},
    numbers::take_number,
};
use crate::csr::pack;

#[derive(Clone)]
pub struct PlainRows {
    pub letter: Option<u8>,
    pub separators: [u8; 2],
    pub ids: [RangeInclusive<u32>; 2],
}

impl PlainRows {
    /// A first glance, to spare a call.
    #[inline]
    pub fn may_start(&self, text: &[u8]) -> bool {
        self.letter.is_some()
            || (text.first().is_some_and(u8::is_ascii_digit)
                && !text
                    .get(..9)
                    .is_some_and(|id| id.iter().all(u8::is_ascii_digit)))
    }

    /// Reads the cursor's lines for as long as they have this shape.
    #[inline]
    pub fn read_from(&self, cursor: &mut Cursor<'_>, pairs: &mut Vec<u64>) {
        let before = pairs.len();
        let rest = self.read(cursor.rest(), pairs);
        cursor.skip_lines(pairs.len() - before, cursor.rest().len() - rest.len());
    }

    /// The same for a text. Returns the rest of it.
    #[inline]
    fn read<'a>(&self, text: &'a [u8], pairs: &mut Vec<u64>) -> &'a [u8] {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("ssse3") {
            #[allow(unsafe_code)]
            // SAFETY: the function needs only SSSE3, which this processor has just said it has.
            return unsafe { vector::read(self, text, pairs) };
        }
        self.read_with(text, pairs, two_numbers)
    }

    /// `numbers` gives the two ids that a window starts with, and where each ends.
    #[inline(always)]
    fn read_with<'a>(
        &self,
        mut text: &'a [u8],
        pairs: &mut Vec<u64>,
        numbers: impl Fn(&[u8; 32]) -> Option<TwoNumbers>,
    ) -> &'a [u8] {
        let (shape, mut batch, mut count) = (self.clone(), [0; 64], 0);
        while let Some((pair, rest)) = shape.read_line(text, &numbers) {
            (batch[count % 64], count, text) = (pair, count + 1, rest);
            if count == batch.len() {
                pairs.extend_from_slice(&batch);
                count = 0;
            }
        }
        pairs.extend_from_slice(&batch[..count]);
        text
    }

    #[inline(always)]
    fn read_line<'a>(
        &self,
        text: &'a [u8],
        numbers: impl Fn(&[u8; 32]) -> Option<TwoNumbers>,
    ) -> Option<(u64, &'a [u8])> {
        let text = self
            .letter
            .map_or(Some(text), |letter| text.strip_prefix(&[letter, b' ']))?;
        let window = text.first_chunk()?;
        let ([first, second], [middle, mut end]) = numbers(window)?;
        let is_separator = |at: usize| {
            (window[at % 32] == self.separators[0]) | (window[at % 32] == self.separators[1])
        };
        (is_separator(middle) && self.ids[0].contains(&first) && self.ids[1].contains(&second))
            .then_some(())?;
        if window[end % 32] == b'\n' {
            return Some((pack(first, second), &text[end % 32 + 1..]));
        }
        if is_separator(end) {
            // A quote may hide a line break.
            end += memchr::memchr3(b'\n', b'\r', b'"', &text[end..])?;
        }
        let ending = line_ending(&text[end..]);
        (ending > 0).then(|| (pack(first, second), &text[end + ending..]))
    }
}

type TwoNumbers = ([u32; 2], [usize; 2]);

#[inline(always)]
fn two_numbers(window: &[u8; 32]) -> Option<TwoNumbers> {
    let mut middle = 0;
    let first = take_number(window, &mut middle)?;
    let mut end = middle + 1;
    Some(([first, take_number(window, &mut end)?], [middle, end]))
}

/// Both numbers of a line at once, in one 16-byte register.
#[cfg(target_arch = "x86_64")]
mod vector {
    use std::arch::x86_64::*;

    use super::{PlainRows, TwoNumbers, two_numbers};

    /// By where the two numbers end: the shuffle that right-aligns each in eight bytes, and the
    /// least values that they can have without a leading zero. Those rule out impossible lengths too.
    static LAYOUTS: [([u8; 16], [u32; 2]); 256] = {
        let mut layouts = [([0x80; 16], [u32::MAX; 2]); 256];
        let mut index = 0;
        while index < 512 {
            let (middle, end, half) = (index / 32, index / 2 % 16, index % 2);
            let (start, stop) = if half == 0 {
                (0, middle)
            } else {
                (middle + 1, end)
            };
            if start < stop && stop - start <= 8 {
                let (shuffle, least) = &mut layouts[index / 2];
                least[half] = if stop - start == 1 {
                    0
                } else {
                    10_u32.pow((stop - start - 1) as u32)
                };
                let mut at = start;
                while at < stop {
                    shuffle[8 * half + 8 + at - stop] = at as u8;
                    at += 1;
                }
            }
            index += 1;
        }
        layouts
    };

    #[target_feature(enable = "ssse3")]
    pub fn read<'a>(shape: &PlainRows, text: &'a [u8], pairs: &mut Vec<u64>) -> &'a [u8] {
        shape.read_with(text, pairs, |window| {
            short_numbers(window).or_else(|| two_numbers(window))
        })
    }

    #[target_feature(enable = "ssse3")]
    #[inline]
    fn short_numbers(window: &[u8; 32]) -> Option<TwoNumbers> {
        let digits = _mm_sub_epi8(
            bytemuck::cast(*window.first_chunk::<16>()?),
            _mm_set1_epi8(b'0' as i8),
        );
        let others = _mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x7f - 9))) | 3 << 16;
        let (middle, end) = (
            others.trailing_zeros() as usize,
            (others & (others - 1)).trailing_zeros() as usize,
        );
        let (shuffle, least) = LAYOUTS.get(middle * 16 + end).filter(|_| end < 16)?;
        let aligned = _mm_shuffle_epi8(digits, bytemuck::cast(*shuffle));
        let twos = _mm_maddubs_epi16(aligned, _mm_set1_epi16(10 | 1 << 8));
        let fours = _mm_madd_epi16(twos, _mm_set1_epi32(100 | 1 << 16));
        let eights = _mm_madd_epi16(
            _mm_packs_epi32(fours, fours),
            _mm_set1_epi32(10_000 | 1 << 16),
        );
        let [first, second]: [u32; 2] = bytemuck::cast(_mm_cvtsi128_si64(eights));
        (first >= least[0] && second >= least[1]).then_some(([first, second], [middle, end]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    #[test]
    fn every_processor_takes_the_same_lines_for_the_same_pairs() {
        let shape = PlainRows {
            letter: None,
            separators: *b" \t",
            ids: [0..=u32::MAX, 0..=u32::MAX],
        };
        let mut random = Random::new(1);
        let mut digits = |len: usize| {
            (0..len)
                .map(|_| char::from(b"001789"[random.index(6)]))
                .collect::<String>()
        };
        for (first_len, second_len, _) in
            (0..11).flat_map(|a| (0..11).flat_map(move |b| (0..20).map(move |c| (a, b, c))))
        {
            let ids = [digits(first_len), digits(second_len)];
            let plain = ids.each_ref().map(|id| {
                id.parse::<u32>()
                    .ok()
                    .filter(|n| n.to_string() == *id && id.len() <= 8)
            });
            let expected = Vec::from_iter(plain[0].zip(plain[1]).map(|(u, v)| pack(u, v)));
            let text = format!("{} {}\n{:32}", ids[0], ids[1], "");
            let (mut best, mut portable) = (Vec::new(), Vec::new());
            shape.read(text.as_bytes(), &mut best);
            shape.read_with(text.as_bytes(), &mut portable, two_numbers);
            assert_eq!((&best, &portable), (&expected, &expected), "{text:?}");
        }
    }
}
