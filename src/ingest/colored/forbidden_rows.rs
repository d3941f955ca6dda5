//! Reads a row of a table of forbidden colors: a vertex or an edge, and any number of colors.

use super::{
    batch::{Batch, Outcome, expected},
    color_list,
    roles::{OtherCells, may_be_second_end},
    table::Table,
    table_rows::Row,
};
use crate::{ingest::bytes::fields::Fields, stored::colored_rows::Target};

impl Table<'_> {
    pub fn read_forbidden(&self, row: &Row<'_, '_>, batch: &mut Batch) -> Outcome {
        self.refuse_surplus(row)?;
        let fields = row.fields;
        let misshapen = || expected("`vertex color` or `u v color`", row.text);
        let has_one_end = self.has_one_end(fields);
        let target = self.target(fields, has_one_end).ok_or_else(misshapen)?;
        let mut columns = self.color_columns(fields, has_one_end);

        // Below a header, and in an annotated table, an empty cell says that nothing is forbidden.
        let has_its_cell = columns.iter().any(|&column| column < fields.list.len());
        let is_annotated = self.roles.other_cells == OtherCells::LastIsColor;
        let may_be_empty = is_annotated || (has_its_cell && !self.header.is_empty());
        columns.retain(|&column| !fields.get(column).is_empty());
        if (columns.is_empty() && !may_be_empty) || self.is_an_edge_below_one_end(fields) {
            return Err(misshapen());
        }
        for column in columns {
            batch.push_forbidden(target, fields.get(column), row.line)?;
        }
        Ok(())
    }

    fn has_one_end(&self, fields: &Fields<'_>) -> bool {
        let OtherCells::AsTyped { numbers_are_colors } = self.roles.other_cells else {
            return self.roles.ends.len() == 1;
        };
        let is_second_a_color = || {
            (numbers_are_colors || !may_be_second_end(fields, self.request))
                && color_list::parse(fields.get(1)).is_some()
        };
        fields.width() <= 2 || is_second_a_color()
    }

    fn target<'f>(&self, fields: &'f Fields<'_>, has_one_end: bool) -> Option<Target<&'f [u8]>> {
        let first = fields.get(self.roles.ends[0]);
        if has_one_end {
            return (!first.is_empty()).then(|| self.roles.lone_vertex(first));
        }
        match (first, fields.get(self.roles.ends[1])) {
            ([], []) => None,
            (row, []) => Some(Target::Row(row)),
            ([], column) => Some(Target::Column(column)),
            (first, second) => Some(Target::Edge(first, second)),
        }
    }

    fn color_columns(&self, fields: &Fields<'_>, has_one_end: bool) -> Vec<usize> {
        let all_from = |first: usize| (first..fields.list.len()).collect();
        match self.roles.other_cells {
            OtherCells::AsTyped { .. } if has_one_end => all_from(1),
            OtherCells::AsTyped { .. } | OtherCells::MoreColors => all_from(self.roles.colors[0]),
            OtherCells::LastIsColor => vec![self.roles.color_in(fields)],
            OtherCells::Ignored | OtherCells::RefusedFrom(_) => self.roles.colors.clone(),
        }
    }

    /// Whether a row below `vertex,color` may as well be `u,v,color`.
    fn is_an_edge_below_one_end(&self, fields: &Fields<'_>) -> bool {
        self.header.len() == 2
            && fields.width() == 3
            && self.request.options.color_column.is_none()
            && self.request.graph.has_edge(fields.get(0), fields.get(1))
    }
}
