//! Files of pinned and forbidden colors, read against the graph that they are about.
//!
//! ```text
//! table: columns ── rows ──┐
//!                          ├── vertices ── entries ── limits, and notes on what was left out
//! exported ────────────────┘
//! ```

mod collector;
mod columns;
mod entry;
mod exported;
mod rows;
mod strays;
mod vertices;

use super::{
    bytes::{input::Input, stream::Stream},
    foreign,
    notes::{Notes, refuse_doubts},
    options::ReadOptions,
};
use crate::{
    context::Context,
    csr::{Graph, header},
    error::{Error, InputFault, Result},
    interpretation::Interpretation,
    limits::Limits,
    stored::{binary::BINARY_MAGIC, heading::Heading},
};
use collector::Collector;
use entry::Kind;
use exported::Exported;
use vertices::Vertices;

impl Limits {
    /// Adds the pins in a table of `u v color`, or in any text coloring of ours, whose labels are
    /// those of `graph`. Each row pins one of parallel edges; edges are numbered in CSR order.
    ///
    /// A row for an edge or vertex that the graph lacks is left out, and the result says so. Of the
    /// graph's `options`, `delimiter` and `encoding` apply where they fit, and `no_guess` refuses
    /// an unknown vertex.
    ///
    /// ```
    /// use vizing::{ColorOptions, Context, Graph, Input, ReadOptions, color};
    ///
    /// let context = Context::default();
    /// let reading = ReadOptions::default();
    /// let path = Graph::from_edges(&[(1, 2), (2, 3)])?;
    /// let pins = Input::reader("pins", "2 1 4\n1 3 0\n".as_bytes());
    /// let closed = Input::reader("closed", "3 0\n".as_bytes());
    ///
    /// let mut options = ColorOptions::default();
    /// let told = options.limits.read_pins(pins, &path, &reading, &context)?;
    /// assert!(told.notes[0].contains("1–3"));
    /// options.limits.read_forbidden(closed, &path, &reading, &context)?;
    /// assert_eq!(color(&path, &options, &context)?.colors, [4, 1]);
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn read_pins(
        &mut self,
        input: Input<'_>,
        graph: &Graph,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Interpretation> {
        read(self, Kind::Pins, input, graph, options, context)
    }

    /// Like [`read_pins`](Self::read_pins), for a table of `vertex color` or `u v color` that must
    /// not occur.
    pub fn read_forbidden(
        &mut self,
        input: Input<'_>,
        graph: &Graph,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Interpretation> {
        read(self, Kind::Forbidden, input, graph, options, context)
    }
}

fn read(
    limits: &mut Limits,
    kind: Kind,
    input: Input<'_>,
    graph: &Graph,
    options: &ReadOptions,
    context: &Context,
) -> Result<Interpretation> {
    let name = input.name().to_owned();
    // Our own files are UTF-8 whatever the graph's is, so its encoding is tried label by label.
    let mut told = input.read_with(&ReadOptions::default(), context, |opened| {
        let mut notes = Notes::new(options);
        let mut collector = Collector::new(limits, kind, graph, &name, context)?;
        read_entries(
            &mut opened.stream,
            &mut collector,
            options,
            &mut notes,
            context,
        )?;
        collector.strays.tell(kind, &mut notes);
        let told = notes.into_interpretation();
        if options.no_guess {
            refuse_doubts(&told.doubts)?;
        }
        Ok(told)
    })?;
    told.name_file(&name);
    Ok(told)
}

fn read_entries(
    stream: &mut Stream<'_>,
    collector: &mut Collector<'_>,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
    context: &Context,
) -> Result<()> {
    let Collector { kind, graph, .. } = *collector;
    let start = stream.peek(foreign::LOOKAHEAD)?;
    if start.starts_with(&BINARY_MAGIC) || start.starts_with(&header::MAGIC) {
        let message = "limits are read from text; `export` turns a binary coloring into that";
        return Err(Error::refusal(InputFault::Unsupported, message));
    }
    if start.len() < foreign::LOOKAHEAD && start.trim_ascii().is_empty() {
        notes.remark("the file is empty, so it limits nothing".to_owned());
        return Ok(());
    }
    foreign::refuse_binary(start)?;
    let (sample, is_whole) = stream.sample()?;
    let vertices = Vertices::new(graph, options, !is_whole, context)?;
    let declared = Heading::find(sample).and_then(|heading| heading.edges);
    let mut listed = 0;
    let take = |entry| {
        listed += 1;
        collector.take(entry)
    };
    if let Some(form) = Exported::recognize(sample) {
        return form.read(stream, &vertices, context, take);
    }
    let columns = columns::decide(sample, kind, &vertices, options, notes)?;
    rows::read(stream, &columns, &vertices, context, take)?;
    if let Some(declared) = declared.filter(|&declared| listed < declared) {
        notes.remark(format!("this coloring has {listed} of its {declared} edges; unless you removed the others, it is cut off"));
    }
    Ok(())
}
