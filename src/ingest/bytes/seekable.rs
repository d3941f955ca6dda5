//! An input that can be read at any place, by several readers at once.

use std::{
    fs::File,
    io::{self, BufRead, Read, Seek, SeekFrom},
    path::Path,
    sync::{Arc, Mutex},
};

use super::stream::Stream;
use crate::{
    error::Result,
    support::{parallel::lock, scratch::Scratch},
};

/// A pipe that gives more than this is copied to disk.
const MAX_HELD_BYTES: usize = 4 << 20;

trait Source: Read + Seek + Send {}
impl<T: Read + Seek + Send> Source for T {}

/// Each clone has a position of its own.
#[derive(Clone)]
pub struct Seekable {
    source: Arc<Mutex<dyn Source>>,
    len: u64,
    position: u64,
}

impl Seekable {
    pub fn of_file(file: File) -> Result<Self> {
        let len = file.metadata()?.len();
        Ok(Self::new(file, len))
    }

    /// Takes all that is left of a stream.
    pub fn copy_of(stream: &mut Stream<'_>, temp_dir: &Path) -> Result<Self> {
        let start = stream.peek(MAX_HELD_BYTES)?;
        if start.len() < MAX_HELD_BYTES {
            return Ok(Self::new(
                io::Cursor::new(start.to_vec()),
                start.len() as u64,
            ));
        }
        let mut copy = Scratch::new(temp_dir)?;
        loop {
            let bytes = stream.fill_buf()?;
            if bytes.is_empty() {
                return Self::of_file(copy.into_file());
            }
            copy.append(bytes)?;
            let count = bytes.len();
            stream.consume(count);
        }
    }

    fn new(source: impl Source + 'static, len: u64) -> Self {
        Self {
            source: Arc::new(Mutex::new(source)),
            len,
            position: 0,
        }
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// Another reader, which starts at this `position`.
    pub fn at(&self, position: u64) -> Self {
        Self {
            position,
            ..self.clone()
        }
    }
}

impl Read for Seekable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.len {
            return Ok(0);
        }
        let mut source = lock(&self.source);
        source.seek(SeekFrom::Start(self.position))?;
        let count = source.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Seekable {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        let position = match place {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.len.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
