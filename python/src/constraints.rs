//! The constraints of a schedule, which Python fills step by step.

use numpy::PyReadonlyArray1;
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::{errors::Told, graph::Graph, rows::Rows, worker::Run};

#[pyclass(module = "pyvizing._native")]
pub struct Constraints(pub vizing::Constraints);

#[pymethods]
impl Constraints {
    #[new]
    fn new(max_class_size: Option<u64>, spread: bool, first_color: u32) -> Self {
        let mut constraints = vizing::Constraints::default();
        constraints.max_class_size = max_class_size;
        constraints.spread = spread;
        constraints.first_color = first_color;
        Self(constraints)
    }

    /// Pins edges by their numbers.
    fn pin(
        &mut self,
        edges: PyReadonlyArray1<'_, u32>,
        colors: PyReadonlyArray1<'_, u32>,
    ) -> PyResult<()> {
        let first_color = self.0.first_color;
        for (&edge, &color) in edges.as_array().iter().zip(colors.as_array()) {
            let Some(color) = color.checked_sub(first_color) else {
                let message =
                    format!("pin= has the color {color}, below first_color={first_color}");
                return Err(PyValueError::new_err(message));
            };
            self.0.pin(edge as usize, color);
        }
        Ok(())
    }

    fn add_rows(&mut self, py: Python<'_>, graph: &Graph, rows: &Rows) -> PyResult<Told> {
        let graph = graph.graph.clone();
        let Rows { rows, options } = rows.clone();
        let mut constraints = std::mem::take(&mut self.0);
        let (constraints, told) =
            Run::default().call_on(py, graph.edge_count(), move |context| {
                let told = constraints.add_rows(&rows, &graph, &options, context)?;
                Ok((constraints, told))
            })?;
        self.0 = constraints;
        Told::of(py, &told)
    }
}
