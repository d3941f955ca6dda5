//! From the vertices of some rows, which are numbered by their own labels, to those of a graph.

use crate::{context::Context, csr::Labels, error::Result, support::memory};

/// The graph's vertex for a label that it lacks.
pub const NO_VERTEX: u32 = u32::MAX;

pub struct Translation<'a> {
    from: &'a Labels,
    to: &'a Labels,
    /// Empty if each vertex keeps its number.
    vertices: Vec<u32>,
}

impl<'a> Translation<'a> {
    /// For rows that are numbered by the graph's own `labels`.
    pub fn identity(labels: &'a Labels) -> Self {
        Self {
            from: labels,
            to: labels,
            vertices: Vec::new(),
        }
    }

    pub fn new(from: &'a Labels, to: &'a Labels, context: &Context) -> Result<Self> {
        let have_like_spaces = from.rows().is_some() == to.rows().is_some();
        let mut vertices = memory::with_capacity(from.count() as usize)?;
        let mut is_identity = true;
        // Both ascend, so the next vertex mostly saves a search.
        let mut next = 0;
        for v in 0..from.count() {
            context.check_at(v as usize)?;
            let label = from.get(v);
            let space = from.space_of(v);
            let is_next = have_like_spaces
                && next < to.count()
                && to.space_of(next) == space
                && to.get(next) == label;
            let found = if is_next {
                Some(next)
            } else {
                to.find(label, space)
            };
            if let Some(found) = found {
                next = found + 1;
            }
            is_identity &= found == Some(v);
            vertices.push(found.unwrap_or(NO_VERTEX));
        }
        if is_identity {
            vertices = Vec::new();
        }
        Ok(Self { from, to, vertices })
    }

    /// The labels of the rows.
    pub fn labels(&self) -> &'a Labels {
        self.from
    }

    pub fn is_identity(&self) -> bool {
        self.vertices.is_empty()
    }

    pub fn held_bytes(&self) -> u64 {
        size_of_val(self.vertices.as_slice()) as u64
    }

    #[inline]
    pub fn vertex(&self, v: u32) -> u32 {
        self.vertices.get(v as usize).copied().unwrap_or(v)
    }

    /// With two id spaces the row comes first, unless only the other order names two vertices.
    #[inline]
    pub fn edge(&self, (u, v): (u32, u32)) -> (u32, u32) {
        let ends = (self.vertex(u), self.vertex(v));
        if ends.0 != NO_VERTEX && ends.1 != NO_VERTEX {
            return ends;
        }
        self.column_first(u, v).unwrap_or(ends)
    }

    #[cold]
    fn column_first(&self, column: u32, row: u32) -> Option<(u32, u32)> {
        self.to.rows()?;
        let row = self.to.find(self.from.get(row), 0)?;
        let column = self.to.find(self.from.get(column), 1)?;
        Some((row, column))
    }
}
