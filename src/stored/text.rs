//! A text coloring as it was read, before anyone has judged it.

use super::{heading::Heading, rows::Rows};
use crate::{csr::Numbering, error::Problem};

/// The colored edges of a text file.
pub struct TextColoring {
    pub numbering: Numbering,
    pub rows: Rows,
    pub declarations: Declarations,
}

/// What a text coloring says about itself. Each declaration follows the number of its line.
#[derive(Default)]
pub struct Declarations {
    pub heading: Option<(u64, Heading)>,
    pub checksum: Option<(u64, u64)>,
    /// The count on a DIMACS `p` line.
    pub edge_count: Option<(u64, u64)>,
    /// Whether the file says that its ids stand for other labels.
    pub renumbered: bool,
    /// Whether a form without a heading has the mark of empty colors.
    pub marks_gaps: bool,
    /// Lines that could not be read.
    pub unreadable: Vec<Problem>,
}

impl Declarations {
    pub fn is_multigraph(&self) -> bool {
        matches!(&self.heading, Some((_, heading)) if heading.multigraph)
    }

    pub fn has_empty_colors(&self) -> bool {
        self.marks_gaps || matches!(&self.heading, Some((_, heading)) if heading.empty_colors > 0)
    }

    pub fn vertices(&self) -> Option<u64> {
        let (_, heading) = self.heading.as_ref()?;
        heading.vertices
    }
}
