//! Input for the formats that go by tokens and not by lines.

use std::io::{self, BufRead, Read};

use crate::{
    error::{Error, InputFault},
    text::Bytes,
};

/// Drawing programs embed whole pictures in one token.
const MAX_TOKEN_LEN: u64 = 64 << 20;

/// Counts the lines that pass, and refuses a token that never ends.
pub struct Tracked<R> {
    reader: R,
    /// The line of the next byte, from 1.
    line: u64,
    previous_byte: u8,
    token_line: u64,
    token_len: u64,
}

impl<R: BufRead> Tracked<R> {
    pub fn new(reader: R, lines_before: u64) -> Self {
        Self {
            reader,
            line: lines_before + 1,
            previous_byte: 0,
            token_line: lines_before + 1,
            token_len: 0,
        }
    }

    /// Says that a token starts at the next byte.
    pub fn start_token(&mut self) {
        self.token_line = self.line;
        self.token_len = 0;
    }

    /// The line on which the latest token starts.
    pub fn token_line(&self) -> u64 {
        self.token_line
    }

    #[cold]
    fn too_long(&self) -> io::Error {
        let message = format!(
            "a tag, string or text that starts here is longer than the limit of {}; is it never closed?",
            Bytes(MAX_TOKEN_LEN)
        );
        io::Error::other(Error::refusal(InputFault::Limit, message).on_line(self.token_line))
    }
}

impl<R: BufRead> BufRead for Tracked<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.token_len > MAX_TOKEN_LEN {
            return Err(self.too_long());
        }
        self.reader.fill_buf()
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        // The bytes are buffered, so asking for them again reads nothing.
        let buffered = self.reader.fill_buf().unwrap_or_default();
        for &byte in buffered.iter().take(count) {
            let ends_a_line = byte == b'\r' || (byte == b'\n' && self.previous_byte != b'\r');
            self.line += u64::from(ends_a_line);
            self.previous_byte = byte;
        }
        self.token_len += count as u64;
        self.reader.consume(count);
    }
}

impl<R: BufRead> Read for Tracked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
