//! A table as it is printed: with the labels of its rows first, below an empty corner.

use std::sync::Arc;

use super::columns::{ColumnReader, Columns};

struct LabelsFirst {
    table: Arc<dyn Columns>,
    names: Vec<String>,
}

pub fn labels_first(table: &Arc<dyn Columns>) -> Arc<dyn Columns> {
    let table = Arc::clone(table);
    let mut names = table.names().to_vec();
    if !table.ends_with_row_labels() || names.pop().is_none() {
        return table;
    }
    names.insert(0, String::new());
    Arc::new(LabelsFirst { table, names })
}

impl Columns for LabelsFirst {
    fn width(&self) -> usize {
        self.table.width()
    }

    fn likely_rows(&self) -> u64 {
        self.table.likely_rows()
    }

    fn names(&self) -> &[String] {
        &self.names
    }

    fn column(&self, number: usize) -> Box<dyn ColumnReader> {
        let last = self.width() - 1;
        self.table.column(number.checked_sub(1).unwrap_or(last))
    }
}
