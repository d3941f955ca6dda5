//! A member's *window*: how much of its earlier output the decoder keeps in memory.

use super::Compression;

/// How much of a member's start [`of`] wants to see.
pub const LOOKAHEAD: usize = 64;

/// The window that a member's header declares. Those of gzip and bzip2 are too small to count, and a
/// header that cannot be read is left to the decoder.
pub fn of(compression: Compression, start: &[u8]) -> u64 {
    let window = match compression {
        Compression::Gzip | Compression::Bzip2 => None,
        Compression::Zstd => of_zstd(start),
        Compression::Xz => of_xz(start),
    };
    window.unwrap_or(0)
}

/// RFC 8878, section 3.1.1.1.
fn of_zstd(start: &[u8]) -> Option<u64> {
    const SINGLE_SEGMENT: u8 = 0x20;
    let [0x28, _, _, _, flags, rest @ ..] = start else {
        return None;
    };
    if flags & SINGLE_SEGMENT == 0 {
        let descriptor = *rest.first()?;
        let base = 1_u64 << (10 + (descriptor >> 3));
        return Some(base + base / 8 * u64::from(descriptor & 7));
    }
    // The window is the whole content, whose size follows the number of a dictionary.
    let dictionary_len = [0, 1, 2, 4][usize::from(flags & 3)];
    let size_len = 1 << (flags >> 6);
    let mut size = [0; 8];
    size[..size_len].copy_from_slice(rest.get(dictionary_len..dictionary_len + size_len)?);
    Some(u64::from_le_bytes(size))
}

/// The dictionary of the LZMA2 filter, which is the last in the first block's header.
fn of_xz(start: &[u8]) -> Option<u64> {
    const STREAM_HEADER_LEN: usize = 12;
    const CHECKSUM_LEN: usize = 4;
    const LZMA2: u8 = 0x21;
    let block = start.get(STREAM_HEADER_LEN..)?;
    let header_len = 4 * (usize::from(*block.first()?) + 1);
    let fields = block.get(..header_len - CHECKSUM_LEN)?;
    let filter = fields
        .windows(3)
        .rfind(|filter| filter[..2] == [LZMA2, 1])?;
    let bits = filter[2] & 0x3f;
    Some(u64::from(2 | (bits & 1)) << (bits / 2 + 11))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_are_read_from_the_headers_that_the_programs_write() {
        let zstd_long = b"\x28\xb5\x2f\xfd\x04\x88\x21\x00";
        assert_eq!(of(Compression::Zstd, zstd_long), 128 << 20);
        let single_segment = b"\x28\xb5\x2f\xfd\xa4\x40\x42\x0f\x00";
        assert_eq!(of(Compression::Zstd, single_segment), 1_000_000);
        let xz_9 = b"\xfd7zXZ\0\0\x04\xe6\xd6\xb4\x46\x02\0\x21\x01\x1c\0\0\0\x10\xcf\x58\xcc";
        assert_eq!(of(Compression::Xz, xz_9), 64 << 20);
        assert_eq!(of(Compression::Xz, &xz_9[..15]), 0);
    }
}
