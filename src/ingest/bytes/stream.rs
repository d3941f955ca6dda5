//! A buffered input that can be looked into, and read by lines or by blocks of whole lines.

use std::io::{self, BufRead, Read};

use super::cursor::{BYTE_ORDER_MARK, Cursor, content_lines, trim};
use crate::{error::Result, support::memory};

/// Small enough to stay in a core's cache between reading and parsing.
pub const BLOCK: usize = 1 << 18;
const SMALL_READ: usize = 1 << 16;
/// Most lines end within this many bytes.
const SHORT_LINE: usize = 1 << 8;
/// How many lines that are no comments a sample holds at least.
const SAMPLE_LINES: usize = 4;
/// A sample this long no longer takes lines that start with `c` for comments.
const LONG_SAMPLE: usize = 16 << 20;
/// No header is this long, so a sample stops within such a first line.
const MAX_FIRST_LINE_LEN: usize = 4 << 20;

pub struct Stream<'a> {
    reader: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    /// Where the unread part of `buffer` starts.
    start: usize,
    /// Whether `reader` has nothing more to give.
    ended: bool,
    /// How many lines have been consumed.
    pub line: u64,
}

impl<'a> Stream<'a> {
    pub fn new(reader: impl Read + Send + 'a) -> Self {
        Self {
            reader: Box::new(reader),
            buffer: Vec::new(),
            start: 0,
            ended: false,
            line: 0,
        }
    }

    /// The next `len` bytes, or all that are left, without consuming them.
    #[inline]
    pub fn peek(&mut self, len: usize) -> Result<&[u8]> {
        if self.unread().len() < len && !self.ended {
            self.refill(len)?;
        }
        let unread = self.unread();
        Ok(&unread[..len.min(unread.len())])
    }

    /// Whole lines from the start, enough to judge the format by, and whether that is everything.
    ///
    /// It reaches past the opening comments, however long they are. Only if the first line after
    /// them is huge does the sample end within that line, and so without a line ending.
    pub fn sample(&mut self) -> Result<(&[u8], bool)> {
        let mut len = BLOCK;
        loop {
            let bytes = self.peek(len)?;
            if bytes.len() < len {
                return Ok((self.unread(), true));
            }
            if let Some(end) = end_of_sample(bytes) {
                return Ok((&self.unread()[..end], false));
            }
            len *= 2;
        }
    }

    /// The next line without its ending. For headers: the bulk of a file goes by
    /// [`Self::next_block`].
    pub fn next_line(&mut self) -> Result<Option<&[u8]>> {
        self.next_line_if(|_| true)
    }

    /// The next line, if it is `wanted`; else it stays unread.
    #[inline]
    pub fn next_line_if(&mut self, wanted: impl FnOnce(&[u8]) -> bool) -> Result<Option<&[u8]>> {
        self.buffer_a_line()?;
        let mut cursor = Cursor::new(&self.buffer[self.start..]);
        let line = cursor.next().filter(|line| wanted(line));
        if line.is_some() {
            self.start += cursor.offset();
            self.line += 1;
        }
        Ok(line)
    }

    pub fn peek_line(&mut self) -> Result<Option<&[u8]>> {
        self.buffer_a_line()?;
        Ok(Cursor::new(self.unread()).next())
    }

    /// The next line, or the start of it if it is long.
    pub fn peek_line_start(&mut self) -> Result<Option<&[u8]>> {
        Ok(Cursor::new(self.peek(SMALL_READ)?).next())
    }

    pub fn skip_count(&mut self, lines: u64) -> Result<()> {
        for _ in 0..lines {
            self.next_line()?;
        }
        Ok(())
    }

    /// Consumes lines until one that `skip`, which gets them trimmed, does not want.
    pub fn skip_lines(&mut self, skip: impl Fn(&[u8]) -> bool) -> Result<()> {
        while self.next_line_if(|line| skip(trim(line)))?.is_some() {}
        Ok(())
    }

    /// Replaces `block` with the next whole lines. False at the end of the input.
    pub fn next_block(&mut self, block: &mut Vec<u8>) -> Result<bool> {
        block.clear();
        memory::append(block, self.unread())?;
        self.buffer.clear();
        self.start = 0;
        let mut searched = 0;
        while !self.ended {
            self.read_onto(block, BLOCK)?;
            let end = end_of_whole_lines(&block[searched..]);
            if end > 0 && !self.ended {
                self.buffer.extend_from_slice(&block[searched + end..]);
                block.truncate(searched + end);
                break;
            }
            // The last byte may be a CR, which the next round will know to end a line.
            searched = block.len().saturating_sub(1);
        }
        Ok(!block.is_empty())
    }

    /// Returns whether there was one.
    pub fn skip_byte_order_mark(&mut self) -> Result<bool> {
        let is_there = self.peek(BYTE_ORDER_MARK.len())? == BYTE_ORDER_MARK;
        if is_there {
            self.consume(BYTE_ORDER_MARK.len());
        }
        Ok(is_there)
    }

    /// Reads and drops up to `limit` bytes, to find any error in them.
    pub fn skip_ahead(&mut self, limit: u64) -> Result<()> {
        io::copy(&mut self.take(limit), &mut io::sink())?;
        Ok(())
    }

    #[inline]
    fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Reads until the buffer holds the next line with its ending, or all that is left.
    #[inline]
    fn buffer_a_line(&mut self) -> Result<()> {
        let mut len = SHORT_LINE;
        loop {
            let bytes = self.peek(len)?;
            if bytes.len() < len || end_of_whole_lines(bytes) > 0 {
                return Ok(());
            }
            len *= 2;
        }
    }

    /// Drops what has been consumed, and reads until at least `len` bytes are unread.
    #[cold]
    fn refill(&mut self, len: usize) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.drain(..self.start);
        self.start = 0;
        let more = (len - buffer.len()).max(SMALL_READ);
        self.read_onto(&mut buffer, more)?;
        self.buffer = buffer;
        Ok(())
    }

    /// Appends the reader's next `len` bytes, or all that it has left.
    fn read_onto(&mut self, bytes: &mut Vec<u8>, len: usize) -> Result<()> {
        let mut filled = bytes.len();
        if bytes.capacity() - filled < len {
            memory::require("one line of this file", (filled + len) as u64, None)?;
            memory::reserve(bytes, len)?;
        }
        bytes.resize(filled + len, 0);
        while filled < bytes.len() && !self.ended {
            match self.reader.read(&mut bytes[filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.ended = true;
                    return Err(error.into());
                }
            }
        }
        bytes.truncate(filled);
        Ok(())
    }
}

/// Where to end a sample of an input that starts with `bytes` and goes on, if they are enough.
fn end_of_sample(bytes: &[u8]) -> Option<usize> {
    let end = end_of_whole_lines(bytes);
    let (whole_lines, unfinished) = bytes.split_at(end);
    // Such a line may be a DIMACS comment or an edge, so it counts only after a while.
    let may_be_comment =
        |line: &&[u8]| matches!(line, [b'c' | b'C', ..]) && bytes.len() < LONG_SAMPLE;
    let content = |text| content_lines(text).filter(|line| !may_be_comment(line));
    match content(whole_lines).take(SAMPLE_LINES).count() {
        SAMPLE_LINES if bytes.len() < LONG_SAMPLE && ends_in_an_early_quote(whole_lines) => None,
        SAMPLE_LINES => Some(end),
        0 if unfinished.len() >= MAX_FIRST_LINE_LEN && content(unfinished).next().is_some() => {
            Some(bytes.len())
        }
        _ => None,
    }
}

/// Whether a quoted field opens in the first lines, and has not closed by the end.
fn ends_in_an_early_quote(text: &[u8]) -> bool {
    const EARLY_LINES: usize = 500;
    let is_open_after = |len: usize| memchr::memchr_iter(b'"', &text[..len]).count() % 2 == 1;
    let early_end = memchr::memchr2_iter(b'\n', b'\r', text).nth(2 * EARLY_LINES);
    is_open_after(early_end.unwrap_or(text.len())) && is_open_after(text.len())
}

/// Where the last line that is surely whole ends: a final CR may yet be followed by LF.
#[inline]
fn end_of_whole_lines(bytes: &[u8]) -> usize {
    let settled = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    memchr::memrchr2(b'\n', b'\r', settled).map_or(0, |last| last + 1)
}

impl BufRead for Stream<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1).map_err(io::Error::other)?;
        Ok(self.unread())
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
