//! Working out which columns of a text coloring hold what.

use crate::{
    error::{Error, InputFault, Result},
    ingest::{
        bytes::{
            cursor::{Cursor, is_any_of, trim},
            fields::Delimiter,
            numbers::whole_number,
        },
        foreign,
        formats::{dimacs, matrix_market},
        options::ReadOptions,
        spelling::Spelling,
        table::{Decisions, Layout},
    },
    stored::heading::{CSV_HEADERS_WITH_GAPS, Heading},
};

/// How the rows of a coloring are laid out.
pub struct Form {
    pub layout: Layout,
    pub color_column: usize,
    pub is_dimacs: bool,
    /// Whether it has the header of our CSV form for a coloring with empty colors.
    pub marks_gaps: bool,
}

const COLOR_NAMES: &[&str] = &["color", "colour", "edge_color"];
const ROWS_TO_JUDGE: usize = 100;

impl Form {
    /// `graph_options` describe the graph's file, of which this may be a copy with colors added.
    pub fn sniff(sample: &[u8], graph_options: &ReadOptions) -> Result<Self> {
        let is_ours = Heading::find(sample).is_some();
        if has_tabbed_edges(sample, is_ours) {
            return Ok(Self::of_table(Layout::bare(Delimiter::Verbatim), 2));
        }
        foreign::refuse_text(sample)?;
        if matrix_market::recognizes(sample) {
            let message = "Matrix Market is not read as a coloring; keep the edges, CSV or binary form for that";
            return Err(Error::refusal(InputFault::Unsupported, message));
        }
        if dimacs::recognizes(sample) {
            let layout = Layout {
                columns: [1, 2],
                ..Layout::bare(Delimiter::Blanks)
            };
            return Ok(Self {
                layout,
                color_column: 3,
                is_dimacs: true,
                marks_gaps: false,
            });
        }
        if let Some(form) = Self::of_annotated_copy(sample, graph_options) {
            return Ok(form);
        }

        let mut options = ReadOptions {
            header: Some(false),
            ..ReadOptions::default()
        };
        let mut decided = Decisions::by_evidence(sample, false, &options)?;
        // A first row that has a color is an edge, however much it looks like a header.
        let has_a_color = decided
            .rows()
            .first()
            .is_some_and(|row| whole_number(row.get(2)).is_some());
        if !is_ours && !has_a_color {
            options.header = None;
            decided = Decisions::by_evidence(sample, false, &options)?;
        }
        let layout = decided.layout();
        let named = named_color_column(&layout);
        if named.is_none() && layout.syntax.width > 3 {
            let message = "cannot tell which column holds the color; name it `color` in a header, or keep only `u v color`";
            return Err(Error::ambiguous(message, []));
        }
        let unused = (0..3).find(|column| !layout.columns.contains(column));
        let first_line = Cursor::new(sample).next().unwrap_or_default();
        Ok(Self {
            marks_gaps: CSV_HEADERS_WITH_GAPS
                .map(str::as_bytes)
                .contains(&first_line),
            ..Self::of_table(layout, named.or(unused).unwrap_or(2))
        })
    }

    /// A wide table whose ends are where the options say, unless its header has better names.
    fn of_annotated_copy(sample: &[u8], graph_options: &ReadOptions) -> Option<Self> {
        if graph_options.columns.is_none() && graph_options.count.is_none() {
            return None;
        }
        let decided = Decisions::decide(sample, false, graph_options).ok()?;
        let layout = decided.layout();
        let last = layout.syntax.width - 1;
        let color_column = named_color_column(&layout).unwrap_or(last);
        let is_annotated = last > 2 && color_column == last && !layout.columns.contains(&last);
        let are_named_otherwise = decided
            .named_ends()
            .is_some_and(|named| named != layout.columns);
        (is_annotated && !are_named_otherwise).then(|| Self::of_table(layout, color_column))
    }

    fn of_table(mut layout: Layout, color_column: usize) -> Self {
        if layout.spelling == Spelling::PerhapsGuarded {
            layout.spelling = Spelling::Guarded;
        }
        Self {
            layout,
            color_column,
            is_dimacs: false,
            marks_gaps: false,
        }
    }
}

fn named_color_column(layout: &Layout) -> Option<usize> {
    layout
        .names
        .iter()
        .rposition(|name| is_any_of(name, COLOR_NAMES))
}

/// Whether the rows are `u<TAB>v<TAB>color`, as in our own files.
fn has_tabbed_edges(sample: &[u8], is_ours: bool) -> bool {
    let is_row = |line: &&[u8]| !matches!(trim(line), [] | [b'#', ..]);
    let mut rows = Cursor::new(sample)
        .filter(is_row)
        .take(ROWS_TO_JUDGE)
        .peekable();
    if is_ours && rows.peek().is_none_or(|line| line.contains(&b'\t')) {
        return true;
    }
    rows.all(
        |line| match line.split(|&byte| byte == b'\t').collect::<Vec<_>>()[..] {
            [_, _, color] => whole_number(trim(color)).is_some(),
            _ => false,
        },
    )
}
