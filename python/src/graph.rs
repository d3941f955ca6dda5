//! Graphs: built from arrays, or read from files.

use std::path::PathBuf;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::{IntoPyObjectExt, exceptions::PyIndexError, prelude::*, types::PyDict};
use vizing::{Error, GraphBuilder, Input, Label, OrderedGraph};

use crate::{
    errors::{keywords, with_keywords},
    limits::LimitKeywords,
    options::ReadKeywords,
    worker::Run,
};

const EDGES_BETWEEN_LOOKS: usize = 1 << 12;

#[pyclass(frozen, module = "pyvizing._native")]
pub struct Graph {
    pub graph: OrderedGraph,
    /// The file that it was read from, which no result may overwrite.
    pub source: Option<PathBuf>,
}

/// What Python's `_edges.Side` holds: one end of every edge.
#[derive(FromPyObject)]
pub struct Side<'py> {
    ends: PyReadonlyArray1<'py, u64>,
    vertices: Option<PyReadonlyArray1<'py, u64>>,
    signed: bool,
    labels: Option<Vec<String>>,
}

/// The same, copied, so that Python may go on to change its arrays.
struct OwnedSide {
    ends: Vec<u64>,
    vertices: Vec<u64>,
    is_signed: bool,
    labels: Option<Vec<String>>,
}

#[pyfunction]
pub fn build(
    py: Python<'_>,
    first: Side<'_>,
    second: Side<'_>,
    bipartite: bool,
    run: Run,
) -> PyResult<Graph> {
    let first = OwnedSide::from(first);
    let second = OwnedSide::from(second);
    let size = first.ends.len() + first.vertices.len() + second.vertices.len();
    let graph = run.call_on(py, size, move |context| {
        let mut builder = if bipartite {
            GraphBuilder::bipartite()
        } else {
            GraphBuilder::new()
        };
        // With one id space, both sides go by the first one's labels.
        let second_labels = if bipartite {
            &second.labels
        } else {
            &first.labels
        };
        let mut texts = [String::new(), String::new()];
        let [first_text, second_text] = &mut texts;
        for &vertex in &first.vertices {
            builder.add_vertex(first.label(vertex, &first.labels, first_text)?)?;
        }
        for &vertex in &second.vertices {
            builder.add_column_vertex(second.label(vertex, second_labels, second_text)?)?;
        }
        for (edge, (&u, &v)) in first.ends.iter().zip(&second.ends).enumerate() {
            if edge % EDGES_BETWEEN_LOOKS == 0 && context.is_cancelled() {
                return Err(Error::Cancelled);
            }
            builder.add_edge(
                first.label(u, &first.labels, first_text)?,
                second.label(v, second_labels, second_text)?,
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

impl From<Side<'_>> for OwnedSide {
    fn from(side: Side<'_>) -> Self {
        let copy = |array: PyReadonlyArray1<'_, u64>| array.as_array().to_vec();
        Self {
            ends: copy(side.ends),
            vertices: side.vertices.map(copy).unwrap_or_default(),
            is_signed: side.signed,
            labels: side.labels,
        }
    }
}

impl OwnedSide {
    /// A value is an index into any `labels`, and else the label itself. A negative one is text.
    fn label<'a>(
        &self,
        value: u64,
        labels: &'a Option<Vec<String>>,
        text: &'a mut String,
    ) -> vizing::Result<Label<'a>> {
        if let Some(labels) = labels {
            let label = labels.get(value as usize).map(Label::from);
            return label.ok_or_else(|| Error::Options(format!("vertex {value} has no label")));
        }
        if self.is_signed && value.cast_signed() < 0 {
            *text = value.cast_signed().to_string();
            return Ok(Label::Text(text));
        }
        Ok(Label::Number(value))
    }
}

/// A doubt's message, and its cure as keyword arguments.
type Doubt = (String, Option<Py<PyDict>>);
/// A clash's vertex, color and edges.
type Clash = (u32, u32, Vec<usize>);

#[pymethods]
impl Graph {
    #[getter]
    fn vertex_count(&self) -> u64 {
        self.graph.graph().info().vertices
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.graph.edge_count()
    }

    #[getter]
    fn max_degree(&self) -> u32 {
        self.graph.graph().info().max_degree
    }

    #[getter]
    fn row_count(&self) -> Option<u64> {
        self.graph.graph().info().rows
    }

    #[getter]
    fn is_multigraph(&self) -> bool {
        self.graph.graph().info().multigraph
    }

    #[getter]
    fn self_loops(&self) -> u64 {
        self.graph.graph().info().self_loops
    }

    #[getter]
    fn duplicates(&self) -> u64 {
        self.graph.graph().info().duplicates
    }

    #[getter]
    fn read_as(&self) -> String {
        let graph = self.graph.graph();
        graph
            .interpretation()
            .summary()
            .unwrap_or_else(|| graph.info().format.to_string())
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.graph
            .graph()
            .notes()
            .iter()
            .map(|note| with_keywords(note))
            .collect()
    }

    fn doubts(&self, py: Python<'_>) -> PyResult<Vec<Doubt>> {
        let mut doubts = Vec::new();
        for doubt in &self.graph.graph().interpretation().doubts {
            let cure = doubt.cure.map(|cure| keywords(py, cure)).transpose()?;
            doubts.push((with_keywords(&doubt.to_string()), cure));
        }
        Ok(doubts)
    }

    fn labels(&self, py: Python<'_>, vertices: Vec<u32>) -> PyResult<Vec<Py<PyAny>>> {
        let label = |vertex: u32| {
            if u64::from(vertex) >= self.vertex_count() {
                return Err(PyIndexError::new_err(format!(
                    "there is no vertex {vertex}"
                )));
            }
            match self.graph.graph().label(vertex) {
                Label::Number(number) => number.into_py_any(py),
                Label::Text(text) => text.into_py_any(py),
            }
        };
        vertices.into_iter().map(label).collect()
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

    /// The first few limits that the colors break, in words.
    fn breaches(
        &self,
        py: Python<'_>,
        colors: PyReadonlyArray1<'_, u32>,
        limits: LimitKeywords,
    ) -> PyResult<Vec<String>> {
        let graph = self.graph.clone();
        let colors = colors.as_array().to_vec();
        let limits = limits.into();
        let breaches =
            Run::default().call(py, move |context| graph.breaches(&colors, &limits, context))?;
        Ok(breaches
            .iter()
            .map(|breach| with_keywords(&breach.message))
            .collect())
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
