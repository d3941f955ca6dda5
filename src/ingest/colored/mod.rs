//! The one reader of rows with a color: colorings, pins and forbidden colors, ours or anyone's.
//!
//! ```text
//! any table ── table, header, roles ─┐
//! DIMACS, Matrix Market ── numbered ─┴─ table_rows, forbidden_rows ─┐
//! our JSON, classes and phases ── json, classes ────────────────────┼─ batch ── collector
//! data in memory ── builder ────────────────────────────────────────┘
//! ```
//!
//! It judges no coloring. Where the graph is known, its labels are evidence for how to read.

mod batch;
mod classes;
mod collector;
mod color_list;
mod forbidden_rows;
mod header;
mod json;
mod known_graph;
mod numbered;
mod plain_rows;
mod roles;
mod row_builder;
mod table;
mod table_rows;

pub use roles::Roles;
pub use row_builder::RowBuilder;

use super::{
    bytes::{blocks::parse_blocks, cursor::Cursor, input::Input, stream::Stream},
    containers::{Typed, columns::Columns},
    foreign,
    formats::matrix_market,
    notes::Notes,
    open::Opened,
    options::ReadOptions,
    spelling::Spelling,
};
use crate::{
    context::Context,
    csr::{Budget, Graph, header::MAGIC as CSR_MAGIC},
    error::{Error, InputFault, Result},
    setting::Setting,
    stored::{
        binary::{BINARY_MAGIC, BinaryColoring},
        colored_rows::{ColoredRows, Purpose},
    },
    text::quoted,
};
use batch::{Batch, Remark};
pub use classes::recognizes_phases;
use collector::Collector;
use known_graph::KnownGraph;
use table::Table;

pub enum StoredColoring {
    Text(Box<ColoredRows>),
    Binary(BinaryColoring),
}

/// All that is known about some rows before they are read.
#[derive(Clone, Copy)]
struct Request<'a> {
    purpose: Purpose,
    graph: KnownGraph<'a>,
    /// Those by which the graph was read.
    options: &'a ReadOptions,
}

impl<'a> Request<'a> {
    fn new(purpose: Purpose, graph: Option<&'a Graph>, options: &'a ReadOptions) -> Self {
        Self {
            purpose,
            graph: KnownGraph::new(graph, options),
            options,
        }
    }

    fn has_two_spaces(&self) -> bool {
        match self.graph.get() {
            Some(graph) => graph.info.rows.is_some(),
            None => self.options.bipartite,
        }
    }
}

/// Reads a coloring in any form. What does not fit in the `budget` goes to disk.
pub fn read_coloring(
    input: Input<'_>,
    graph: Option<&Graph>,
    options: &ReadOptions,
    budget: &Budget,
    context: &Context,
) -> Result<StoredColoring> {
    let request = Request::new(Purpose::Coloring, graph, options);
    read(input, request, budget, context)
}

impl ColoredRows {
    /// Reads a table, or any text coloring of ours but a picture, whose labels are those of
    /// `graph`.
    ///
    /// Of the graph's `options`, `columns`, `count`, `delimiter` and `encoding` apply where they
    /// fit. If it is not certain which column holds the color, and `color_column` does not say, a
    /// coloring is refused; for pins and forbidden colors that is a warning.
    pub fn read(
        input: Input<'_>,
        purpose: Purpose,
        graph: &Graph,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Self> {
        let name = input.name().to_owned();
        let request = Request::new(purpose, Some(graph), options);
        let StoredColoring::Text(rows) = read(input, request, &Budget::unlimited(), context)?
        else {
            let message = "a binary coloring has no rows; `export` turns it into text";
            return Err(Error::refusal(InputFault::Unsupported, message).in_file(&name));
        };
        collector::refuse_unreadable(&rows.declarations).map_err(|error| error.in_file(&name))?;
        Ok(*rows)
    }
}

fn read(
    input: Input<'_>,
    request: Request<'_>,
    budget: &Budget,
    context: &Context,
) -> Result<StoredColoring> {
    let name = input.name().to_owned();
    // Our own files are UTF-8 whatever the graph's is, so its encoding is tried label by label.
    let opening = ReadOptions {
        memory: request.options.memory,
        temp_dir: request.options.temp_dir.clone(),
        expects_colors: true,
        ..ReadOptions::default()
    };
    let read_rows = |opened: &mut Opened<'_>| {
        match &opened.typed {
            None => {}
            Some(Typed::Table(table)) => refuse_lists(table.as_ref(), request.purpose)?,
            Some(_) => return Err(is_a_graph(request.purpose)),
        }
        let budget = &budget.beside(opened.held_bytes);
        let options = &ReadOptions {
            container: opened.options.container,
            ..request.options.clone()
        };
        let request = Request { options, ..request };
        let mut notes = Notes::of_opened(opened, options);
        let heading = opened.heading();
        let stream = &mut opened.stream;
        let start = stream.peek(foreign::LOOKAHEAD)?;
        if start.starts_with(&CSR_MAGIC) {
            return Err(is_a_graph(request.purpose));
        }
        if start.starts_with(&BINARY_MAGIC) {
            return BinaryColoring::read(stream, budget, context).map(StoredColoring::Binary);
        }
        let is_empty = start.len() < foreign::LOOKAHEAD && start.trim_ascii().is_empty();
        if is_empty && request.purpose != Purpose::Coloring {
            notes.remark("the file is empty, so it adds no constraints".to_owned());
        } else if options.container.is_none() {
            foreign::refuse_binary(start)?;
        }

        let mut collector = Collector::new(request.purpose, budget);
        collector.spelling = options.spelling();
        read_text(stream, request, &mut collector, &mut notes, context)?;
        if let Some((heading, Some(checksum))) = heading {
            collector.take_remark(1, Remark::Heading(heading))?;
            collector.take_remark(1, Remark::Checksum(checksum))?;
        }
        let rows = collector.finish(Some(name), request, notes, context)?;
        Ok(StoredColoring::Text(Box::new(rows)))
    };
    input
        .read_with(&opening, context, read_rows)
        .map_err(without_pick)
}

/// `pick` is the graph's, and so cannot help here.
fn without_pick(mut error: Error) -> Error {
    if let Error::Input { message, cures, .. } = &mut error
        && matches!(cures[..], [Setting::Pick(_)])
    {
        *message =
            "this holds several sheets or files; save the one with the colors by itself".to_owned();
        cures.clear();
    }
    error
}

fn is_a_graph(purpose: Purpose) -> Error {
    let message = match purpose {
        Purpose::Coloring => {
            "this is a graph, not a coloring; give the coloring first, and the graph after ⟨graph⟩"
        }
        _ => "this is a graph, which has no colors",
    };
    Error::refusal(InputFault::Unsupported, message)
}

enum Form<'a> {
    Table(Box<Table<'a>>),
    Json,
    Classes,
    Phases,
}

fn read_text(
    stream: &mut Stream<'_>,
    request: Request<'_>,
    collector: &mut Collector,
    notes: &mut Notes<'_>,
    context: &Context,
) -> Result<()> {
    let form = read_preamble(stream, request, collector, notes)?;
    let parse = |cursor: &mut Cursor<'_>, batch: &mut Batch| {
        batch.clear();
        match &form {
            Form::Table(table) => table.read_block(cursor, batch)?,
            Form::Json => batch.read_lines(cursor, json::read_line),
            Form::Classes => batch.read_lines(cursor, classes::read_line),
            Form::Phases => batch.read_lines(cursor, classes::read_phase),
        }
        Ok(())
    };
    parse_blocks(stream, context, parse, |batch: &mut Batch, block| {
        if matches!(form, Form::Phases) {
            return collector.take_phases(batch, block.lines_before, context);
        }
        collector.take(batch, block.lines_before)
    })
}

/// Recognizes the form, and reads what comes before its rows.
fn read_preamble<'a>(
    stream: &mut Stream<'_>,
    request: Request<'a>,
    collector: &mut Collector,
    notes: &mut Notes<'_>,
) -> Result<Form<'a>> {
    if request.options.container.is_some() {
        let table = table::read_preamble(stream, request, collector, notes)?;
        return Ok(Form::Table(Box::new(table)));
    }
    let (sample, _) = stream.sample()?;
    if json::recognizes(sample)? {
        collector.spelling = Spelling::Exact;
        return Ok(Form::Json);
    }
    let has_phases = classes::recognizes_phases(sample);
    if has_phases || classes::recognizes(sample) {
        collector.spelling = Spelling::Escaped;
        collector.declarations.marks_gaps = true;
        return Ok(if has_phases {
            Form::Phases
        } else {
            Form::Classes
        });
    }
    let table = if matrix_market::recognizes(sample) {
        numbered::read_matrix_preamble(stream, request, collector)?
    } else if numbered::is_dimacs(sample, request) {
        numbered::read_dimacs_preamble(stream, request, collector)?
    } else {
        table::read_preamble(stream, request, collector, notes)?
    };
    Ok(Form::Table(Box::new(table)))
}

/// Lists read as empty cells, which in constraints would mean that there are none.
fn refuse_lists(table: &dyn Columns, purpose: Purpose) -> Result<()> {
    let Some(name) = table.list_column().filter(|_| purpose != Purpose::Coloring) else {
        return Ok(());
    };
    let message = format!(
        "the column {} holds lists, which are not read; give each item a row, as `explode` does, \
         or leave the column out",
        quoted(name.as_bytes())
    );
    Err(Error::refusal(InputFault::Unsupported, message))
}
