//! Long lists, which go to disk if they must, and are read a piece at a time.

use std::{
    ops::{Deref, Range},
    path::PathBuf,
    sync::Arc,
};

use bytemuck::Pod;

use super::{
    memory_budget::Budget,
    section::{Map, Section},
};
use crate::{
    context::Context,
    error::Result,
    support::{memory, parallel, scratch::Scratch},
};

/// How much of a list is read before its pages are released.
const PIECE_BYTES: usize = 1 << 20;

/// A list that grows in memory up to a limit, and past that in a scratch file.
pub struct Spool<T> {
    held: Vec<T>,
    overflow: Option<Scratch>,
    max_held: u64,
    temp_dir: PathBuf,
}

impl<T: Pod> Spool<T> {
    /// It may take 1/`parts` of the budget.
    pub fn new(budget: &Budget, parts: u64) -> Self {
        Self {
            held: Vec::new(),
            overflow: None,
            max_held: budget.room() / parts / size_of::<T>() as u64,
            temp_dir: budget.temp_dir.clone(),
        }
    }

    pub fn append(&mut self, items: &[T]) -> Result<()> {
        if let Some(overflow) = &mut self.overflow {
            return overflow.append(items);
        }
        if (self.held.len() + items.len()) as u64 <= self.max_held {
            return memory::append(&mut self.held, items);
        }
        let overflow = self.overflow.insert(Scratch::new(&self.temp_dir)?);
        overflow.append(&std::mem::take(&mut self.held))?;
        overflow.append(items)
    }

    pub fn finish(self) -> Result<Section<T>> {
        match self.overflow {
            Some(overflow) => Section::of_scratch(overflow),
            None => Ok(Section::Owned(self.held)),
        }
    }
}

impl<T: Pod> Section<T> {
    /// The items in a scratch file, which lasts as long as they do.
    pub fn of_scratch(scratch: Scratch) -> Result<Self> {
        if scratch.len() == 0 {
            return Ok(Self::Owned(Vec::new()));
        }
        let bytes = scratch.len() as usize;
        let map = Map::of_file(&scratch.into_file(), true);
        let map = map.map_err(|_| memory::refused::<u8>(bytes))?;
        Ok(Self::Mapped(Arc::new(map), 0..bytes))
    }

    pub fn paged(&self) -> Paged<'_, T> {
        Paged {
            items: self,
            section: Some(self),
        }
    }
}

/// A slice that may lie in a file. Whoever reads much of it releases what has been read.
#[derive(Debug, Clone, Copy)]
pub struct Paged<'a, T: Pod> {
    pub items: &'a [T],
    /// Where all the items are, unless they are sure to be in memory.
    pub section: Option<&'a Section<T>>,
}

impl<'a, T: Pod> Paged<'a, T> {
    pub fn held(items: &'a [T]) -> Self {
        Self {
            items,
            section: None,
        }
    }

    pub fn release(self, items: Range<usize>) {
        if let Some(section) = self.section {
            section.release(items);
        }
    }

    /// Shows all items to `visit`, a piece at a time, with the number of the piece's first.
    pub fn for_each_piece(
        self,
        context: &Context,
        mut visit: impl FnMut(usize, &'a [T]) -> Result<()>,
    ) -> Result<()> {
        for piece in parallel::chunks(self.len(), PIECE_BYTES / size_of::<T>()) {
            context.check()?;
            visit(piece.start, &self.items[piece.clone()])?;
            self.release(piece);
        }
        Ok(())
    }

    /// One item, whose page does not stay in memory.
    pub fn fetch(self, index: usize) -> T {
        let item = self.items[index];
        self.release(index..index + 1);
        item
    }
}

impl<T: Pod> Deref for Paged<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.items
    }
}
