//! Whole numbers, in the ways that programs print them.

use crate::text::{ASCII_ZEROS, join_digits, non_digits, parse_number, parse_plain_number};

pub fn whole_number(word: &[u8]) -> Option<u64> {
    parse_number(word.strip_prefix(b"+").unwrap_or(word)).or_else(|| whole_float(word))
}

/// The words of a header line as numbers, if they all are. A count past 64 bits is past every
/// limit.
pub fn header_numbers<'a>(words: impl Iterator<Item = &'a [u8]>) -> Option<Vec<u64>> {
    /// More than any header has, so that a long line costs little and still fits none.
    const MAX_WORDS: usize = 8;
    let number = |word: &[u8]| match whole_number(word) {
        None if word.iter().all(u8::is_ascii_digit) => Some(u64::MAX),
        number => number,
    };
    words.take(MAX_WORDS).map(number).collect()
}

/// The exact value of a whole number that a program printed as a float: `7.0`, `1e+05`,
/// `1.200e+01`.
pub fn whole_float(text: &[u8]) -> Option<u64> {
    let (mantissa, exponent) = split_at_any(text, b"eE");
    let (whole, fraction) = split_at_any(mantissa, b".");
    if exponent.is_none() && fraction.is_none() {
        return None;
    }
    let power = match exponent {
        Some(exponent) => parse_number(exponent.strip_prefix(b"+")?)?,
        None => 0,
    };
    if power > u64::MAX.ilog10().into() {
        return None;
    }
    let mut value = parse_plain_number(whole)?;
    let mut decimals = fraction.unwrap_or_default().iter();
    for _ in 0..power {
        let digit = char::from(*decimals.next().unwrap_or(&b'0')).to_digit(10)?;
        value = value.checked_mul(10)?.checked_add(digit.into())?;
    }
    decimals.all(|&digit| digit == b'0').then_some(value)
}

/// The text before the first of `marks`, and the text after it if there is one.
fn split_at_any<'a>(text: &'a [u8], marks: &[u8]) -> (&'a [u8], Option<&'a [u8]>) {
    match text.iter().position(|byte| marks.contains(byte)) {
        Some(at) => (&text[..at], Some(&text[at + 1..])),
        None => (text, None),
    }
}

/// Reads up to eight digits without a leading zero, all at once, as the bytes of one word.
#[inline(always)]
pub fn take_number(bytes: &[u8], at: &mut usize) -> Option<u32> {
    let digits = u64::from_le_bytes(*bytes.get(*at..)?.first_chunk()?) ^ ASCII_ZEROS;
    let len = non_digits(digits).trailing_zeros() / 8;
    // Not `&&`: one branch is faster than two.
    let has_leading_zero = (digits & 0xff == 0) & (len > 1);
    if len == 0 || has_leading_zero {
        return None;
    }
    *at += len as usize;
    // The shift pads with leading zeros.
    Some(join_digits(digits << (64 - 8 * len)) as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_any_length_parse_as_in_the_standard_library() {
        for digits in [
            "000000000000000000000007",
            "184467440737095516150",
            "184467440737095516160",
        ] {
            for len in 0..=digits.len() {
                let number = &digits[..len];
                assert_eq!(
                    parse_number(number.as_bytes()),
                    number.parse().ok(),
                    "{number}"
                );
                for (place, other) in (0..len).zip(b"/:\0\xff\xb0 ".iter().cycle()) {
                    let mut damaged = number.as_bytes().to_vec();
                    damaged[place] = *other;
                    assert_eq!(parse_number(&damaged), None);
                }
            }
        }
    }

    #[test]
    fn wide_parsing_agrees_with_the_standard_library() {
        for number in (0..27)
            .flat_map(|bits| [(1_u32 << bits) - 1, 1 << bits])
            .chain([9, 10, 99_999_999])
        {
            for follower in (0..=255).filter(|byte: &u8| !byte.is_ascii_digit()) {
                let text = [number.to_string().as_bytes(), &[follower], b"12345678"].concat();
                let mut at = 0;
                assert_eq!(take_number(&text, &mut at), Some(number));
                assert_eq!(at, number.to_string().len());
            }
        }
        assert_eq!(take_number(b"007 12345678", &mut 0), None);
    }
}
