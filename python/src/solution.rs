//! Audited colorings.

use std::{path::PathBuf, sync::Arc};

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use vizing::{
    ColoringFormat, Context, Proof, Step,
    cli::{
        formats::{ColoringForm, is_binary_coloring, misleading_name},
        output::Output,
        source::Source,
    },
};

use crate::{
    constraints::Constraints,
    errors::with_keywords,
    graph::Graph,
    options::{MethodKeywords, choice},
    worker::Run,
};

#[pyclass(frozen, module = "pyvizing._native")]
pub struct Solution {
    solution: Arc<vizing::Solution>,
    source: Option<PathBuf>,
    first_color: u32,
}

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    graph: &Graph,
    keywords: MethodKeywords,
    constraints: &Constraints,
    run: Run,
) -> PyResult<Solution> {
    let mut options = keywords.into_options(py)?;
    *options.constraints_mut() = constraints.0.clone();
    let first_color = options.constraints().first_color;
    let edges = graph.graph.clone();
    let solution = run.call_on(py, edges.edge_count(), move |context| {
        vizing::solve(edges, &options, context)
    })?;
    Ok(Solution {
        solution: Arc::new(solution),
        source: graph.source.clone(),
        first_color,
    })
}

#[pymethods]
impl Solution {
    /// As Python's usual integers, with which subtracting does not wrap around.
    fn colors<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        let colors: Vec<i64> = py.detach(|| {
            self.solution
                .colors()
                .iter()
                .map(|&color| i64::from(color + self.first_color))
                .collect()
        });
        colors.into_pyarray(py)
    }

    #[getter]
    fn color_count(&self) -> u32 {
        self.solution.color_count()
    }

    #[getter]
    fn lower_bound(&self) -> u32 {
        self.solution.lower_bound()
    }

    #[getter]
    fn reason(&self) -> &str {
        self.solution.reason()
    }

    /// Its kind, its vertices, and the number of edges that it counts.
    fn proof(&self) -> (&'static str, Vec<u32>, Option<u64>) {
        let proof = self.solution.proof();
        let (vertices, edges) = match proof {
            Proof::Degree { vertex, degree } => (vec![*vertex], Some(u64::from(*degree))),
            Proof::Overfull { vertices, edges } => (vertices.clone(), Some(*edges)),
            Proof::Bridge { ends, .. } | Proof::Pinned { ends, .. } => (vec![ends.0, ends.1], None),
            Proof::Exhaustive { vertices, .. } => (vertices.clone(), None),
            Proof::Blocked {
                vertex, neighbors, ..
            } => ([&[*vertex], &neighbors[..]].concat(), None),
            Proof::ClassSize { edges, .. } | Proof::Attendance { edges, .. } => {
                (Vec::new(), Some(*edges))
            }
            _ => (Vec::new(), None),
        };
        (proof.kind(), vertices, edges)
    }

    /// The fields of Python's `Step`, in order.
    fn steps(&self) -> Vec<(&'static str, u32, u64, u64, u64, f64)> {
        let fields = |step: &Step| {
            (
                step.name,
                step.colors,
                step.uncolored_before,
                step.uncolored_after,
                step.work,
                step.time.as_secs_f64(),
            )
        };
        self.solution.steps().iter().map(fields).collect()
    }

    /// The length of each, and the edges of its first color.
    fn phases(&self, py: Python<'_>) -> PyResult<Vec<(u32, Vec<usize>)>> {
        let solution = Arc::clone(&self.solution);
        let size = solution.colors().len();
        let phases = Run::default().call_on(py, size, move |context| solution.phases(context))?;
        Ok(phases
            .into_iter()
            .map(|phase| (phase.length, phase.edges))
            .collect())
    }

    /// Returns the writer's notes.
    fn write(&self, py: Python<'_>, path: PathBuf, to: Option<String>) -> PyResult<Vec<String>> {
        let form = choice::<ColoringForm>("to", to)?;
        let solution = Arc::clone(&self.solution);
        let source = self.source.as_deref().map(|path| Source::new(Some(path)));
        let first_color = self.first_color;
        let notes = Run::default().call(py, move |context| {
            let audited = solution.audited()?.with_first_color(first_color)?;
            let format = ColoringForm::choose(form, Some(&path))?;
            let inputs: Vec<&Source> = source.iter().collect();
            let mut output = Output::open(Some(&path), is_binary_coloring(format), &inputs)?;
            let mut notes =
                output.write(|out| vizing::write_coloring(&audited, format, out, context))?;
            notes.extend(misleading_name(
                Some(&path),
                format == ColoringFormat::Parquet,
            ));
            output.commit()?;
            Ok(notes)
        })?;
        Ok(notes.iter().map(|note| with_keywords(note)).collect())
    }

    /// `None` if the graph is too large to draw, or has loops.
    fn svg(&self) -> Option<String> {
        let mut svg = Vec::new();
        let audited = self.solution.audited().ok()?;
        let audited = audited.with_first_color(self.first_color).ok()?;
        vizing::write_coloring(&audited, ColoringFormat::Svg, &mut svg, &Context::default())
            .ok()?;
        String::from_utf8(svg).ok()
    }
}
