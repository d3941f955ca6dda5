//! Numbers as decimal text, eight digits at a time.

/// [`short_number`] takes numbers below this.
pub const SHORT_LIMIT: u32 = 100_000_000;
const ASCII_ZEROS: u64 = 0x3030_3030_3030_3030;

/// The four digits of each number below 10,000, the first in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// The digits of a number, followed by padding, and how many they are.
#[inline(always)]
pub fn short_number(number: u32) -> ([u8; 8], usize) {
    let digits = eight_digits(number);
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    (
        ((digits | ASCII_ZEROS) >> (8 * zeros)).to_le_bytes(),
        8 - zeros as usize,
    )
}

#[inline]
pub fn push_number(number: u64, text: &mut Vec<u8>) {
    let (high, low) = (
        number / u64::from(SHORT_LIMIT),
        (number % u64::from(SHORT_LIMIT)) as u32,
    );
    if high > 0 {
        push_number(high, text);
        return text.extend_from_slice(&(eight_digits(low) | ASCII_ZEROS).to_le_bytes());
    }
    let (digits, count) = short_number(low);
    let end = text.len() + count;
    text.extend_from_slice(&digits);
    text.truncate(end);
}

#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    u64::from(FOUR_DIGITS[number as usize / 10_000])
        | u64::from(FOUR_DIGITS[number as usize % 10_000]) << 32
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
