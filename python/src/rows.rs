//! Colored rows: from columns or from a file, and the roles of a table's columns.

use std::{path::PathBuf, sync::Arc};

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::{exceptions::PyValueError, prelude::*};
use vizing::{ColoredRows, Context, Input, Label, Purpose, ReadOptions, Roles, RowBuilder, Target};

use crate::{
    errors::{Told, raise},
    graph::Graph,
    options::RowKeywords,
    side::Side,
    worker::{Run, check_at},
};

/// Stands for an end that is left empty.
const EMPTY: Label<'_> = Label::Text("");

#[pyclass(frozen, module = "pyvizing._native")]
#[derive(Clone)]
pub struct Rows {
    pub rows: Arc<ColoredRows>,
    pub options: Arc<ReadOptions>,
}

#[pymethods]
impl Rows {
    /// The color of each edge, or -1, and the numbers of the rows that got no edge.
    fn match_edges<'py>(
        &self,
        py: Python<'py>,
        graph: &Graph,
    ) -> PyResult<(Bound<'py, PyArray1<i64>>, Vec<usize>)> {
        let graph = graph.graph.clone();
        let rows = Arc::clone(&self.rows);
        let found = Run::default().call_on(py, graph.edge_count(), move |context| {
            graph.match_rows(&rows, context)
        })?;
        let mut colors = Vec::with_capacity(found.colors.len());
        for color in found.colors {
            let color = color.map_or(Ok(-1), i64::try_from);
            colors.push(color.map_err(|_| PyValueError::new_err("a color is above 2**63"))?);
        }
        Ok((colors.into_pyarray(py), found.unmatched))
    }
}

/// Rows of an edge and a color each, for a coloring or for pins.
#[pyfunction]
pub fn colored_rows(
    py: Python<'_>,
    graph: &Graph,
    ends: (Side, Side),
    colors: PyReadonlyArray1<'_, u32>,
    is_order_required: bool,
    keywords: RowKeywords,
) -> PyResult<Rows> {
    let (first, second) = ends;
    let colors = colors.as_array().to_vec();
    build(py, graph, colors.len(), keywords, move |context| {
        let mut rows = RowBuilder::new(Purpose::Pins);
        if is_order_required {
            rows.require_order();
        }
        let [mut first_text, mut second_text] = [String::new(), String::new()];
        let pairs = first.cells.iter().zip(&second.cells);
        for (row, ((&u, &v), color)) in pairs.zip(colors).enumerate() {
            check_at(row, context)?;
            let u = first.label(u, &mut first_text)?;
            let v = second.label(v, &mut second_text)?;
            rows.add_edge(u, v, color.into())?;
        }
        Ok(rows)
    })
}

/// Rows of forbidden `colors`. Where `is_lone`, the first end is a vertex in either id space.
#[pyfunction]
pub fn forbidden_rows(
    py: Python<'_>,
    graph: &Graph,
    ends: (Side, Side),
    is_lone: PyReadonlyArray1<'_, bool>,
    colors: Side,
    keywords: RowKeywords,
) -> PyResult<Rows> {
    let (first, second) = ends;
    let is_lone = is_lone.as_array().to_vec();
    build(py, graph, is_lone.len(), keywords, move |context| {
        let mut rows = RowBuilder::new(Purpose::Forbidden);
        let [mut first_text, mut second_text, mut color_text] = [const { String::new() }; 3];
        let pairs = first.cells.iter().zip(&second.cells);
        for (row, (((&u, &v), &color), is_lone)) in
            pairs.zip(&colors.cells).zip(is_lone).enumerate()
        {
            check_at(row, context)?;
            let u = first.label(u, &mut first_text)?;
            let v = second.label(v, &mut second_text)?;
            let target = match (u, v) {
                _ if is_lone => Target::Vertex(u),
                (row, EMPTY) => Target::Row(row),
                (EMPTY, column) => Target::Column(column),
                _ => Target::Edge(u, v),
            };
            rows.forbid(target, &colors.label(color, &mut color_text)?.to_string())?;
        }
        Ok(rows)
    })
}

fn build(
    py: Python<'_>,
    graph: &Graph,
    row_count: usize,
    keywords: RowKeywords,
    collect: impl FnOnce(&Context) -> vizing::Result<RowBuilder> + Send + 'static,
) -> PyResult<Rows> {
    let graph = graph.graph.clone();
    let options = Arc::new(keywords.into_options()?);
    Run::default().call_on(py, row_count, move |context| {
        let rows = collect(context)?.build(graph.csr(), &options, context)?;
        Ok(Rows {
            rows: Arc::new(rows),
            options,
        })
    })
}

#[pyfunction]
pub fn read_rows(
    py: Python<'_>,
    graph: &Graph,
    path: PathBuf,
    keyword: &str,
    keywords: RowKeywords,
) -> PyResult<Rows> {
    let graph = graph.graph.clone();
    let purpose = purpose_of(keyword);
    let options = Arc::new(keywords.into_options()?);
    Run::default().call(py, move |context| {
        let rows = ColoredRows::read(Input::path(path), purpose, graph.csr(), &options, context)?;
        Ok(Rows {
            rows: Arc::new(rows),
            options,
        })
    })
}

/// The columns of the ends and of the colors, the id space of a lone vertex, and any warnings.
type TableRoles = (Vec<usize>, Vec<usize>, Option<usize>, Told);

#[pyfunction]
pub fn roles(
    py: Python<'_>,
    graph: &Graph,
    names: Vec<String>,
    rows: Vec<Vec<String>>,
    keyword: &str,
    keywords: RowKeywords,
) -> PyResult<TableRoles> {
    let options = keywords.into_options()?;
    let (roles, told) = Roles::of(
        &names,
        &rows,
        purpose_of(keyword),
        graph.graph.csr(),
        &options,
    )
    .map_err(|error| raise(py, error))?;
    Ok((
        roles.ends,
        roles.colors,
        roles.id_space,
        Told::of(py, &told)?,
    ))
}

#[pyfunction]
pub fn named_ends(names: Vec<String>) -> Option<[usize; 2]> {
    Roles::named_ends(&names)
}

/// By the argument that the rows were given as.
fn purpose_of(keyword: &str) -> Purpose {
    match keyword {
        "pin" => Purpose::Pins,
        "forbid" => Purpose::Forbidden,
        _ => Purpose::Coloring,
    }
}
