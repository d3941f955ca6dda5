//! The vertices where α is, or has just become, missing. A waiting hole there must start to walk.
//!
//! Starting a hole takes three lookups, each of which needs the one before. The vertices queue up,
//! so that all three can be prefetched.

use super::waiting::Waiting;
use crate::{
    color::engine::table::Table,
    context::Context,
    error::Result,
    support::{memory, sort},
};

/// How many places in the queue lie between one prefetch for a vertex and the next.
const LOOKAHEAD: usize = 4;

pub struct Freed {
    alpha: u32,
    vertices: Vec<u32>,
    /// The place of the first vertex that is still in the queue.
    front: usize,
}

impl Freed {
    /// Those of the `candidates` that miss α.
    pub fn find(
        candidates: impl Iterator<Item = u32>,
        table: &Table,
        alpha: u32,
        context: &Context,
    ) -> Result<Self> {
        let mut vertices = Vec::new();
        for (index, v) in candidates.enumerate() {
            context.check_at(index)?;
            if table.is_missing(v, alpha) {
                memory::push(&mut vertices, v)?;
            }
        }
        sort::by_key(&mut vertices, |&v| v, context)?;
        vertices.dedup();
        Ok(Self {
            alpha,
            vertices,
            front: 0,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.front == self.vertices.len()
    }

    pub fn push(&mut self, v: u32) -> Result<()> {
        // Walkers that keep starting again would otherwise grow the list without end.
        if self.front > self.vertices.len() / 2 {
            self.vertices.drain(..self.front);
            self.front = 0;
        }
        memory::push(&mut self.vertices, v)
    }

    #[inline]
    pub fn pop(&mut self, waiting: &Waiting, table: &Table) -> Option<u32> {
        let queue = &self.vertices[self.front..];
        let &first = queue.first()?;
        self.front += 1;
        if let Some(&v) = queue.get(3 * LOOKAHEAD) {
            waiting.prefetch_vertex(v);
            table.prefetch_vertex(v);
        }
        if let Some(&v) = queue.get(2 * LOOKAHEAD) {
            waiting.prefetch_hole_at(v);
        }
        if let Some(&v) = queue.get(LOOKAHEAD)
            && let Some(other_end) = waiting.peek_at(v)
        {
            table.prefetch_vertex(other_end);
            table.prefetch_slot(v, self.alpha);
        }
        Some(first)
    }
}
