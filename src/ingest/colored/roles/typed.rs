//! Forbidden colors as people type them: a vertex or an edge, then any number of colors.
//!
//! Where labels are numbers, `1 2 3` could be either. It is the edge 1–2 with the color 3.

use super::{Evidence, OtherCells, Roles, colors::Given, is_a_color};
use crate::{
    ingest::{
        bytes::{fields::Fields, numbers::whole_number},
        colored::Request,
        notes::Notes,
    },
    interpretation::Doubt,
    setting::Setting,
    stored::colored_rows::Purpose,
    text::quoted,
};

/// Whether a row's second cell may be a vertex, even if it looks like a color.
pub fn may_be_second_end(row: &Fields<'_>, request: Request<'_>) -> bool {
    let [first, second] = [row.get(0), row.get(1)];
    let are_numbers = whole_number(first).is_some() && whole_number(second).is_some();
    let is_everyone = first == b"*" && !request.graph.has_vertex(first);
    are_numbers || (!is_everyone && request.graph.has_vertex(second))
}

impl Evidence<'_> {
    pub(super) fn as_typed(&self, given: Option<Given>, notes: &mut Notes<'_>) -> Option<Roles> {
        let is_color = |cell: &[u8]| is_a_color(cell, Purpose::Forbidden);
        let is_typed = |row: &&Fields<'_>| {
            let mut later_cells = row.list.iter().skip(2);
            row.width() <= 3 || later_cells.all(|cell| cell.is_empty() || is_color(cell))
        };
        let is_forbidden = self.request.purpose == Purpose::Forbidden;
        if !is_forbidden || !self.names.is_empty() || !self.rows.iter().all(is_typed) {
            return None;
        }

        let has_a_color_second = |row: &&&Fields<'_>| row.width() > 2 && is_color(row.get(1));
        let (ambiguous, with_one_end): (Vec<&Fields<'_>>, Vec<_>) = self
            .rows
            .iter()
            .filter(has_a_color_second)
            .partition(|row| may_be_second_end(row, self.request));
        let numbers_are_colors = match given {
            Some(Given::Column(0)) => return None,
            Some(Given::Column(1)) => true,
            Some(Given::Column(2)) => false,
            // Else the option is meant for another file.
            Some(_) if with_one_end.is_empty() && self.width > 3 => return None,
            _ => self.guess_second_cells(&ambiguous, notes),
        };
        let other_cells = OtherCells::AsTyped { numbers_are_colors };
        Some(Roles::new(vec![0, 1], 2, other_cells))
    }

    /// Whether the second cells of these `rows` are colors. Only three cells that name an edge
    /// leave no doubt.
    fn guess_second_cells(&self, rows: &[&Fields<'_>], notes: &mut Notes<'_>) -> bool {
        let is_an_edge = |row: &Fields<'_>| self.request.graph.has_edge(row.get(0), row.get(1));
        let Some(row) = rows.iter().find(|row| row.width() > 3 || !is_an_edge(row)) else {
            return false;
        };
        let are_colors =
            rows.iter().any(|row| row.width() > 3) && !rows.iter().all(|row| is_an_edge(row));
        let [as_colors, as_ends] = [2, 3].map(Setting::ColorColumn);
        let (taken, other, confirmation, cure) = if are_colors {
            ("a color", "a vertex", as_colors, as_ends)
        } else {
            ("a vertex", "a color", as_ends, as_colors)
        };
        let [first, second] = [row.get(0), row.get(1)].map(quoted);
        notes.doubt(Doubt {
            line: None,
            message: format!(
                "took {second} after {first} for {taken}, and likewise in other rows; \
                 if it is {other}, pass {cure}"
            ),
            summary: "a cell may be a color or a vertex",
            cure: Some(cure),
            confirmation: Some(confirmation),
        });
        are_colors
    }
}
