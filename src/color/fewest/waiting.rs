//! Holes that wait for their turn, to be found by either end.

use super::super::Hole;
use crate::{
    error::Result,
    support::{hints::prefetch, memory},
};

/// A linked list of holes per vertex. Links are an index plus one, and 0 ends a list.
pub struct Waiting {
    records: Vec<Record>,
    latest: Vec<u32>,
    count: usize,
}

struct Record {
    hole: Hole,
    /// The previous record at each end.
    earlier: [u32; 2],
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

    pub fn add(&mut self, hole: Hole) {
        let link = self.records.len() as u32 + 1;
        let earlier =
            [hole.0, hole.1].map(|end| std::mem::replace(&mut self.latest[end as usize], link));
        self.records.push(Record {
            hole,
            earlier,
            is_taken: false,
        });
        self.count += 1;
    }

    /// Removes any one hole at `v`.
    pub fn take_at(&mut self, v: u32) -> Option<Hole> {
        loop {
            let record = &mut self.records[self.latest[v as usize].checked_sub(1)? as usize];
            self.latest[v as usize] = record.earlier[usize::from(record.hole.0 != v)];
            if !std::mem::replace(&mut record.is_taken, true) {
                self.count -= 1;
                return Some(record.hole);
            }
        }
    }

    pub fn prefetch_at(&self, v: u32) {
        prefetch(
            &self.records,
            self.latest[v as usize].saturating_sub(1) as usize,
        );
    }

    /// Both ends of every hole.
    pub fn ends(&self) -> impl Iterator<Item = u32> + Clone {
        self.records
            .iter()
            .filter(|record| !record.is_taken)
            .flat_map(|record| [record.hole.0, record.hole.1])
    }

    /// Removes all holes.
    pub fn take_all(&mut self) -> Vec<Hole> {
        let mut holes = Vec::with_capacity(std::mem::take(&mut self.count));
        for Record { hole, is_taken, .. } in self.records.drain(..) {
            (self.latest[hole.0 as usize], self.latest[hole.1 as usize]) = (0, 0);
            holes.extend((!is_taken).then_some(hole));
        }
        holes
    }

    /// Forgets the holes that were taken, once they are most of the records.
    pub fn tidy(&mut self) {
        if self.records.len() > 3 * self.count {
            self.take_all().into_iter().for_each(|hole| self.add(hole));
        }
    }
}
