//! Large counts in *blocks*: so many colors that the constraints treat alike are taken as one, and so
//! many parallel edges as one edge.
//!
//! The search moves one edge at a time, and looks through the palette for each. On blocks both are
//! few, and its result leaves only the remainder of each bundle to be colored edge by edge.

use std::ops::Range;

use foldhash::HashMap;

use super::{
    bundle_gaps::one_way_runs,
    rules::{NO_COLOR, Rules},
};
use crate::{
    constraints::Constraints,
    context::Context,
    csr::pack,
    error::Result,
    support::{memory, random::mix},
};

/// The palette is cut into about this many blocks,
const BLOCK_COUNT: u32 = 1 << 10;
/// unless they would have fewer colors than this.
const MIN_BLOCK_SIZE: usize = 4;

pub struct Blocks<'a> {
    rules: &'a Rules,
    size: usize,
    /// The colors of one block after another. The blocks are in the order of their highest colors.
    colors: Vec<u32>,
    /// The movable edges of one block after another, in CSR order.
    edges: Vec<u32>,
}

impl<'a> Blocks<'a> {
    /// `None` unless most of the colors below `palette`, and most movable edges, fall into blocks.
    pub fn find(
        rules: &'a Rules,
        constraints: &Constraints,
        palette: u32,
        context: &Context,
    ) -> Result<Option<Self>> {
        let size = (palette / BLOCK_COUNT) as usize;
        if size < MIN_BLOCK_SIZE {
            return Ok(None);
        }
        let mut edges = Vec::new();
        let mut movable_count = 0;
        for bundle in one_way_runs(&rules.ends) {
            context.check()?;
            movable_count += append_whole_blocks(&mut edges, bundle, size, rules)?;
        }
        if 2 * edges.len() <= movable_count {
            return Ok(None);
        }

        let mut colors = Vec::new();
        let mut unfinished: HashMap<u64, Vec<u32>> = HashMap::default();
        for (color, hash) in (0..).zip(hash_constraints(rules, constraints, palette)?) {
            context.check_at(color as usize)?;
            let block = unfinished.entry(hash).or_default();
            block.push(color);
            if block.len() == size {
                memory::append(&mut colors, block)?;
                block.clear();
            }
        }
        let are_mostly_alike = 2 * colors.len() > palette as usize;
        Ok(are_mostly_alike.then_some(Self {
            rules,
            size,
            colors,
            edges,
        }))
    }

    /// The ends of each block of edges.
    pub fn ends(&self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        let firsts = self.edges.iter().step_by(self.size);
        firsts.map(|&edge| self.rules.ends[edge as usize])
    }

    /// The constraints on blocks, which are those on the first color of each. A pinned edge is in no
    /// block, and only keeps its ends busy. A ban holds for both directions.
    pub fn constraints(&self, constraints: &Constraints) -> Constraints {
        let firsts = self.colors.iter().copied().step_by(self.size);
        let block_of: HashMap<u32, u32> = firsts.zip(0..).collect();
        let mut on_blocks = Constraints {
            max_class_size: constraints.max_class_size,
            ..Constraints::default()
        };
        for (vertex, color) in closed_colors(self.rules, constraints) {
            if let Some(&block) = block_of.get(&color) {
                on_blocks.forbid_at(vertex, block);
            }
        }
        for ban in &constraints.bans {
            if let Some(&block) = block_of.get(&ban.color) {
                on_blocks.forbid_between(ban.ends.0, ban.ends.1, block);
            }
        }
        on_blocks
    }

    /// The colors of all edges, from those of their blocks. The others get [`NO_COLOR`].
    pub fn expand(&self, block_colors: &[u32]) -> Result<Vec<u32>> {
        let mut colors = memory::filled(NO_COLOR, self.rules.ends.len())?;
        for (edges, &block) in self.edges.chunks(self.size).zip(block_colors) {
            let in_block = self.colors.chunks(self.size).nth(block as usize);
            for (&edge, &color) in edges.iter().zip(in_block.unwrap_or_default()) {
                colors[edge as usize] = color;
            }
        }
        Ok(colors)
    }
}

/// Returns how many edges of the bundle are movable.
fn append_whole_blocks(
    edges: &mut Vec<u32>,
    bundle: Range<usize>,
    size: usize,
    rules: &Rules,
) -> Result<usize> {
    let len_before = edges.len();
    memory::reserve(edges, bundle.len())?;
    let all = bundle.start as u32..bundle.end as u32;
    edges.extend(all.filter(|&edge| rules.is_movable(edge)));
    let movable_count = edges.len() - len_before;
    edges.truncate(edges.len() - movable_count % size);
    Ok(movable_count)
}

/// Each vertex with each color that it has lost to an absence or a pin.
fn closed_colors(rules: &Rules, constraints: &Constraints) -> impl Iterator<Item = (u32, u32)> {
    let absences = constraints.absences.iter();
    let pinned_ends = constraints.pins.iter().flat_map(|pin| {
        let (u, v) = rules.ends[pin.edge as usize];
        [(u, pin.color), (v, pin.color)]
    });
    absences
        .map(|absence| (absence.vertex, absence.color))
        .chain(pinned_ends)
}

/// A hash of the constraints on each color. A collision does no harm, since the board takes only
/// the colors that fit.
fn hash_constraints(rules: &Rules, constraints: &Constraints, palette: u32) -> Result<Vec<u64>> {
    let mut hashes = memory::zeroed::<u64>(palette as usize)?;
    let closed = closed_colors(rules, constraints).map(|(v, color)| ((v, u32::MAX), color));
    let banned = constraints.bans.iter().map(|ban| (ban.ends, ban.color));
    for ((u, v), color) in closed.chain(banned) {
        if let Some(hash) = hashes.get_mut(color as usize) {
            *hash = hash.wrapping_add(mix(pack(u, v)));
        }
    }
    Ok(hashes)
}
