//! Our form with a line for each color: the color, then `<TAB>u v` for each edge.

use super::batch::{Batch, Outcome, expected};
use crate::{
    ingest::bytes::cursor::{content_lines, is_comment, words},
    text::parse_number,
};

const EDGES_TO_JUDGE: usize = 64;

pub fn recognizes(sample: &[u8]) -> bool {
    let mut cells = cells(content_lines(sample).next().unwrap_or_default());
    let has_a_color = cells.next().and_then(parse_number).is_some();
    let mut first_edges = cells.take(EDGES_TO_JUDGE).peekable();
    has_a_color && first_edges.peek().is_some() && first_edges.all(|cell| ends(cell).is_some())
}

pub fn read_line(batch: &mut Batch, text: &[u8], line: u64) -> Outcome {
    if is_comment(text) {
        return Ok(());
    }
    let mut cells = cells(text);
    let color = cells.next().and_then(parse_number);
    let color = color.ok_or_else(|| expected("a color and its edges", text))?;
    for cell in cells {
        let ends = ends(cell).ok_or_else(|| expected("`u v` between tabs", cell))?;
        batch.push_edge(ends, color, line)?;
    }
    Ok(())
}

fn cells(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| byte == b'\t')
}

fn ends(cell: &[u8]) -> Option<[&[u8]; 2]> {
    let mut words = words(cell);
    let ends = [words.next()?, words.next()?];
    words.next().is_none().then_some(ends)
}
