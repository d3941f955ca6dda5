//! Parses the bulk of a text file on all threads, a block of lines each.

use super::{
    cursor::Cursor,
    stream::{BLOCK, Stream},
};
use crate::{
    context::Context,
    error::{Error, Result},
    support::parallel,
};

/// A quoted field is given up as unclosed after this many bytes.
const MAX_OPEN_QUOTE_LEN: usize = 8 << 20;

/// Only the first block shows how long the input is, so a full one must count for all threads.
const WORK_PER_BYTE_SEEN: usize = 16;

/// Why a parser stopped before the end of its block.
pub enum Stop {
    /// The cursor's latest line is wrong.
    Fault(String),
    /// The row at the cursor has a quote that is still open where the block ends.
    OpenQuote,
}

impl From<String> for Stop {
    fn from(message: String) -> Self {
        Self::Fault(message)
    }
}

/// A block on its way through the threads.
#[derive(Default)]
struct Job<Output> {
    block: Vec<u8>,
    output: Output,
    parsed_bytes: usize,
    parsed_lines: u64,
    /// Why the rest of the block was not parsed.
    stop: Option<Stop>,
}

/// A block that has been parsed.
pub struct Parsed<'a> {
    pub bytes: &'a [u8],
    /// What to add to the block's own line numbers.
    pub lines_before: u64,
}

/// Runs `parse` on each block, then `take` on the outputs in order. Outputs are used again, so
/// `parse` must first clear the one that it gets.
pub fn parse_blocks<Output: Default>(
    stream: &mut Stream<'_>,
    context: &Context,
    parse: impl Fn(&mut Cursor<'_>, &mut Output) -> std::result::Result<(), Stop> + Sync,
    mut take: impl FnMut(&mut Output, Parsed<'_>) -> Result<()> + Send,
) -> Result<()> {
    let threads = context.threads_for(stream.peek(BLOCK)?.len() * WORK_PER_BYTE_SEEN);
    let mut lines_before = stream.line;
    // A row whose quote was still open at the end of the latest block.
    let mut open_row = Vec::new();

    let fill = |job: &mut Job<Output>| stream.next_block(&mut job.block);
    let work = |job: &mut Job<Output>| {
        let mut cursor = Cursor::new(&job.block);
        job.stop = parse(&mut cursor, &mut job.output).err();
        job.parsed_bytes = cursor.offset();
        job.parsed_lines = cursor.line;
    };
    let finish = |job: &mut Job<Output>| {
        if !open_row.is_empty() {
            // This block began inside a quoted field, so it must be parsed again.
            job.block.splice(..0, open_row.drain(..));
            work(job);
        }
        let (bytes, rest) = job.block.split_at(job.parsed_bytes);
        take(
            &mut job.output,
            Parsed {
                bytes,
                lines_before,
            },
        )?;
        lines_before += job.parsed_lines;
        match job.stop.take() {
            Some(Stop::Fault(message)) => return Err(Error::at_line(lines_before, message)),
            Some(Stop::OpenQuote) if rest.len() > MAX_OPEN_QUOTE_LEN => {
                return Err(unclosed_quote(lines_before + 1));
            }
            Some(Stop::OpenQuote) => open_row = rest.to_vec(),
            None => {}
        }
        Ok(())
    };
    parallel::pipeline(threads, fill, work, finish)?;

    stream.line = lines_before;
    if !open_row.is_empty() {
        return Err(unclosed_quote(lines_before + 1));
    }
    Ok(())
}

fn unclosed_quote(line: u64) -> Error {
    Error::at_line(
        line,
        "a quote opens in this row and never closes; close or remove it",
    )
}
