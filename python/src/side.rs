//! A column of labels, as Python's `_columns.Side` holds it.

use numpy::PyReadonlyArray1;
use pyo3::{Borrowed, prelude::*};
use vizing::{Error, Label};

/// The arrays are copies, so that Python may go on to change its own.
pub struct Side {
    /// Each is an index into any `labels`, and else the label itself.
    pub cells: Vec<u64>,
    /// Without `labels`, more vertices, which may have no edge.
    pub vertices: Vec<u64>,
    is_signed: bool,
    pub labels: Option<Vec<String>>,
}

type Array<'py> = PyReadonlyArray1<'py, u64>;

impl FromPyObject<'_, '_> for Side {
    type Error = PyErr;

    fn extract(side: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (cells, vertices, is_signed, labels): (Array<'_>, Option<Array<'_>>, _, _) =
            side.extract()?;
        let copy = |array: Array<'_>| array.as_array().to_vec();
        Ok(Self {
            cells: copy(cells),
            vertices: vertices.map(copy).unwrap_or_default(),
            is_signed,
            labels,
        })
    }
}

impl Side {
    /// How many vertices it has beside its cells.
    pub fn vertex_count(&self) -> usize {
        self.labels.as_ref().map_or(self.vertices.len(), Vec::len)
    }

    /// The label that a cell stands for. A negative number is text, which goes into `text`.
    #[inline]
    pub fn label<'a>(&'a self, cell: u64, text: &'a mut String) -> vizing::Result<Label<'a>> {
        if let Some(labels) = &self.labels {
            let label = labels.get(cell as usize).map(|label| Label::Text(label));
            return label.ok_or_else(|| Error::Options(format!("vertex {cell} has no label")));
        }
        if self.is_signed && cell.cast_signed() < 0 {
            *text = cell.cast_signed().to_string();
            return Ok(Label::Text(text));
        }
        Ok(Label::Number(cell))
    }
}
