//! The limits of a schedule, which Python fills step by step.

use numpy::PyReadonlyArray1;
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::{errors::Told, graph::Graph, rows::Rows, worker::Run};

#[pyclass(module = "pyvizing._native")]
pub struct Limits(pub vizing::Limits);

#[pymethods]
impl Limits {
    #[new]
    fn new(max_class_size: Option<u64>, spread: bool, first_color: u32) -> Self {
        let mut limits = vizing::Limits::default();
        limits.max_class_size = max_class_size;
        limits.spread = spread;
        limits.first_color = first_color;
        Self(limits)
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
        let mut limits = std::mem::take(&mut self.0);
        let (limits, told) = Run::default().call_on(py, graph.edge_count(), move |context| {
            let told = limits.add_rows(&rows, &graph, &options, context)?;
            Ok((limits, told))
        })?;
        self.0 = limits;
        Told::of(py, &told)
    }
}
