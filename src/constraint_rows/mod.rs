//! Turns colored rows into the pins and forbidden colors of a graph.

mod forbidden;
mod omissions;
mod pins;

use crate::{
    constraints::{Constraints, Source, why_too_high},
    context::Context,
    csr::Graph,
    error::Result,
    ingest::{Input, ReadOptions, refuse_doubts},
    interpretation::Interpretation,
    matching::Translation,
    ordered::OrderedGraph,
    stored::colored_rows::{ColoredRows, Purpose},
};
use omissions::Omissions;

impl Constraints {
    /// Adds the pins in a table of `u v color`, or in any text coloring of ours, whose labels are
    /// those of `graph`. Each row pins one of parallel edges; edges are numbered in CSR order.
    ///
    /// This is [`ColoredRows::read`] and then [`add_rows`](Self::add_rows).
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
    /// let told = options.constraints_mut().read_pins(pins, &path, &reading, &context)?;
    /// assert!(told.notes[0].contains("1–3"));
    /// options.constraints_mut().read_forbidden(closed, &path, &reading, &context)?;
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
        let rows = ColoredRows::read(input, Purpose::Pins, graph, options, context)?;
        self.add(&rows, graph, || graph.arcs(), options, context)
    }

    /// Like [`read_pins`](Self::read_pins), for a table of `vertex colors` or `u v colors` that
    /// must not occur.
    pub fn read_forbidden(
        &mut self,
        input: Input<'_>,
        graph: &Graph,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Interpretation> {
        let rows = ColoredRows::read(input, Purpose::Forbidden, graph, options, context)?;
        self.add(&rows, graph, || graph.arcs(), options, context)
    }

    /// Adds rows as forbidden colors if that is their [`Purpose`], and else as pins.
    ///
    /// Each pin takes one of parallel edges, with its ends in the row's order if there is one; in a
    /// directed graph there must be. A row for an edge or vertex that the graph lacks is left out, and the result says so. With
    /// `options.no_guess`, an unknown vertex or any other cause for a warning is refused.
    /// [`RowBuilder`](crate::RowBuilder) has an example.
    pub fn add_rows(
        &mut self,
        rows: &ColoredRows,
        graph: &OrderedGraph,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Interpretation> {
        self.add(rows, graph.csr(), || graph.edges(), options, context)
    }

    /// `edges` must give the ends of all edges, in the order of their numbers, on each call.
    fn add<I: Iterator<Item = (u32, u32)>>(
        &mut self,
        rows: &ColoredRows,
        graph: &Graph,
        edges: impl Fn() -> I,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Interpretation> {
        graph.try_adjacency(context)?;
        self.first_color = options.first_color;
        let file = self.files.len() as u32;
        self.files.extend(rows.file.clone());
        let mut conversion = Conversion {
            rows,
            graph,
            translation: Translation::new(&rows.labels, &graph.labels, context)?,
            file,
            omissions: Omissions::new(rows, graph),
            context,
        };
        let mut told = rows.told.clone();
        if rows.purpose == Purpose::Forbidden {
            let earlier_bans = self.bans.len();
            conversion.add_forbidden(edges, self)?;
            let new_bans = &self.bans[earlier_bans..];
            told.notes.extend(conversion.direction_hint(new_bans));
        } else {
            let earlier_pins = self.pins.len();
            conversion.add_pins(edges, self)?;
            let new_pins = &self.pins[earlier_pins..];
            told.notes.extend(conversion.first_color_hint(new_pins));
        }
        conversion.omissions.tell(&mut told, context)?;

        if options.no_guess {
            refuse_doubts(&told.doubts).map_err(|error| match &rows.file {
                Some(file) => error.in_file(file),
                None => error,
            })?;
        }
        if let Some(file) = &rows.file {
            told.name_file(file);
        }
        Ok(told)
    }
}

/// One set of rows on its way into [`Constraints`].
struct Conversion<'a> {
    rows: &'a ColoredRows,
    graph: &'a Graph,
    translation: Translation<'a>,
    /// The number of the rows' file among those of the constraints.
    file: u32,
    omissions: Omissions<'a>,
    context: &'a Context,
}

impl<'a> Conversion<'a> {
    /// Where each row was written.
    fn sources(&self) -> impl Iterator<Item = Source> + use<'a> {
        let file = self.file;
        let has_lines = self.rows.file.is_some();
        self.rows.rows.lines().map(move |line| Source {
            file,
            line: if has_lines {
                line.try_into().unwrap_or(u32::MAX)
            } else {
                0
            },
        })
    }

    /// A row's first and last color. A date in place of a round is refused here.
    fn colors(&self, row: usize) -> Result<(u32, u32)> {
        let rows = &self.rows.rows;
        let first = rows.color_of(rows.codes[row]);
        let last = first.saturating_add(self.rows.scope(row).later_colors.into());
        match why_too_high(last, rows.first_color, self.graph.info.edges) {
            Some(message) => Err(self.rows.refuse(row, message)),
            None => Ok((first as u32, last as u32)),
        }
    }
}
