//! Reads tables with one edge a row: edge lists, CSV, TSV, and the transcripts of containers.
//!
//! A file that starts with our own `# vizing` line has a known layout. Any other does not say how
//! it is laid out, so [`read`] infers that:
//!
//! 1. [`decide_all`] chooses the delimiter, splits the first 2,000 rows into a [`sample`], and decides
//!    on the header and the columns. The result is a [`Layout`].
//! 2. [`lookalikes`] refuses what only resembles an edge list, such as an adjacency list.
//! 3. [`edge_rows`] or [`typed_rows`] reads the whole file by the layout. A first row that may be `VERTICES EDGES` is
//!    held back, and [`count_line`] judges it afterwards by the real totals.
//! 4. [`review`] checks the decisions against counts from the whole file. It never changes the
//!    graph; it only adds or withdraws warnings.
//! 5. [`explain`] records the layout, the notes and the warnings with the graph.
//!
//! | Question | Decided in | By |
//! | --- | --- | --- |
//! | What separates the columns? | `delimiter` | Trying each candidate. *Blanks*, the fallback, are any run of spaces and tabs. |
//! | Which lines are comments? | `syntax`, `sample` | Whether labels start with `#` or contain it |
//! | Is there a header? | `header`, `header_evidence` | The first rows. `missed_header` may warn after reading. |
//! | Which columns are the ends? | `ends`, `column_names` | Their names or places. `profile` and `score` look for a better pair. |
//! | Which column counts parallel edges? | `count_column` | The options |
//! | Are the two ends separate id spaces? | `id_spaces` | The options, or our own header. Names, ranges and loops only bring a warning. |
//!
//! Each [`Decision`](decision::Decision) has a value and a reason. The policy has three levels:
//!
//! - If nothing speaks against the conventional reading, take it.
//! - If the evidence favors another, still take it, with a [`Doubt`]: a warning that
//!   suggests the option for the other reading.
//! - If it is plainly wrong, take another only if that is convincing, and otherwise refuse the file.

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
mod typed_rows;

pub(crate) use decide_all::Decisions;
pub(super) use edge_rows::read_bare;
pub(super) use ends::shown_column;
pub(crate) use layout::{Content, Layout};
pub(super) use lookalikes::TOTALS;
pub(super) use sample::{MAX_ROWS as MAX_SAMPLE_ROWS, Row, Sample};
pub(super) use syntax::Syntax;

use super::{
    bytes::fields::Delimiter,
    containers::{columns::Columns, transcript},
    formats::lists,
    options::ReadOptions,
    reading::{Found, Reading},
    spelling::Spelling,
};
use crate::{
    csr::{Graph, Ids, Numbering},
    error::{Error, Result},
    format::Format,
    interpretation::Doubt,
    setting::Setting,
};
use count_line::{Candidate, Counts};

pub(super) fn read(mut reading: Reading<'_, '_>) -> Result<Graph> {
    let options = reading.options;
    let (text, is_whole) = reading.stream.sample()?;
    // A copy, since the decisions borrow from it and outlive the stream's buffer.
    let text = text.to_vec();
    let decided = Decisions::decide(&text, is_whole, options)?;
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
    conclude(reading, ids, counts, decided, &layout, lookalike)
}

/// The same decisions and warnings, from a transcript of the first rows.
pub(super) fn read_typed(mut reading: Reading<'_, '_>, table: &dyn Columns) -> Result<Graph> {
    let options = reading.options;
    let wanted = typed_rows::columns_to_sample(table, options);
    let (text, is_whole) = transcript::sample(table, &wanted, reading.context)?;
    let decided = Decisions::by_evidence(&text, is_whole, options)?;
    let mut layout = decided.layout();
    layout.spelling = Spelling::Exact;
    explain::assumptions(&decided, &mut reading.notes);
    let ids = typed_rows::read(&mut reading, table, &layout)?;
    reading.lists_both_directions = table.is_edge_index() && options.count.is_none();
    conclude(reading, ids, None, decided, &layout, None)
}

/// Builds the graph, and reviews the decisions by it.
fn conclude(
    reading: Reading<'_, '_>,
    ids: Ids,
    counts: Option<Counts>,
    mut decided: Decisions<'_>,
    layout: &Layout,
    lookalike: Option<Doubt>,
) -> Result<Graph> {
    let options = reading.options;
    let end_counts = ids.compare_ends();
    let mut graph = build(reading, ids, counts, &decided, layout)?;
    refuse_only_loops(&graph, layout, options)?;

    // If this may be no edge list at all, warnings about its columns would only distract.
    if lookalike.is_some() {
        decided.forget_doubts();
    } else {
        review::review(&mut decided, &end_counts, &graph, options);
    }
    explain::conclusions(decided, layout, lookalike, &mut graph);
    Ok(graph)
}

/// Two columns that are always equal, beside others, are an id and its name.
fn refuse_only_loops(graph: &Graph, layout: &Layout, options: &ReadOptions) -> Result<()> {
    let width = layout.syntax.width.max(layout.names.len());
    let has_only_loops = graph.info.edges == 0 && graph.info.self_loops > 0;
    let is_open = options.columns.is_none() && options.count.is_none();
    let other = (1..=width).find(|number| !layout.columns.contains(&(number - 1)));
    let Some(other) = other.filter(|_| has_only_loops && is_open && graph.info.format.is_table())
    else {
        return Ok(());
    };
    let [first, second] = layout.columns.map(|column| column + 1);
    let cure = Setting::Columns([first, other]);
    let message = format!(
        "columns {first} and {second} are equal in every row, so there is no edge; choose the ends, as with {cure}"
    );
    Err(Error::ambiguous(message, [cure]))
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
    if reading.lists_both_directions {
        lists::merge_both_directions(&mut reading, &numbering, 1)?;
    }
    reading.keep_parallel |= decided.heading.multigraph || decided.heading.directed;
    reading.keep_directions |= decided.heading.directed;
    reading.finish(Found {
        format,
        numbering,
        declared,
    })
}

fn format_of(layout: &Layout, options: &ReadOptions) -> Format {
    if let Some(container) = options.container {
        return container;
    }
    let is_tsv = layout.header_line.is_some() || options.format == Some(Format::Tsv);
    match layout.syntax.delimiter {
        Delimiter::Byte(b'\t') if is_tsv => Format::Tsv,
        Delimiter::Byte(byte) if byte != b'\t' => Format::Csv,
        _ => Format::EdgeList,
    }
}
