//! Reads a stored coloring, ours or anyone's, without judging it.

mod form;
mod rows;

use super::{
    bytes::{blocks::parse_blocks, cursor::Cursor, input::Input, stream::Stream},
    foreign,
    options::ReadOptions,
    spelling::Spelling,
};
use crate::{
    context::Context,
    csr::{Budget, Ids, header},
    error::{Error, InputFault, Problem, Result},
    stored::{
        binary::{BINARY_MAGIC, BinaryColoring},
        rows::RowSpool,
        text::{Declarations, TextColoring},
    },
};
use form::Form;
use rows::{Batch, Remark};

pub enum StoredColoring {
    Text(Box<TextColoring>),
    Binary(BinaryColoring),
}

/// `two_spaces` tells a file without a heading that its ends are rows and columns.
pub fn read_coloring(
    input: Input<'_>,
    two_spaces: bool,
    graph_options: &ReadOptions,
    budget: &Budget,
    context: &Context,
) -> Result<StoredColoring> {
    input.read_with(&ReadOptions::default(), context, |opened| {
        let start = opened.stream.peek(foreign::LOOKAHEAD)?;
        if start.starts_with(&header::MAGIC) {
            let message = "this is a graph, not a coloring; \
                           give the coloring first, and the graph after ⟨graph⟩";
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
        if start.starts_with(&BINARY_MAGIC) {
            return BinaryColoring::read(&mut opened.stream, budget, context)
                .map(StoredColoring::Binary);
        }
        foreign::refuse_binary(start)?;
        let form = Form::sniff(opened.stream.sample()?.0, graph_options)?;
        let text = read_text(&mut opened.stream, form, two_spaces, budget, context)?;
        Ok(StoredColoring::Text(Box::new(text)))
    })
}

/// The heading may be anywhere in a sorted file, so labels get their meaning only at the end.
fn read_text(
    stream: &mut Stream<'_>,
    mut form: Form,
    two_spaces: bool,
    budget: &Budget,
    context: &Context,
) -> Result<TextColoring> {
    stream.skip_count(form.layout.preamble)?;
    let mut ids = Ids::default();
    let mut remarks = Vec::new();
    let mut rows = RowSpool::new(budget);
    let parse = |cursor: &mut Cursor<'_>, batch: &mut Batch| batch.read(cursor, &form);
    parse_blocks(stream, context, parse, |batch: &mut Batch, block| {
        ids.absorb(&mut batch.ids)?;
        for (line, remark) in batch.remarks.drain(..) {
            remarks.push((block.lines_before + line, remark));
        }
        rows.note_lines(&batch.lines, block.lines_before)?;
        rows.append(&batch.ids.pairs, &batch.colors)
    })?;
    let rows = rows.finish()?;

    let mut declarations = gather(remarks, &mut form)?;
    declarations.marks_gaps |= form.marks_gaps;
    if declarations.heading.is_none() && declarations.checksum.is_none() {
        // Damage in one of our files fails its audit; a stranger's may be no coloring at all.
        if let Some(Problem { line, message }) = declarations.unreadable.first().cloned() {
            return Err(Error::at_line(line.unwrap_or(1), message));
        }
        if rows.len() == 0 && form.layout.names.is_empty() && declarations.edge_count.is_none() {
            return Err(Error::input(
                "there are no colored edges here; expected lines of `u v color`",
            ));
        }
    }
    let numbering =
        form.layout
            .spelling
            .number(ids, two_spaces || form.layout.two_spaces, context)?;
    Ok(TextColoring {
        numbering,
        rows,
        declarations,
    })
}

/// What the remarks declare. They also settle the spelling and id spaces in `form`.
fn gather(remarks: Vec<(u64, Remark)>, Form { layout, .. }: &mut Form) -> Result<Declarations> {
    let mut declarations = Declarations::default();
    for (line, remark) in remarks {
        let unreadable = |message: String| Problem {
            line: Some(line),
            message,
        };
        match remark {
            Remark::Heading(heading) if declarations.heading.is_none() => {
                heading.require_known_version(line)?;
                layout.spelling = Spelling::Escaped;
                layout.two_spaces = heading.two_spaces;
                declarations.heading = Some((line, heading));
            }
            Remark::Checksum(checksum) if declarations.checksum.is_none() => {
                layout.spelling = Spelling::Escaped;
                declarations.checksum = Some((line, checksum));
            }
            Remark::Heading(_) | Remark::Checksum(_) => {
                let message = "a second header or checksum; are these two colorings in one file?";
                declarations.unreadable.push(unreadable(message.to_owned()));
            }
            Remark::CsvHeader(two_spaces) => {
                layout.spelling = Spelling::Guarded;
                layout.two_spaces = two_spaces;
            }
            Remark::EdgeCount(edges) => declarations.edge_count = Some((line, edges)),
            Remark::Gaps => declarations.marks_gaps = true,
            Remark::Renumbered => declarations.renumbered = true,
            Remark::Malformed(message) => declarations.unreadable.push(unreadable(message)),
        }
    }
    Ok(declarations)
}
