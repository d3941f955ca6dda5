//! The decoders of one member: a gzip member, a zstd frame, or an xz or bzip2 stream.

use std::io::{self, BufRead, Read};

use crate::{error::Error, ingest::bytes::stream::Stream};

/// The most earlier output that a decoder may be asked to keep. This is the `zstd` program's own
/// default limit, and twice what `xz -9` needs.
pub const MAX_WINDOW: u64 = 128 << 20;

/// Reads one member to its end, checks it, and takes no byte beyond it. A window past the limit is
/// an error of the kind `OutOfMemory`.
pub trait Member<'a>: Read + Send {
    fn into_source(self: Box<Self>) -> Packed<'a>;
}

/// The compressed bytes. It remembers why it could give no more, which decoders do not pass on.
pub struct Packed<'a> {
    pub stream: Stream<'a>,
    pub failure: Option<Error>,
    /// Whether the decoder asked for bytes past the end.
    pub ran_dry: bool,
}

impl<'a> Packed<'a> {
    pub fn new(stream: Stream<'a>) -> Self {
        Self {
            stream,
            failure: None,
            ran_dry: false,
        }
    }
}

impl BufRead for Packed<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        match self.stream.fill_buf() {
            Ok(bytes) => {
                self.ran_dry = bytes.is_empty();
                Ok(bytes)
            }
            Err(error) => {
                self.failure = Some(error.into());
                Err(io::ErrorKind::Other.into())
            }
        }
    }

    fn consume(&mut self, count: usize) {
        self.stream.consume(count);
    }
}

impl Read for Packed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

pub fn gzip<'a>(source: Packed<'a>) -> Box<dyn Member<'a> + 'a> {
    Box::new(flate2::bufread::GzDecoder::new(source))
}

impl<'a> Member<'a> for flate2::bufread::GzDecoder<Packed<'a>> {
    fn into_source(self: Box<Self>) -> Packed<'a> {
        self.into_inner()
    }
}

#[cfg(feature = "compression")]
pub fn bzip2<'a>(source: Packed<'a>) -> Box<dyn Member<'a> + 'a> {
    Box::new(bzip2::bufread::BzDecoder::new(source))
}

#[cfg(feature = "compression")]
impl<'a> Member<'a> for bzip2::bufread::BzDecoder<Packed<'a>> {
    fn into_source(self: Box<Self>) -> Packed<'a> {
        self.into_inner()
    }
}

#[cfg(feature = "compression")]
pub fn xz<'a>(source: Packed<'a>) -> Box<dyn Member<'a> + 'a> {
    /// The decoder counts its own tables against the limit too.
    const TABLES: u64 = 1 << 20;
    let limit_in_kib = ((MAX_WINDOW + TABLES) >> 10) as u32;
    Box::new(lzma_rust2::XzReader::new_mem_limit(
        source,
        false,
        limit_in_kib,
    ))
}

#[cfg(feature = "compression")]
impl<'a> Member<'a> for lzma_rust2::XzReader<Packed<'a>> {
    fn into_source(self: Box<Self>) -> Packed<'a> {
        self.into_inner()
    }
}
