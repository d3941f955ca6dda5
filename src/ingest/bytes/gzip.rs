//! Gzip with any number of members, and the zero padding that tapes and block devices add.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use super::stream::Stream;
use crate::error::Error;

pub const MAGIC: [u8; 2] = [0x1f, 0x8b];

/// flate2's `MultiGzDecoder` takes padding for damage, so this steps from member to member itself.
pub struct Members<'a> {
    /// `None` after the last member.
    member: Option<GzDecoder<Stream<'a>>>,
}

impl<'a> Members<'a> {
    pub fn new(stream: Stream<'a>) -> Self {
        Self {
            member: Some(GzDecoder::new(stream)),
        }
    }

    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut stream) = self.member.take().map(GzDecoder::into_inner) else {
            return Ok(());
        };
        while let zeros @ 1.. = stream
            .fill_buf()?
            .iter()
            .take_while(|&&byte| byte == 0)
            .count()
        {
            stream.consume(zeros);
        }
        match stream.peek(MAGIC.len()).map_err(io::Error::other)? {
            [] => Ok(()),
            start if MAGIC.starts_with(start) => {
                self.member = Some(GzDecoder::new(stream));
                Ok(())
            }
            _ => Err(verdict(
                "other data follows the end of the gzip data; check the file with `gzip -t`",
            )),
        }
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            match member.read(buffer) {
                Ok(0) if !buffer.is_empty() => self.next_member()?,
                Ok(count) => return Ok(count),
                Err(error) => {
                    return Err(match error.kind() {
                        io::ErrorKind::UnexpectedEof => verdict(
                            "the gzip data is cut off (truncated); download or copy the file again",
                        ),
                        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                            verdict(&format!(
                                "the gzip data is corrupt ({error}); download or copy the file again"
                            ))
                        }
                        _ => error,
                    });
                }
            }
        }
        Ok(0)
    }
}

fn verdict(message: &str) -> io::Error {
    io::Error::other(Error::input(message))
}
