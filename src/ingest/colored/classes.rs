//! Our forms with a line for each color or phase: the color, a phase's length, and then `<TAB>u v`
//! for each edge.

use super::batch::{Batch, Outcome, Remark, expected};
use crate::{
    csr::MAX_COUNT,
    ingest::bytes::cursor::{content_lines, is_comment, words},
    stored::heading::Heading,
    text::parse_number,
};

const EDGES_TO_JUDGE: usize = 64;
const PHASES_TO_JUDGE: usize = 8;

pub fn recognizes(sample: &[u8]) -> bool {
    let mut cells = cells(content_lines(sample).next().unwrap_or_default());
    cells.next().and_then(parse_number).is_some()
        && edges_among(cells).is_some_and(|count| count > 0)
}

/// A row `1<TAB>2<TAB>light blue` looks like a phase too. So without our heading there must be
/// several edges, and each phase must start where the last ended.
pub fn recognizes_phases(sample: &[u8]) -> bool {
    let mut edge_count = 0;
    let mut next_color = None;
    let mut are_consecutive = true;
    for line in content_lines(sample).take(PHASES_TO_JUDGE) {
        let mut cells = cells(line);
        let (Some((color, length)), Some(count)) =
            (colors_of_phase(&mut cells), edges_among(cells))
        else {
            break;
        };
        edge_count += count;
        are_consecutive &= next_color.is_none_or(|next| next == color);
        next_color = Some(color.saturating_add(length.into()));
    }
    edge_count > 0 && (are_consecutive && edge_count > 1 || Heading::find(sample).is_some())
}

pub fn read_line(batch: &mut Batch, text: &[u8], line: u64) -> Outcome {
    if is_comment(text) {
        return Ok(());
    }
    let mut cells = cells(text);
    let color = cells.next().and_then(parse_number);
    let color = color.ok_or_else(|| expected("a color and its edges", text))?;
    push_edges(batch, cells, color, line)
}

pub fn read_phase(batch: &mut Batch, text: &[u8], line: u64) -> Outcome {
    if is_comment(text) {
        batch
            .remarks
            .extend(Remark::of_comment(text).map(|remark| (line, remark)));
        return Ok(());
    }
    let mut cells = cells(text);
    let colors = colors_of_phase(&mut cells);
    let (color, length) = colors.ok_or_else(|| expected("a color, a length and edges", text))?;
    let outcome = push_edges(batch, cells, color, line);
    batch.lengths.resize(batch.colors.len(), length);
    outcome
}

fn push_edges<'a>(
    batch: &mut Batch,
    cells: impl Iterator<Item = &'a [u8]>,
    color: u64,
    line: u64,
) -> Outcome {
    for cell in cells {
        let ends = ends(cell).ok_or_else(|| expected("`u v` between tabs", cell))?;
        batch.push_edge(ends, color, line)?;
    }
    Ok(())
}

/// Its first color and its length.
fn colors_of_phase<'a>(cells: &mut impl Iterator<Item = &'a [u8]>) -> Option<(u64, u32)> {
    let color = parse_number(cells.next()?)?;
    let length = parse_number(cells.next()?)?;
    let is_in_range = (1..=MAX_COUNT).contains(&length) && color.checked_add(length).is_some();
    is_in_range.then_some((color, length as u32))
}

/// How many of the first `cells` there are, if all of those are edges.
fn edges_among<'a>(cells: impl Iterator<Item = &'a [u8]>) -> Option<usize> {
    let mut judged = cells.take(EDGES_TO_JUDGE);
    judged.try_fold(0, |count, cell| ends(cell).map(|_| count + 1))
}

fn cells(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| byte == b'\t')
}

fn ends(cell: &[u8]) -> Option<[&[u8]; 2]> {
    let mut words = words(cell);
    let ends = [words.next()?, words.next()?];
    words.next().is_none().then_some(ends)
}
