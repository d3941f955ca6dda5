//! Audits the result of `color_within`. It stands apart so that `color` and `audit` share no code.

use crate::{audit::Audited, color::BoundedColoring, context::Context, error::Result};

impl BoundedColoring<'_> {
    /// Checks the colors as [`Constraints::audit`](crate::Constraints::audit) does, and the proof
    /// as [`Constraints::audit_proof`](crate::Constraints::audit_proof) does.
    pub fn audit(&self, context: &Context) -> Result<Audited<'_>> {
        let summary = &self.summary;
        let colors = self.colors.paged();
        let limit = Some(summary.upper_bound);
        let audited = self
            .constraints
            .audit_within(self.graph, colors, limit, self.room, context)?;
        self.constraints
            .audit_proof(self.graph, &summary.proof, summary.lower_bound, context)?;
        Ok(audited)
    }
}
