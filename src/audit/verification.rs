//! The outcome of verifying a stored coloring.

use super::{Audited, clashes::ABSENT, findings::Findings};
use crate::{
    csr::Graph,
    error::{Error, Problem, Result},
};

/// What [`verify`](crate::verify) found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verification<'g> {
    /// The first few problems; none if the coloring is valid.
    pub problems: Vec<Problem>,
    /// How many problems there are in all.
    pub problem_count: u64,
    /// How many edges have each color, in the order of the colors.
    pub class_sizes: Vec<u64>,
    /// The checksum of the colored edges as they were read.
    pub checksum: u64,
    /// Whether the file carried a checksum. Without one, only a graph can show that edges are missing.
    pub has_checksum: bool,
    graph: Subject<'g>,
    colors: Vec<u32>,
    /// The number of colors and the checksum, once colors count from 0. `None` if it failed.
    passed: Option<(u32, u64)>,
    pub(super) vertices: u64,
}

#[derive(Debug)]
pub enum Subject<'g> {
    Given(&'g Graph),
    Rebuilt(Box<Graph>),
}

impl<'g> From<&'g Graph> for Subject<'g> {
    fn from(graph: &'g Graph) -> Self {
        Self::Given(graph)
    }
}

impl Subject<'_> {
    pub fn graph(&self) -> &Graph {
        match self {
            Self::Given(graph) => graph,
            Self::Rebuilt(graph) => graph,
        }
    }
}

impl<'g> Verification<'g> {
    /// `checksum` is that of `colors`, which count from 0 without gaps.
    pub(super) fn new(
        graph: Subject<'g>,
        colors: Vec<u32>,
        checksum: u64,
        has_checksum: bool,
        findings: Findings,
    ) -> Self {
        let present = || colors.iter().filter(|&&color| color != ABSENT);
        let mut class_sizes = vec![0; present().max().map_or(0, |&highest| highest as usize + 1)];
        present().for_each(|&color| class_sizes[color as usize] += 1);
        let passed = (findings.count == 0).then_some((class_sizes.len() as u32, checksum));
        let (problems, problem_count, vertices) = (
            findings.problems,
            findings.count,
            graph.graph().info.vertices,
        );
        Self {
            problems,
            problem_count,
            class_sizes,
            checksum,
            has_checksum,
            graph,
            colors,
            passed,
            vertices,
        }
    }

    /// Whether the coloring passed.
    pub fn is_valid(&self) -> bool {
        self.passed.is_some()
    }

    /// The graph that was given, or else the one that the colored edges form.
    pub fn graph(&self) -> &Graph {
        self.graph.graph()
    }

    /// The colors in CSR order, renumbered from 0 without gaps, if the coloring passed.
    pub fn colors(&self) -> Option<&[u32]> {
        self.passed.map(|_| self.colors.as_slice())
    }

    /// The coloring, ready to be written, or [`Error::Audit`] if it did not pass.
    pub fn audited(&self) -> Result<Audited<'_>> {
        let (color_count, checksum) = self
            .passed
            .ok_or_else(|| Error::Audit(self.problems.clone()))?;
        Ok(Audited {
            graph: self.graph(),
            colors: &self.colors,
            color_count,
            checksum,
            vertices: self.vertices,
        })
    }
}
