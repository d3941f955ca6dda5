//! Reads the rows of a table whose columns have their roles.

use super::{
    batch::{Batch, Outcome, Remark, expected},
    color_list, numbered, plain_rows,
    roles::{OtherCells, color_names},
    table::{Table, is_commented_out},
};
use crate::{
    ingest::bytes::{
        blocks::Stop,
        cursor::{Cursor, is_comment, trim},
        fields::Fields,
        numbers::whole_number,
    },
    setting::Setting,
    stored::{colored_rows::Purpose, heading::csv_header_spaces},
    text::quoted,
};

/// A row, split into cells.
pub struct Row<'r, 'a> {
    pub fields: &'r Fields<'a>,
    /// Its first line, trimmed.
    pub text: &'a [u8],
    pub line: u64,
}

impl Table<'_> {
    pub fn read_block(&self, cursor: &mut Cursor<'_>, batch: &mut Batch) -> Result<(), Stop> {
        let delimiter = self.syntax.delimiter;
        let may_be_plain = self.key.is_none() && self.roles.reads_u_v_color();
        let mut fields = Fields::default();
        while !cursor.rest().is_empty() {
            if may_be_plain && plain_rows::read(cursor, delimiter.byte(), batch) > 0 {
                continue;
            }
            let line = cursor.line + 1;
            let text = trim(cursor.peek_line().unwrap_or_default());
            let outcome = if self.is_a_remark(text) {
                cursor.next();
                self.read_remark(text, line, batch)
            } else {
                delimiter.split(cursor, &mut fields, self.syntax.trailing_comments)?;
                let fields = &fields;
                self.read_row(&Row { fields, text, line }, batch)
            };
            batch.record(line, outcome);
        }
        Ok(())
    }

    fn is_a_remark(&self, text: &[u8]) -> bool {
        text.starts_with(b"# ") || (self.is_dimacs && numbered::is_dimacs_remark(text))
    }

    fn read_remark(&self, text: &[u8], line: u64, batch: &mut Batch) -> Outcome {
        let remark = if self.is_dimacs {
            numbered::refuse_late_key(text)?;
            numbered::dimacs_remark(text)
        } else {
            Remark::of_comment(text)
        };
        batch.remarks.extend(remark.map(|remark| (line, remark)));
        Ok(())
    }

    #[inline]
    fn read_row(&self, row: &Row<'_, '_>, batch: &mut Batch) -> Outcome {
        // A first column that is no end may hold such names as `#12`.
        let may_be_named_so =
            self.request.purpose == Purpose::Coloring && !self.roles.ends.contains(&0);
        let is_a_comment = !may_be_named_so && is_commented_out(row.text, row.fields, self.request);
        if is_a_comment || row.fields.width() == 0 {
            return Ok(());
        }
        let outcome = match self.request.purpose {
            Purpose::Forbidden if self.key.is_none() => self.read_forbidden(row, batch),
            _ => self.read_edge(row, batch),
        };
        outcome.or_else(|fault| self.excuse(row, batch).ok_or(fault))
    }

    /// A row that could not be read does no harm if it is a comment, or a header in the wrong
    /// place.
    #[cold]
    fn excuse(&self, row: &Row<'_, '_>, batch: &mut Batch) -> Option<()> {
        let cells = &row.fields.list[..row.fields.width()];
        if let Some(two_spaces) = csv_header_spaces(cells) {
            batch
                .remarks
                .push((row.line, Remark::CsvHeader(two_spaces)));
            return Some(());
        }
        let is_the_header = cells == self.header || color_names::is_ours(cells.last()?);
        let graph = self.request.graph;
        let is_about_the_graph = match self.request.purpose {
            Purpose::Forbidden => graph.has_vertex(&cells[0]),
            _ => graph.has_edge(&cells[0], row.fields.get(1)),
        };
        let is_a_comment = is_comment(row.text) && !is_about_the_graph;
        (is_the_header || is_a_comment).then_some(())
    }

    #[inline]
    fn read_edge(&self, row: &Row<'_, '_>, batch: &mut Batch) -> Outcome {
        let fields = row.fields;
        let ends = [0, 1].map(|end| fields.get(self.roles.ends[end]));
        let cell = fields.get(self.roles.color_in(fields));
        // Between blanks, the empty color that `--annotate` gives to some rows leaves no cell.
        let may_have_lost_a_cell =
            self.roles.other_cells == OtherCells::LastIsColor && self.syntax.delimiter.is_blanks();
        if (cell.is_empty() || may_have_lost_a_cell) && self.stands_for_no_edge(fields, ends) {
            return Ok(());
        }
        self.refuse_surplus(row)?;
        let Some(color) = whole_number(cell) else {
            return self.read_colorless(row, ends, cell, batch);
        };
        let Some(key) = &self.key else {
            return batch.push_edge(ends, color, row.line);
        };
        match [0, 1].map(|end| key.label(ends[end], end)) {
            [Some(u), Some(v)] => batch.push_edge([&u, &v], color, row.line),
            _ => Err(expected("ids whose labels the comments give", row.text)),
        }
    }

    /// A loop, or a row whose count is 0.
    fn stands_for_no_edge(&self, fields: &Fields<'_>, ends: [&[u8]; 2]) -> bool {
        let count = self.roles.count.map(|column| fields.get(column));
        let is_a_loop = ends[0] == ends[1] && !self.request.has_two_spaces();
        is_a_loop || count.and_then(whole_number) == Some(0)
    }

    #[cold]
    fn read_colorless(
        &self,
        row: &Row<'_, '_>,
        ends: [&[u8]; 2],
        cell: &[u8],
        batch: &mut Batch,
    ) -> Outcome {
        let is_a_pin = self.request.purpose == Purpose::Pins;
        let has_both_ends = ends.iter().all(|end| !end.is_empty());
        // Two cells alone are more likely a vertex and a color.
        let has_a_place_for_it = row.fields.list.len() > 2 || !self.header.is_empty();
        if is_a_pin && cell.is_empty() && has_both_ends && has_a_place_for_it {
            batch.colorless.push(row.line);
            return Ok(());
        }
        if is_a_pin && color_list::parse(cell).is_some() {
            return Err(format!(
                "a pin has one color, not {}; to allow a choice, ⟨forbid⟩ the others",
                quoted(cell)
            ));
        }
        Err(expected(
            "`u v color`, with a whole number as the color",
            row.text,
        ))
    }

    /// Refuses a number in a column that the first rows did not have.
    #[inline]
    pub fn refuse_surplus(&self, row: &Row<'_, '_>) -> Outcome {
        let OtherCells::RefusedFrom(width) = self.roles.other_cells else {
            return Ok(());
        };
        let mut surplus = row.fields.list.iter().skip(width);
        if !surplus.any(|cell| whole_number(cell).is_some()) {
            return Ok(());
        }
        Err(format!(
            "{} has more cells than the rows above; say which holds the color with {} or {}",
            quoted(row.text),
            Setting::ColorColumn(self.roles.colors[0] + 1),
            Setting::ColorInLastCell
        ))
    }
}
