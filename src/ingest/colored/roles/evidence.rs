//! What a table's names and first rows show about each column. Nothing is decided here.

use crate::{
    ingest::{
        bytes::{fields::Fields, numbers::whole_number},
        colored::{Request, color_list},
        options::Column,
        table::{Decisions, column_names},
    },
    interpretation::Doubt,
    stored::colored_rows::Purpose,
};

/// Later columns get a role only by their names.
const MAX_COLUMNS: usize = 256;
/// This many rows are looked up in the graph.
const ROWS_TO_LOOK_UP: usize = 100;

pub struct Evidence<'e> {
    pub(super) request: Request<'e>,
    /// Empty without a header.
    pub(super) names: &'e [Vec<u8>],
    pub(super) rows: Vec<&'e Fields<'e>>,
    /// The number of columns, up to the last that has a name or a cell that is not empty.
    pub(super) width: usize,
    /// The columns that the reader of graphs takes for the ends, and any warning about them.
    pub(super) as_a_graph: Option<([usize; 2], Option<Doubt>)>,
}

pub fn is_a_color(cell: &[u8], purpose: Purpose) -> bool {
    match purpose {
        Purpose::Forbidden => color_list::parse(cell).is_some(),
        _ => whole_number(cell).is_some(),
    }
}

impl<'e> Evidence<'e> {
    pub(in super::super) fn new(
        names: &'e [Vec<u8>],
        rows: impl Iterator<Item = &'e Fields<'e>>,
        request: Request<'e>,
    ) -> Self {
        let rows: Vec<_> = rows.collect();
        let widest = rows.iter().map(|row| row.width()).max().unwrap_or(0);
        Self {
            request,
            names,
            rows,
            width: widest.min(MAX_COLUMNS).max(names.len()),
            as_a_graph: None,
        }
    }

    pub fn with_graph_reading(mut self, decided: Option<&Decisions<'_>>) -> Self {
        let ends = decided.map(|decided| &decided.ends);
        self.as_a_graph = ends.map(|ends| (ends.value.columns, ends.doubt.clone()));
        self
    }

    pub(super) fn name(&self, column: usize) -> &[u8] {
        self.names.get(column).map_or(&[], Vec::as_slice)
    }

    /// The column that an option stands for, if this table has it.
    pub(super) fn position(&self, column: &Column) -> Option<usize> {
        match column {
            Column::Name(name) => column_names::position(name, self.names),
            Column::Number(number) => number.checked_sub(1).filter(|&column| column < self.width),
        }
    }

    /// The columns but for a first one with the names of the rows, as R and pandas write it.
    pub(super) fn columns(&self) -> Vec<usize> {
        let is_unnamed = matches!(
            column_names::normalized(self.name(0)).as_str(),
            "" | "unnamed0"
        );
        let has_row_names = self.names.len() > 2 && is_unnamed;
        (usize::from(has_row_names)..self.width).collect()
    }

    fn filled_cells(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        let cells = self.rows.iter().map(move |row| row.get(column));
        cells.filter(|cell| !cell.is_empty())
    }

    pub(super) fn has_a_color(&self, column: usize) -> bool {
        self.filled_cells(column)
            .any(|cell| is_a_color(cell, self.request.purpose))
    }

    /// A named column whose cells were all cleared could hold colors too.
    pub(super) fn could_hold_colors(&self, column: usize) -> bool {
        let is_cleared = || self.filled_cells(column).next().is_none();
        self.has_a_color(column) || (!self.name(column).is_empty() && is_cleared())
    }

    /// Whether most of its cells are vertices. Without a graph, any column may hold them.
    pub(super) fn holds_labels(&self, column: usize) -> bool {
        let graph = self.request.graph;
        let cells = || self.filled_cells(column).take(ROWS_TO_LOOK_UP);
        let is_label = |cell: &&[u8]| *cell == b"*" || graph.has_vertex(cell);
        let labels = cells().filter(is_label).count();
        graph.get().is_none() || (labels > 0 && 2 * labels >= cells().count())
    }

    /// How many of the first rows have an edge of the graph in these columns.
    pub(super) fn count_edges(&self, [first, second]: [usize; 2]) -> usize {
        let rows = self.rows.iter().take(ROWS_TO_LOOK_UP);
        rows.filter(|row| self.request.graph.has_edge(row.get(first), row.get(second)))
            .count()
    }

    pub(super) fn is_ragged(&self) -> bool {
        let length = |row: &Fields<'_>| row.list.len();
        let mut pairs = self.rows.windows(2);
        pairs.any(|pair| length(pair[0]) != length(pair[1]))
    }
}
