//! Finds the rare color by which a hole can leave a nearly overfull set of vertices.
//!
//! In an odd set that is almost overfull, nearly every color must cover all vertices but one. A
//! hole can leave the set only by a color that covers fewer, and there may be one such color among
//! thousands. The odd cycles on which the hole moves soon cover the set, which is how it is found.

use foldhash::HashSet;

use crate::{color::engine::chain::Chains, error::Result, support::random::Random};

/// Start over when the set would grow past this.
const MAX_VERTICES: usize = 1 << 10;
/// Reading this many slots, along a few rows, costs about one step.
const SLOTS_PER_STEP: u64 = 8;

/// The vertices that one hole has visited in its latest moves.
#[derive(Default)]
pub struct VisitedSet {
    vertices: Vec<u32>,
    /// The same, for looking up.
    inside: HashSet<u32>,
}

impl VisitedSet {
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.inside.clear();
    }

    pub fn add(&mut self, vertices: &[u32]) {
        if self.vertices.len() + vertices.len() > MAX_VERTICES {
            self.clear();
            return;
        }
        for &v in vertices {
            if self.inside.insert(v) {
                self.vertices.push(v);
            }
        }
    }

    /// A color whose edges within the set leave two or more of its vertices uncovered.
    pub fn escape_color(
        &self,
        chains: &mut Chains<'_>,
        random: &mut Random,
    ) -> Result<Option<u32>> {
        if self.vertices.is_empty() {
            return Ok(None);
        }
        let table = &chains.table;
        let start = random.color(table.palette);
        let mut slots = 0;
        let mut found = None;
        for color in (start..table.palette).chain(0..start) {
            chains.context.check()?;
            slots += self.vertices.len() as u64;
            let is_uncovered = |&&v: &&u32| {
                let neighbor = table.neighbor(v, color);
                !neighbor.is_some_and(|w| self.inside.contains(&w))
            };
            if self.vertices.iter().filter(is_uncovered).count() >= 2 {
                found = Some(color);
                break;
            }
        }
        chains.steps += slots / SLOTS_PER_STEP;
        Ok(found)
    }
}
