//! The fast path for the lines that nearly all large files consist of: `[letter] id id [more]`.
//!
//! Whatever is unusual in any way is left for the format's own reader, so this decides nothing.

use std::ops::RangeInclusive;

use super::bytes::{
    cursor::{Cursor, line_ending},
    numbers::take_number,
};
use crate::csr::pack;

/// How many bytes at the start of a line are looked at. A line nearer than this to the end of its
/// block is left to the slow path.
const WINDOW: usize = 32;
/// Pairs are gathered on the stack, which spares a check of the vector's room for each.
const GATHERED: usize = 64;
/// Longer numbers are left to the slow path.
const MAX_DIGITS: usize = 8;

/// The shape of a plain line.
#[derive(Clone)]
pub struct PlainRows {
    /// What starts the line, followed by one space.
    pub letter: Option<u8>,
    /// Either of these follows an id.
    pub separators: [u8; 2],
    /// The ids allowed at each end.
    pub ids: [RangeInclusive<u32>; 2],
}

/// Two numbers with one byte between them, at the start of a window.
struct TwoNumbers {
    values: [u32; 2],
    /// The place of the byte after each.
    ends: [usize; 2],
}

impl PlainRows {
    /// A first glance, to save a call.
    #[inline]
    pub fn may_start(&self, text: &[u8]) -> bool {
        let is_long_number = || {
            let start = text.get(..=MAX_DIGITS);
            start.is_some_and(|start| start.iter().all(u8::is_ascii_digit))
        };
        self.letter.is_some() || (text.first().is_some_and(u8::is_ascii_digit) && !is_long_number())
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

    #[inline(always)]
    fn read_with<'a>(
        &self,
        mut text: &'a [u8],
        pairs: &mut Vec<u64>,
        parse: impl Fn(&[u8; WINDOW]) -> Option<TwoNumbers>,
    ) -> &'a [u8] {
        // A copy of its own can stay in registers.
        let shape = self.clone();
        let mut gathered = [0; GATHERED];
        let mut count = 0;
        while let Some((pair, rest)) = shape.read_line(text, &parse) {
            text = rest;
            // The remainder changes nothing, but saves the bounds check.
            gathered[count % GATHERED] = pair;
            count += 1;
            if count == GATHERED {
                pairs.extend_from_slice(&gathered);
                count = 0;
            }
        }
        pairs.extend_from_slice(&gathered[..count]);
        text
    }

    /// The first line's pair and the text after that line, if it is plain.
    #[inline(always)]
    fn read_line<'a>(
        &self,
        text: &'a [u8],
        parse: impl Fn(&[u8; WINDOW]) -> Option<TwoNumbers>,
    ) -> Option<(u64, &'a [u8])> {
        let text = match self.letter {
            Some(letter) => text.strip_prefix(&[letter, b' '])?,
            None => text,
        };
        let window = text.first_chunk()?;
        let numbers = parse(window)?;
        let [first, second] = numbers.values;
        // As above, the remainder spares bounds checks.
        let [middle, mut end] = numbers.ends.map(|end| end % WINDOW);
        let is_plain = self.is_separator(window[middle])
            && self.ids[0].contains(&first)
            && self.ids[1].contains(&second);
        if !is_plain {
            return None;
        }
        let pair = pack(first, second);
        if window[end] == b'\n' {
            return Some((pair, &text[end + 1..]));
        }
        if self.is_separator(window[end]) {
            // More columns follow. A quote among them may hide a line break, so it ends the
            // attempt.
            end += memchr::memchr3(b'\n', b'\r', b'"', &text[end..])?;
        }
        match line_ending(&text[end..]) {
            0 => None,
            ending => Some((pair, &text[end + ending..])),
        }
    }

    #[inline(always)]
    fn is_separator(&self, byte: u8) -> bool {
        // Not `||`: one branch is faster than two.
        (byte == self.separators[0]) | (byte == self.separators[1])
    }
}

#[inline(always)]
fn two_numbers(window: &[u8; WINDOW]) -> Option<TwoNumbers> {
    let mut middle = 0;
    let first = take_number(window, &mut middle)?;
    let mut end = middle + 1;
    let second = take_number(window, &mut end)?;
    Some(TwoNumbers {
        values: [first, second],
        ends: [middle, end],
    })
}

/// Both numbers of a line at once, in one 16-byte register.
///
/// ```text
/// the line     1 2 3 _ 4 5 \n …
/// shuffled     0 0 0 0 0 1 2 3   0 0 0 0 0 0 4 5
/// by twos        0   0   1  23     0   0   0  45
/// by fours           0     123         0      45
/// by eights                123                45
/// ```
#[cfg(target_arch = "x86_64")]
mod vector {
    use std::arch::x86_64::*;

    use super::{MAX_DIGITS, PlainRows, TwoNumbers, WINDOW, two_numbers};

    const REGISTER: usize = 16;
    /// In a shuffle, this puts a zero.
    const ZERO: u8 = 0x80;

    /// What to do with two numbers that end at given places.
    #[derive(Clone, Copy)]
    struct Alignment {
        /// Right-aligns each in its half of the register.
        shuffle: [u8; REGISTER],
        /// The least value of each that has no leading zero. For an impossible length, none has.
        least: [u32; 2],
    }

    /// By the places where the first and the second number end.
    static ALIGNMENTS: [[Alignment; REGISTER]; REGISTER] = {
        let impossible = Alignment {
            shuffle: [ZERO; REGISTER],
            least: [u32::MAX; 2],
        };
        let mut table = [[impossible; REGISTER]; REGISTER];
        let mut middle = 0;
        while middle < REGISTER {
            let mut end = 0;
            while end < REGISTER {
                table[middle][end].place(0, 0, middle);
                table[middle][end].place(1, middle + 1, end);
                end += 1;
            }
            middle += 1;
        }
        table
    };

    impl Alignment {
        /// Moves the digits from `start` to `end` into one half of the register.
        const fn place(&mut self, half: usize, start: usize, end: usize) {
            let digits = end.saturating_sub(start);
            self.least[half] = match digits {
                1 => 0,
                2..=MAX_DIGITS => 10_u32.pow(digits as u32 - 1),
                _ => return,
            };
            let first_slot = (half + 1) * MAX_DIGITS - digits;
            let mut digit = 0;
            while digit < digits {
                self.shuffle[first_slot + digit] = (start + digit) as u8;
                digit += 1;
            }
        }
    }

    #[target_feature(enable = "ssse3")]
    pub fn read<'a>(shape: &PlainRows, text: &'a [u8], pairs: &mut Vec<u64>) -> &'a [u8] {
        shape.read_with(text, pairs, |window| {
            short_numbers(window).or_else(|| two_numbers(window))
        })
    }

    #[target_feature(enable = "ssse3")]
    #[inline]
    fn short_numbers(window: &[u8; WINDOW]) -> Option<TwoNumbers> {
        let bytes = bytemuck::cast(*window.first_chunk::<REGISTER>()?);
        let digits = _mm_sub_epi8(bytes, _mm_set1_epi8(b'0' as i8));
        // The sum has its top bit set in each byte that is above 9, and so no digit.
        let non_digits = _mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x7f - 9)));
        // Two more past the register end the numbers that do not end within it.
        let non_digits = non_digits | 0b11 << REGISTER;
        let middle = non_digits.trailing_zeros() as usize;
        let end = (non_digits & (non_digits - 1)).trailing_zeros() as usize;
        let Alignment { shuffle, least } = ALIGNMENTS.get(middle)?.get(end)?;

        let aligned = _mm_shuffle_epi8(digits, bytemuck::cast(*shuffle));
        let twos = _mm_maddubs_epi16(aligned, _mm_set1_epi16(10 | 1 << 8));
        let fours = _mm_madd_epi16(twos, _mm_set1_epi32(100 | 1 << 16));
        let fours = _mm_packs_epi32(fours, fours);
        let eights = _mm_madd_epi16(fours, _mm_set1_epi32(10_000 | 1 << 16));
        let values: [u32; 2] = bytemuck::cast(_mm_cvtsi128_si64(eights));
        let has_no_leading_zero = values[0] >= least[0] && values[1] >= least[1];
        has_no_leading_zero.then_some(TwoNumbers {
            values,
            ends: [middle, end],
        })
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
        let mut digits = || {
            let len = random.index(11);
            let mut text = String::new();
            for _ in 0..len {
                text.push(char::from(b"001789"[random.index(6)]));
            }
            text
        };
        let plain_id = |text: &str| {
            let id: u32 = text.parse().ok()?;
            (id.to_string() == text && text.len() <= MAX_DIGITS).then_some(id)
        };
        for _ in 0..5000 {
            let first = digits();
            let second = digits();
            let expected = match (plain_id(&first), plain_id(&second)) {
                (Some(u), Some(v)) => vec![pack(u, v)],
                _ => Vec::new(),
            };
            let text = format!("{first} {second}\n{:WINDOW$}", "");
            let mut best = Vec::new();
            shape.read(text.as_bytes(), &mut best);
            assert_eq!(best, expected, "{text:?}");
            let mut portable = Vec::new();
            shape.read_with(text.as_bytes(), &mut portable, two_numbers);
            assert_eq!(portable, expected, "{text:?}");
        }
    }
}
