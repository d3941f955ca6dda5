//! Parses the bulk of a text file on all threads, a block of lines each.

use super::{cursor::Cursor, stream::Stream};
use crate::{
    context::Context,
    error::{Error, Result},
    support::parallel,
};

/// A quoted field is given up as unclosed after this many bytes.
const LONGEST_OPEN_QUOTE: usize = 8 << 20;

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

#[derive(Default)]
struct Job<Batch> {
    block: Vec<u8>,
    batch: Batch,
    /// How many bytes and lines were parsed, and why no more.
    parsed: (usize, u64, Option<Stop>),
}

/// A block that has been parsed.
pub struct Parsed<'a> {
    pub bytes: &'a [u8],
    /// What to add to the block's own line numbers.
    pub lines_before: u64,
}

/// Runs `parse` on each block, which must first clear its batch, then `take` on the batches in order.
pub fn parse_blocks<Batch: Default>(
    stream: &mut Stream<'_>,
    context: &Context,
    parse: impl Fn(&mut Cursor<'_>, &mut Batch) -> std::result::Result<(), Stop> + Sync,
    mut take: impl FnMut(&mut Batch, Parsed<'_>) -> Result<()> + Send,
) -> Result<()> {
    let work = |job: &mut Job<Batch>| {
        let mut cursor = Cursor::new(&job.block);
        let stop = parse(&mut cursor, &mut job.batch).err();
        job.parsed = (cursor.offset(), cursor.line, stop);
    };
    let unclosed = |line| {
        Error::at_line(
            line,
            "a quote opens in this row and never closes; close or remove it",
        )
    };
    let (mut lines_before, mut open_row) = (stream.line, Vec::new());
    let threads = context.threads_for(stream.peek(1 << 18)?.len() * 16);
    parallel::pipeline(
        threads,
        |job: &mut Job<Batch>| stream.next_block(&mut job.block),
        work,
        |job| {
            if !open_row.is_empty() {
                // This block began inside a quoted field, so its first parse is void.
                job.block.splice(..0, open_row.drain(..));
                work(job);
            }
            let (len, lines, stop) = std::mem::take(&mut job.parsed);
            take(
                &mut job.batch,
                Parsed {
                    bytes: &job.block[..len],
                    lines_before,
                },
            )?;
            lines_before += lines;
            match stop {
                Some(Stop::Fault(message)) => return Err(Error::at_line(lines_before, message)),
                Some(Stop::OpenQuote) if job.block.len() - len > LONGEST_OPEN_QUOTE => {
                    return Err(unclosed(lines_before + 1));
                }
                Some(Stop::OpenQuote) => open_row = job.block.split_off(len),
                None => {}
            }
            Ok(())
        },
    )?;
    stream.line = lines_before;
    if open_row.is_empty() {
        Ok(())
    } else {
        Err(unclosed(lines_before + 1))
    }
}
