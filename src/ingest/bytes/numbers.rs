//! Whole numbers, in the ways that programs print them.

use crate::text::{parse_number, parse_plain_number};

pub fn whole_number(word: &[u8]) -> Option<u64> {
    parse_number(word.strip_prefix(b"+").unwrap_or(word)).or_else(|| whole_float(word))
}

/// The words of a header line as numbers, if they all are. A count past 64 bits is past every limit.
pub fn header_numbers<'a>(words: impl Iterator<Item = &'a [u8]>) -> Option<Vec<u64>> {
    let number = |word: &[u8]| {
        whole_number(word).or(word.iter().all(u8::is_ascii_digit).then_some(u64::MAX))
    };
    words.take(8).map(number).collect()
}

/// The exact value of a whole number that a program printed as a float: `7.0`, `1e+05`, `1.200e+01`.
pub fn whole_float(text: &[u8]) -> Option<u64> {
    let (mantissa, exponent) = match text.iter().position(|byte| matches!(byte, b'e' | b'E')) {
        Some(at) => (
            &text[..at],
            Some(parse_number(text[at + 1..].strip_prefix(b"+")?).filter(|&power| power < 20)?),
        ),
        None => (text, None),
    };
    let (whole, fraction) = match mantissa.iter().position(|&byte| byte == b'.') {
        Some(at) => (&mantissa[..at], &mantissa[at + 1..]),
        None => (mantissa, exponent.map(|_| &[][..])?),
    };
    let exponent = exponent.unwrap_or(0) as usize;
    let (shifted, rest) = fraction.split_at(exponent.min(fraction.len()));
    let digits = shifted
        .iter()
        .chain(std::iter::repeat(&b'0'))
        .take(exponent);
    let value = digits
        .copied()
        .try_fold(parse_plain_number(whole)?, |value, digit| {
            value.checked_mul(10)?.checked_add(parse_number(&[digit])?)
        });
    value.filter(|_| rest.iter().all(|&digit| digit == b'0'))
}

/// Reads up to eight digits without a leading zero, all at once, as the bytes of one word.
#[inline(always)]
pub fn take_number(bytes: &[u8], at: &mut usize) -> Option<u32> {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(*bytes.get(*at..)?.first_chunk()?) ^ (ONES * u64::from(b'0'));
    let others = (digits.wrapping_add(ONES * (0x80 - 10)) | digits) & (ONES * 0x80);
    let len = others.trailing_zeros() / 8;
    if len == 0 || (digits & 0xff == 0) & (len > 1) {
        return None;
    }
    *at += len as usize;
    let digits = digits << (64 - 8 * len);
    let twos = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    Some((fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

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
