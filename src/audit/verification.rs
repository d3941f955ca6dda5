//! The outcome of verifying a stored coloring.

use super::{
    audited::{Audited, Storage, class_sizes, count_empty},
    findings::Findings,
    violations::find_breaches,
};
use crate::{
    constraints::Constraints,
    context::Context,
    csr::{Budget, Graph, Section},
    error::{Error, InputFault, Problem, Result},
    interpretation::Interpretation,
};

/// What [`verify`](crate::verify()) found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verification<'g> {
    /// The first few problems; none if the coloring is valid.
    pub problems: Vec<Problem>,
    /// How many problems there are in all.
    pub problem_count: u64,
    /// How many edges have each color, in the order of the colors. Where the colors are
    /// [kept](Self::colors), an empty one has 0.
    pub class_sizes: Vec<u64>,
    /// The checksum of the colored edges as they were read.
    pub checksum: u64,
    /// Whether the file carried a checksum. Without one, only a graph can show that edges are
    /// missing.
    pub has_checksum: bool,
    /// The notes and warnings from reading the coloring.
    pub interpretation: Interpretation,
    graph: Subject<'g>,
    colors: Section<u32>,
    /// The colors as the file has them, if `colors` are renumbered and these are not absurdly high.
    pub(super) as_written: Option<Section<u32>>,
    /// The bytes that writing the colors may take.
    room: u64,
    /// The checksum of `colors`. `None` if the coloring failed.
    passed_checksum: Option<u64>,
    pub(super) vertices: u64,
}

/// The graph that a coloring was checked against.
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
    /// `checksum` is that of `colors`, which are the ones to write.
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
            as_written: None,
            interpretation: Interpretation::default(),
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

    /// The colors in CSR order, if the coloring passed. They are renumbered from 0 without gaps,
    /// unless the file declares empty colors or [constraints](Self::check_constraints) name some.
    pub fn colors(&self) -> Option<&[u32]> {
        self.is_valid().then_some(&self.colors)
    }

    /// Also checks a valid coloring against constraints on its [graph](Self::graph).
    /// Each constraint that it breaks is a problem.
    ///
    /// ```
    /// use vizing::{Context, Input, Constraints, ReadOptions, verify};
    ///
    /// let context = Context::default();
    /// let input = Input::reader("rounds", "a b 1\nc d 1\n".as_bytes());
    /// let mut found = verify(input, None, &ReadOptions::default(), &context)?;
    /// let mut constraints = Constraints::default();
    /// constraints.pin(0, 1);
    /// found.check_constraints(&constraints, &context)?;
    /// assert_eq!(found.colors(), Some(&[1, 1][..]));
    ///
    /// constraints.max_class_size = Some(1);
    /// found.check_constraints(&constraints, &context)?;
    /// assert!(!found.is_valid());
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn check_constraints(
        &mut self,
        constraints: &Constraints,
        context: &Context,
    ) -> Result<()> {
        if !self.is_valid() {
            return Ok(());
        }
        let names_rounds = constraints.names_colors() || !constraints.files.is_empty();
        // Empty rounds count in a gap too.
        if names_rounds || constraints.spread {
            self.keep_colors(context)?;
        }
        let colors = self.as_written.as_ref().unwrap_or(&self.colors);
        let breaches = find_breaches(self.graph(), colors, constraints, context)?;
        if !breaches.is_empty() {
            self.passed_checksum = None;
            self.problems = breaches.problems;
            self.problem_count = breaches.count;
        }
        Ok(())
    }

    /// An older name, which programs may go on using.
    #[doc(hidden)]
    pub fn check_limits(&mut self, constraints: &Constraints, context: &Context) -> Result<()> {
        self.check_constraints(constraints, context)
    }

    /// Undoes the renumbering of a valid coloring.
    pub(super) fn keep_colors(&mut self, context: &Context) -> Result<()> {
        if let Some(colors) = self.as_written.take() {
            self.class_sizes = class_sizes(colors.paged(), context)?;
            self.colors = colors;
            self.passed_checksum = Some(self.checksum);
        }
        if self.passed_checksum != Some(self.checksum) {
            let message = "the colors are too high to be rounds";
            return Err(Error::refusal(InputFault::Limit, message));
        }
        Ok(())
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
            empty_colors: count_empty(&self.class_sizes),
            checksum,
            first_color: 0,
            vertices: self.vertices,
            storage: Storage {
                section: Some(&self.colors),
                room: self.room,
            },
        })
    }
}
