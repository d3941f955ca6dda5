//! Finds the rare color by which a hole can leave a nearly overfull set of vertices.
//!
//! In an odd set that is almost overfull, nearly every color must cover all vertices but one. A
//! hole can leave the set only by a color that covers fewer, and there may be one such color among
//! thousands. The odd cycles on which the hole moves soon cover the set, which is how it is found.
//!
//! Looking through a wide palette for such *escape colors* costs far more than a move. So where they
//! are rare they are listed once, and after that only the colors that a move changes are added.

use foldhash::HashSet;

use crate::{
    color::engine::{chain::Chains, table::Table},
    error::Result,
    support::{
        memory,
        random::{Random, mix},
    },
};

/// Start over when the set would grow past this.
const MAX_VERTICES: usize = 1 << 10;
/// Reading this many slots, along a few rows, costs about one step.
const SLOTS_PER_STEP: u64 = 8;
/// Escape colors are rare if there is none among this many colors in a row.
const RARITY: u32 = 256;
/// Drop their list when moves in other places have made it this much longer.
const MAX_CHANGED_COLORS: usize = 1 << 12;

/// The vertices that one hole has visited in its latest moves.
#[derive(Default)]
pub struct VisitedSet {
    vertices: Vec<u32>,
    /// The same, for looking up.
    inside: HashSet<u32>,
    /// A sum over the vertices, by which a set is known again in whatever order it was visited.
    hash: u64,
    /// It outlasts [`Self::clear`], as the next moves mostly cover the same set.
    shortlist: Option<Shortlist>,
}

/// All colors that may be escape colors of one set.
struct Shortlist {
    set_hash: u64,
    colors: Vec<u32>,
    max_len: usize,
}

impl VisitedSet {
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.inside.clear();
        self.hash = 0;
    }

    pub fn add(&mut self, vertices: &[u32]) {
        if self.vertices.len() + vertices.len() > MAX_VERTICES {
            self.clear();
            return;
        }
        for &v in vertices {
            if self.inside.insert(v) {
                self.vertices.push(v);
                self.hash = self.hash.wrapping_add(mix(u64::from(v) + 1));
            }
        }
    }

    /// Must be told the colors of every chain that is flipped.
    pub fn note_changed(&mut self, colors: [u32; 2]) {
        if let Some(shortlist) = &mut self.shortlist {
            shortlist.colors.extend(colors);
            if shortlist.colors.len() > shortlist.max_len {
                self.shortlist = None;
            }
        }
    }

    /// For changes whose colors are not known.
    pub fn forget_colors(&mut self) {
        self.shortlist = None;
    }

    /// A random color whose edges within the set leave two or more of its vertices uncovered.
    pub fn escape_color(
        &mut self,
        chains: &mut Chains<'_>,
        random: &mut Random,
    ) -> Result<Option<u32>> {
        if self.vertices.is_empty() {
            return Ok(None);
        }
        let palette = chains.table.palette;
        let hash = self.hash;
        let mut shortlist = self.shortlist.take_if(|list| list.set_hash == hash);
        if shortlist.is_none() {
            let start = random.color(palette);
            let nearby = (start..palette).chain(0..start).take(RARITY as usize);
            let found = self.escapes_among(nearby, 1, chains)?;
            if !found.is_empty() || palette <= RARITY {
                return Ok(found.first().copied());
            }
        }
        let colors = match &mut shortlist {
            Some(Shortlist { colors, .. }) => {
                colors.sort_unstable();
                colors.dedup();
                self.escapes_among(colors.iter().copied(), usize::MAX, chains)?
            }
            None => self.escapes_among(0..palette, usize::MAX, chains)?,
        };
        let chosen = (!colors.is_empty()).then(|| colors[random.index(colors.len())]);
        self.shortlist = Some(Shortlist {
            set_hash: hash,
            max_len: colors.len() + MAX_CHANGED_COLORS,
            colors,
        });
        Ok(chosen)
    }

    /// The first escape colors among the `candidates`, up to the number `wanted`.
    fn escapes_among(
        &self,
        candidates: impl Iterator<Item = u32>,
        wanted: usize,
        chains: &mut Chains<'_>,
    ) -> Result<Vec<u32>> {
        let mut slots = 0;
        let mut found = Vec::new();
        for color in candidates {
            chains.context.check()?;
            slots += self.vertices.len() as u64;
            if self.is_escape(&chains.table, color) {
                memory::push(&mut found, color)?;
            }
            if found.len() == wanted {
                break;
            }
        }
        chains.steps += slots / SLOTS_PER_STEP;
        Ok(found)
    }

    fn is_escape(&self, table: &Table, color: u32) -> bool {
        let is_uncovered = |&&v: &&u32| {
            let neighbor = table.neighbor(v, color);
            !neighbor.is_some_and(|w| self.inside.contains(&w))
        };
        self.vertices.iter().filter(is_uncovered).count() >= 2
    }
}
