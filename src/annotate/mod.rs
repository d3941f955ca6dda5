//! Writes a table back as it came, with a color added to each row.
//!
//! The table is read a second time. Each row is cut where one more column would go, on any thread,
//! and the pieces are written in order with the color between them.

mod cuts;
mod rematches;

use std::io::Write;

use crate::{
    audit::{Audited, Storage},
    constraints::Constraints,
    context::Context,
    csr::{Copies, Graph},
    error::{Error, Result},
    export::decimal::push_number,
    format::Format,
    ingest::{Input, ReadOptions, bytes::cursor::BYTE_ORDER_MARK, table::Layout},
};
use cuts::{Addition, Cut, Table};

/// A row with a large count is written in pieces of this size.
const MAX_HELD_BYTES: usize = 1 << 20;

/// Copies the table that a colored graph was read from, adding a color to each row. A spreadsheet, a
/// Parquet file or an array comes back as CSV.
///
/// `input` must give the same bytes, and `options` be the same, as when the graph was read.
/// Merged repeats share a color, and a loop gets an empty one. A row with a count comes back once
/// for each of its edges, or with an empty color if it has none.
pub fn annotate(
    input: Input<'_>,
    options: &ReadOptions,
    coloring: &Audited<'_>,
    mut out: impl Write + Send,
    context: &Context,
) -> Result<()> {
    let graph = coloring.graph;
    check_annotate(graph)?;
    input.read_with(options, context, |opened| {
        let (sample, is_whole) = opened.stream.sample()?;
        let table = Table::decide(sample, is_whole, &opened.options, graph)?;
        let mut writer = Writer::new(&mut out, &table.layout, coloring, context)?;
        if opened.has_byte_order_mark {
            writer.text.extend_from_slice(BYTE_ORDER_MARK);
        }
        writer.write(sample, &table.cut_preamble(sample)?)?;
        table.cut_rows(&mut opened.stream, coloring, context, |block, cuts| {
            writer.write(block, cuts)
        })?;
        if writer.edge_rows != graph.info.edges + graph.info.duplicates {
            return Err(Error::input(
                "the rows no longer match the colored graph; did the file change?",
            ));
        }
        Ok(())
    })?;
    Ok(out.flush()?)
}

impl Constraints {
    /// Like [`annotate`], for a coloring that keeps these constraints. Of parallel edges, a pinned
    /// color goes to a row that has its ends in the pin's order, if there is one. The other colors
    /// ascend, and take turns between the two orders. That may take another pass, so `input` opens
    /// the table.
    ///
    /// ```
    /// use vizing::{ColorOptions, Context, Input, ReadOptions, color, read_graph};
    ///
    /// let context = Context::default();
    /// let games = || Ok(Input::reader("games", "Ajax Bury\nBury Ajax\n".as_bytes()));
    /// let mut reading = ReadOptions::default();
    /// reading.multigraph = true;
    /// let graph = read_graph(games()?, &reading, &context)?;
    /// let mut options = ColorOptions::default();
    /// let pins = Input::reader("pins", "Bury Ajax 0\n".as_bytes());
    /// options.constraints_mut().read_pins(pins, &graph, &reading, &context)?;
    ///
    /// let colors = color(&graph, &options, &context)?.colors;
    /// let audited = options.constraints().audit(&graph, &colors, None, &context)?;
    /// let mut rows = Vec::new();
    /// options.constraints().annotate(games, &reading, &audited, &mut rows, &context)?;
    /// assert_eq!(rows, b"Ajax Bury 1\nBury Ajax 0\n");
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn annotate<'i>(
        &self,
        input: impl Fn() -> Result<Input<'i>>,
        options: &ReadOptions,
        coloring: &Audited<'_>,
        out: impl Write + Send,
        context: &Context,
    ) -> Result<()> {
        let graph = coloring.graph;
        check_annotate(graph)?;
        let does_order_matter = self.spread || !self.pins.is_empty();
        if !does_order_matter || graph.info.directed || graph.info.max_multiplicity <= 1 {
            return annotate(input()?, options, coloring, out, context);
        }
        self.check(graph.info.vertices, graph.info.edges)?;
        let colors = rematches::in_order_of_rows(input()?, options, coloring, self, context)?;
        // Parallel edges have traded colors, which no audit can tell.
        let reordered = Audited {
            colors: &colors,
            storage: Storage::IN_MEMORY,
            ..*coloring
        };
        annotate(input()?, options, &reordered, out, context)
    }
}

/// Fails if [`annotate`] would refuse this graph, so that nobody has to color it to find out.
///
/// ```
/// use vizing::{Context, Input, ReadOptions, check_annotate, read_graph};
///
/// let dimacs = Input::reader("edge.col", "p edge 2 1\ne 1 2\n".as_bytes());
/// let graph = read_graph(dimacs, &ReadOptions::default(), &Context::default())?;
/// assert!(check_annotate(&graph).is_err());
/// # Ok::<(), vizing::Error>(())
/// ```
pub fn check_annotate(graph: &Graph) -> Result<()> {
    let format = graph.info.format;
    let is_a_matrix = format == Format::Npy && graph.interpretation.layout.is_none();
    if !format.is_table() || is_a_matrix {
        return Err(Error::Options(format!(
            "⟨annotate⟩ needs a table with an edge in each row, which this {format} file is not"
        )));
    }
    Ok(())
}

struct Writer<'w> {
    out: &'w mut (dyn Write + Send),
    text: Vec<u8>,
    column_name: &'static [u8],
    colors: &'w [u32],
    first_color: u32,
    copies: Copies,
    /// How many rows have had a color.
    edge_rows: u64,
    context: &'w Context,
}

impl<'w> Writer<'w> {
    fn new(
        out: &'w mut (dyn Write + Send),
        layout: &Layout,
        coloring: &Audited<'w>,
        context: &'w Context,
    ) -> Result<Self> {
        let is_taken = layout
            .names
            .iter()
            .any(|name| name.eq_ignore_ascii_case(b"color"));
        Ok(Self {
            out,
            text: Vec::new(),
            column_name: if is_taken { b"edge_color" } else { b"color" },
            colors: coloring.colors,
            first_color: coloring.first_color,
            copies: Copies::new(coloring.graph)?,
            edge_rows: 0,
            context,
        })
    }

    #[inline]
    fn push_color(&mut self, color: u32) {
        push_number((color + self.first_color).into(), &mut self.text);
        self.edge_rows += 1;
    }

    fn write(&mut self, block: &[u8], cuts: &[Cut]) -> Result<()> {
        let mut start = 0;
        for cut in cuts {
            self.push_row(block, start, cut);
            if let Addition::NextOf {
                count: count @ 2.., ..
            } = cut.addition
            {
                self.push_again(block, start, cut, count - 1)?;
            }
            start = cut.end;
        }
        self.flush()
    }

    #[inline(always)]
    fn push_row(&mut self, block: &[u8], start: usize, cut: &Cut) {
        self.text.extend_from_slice(&block[start..cut.fields_end]);
        self.text.resize(self.text.len() + cut.gaps, cut.delimiter);
        match &cut.addition {
            Addition::ColumnName => self.text.extend_from_slice(self.column_name),
            Addition::Color(color) => self.push_color(*color),
            Addition::NextOf { edges, .. } => {
                let edge = self.copies.next(edges.clone());
                self.push_color(self.colors[edge]);
            }
            Addition::Empty | Addition::Nothing => {}
        }
        self.text.extend_from_slice(&block[cut.fields_end..cut.end]);
    }

    fn push_again(&mut self, block: &[u8], start: usize, cut: &Cut, times: u32) -> Result<()> {
        let line_ending: &[u8] = match (&block[..start], &block[..cut.end]) {
            (_, [.., b'\n' | b'\r']) => b"",
            // The file's last row has none, so it gets that of the row above.
            ([.., b'\r', b'\n'], _) => b"\r\n",
            _ => b"\n",
        };
        for _ in 0..times {
            self.text.extend_from_slice(line_ending);
            self.push_row(block, start, cut);
            if self.text.len() > MAX_HELD_BYTES {
                self.context.check()?;
                self.flush()?;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        let written = self.out.write_all(&self.text);
        self.text.clear();
        // Unless it is named here, a failed write would be blamed on the input.
        written.map_err(|error| Error::from(error).in_file("the output"))
    }
}
