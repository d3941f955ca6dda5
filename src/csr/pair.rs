//! Two 32-bit numbers in one word: the tokens or the vertices at the ends of an edge or an arc.

/// Two ends in one word, which sorts by the first and then by the second.
#[inline]
pub fn pack(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

#[inline]
pub fn unpack(pair: u64) -> (u32, u32) {
    ((pair >> 32) as u32, pair as u32)
}
