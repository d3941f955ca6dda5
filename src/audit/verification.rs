//! The outcome of verifying a stored coloring.

use super::{
    audited::{Audited, Storage, class_sizes},
    findings::Findings,
};
use crate::{
    context::Context,
    csr::{Budget, Graph, Section},
    error::{Error, Problem, Result},
};

/// What [`verify`](crate::verify()) found.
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
    colors: Section<u32>,
    /// The bytes that writing the colors may take.
    room: u64,
    /// The checksum once colors count from 0 without gaps. `None` if the coloring failed.
    passed_checksum: Option<u64>,
    pub(super) vertices: u64,
}

/// The graph that a coloring was held against.
#[derive(Debug)]
pub enum Subject<'g> {
    Given(&'g Graph),
    Rebuilt(Box<Graph>),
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
        colors: Section<u32>,
        checksum: u64,
        findings: Findings,
        budget: &Budget,
        context: &Context,
    ) -> Result<Self> {
        Ok(Self {
            passed_checksum: findings.is_empty().then_some(checksum),
            problems: findings.problems,
            problem_count: findings.count,
            class_sizes: class_sizes(colors.paged(), context)?,
            room: graph.graph().room_in(budget, colors.held_bytes()),
            checksum,
            has_checksum: true,
            vertices: graph.graph().info.vertices,
            graph,
            colors,
        })
    }

    /// Whether the coloring passed.
    pub fn is_valid(&self) -> bool {
        self.passed_checksum.is_some()
    }

    /// The graph that was given, or else the one that the colored edges form.
    pub fn graph(&self) -> &Graph {
        self.graph.graph()
    }

    /// The colors in CSR order, renumbered from 0 without gaps, if the coloring passed.
    pub fn colors(&self) -> Option<&[u32]> {
        self.is_valid().then_some(&self.colors)
    }

    /// The coloring, ready to be written, or [`Error::Audit`] if it did not pass.
    pub fn audited(&self) -> Result<Audited<'_>> {
        let Some(checksum) = self.passed_checksum else {
            return Err(Error::Audit(self.problems.clone()));
        };
        Ok(Audited {
            graph: self.graph(),
            colors: &self.colors,
            color_count: self.class_sizes.len() as u32,
            checksum,
            vertices: self.vertices,
            storage: Storage {
                section: Some(&self.colors),
                room: self.room,
            },
        })
    }
}
