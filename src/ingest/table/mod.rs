//! Tables with an edge a row, whose ids are labels: edge lists, CSV and TSV.
//!
//! ```text
//! sample ── profile ── record ── layout ── rows ── review ── tell
//!                        │                           │
//!               header, ends, spaces        doubts, by the whole file
//! ```
//!
//! Each decision in the record is a value with a reason, and perhaps a doubt that has its cure.

mod counted;
mod decision;
mod delimiter;
mod ends;
mod first_edge;
mod header;
mod layout;
mod lookalikes;
mod names;
mod profile;
mod record;
mod review;
mod rows;
mod sample;
mod score;
mod spaces;
mod syntax;
mod tell;

pub(crate) use layout::{Content, Layout};
pub(crate) use record::Record;
pub(super) use rows::read_bare;

use super::{
    bytes::fields::Delimiter,
    options::ReadOptions,
    reading::{Found, Reading},
};
use crate::{
    csr::{Graph, Numbering},
    error::Result,
    format::Format,
    stored::heading::Heading,
};
use counted::Candidate;

pub(super) fn read(mut reading: Reading<'_, '_>) -> Result<Graph> {
    let options = reading.options;
    let (text, is_whole) = reading.stream.sample()?;
    // The record is needed again when the stream has moved on.
    let text = text.to_vec();
    let mut record = Record::decide(&text, is_whole, options)?;
    let layout = record.layout();
    let candidate = Candidate::find(record.rows(), &layout, options)?;
    let line_of_counts = candidate.as_ref().is_some_and(Candidate::stands_out);
    let lookalike = lookalikes::check(&record, line_of_counts, options)?;
    tell::assumptions(&record, &mut reading.notes);

    let heading = Heading::find(&text);
    if let Some(heading) = &heading {
        heading.require_known_version(1)?;
    }
    let heading = heading.unwrap_or_default();
    reading.keep_parallel |= heading.multigraph;
    let lines_above = candidate
        .as_ref()
        .map_or(layout.preamble, |candidate| candidate.line);
    reading.stream.skip_count(lines_above)?;
    let mut ids = rows::read(&mut reading, &layout)
        .map_err(|error| tell::with_likely_cause(error, &record))?;
    let counts = match candidate {
        Some(candidate) => candidate.settle(&mut ids, &mut reading)?,
        None => None,
    };

    let labels = ids.compare_ends();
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
    let mut graph = reading.finish(match counts {
        Some(counts) => Found {
            format: counts.format,
            numbering,
            declared: Some(counts.edges),
        },
        None => Found {
            format: format_of(&layout, options),
            numbering,
            declared: counted::in_comments(&heading, &record.sample.comments),
        },
    })?;

    review::review(&mut record, &labels, &graph, options);
    let told = &mut graph.interpretation;
    told.layout = Some(tell::describe(&record, &layout, graph.info.format));
    // What may be no table at all has no columns to doubt.
    let doubts = match lookalike {
        Some(_) => [lookalike, None, None],
        None => [
            record.ends.doubt,
            record.two_spaces.doubt,
            record.header.doubt,
        ],
    };
    for doubt in doubts.into_iter().flatten() {
        told.add_doubt(doubt);
    }
    Ok(graph)
}

fn format_of(layout: &Layout, options: &ReadOptions) -> Format {
    let is_tsv = layout.header_line.is_some() || options.format == Some(Format::Tsv);
    match layout.syntax.delimiter {
        Delimiter::Byte(b'\t') if is_tsv => Format::Tsv,
        Delimiter::Byte(byte) if byte != b'\t' => Format::Csv,
        _ => Format::EdgeList,
    }
}
