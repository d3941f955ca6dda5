//! The audits of a coloring that has constraints to keep.

use super::{
    audited::{Audited, Gaps, audit_within},
    lower_bound::recount,
    violations::find_breaches,
};
use crate::{
    constraints::Constraints,
    context::Context,
    csr::{Graph, Paged},
    error::Result,
    proof::Proof,
};

impl Constraints {
    /// Like [`audit`](crate::audit()), and checks that every constraint is kept. If colors are
    /// pinned or forbidden, some may be empty. Any of parallel edges may have the color that one is
    /// pinned to.
    ///
    /// ```
    /// use vizing::{Context, Graph, Constraints};
    ///
    /// let context = Context::default();
    /// let rematch = Graph::from_edges(&[(1, 2), (2, 1)])?;
    /// let mut constraints = Constraints::default();
    /// constraints.pin(0, 3);
    /// let audited = constraints.audit(&rematch, &[3, 0], None, &context)?;
    /// assert_eq!((audited.color_count(), audited.empty_colors()), (4, 2));
    /// assert_eq!(audited.smallest_gap(&context)?, Some(3));
    /// assert!(constraints.audit(&rematch, &[1, 0], None, &context).is_err());
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn audit<'a>(
        &self,
        graph: &'a Graph,
        colors: &'a [u32],
        max_colors: Option<u32>,
        context: &Context,
    ) -> Result<Audited<'a>> {
        self.audit_within(graph, Paged::held(colors), max_colors, u64::MAX, context)
    }

    pub(crate) fn audit_within<'a>(
        &self,
        graph: &'a Graph,
        colors: Paged<'a, u32>,
        max_colors: Option<u32>,
        room: u64,
        context: &Context,
    ) -> Result<Audited<'a>> {
        let gaps = if self.names_colors() {
            Gaps::Allowed
        } else {
            Gaps::Refused
        };
        let audited = audit_within(graph, colors, max_colors, gaps, room, context)?;
        find_breaches(graph, audited.colors, self, context)?.into_result()?;
        Ok(audited)
    }

    /// Like [`audit_proof`](crate::audit_proof), for a proof that may rest on these constraints.
    ///
    /// ```
    /// use vizing::{ColorOptions, Context, Graph, audit_proof, color};
    ///
    /// let context = Context::default();
    /// let games = Graph::from_edges(&[(1, 2), (3, 4), (5, 6)])?;
    /// let mut options = ColorOptions::default();
    /// options.constraints_mut().max_class_size = Some(2);
    /// let rounds = color(&games, &options, &context)?;
    /// options.constraints().audit_proof(&games, &rounds.proof, 2, &context)?;
    /// // Without the constraint, one color would do.
    /// assert!(audit_proof(&games, &rounds.proof, 2, &context).is_err());
    /// # Ok::<(), vizing::Error>(())
    /// ```
    pub fn audit_proof(
        &self,
        graph: &Graph,
        proof: &Proof,
        lower_bound: u32,
        context: &Context,
    ) -> Result<()> {
        self.check(graph.info.vertices, graph.info.edges)?;
        recount(graph, self, proof, lower_bound, context)
    }
}
