//! A buffered input that can be looked into, and read by lines or by blocks of whole lines.

use std::io::{self, BufRead, Read};

use super::cursor::{BYTE_ORDER_MARK, Cursor, is_filler, trim};
use crate::{error::Result, support::memory};

/// Small enough to stay in a core's cache between reading and parsing.
const BLOCK: usize = 1 << 18;
const SMALL_READ: usize = 1 << 16;

pub struct Stream<'a> {
    reader: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    /// Where the unread part of `buffer` starts.
    start: usize,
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
    pub fn peek(&mut self, len: usize) -> Result<&[u8]> {
        if self.unread().len() < len && !self.ended {
            let mut buffer = std::mem::take(&mut self.buffer);
            buffer.drain(..std::mem::take(&mut self.start));
            let more = (len - buffer.len()).max(SMALL_READ);
            self.read_onto(&mut buffer, more)?;
            self.buffer = buffer;
        }
        let unread = self.unread();
        Ok(&unread[..len.min(unread.len())])
    }

    /// Whole lines from the start, enough to judge the format by, and whether that is everything.
    /// However long the opening comments or lines are, it reaches past them.
    pub fn sample(&mut self) -> Result<(&[u8], bool)> {
        let mut len = BLOCK;
        loop {
            let bytes = self.peek(len)?;
            let complete = bytes.len() < len;
            let end = if complete {
                bytes.len()
            } else {
                end_of_whole_lines(bytes)
            };
            // A line that starts with c may be a DIMACS comment or an edge, so it counts only after a while.
            let may_be_comment =
                |line: &[u8]| matches!(line, [b'c' | b'C', ..]) && len < 64 * BLOCK;
            let mut content = Cursor::new(&bytes[..end])
                .map(trim)
                .filter(|line| !is_filler(line) && !may_be_comment(line));
            if complete || content.nth(3).is_some() {
                return Ok((&self.unread()[..end], complete));
            }
            len *= 2;
        }
    }

    /// The next line without its ending. For headers: the bulk of a file goes by [`Self::next_block`].
    pub fn next_line(&mut self) -> Result<Option<&[u8]>> {
        self.peek_line()?;
        let start = self.start;
        let mut cursor = Cursor::new(&self.buffer[start..]);
        let line = cursor.next();
        (self.start, self.line) = (start + cursor.offset(), self.line + cursor.line);
        Ok(line)
    }

    pub fn peek_line(&mut self) -> Result<Option<&[u8]>> {
        let mut len = 1 << 8;
        loop {
            let bytes = self.peek(len)?;
            if bytes.len() < len || end_of_whole_lines(bytes) > 0 {
                return Ok(Cursor::new(self.unread()).next());
            }
            len *= 2;
        }
    }

    /// The next line, or the start of it if it is long.
    pub fn peek_line_start(&mut self) -> Result<Option<&[u8]>> {
        Ok(Cursor::new(self.peek(SMALL_READ)?).next())
    }

    pub fn skip_count(&mut self, lines: u64) -> Result<()> {
        (0..lines).try_for_each(|_| self.next_line().map(drop))
    }

    /// Consumes lines until one that `skip` does not want, which stays unread.
    pub fn skip_lines(&mut self, skip: impl Fn(&[u8]) -> bool) -> Result<()> {
        while self.peek_line()?.is_some_and(|line| skip(trim(line))) {
            self.next_line()?;
        }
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
            searched = block.len().saturating_sub(1);
        }
        Ok(!block.is_empty())
    }

    /// Returns whether there was one.
    pub fn skip_byte_order_mark(&mut self) -> Result<bool> {
        let is_there = self.peek(BYTE_ORDER_MARK.len())? == BYTE_ORDER_MARK;
        self.consume(if is_there { BYTE_ORDER_MARK.len() } else { 0 });
        Ok(is_there)
    }

    /// Reads and drops up to `limit` bytes, for the sake of the errors they may bring.
    pub fn skip_ahead(&mut self, limit: u64) -> Result<()> {
        io::copy(&mut self.take(limit), &mut io::sink())?;
        Ok(())
    }

    fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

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

/// Where the last line that is surely whole ends: a final CR may yet be followed by LF.
fn end_of_whole_lines(bytes: &[u8]) -> usize {
    let settled = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    memchr::memrchr2(b'\n', b'\r', settled).map_or(0, |last| last + 1)
}

impl BufRead for Stream<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1).map_err(io::Error::other)?;
        Ok(self.unread())
    }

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
