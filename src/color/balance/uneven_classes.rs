//! The color classes that are not of their final size, with their edges.

use bytemuck::Zeroable;

use crate::{
    context::Context,
    csr::Adjacency,
    error::Result,
    support::{hints::prefetch, memory},
};

/// How many edges ahead the place in a class is prefetched.
const LOOKAHEAD: usize = 16;

/// An edge of a class.
#[derive(Clone, Copy, Zeroable)]
pub struct Member {
    pub ends: [u32; 2],
    /// Its number in CSR order.
    pub edge: u32,
}

/// A class as it was at the start.
pub struct Class<'a> {
    pub color: u32,
    /// How far it is from its final size.
    pub difference: usize,
    pub members: &'a [Member],
}

pub struct Classes {
    /// For each color.
    counts: Vec<Count>,
    /// Class after class.
    members: Vec<Member>,
}

#[derive(Clone, Copy, Zeroable)]
struct Count {
    size: u32,
    target: u32,
    /// Where its members end. A class of the right size has none listed.
    end: u32,
}

impl Classes {
    /// `None` if every class has its final size.
    pub fn if_uneven(
        graph: Adjacency<'_>,
        colors: &[u32],
        color_count: u32,
        context: &Context,
    ) -> Result<Option<Self>> {
        if colors.is_empty() {
            return Ok(None);
        }
        let mut counts = memory::zeroed::<Count>(color_count as usize)?;
        for piece in context.steps(0..colors.len()) {
            for &color in &colors[piece?] {
                counts[color as usize].size += 1;
            }
        }
        set_targets(&mut counts, colors.len(), context)?;

        let mut listed = 0;
        for (color, count) in counts.iter_mut().enumerate() {
            context.check_at(color)?;
            count.end = listed;
            if count.size != count.target {
                listed += count.size;
            }
        }
        if listed == 0 {
            return Ok(None);
        }
        let members = memory::zeroed(listed as usize)?;
        let mut classes = Self { counts, members };
        classes.list_members(graph, colors, context)?;
        Ok(Some(classes))
    }

    /// The classes that are too large.
    pub fn givers(&self) -> impl Iterator<Item = Class<'_>> {
        self.select(|count| count.size > count.target)
    }

    /// The classes that are too small.
    pub fn takers(&self) -> impl Iterator<Item = Class<'_>> {
        self.select(|count| count.size < count.target)
    }

    fn select(&self, is_wanted: fn(&Count) -> bool) -> impl Iterator<Item = Class<'_>> {
        let counts = self.counts.iter().zip(0..);
        let wanted = counts.filter(move |(count, _)| is_wanted(count));
        wanted.map(|(count, color)| Class {
            color,
            difference: count.size.abs_diff(count.target) as usize,
            members: &self.members[(count.end - count.size) as usize..count.end as usize],
        })
    }

    fn list_members(
        &mut self,
        graph: Adjacency<'_>,
        colors: &[u32],
        context: &Context,
    ) -> Result<()> {
        for piece in context.steps(0..colors.len()) {
            graph.for_each_batch(piece?, |batch, lower, upper| {
                for ((&u, &v), edge) in lower.iter().zip(upper).zip(batch) {
                    if let Some(&coming) = colors.get(edge + LOOKAHEAD) {
                        prefetch(&self.members, self.counts[coming as usize].end as usize);
                    }
                    let count = &mut self.counts[colors[edge] as usize];
                    if count.size != count.target {
                        self.members[count.end as usize] = Member {
                            ends: [u, v],
                            edge: edge as u32,
                        };
                        count.end += 1;
                    }
                }
            });
        }
        Ok(())
    }
}

/// The edges that do not divide evenly go first to classes that have them already.
fn set_targets(counts: &mut [Count], edges: usize, context: &Context) -> Result<()> {
    let least = (edges / counts.len()) as u32;
    let extra_edges = edges % counts.len();
    let large_classes = counts.iter().filter(|count| count.size > least).count();
    let mut for_large = extra_edges.min(large_classes);
    let mut for_others = extra_edges - for_large;
    for (color, count) in counts.iter_mut().enumerate() {
        context.check_at(color)?;
        let extra = if count.size > least {
            &mut for_large
        } else {
            &mut for_others
        };
        count.target = least;
        if *extra > 0 {
            count.target += 1;
            *extra -= 1;
        }
    }
    Ok(())
}
