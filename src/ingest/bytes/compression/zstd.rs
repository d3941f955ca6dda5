//! One zstd frame, with the library's errors sorted into the kinds that get advice of their own.

use std::io::{self, Read};

use zstd::stream::read::Decoder;

use super::member::{MAX_WINDOW, Member, Packed};

pub struct Frame<'a>(Decoder<'static, Packed<'a>>);

impl<'a> Frame<'a> {
    pub fn new(source: Packed<'a>) -> io::Result<Self> {
        let mut decoder = Decoder::with_buffer(source)?.single_frame();
        decoder.window_log_max(MAX_WINDOW.ilog2())?;
        Ok(Self(decoder))
    }
}

impl Read for Frame<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The crate passes on only the text of an error.
        self.0.read(buffer).map_err(|error| {
            let message = error.to_string();
            if message.contains("too much memory") {
                io::ErrorKind::OutOfMemory.into()
            } else if message.contains("Dictionary") {
                io::Error::new(io::ErrorKind::Unsupported, "it needs a dictionary")
            } else {
                error
            }
        })
    }
}

impl<'a> Member<'a> for Frame<'a> {
    fn into_source(self: Box<Self>) -> Packed<'a> {
        self.0.into_inner()
    }
}
