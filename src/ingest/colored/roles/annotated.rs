//! Recognizes what `--annotate` writes: the rows of the graph's file, each with one more cell.

use super::{Evidence, OtherCells, Roles, color_names};
use crate::{
    first_rows::Comparison,
    ingest::bytes::{fields::Fields, numbers::whole_number},
    stored::colored_rows::Purpose,
};

impl Evidence<'_> {
    /// With three columns, or a header that lines up with the rows, there is nothing to recognize.
    pub(super) fn as_annotated_copy(&self) -> Option<Roles> {
        let is_as_wide_as_names = |row: &&Fields<'_>| row.list.len() == self.names.len();
        let has_a_fourth_cell = self.rows.iter().any(|row| row.list.len() > 3);
        let has_our_name = self
            .names
            .last()
            .is_none_or(|name| color_names::is_ours(name));
        let is_misaligned = !self.names.is_empty() && self.names.len() > 3;
        if !(has_a_fourth_cell || is_misaligned)
            || !has_our_name
            || self.rows.iter().all(is_as_wide_as_names)
        {
            return None;
        }
        let ends = self.ends_in_the_graphs_file()?;
        let count = self.request.options.count.as_ref();
        let count = count.and_then(|count| self.position(count));
        let mut min_width = 1 + ends.into_iter().chain(count).max()?;

        let mut is_confirmed = false;
        if let Some(graph) = self.request.graph.get() {
            let first_rows = &graph.interpretation.first_rows;
            min_width = min_width.max(first_rows.min_width);
            for row in self.rows.iter().filter(|row| row.list.len() > min_width) {
                // Between blanks, the empty color of such a row leaves no cell.
                let is_no_edge = row.get(ends[0]) == row.get(ends[1])
                    || count.and_then(|column| whole_number(row.get(column))) == Some(0);
                match first_rows.compare(&row.list[..row.list.len() - 1], ends) {
                    Comparison::Same => is_confirmed = true,
                    Comparison::Different if !is_no_edge => return None,
                    _ => {}
                }
            }
        }
        (is_confirmed || self.is_said_to_be_annotated()).then(|| Roles {
            count,
            ..Roles::new(ends.into(), min_width, OtherCells::LastIsColor)
        })
    }

    fn ends_in_the_graphs_file(&self) -> Option<[usize; 2]> {
        if let Some(layout) = self.request.graph.layout() {
            return Some(layout.columns.map(|number| number - 1));
        }
        match &self.request.options.columns {
            Some([first, second]) => Some([self.position(first)?, self.position(second)?]),
            None => Some(self.as_a_graph.as_ref()?.0),
        }
    }

    /// To describe the columns of a coloring as those of its graph says that it is such a copy.
    fn is_said_to_be_annotated(&self) -> bool {
        let options = self.request.options;
        let is_described = options.columns.is_some() || options.count.is_some();
        is_described && self.request.purpose == Purpose::Coloring && self.names.is_empty()
    }
}
