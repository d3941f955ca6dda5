//! Colored rows that a caller holds in memory.

use std::fmt;

use super::{Request, batch::Batch, collector::Collector};
use crate::{
    context::Context,
    csr::{Budget, Graph, Label},
    error::{Error, Result},
    ingest::{notes::Notes, options::ReadOptions, spelling::Spelling},
    matching::Direction,
    stored::colored_rows::{ColoredRows, Purpose, Target},
};

/// Labels are looked up this many rows at a time, which lets the lookups overlap.
const BATCH_ROWS: usize = 1 << 12;

/// Collects [`ColoredRows`] from data in memory. They then mean what they would in a file.
///
/// ```
/// use vizing::{ColorOptions, Context, GraphBuilder, Purpose, ReadOptions, RowBuilder, Target, solve};
///
/// let (context, reading) = (Context::default(), ReadOptions::default());
/// let mut games = GraphBuilder::new();
/// games.add_edges([("Ajax", "Bury"), ("Bury", "Ajax")])?;
/// let games = games.build(&context)?;
///
/// let mut pins = RowBuilder::new(Purpose::Pins);
/// pins.add_edge("Bury", "Ajax", 0)?;
/// let mut closed = RowBuilder::new(Purpose::Forbidden);
/// closed.forbid(Target::Vertex("*".into()), "1-2")?;
///
/// let mut options = ColorOptions::default();
/// for rows in [pins, closed] {
///     let rows = rows.build(games.csr(), &reading, &context)?;
///     options.constraints_mut().add_rows(&rows, &games, &reading, &context)?;
/// }
/// assert_eq!(solve(games, &options, &context)?.colors(), [3, 0]);
/// # Ok::<(), vizing::Error>(())
/// ```
pub struct RowBuilder {
    purpose: Purpose,
    direction: Direction,
    collector: Collector,
    batch: Batch,
    /// How many rows came before the batch.
    earlier_rows: u64,
}

impl RowBuilder {
    /// A builder without rows.
    pub fn new(purpose: Purpose) -> Self {
        let mut collector = Collector::new(purpose, &Budget::unlimited());
        collector.spelling = Spelling::Exact;
        collector.has_preamble = true;
        Self {
            purpose,
            direction: Direction::Preferred,
            collector,
            batch: Batch::default(),
            earlier_rows: 0,
        }
    }

    /// Lets a row name only edges that have their ends in its order, as in a directed graph.
    /// Otherwise it merely prefers those.
    pub fn require_order(&mut self) {
        self.direction = Direction::Required;
    }

    /// Adds a row with an edge and one color.
    pub fn add_edge<'a>(
        &mut self,
        from: impl Into<Label<'a>>,
        to: impl Into<Label<'a>>,
        color: u64,
    ) -> Result<()> {
        self.batch.ids.push_labels([from.into(), to.into()])?;
        self.batch.colors.push(color);
        self.batch.lines.push(self.batch.colors.len() as u64);
        self.flush_if_full()
    }

    /// Adds a row of forbidden `colors`, written as in a file: `3`, `3-5` or `1, 4, 6-8`.
    pub fn forbid(&mut self, target: Target<Label<'_>>, colors: &str) -> Result<()> {
        if self.purpose != Purpose::Forbidden {
            let message = "only rows of forbidden colors can have a vertex or several colors";
            return Err(Error::Options(message.to_owned()));
        }
        let [first, second] = target.ends().map(|label| label.to_string());
        let target = target.with_ends([first.as_bytes(), second.as_bytes()]);
        let line = self.batch.colors.len() as u64 + 1;
        self.batch
            .push_forbidden(target, colors.trim().as_bytes(), line)
            .map_err(Error::input)?;
        self.flush_if_full()
    }

    /// The rows, whose labels are those of `graph`. Their colors count from `options.first_color`.
    pub fn build(
        mut self,
        graph: &Graph,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<ColoredRows> {
        self.collector.take(&mut self.batch, self.earlier_rows)?;
        let request = Request::new(self.purpose, Some(graph), options);
        let notes = Notes::new(options);
        let mut rows = self.collector.finish(None, request, notes, context)?;
        rows.direction = self.direction;
        Ok(rows)
    }

    fn flush_if_full(&mut self) -> Result<()> {
        let rows = self.batch.colors.len();
        if rows >= BATCH_ROWS {
            self.collector.take(&mut self.batch, self.earlier_rows)?;
            self.earlier_rows += rows as u64;
            self.batch.clear();
        }
        Ok(())
    }
}

impl fmt::Debug for RowBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RowBuilder")
            .field("purpose", &self.purpose)
            .finish_non_exhaustive()
    }
}
