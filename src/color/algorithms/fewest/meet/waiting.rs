//! The holes that are not walking, to be found by either end.

use crate::{
    color::engine::Hole,
    context::Context,
    error::Result,
    support::{hints::prefetch, memory},
};

/// The index of a record plus one, so that untouched memory is all empty lists.
type Link = u32;
const END_OF_LIST: Link = 0;
/// With more records than this for each hole, those of taken holes are cleared out.
const MAX_RECORDS_PER_HOLE: usize = 3;
/// How many holes ahead the lists of their ends are prefetched.
const LOOKAHEAD: usize = 16;

/// A linked list of holes for each vertex. A hole that is taken at one end stays in the other's
/// list.
pub struct Waiting {
    records: Vec<Record>,
    /// For each vertex, its latest record.
    latest: Vec<Link>,
    /// The number of holes not taken.
    count: usize,
}

struct Record {
    hole: Hole,
    /// The previous record at each end.
    earlier: [Link; 2],
    is_taken: bool,
}

impl Waiting {
    pub fn new(vertices: usize) -> Result<Self> {
        Ok(Self {
            records: Vec::new(),
            latest: memory::zeroed(vertices)?,
            count: 0,
        })
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn add(&mut self, (u, v): Hole) -> Result<()> {
        memory::push(
            &mut self.records,
            Record {
                hole: (u, v),
                earlier: [self.latest[u as usize], self.latest[v as usize]],
                is_taken: false,
            },
        )?;
        let link = self.records.len() as Link;
        self.latest[u as usize] = link;
        self.latest[v as usize] = link;
        self.count += 1;
        Ok(())
    }

    pub fn add_all(&mut self, holes: &[Hole], context: &Context) -> Result<()> {
        memory::reserve(&mut self.records, holes.len())?;
        for (index, &hole) in holes.iter().enumerate() {
            context.check_at(index)?;
            if let Some(&(u, v)) = holes.get(index + LOOKAHEAD) {
                self.prefetch_vertex(u);
                self.prefetch_vertex(v);
            }
            self.add(hole)?;
        }
        Ok(())
    }

    /// Removes the latest hole at `v`, and returns its other end.
    pub fn take_at(&mut self, v: u32) -> Option<u32> {
        let latest = &mut self.latest[v as usize];
        while *latest != END_OF_LIST {
            let record = &mut self.records[*latest as usize - 1];
            let ends = [record.hole.0, record.hole.1];
            let side = usize::from(ends[0] != v);
            *latest = record.earlier[side];
            if !record.is_taken {
                record.is_taken = true;
                self.count -= 1;
                return Some(ends[1 - side]);
            }
        }
        None
    }

    /// The other end of the latest hole at `v`, though that may have been taken.
    pub fn peek_at(&self, v: u32) -> Option<u32> {
        let index = self.latest[v as usize].checked_sub(1)?;
        let (a, b) = self.records[index as usize].hole;
        Some(if a == v { b } else { a })
    }

    pub fn prefetch_vertex(&self, v: u32) {
        prefetch(&self.latest, v as usize);
    }

    pub fn prefetch_hole_at(&self, v: u32) {
        let index = self.latest[v as usize].saturating_sub(1);
        prefetch(&self.records, index as usize);
    }

    /// Both ends of every hole.
    pub fn ends(&self) -> impl Iterator<Item = u32> {
        let present = self.records.iter().filter(|record| !record.is_taken);
        present.flat_map(|record| [record.hole.0, record.hole.1])
    }

    /// Removes all holes, and returns them in the order in which they came.
    pub fn take_all(&mut self, context: &Context) -> Result<Vec<Hole>> {
        let mut holes = memory::with_capacity(self.count)?;
        for (index, record) in self.records.iter().enumerate() {
            context.check_at(index)?;
            let (u, v) = record.hole;
            self.latest[u as usize] = END_OF_LIST;
            self.latest[v as usize] = END_OF_LIST;
            if !record.is_taken {
                holes.push(record.hole);
            }
        }
        debug_assert_eq!(holes.len(), self.count);
        self.records.clear();
        self.count = 0;
        Ok(holes)
    }

    /// Forgets the holes that were taken, once they are most of the records.
    pub fn tidy(&mut self, context: &Context) -> Result<()> {
        if self.records.len() > MAX_RECORDS_PER_HOLE * self.count {
            let holes = self.take_all(context)?;
            self.add_all(&holes, context)?;
        }
        Ok(())
    }
}
