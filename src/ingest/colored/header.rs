//! Which of the first rows are titles, and which names the columns.
//!
//! Colors are numbers, so this is easier than for a graph: a header has none, and stands above a
//! row that has.

use super::{
    Request,
    roles::{color_names, is_a_color},
};
use crate::{
    ingest::table::{Decisions, Row, Sample, column_names},
    stored::colored_rows::Purpose,
};

const MAX_ROWS_ABOVE: usize = 10;

pub struct Header<'s, 't> {
    pub titles: &'s [Row<'t>],
    /// A name for each column; none without a header.
    pub names: Vec<Vec<u8>>,
    /// Its cells, which may be fewer than the columns.
    pub as_written: Vec<Vec<u8>>,
    /// How many lines it takes, with the titles.
    pub lines: u64,
    /// The rows below it.
    pub rows: &'s [Row<'t>],
}

/// `as_a_graph` is what the reader of graphs makes of the same text.
pub fn find<'s, 't>(
    sample: &'s Sample<'t>,
    as_a_graph: Option<&Decisions<'_>>,
    request: Request<'_>,
) -> Header<'s, 't> {
    let top = Top { sample, request };
    let (title_count, has_header) = top.titles_and_header();
    let (above, rows) = sample.rows.split_at(title_count + usize::from(has_header));
    let mut header = Header {
        titles: &above[..title_count],
        names: Vec::new(),
        as_written: Vec::new(),
        lines: above.last().map_or(0, |row| row.last_line),
        rows,
    };
    let Some(row) = above.get(title_count) else {
        header.names = top.names_in_a_comment();
        return header;
    };
    header.as_written = row.fields.to_vecs();
    header.as_written.truncate(row.width());
    header.names = header.as_written.clone();

    // R and pandas may write no name above the names of the rows.
    let graph_names = as_a_graph.map_or(&[][..], |decided| &decided.header.value.names);
    let has_row_names = graph_names.len() > 1 && graph_names[1..] == header.names;
    if has_row_names || top.has_edges_after_row_names(row, rows) {
        header.names.insert(0, Vec::new());
    }
    header
}

/// The top of a table.
struct Top<'s, 't, 'r> {
    sample: &'s Sample<'t>,
    request: Request<'r>,
}

impl Top<'_, '_, '_> {
    /// How many rows are titles, and whether a header follows them.
    fn titles_and_header(&self) -> (usize, bool) {
        let rows = &self.sample.rows[..self.sample.rows.len().min(MAX_ROWS_ABOVE)];
        let known_titles = rows
            .iter()
            .take_while(|row| self.is_a_title_of_the_graph(row))
            .count();
        for (index, row) in rows.iter().enumerate().skip(known_titles) {
            if self.has_known_names(row) {
                return (index, true);
            }
            if self.has_a_color(row) && self.may_name_a_vertex(row) {
                break;
            }
        }
        // Words alone are a header only above some row: else the file would pass for empty.
        let is_data = |row: &Row<'_>| {
            self.has_a_color(row)
                || self.surely_names_a_vertex(row)
                || self.is_data_with_another_delimiter(row)
        };
        let text_rows = rows[known_titles..].iter().position(is_data).unwrap_or(0);
        let above = known_titles + text_rows;
        if text_rows > 0 && !self.is_prose(&rows[above - 1], &rows[above]) {
            (above - 1, true)
        } else {
            (above, false)
        }
    }

    fn is_a_title_of_the_graph(&self, row: &Row<'_>) -> bool {
        let graph = self.request.graph.get();
        // A line of counts looks like a vertex and its color.
        self.request.purpose != Purpose::Forbidden
            && graph
                .is_some_and(|graph| graph.interpretation.first_rows.has_title(&row.fields.list))
    }

    fn has_known_names(&self, row: &Row<'_>) -> bool {
        let cells = &row.fields.list;
        // The header of an annotated table may hold numbers, as that of pandas does.
        let is_annotated = row.width() > 2 && color_names::is_ours(row.get(row.width() - 1));
        let is_from_pandas =
            row.get(0).is_empty() && row.width() > 3 && column_names::are_numbered(&cells[1..]);
        let names_a_color = cells.iter().any(|cell| {
            let singular = cell.strip_suffix(b"s").unwrap_or(cell);
            color_names::rank(singular).is_some()
        });
        let names_the_ends = || column_names::standard_ends(cells).is_some();
        let is_wide_enough = row.width() > 1;
        is_annotated
            || is_from_pandas
            || (is_wide_enough && !self.has_a_color(row) && (names_a_color || names_the_ends()))
    }

    fn has_a_color(&self, row: &Row<'_>) -> bool {
        let cells = &row.fields.list;
        row.fields.has_a_number()
            || cells
                .iter()
                .any(|cell| is_a_color(cell, self.request.purpose))
    }

    fn may_name_a_vertex(&self, row: &Row<'_>) -> bool {
        match self.request.graph.get() {
            Some(_) => self.surely_names_a_vertex(row),
            None => row.width() > 2,
        }
    }

    /// Without a graph, the rows below show which labels there are.
    fn surely_names_a_vertex(&self, row: &Row<'_>) -> bool {
        let graph = self.request.graph;
        if graph.get().is_some() {
            return row.fields.list.iter().any(|cell| graph.has_vertex(cell));
        }
        let ends = [row.get(0), row.get(1)];
        let lacks_only_its_color = row.width() == 2 && row.fields.list.len() > 2;
        let below = self
            .sample
            .rows
            .iter()
            .filter(|other| other.line > row.line);
        let mut labels = below.flat_map(|other| [other.get(0), other.get(1)]);
        lacks_only_its_color || labels.any(|label| !label.is_empty() && ends.contains(&label))
    }

    /// As `Ash Birch 0` above rows with commas. It will be refused, and not skipped as a title.
    fn is_data_with_another_delimiter(&self, row: &Row<'_>) -> bool {
        let cells = row.text.split(|byte| b" \t,;|".contains(byte));
        let cells: Vec<&[u8]> = cells.filter(|cell| !cell.is_empty()).collect();
        let [ends @ .., color] = &cells[..] else {
            return false;
        };
        let is_a_label_below = |cell: &[u8]| {
            let mut below = self
                .sample
                .rows
                .iter()
                .filter(|other| other.line > row.line);
            below.any(|other| other.get(0) == cell || other.get(1) == cell)
        };
        let is_a_vertex =
            |cell: &&[u8]| self.request.graph.has_vertex(cell) || is_a_label_below(cell);
        ends.len() <= 2 && is_a_color(color, self.request.purpose) && ends.iter().any(is_a_vertex)
    }

    fn is_prose(&self, row: &Row<'_>, next: &Row<'_>) -> bool {
        let has_more_words = self.sample.syntax.delimiter.is_blanks() && row.width() > next.width();
        row.width() < 2 || has_more_words
    }

    /// `--annotate` adds its name to a header that is a comment.
    fn names_in_a_comment(&self) -> Vec<Vec<u8>> {
        let syntax = &self.sample.syntax;
        for comment in self.sample.comments.iter().rev() {
            let names = comment.names(syntax.delimiter);
            let width = names.width();
            if width > 2 && width == syntax.width && color_names::is_ours(names.get(width - 1)) {
                return names.to_vecs();
            }
        }
        Vec::new()
    }

    /// Whether each row has one cell more than the `header`, and an edge only after its first.
    fn has_edges_after_row_names(&self, header: &Row<'_>, rows: &[Row<'_>]) -> bool {
        let has_edges_at = |column: usize| {
            let is_an_edge = |row: &Row<'_>| {
                self.request
                    .graph
                    .has_edge(row.get(column), row.get(column + 1))
            };
            rows.iter().all(is_an_edge)
        };
        let is_one_short = rows
            .iter()
            .all(|row| row.fields.list.len() == header.fields.list.len() + 1);
        header.width() > 2 && is_one_short && has_edges_at(1) && !has_edges_at(0)
    }
}
