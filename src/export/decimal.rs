//! Numbers as decimal text, eight digits at a time.

use crate::text::ASCII_ZEROS;

/// A *short* number has at most this many digits, so its text fits in one word.
pub const SHORT_DIGITS: usize = 8;
pub const SHORT_LIMIT: u32 = 10_u32.pow(SHORT_DIGITS as u32);

/// The four digits of each number below 10,000, the first in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        let digits = [n / 1000, n / 100 % 10, n / 10 % 10, n % 10];
        table[n as usize] = digits[0] | digits[1] << 8 | digits[2] << 16 | digits[3] << 24;
        n += 1;
    }
    table
};

/// The digits of a short number, followed by padding, and how many they are.
#[inline(always)]
pub fn short_number(number: u32) -> ([u8; SHORT_DIGITS], usize) {
    // The last digit counts even if it is a zero.
    const LAST_DIGIT: u64 = 1 << 56;
    let digits = eight_digits(number);
    let leading_zeros = (digits | LAST_DIGIT).trailing_zeros() / u8::BITS;
    let text = (digits | ASCII_ZEROS) >> (u8::BITS * leading_zeros);
    (text.to_le_bytes(), SHORT_DIGITS - leading_zeros as usize)
}

#[inline(always)]
pub fn push_number(number: u64, text: &mut Vec<u8>) {
    // Writing in ample room and cutting back saves a branch on the length.
    let start = text.len();
    text.extend_from_slice(&[0; 3 * SHORT_DIGITS]);
    let len = put_number(number, &mut text[start..]);
    text.truncate(start + len);
}

/// Writes a number, perhaps with padding after it, within 24 bytes. Returns its length.
#[inline(always)]
pub fn put_number(number: u64, out: &mut [u8]) -> usize {
    let limit = u64::from(SHORT_LIMIT);
    let high = number / limit;
    let low = (number % limit) as u32;
    if high == 0 {
        return put_short(low, out);
    }
    let mut len;
    if high < limit {
        len = put_short(high as u32, out);
    } else {
        len = put_short((high / limit) as u32, out);
        len += put_eight_digits((high % limit) as u32, &mut out[len..]);
    }
    len + put_eight_digits(low, &mut out[len..])
}

#[inline(always)]
fn put_short(number: u32, out: &mut [u8]) -> usize {
    let (digits, count) = short_number(number);
    out[..SHORT_DIGITS].copy_from_slice(&digits);
    count
}

#[inline(always)]
fn put_eight_digits(number: u32, out: &mut [u8]) -> usize {
    out[..SHORT_DIGITS].copy_from_slice(&(eight_digits(number) | ASCII_ZEROS).to_le_bytes());
    SHORT_DIGITS
}

#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    let first_four = FOUR_DIGITS[number as usize / 10_000];
    let last_four = FOUR_DIGITS[number as usize % 10_000];
    u64::from(first_four) | u64::from(last_four) << 32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_the_standard_library_prints_them() {
        let powers = (0..20).flat_map(|power| [10_u64.pow(power) - 1, 10_u64.pow(power)]);
        for number in (0..10_000)
            .flat_map(|n| [n, n * 10_001])
            .chain(powers)
            .chain([u64::MAX])
        {
            let mut text = b"x".to_vec();
            push_number(number, &mut text);
            assert_eq!(text, format!("x{number}").as_bytes());
        }
    }
}
