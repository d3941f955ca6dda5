//! Compressed data: any number of members, and the zero padding that tapes and block devices add.
//!
//! The crates' own readers of several members take padding for damage or stop early without a
//! word, so this steps from member to member itself.

mod member;
mod window;
#[cfg(feature = "compression")]
mod zstd;

use std::io::{self, BufRead, Read};

use super::stream::Stream;
use crate::{
    context::Context,
    error::{Error, InputFault, Result},
    text::Bytes,
};
use member::{MAX_WINDOW, Member, Packed};

/// How much of a file's start [`Compression::of`] wants to see.
pub const LOOKAHEAD: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

impl Compression {
    /// The extensions that compression adds to a file's name.
    pub const EXTENSIONS: [&str; 5] = ["gz", "zst", "zstd", "xz", "bz2"];

    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Some(Self::Zstd),
            // A skippable frame, with which pzstd starts its files.
            [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // Text may start with these four too, so the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', mark @ ..] => {
                let is_marked = mark.starts_with(b"1AY&SY") || mark.starts_with(b"\x17rE8P\x90");
                is_marked.then_some(Self::Bzip2)
            }
            _ => None,
        }
    }

    /// Also the name of its program.
    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }

    /// Whether `rest`, which may be very short, starts as a member does.
    fn opens_a_member(self, rest: &[u8]) -> bool {
        let magic: &[u8] = match self {
            Self::Gzip => b"\x1f\x8b",
            Self::Zstd => b"\x28\xb5\x2f\xfd",
            Self::Xz => b"\xfd7zXZ\0",
            Self::Bzip2 => b"BZh",
        };
        Self::of(rest) == Some(self) || rest.starts_with(magic) || magic.starts_with(rest)
    }

    fn open_member<'a>(self, stream: Stream<'a>) -> Result<Box<dyn Member<'a> + 'a>> {
        let source = Packed::new(stream);
        match self {
            Self::Gzip => Ok(member::gzip(source)),
            #[cfg(feature = "compression")]
            Self::Zstd => Ok(Box::new(zstd::Frame::new(source)?)),
            #[cfg(feature = "compression")]
            Self::Xz => Ok(member::xz(source)),
            #[cfg(feature = "compression")]
            Self::Bzip2 => Ok(member::bzip2(source)),
            #[cfg(not(feature = "compression"))]
            _ => Err(self.refuse_with_pipe(InputFault::Unsupported, "")),
        }
    }

    /// `detail` goes on from "this is xz data".
    pub fn refuse_with_pipe(self, fault: InputFault, detail: &str) -> Error {
        let name = self.name();
        let flags = match self {
            Self::Zstd if fault == InputFault::Limit => " --long=31",
            _ => "",
        };
        let message = format!(
            "this is {name} data{detail}; unpack it in a pipe: `{name} -dc{flags} FILE | vizing …`"
        );
        Error::refusal(fault, message)
    }

    /// Why a member could not be read from `source`, given its decoder's `error`.
    fn explain(self, error: &io::Error, source: Packed<'_>) -> Error {
        let name = self.name();
        if let Some(failure) = source.failure {
            failure
        } else if error.kind() == io::ErrorKind::OutOfMemory {
            let limit = Bytes(MAX_WINDOW);
            let detail = format!(" with a window past the limit of {limit}");
            self.refuse_with_pipe(InputFault::Limit, &detail)
        } else if error.kind() == io::ErrorKind::Unsupported {
            self.refuse_with_pipe(
                InputFault::Unsupported,
                &format!(" of another kind ({error})"),
            )
        } else if source.ran_dry {
            Error::input(format!(
                "the {name} data is cut off (truncated); download or copy the file again"
            ))
        } else {
            Error::input(format!(
                "the {name} data is corrupt ({error}); download or copy the file again"
            ))
        }
    }
}

/// The content of all members, one after the other.
pub struct Unpacked<'a> {
    compression: Compression,
    /// `None` after the last member, and after an error.
    member: Option<Box<dyn Member<'a> + 'a>>,
    /// The member's window, which takes memory only as far as its output has filled it.
    window: u64,
    output_len: u64,
    /// The most that the window may take.
    room: u64,
    /// A few bytes can unpack to a great many, so the input's own checks are too rare.
    context: Context,
}

impl<'a> Unpacked<'a> {
    pub fn new(
        compression: Compression,
        stream: Stream<'a>,
        room: u64,
        context: &Context,
    ) -> Result<Self> {
        let mut unpacked = Self {
            compression,
            member: None,
            window: 0,
            output_len: 0,
            room,
            context: context.clone(),
        };
        unpacked.open(stream)?;
        Ok(unpacked)
    }

    /// The most memory that the first member takes.
    pub fn held_bytes(&self) -> u64 {
        self.window.min(self.room)
    }

    fn open(&mut self, mut stream: Stream<'a>) -> Result<()> {
        self.window = window::of(self.compression, stream.peek(window::LOOKAHEAD)?);
        self.output_len = 0;
        self.member = Some(self.compression.open_member(stream)?);
        Ok(())
    }

    fn check_room(&self) -> Result<()> {
        if self.window.min(self.output_len) <= self.room {
            return Ok(());
        }
        let window = Bytes(self.window);
        let detail = format!(" with a window of {window}, for which ⟨memory⟩ has no room");
        Err(self
            .compression
            .refuse_with_pipe(InputFault::Limit, &detail))
    }

    fn unpack(&mut self, buffer: &mut [u8]) -> Result<usize> {
        while let Some(mut member) = self.member.take() {
            self.context.check()?;
            match member.read(buffer) {
                Ok(0) if !buffer.is_empty() => self.open_next(member.into_source().stream)?,
                Ok(count) => {
                    self.output_len += count as u64;
                    self.check_room()?;
                    self.member = Some(member);
                    return Ok(count);
                }
                Err(error) => return Err(self.compression.explain(&error, member.into_source())),
            }
        }
        Ok(0)
    }

    fn open_next(&mut self, mut stream: Stream<'a>) -> Result<()> {
        skip_zeros(&mut stream)?;
        let rest = stream.peek(LOOKAHEAD)?;
        if rest.is_empty() {
            return Ok(());
        }
        if !self.compression.opens_a_member(rest) {
            let name = self.compression.name();
            return Err(Error::input(format!(
                "other data follows the end of the {name} data; check the file with `{name} -t`"
            )));
        }
        self.open(stream)
    }
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.unpack(buffer).map_err(io::Error::other)
    }
}

fn skip_zeros(stream: &mut Stream<'_>) -> Result<()> {
    loop {
        let bytes = stream.fill_buf()?;
        let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(());
        }
        stream.consume(zeros);
    }
}
