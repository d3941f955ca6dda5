//! Recognizes what `--annotate` writes: the rows of the graph's file, each with one more cell.

use super::{Evidence, OtherCells, Roles, color_names};
use crate::{
    first_rows::Comparison, ingest::bytes::numbers::whole_number, stored::colored_rows::Purpose,
};

impl Evidence<'_> {
    pub(super) fn as_annotated_copy(&self) -> Option<Roles> {
        if !self.may_need_last_cells() {
            return None;
        }
        let ends = self.ends_in_the_graphs_file()?;
        let count = self.request.options.count.as_ref();
        let count = count.and_then(|count| self.position(count));
        let mut min_width = 1 + ends.into_iter().chain(count).max()?;

        // `u v color` is also a line of forbidden colors as typed, where other lines list several.
        let may_be_typed = self.request.purpose == Purpose::Forbidden && self.names.is_empty();
        let mut is_confirmed = false;
        if let Some(graph) = self.request.graph.get() {
            let first_rows = &graph.interpretation.first_rows;
            min_width = min_width.max(first_rows.min_width);
            for row in self.rows.iter().filter(|row| row.list.len() > min_width) {
                // Between blanks, the empty color of such a row leaves no cell.
                let is_no_edge = row.get(ends[0]) == row.get(ends[1])
                    || count.and_then(|column| whole_number(row.get(column))) == Some(0);
                match first_rows.compare(&row.list[..row.list.len() - 1], ends) {
                    Comparison::Same => is_confirmed |= row.list.len() > 3 || !may_be_typed,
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

    /// With three columns, or a header that lines up with the rows, a column will do.
    fn may_need_last_cells(&self) -> bool {
        let lengths = || self.rows.iter().map(|row| row.list.len());
        let is_wide = self.names.len() > 3 || lengths().any(|length| length > 3);
        let lines_up = lengths().all(|length| length == self.names.len());
        let last_name = self.names.last();
        is_wide && !lines_up && last_name.is_none_or(|name| color_names::is_ours(name))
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
