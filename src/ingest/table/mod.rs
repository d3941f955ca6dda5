//! Tables with an edge a row, whose ids are labels: edge lists, CSV and TSV.
//!
//! ```text
//! sample ── profile ── decisions ── layout ── rows ── review ── tell
//! ```
//!
//! | Decision | Made in | By |
//! | --- | --- | --- |
//! | Delimiter | `delimiter` | Trying each one on the first lines |
//! | Header | `header`, `opening`, `first_edge` | The first rows, and the graph that they gave |
//! | Ends | `ends`, `score` | Names, and the profile of each pair of columns |
//! | A column of counts | `count` | The options |
//! | Id spaces | `spaces` | Names, ranges and loops |
//! | A line of counts | `count_line` | The whole file |
//! | No table at all | `lookalikes` | The shape of the first rows |
//!
//! Each decision is a value with a reason, and perhaps a doubt that has its cure.

pub(super) mod column_names;
mod count_column;
mod count_line;
mod decide_all;
mod decision;
pub(super) mod delimiter;
mod edge_rows;
mod ends;
mod explain;
mod header;
mod header_evidence;
mod id_spaces;
mod layout;
mod lookalikes;
mod missed_header;
mod profile;
mod review;
mod sample;
mod score;
mod simple_rows;
mod syntax;

pub(crate) use decide_all::Decisions;
pub(super) use edge_rows::read_bare;
pub(super) use ends::shown_column;
pub(crate) use layout::{Content, Layout};
pub(super) use sample::{Row, Sample};
pub(super) use syntax::Syntax;

use super::{
    bytes::fields::Delimiter,
    options::ReadOptions,
    reading::{Found, Reading},
};
use crate::{
    csr::{Graph, Ids, Numbering},
    error::Result,
    format::Format,
};
use count_line::{Candidate, Counts};

pub(super) fn read(mut reading: Reading<'_, '_>) -> Result<Graph> {
    let options = reading.options;
    let (text, is_whole) = reading.stream.sample()?;
    // The decisions borrow from it, and are needed again when the stream has moved on.
    let text = text.to_vec();
    let mut decided = Decisions::decide(&text, is_whole, options)?;
    let layout = decided.layout();
    let candidate = Candidate::find(decided.rows(), &layout, options)?;
    let first_row_stands_out = candidate.as_ref().is_some_and(Candidate::stands_out);
    let lookalike = lookalikes::check(&decided, &text, first_row_stands_out, options)?;
    explain::assumptions(&decided, &mut reading.notes);
    if let Some(doubt) = lookalikes::row_of_totals(&decided, options) {
        reading.notes.doubt(doubt);
    }

    let lines_above = candidate
        .as_ref()
        .map_or(layout.preamble, |candidate| candidate.line);
    reading.stream.skip_count(lines_above)?;
    let mut ids = edge_rows::read(&mut reading, &layout)
        .map_err(|error| explain::with_likely_cause(error, &decided))?;
    let counts = match candidate {
        Some(candidate) => candidate.settle(&mut ids, &mut reading)?,
        None => None,
    };
    let labels = ids.compare_ends();
    let mut graph = build(reading, ids, counts, &decided, &layout)?;

    // What may be no table at all has no columns to doubt.
    if lookalike.is_some() {
        decided.forget_doubts();
    } else {
        review::review(&mut decided, &labels, &graph, options);
    }
    explain::conclusions(decided, &layout, lookalike, &mut graph);
    Ok(graph)
}

fn build(
    mut reading: Reading<'_, '_>,
    ids: Ids,
    counts: Option<Counts>,
    decided: &Decisions<'_>,
    layout: &Layout,
) -> Result<Graph> {
    let numbering = match counts.as_ref().and_then(|counts| counts.vertices) {
        Some(declared) => {
            let columns = declared
                .columns
                .or(layout.two_spaces.then_some(declared.rows));
            Numbering::declared(declared.first_id, declared.rows, columns)?
        }
        None => layout
            .spelling
            .number(ids, layout.two_spaces, reading.context)?,
    };
    let (format, declared) = match counts {
        Some(counts) => (counts.format, Some(counts.edges)),
        None => (
            format_of(layout, reading.options),
            count_line::in_comments(&decided.heading, &decided.sample.comments),
        ),
    };
    reading.keep_parallel |= decided.heading.multigraph;
    reading.finish(Found {
        format,
        numbering,
        declared,
    })
}

fn format_of(layout: &Layout, options: &ReadOptions) -> Format {
    let is_tsv = layout.header_line.is_some() || options.format == Some(Format::Tsv);
    match layout.syntax.delimiter {
        Delimiter::Byte(b'\t') if is_tsv => Format::Tsv,
        Delimiter::Byte(byte) if byte != b'\t' => Format::Csv,
        _ => Format::EdgeList,
    }
}
