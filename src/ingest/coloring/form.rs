//! Working out which columns of a text coloring hold what.

use crate::{
    error::{Error, Result},
    ingest::{
        bytes::{
            cursor::{Cursor, is_any_of, trim},
            fields::Delimiter,
            numbers::whole_number,
        },
        foreign,
        formats::{dimacs, matrix_market},
        notes::Notes,
        options::ReadOptions,
        spelling::Spelling,
        table::{Layout, SampleRow, sniff},
    },
    stored::heading::Heading,
};

/// How the rows of a coloring are laid out.
pub struct Form {
    pub layout: Layout,
    pub color_column: usize,
    pub is_dimacs: bool,
}

impl Form {
    pub fn sniff(sample: &[u8]) -> Result<Self> {
        let plain = |layout: Layout| Self {
            layout,
            color_column: 2,
            is_dimacs: false,
        };
        let is_tabbed_edge =
            |line: &[u8]| match line.split(|&byte| byte == b'\t').collect::<Vec<&[u8]>>()[..] {
                [_, _, color] => whole_number(trim(color)).is_some(),
                _ => false,
            };
        let mut rows = Cursor::new(sample)
            .filter(|line| !matches!(trim(line), [] | [b'#', ..]))
            .take(100)
            .peekable();
        let is_ours = Heading::find(sample).is_some();
        if (is_ours && rows.peek().is_none_or(|line| line.contains(&b'\t')))
            || rows.all(is_tabbed_edge)
        {
            return Ok(plain(Layout::bare(Delimiter::Verbatim)));
        }
        foreign::refuse_text(sample)?;
        if matrix_market::recognizes(sample) {
            return Err(Error::input(
                "Matrix Market is not read as a coloring; keep the edges, CSV or binary form for that",
            ));
        }
        if dimacs::recognizes(sample) {
            return Ok(Self {
                layout: Layout {
                    columns: [1, 2],
                    ..Layout::bare(Delimiter::Blanks)
                },
                color_column: 3,
                is_dimacs: true,
            });
        }

        // A first row that has a color is an edge, however much it looks like a header.
        let sniff_with = |header: Option<bool>| {
            let options = ReadOptions {
                header,
                ..ReadOptions::default()
            };
            sniff(sample, &options, &mut Notes::new(&options))
        };
        let (mut layout, rows) = sniff_with(Some(false))?;
        let has_a_color = |row: &SampleRow<'_>| whole_number(row.fields.get(2)).is_some();
        if !is_ours && !rows.first().is_some_and(has_a_color) {
            layout = sniff_with(None)?.0;
        }
        if layout.spelling == Spelling::PerhapsGuarded {
            layout.spelling = Spelling::Guarded;
        }
        let named = layout
            .header
            .iter()
            .rposition(|name| is_any_of(name, &["color", "colour", "edge_color"]));
        if named.is_none() && layout.width > 3 {
            return Err(Error::input(
                "cannot tell which column holds the color; name it `color` in a header, or keep only `u v color`",
            ));
        }
        let unused = (0..3).find(|column| !layout.columns.contains(column));
        Ok(Self {
            color_column: named.or(unused).unwrap_or(2),
            ..plain(layout)
        })
    }
}
