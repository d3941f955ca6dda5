//! Which columns of a limit table hold what. The graph is known, so its labels are evidence.

use super::{entry::Kind, vertices::Vertices};
use crate::{
    error::{Error, Result},
    ingest::{
        bytes::{
            cursor::{content_lines, is_any_of},
            fields::Delimiter,
        },
        foreign,
        notes::Notes,
        options::{Column, ReadOptions},
        spelling::Spelling,
        table::{Decisions, Layout, Row, names},
    },
    stored::heading::{Heading, csv_header_spaces},
};

/// The names of the color's column: ours, and then those that people use.
const COLOR_NAMES: [&[&str]; 3] = [
    &["color", "colour", "edge_color"],
    &[
        "round",
        "period",
        "slot",
        "timeslot",
        "time_slot",
        "step",
        "layer",
    ],
    &["day", "week"],
];
const MOST_ROWS_ABOVE: usize = 10;
const ROWS_TO_JUDGE: usize = 100;
/// The width of `u v color`.
const USUAL_WIDTH: usize = 3;

pub struct Columns {
    pub kind: Kind,
    /// Of this, only the syntax, the spelling, the names and the preamble apply.
    pub layout: Layout,
    pub shape: Shape,
    /// The id space of a vertex that stands alone, if the header tells.
    pub space: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// Each row is `u v color`, or in a file of forbidden colors perhaps `vertex color`.
    Short,
    /// The rows have other columns too, or another order.
    Wide {
        first: usize,
        second: Option<usize>,
        color: usize,
    },
}

pub fn decide(
    sample: &[u8],
    kind: Kind,
    vertices: &Vertices<'_>,
    options: &ReadOptions,
    notes: &mut Notes<'_>,
) -> Result<Columns> {
    let mut columns = Columns {
        kind,
        layout: Layout::bare(Delimiter::Verbatim),
        shape: Shape::Short,
        space: None,
    };
    if Heading::find(sample).is_some() {
        columns.layout.spelling = Spelling::Escaped;
        return Ok(columns);
    }
    foreign::refuse_text(sample)?;
    let decided = split(sample, options)?;
    let rows = decided.rows();
    let (above, below) = rows.split_at(rows_above(rows, vertices));
    let layout = &mut columns.layout;
    layout.syntax = decided.sample.syntax;
    // The graph tells whether `#tag` is a label.
    layout.syntax.hash_rows = true;
    let usual_width = layout.syntax.width;
    if let Some((header, titles)) = above.split_last() {
        for title in titles {
            notes.skipped_title(title.line, title.text);
        }
        layout.preamble = header.last_line;
        layout.names = header.fields.to_vecs();
        layout.names.truncate(header.width());
        let has_row_names = header.width() >= USUAL_WIDTH && header.width() + 1 == usual_width;
        if has_row_names {
            layout.names.insert(0, Vec::new());
        }
        if csv_header_spaces(&layout.names).is_some() {
            layout.spelling = Spelling::Guarded;
        }
    }

    let evidence = Evidence {
        names: &layout.names,
        rows: &below[..below.len().min(ROWS_TO_JUDGE)],
        width: usual_width.max(layout.names.len()),
        vertices,
    };
    columns.shape = evidence.shape(kind)?;
    let mut vertex_column = 0;
    if let Shape::Wide {
        first,
        second,
        color,
    } = columns.shape
    {
        vertex_column = first;
        let ends = match second {
            Some(second) => format!("columns {} and {} for the ends", first + 1, second + 1),
            None => format!("column {} for the vertex", first + 1),
        };
        notes.remark(format!(
            "took {ends}, and column {} for the color",
            color + 1
        ));
    }
    columns.space = evidence.space_named_by(vertex_column);
    Ok(columns)
}

/// The first rows as the reader of graphs splits them.
fn split<'a>(sample: &'a [u8], graph_options: &ReadOptions) -> Result<Decisions<'a>> {
    let first_row = content_lines(sample).next().unwrap_or_default();
    let mut options = ReadOptions {
        columns: Some([1, 2].map(Column::Number)),
        header: Some(false),
        delimiter: graph_options
            .delimiter
            .filter(|byte| *byte != b' ' && first_row.contains(byte)),
        ..ReadOptions::default()
    };
    Decisions::decide(sample, false, &options).or_else(|error| {
        // `Ms Lee<TAB>3` is no puzzle here, and a wrong choice would show as unknown vertices.
        let Some(&cure) = error.cures().first() else {
            return Err(error);
        };
        options.set(cure);
        Decisions::decide(sample, false, &options)
    })
}

/// How many rows are titles or the header.
fn rows_above(rows: &[Row<'_>], vertices: &Vertices<'_>) -> usize {
    let first_rows = || rows.iter().take(MOST_ROWS_ABOVE);
    let names_a_vertex = |row: &Row<'_>| row.fields.list.iter().any(|cell| vertices.has(cell));
    let is_a_limit = |row: &Row<'_>| row.fields.has_a_number() && names_a_vertex(row);
    let names_the_color =
        |row: &Row<'_>| !row.fields.has_a_number() && named_color(&row.fields.list).is_some();
    let mut before_the_limits = first_rows().take_while(|row| !is_a_limit(row));
    if let Some(header) = before_the_limits.position(names_the_color) {
        return header + 1;
    }
    // Words alone are a header only above some row: else the file would pass for empty.
    let first_limit = first_rows().position(|row| row.fields.has_a_number() || names_a_vertex(row));
    first_limit.unwrap_or(0)
}

fn named_color(names: &[impl AsRef<[u8]>]) -> Option<usize> {
    let among = |known| {
        names
            .iter()
            .rposition(|name| is_any_of(name.as_ref(), known))
    };
    COLOR_NAMES.into_iter().find_map(among)
}

struct Evidence<'e, 'a> {
    /// Empty without a header.
    names: &'e [Vec<u8>],
    rows: &'e [Row<'a>],
    width: usize,
    vertices: &'e Vertices<'e>,
}

impl Evidence<'_, '_> {
    fn shape(&self, kind: Kind) -> Result<Shape> {
        let color = self.color_column();
        let named = self.ends_by_name().filter(|ends| !ends.contains(&color));
        let has_index = self.names.first().is_some_and(|name| name.is_empty());
        let is_color_last = color + 1 >= self.names.len();
        let are_swapped = named == Some([1, 0]);
        if self.width <= USUAL_WIDTH && is_color_last && !has_index && !are_swapped {
            return Ok(Shape::Short);
        }
        let ends = match (named, names::position("vertex", self.names)) {
            (Some(ends), _) => ends.into(),
            (None, Some(only)) if kind == Kind::Forbidden => vec![only],
            _ => self.columns_with_labels(color),
        };
        let (first, second) = match ends[..] {
            [first, second, ..] => (first, Some(second)),
            [only] if kind == Kind::Forbidden => (only, None),
            _ => {
                let message = "cannot tell which columns hold the vertices; \
                               keep only those and the color, or name them as in the graph";
                return Err(Error::ambiguous(message, []));
            }
        };
        Ok(Shape::Wide {
            first,
            second,
            color,
        })
    }

    /// The one with a color's name, or else the last that is not named as an end.
    fn color_column(&self) -> usize {
        let ends = self.ends_by_name();
        let is_no_end = |column: &usize| ends.is_none_or(|ends| !ends.contains(column));
        let last_other = (0..self.width).rfind(is_no_end);
        named_color(self.names)
            .or(last_other)
            .unwrap_or(self.width - 1)
    }

    /// The columns that are named as in the graph's file, or else as ends usually are.
    fn ends_by_name(&self) -> Option<[usize; 2]> {
        let as_in_the_graph = self.graph_names().and_then(|[first, second]| {
            let first = names::position(first, self.names)?;
            let second = names::position(second, self.names)?;
            (first != second).then_some([first, second])
        });
        as_in_the_graph.or_else(|| Some(names::known_ends(self.names)?.0))
    }

    /// The columns in which most cells are labels. The graph's own ends come first, since this may
    /// be its file with colors added.
    fn columns_with_labels(&self, color: usize) -> Vec<usize> {
        let holds_labels = |&column: &usize| {
            let is_index = self.names.get(column).is_some_and(|name| name.is_empty());
            let cells = self.rows.iter().map(|row| row.get(column));
            let filled = cells.filter(|cell| !cell.is_empty());
            let known = filled
                .clone()
                .filter(|cell| self.vertices.has(cell))
                .count();
            column != color && !is_index && known > 0 && 2 * known >= filled.count()
        };
        if let Some(layout) = &self.vertices.graph.interpretation.layout {
            let ends = layout.columns.map(|number| number - 1);
            if ends.iter().all(holds_labels) {
                return ends.into();
            }
        }
        (0..self.width).filter(holds_labels).collect()
    }

    fn space_named_by(&self, column: usize) -> Option<usize> {
        self.vertices.graph.info.rows?;
        let name = [self.names.get(column)?];
        let is_named = |wanted: &str| names::position(wanted, &name).is_some();
        let in_the_graph = self
            .graph_names()
            .and_then(|names| names.iter().position(|wanted| is_named(wanted)));
        in_the_graph.or_else(|| ["row", "column"].into_iter().position(is_named))
    }

    fn graph_names(&self) -> Option<&[String; 2]> {
        let layout = self.vertices.graph.interpretation.layout.as_ref()?;
        layout.names.as_ref()
    }
}
