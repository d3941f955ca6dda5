//! Lines that name a vertex and then its neighbors: the body of adjacency lists and SIF.

use std::iter;

use crate::{
    csr::{IdBatch, Ids, Numbering},
    error::Result,
    ingest::{
        bytes::{
            blocks::{Parsed, Stop, parse_blocks},
            cursor::{Cursor, is_filler, trim},
        },
        reading::Reading,
    },
    interpretation::Doubt,
    text::quoted,
};

/// What all the lines gave, besides their edges.
#[derive(Default)]
pub struct Lists {
    pub ids: Ids,
    /// How many lines named a vertex.
    pub count: u64,
}

/// The lists of one block. Lines are counted within the block.
#[derive(Default)]
struct BlockEdges {
    edges: IdBatch,
    /// The line of each edge.
    lines: Vec<u64>,
    /// Vertices that stand alone on their line.
    lone: Vec<Vec<u8>>,
    count: u64,
    /// The first comment that may have been meant as a list, with its line.
    doubtful_comment: Option<(u64, String)>,
}

/// Reads the rest of the input. `split` gets each trimmed line that is no comment, and appends its
/// vertex and then the neighbors, or says what is wrong.
pub fn read(
    reading: &mut Reading<'_, '_>,
    split: impl for<'a> Fn(&'a [u8], &mut Vec<&'a [u8]>) -> std::result::Result<(), String> + Sync,
) -> Result<Lists> {
    let parse = |cursor: &mut Cursor<'_>, block: &mut BlockEdges| {
        block.clear();
        let mut labels = Vec::new();
        while let Some(line) = cursor.next().map(trim) {
            if is_filler(line) {
                block.pass_comment(line, cursor.line);
                continue;
            }
            labels.clear();
            split(line, &mut labels)?;
            block.add(&labels, cursor.line)?;
        }
        Ok(())
    };
    let mut lists = Lists::default();
    let mut doubtful_comment = None;
    let take = |block: &mut BlockEdges, parsed: Parsed<'_>| {
        lists.count += block.count;
        for label in &block.lone {
            lists.ids.insert(label, 0)?;
        }
        if let Some((line, text)) = block.doubtful_comment.take() {
            doubtful_comment.get_or_insert((parsed.lines_before + line, text));
        }
        lists.ids.absorb(&mut block.edges)?;
        let lines = block.lines.iter().map(|line| parsed.lines_before + line);
        reading.edges.add(&block.edges.pairs, lines)
    };
    reading.stream.skip_lines(is_filler)?;
    parse_blocks(reading.stream, reading.context, parse, take)?;
    if let Some((line, text)) = doubtful_comment {
        let message =
            format!("took {text} for a comment; if it names a vertex, put that in quotes");
        reading.notes.refuse_if_strict(line, &message)?;
        reading.notes.doubt(Doubt::about_a_comment(line, message));
    }
    Ok(lists)
}

impl BlockEdges {
    fn clear(&mut self) {
        self.edges.clear();
        self.lines.clear();
        self.lone.clear();
        self.count = 0;
        self.doubtful_comment = None;
    }

    fn add(&mut self, labels: &[&[u8]], line: u64) -> std::result::Result<(), Stop> {
        let Some((&vertex, neighbors)) = labels.split_first() else {
            return Ok(());
        };
        self.count += 1;
        for label in labels {
            refuse_printed_list(label)?;
        }
        if neighbors.is_empty() {
            IdBatch::check_label(vertex)?;
            self.lone.push(vertex.to_vec());
        }
        for &neighbor in neighbors {
            self.edges.push([vertex, neighbor])?;
        }
        self.lines.extend(iter::repeat_n(line, neighbors.len()));
        Ok(())
    }

    fn pass_comment(&mut self, text: &[u8], line: u64) {
        let starts_like_a_tag = matches!(text, [b'#', next, ..] if next.is_ascii_alphanumeric());
        if starts_like_a_tag && self.doubtful_comment.is_none() {
            self.doubtful_comment = Some((line, quoted(text)));
        }
    }
}

/// A label that opens a bracket and does not close it is the start of a list, as Python prints one.
#[inline]
pub fn refuse_printed_list(label: &[u8]) -> std::result::Result<(), String> {
    let count = |brackets: &[u8]| label.iter().filter(|byte| brackets.contains(byte)).count();
    if label.iter().all(u8::is_ascii_digit) || count(b"[{") <= count(b"]}") {
        return Ok(());
    }
    Err(format!(
        "{} starts a printed list; remove the brackets, or save the array with `numpy.save`",
        quoted(label)
    ))
}

/// Under `multigraph`, takes an edge that is listed in both directions once, if every edge is.
pub fn merge_both_directions(
    reading: &mut Reading<'_, '_>,
    numbering: &Numbering,
    line: u64,
) -> Result<()> {
    let options = reading.options;
    if !options.multigraph || options.bipartite || options.directed {
        return Ok(());
    }
    reading.edges.refuse_loops_and_repeats(numbering, true)?;
    if reading.edges.merge_mirrored(false, options)? {
        let message = "every edge is listed in both directions, so each such pair is one edge";
        reading.notes.assume(line, message);
    }
    Ok(())
}
