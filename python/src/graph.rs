//! Graphs: built from arrays, or read from files.

use std::path::PathBuf;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::{IntoPyObjectExt, exceptions::PyIndexError, prelude::*};
use vizing::{Format, GraphBuilder, Input, Label, OrderedGraph, ReadOptions};

use crate::{
    constraints::Constraints,
    errors::{Told, with_keywords},
    options::ReadKeywords,
    side::Side,
    worker::{Run, check_at},
};

#[pyclass(frozen, module = "pyvizing._native")]
pub struct Graph {
    pub graph: OrderedGraph,
    /// The file that it was read from, which no result may overwrite.
    pub source: Option<PathBuf>,
}

#[pyfunction]
pub fn build(
    py: Python<'_>,
    first: Side,
    second: Side,
    bipartite: bool,
    run: Run,
) -> PyResult<Graph> {
    let size = first.cells.len() + first.vertex_count() + second.vertex_count();
    let graph = run.call_on(py, size, move |context| {
        let mut builder = if bipartite {
            GraphBuilder::bipartite()
        } else {
            GraphBuilder::new()
        };
        if let (Some(from), Some(to)) = (&first.labels, &second.labels) {
            builder.add_encoded_columns((from, &first.cells), (to, &second.cells))?;
            return builder.build(context);
        }
        let [mut first_text, mut second_text] = [String::new(), String::new()];
        for &vertex in &first.vertices {
            builder.add_vertex(first.label(vertex, &mut first_text)?)?;
        }
        for &vertex in &second.vertices {
            builder.add_column_vertex(second.label(vertex, &mut second_text)?)?;
        }
        for (edge, (&u, &v)) in first.cells.iter().zip(&second.cells).enumerate() {
            check_at(edge, context)?;
            builder.add_edge(
                first.label(u, &mut first_text)?,
                second.label(v, &mut second_text)?,
            )?;
        }
        builder.build(context)
    })?;
    Ok(Graph {
        graph,
        source: None,
    })
}

#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, keywords: ReadKeywords, run: Run) -> PyResult<Graph> {
    let mut input = Input::path(&path);
    if !keywords.mmap {
        input = input.without_mapping();
    }
    let options = keywords.into_options()?;
    let graph = run.call(py, move |context| {
        vizing::read_graph(input, &options, context)
    })?;
    Ok(Graph {
        graph: graph.into(),
        source: std::path::absolute(path).ok(),
    })
}

/// The graph whose bytes [`Graph::to_csr`] gave.
#[pyfunction]
pub fn from_csr(py: Python<'_>, bytes: Vec<u8>, source: Option<PathBuf>) -> PyResult<Graph> {
    let graph = Run::default().call(py, move |context| {
        let input = Input::reader("a pickled graph", bytes.as_slice());
        vizing::read_graph(input, &ReadOptions::default(), context)
    })?;
    Ok(Graph {
        graph: graph.into(),
        source,
    })
}

/// A clash's vertex, color and edges.
type Clash = (u32, u32, Vec<usize>);

#[pymethods]
impl Graph {
    #[getter]
    fn vertex_count(&self) -> u64 {
        self.graph.csr().info().vertices
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    #[getter]
    fn max_degree(&self) -> u32 {
        self.graph.csr().info().max_degree
    }

    #[getter]
    fn row_count(&self) -> Option<u64> {
        self.graph.csr().info().rows
    }

    #[getter]
    fn is_multigraph(&self) -> bool {
        self.graph.csr().info().multigraph
    }

    #[getter]
    fn is_directed(&self) -> bool {
        self.graph.csr().info().directed
    }

    #[getter]
    fn self_loops(&self) -> u64 {
        self.graph.csr().info().self_loops
    }

    #[getter]
    fn duplicates(&self) -> u64 {
        self.graph.csr().info().duplicates
    }

    #[getter]
    fn read_as(&self) -> String {
        let graph = self.graph.csr();
        graph
            .interpretation()
            .summary()
            .unwrap_or_else(|| graph.info().format.to_string())
    }

    /// The names of all columns, if it was read from a table with a header.
    #[getter]
    fn column_names(&self) -> Vec<String> {
        let layout = self.graph.csr().interpretation().layout.as_ref();
        layout.map_or_else(Vec::new, |layout| layout.all_names.clone())
    }

    #[getter]
    fn source(&self) -> Option<PathBuf> {
        self.source.clone()
    }

    fn told(&self, py: Python<'_>) -> PyResult<Told> {
        Told::of(py, self.graph.csr().interpretation())
    }

    /// A CSR file, which lacks loops and the order of the edges.
    fn to_csr(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let graph = self.graph.clone();
        Run::default().call(py, move |context| {
            let mut bytes = Vec::new();
            vizing::write_graph(graph.csr(), Format::Csr, &mut bytes, context)?;
            Ok(bytes)
        })
    }

    fn labels(&self, py: Python<'_>, vertices: Vec<u32>) -> PyResult<Vec<Py<PyAny>>> {
        let label = |vertex: u32| {
            if u64::from(vertex) >= self.vertex_count() {
                return Err(PyIndexError::new_err(format!(
                    "there is no vertex {vertex}"
                )));
            }
            match self.graph.csr().label(vertex) {
                Label::Number(number) => number.into_py_any(py),
                Label::Text(text) => text.into_py_any(py),
            }
        };
        vertices.into_iter().map(label).collect()
    }

    fn has_vertex(&self, label: &str) -> bool {
        let graph = self.graph.csr();
        graph.find(label.into()).is_some() || graph.find_column(label.into()).is_some()
    }

    /// The two vertices of each edge, one after the other.
    fn ends<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u32>> {
        let ends: Vec<u32> = py.detach(|| self.graph.edges().flat_map(<[u32; 2]>::from).collect());
        ends.into_pyarray(py)
    }

    fn repeated(
        &self,
        py: Python<'_>,
        counts: PyReadonlyArray1<'_, u32>,
        run: Run,
    ) -> PyResult<Self> {
        let graph = self.graph.clone();
        let counts = counts.as_array().to_vec();
        Ok(Self {
            graph: run.call(py, move |context| graph.repeated(&counts, context))?,
            source: self.source.clone(),
        })
    }

    fn directed(&self, py: Python<'_>, run: Run) -> PyResult<Self> {
        let graph = self.graph.clone();
        Ok(Self {
            graph: run.call_on(py, self.edge_count(), move |context| {
                graph.directed(context)
            })?,
            source: self.source.clone(),
        })
    }

    fn merged<'py>(
        &self,
        py: Python<'py>,
        run: Run,
    ) -> PyResult<(Self, Bound<'py, PyArray1<u32>>)> {
        let graph = self.graph.clone();
        let (graph, numbers) =
            run.call_on(py, self.edge_count(), move |context| graph.merged(context))?;
        let source = self.source.clone();
        Ok((Self { graph, source }, numbers.into_pyarray(py)))
    }

    /// The first few constraints that the colors break, in words.
    fn breaches(
        &self,
        py: Python<'_>,
        colors: PyReadonlyArray1<'_, u32>,
        constraints: &Constraints,
    ) -> PyResult<Vec<String>> {
        let graph = self.graph.clone();
        let colors = colors.as_array().to_vec();
        let constraints = constraints.0.clone();
        let breaches = Run::default().call_on(py, colors.len(), move |context| {
            graph.breaches(&colors, &constraints, context)
        })?;
        Ok(breaches
            .iter()
            .map(|breach| with_keywords(&breach.message))
            .collect())
    }

    fn longest_run(
        &self,
        py: Python<'_>,
        colors: PyReadonlyArray1<'_, u32>,
    ) -> PyResult<Option<u32>> {
        let graph = self.graph.clone();
        let colors = colors.as_array().to_vec();
        Run::default().call_on(py, colors.len(), move |context| {
            graph.longest_run(&colors, context)
        })
    }

    fn clashes(&self, py: Python<'_>, colors: PyReadonlyArray1<'_, u32>) -> PyResult<Vec<Clash>> {
        let graph = self.graph.clone();
        let colors = colors.as_array().to_vec();
        let clashes = Run::default().call_on(py, colors.len(), move |context| {
            graph.clashes(&colors, context)
        })?;
        Ok(clashes
            .into_iter()
            .map(|clash| (clash.vertex, clash.color, clash.edges))
            .collect())
    }
}
