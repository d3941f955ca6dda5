//! One zstd frame. The crate's own reader verifies no checksum, and fails on a skippable frame.

use std::io::{self, Read};

use ruzstd::decoding::{
    BlockDecodingStrategy, FrameDecoder,
    errors::{FrameDecoderError, ReadFrameHeaderError},
};

use super::member::{MAX_WINDOW, Member, Packed};

pub struct Frame<'a> {
    source: Packed<'a>,
    decoder: FrameDecoder,
    has_started: bool,
    /// How many bytes have been handed out.
    unpacked: u64,
}

impl<'a> Frame<'a> {
    pub fn new(source: Packed<'a>) -> Self {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(MAX_WINDOW);
        Self {
            source,
            decoder,
            has_started: false,
            unpacked: 0,
        }
    }

    /// Reads the header, or all of a skippable frame, which leaves the decoder finished.
    fn start(&mut self) -> io::Result<()> {
        match self.decoder.init(&mut self.source) {
            Ok(()) => Ok(()),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => self.skip(length.into()),
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => {
                Err(io::ErrorKind::OutOfMemory.into())
            }
            Err(FrameDecoderError::DictNotProvided { .. }) => Err(io::Error::new(
                io::ErrorKind::Unsupported,
                "it needs a dictionary",
            )),
            Err(_) => Err(io::Error::other("bad frame header")),
        }
    }

    fn skip(&mut self, length: u64) -> io::Result<()> {
        let skipped = io::copy(&mut (&mut self.source).take(length), &mut io::sink())?;
        if skipped < length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(())
    }

    /// A frame may leave out its checksum, and its length, which then reads as 0.
    fn verify(&self) -> io::Result<()> {
        let stored = self.decoder.get_checksum_from_data();
        if stored.is_some() && stored != self.decoder.get_calculated_checksum() {
            return Err(io::Error::other("wrong checksum"));
        }
        if ![0, self.unpacked].contains(&self.decoder.content_size()) {
            return Err(io::Error::other("wrong length"));
        }
        Ok(())
    }
}

impl Read for Frame<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.has_started {
            self.has_started = true;
            self.start()?;
        }
        while self.decoder.can_collect() == 0 && !self.decoder.is_finished() {
            self.decoder
                .decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1))
                .map_err(|_| io::Error::other("bad block"))?;
        }
        if self.decoder.can_collect() == 0 {
            self.verify()?;
            return Ok(0);
        }
        let count = self.decoder.read(buffer)?;
        self.unpacked += count as u64;
        Ok(count)
    }
}

impl<'a> Member<'a> for Frame<'a> {
    fn into_source(self: Box<Self>) -> Packed<'a> {
        self.source
    }
}
